//! Bindings, conditionals, lambdas and matches: the expressions that layout bears on.
//!
//! `margin` is the column of the bars of the innermost open match. A bar to its right opens a new match, and any other
//! ends the expression. Brackets and bindings have an end of their own, so within them there is no margin.

use source_core::{Diagnostic, Span};

use super::{Parse, Parser};
use crate::syntax::token::TokenKind;
use crate::syntax::tree::{
    Alternative, Branch, Expression, ExpressionId, ExpressionKind, Identifier, Observing, Step, WrittenTypeId,
};

const NO_MARGIN: u32 = 0;

impl Parser<'_> {
    pub(super) fn enclosed_expression(&mut self) -> Parse<ExpressionId> {
        self.expression(NO_MARGIN)
    }

    fn expression(&mut self, margin: u32) -> Parse<ExpressionId> {
        self.nested(|parser| parser.block(margin))
    }

    pub(super) fn add_expression(&mut self, kind: ExpressionKind, start: Span) -> ExpressionId {
        let span = self.since(start);
        self.tree.expressions.alloc(Expression { kind, span })
    }

    fn block(&mut self, margin: u32) -> Parse<ExpressionId> {
        let start = self.token().span;
        let mut steps = Vec::new();
        let result = loop {
            self.require_indented("expression")?;
            let start = self.token().span;
            match self.kind() {
                TokenKind::Let => self.bindings(&mut steps)?,
                TokenKind::If => break self.conditional(margin)?,
                TokenKind::Backslash => break self.lambda(margin)?,
                _ => {
                    let value = self.operation()?;
                    if !self.eat(TokenKind::Semicolon) {
                        break self.maybe_match(value, start, margin)?;
                    }
                    steps.push(Step::Discard(value));
                }
            }
        };
        Ok(if steps.is_empty() {
            result
        } else {
            self.add_expression(ExpressionKind::Block { steps: steps.into(), result }, start)
        })
    }

    fn bindings(&mut self, steps: &mut Vec<Step>) -> Parse<()> {
        let opening = self.advance();
        steps.push(self.binding()?);
        while self.eat(TokenKind::And) {
            steps.push(self.binding()?);
        }
        self.close(TokenKind::In, opening).map(drop)
    }

    fn binding(&mut self) -> Parse<Step> {
        let pattern = self.pattern()?;
        let annotation = self.annotation()?;
        let refutable = self.eat(TokenKind::LessOrEqual);
        if !refutable {
            self.expect(TokenKind::Equals)?;
            self.require_irrefutable(pattern, "bind it with `<=`, and give the other cases after `|>`")?;
        }
        let value = self.enclosed_expression()?;
        let value = self.observing(value)?;
        let exits = refutable.then(|| self.aligned(TokenKind::Otherwise, |parser, _| parser.alternative(NO_MARGIN)));
        Ok(Step::Bind { pattern, annotation, value, exits: exits.transpose()? })
    }

    fn annotation(&mut self) -> Parse<Option<WrittenTypeId>> {
        self.eat(TokenKind::Colon).then(|| self.written_type()).transpose()
    }

    fn observing(&mut self, value: ExpressionId) -> Parse<Observing> {
        let mut observed = Vec::new();
        while self.at(TokenKind::Bang) {
            let bang = self.advance();
            let variable = self.identifier(TokenKind::Lower, "the variable to observe")?;
            observed.push(Identifier { span: bang.to(variable.span), ..variable });
        }
        Ok(Observing { value, observed: observed.into() })
    }

    fn maybe_match(&mut self, value: ExpressionId, start: Span, margin: u32) -> Parse<ExpressionId> {
        // Observations that no bar follows belong to an enclosing binding or condition.
        let observations = (0..).step_by(2).find(|&distance| self.ahead(distance).kind != TokenKind::Bang).unwrap_or(0);
        let next = self.ahead(observations);
        if next.kind != TokenKind::Bar || next.column <= margin {
            return Ok(value);
        }
        let subject = self.observing(value)?;
        let alternatives = self.alternatives()?;
        Ok(self.add_expression(ExpressionKind::Match { subject, alternatives }, start))
    }

    pub(super) fn alternatives(&mut self) -> Parse<Box<[Alternative]>> {
        self.aligned(TokenKind::Bar, Self::alternative)
    }

    /// One `element` after each `bar` that stands in the current column.
    fn aligned<T>(&mut self, bar: TokenKind, element: impl Fn(&mut Self, u32) -> Parse<T>) -> Parse<Box<[T]>> {
        let column = self.token().column;
        let mut elements = Vec::new();
        while self.token().column == column && self.eat(bar) {
            elements.push(element(self, column)?);
        }
        Ok(elements.into())
    }

    fn alternative(&mut self, margin: u32) -> Parse<Alternative> {
        Ok(Alternative { pattern: self.pattern()?, body: self.outcome(margin)? })
    }

    /// An arrow, and what it leads to.
    fn outcome(&mut self, margin: u32) -> Parse<ExpressionId> {
        if !self.eat(TokenKind::LikelyArrow) && !self.eat(TokenKind::UnlikelyArrow) {
            self.expect(TokenKind::Arrow)?;
        }
        self.expression(margin)
    }

    fn conditional(&mut self, margin: u32) -> Parse<ExpressionId> {
        let start = self.token().span;
        if self.ahead(1).kind == TokenKind::Bar {
            return self.multiway_conditional();
        }
        let mut branches = Vec::new();
        while self.at(TokenKind::If) && self.is_indented() && self.ahead(1).kind != TokenKind::Bar {
            let opening = self.advance();
            let condition = self.condition(margin)?;
            self.close(TokenKind::Then, opening)?;
            branches.push(Branch { condition, body: self.expression(margin)? });
            self.close(TokenKind::Else, opening)?;
        }
        let otherwise = self.expression(margin)?;
        Ok(self.add_expression(ExpressionKind::If { branches: branches.into(), otherwise }, start))
    }

    fn multiway_conditional(&mut self) -> Parse<ExpressionId> {
        let start = self.advance();
        let column = self.token().column;
        let mut branches = Vec::new();
        while self.token().column == column && self.eat(TokenKind::Bar) {
            if !branches.is_empty() && self.eat(TokenKind::Else) {
                let otherwise = self.outcome(column)?;
                return Ok(self.add_expression(ExpressionKind::If { branches: branches.into(), otherwise }, start));
            }
            branches.push(Branch { condition: self.condition(column)?, body: self.outcome(column)? });
        }
        let diagnostic =
            Diagnostic::error("syntax/missing-else", "this `if` does not end in `| else -> …`", self.since(start));
        Err(self.fail(diagnostic.with_note("all the bars of an `if` share a column")))
    }

    fn condition(&mut self, margin: u32) -> Parse<Observing> {
        let start = self.token().span;
        let mut value = self.operation()?;
        if self.eat(TokenKind::Semicolon) {
            let (steps, result) = (Box::new([Step::Discard(value)]), self.expression(margin)?);
            value = self.add_expression(ExpressionKind::Block { steps, result }, start);
        }
        self.observing(value)
    }

    fn lambda(&mut self, margin: u32) -> Parse<ExpressionId> {
        let start = self.advance();
        let parameter = self.irrefutable_pattern()?;
        let annotation = self.annotation()?;
        self.expect(TokenKind::LikelyArrow)?;
        let body = self.expression(margin)?;
        Ok(self.add_expression(ExpressionKind::Lambda { parameter, annotation, body }, start))
    }
}
