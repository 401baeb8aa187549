//! The conditions of `#if` and `#elif`: C's integer expressions, in which an unknown name is zero.

use source_core::Span;
use source_core::limits::{NESTING, with_stack};

use super::{GaveUp, Preprocessor};
use crate::syntax::literals;
use crate::syntax::token::{Token, TokenKind};

/// The binary operators, from the weakest.
const LEVELS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!=", "/="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

#[derive(Clone, Copy, PartialEq)]
enum Piece<'a> {
    Value(i128),
    Symbol(&'a str),
}

/// A value, or `None` after a division by zero, which matters only if the result depends on it.
type Value = Option<i128>;

impl Preprocessor<'_> {
    pub(super) fn condition(&mut self, tokens: &[Token], directive: Span) -> Result<bool, GaveUp> {
        let mut expanded = Vec::new();
        let answered = self.answer_defined(tokens);
        self.expand(&answered, &mut expanded)?;
        let value = self.pieces(&expanded).and_then(|pieces| {
            let mut evaluator = Evaluator { rest: &pieces };
            evaluator.choice(0).filter(|_| evaluator.rest.is_empty())
        });
        let span = tokens.last().map_or(directive, |last| directive.to(last.span));
        match value {
            Some(Some(value)) => return Ok(value != 0),
            Some(None) => self.malformed("this condition divides by zero", span),
            None => self.malformed("this condition is not an integer expression", span),
        }
        self.findings.incomplete = true;
        Ok(false)
    }

    /// Replaces `defined NAME` and `defined(NAME)` by 1 or 0.
    fn answer_defined(&mut self, mut tokens: &[Token]) -> Vec<Token> {
        let mut answered = Vec::new();
        while let [first, rest @ ..] = tokens {
            let asked = match rest {
                _ if first.spelling(self.names) != "defined" => None,
                [word, after @ ..] if word.kind.is_word() => word.text.zip(Some(after)),
                [open, word, close, after @ ..]
                    if (open.kind, close.kind) == (TokenKind::OpenParenthesis, TokenKind::CloseParenthesis) =>
                {
                    word.text.zip(Some(after))
                }
                _ => None,
            };
            tokens = asked.map_or(rest, |(_, after)| after);
            answered.push(asked.map_or(*first, |(name, _)| {
                let answer = self.names.intern(if self.macros.is_defined(name) { "1" } else { "0" });
                Token { kind: TokenKind::Number, text: Some(answer), ..*first }
            }));
        }
        answered
    }

    /// Cuts runs of symbols as C does, up to a C comment.
    fn pieces(&self, tokens: &[Token]) -> Option<Vec<Piece<'_>>> {
        let mut pieces = Vec::new();
        for token in tokens {
            let mut spelling = token.spelling(self.names);
            match token.kind {
                TokenKind::Number => {
                    let digits = spelling.trim_end_matches(['u', 'U', 'l', 'L']);
                    pieces.push(Piece::Value(literals::number(digits).ok()?.into()));
                }
                TokenKind::Character => pieces.push(Piece::Value(literals::character(spelling).ok()?.into())),
                kind if kind.is_word() => pieces.push(Piece::Value(0)),
                _ if spelling.starts_with("/*") || spelling.starts_with("//") => break,
                _ => {
                    while !spelling.is_empty() {
                        let is_pair = |pair: &&str| LEVELS.iter().any(|level| level.contains(pair));
                        let symbol = spelling.get(..2).filter(is_pair).or(spelling.get(..1))?;
                        pieces.push(Piece::Symbol(symbol));
                        spelling = &spelling[symbol.len()..];
                    }
                }
            }
        }
        Some(pieces)
    }
}

/// Its methods give `None` for what is no expression.
struct Evaluator<'a> {
    rest: &'a [Piece<'a>],
}

impl Evaluator<'_> {
    fn eat(&mut self, symbol: &str) -> Option<()> {
        (_, self.rest) = self.rest.split_first().filter(|(first, _)| **first == Piece::Symbol(symbol))?;
        Some(())
    }

    fn choice(&mut self, depth: usize) -> Option<Value> {
        let condition = self.binary(0, depth)?;
        if self.eat("?").is_none() {
            return Some(condition);
        }
        let chosen = with_stack(|| self.choice(depth + 1))?;
        self.eat(":")?;
        let other = with_stack(|| self.choice(depth + 1))?;
        Some(condition.and_then(|condition| if condition != 0 { chosen } else { other }))
    }

    fn binary(&mut self, level: usize, depth: usize) -> Option<Value> {
        let Some(operators) = LEVELS.get(level) else { return with_stack(|| self.unary(depth + 1)) };
        let mut left = self.binary(level + 1, depth)?;
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator).is_some()) {
            let right = self.binary(level + 1, depth)?;
            left = left.and_then(|left| apply(operator, left, right));
        }
        Some(left)
    }

    fn unary(&mut self, depth: usize) -> Option<Value> {
        let (&first, rest) = self.rest.split_first().filter(|_| depth <= NESTING)?;
        self.rest = rest;
        let operation: fn(i128) -> i128 = match first {
            Piece::Value(value) => return Some(Some(value)),
            Piece::Symbol("(") => return self.choice(depth).filter(|_| self.eat(")").is_some()),
            Piece::Symbol("!") => |value| (value == 0).into(),
            Piece::Symbol("~") => |value| !value,
            Piece::Symbol("-") => i128::wrapping_neg,
            Piece::Symbol("+") => |value| value,
            Piece::Symbol(_) => return None,
        };
        Some(with_stack(|| self.unary(depth + 1))?.map(operation))
    }
}

fn apply(operator: &str, left: i128, right: Value) -> Value {
    Some(match operator {
        "||" => (left != 0 || right? != 0).into(),
        "&&" => (left != 0 && right? != 0).into(),
        "|" => left | right?,
        "^" => left ^ right?,
        "&" => left & right?,
        "==" => (left == right?).into(),
        "!=" | "/=" => (left != right?).into(),
        "<" => (left < right?).into(),
        ">" => (left > right?).into(),
        "<=" => (left <= right?).into(),
        ">=" => (left >= right?).into(),
        "<<" => left.wrapping_shl(right? as u32),
        ">>" => left.wrapping_shr(right? as u32),
        "+" => left.wrapping_add(right?),
        "-" => left.wrapping_sub(right?),
        "*" => left.wrapping_mul(right?),
        "/" => left.checked_div(right?)?,
        _ => left.checked_rem(right?)?,
    })
}
