//! Brackets and blocks, and how the parser finds its feet after a fault.
//!
//! A fault silences further ones until the next separator, and marks the innermost statement as broken; the checker
//! sees only `Invalid` there. Skipping stops at any delimiter that an open construct awaits, and moves only forwards.

use std::mem;

use source_core::Diagnostic;

use super::parser::Parser;
use super::token::{Kind, Token};

#[derive(Default)]
pub(super) struct Recovery {
    pub(super) diagnostics: Vec<Diagnostic>,
    /// How many faults were met, counting each unclosed construct even if it went unreported.
    pub(super) faults: usize,
    /// Whether indentation may end a construct, and a line's end a string.
    pub(super) trusts_layout: bool,
    /// Whether the current statement holds a fault.
    pub(super) broken: bool,
    /// Whether delimiters have stopped pairing up in this paragraph. Those that follow prove nothing more.
    pub(super) unbalanced: bool,
    quiet: bool,
    gave_up: bool,
    /// Where the current statement starts.
    pub(super) statement_start: usize,
}

/// The innermost open bracket or block.
#[derive(Clone, Copy)]
pub(super) struct Enclosure {
    opener: Token,
    pub(super) closer: Kind,
    /// The delimiters that this construct or one around it awaits.
    awaited: u16,
    /// Where the statement around this construct starts.
    statement_start: usize,
}

impl Enclosure {
    pub(super) const FILE: Self = Self {
        opener: Token { kind: Kind::EndOfFile, start: 0, end: 0 },
        closer: Kind::EndOfFile,
        awaited: Kind::EndOfFile.delimiter_bit(),
        statement_start: 0,
    };

    pub(super) fn awaits(self, kind: Kind) -> bool {
        self.awaited & kind.delimiter_bit() != 0
    }
}

/// Lines are not searched further back than this, so that many faults on one huge line stay cheap.
const LONGEST_LINE: usize = 1_000;

impl Parser<'_> {
    pub(super) fn error(&mut self, diagnostic: Diagnostic) {
        if self.note_fault() {
            self.recovery.diagnostics.push(diagnostic);
        }
    }

    /// Marks the statement as broken, and tells whether the fault is worth reporting.
    fn note_fault(&mut self) -> bool {
        let at_delimiter = self.token.kind.delimiter_bit() != 0 || self.at(Kind::Colon);
        let recovery = &mut self.recovery;
        recovery.broken = true;
        let is_new = !mem::replace(&mut recovery.quiet, true);
        recovery.faults += usize::from(is_new);
        is_new && !(recovery.unbalanced && at_delimiter)
    }

    /// Reports the last fault of the file, and goes to its end.
    pub(super) fn give_up(&mut self, diagnostic: Diagnostic) {
        self.error(diagnostic);
        self.recovery.gave_up = true;
        self.resume_at(self.text.len());
    }

    /// Reads a separator, after which faults are reported again.
    pub(super) fn eat_separator(&mut self, separator: Kind) -> bool {
        let found = self.eat(separator);
        if found {
            self.end_silence();
        }
        found
    }

    pub(super) fn end_silence(&mut self) {
        self.recovery.quiet = self.recovery.gave_up;
    }

    /// Runs `part`, and tells whether it was broken, without blaming what is around it.
    pub(super) fn isolated<R>(&mut self, part: impl FnOnce(&mut Self) -> R) -> (R, bool) {
        let outer = mem::take(&mut self.recovery.broken);
        let result = part(self);
        (result, mem::replace(&mut self.recovery.broken, outer))
    }

    pub(super) fn expect(&mut self, kind: Kind, expected: &str) -> bool {
        let found = self.eat(kind);
        if !found {
            self.unexpected(expected);
            self.note_imbalance();
        }
        found
    }

    /// Reports that the token is not what was `expected`.
    #[cold]
    pub(super) fn unexpected(&mut self, expected: &str) {
        if self.note_fault() {
            let diagnostic = self.describe_unexpected(expected);
            self.recovery.diagnostics.extend(diagnostic);
        }
    }

    fn describe_unexpected(&self, expected: &str) -> Option<Diagnostic> {
        let (found, span) = match self.token.kind {
            Kind::Unknown => return self.file?.unexpected_character(self.token.start),
            Kind::UnclosedComment => {
                let span = self.span(self.token.start..self.token.start + 2);
                let diagnostic = Diagnostic::error("syntax/unclosed-comment", "this comment is never closed", span);
                return Some(diagnostic.with_note("comments nest: each `/*` needs its own `*/`"));
            }
            Kind::EndOfFile => ("the end of the file".to_owned(), self.span_from(self.previous_end)),
            Kind::Quote | Kind::Apostrophe => ("a string".to_owned(), self.token_span()),
            _ => (format!("`{}`", self.token_text()), self.token_span()),
        };
        let diagnostic = source_core::parsing::unexpected_token(expected, &found, span);
        Some(self.advice().into_iter().fold(diagnostic, Diagnostic::with_help))
    }

    /// What usually lies behind finding this token out of place.
    fn advice(&self) -> Option<String> {
        let text = self.token_text();
        let is_reserved = !self.token.kind.is_name() && self.at_any_word();
        let advice = match self.token.kind {
            _ if is_reserved && self.peek().kind == Kind::Equals => {
                return Some(format!("`{text}` is a reserved word: choose another name"));
            }
            Kind::Fall => "`fall` is a reserved word that has no use",
            Kind::Equals => "`==` compares, and `:=` assigns; `=` only follows the name in a binding",
            Kind::Assign => "a binding gets its first value with `=`; `:=` assigns later ones",
            Kind::Comma if self.enclosure.closer == Kind::CloseParenthesis => {
                "there are no tuples: give arguments one after another, as in `f a b`, or use a structure"
            }
            Kind::Fi if self.enclosure.closer != Kind::Fi => "an `if` that ends in `else:` takes no `fi`",
            Kind::With | Kind::Loop => return Some(format!("`{text}` is not a function: it needs its operands")),
            _ if text.len() > 1 && text.starts_with([':', '=']) && text.ends_with(['-', '.', '^', '~']) => {
                return Some(format!("symbols run together: put a space after the `{}`", &text[..1]));
            }
            _ => return None,
        };
        Some(advice.to_owned())
    }

    /// Reads the opening token, runs `inside`, and reads `closer`. `delimiters` are those that end the inner parts.
    pub(super) fn enclosed<R>(&mut self, closer: Kind, delimiters: &[Kind], inside: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.open(closer, delimiters);
        let result = self.nested(inside);
        self.close(outer);
        result
    }

    /// Reads the opening token, and returns the enclosure to restore.
    pub(super) fn open(&mut self, closer: Kind, delimiters: &[Kind]) -> Enclosure {
        // A comma belongs to the innermost construct or to none.
        let inherited = self.enclosure.awaited & !Kind::Comma.delimiter_bit();
        let awaited =
            delimiters.iter().fold(inherited | closer.delimiter_bit(), |set, kind| set | kind.delimiter_bit());
        let inner = Enclosure { opener: self.token, closer, awaited, statement_start: self.recovery.statement_start };
        let outer = mem::replace(&mut self.enclosure, inner);
        self.advance();
        outer
    }

    pub(super) fn close(&mut self, outer: Enclosure) {
        let found = self.reach_closer();
        self.enclosure = outer;
        if found {
            self.advance();
        }
    }

    /// Makes the closer the current token, reporting and skipping what precedes it. Tells whether there is one.
    pub(super) fn reach_closer(&mut self) -> bool {
        self.at(self.enclosure.closer) || self.seek_closer()
    }

    #[cold]
    fn seek_closer(&mut self) -> bool {
        let Enclosure { opener, closer, .. } = self.enclosure;
        let (opening, closing) = (&self.text[opener.start..opener.end], spelling(closer));
        let opener_span = self.span(opener.start..opener.end);
        if self.at(Kind::EndOfFile) || self.at_outdented_semicolon() {
            self.recovery.faults += usize::from(self.recovery.quiet);
            let diagnostic =
                Diagnostic::error("syntax/unclosed", format!("this `{opening}` is never closed"), opener_span);
            self.error(
                diagnostic.with_related(self.span_from(self.previous_end), format!("expected `{closing}` by here")),
            );
            return false;
        }
        if self.note_fault() {
            let diagnostic = self.describe_unexpected(&format!("`{closing}`"));
            let related =
                |diagnostic: Diagnostic| diagnostic.with_related(opener_span, format!("to close this `{opening}`"));
            self.recovery.diagnostics.extend(diagnostic.map(related));
        }
        self.note_imbalance();
        while !self.at(closer) && !self.at_mistyped_closer() {
            let is_own_part = matches!(self.token.kind, Kind::Comma | Kind::Then | Kind::Of)
                || matches!(
                    (closer, self.token.kind),
                    (Kind::Yrt, Kind::Catch | Kind::Finally) | (Kind::Fi, Kind::Elif | Kind::Else)
                );
            if self.at_outdented_semicolon() || self.enclosure.awaits(self.token.kind) && !is_own_part {
                return false;
            }
            self.skip_piece();
        }
        true
    }

    pub(super) fn note_imbalance(&mut self) {
        self.recovery.unbalanced |= self.token.kind.delimiter_bit() != 0;
    }

    /// Whether the token closes nothing that is open, but is of the same sort as the awaited closer.
    pub(super) fn at_mistyped_closer(&self) -> bool {
        let (found, closer) = (self.token.kind, self.enclosure.closer);
        !self.enclosure.awaits(found)
            && (found.is_closing_bracket() && closer.is_closing_bracket()
                || found.is_closing_word() && closer.is_closing_word())
    }

    /// Skips to the next `;` or awaited delimiter.
    pub(super) fn skip_statement(&mut self) {
        while !self.at(Kind::Semicolon) && !self.enclosure.awaits(self.token.kind) && !self.at_mistyped_closer() {
            self.skip_piece();
        }
    }

    /// Skips one token, or a whole bracket, block or string.
    fn skip_piece(&mut self) {
        use Kind::*;
        match self.token.kind {
            OpenParenthesis | OpenBracket | OpenBrace | Do | If | Case | Try | Quote => drop(self.primary()),
            Is | As | UnsafelyAs => {
                self.advance();
                self.pass_type();
            }
            Apostrophe => {
                let rest = &self.text[self.token.end..];
                let length = rest.find(['\'', '\n']).filter(|&length| rest[length..].starts_with('\''));
                self.resume_at(self.token.end + length.map_or(0, |length| length + 1));
            }
            _ => self.advance(),
        }
    }

    /// Whether this is a `;` after which the layout says that the innermost construct is over.
    pub(super) fn at_outdented_semicolon(&mut self) -> bool {
        if !self.at(Kind::Semicolon) || self.enclosure.closer == Kind::EndOfFile {
            return false;
        }
        let next = self.peek();
        let line_start = self.line_start(next.start);
        if line_start <= self.token.start || next.kind.ends_expression() && next.kind != Kind::EndOfFile {
            return false;
        }
        let (inner, outer) = (self.indentation(next.start), self.indentation(self.enclosure.statement_start));
        // The options of a `case` customarily line up with it.
        inner < outer
            || inner == outer
                && !(self.enclosure.closer == Kind::Esac
                    && self.look_ahead(|parser| {
                        parser.advance();
                        parser.at_case_option()
                    }))
    }

    pub(super) fn line_start(&self, offset: usize) -> usize {
        let earliest = self.text.floor_char_boundary(offset.saturating_sub(LONGEST_LINE));
        self.text[earliest..offset].rfind('\n').map_or(earliest, |index| earliest + index + 1)
    }

    pub(super) fn indentation(&self, offset: usize) -> usize {
        let line = self.text[self.line_start(offset)..offset].bytes();
        line.take_while(|byte| matches!(byte, b' ' | b'\t')).map(|byte| if byte == b'\t' { 8 } else { 1 }).sum()
    }
}

fn spelling(closer: Kind) -> &'static str {
    match closer {
        Kind::CloseParenthesis => ")",
        Kind::CloseBracket => "]",
        Kind::CloseBrace => "}",
        Kind::Fi => "fi",
        Kind::Done => "done",
        Kind::Esac => "esac",
        Kind::Yrt => "yrt",
        _ => "end",
    }
}
