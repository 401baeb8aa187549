//! Guesses at what a faulty statement meant, so that the names it binds and the statements after it survive.

use std::mem;

use rustc_hash::FxHashSet;
use source_core::Diagnostic;

use super::parser::Parser;
use super::token::Kind;
use super::tree::{Bind, ExpressionKind, FieldPattern, PatternId, PatternKind, Statement};

impl Parser<'_> {
    /// Reports what follows a statement in place of a `;`, and moves to where the next one probably starts.
    #[cold]
    pub(super) fn mend_statement(&mut self, start: usize, statement: &mut Statement) {
        let after_class = matches!(statement, Statement::Class(_)) && self.token.kind.starts_argument();
        let at_declaration = self.at_declaration_keyword() && self.peek().kind != Kind::Equals;
        if self.token.start > start && (after_class || at_declaration || self.back_to_binding(start, statement)) {
            let lacks_value = self.text[..self.previous_end].ends_with('=');
            return if lacks_value { self.binding_as_value() } else { self.missing_separator() };
        }
        if let (Kind::Equals, &Statement::Expression(value)) = (self.token.kind, &*statement) {
            let message = "only a name with its parameters, or a structure of names, can come before `=`";
            let diagnostic = Diagnostic::error("syntax/bad-binding", message, self.span_from(start));
            self.error(diagnostic.with_help("use `:=` to assign, `==` to compare, or `case` to match a pattern"));
            if let Some(pattern) = self.intended_names(start) {
                *statement = Statement::Bind(Bind { pattern, annotation: None, value });
            }
        }
        self.unexpected("an operator or `;`");
        self.note_imbalance();
        self.skip_statement();
    }

    /// At a stray `=`, goes back to the start of its line, or else to the name before it, if a binding starts there.
    fn back_to_binding(&mut self, statement_start: usize, statement: &Statement) -> bool {
        if !self.at(Kind::Equals) {
            return false;
        }
        let (cursor, equals) = (self.cursor(), self.token.start);
        let line_start = self.line_start(equals);
        let last_name = self.text[..self.previous_end].trim_end_matches(char::is_alphanumeric);
        let candidate = match statement {
            _ if line_start > statement_start => line_start,
            Statement::Bind(_) if last_name.ends_with(' ') && !last_name.trim_end().ends_with('=') => last_name.len(),
            _ => return false,
        };
        self.resume_at(candidate);
        if self.token.start < equals
            && self.look_ahead(|parser| parser.pass_to_equals() && parser.token.start == equals)
        {
            self.previous_end = self.text[..candidate].trim_end().len();
            return true;
        }
        self.rewind(cursor);
        false
    }

    fn binding_as_value(&mut self) {
        let diagnostic =
            Diagnostic::error("syntax/bad-binding", "a binding cannot be the value of another", self.token_span());
        self.error(diagnostic.with_help("a `;` ends a binding: put a body of several statements in parentheses"));
        self.recovery.unbalanced = true;
        self.end_silence();
    }

    pub(super) fn missing_separator(&mut self) {
        let is_between_fields = matches!(self.enclosure.closer, Kind::CloseBrace | Kind::End);
        let message = format!("a `{}` is missing here", if is_between_fields { ',' } else { ';' });
        let diagnostic = Diagnostic::error("syntax/missing-separator", message, self.span_from(self.previous_end));
        self.error(diagnostic.with_related(self.token_span(), "before this"));
        if is_between_fields {
            self.skip_statement();
        } else {
            self.end_silence();
        }
    }

    /// A pattern for what the text from `start` to this `=` seems meant to bind: a function, or every name in it.
    fn intended_names(&mut self, start: usize) -> Option<PatternId> {
        let end = self.token.start;
        let fields = self.look_ahead(|parser| {
            parser.resume_at(start);
            let starts_with_name = parser.at(Kind::Name);
            if starts_with_name && parser.text[parser.token.end..].starts_with(['.', '[', '#']) {
                return Vec::new();
            }
            let (mut fields, mut seen) = (Vec::new(), FxHashSet::default());
            while parser.token.start < end && (fields.is_empty() || !starts_with_name) {
                if !parser.at(Kind::Name) {
                    parser.advance();
                    continue;
                }
                let field = parser.take_identifier();
                if seen.insert(field.name) {
                    fields.push(FieldPattern { field, annotation: None, pattern: parser.name_pattern(field, false) });
                }
            }
            fields
        });
        match fields[..] {
            [] => None,
            [only] => Some(only.pattern),
            _ => Some(self.add_pattern(self.span_from(start), PatternKind::Structure(fields.into()))),
        }
    }

    /// Whether a paragraph starts here: a top-level statement, with the indented ones after it.
    pub(super) fn at_paragraph(&self, is_separated: bool) -> bool {
        self.enclosure.closer == Kind::EndOfFile
            && (self.at(Kind::EndOfFile)
                || is_separated && !self.token.kind.ends_expression() && self.indentation(self.token.start) == 0)
    }

    /// Ends the paragraph that holds `statements`.
    ///
    /// If its delimiters did not pair up, statements may have slipped out of their scope, so none is kept.
    pub(super) fn end_paragraph<'s>(&mut self, statements: impl Iterator<Item = &'s mut Statement>) {
        if mem::take(&mut self.recovery.unbalanced) {
            statements.for_each(|statement| self.invalidate(statement, self.previous_end));
        }
    }

    /// Leaves only the names of a broken statement.
    pub(super) fn invalidate(&mut self, statement: &mut Statement, start: usize) {
        match statement {
            Statement::Expression(value) => *value = self.finish(start, ExpressionKind::Invalid),
            Statement::Bind(bind) => self.invalidate_binding(bind, start),
            Statement::Typedef(typedef) => typedef.definition = self.invalid_type(),
            Statement::Import(_) | Statement::Unshare(_) | Statement::Class(_) => {}
        }
    }

    pub(super) fn invalidate_binding(&mut self, bind: &mut Bind, start: usize) {
        (bind.annotation, bind.value) = (None, self.finish(start, ExpressionKind::Invalid));
    }
}
