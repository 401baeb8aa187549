//! Patterns. A pattern that can fail never stands inside another.

use source_core::{Diagnostic, Span};

use super::{Parse, Parser};
use crate::syntax::literals;
use crate::syntax::token::TokenKind;
use crate::syntax::tree::{Identifier, Labelled, Pattern, PatternId, PatternKind};

impl Parser<'_> {
    pub(super) fn pattern(&mut self) -> Parse<PatternId> {
        self.require_indented("pattern")?;
        self.nested(Self::indented_pattern)
    }

    pub(super) fn irrefutable_pattern(&mut self) -> Parse<PatternId> {
        let pattern = self.pattern()?;
        self.require_irrefutable(pattern, "match on it afterwards, with one `|` for each case")
    }

    pub(super) fn require_irrefutable(&mut self, id: PatternId, help: &str) -> Parse<PatternId> {
        let pattern = &self.tree.patterns[id];
        if let PatternKind::Wildcard | PatternKind::Variable(_) | PatternKind::Tuple(_) | PatternKind::Record { .. } =
            pattern.kind
        {
            return Ok(id);
        }
        let diagnostic =
            Diagnostic::error("syntax/refutable-pattern", "a pattern that can fail cannot stand here", pattern.span);
        Err(self.fail(diagnostic.with_help(help)))
    }

    pub(super) fn starts_pattern(&self) -> bool {
        use TokenKind::{Character, False, Hash, Lower, Number, OpenParenthesis, True, Upper, Wildcard};
        self.is_indented()
            && matches!(
                self.kind(),
                Lower | Upper | Wildcard | OpenParenthesis | Hash | Number | Character | True | False
            )
    }

    fn add_pattern(&mut self, kind: PatternKind, start: Span) -> PatternId {
        let span = self.since(start);
        self.tree.patterns.alloc(Pattern { kind, span })
    }

    fn indented_pattern(&mut self) -> Parse<PatternId> {
        let start = self.token().span;
        let kind = match self.kind() {
            _ if !self.is_indented() => return Err(self.unexpected("a pattern")),
            TokenKind::OpenParenthesis => return self.parenthesised(Self::pattern, Self::tuple_pattern),
            TokenKind::Lower => {
                let variable = self.identifier(TokenKind::Lower, "a pattern")?;
                if self.at(TokenKind::OpenBrace) {
                    self.record_pattern(Some(variable))?
                } else {
                    PatternKind::Variable(variable.name)
                }
            }
            TokenKind::Upper => self.tag_pattern()?,
            TokenKind::Character => PatternKind::Character(self.literal(literals::character)?),
            TokenKind::Number => PatternKind::Number { value: self.number()?, negative: false },
            sign @ (TokenKind::Minus | TokenKind::Plus) if self.ahead(1).kind == TokenKind::Number => {
                self.advance();
                PatternKind::Number { value: self.number()?, negative: sign == TokenKind::Minus }
            }
            _ if self.eat(TokenKind::Hash) => self.record_pattern(None)?,
            _ if self.eat(TokenKind::Wildcard) => PatternKind::Wildcard,
            _ if self.eat(TokenKind::True) => PatternKind::Boolean(true),
            _ if self.eat(TokenKind::False) => PatternKind::Boolean(false),
            _ => return Err(self.unexpected("a pattern")),
        };
        Ok(self.add_pattern(kind, start))
    }

    fn tuple_pattern(&mut self, components: Box<[PatternId]>, start: Span) -> Parse<PatternId> {
        for &component in &components {
            self.require_irrefutable(component, "bind it to a name here, and match on that name afterwards")?;
        }
        Ok(self.add_pattern(PatternKind::Tuple(components), start))
    }

    fn record_pattern(&mut self, rest: Option<Identifier>) -> Parse<PatternKind> {
        let pun =
            |parser: &mut Self, label: Identifier| parser.add_pattern(PatternKind::Variable(label.name), label.span);
        let (fields, wildcard) = self.fields(Self::irrefutable_pattern, pun)?;
        Ok(PatternKind::Record { rest, fields, wildcard })
    }

    fn tag_pattern(&mut self) -> Parse<PatternKind> {
        let label = self.identifier(TokenKind::Upper, "a tag")?;
        let mut payloads = Vec::new();
        while self.starts_pattern() {
            payloads.push(self.irrefutable_pattern()?);
        }
        let value = match payloads[..] {
            [only] => only,
            _ => {
                let start = payloads.first().map_or(label.span, |&first| self.tree.patterns[first].span);
                self.add_pattern(PatternKind::Tuple(payloads.into()), start)
            }
        };
        Ok(PatternKind::Tag(Labelled { label, value }))
    }
}
