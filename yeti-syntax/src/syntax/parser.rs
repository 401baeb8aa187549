//! The parser's state, and the steps that every part of the grammar shares.

use std::mem;
use std::ops::Range;

use source_core::{Diagnostic, FileId, Names, SourceFile, Span, limits};

use super::recovery::{Enclosure, Recovery};
use super::token::{Kind, Token, Tokens};
use super::tree::{Binding, BindingId, Expression, ExpressionId, ExpressionKind, Identifier, Nodes};

/// A place in the text. Going back to one is how the parser looks ahead.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    token: Token,
    previous_end: usize,
}

pub(super) struct Parser<'a> {
    pub(super) text: &'a str,
    tokens: Tokens<'a>,
    /// Absent for a library signature, whose spans are all the default one.
    pub(super) file: Option<&'a SourceFile>,
    file_id: FileId,
    pub(super) nodes: &'a mut Nodes,
    pub(super) names: &'a mut Names,
    pub(super) token: Token,
    pub(super) previous_end: usize,
    pub(super) enclosure: Enclosure,
    pub(super) recovery: Recovery,
    /// A list that was read as an index until its contents made it the next argument, as in `array[1, 2]`.
    pub(super) attached_list: Option<ExpressionId>,
    depth: usize,
    /// The space between tokens, kept only for a file with undecodable bytes, which are harmless there.
    pub(super) gaps: Option<Vec<Range<usize>>>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, file: Option<&'a SourceFile>, nodes: &'a mut Nodes, names: &'a mut Names) -> Self {
        let mut parser = Self {
            text,
            tokens: Tokens::new(text),
            file,
            file_id: file.map(SourceFile::id).unwrap_or_default(),
            nodes,
            names,
            token: Token { kind: Kind::EndOfFile, start: 0, end: 0 },
            previous_end: 0,
            enclosure: Enclosure::FILE,
            recovery: Recovery::default(),
            attached_list: None,
            depth: 0,
            gaps: file.is_some_and(|file| !file.is_well_formed()).then(Vec::new),
        };
        let has_interpreter_line = text.starts_with("#!");
        parser.resume_at(if has_interpreter_line { text.find('\n').unwrap_or(text.len()) } else { 0 });
        parser
    }

    /// Takes the text up to `offset` as read, and reads the next token.
    pub(super) fn resume_at(&mut self, offset: usize) {
        self.previous_end = offset;
        self.token = self.tokens.at(offset);
        if self.enclosure.closer == Kind::End && self.token_text() == "end" {
            self.token.kind = Kind::End;
        }
        if self.gaps.is_some() {
            self.note_gap();
        }
    }

    #[cold]
    fn note_gap(&mut self) {
        if let Some(gaps) = &mut self.gaps
            && gaps.last().is_none_or(|last| last.end <= self.previous_end)
        {
            gaps.push(self.previous_end..self.token.start);
        }
    }

    pub(super) fn advance(&mut self) {
        self.resume_at(self.token.end);
    }

    pub(super) fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    #[inline]
    pub(super) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.advance();
        }
        found
    }

    /// Whether the token is `word`, which is special here but is not reserved.
    #[inline]
    pub(super) fn at_word(&self, word: &str) -> bool {
        self.at(Kind::Name) && self.token_text() == word
    }

    /// Whether the token is any word, reserved or not, as the names of Java are.
    pub(super) fn at_any_word(&self) -> bool {
        self.token.kind.is_name() || self.token_text().starts_with(|first: char| first.is_ascii_alphabetic())
    }

    pub(super) fn token_text(&self) -> &'a str {
        &self.text[self.token.start..self.token.end]
    }

    /// Whether nothing lies between the token and the one before it.
    pub(super) fn is_attached(&self) -> bool {
        self.previous_end == self.token.start
    }

    pub(super) fn peek(&self) -> Token {
        self.tokens.at(self.token.end)
    }

    pub(super) fn cursor(&self) -> Cursor {
        Cursor { token: self.token, previous_end: self.previous_end }
    }

    pub(super) fn rewind(&mut self, cursor: Cursor) {
        (self.token, self.previous_end) = (cursor.token, cursor.previous_end);
    }

    /// Answers a question about the coming tokens, and stays in place.
    ///
    /// Parsing stays linear because no question reads past a `;` or into an embedded expression.
    pub(super) fn look_ahead<R>(&mut self, question: impl FnOnce(&mut Self) -> R) -> R {
        let cursor = self.cursor();
        let answer = question(self);
        self.rewind(cursor);
        answer
    }

    /// Passes over a written type, keeping neither its nodes nor its faults.
    pub(super) fn pass_type(&mut self) {
        let (types, recovery) = (mem::take(&mut self.nodes.types), mem::take(&mut self.recovery));
        self.written_type();
        (self.nodes.types, self.recovery) = (types, recovery);
    }

    /// Runs `inner` one level deeper. Past the limit it finds the end of the file, and so returns at once.
    pub(super) fn nested<R>(&mut self, inner: impl FnOnce(&mut Self) -> R) -> R {
        self.depth += 1;
        if self.depth > limits::NESTING {
            self.give_up(limits::too_deep(self.token_span()));
        }
        let result = limits::with_stack(|| inner(self));
        self.depth -= 1;
        result
    }

    pub(super) fn span(&self, range: Range<usize>) -> Span {
        if self.file.is_some() { Span::new(self.file_id, range) } else { Span::default() }
    }

    pub(super) fn token_span(&self) -> Span {
        self.span(self.token.start..self.token.end)
    }

    /// The span from `start` to the end of the last token read.
    pub(super) fn span_from(&self, start: usize) -> Span {
        self.span(start..self.previous_end)
    }

    #[inline]
    pub(super) fn finish(&mut self, start: usize, kind: ExpressionKind) -> ExpressionId {
        let span = self.span_from(start);
        self.add(span, kind)
    }

    #[inline]
    pub(super) fn add(&mut self, span: Span, kind: ExpressionKind) -> ExpressionId {
        self.nodes.expressions.alloc(Expression { kind, span })
    }

    pub(super) fn add_binding(&mut self, identifier: Identifier, mutable: bool) -> BindingId {
        self.nodes.bindings.alloc(Binding { name: identifier.name, span: identifier.span, mutable })
    }

    pub(super) fn warn(&mut self, warning: Diagnostic) {
        self.recovery.diagnostics.push(warning);
    }

    /// Reads the token as a name, without any backticks.
    pub(super) fn take_identifier(&mut self) -> Identifier {
        let text = self.token_text();
        let text = if text.starts_with('`') { text.trim_matches('`') } else { text };
        let identifier = Identifier { name: self.names.intern(text), span: self.token_span() };
        self.advance();
        identifier
    }

    /// Reads a name, or an operator or name in parentheses, if one is here.
    pub(super) fn identifier(&mut self) -> Option<Identifier> {
        if self.token.kind.is_name() {
            return Some(self.take_identifier());
        }
        if !self.at_parenthesised_name() {
            return None;
        }
        self.advance();
        let identifier = self.take_identifier();
        self.advance();
        Some(identifier)
    }

    pub(super) fn at_parenthesised_name(&self) -> bool {
        self.at(Kind::OpenParenthesis) && {
            let inner = self.peek();
            (inner.kind.is_name() || inner.kind.is_named_operator() || inner.kind == Kind::Not)
                && self.tokens.at(inner.end).kind == Kind::CloseParenthesis
        }
    }

    pub(super) fn expect_identifier(&mut self, expected: &str) -> Identifier {
        self.identifier().unwrap_or_else(|| self.missing_identifier(expected))
    }

    pub(super) fn field_name(&mut self) -> Identifier {
        if matches!(self.token.kind, Kind::QuotedName | Kind::End) {
            return self.take_identifier();
        }
        self.expect_identifier("a field name")
    }

    /// The name of a field in a literal or a pattern. An operator needs no parentheses if it stands alone there.
    pub(super) fn listed_field_name(&mut self) -> Identifier {
        let is_bare_operator =
            self.token.kind.is_named_operator() && matches!(self.peek().kind, Kind::Comma | Kind::CloseBrace);
        if is_bare_operator { self.take_identifier() } else { self.field_name() }
    }

    pub(super) fn java_word(&mut self, expected: &str) -> Identifier {
        if self.at_any_word() { self.take_identifier() } else { self.missing_identifier(expected) }
    }

    /// Reads words joined by dots as one name. Space may surround the dots if `spaced`.
    pub(super) fn dotted_name(&mut self, expected: &str, spaced: bool) -> Identifier {
        if !self.at_any_word() || self.at(Kind::End) {
            return self.missing_identifier(expected);
        }
        let start = self.token.start;
        let mut name = String::from(self.token_text());
        self.advance();
        while self.token_text() == "." && (spaced || self.is_attached()) {
            self.advance();
            if !self.at_any_word() {
                return self.missing_identifier("a name after the dot");
            }
            name.extend([".", self.token_text()]);
            self.advance();
        }
        Identifier { name: self.names.intern(&name), span: self.span_from(start) }
    }

    /// Reports the lack of a name, and gives one that no program can spell.
    fn missing_identifier(&mut self, expected: &str) -> Identifier {
        self.unexpected(expected);
        Identifier { name: self.names.intern(""), span: self.token_span() }
    }
}
