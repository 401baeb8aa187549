//! Sequences and bindings.

use source_core::Diagnostic;

use super::parser::Parser;
use super::token::Kind;
use super::tree::{Bind, CastKind, ExpressionId, ExpressionKind, PatternId, PatternKind, Statement};

/// What ends a sequence, besides the delimiters of the constructs around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Until {
    Delimiter,
    NextOption,
    /// A module alone may end in a class.
    EndOfModule,
}

/// A statement, with what is needed to judge it should it be the last.
struct Parsed {
    statement: Statement,
    start: usize,
    end: usize,
    broken: bool,
}

impl Parser<'_> {
    pub(super) fn sequence(&mut self) -> ExpressionId {
        self.statements(Until::Delimiter)
    }

    pub(super) fn statements(&mut self, until: Until) -> ExpressionId {
        let start = self.token.start;
        let outer_start = self.recovery.statement_start;
        let mut statements = Vec::new();
        let mut last: Option<Parsed> = None;
        let mut paragraph = 0;
        loop {
            let is_separated = self.eat_semicolons();
            if self.at_paragraph(is_separated) {
                let latest = last.as_mut().map(|last| &mut last.statement);
                self.end_paragraph(statements.iter_mut().chain(latest).skip(paragraph));
                paragraph = statements.len() + usize::from(last.is_some());
            }
            if self.at_end_of_sequence() || until == Until::NextOption && is_separated && self.at_case_option() {
                break;
            }
            self.recovery.statement_start = self.token.start;
            let parsed = self.terminated_statement(until);
            if let Some(previous) = last.replace(parsed) {
                statements.push(previous.statement);
            }
        }
        self.recovery.statement_start = outer_start;
        let Some(last) = last else { return self.add(self.span(start..start), ExpressionKind::Unit) };
        let end = last.end;
        let result = self.result(last, until, &mut statements);
        if statements.is_empty() {
            return result;
        }
        self.add(self.span(start..end), ExpressionKind::Sequence { statements: statements.into_boxed_slice(), result })
    }

    fn eat_semicolons(&mut self) -> bool {
        let mut found = false;
        while self.at(Kind::Semicolon) && !(self.recovery.trusts_layout && self.at_outdented_semicolon()) {
            found = self.eat_separator(Kind::Semicolon);
        }
        found
    }

    fn at_end_of_sequence(&self) -> bool {
        self.at(Kind::Semicolon)
            || self.enclosure.awaits(self.token.kind)
            || self.at_mistyped_closer()
            || self.at(Kind::Comma)
                && self.enclosure.closer == Kind::CloseParenthesis
                && self.peek().kind == Kind::CloseParenthesis
    }

    /// Reads a statement and checks what follows it.
    fn terminated_statement(&mut self, until: Until) -> Parsed {
        let start = self.token.start;
        let ((mut statement, end, lost_member), broken) = self.isolated(|parser| {
            let mut statement = parser.statement();
            let end = parser.previous_end;
            // Skipping an option or a field spoils the whole `case` or structure.
            let lost_member = until == Until::NextOption && parser.at(Kind::Colon)
                || parser.enclosure.closer == Kind::CloseBrace && !parser.at_end_of_sequence();
            if !parser.at_end_of_sequence() && !parser.needs_no_semicolon(&statement) {
                parser.mend_statement(start, &mut statement);
            }
            (statement, end, lost_member)
        });
        if broken {
            self.invalidate(&mut statement, start);
            self.recovery.broken |= lost_member;
        }
        Parsed { statement, start, end, broken }
    }

    fn needs_no_semicolon(&self, statement: &Statement) -> bool {
        matches!(statement, Statement::Typedef(_) | Statement::Unshare(_))
            && !self.recovery.broken
            && (self.token.kind.starts_argument() || self.at_declaration_keyword())
    }

    pub(super) fn at_declaration_keyword(&self) -> bool {
        matches!(self.token.kind, Kind::Var | Kind::Import | Kind::Typedef | Kind::Class)
    }

    fn statement(&mut self) -> Statement {
        let kind = self.token.kind;
        match kind {
            Kind::Import => self.import(),
            Kind::Typedef => self.typedef(),
            Kind::Class => Statement::Class(self.class()),
            _ if self.at_binding() => self.binding_statement(),
            _ => Statement::Expression(self.expression()),
        }
    }

    /// Whether a name, any parameters and a type lead to an `=`.
    pub(super) fn at_binding(&mut self) -> bool {
        match self.token.kind {
            Kind::Var | Kind::NoRec => true,
            Kind::Name | Kind::Tag | Kind::OpenParenthesis | Kind::OpenBrace => self.look_ahead(Self::pass_to_equals),
            _ => false,
        }
    }

    pub(super) fn pass_to_equals(&mut self) -> bool {
        use Kind::*;
        // Brackets hold only a name or a flat structure here, so that no token is looked at by many statements.
        let (mut in_braces, mut is_first) = (false, true);
        loop {
            let kind = self.token.kind;
            match kind {
                Name | Tag => self.advance(),
                Equals if !in_braces => return true,
                Equals | Comma | QuotedName if in_braces => self.advance(),
                _ if in_braces && kind.is_named_operator() => self.advance(),
                OpenBrace | CloseBrace if in_braces == self.at(CloseBrace) => {
                    in_braces = !in_braces;
                    self.advance();
                }
                OpenParenthesis if !is_first && self.eat_unit() || self.identifier().is_some() => {}
                Is => {
                    self.advance();
                    self.pass_type();
                    if !in_braces {
                        return self.at(Equals);
                    }
                }
                _ => return false,
            }
            is_first = false;
        }
    }

    /// `_ x = …` binds nothing: it is a lambda.
    fn binding_statement(&mut self) -> Statement {
        let start = self.token.start;
        let (bind, has_parameters) = self.binding(Self::expression);
        if !has_parameters || !matches!(self.nodes.patterns[bind.pattern].kind, PatternKind::Wildcard) {
            return Statement::Bind(bind);
        }
        let cast = |target| ExpressionKind::Cast { kind: CastKind::Is, value: Some(bind.value), target };
        Statement::Expression(bind.annotation.map_or(bind.value, |target| self.finish(start, cast(target))))
    }

    /// Reads a binding whose right side is read by `value`, and tells whether it has parameters.
    pub(super) fn binding(&mut self, value: fn(&mut Self) -> ExpressionId) -> (Bind, bool) {
        let start = self.token.start;
        let recursive = !self.eat(Kind::NoRec);
        let mutable = self.eat(Kind::Var);
        let (pattern, parameters) = if self.at(Kind::OpenBrace) && !mutable {
            (self.destructuring(), Box::default())
        } else {
            let name = self.expect_identifier("a name");
            (self.name_pattern(name, mutable), self.parameters())
        };
        let has_parameters = !parameters.is_empty();
        let annotation = self.annotation();
        self.expect(Kind::Equals, "`=`");
        let body = value(self);
        let mut value = self.function(start, parameters, body);
        if !recursive {
            // Only a value that is directly a lambda sees its own name.
            value = self.finish(start, ExpressionKind::Sequence { statements: Box::default(), result: value });
        }
        (Bind { pattern, annotation, value }, has_parameters)
    }

    /// `body`, under a lambda if there are `parameters`.
    pub(super) fn function(&mut self, start: usize, parameters: Box<[PatternId]>, body: ExpressionId) -> ExpressionId {
        if parameters.is_empty() { body } else { self.finish(start, ExpressionKind::Lambda { parameters, body }) }
    }

    /// A binding that stands where an expression must.
    pub(super) fn lone_binding(&mut self) -> ExpressionId {
        let start = self.token.start;
        let statement = self.binding_statement();
        let last = Parsed { statement, start, end: self.previous_end, broken: self.recovery.broken };
        let mut statements = Vec::new();
        let result = self.result(last, Until::Delimiter, &mut statements);
        if statements.is_empty() {
            return result;
        }
        self.finish(start, ExpressionKind::Sequence { statements: statements.into_boxed_slice(), result })
    }

    /// The value of a sequence whose last statement is `last`, which joins `statements` if it is not that value.
    fn result(&mut self, last: Parsed, until: Until, statements: &mut Vec<Statement>) -> ExpressionId {
        let span = self.span(last.start..last.end);
        let kind = match last.statement {
            Statement::Expression(value) => return value,
            Statement::Class(_) if until == Until::EndOfModule => ExpressionKind::Unit,
            _ if last.broken => ExpressionKind::Invalid,
            Statement::Bind(Bind { pattern, annotation, value }) => {
                match (&self.nodes.patterns[pattern].kind, &self.nodes.expressions[value].kind) {
                    (&PatternKind::Bind(binding), ExpressionKind::Lambda { .. }) => {
                        return self.add(span, ExpressionKind::Recursive { binding, annotation, function: value });
                    }
                    (PatternKind::Wildcard, _) => ExpressionKind::Unit,
                    (_, ExpressionKind::Invalid) => ExpressionKind::Invalid,
                    _ => self.missing_result(&last, "a binding"),
                }
            }
            _ => self.missing_result(&last, "a declaration"),
        };
        statements.push(last.statement);
        self.add(self.span(last.end..last.end), kind)
    }

    fn missing_result(&mut self, last: &Parsed, what: &str) -> ExpressionKind {
        // If the construct is unclosed, that is the fault to report.
        let is_unclosed =
            self.at(Kind::Semicolon) || self.at(Kind::EndOfFile) && self.enclosure.closer != Kind::EndOfFile;
        if !is_unclosed {
            let message = format!("this sequence ends in {what}, but must end in an expression");
            let help = match (self.enclosure.closer, &last.statement) {
                (Kind::CloseBrace | Kind::End, Statement::Bind(_)) => "fields are separated by `,`, not by `;`",
                (Kind::EndOfFile, _) => "add the value of the file after it, or `()`",
                (_, Statement::Bind(_)) => "add the result after a `;`, or use `:=` to assign or `==` to compare",
                _ => "add the result after a `;`",
            };
            let span = self.span(last.start..last.end);
            self.error(Diagnostic::error("syntax/missing-result", message, span).with_help(help));
        }
        ExpressionKind::Invalid
    }
}
