//! Terms, applications and operators.

use smallvec::SmallVec;
use source_core::{Diagnostic, Span};

use super::{Extension, Parse, Parser};
use crate::syntax::literals;
use crate::syntax::token::TokenKind;
use crate::syntax::tree::{ExpressionId, ExpressionKind, Identifier, Labelled, WrittenTypeId};

#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    Left,
    Right,
    Never,
}

/// How tightly an operator binds, and how a chain of its like is grouped.
fn precedence(operator: TokenKind) -> Option<(u8, Grouping)> {
    use TokenKind as Kind;
    Some(match operator {
        Kind::Dollar => (1, Grouping::Right),
        Kind::Colon => (2, Grouping::Left),
        Kind::Either => (3, Grouping::Right),
        Kind::Both => (4, Grouping::Right),
        Kind::ShiftLeft | Kind::ShiftRight => (5, Grouping::Left),
        Kind::BitOr => (6, Grouping::Left),
        Kind::BitXor => (7, Grouping::Left),
        Kind::BitAnd => (8, Grouping::Left),
        Kind::Less | Kind::LessOrEqual | Kind::Greater | Kind::GreaterOrEqual | Kind::Equal | Kind::NotEqual => {
            (9, Grouping::Never)
        }
        Kind::Plus | Kind::Minus => (10, Grouping::Left),
        Kind::Star | Kind::Slash | Kind::Percent => (11, Grouping::Left),
        Kind::Compose => (12, Grouping::Right),
        _ => return None,
    })
}

/// A left operand and its operator, waiting for the right operand.
struct Waiting {
    left: ExpressionId,
    start: Span,
    operator: TokenKind,
    strength: u8,
}

impl Parser<'_> {
    /// Applications joined by operators. It keeps its own stack, so a chain may be of any length.
    pub(super) fn operation(&mut self) -> Parse<ExpressionId> {
        let mut waiting = SmallVec::<[Waiting; 4]>::new();
        let mut start = self.token().span;
        let mut operand = self.application()?;
        loop {
            let operator = self.kind();
            let (strength, grouping) = precedence(operator).unwrap_or((0, Grouping::Left));
            while let Some(last) =
                waiting.last().filter(|last| last.strength + u8::from(grouping != Grouping::Right) > strength)
            {
                if last.strength == strength && grouping == Grouping::Never {
                    return Err(self.needs_parentheses("comparisons do not chain", "a < b && b < c"));
                }
                let kind = match last.operator {
                    TokenKind::Dollar => ExpressionKind::Apply { function: last.left, argument: operand },
                    operator => ExpressionKind::Binary { operator, left: last.left, right: operand },
                };
                start = last.start;
                operand = self.add_expression(kind, start);
                waiting.pop();
            }
            if strength == 0 {
                return Ok(operand);
            }
            self.advance();
            if operator == TokenKind::Colon {
                let written = self.written_type()?;
                operand = self.add_expression(ExpressionKind::Annotated { value: operand, written }, start);
            } else {
                waiting.push(Waiting { left: operand, start, operator, strength });
                start = self.token().span;
                operand = self.application()?;
            }
        }
    }

    pub(super) fn starts_term(&self) -> bool {
        use TokenKind as Kind;
        matches!(self.kind(), Kind::Lower | Kind::Upper | Kind::OpenParenthesis | Kind::Hash | Kind::Inline)
            || matches!(self.kind(), Kind::Number | Kind::Character | Kind::Text | Kind::True | Kind::False)
            || matches!(self.kind(), Kind::Upcast | Kind::Not | Kind::Complement)
    }

    fn starts_argument(&self) -> bool {
        self.is_indented() && (self.starts_term() || self.at(TokenKind::Backslash))
    }

    fn application(&mut self) -> Parse<ExpressionId> {
        let start = self.token().span;
        self.require_indented("expression")?;
        if self.at(TokenKind::Upper) && self.is_indented() {
            return self.tag(true);
        }
        let mut function = self.operand()?;
        while self.starts_argument() {
            let argument = self.operand()?;
            function = self.add_expression(ExpressionKind::Apply { function, argument }, start);
        }
        Ok(function)
    }

    /// A tag takes payloads only at the head of an application.
    fn tag(&mut self, at_head: bool) -> Parse<ExpressionId> {
        let label = self.identifier(TokenKind::Upper, "a tag")?;
        let start = if at_head && self.starts_argument() { self.token().span } else { label.span };
        let mut payloads = SmallVec::<[ExpressionId; 4]>::new();
        while at_head && self.starts_argument() {
            payloads.push(self.operand()?);
        }
        let value = match payloads[..] {
            [only] => only,
            _ => self.add_expression(ExpressionKind::Tuple(payloads[..].into()), start),
        };
        Ok(self.add_expression(ExpressionKind::Tag(Labelled { label, value }), label.span))
    }

    /// A term with its members, and at most one prefix operator and one put.
    fn operand(&mut self) -> Parse<ExpressionId> {
        let is_prefix = |kind| matches!(kind, TokenKind::Upcast | TokenKind::Not | TokenKind::Complement);
        let (outer_start, operator) = (self.token().span, self.kind());
        if is_prefix(operator) {
            self.advance();
            if is_prefix(self.kind()) {
                let example = format!("{} ({} x)", operator.spelling(), self.kind().spelling());
                return Err(self.needs_parentheses("prefix operators do not chain without parentheses", &example));
            }
        }
        let start = self.token().span;
        let mut operand = self.term()?;
        while self.eat(TokenKind::Dot) {
            let field = self.identifier(TokenKind::Lower, "a field's name")?;
            operand = self.add_expression(ExpressionKind::Member { record: operand, field }, start);
        }
        if is_prefix(operator) {
            operand = self.add_expression(ExpressionKind::Unary { operator, operand }, outer_start);
        }
        if self.at(TokenKind::OpenBrace) {
            let kind = self.record(Some(operand))?;
            operand = self.add_expression(kind, outer_start);
            if matches!(self.kind(), TokenKind::OpenBrace | TokenKind::Dot) {
                return Err(self.needs_parentheses("the put before this needs parentheses", "(r {a = 1}) {b = 2}"));
            }
        }
        Ok(operand)
    }

    fn term(&mut self) -> Parse<ExpressionId> {
        let start = self.token().span;
        self.require_indented("expression")?;
        let kind = match self.kind() {
            _ if !self.is_indented() => return Err(self.unexpected("an expression")),
            TokenKind::Lower => self.variable()?,
            TokenKind::Upper => return self.tag(false),
            TokenKind::OpenParenthesis => {
                return self.parenthesised(Self::enclosed_expression, |parser, components, start| {
                    Ok(parser.add_expression(ExpressionKind::Tuple(components), start))
                });
            }
            TokenKind::Number => ExpressionKind::Number(self.number()?),
            TokenKind::Character => ExpressionKind::Character(self.literal(literals::character)?),
            TokenKind::Text => self.text()?,
            TokenKind::Backslash => {
                return Err(self.needs_parentheses("a lambda needs parentheses here", "f (\\x => x)"));
            }
            keyword @ (TokenKind::Let | TokenKind::If) => {
                let keyword = keyword.spelling();
                return Err(
                    self.needs_parentheses(format!("`{keyword}` needs parentheses here"), &format!("({keyword} …)"))
                );
            }
            TokenKind::Hash if self.ahead(1).kind == TokenKind::OpenBrace => {
                self.advance();
                self.record(None)?
            }
            _ if self.eat(TokenKind::Inline) => self.variable()?,
            _ if self.eat(TokenKind::True) => ExpressionKind::Boolean(true),
            _ if self.eat(TokenKind::False) => ExpressionKind::Boolean(false),
            _ => return Err(self.unexpected("an expression")),
        };
        Ok(self.add_expression(kind, start))
    }

    fn text(&mut self) -> Parse<ExpressionKind> {
        let spelling = self.identifier(TokenKind::Text, "a string")?;
        let codes = literals::codes(self.names.text(spelling.name)).map_err(|fault| self.invalid_literal(fault))?;
        // The replacement character stands for undecodable bytes, which have their own error.
        if codes.iter().any(|&code| code > u8::MAX.into() && code != char::REPLACEMENT_CHARACTER.into()) {
            let message = "this string holds a character above 255, which does not fit in a byte";
            self.diagnostics.push(Diagnostic::warning("syntax/wide-character", message, spelling.span));
        }
        Ok(ExpressionKind::Text(spelling.name))
    }

    fn variable(&mut self) -> Parse<ExpressionKind> {
        let name = self.identifier(TokenKind::Lower, "a name")?;
        let type_arguments = if self.at(TokenKind::OpenBracket) { self.type_arguments()? } else { Box::default() };
        Ok(ExpressionKind::Variable { name, type_arguments })
    }

    fn type_arguments(&mut self) -> Parse<Box<[Option<WrittenTypeId>]>> {
        if matches!(self.ahead(1).kind, TokenKind::Number | TokenKind::Character | TokenKind::CloseBracket) {
            return Err(self.unsupported(Extension::Arrays));
        }
        let opening = self.advance();
        let arguments =
            self.separated(|parser| (!parser.eat(TokenKind::Wildcard)).then(|| parser.written_type()).transpose())?;
        self.close(TokenKind::CloseBracket, opening)?;
        Ok(arguments)
    }

    fn record(&mut self, record: Option<ExpressionId>) -> Parse<ExpressionKind> {
        let pun = |parser: &mut Self, name: Identifier| {
            parser.add_expression(ExpressionKind::Variable { name, type_arguments: Box::default() }, name.span)
        };
        let (fields, wildcard) = self.fields(Self::enclosed_expression, pun)?;
        Ok(ExpressionKind::Record { record, fields, wildcard })
    }
}
