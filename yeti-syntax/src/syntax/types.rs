//! Written types. Symbols that make one operator in an expression, such as `>>` or `<~`, are taken apart here.

use smallvec::SmallVec;

use super::parser::Parser;
use super::token::{Kind, Token};
use super::tree::{JavaTypeName, WrittenMember, WrittenType, WrittenTypeId, WrittenTypeKind};

impl Parser<'_> {
    /// Reads `is T`, if it is here.
    pub(super) fn annotation(&mut self) -> Option<WrittenTypeId> {
        self.eat(Kind::Is).then(|| self.written_type())
    }

    pub(super) fn written_type(&mut self) -> WrittenTypeId {
        let mut parameters = SmallVec::<[_; 4]>::new();
        loop {
            let start = self.token.start;
            let written = if self.at(Kind::Tag) { self.variant_type(true) } else { self.simple_type() };
            if !(self.eat_before_type("->") || self.eat_symbol("→")) {
                return parameters.into_iter().rfold(written, |result, (start, parameter)| {
                    self.finish_type(start, WrittenTypeKind::Function { parameter, result })
                });
            }
            parameters.push((start, written));
        }
    }

    pub(super) fn invalid_type(&mut self) -> WrittenTypeId {
        self.finish_type(self.previous_end, WrittenTypeKind::Invalid)
    }

    fn finish_type(&mut self, start: usize, kind: WrittenTypeKind) -> WrittenTypeId {
        let span = self.span_from(start);
        self.nodes.types.alloc(WrittenType { kind, span })
    }

    /// Reads `symbol` off the front of the token.
    pub(super) fn eat_symbol(&mut self, symbol: &str) -> bool {
        let found = self.token_text().starts_with(symbol);
        if found {
            self.resume_at(self.token.start + symbol.len());
        }
        found
    }

    /// Reads `symbol`, unless the symbols after it make an operator that no type could explain.
    fn eat_before_type(&mut self, symbol: &str) -> bool {
        let rest = self.token_text().strip_prefix(symbol);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['^', '~', '>'])) && self.eat_symbol(symbol)
    }

    fn simple_type(&mut self) -> WrittenTypeId {
        let Token { start, kind, .. } = self.token;
        let kind = match kind {
            Kind::Name => self.named_type(),
            Kind::Tag => return self.nested(|parser| parser.variant_type(false)),
            Kind::OpenBrace => WrittenTypeKind::Structure(self.field_types()),
            Kind::OpenParenthesis if self.eat_unit() => WrittenTypeKind::Unit,
            Kind::OpenParenthesis => {
                self.advance();
                let inner = self.nested(Self::written_type);
                self.expect(Kind::CloseParenthesis, "`)`");
                return inner;
            }
            _ if self.token_text().starts_with(['\'', '^']) => self.type_variable(),
            _ if self.eat_symbol("~") => {
                let name = self.dotted_name("a class name", false);
                WrittenTypeKind::Java(JavaTypeName { name, dimensions: self.dimensions() })
            }
            _ => {
                self.unexpected("a type");
                WrittenTypeKind::Invalid
            }
        };
        self.finish_type(start, kind)
    }

    fn type_variable(&mut self) -> WrittenTypeKind {
        let (ordered, start) = (!self.at(Kind::Apostrophe), self.token.start + 1);
        let rest = &self.text[start..];
        let length = rest.find(|next: char| !next.is_alphanumeric() && !"_'?$".contains(next)).unwrap_or(rest.len());
        self.resume_at(start + length);
        if length == 0 {
            self.unexpected("the name of a type variable");
        }
        WrittenTypeKind::Variable { name: self.names.intern(&rest[..length]), ordered }
    }

    fn named_type(&mut self) -> WrittenTypeKind {
        let (mut module, mut name) = (None, self.take_identifier());
        if self.at(Kind::Dot) && self.is_attached() && self.peek().kind == Kind::Name {
            self.advance();
            (module, name) = (Some(name), self.take_identifier());
        }
        let exact = self.is_attached() && self.eat_symbol("!");
        WrittenTypeKind::Named { module, name, exact, arguments: self.angle_bracketed(Self::written_type) }
    }

    /// Reads `<a, b>`, if it is here.
    pub(super) fn angle_bracketed<T>(&mut self, item: fn(&mut Self) -> T) -> Box<[T]> {
        let mut items = SmallVec::<[T; 2]>::new();
        if self.eat_before_type("<") {
            while !self.token_text().starts_with('>') {
                items.push(self.nested(item));
                if !self.eat(Kind::Comma) {
                    break;
                }
            }
            if !self.eat_symbol(">") {
                self.unexpected("`,` or `>`");
            }
        }
        items.into_boxed_slice()
    }

    /// Nothing is skipped after a fault in here, since types are also read while looking ahead.
    fn field_types(&mut self) -> Box<[WrittenMember]> {
        self.advance();
        let mut members = Vec::new();
        loop {
            let mutable = self.eat(Kind::Var);
            let required = self.eat_symbol(".");
            let name = if self.token.kind.is_named_operator() { self.take_identifier() } else { self.field_name() };
            let has_type = self.expect(Kind::Is, "`is` and the field's type");
            let written = if has_type { self.nested(Self::written_type) } else { self.invalid_type() };
            members.push(WrittenMember { name, required, mutable, written });
            if !self.eat(Kind::Comma) || self.at(Kind::CloseBrace) {
                break;
            }
        }
        self.expect(Kind::CloseBrace, "`,` or `}`");
        members.into()
    }

    /// A variant that is another's payload has one tag: the `|` after it belongs to the outer one.
    fn variant_type(&mut self, has_alternatives: bool) -> WrittenTypeId {
        let start = self.token.start;
        let mut members = Vec::new();
        loop {
            let name = self.take_identifier();
            let required = !(self.is_attached() && self.eat_symbol("."));
            members.push(WrittenMember { name, required, mutable: false, written: self.simple_type() });
            if !has_alternatives || self.token_text() != "|" {
                break;
            }
            self.advance();
            if !self.at(Kind::Tag) {
                self.unexpected("a tag after `|`");
                break;
            }
        }
        self.finish_type(start, WrittenTypeKind::Variant(members.into()))
    }
}
