//! The expressions between keywords: `do`, `if`, `case` and `try`.

use smallvec::SmallVec;
use source_core::Diagnostic;

use super::parser::Parser;
use super::statements::Until;
use super::token::Kind;
use super::tree::{Arm, Catch, ExpressionKind, PatternKind, Try};

impl Parser<'_> {
    pub(super) fn lambda(&mut self) -> ExpressionKind {
        let mut parameters = self.parameters();
        if parameters.is_empty() {
            parameters = Box::new([self.add_pattern(self.token_span(), PatternKind::Wildcard)]);
        }
        if !self.expect(Kind::Colon, "a parameter or `:`") {
            self.skip_to_colon();
        }
        ExpressionKind::Lambda { parameters, body: self.sequence() }
    }

    /// After a faulty parameter or pattern, goes to the body if there is a `:` before the statement's end.
    fn skip_to_colon(&mut self) {
        if self.at_case_option() {
            self.pass_to_colon();
            self.advance();
        }
    }

    pub(super) fn conditional(&mut self) -> ExpressionKind {
        let outer = self.open(Kind::Fi, &[Kind::Then, Kind::Elif, Kind::Else]);
        let mut branches = SmallVec::<[_; 2]>::new();
        loop {
            let condition = self.nested(Self::sequence);
            self.expect(Kind::Then, "`then`");
            branches.push((condition, self.nested(Self::sequence)));
            if !self.eat(Kind::Elif) {
                break;
            }
        }
        let otherwise = if self.at(Kind::Else) && self.text[self.token.end..].starts_with(':') {
            self.enclosure = outer;
            self.resume_at(self.token.end + 1);
            Some(self.nested(Self::expression))
        } else {
            let otherwise = self.eat(Kind::Else).then(|| self.nested(Self::sequence));
            self.close(outer);
            otherwise
        };
        ExpressionKind::If { branches: branches.into_boxed_slice(), otherwise }
    }

    pub(super) fn case(&mut self) -> ExpressionKind {
        let subject = self.sequence();
        self.expect(Kind::Of, "`of`");
        while self.eat(Kind::Semicolon) {}
        let mut arms = SmallVec::<[_; 4]>::new();
        loop {
            arms.push(self.arm());
            if self.at(Kind::Ellipsis) || self.token.kind.ends_expression() {
                break;
            }
        }
        let partial = self.at(Kind::Ellipsis);
        if partial {
            self.last_option();
        }
        ExpressionKind::Case { subject, arms: arms.into_boxed_slice(), partial }
    }

    fn arm(&mut self) -> Arm {
        let pattern = self.pattern();
        if !self.expect(Kind::Colon, "`:` after the pattern") {
            self.skip_to_colon();
        }
        let is_empty = self.token.kind.ends_expression()
            && self.look_ahead(|parser| {
                while parser.eat(Kind::Semicolon) {}
                parser.token.kind.ends_expression() || parser.at_case_option()
            });
        if is_empty {
            self.unexpected("an expression");
        }
        Arm { pattern, body: self.statements(Until::NextOption) }
    }

    fn last_option(&mut self) {
        let ellipsis = self.token_span();
        self.advance();
        while self.at(Kind::Semicolon) && self.peek().kind.ends_expression() {
            self.advance();
        }
        if self.at(Kind::Semicolon) && !self.at_outdented_semicolon() {
            self.error(Diagnostic::error("syntax/misplaced-ellipsis", "`...` must be the last option", ellipsis));
        }
    }

    /// Whether a pattern and its `:` come next, or the `...` option. A faulty pattern counts too.
    pub(super) fn at_case_option(&mut self) -> bool {
        self.at(Kind::Ellipsis) || self.look_ahead(Self::pass_to_colon)
    }

    fn pass_to_colon(&mut self) -> bool {
        use Kind::*;
        let mut depth = 0_usize;
        loop {
            let kind = self.token.kind;
            match kind {
                Colon => return depth == 0,
                OpenParenthesis | OpenBracket | OpenBrace => depth += 1,
                CloseParenthesis | CloseBracket | CloseBrace if depth > 0 => depth -= 1,
                Comma | Equals if depth > 0 => {}
                Name | Tag | QuotedName | Number | Dot | Hash | Minus | Range | Operator(_) => {}
                Quote | Apostrophe if self.pass_plain_string() => continue,
                Is => {
                    self.advance();
                    self.pass_type();
                    continue;
                }
                _ => return false,
            }
            self.advance();
        }
    }

    pub(super) fn try_block(&mut self) -> ExpressionKind {
        let body = self.sequence();
        let mut catches = Vec::new();
        while self.eat(Kind::Catch) {
            catches.push(self.catch());
        }
        let finally = self.eat(Kind::Finally).then(|| self.sequence());
        if catches.is_empty() && finally.is_none() && self.at(Kind::Yrt) {
            self.unexpected("`catch` or `finally`");
        }
        ExpressionKind::Try(Box::new(Try { body, catches: catches.into(), finally }))
    }

    fn catch(&mut self) -> Catch {
        self.eat_symbol("~");
        let class = self.dotted_name("an exception class", true);
        let name = self.identifier().filter(|name| self.names.text(name.name) != "_");
        let binding = name.map(|name| self.add_binding(name, false));
        if !self.expect(Kind::Colon, "`:`") {
            self.skip_to_colon();
        }
        Catch { class, binding, body: self.sequence() }
    }
}
