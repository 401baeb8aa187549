//! Simple expressions: names, parentheses, lists, hashes and structures.

use smallvec::SmallVec;
use source_core::Diagnostic;

use super::operators::Dots;
use super::parser::Parser;
use super::token::Kind;
use super::tree::{ExpressionId, ExpressionKind, Field, FieldKind, ListItem};

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> ExpressionId {
        let start = self.token.start;
        let kind = match self.token.kind {
            Kind::Name => ExpressionKind::Name(self.take_identifier().name),
            Kind::Tag => ExpressionKind::Tag(self.take_identifier().name),
            Kind::Number => self.number().map_or(ExpressionKind::Invalid, ExpressionKind::Number),
            Kind::Quote | Kind::Apostrophe => self.string(),
            Kind::OpenParenthesis => return self.parenthesised(),
            Kind::OpenBracket => self.enclosed(Kind::CloseBracket, &[Kind::Comma], |parser| {
                parser.list_or_hash(|parser| parser.item(Dots::Range))
            }),
            Kind::OpenBrace => ExpressionKind::Structure(self.fields("a structure", Self::field)),
            Kind::Do => self.enclosed(Kind::Done, &[], Self::lambda),
            Kind::If => self.conditional(),
            Kind::Case => self.enclosed(Kind::Esac, &[Kind::Of], Self::case),
            Kind::Try => self.enclosed(Kind::Yrt, &[Kind::Catch, Kind::Finally], Self::try_block),
            Kind::New => self.new_object(),
            Kind::ClassOf => self.class_of(),
            Kind::Load => {
                self.advance();
                ExpressionKind::Load(self.dotted_name("a module name", true))
            }
            _ => {
                self.unexpected("an expression");
                ExpressionKind::Invalid
            }
        };
        self.finish(start, kind)
    }

    fn parenthesised(&mut self) -> ExpressionId {
        let start = self.token.start;
        let value = self.enclosed(Kind::CloseParenthesis, &[], Self::inside_parentheses);
        if self.nodes.expressions[value].span.range().is_empty() {
            self.nodes.expressions[value].span = self.span_from(start);
        }
        value
    }

    pub(super) fn inside_parentheses(&mut self) -> ExpressionId {
        let is_operator = self.token.kind.is_named_operator() || self.at(Kind::Not);
        if is_operator && self.peek().kind == Kind::CloseParenthesis {
            let operator = self.take_identifier();
            return self.add(operator.span, ExpressionKind::Name(operator.name));
        }
        let value = self.sequence();
        self.eat(Kind::Comma);
        value
    }

    /// Reads items up to the closer, with a comma between them and perhaps after the last.
    pub(super) fn comma_separated<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Box<[T]> {
        let mut items = SmallVec::<[T; 4]>::new();
        while !self.at(self.enclosure.closer) && !self.at(Kind::EndOfFile) {
            items.push(item(self));
            if self.at(Kind::Semicolon)
                && (self.peek().kind == Kind::Comma || self.peek().kind == self.enclosure.closer)
            {
                self.advance();
            }
            if !self.token.kind.ends_expression() {
                self.unexpected("`,`");
                self.skip_statement();
            }
            if !self.eat_separator(Kind::Comma) {
                break;
            }
        }
        items.into_boxed_slice()
    }

    /// Reads one or more fields in braces.
    pub(super) fn fields<T>(&mut self, owner: &str, field: impl FnMut(&mut Self) -> T) -> Box<[T]> {
        let start = self.token.start;
        let fields = self.enclosed(Kind::CloseBrace, &[Kind::Comma], |parser| parser.comma_separated(field));
        if fields.is_empty() {
            let message = format!("{owner} needs at least one field");
            let diagnostic = Diagnostic::error("syntax/empty-structure", message, self.span_from(start));
            self.error(diagnostic.with_help("`()` stands for no data, and `[:]` is the empty hash"));
        }
        fields
    }

    /// An item of a list or an argument list. It is not a sequence, but may be a function that names itself.
    pub(super) fn item(&mut self, dots: Dots) -> ExpressionId {
        if self.at_binding() { self.lone_binding() } else { self.section_or_operators(dots) }
    }

    pub(super) fn list_or_hash(&mut self, item: fn(&mut Self) -> ExpressionId) -> ExpressionKind {
        if self.eat(Kind::Colon) {
            return ExpressionKind::Hash(Box::default());
        }
        let mut is_hash = None;
        let items = self.comma_separated(|parser| {
            let first = item(parser);
            let has_key = *is_hash.get_or_insert(parser.at(Kind::Colon));
            if has_key != parser.at(Kind::Colon) && !parser.recovery.broken {
                parser.mixed_collection(first, has_key);
            }
            let has_second = parser.eat(Kind::Colon) || parser.eat(Kind::Range);
            (first, has_second.then(|| parser.item(Dots::Operator)))
        });
        if is_hash == Some(true) {
            return ExpressionKind::Hash(items.iter().filter_map(|&(key, value)| Some((key, value?))).collect());
        }
        ExpressionKind::List(items.iter().map(|&(first, last)| self.list_item(first, last)).collect())
    }

    /// A range may also be in parentheses, where its dots were read as an operator.
    fn list_item(&self, first: ExpressionId, last: Option<ExpressionId>) -> ListItem {
        let expressions = &self.nodes.expressions;
        match (&expressions[first].kind, last) {
            (_, Some(last)) => ListItem::Range(first, last),
            (&ExpressionKind::Binary { operator, left, right }, None)
                if &self.text[expressions[operator].span.range()] == ".." =>
            {
                ListItem::Range(left, right)
            }
            _ => ListItem::Single(first),
        }
    }

    fn mixed_collection(&mut self, item: ExpressionId, first_has_key: bool) {
        let message = if first_has_key {
            "this item has no key, but the first one makes this a hash"
        } else {
            "this item has a key, but the first one makes this a list"
        };
        self.error(Diagnostic::error("syntax/list-or-hash", message, self.nodes.expressions[item].span));
    }

    fn field(&mut self) -> Field {
        let (kind, recursive) = self.field_modifiers();
        let name = self.listed_field_name();
        let binding = self.add_binding(name, kind == FieldKind::Variable);
        let start = self.token.start;
        let parameters = self.parameters();
        let annotation = self.annotation();
        if parameters.is_empty() && self.token.kind.ends_expression() {
            let value = self.add(name.span, ExpressionKind::Name(name.name));
            return Field { binding, kind, recursive: false, annotation, value };
        }
        self.expect(Kind::Equals, "`=`");
        let body = self.sequence();
        Field { binding, kind, recursive, annotation, value: self.function(start, parameters, body) }
    }

    fn field_modifiers(&mut self) -> (FieldKind, bool) {
        let mut recursive = !self.eat(Kind::NoRec);
        let kind = if self.eat(Kind::Var) {
            FieldKind::Variable
        } else if self.eat_accessor_word("get") {
            FieldKind::Getter
        } else if self.eat_accessor_word("set") {
            FieldKind::Setter
        } else {
            FieldKind::Plain
        };
        recursive &= !self.eat(Kind::NoRec);
        (kind, recursive)
    }

    /// `get` and `set` are modifiers only before another name.
    fn eat_accessor_word(&mut self, word: &str) -> bool {
        self.at_word(word)
            && self.look_ahead(|parser| {
                parser.advance();
                parser.token.kind.is_name() || parser.at(Kind::QuotedName) || parser.at_parenthesised_name()
            })
            && self.eat(Kind::Name)
    }
}
