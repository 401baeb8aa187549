//! The file's header, imports and type definitions.

use super::parser::Parser;
use super::statements::Until;
use super::token::Kind;
use super::tree::{Expression, ExpressionId, ExpressionKind, Header, Identifier, Statement, Typedef, TypedefKind};

impl Parser<'_> {
    pub(super) fn file(&mut self) -> (Header, ExpressionId) {
        let header = self.header();
        let until = if matches!(header, Header::Module { .. }) { Until::EndOfModule } else { Until::Delimiter };
        let start = self.token.start;
        let body = self.statements(until);
        let Expression { kind, span } = &self.nodes.expressions[body];
        if matches!(kind, ExpressionKind::Sequence { .. }) && span.start() > start {
            // The declarations of a sequence in parentheses are not at the top level.
            return (header, self.finish(start, ExpressionKind::Sequence { statements: Box::default(), result: body }));
        }
        (header, body)
    }

    pub(super) fn header(&mut self) -> Header {
        let is_module = self.at_word("module");
        if !(is_module || self.at_word("program")) || !self.peek().kind.is_name() {
            return Header::Program { name: None };
        }
        self.advance();
        let name = self.dotted_name("a name", true);
        let deprecated = is_module && self.eat(Kind::Colon);
        if deprecated {
            if !self.at_word("deprecated") {
                self.unexpected("`deprecated`");
            }
            self.eat(Kind::Name);
        }
        if !self.at(Kind::Semicolon) {
            self.missing_separator();
        }
        if is_module { Header::Module { name, deprecated } } else { Header::Program { name: Some(name) } }
    }

    pub(super) fn import(&mut self) -> Statement {
        self.advance();
        let (path, broken) = self.isolated(|parser| parser.dotted_name("a class or package name", true));
        if broken {
            self.recovery.broken = true;
            return Statement::Import(Box::default());
        }
        if !self.eat(Kind::Colon) {
            return Statement::Import(Box::new([path]));
        }
        let mut classes = Vec::new();
        loop {
            let class = self.java_word("a class name");
            let full_name = format!("{}.{}", self.names.text(path.name), self.names.text(class.name));
            classes.push(Identifier { name: self.names.intern(&full_name), span: class.span });
            if !self.eat(Kind::Comma) {
                return Statement::Import(classes.into());
            }
        }
    }

    pub(super) fn typedef(&mut self) -> Statement {
        self.advance();
        let kind = if self.eat_typedef_modifier("unshare") {
            return Statement::Unshare(self.type_name());
        } else if self.eat_typedef_modifier("opaque") {
            TypedefKind::Opaque
        } else if self.eat_typedef_modifier("shared") {
            TypedefKind::Shared
        } else {
            TypedefKind::Alias
        };
        let name = self.type_name();
        let parameters = self.angle_bracketed(Self::type_name);
        if !self.eat_symbol("=") {
            self.unexpected("`=`");
        }
        Statement::Typedef(Box::new(Typedef { name, kind, parameters, definition: self.written_type() }))
    }

    fn eat_typedef_modifier(&mut self, word: &str) -> bool {
        self.at_word(word) && self.peek().kind.is_name() && self.eat(Kind::Name)
    }

    fn type_name(&mut self) -> Identifier {
        const EXPECTED: &str = "a name that starts in lower case";
        if self.at(Kind::Tag) {
            self.unexpected(EXPECTED);
        }
        self.expect_identifier(EXPECTED)
    }
}
