//! The patterns of `case`, and the simpler ones of parameters and bindings.

use smallvec::SmallVec;
use source_core::{Diagnostic, Span};

use super::parser::Parser;
use super::token::{Kind, Token};
use super::tree::{ExpressionKind, FieldPattern, Identifier, Pattern, PatternId, PatternKind};

impl Parser<'_> {
    pub(super) fn add_pattern(&mut self, span: Span, kind: PatternKind) -> PatternId {
        self.nodes.patterns.alloc(Pattern { kind, span })
    }

    /// The pattern that binds `name`, which for `_` is a wildcard.
    pub(super) fn name_pattern(&mut self, name: Identifier, mutable: bool) -> PatternId {
        let kind = match self.names.text(name.name) {
            "_" => PatternKind::Wildcard,
            _ => PatternKind::Bind(self.add_binding(name, mutable)),
        };
        self.add_pattern(name.span, kind)
    }

    pub(super) fn pattern(&mut self) -> PatternId {
        let mut heads = SmallVec::<[_; 4]>::new();
        loop {
            let (start, pattern) = (self.token.start, self.simple_pattern());
            if self.token_text() != "::" {
                return heads.into_iter().rfold(pattern, |tail, (start, head)| {
                    self.add_pattern(self.span_from(start), PatternKind::Cons { head, tail })
                });
            }
            heads.push((start, pattern));
            self.advance();
        }
    }

    fn simple_pattern(&mut self) -> PatternId {
        let Token { start, kind, .. } = self.token;
        let kind = match kind {
            Kind::Name | Kind::Tag if matches!(self.peek().kind, Kind::Hash | Kind::Dot) => {
                let class = self.dotted_name("a class name", false);
                self.expect(Kind::Hash, "`#` and a static field");
                PatternKind::Static { class, field: self.java_word("a field name") }
            }
            Kind::Tag => self.variant_pattern(),
            Kind::Number => self.number().map_or(PatternKind::Invalid, PatternKind::Number),
            Kind::Quote | Kind::Apostrophe => self.string_pattern(),
            Kind::OpenBracket => PatternKind::List(
                self.enclosed(Kind::CloseBracket, &[Kind::Comma], |parser| parser.comma_separated(Self::pattern)),
            ),
            Kind::OpenBrace => self.structure_pattern(Self::pattern),
            Kind::OpenParenthesis if self.eat_unit() => PatternKind::Unit,
            Kind::OpenParenthesis if self.peek().kind == Kind::Tag || !self.at_parenthesised_name() => {
                return self.enclosed(Kind::CloseParenthesis, &[], Self::pattern);
            }
            Kind::Minus => {
                let diagnostic =
                    Diagnostic::error("syntax/bad-pattern", "a pattern cannot be negative", self.token_span());
                self.error(diagnostic.with_help("bind a name, and compare it in the option's body"));
                PatternKind::Invalid
            }
            _ => return self.plain_name_pattern("a pattern"),
        };
        self.add_pattern(self.span_from(start), kind)
    }

    fn plain_name_pattern(&mut self, expected: &str) -> PatternId {
        let name = self.expect_identifier(expected);
        self.name_pattern(name, false)
    }

    /// Yeti 1.2 takes a tag without a payload for a name, and programs may rely on that by accident.
    fn variant_pattern(&mut self) -> PatternKind {
        let tag = self.take_identifier();
        if !matches!(self.token.kind, Kind::Colon | Kind::Operator(_)) && !self.token.kind.ends_expression() {
            return PatternKind::Variant { tag, payload: self.nested(Self::simple_pattern) };
        }
        let text = self.names.text(tag.name);
        let warning = Diagnostic::warning("syntax/bare-tag", format!("`{text}` alone matches any value"), tag.span);
        self.warn(warning.with_help(format!("every tag carries a value: write `{text} ()` or `{text} _`")));
        PatternKind::Wildcard
    }

    fn string_pattern(&mut self) -> PatternKind {
        let start = self.token.start;
        if let ExpressionKind::Text(text) = self.string() {
            return PatternKind::Text(text);
        }
        let message = "a string in a pattern cannot have an embedded expression";
        self.error(Diagnostic::error("syntax/bad-pattern", message, self.span_from(start)));
        PatternKind::Invalid
    }

    fn structure_pattern(&mut self, inner: fn(&mut Self) -> PatternId) -> PatternKind {
        PatternKind::Structure(self.fields("a structure pattern", |parser| {
            let field = parser.listed_field_name();
            let annotation = parser.annotation();
            let pattern = if parser.eat(Kind::Equals) { inner(parser) } else { parser.name_pattern(field, false) };
            FieldPattern { field, annotation, pattern }
        }))
    }

    /// `{a, b = name}`, which unlike a pattern of `case` does not nest.
    pub(super) fn destructuring(&mut self) -> PatternId {
        let start = self.token.start;
        let kind = self.structure_pattern(|parser| parser.plain_name_pattern("a name for the field's value"));
        self.add_pattern(self.span_from(start), kind)
    }

    pub(super) fn parameters(&mut self) -> Box<[PatternId]> {
        let mut parameters = SmallVec::<[_; 8]>::new();
        loop {
            let start = self.token.start;
            parameters.push(if self.at(Kind::OpenBrace) {
                self.destructuring()
            } else if self.eat_unit() {
                self.add_pattern(self.span_from(start), PatternKind::Unit)
            } else if let Some(name) = self.identifier() {
                self.name_pattern(name, false)
            } else {
                return parameters.into_boxed_slice();
            });
        }
    }

    pub(super) fn eat_unit(&mut self) -> bool {
        self.eat_pair(Kind::OpenParenthesis, Kind::CloseParenthesis)
    }

    pub(super) fn eat_pair(&mut self, first: Kind, second: Kind) -> bool {
        self.at(first) && self.peek().kind == second && self.eat(first) && self.eat(second)
    }
}
