//! Cuts one file into tokens, on demand, so that the preprocessor can skip text that is not Cogent at all.
//!
//! Comments and pragmas end here. Literals and runs of symbols are only delimited: they are judged later, and only if
//! they reach the program.

use std::ops::Range;

use logos::Logos;
use source_core::{Diagnostic, Names, SourceFile};

use super::token::{Token, TokenKind};

const TAB_STOP: u32 = 8;
const PRAGMAS: [&str; 5] = ["inline", "cinline", "fnmacro", "getter", "setter"];

/// How a token starts.
#[derive(Clone, Copy, Logos)]
#[logos(skip r"[ \t\n\x0B\x0C]+")]
enum Start {
    #[regex("[A-Za-z_][A-Za-z0-9_']*")]
    Word,
    #[regex(r"[:!#$%&*+./<=>?\\^|~-]")]
    Symbol,
    #[token("--")]
    LineComment,
    #[token("{-")]
    BlockComment,
    #[token("@")]
    Doc,
    #[regex("[0-9][0-9A-Za-z]*", |_| TokenKind::Number)]
    #[token("(", |_| TokenKind::OpenParenthesis)]
    #[token(")", |_| TokenKind::CloseParenthesis)]
    #[token("{", |_| TokenKind::OpenBrace)]
    #[token("}", |_| TokenKind::CloseBrace)]
    #[token("[", |_| TokenKind::OpenBracket)]
    #[token("]", |_| TokenKind::CloseBracket)]
    #[token(",", |_| TokenKind::Comma)]
    #[token(";", |_| TokenKind::Semicolon)]
    Whole(TokenKind),
    #[token("'", |_| TokenKind::Character)]
    #[token("\"", |_| TokenKind::Text)]
    Quote(TokenKind),
}

pub(crate) struct Lexer<'a> {
    file: &'a SourceFile,
    text: &'a str,
    offset: usize,
    /// Tokens are sought before this offset: the end of the file, or of the directive being read.
    limit: usize,
    /// The last offset whose column was computed, and that column.
    measured: (usize, u32),
    after_include: bool,
    has_unclosed_comment: bool,
    /// Stray characters before this offset share a line with one that has been reported.
    quiet_until: usize,
    /// Text that is not program, kept only if some bytes did not decode.
    ignored: Vec<Range<usize>>,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(file: &'a SourceFile) -> Self {
        let text = file.text();
        Self {
            file,
            text,
            offset: 0,
            limit: text.len(),
            measured: (0, 1),
            after_include: false,
            has_unclosed_comment: false,
            quiet_until: 0,
            ignored: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    /// Whether what may be program was never made into tokens.
    pub(crate) fn has_lost_text(&self) -> bool {
        self.has_unclosed_comment || self.text.is_empty() && !self.file.is_well_formed()
    }

    pub(crate) fn finish(mut self) -> Vec<Diagnostic> {
        self.ignored.sort_by_key(|range| range.end);
        self.diagnostics.extend(self.file.decoding_diagnostics(&self.ignored));
        self.diagnostics
    }

    pub(crate) fn next(&mut self, names: &mut Names) -> Token {
        loop {
            let mut scanner = Start::lexer(&self.text[self.offset..self.limit]);
            let found = scanner.next();
            let start = self.offset + scanner.span().start;
            self.offset += scanner.span().end;
            let kind = match found {
                None => {
                    self.offset = self.limit;
                    return self.token(TokenKind::End, self.limit);
                }
                Some(Ok(Start::Word)) => return self.word(start, names),
                Some(Ok(Start::Whole(kind))) => Some(kind),
                Some(Ok(Start::Symbol)) => self.symbols(start),
                Some(Ok(Start::Quote(kind))) => Some(self.quoted(start, kind)),
                Some(Ok(Start::Doc)) => Some(self.doc(start)),
                Some(Ok(Start::LineComment)) => {
                    self.ignore(start..self.line_end(start));
                    None
                }
                Some(Ok(Start::BlockComment)) => self.block_comment(start),
                Some(Err(())) if self.text[start..].starts_with(char::is_alphabetic) => return self.word(start, names),
                Some(Err(())) => Some(self.stray(start)),
            };
            if let Some(kind) = kind {
                self.after_include = false;
                let text = kind.spelling().is_empty().then(|| names.intern(&self.text[start..self.offset]));
                return Token { text, ..self.token(kind, start) };
            }
        }
    }

    /// Passes over the rest of the directive just begun, and gives its place. A backslash continues it on the next
    /// line.
    pub(crate) fn directive_line(&mut self) -> Range<usize> {
        let start = self.offset;
        self.offset = self.line_end(start);
        while self.offset < self.limit && self.text[start..self.offset].trim_end_matches([' ', '\t']).ends_with('\\') {
            self.offset = self.line_end(self.offset + 1);
        }
        // Not every directive is read as tokens, and its comment is one all the same.
        if let Some(comment) = self.text[start..self.offset].find("--") {
            self.ignore(start + comment..self.offset);
        }
        start..self.offset
    }

    /// The tokens of `range`, which is part of the last [`directive_line`](Self::directive_line).
    pub(crate) fn tokens_in(&mut self, range: Range<usize>, names: &mut Names) -> Vec<Token> {
        let resume = self.offset;
        (self.offset, self.limit) = (range.start, range.end);
        let tokens = std::iter::repeat_with(|| self.next(names)).take_while(|token| token.kind != TokenKind::End);
        let tokens = tokens.collect();
        (self.offset, self.limit) = (resume, self.text.len());
        tokens
    }

    /// Passes over whole lines, unread, up to the next directive.
    pub(crate) fn skip_to_directive(&mut self) {
        let start = self.offset;
        let mut line = self.line_end(start) + 1;
        while line < self.limit && !self.starts_directive(line) {
            line = self.line_end(line) + 1;
        }
        self.ignore(start..line.min(self.limit));
    }

    fn starts_directive(&self, offset: usize) -> bool {
        let at_line_start = offset == 0 || self.text.as_bytes()[offset - 1] == b'\n';
        let after_hash = self.text[offset..].strip_prefix('#').filter(|_| at_line_start);
        after_hash.is_some_and(|rest| rest.trim_start_matches([' ', '\t']).starts_with(char::is_lowercase))
    }

    fn token(&mut self, kind: TokenKind, start: usize) -> Token {
        let (from, mut column) = self.measured;
        for &byte in self.text.as_bytes().get(from..start).unwrap_or_default() {
            column = match byte {
                b'\n' => 1,
                b'\t' => column + TAB_STOP - (column - 1) % TAB_STOP,
                0x80..0xC0 => column,
                _ => column + 1,
            };
        }
        self.measured = (start, column);
        Token { kind, text: None, span: self.file.span(start..self.offset), column, inert: false }
    }

    fn line_end(&self, offset: usize) -> usize {
        self.text[offset..self.limit].find('\n').map_or(self.limit, |length| offset + length)
    }

    fn ignore(&mut self, range: Range<usize>) {
        self.offset = range.end;
        if !self.file.is_well_formed() {
            self.ignored.push(range);
        }
    }

    fn word(&mut self, start: usize, names: &mut Names) -> Token {
        let beyond_ascii = |offset: usize| self.text.as_bytes().get(offset).is_some_and(|byte| !byte.is_ascii());
        if beyond_ascii(start) || beyond_ascii(self.offset) {
            let rest = &self.text[start..self.limit];
            let ends_word = |character: char| !character.is_alphanumeric() && !matches!(character, '_' | '\'');
            self.offset = start + rest.find(ends_word).unwrap_or(rest.len());
        }
        let spelling = &self.text[start..self.offset];
        let name = names.intern(spelling);
        let kind = TokenKind::of_word(name, spelling);
        self.after_include = kind == TokenKind::Include;
        Token { text: Some(name), ..self.token(kind, start) }
    }

    fn symbols(&mut self, start: usize) -> Option<TokenKind> {
        let rest = &self.text[start..self.limit];
        if rest.starts_with('#') && self.starts_directive(start) {
            return Some(TokenKind::Directive);
        }
        if rest.strip_prefix('\\').is_some_and(|after| after.trim_start_matches([' ', '\t']).starts_with('\n')) {
            return None;
        }
        if self.after_include
            && rest.starts_with('<')
            && let Some(length) = rest.find(['>', '\n']).filter(|&length| rest[length..].starts_with('>'))
        {
            self.offset = start + length + 1;
            return Some(TokenKind::SystemPath);
        }
        let continues = |index: usize| {
            let rest = &rest.as_bytes()[index..];
            rest.first().is_some_and(is_symbol) && !rest.starts_with(b"--") && !rest.starts_with(b"\\\n")
        };
        let length = (1..).find(|&index| !continues(index)).unwrap_or(1);
        self.offset = start + length;
        Some(TokenKind::operator(&rest[..length]).unwrap_or(TokenKind::Symbols))
    }

    fn doc(&mut self, start: usize) -> TokenKind {
        self.ignore(start..self.line_end(start));
        if self.text[start..].starts_with("@@") { TokenKind::DocBlock } else { TokenKind::Doc }
    }

    fn quoted(&mut self, start: usize, kind: TokenKind) -> TokenKind {
        let bytes = &self.text.as_bytes()[..self.limit];
        let mut index = start + 1;
        while let Some(&byte) = bytes.get(index).filter(|&&byte| byte != b'\n') {
            index += 1;
            if byte == bytes[start] {
                self.offset = index;
                return kind;
            }
            if byte == b'\\' {
                // What is escaped is one character, or a gap: white space up to another backslash.
                let gap = bytes[index..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
                if bytes[index..].starts_with(b"^\\") {
                    index += 2;
                } else if gap == 0 || bytes.get(index + gap) == Some(&b'\\') {
                    index += gap + 1;
                }
            }
        }
        self.offset = index.min(self.limit);
        let what = if kind == TokenKind::Text { "string" } else { "character" };
        let message = format!("this {what} is not closed on its line");
        self.diagnostics.push(Diagnostic::error(
            "syntax/unclosed-literal",
            message,
            self.file.span(start..self.offset),
        ));
        TokenKind::Reported
    }

    fn block_comment(&mut self, start: usize) -> Option<TokenKind> {
        let bytes = &self.text.as_bytes()[..self.limit];
        let (mut index, mut depth) = (self.offset, 1_usize);
        while depth > 0 && index < bytes.len() {
            (index, depth) = match bytes[index..] {
                [b'{', b'-', ..] => (index + 2, depth + 1),
                [b'-', b'}', ..] => (index + 2, depth - 1),
                _ => (index + 1, depth),
            };
        }
        self.ignore(start..index);
        if depth > 0 {
            self.has_unclosed_comment = true;
            let opening = self.file.span(start..start + 2);
            self.diagnostics.push(
                Diagnostic::error("syntax/unclosed-comment", "this comment is never closed", opening)
                    .with_note("comments nest, so each `{-` needs its own `-}`"),
            );
            return Some(TokenKind::Reported);
        }
        if let Some(pragma) = self.text[start..index].strip_prefix("{-#").and_then(|rest| rest.strip_suffix("#-}")) {
            self.pragma(pragma, start..index);
        }
        None
    }

    fn pragma(&mut self, contents: &str, place: Range<usize>) {
        let name = contents.split_whitespace().next().unwrap_or_default();
        if !PRAGMAS.iter().any(|known| known.eq_ignore_ascii_case(name)) {
            let message = format!("there is no pragma called `{name}`");
            self.diagnostics.push(
                Diagnostic::error("syntax/unknown-pragma", message, self.file.span(place))
                    .with_note(format!("the pragmas are {}", PRAGMAS.join(", ")))
                    .with_suggestion(name, PRAGMAS),
            );
        }
    }

    fn stray(&mut self, start: usize) -> TokenKind {
        self.offset = self.text.ceil_char_boundary(start + 1);
        if start >= self.quiet_until {
            self.diagnostics.extend(self.file.unexpected_character(start));
            self.quiet_until = self.line_end(start);
        }
        TokenKind::Reported
    }
}

fn is_symbol(byte: &u8) -> bool {
    matches!(byte, b'!' | b'#'..=b'&' | b'*' | b'+' | b'-'..=b'/' | b':' | b'<'..=b'?' | b'\\' | b'^' | b'|' | b'~')
}
