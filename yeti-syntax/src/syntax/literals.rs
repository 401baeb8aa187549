//! Numbers and strings.

use std::mem;

use source_core::Diagnostic;

use super::parser::Parser;
use super::token::{Kind, token_at};
use super::tree::{ExpressionId, ExpressionKind, Number};

const TRIPLE_QUOTE: &str = "\"\"\"";

/// A double-quoted string, as far as it has been read.
struct Pieces {
    parts: Vec<ExpressionId>,
    /// The characters since the last embedded expression, and where they start.
    units: Vec<u16>,
    start: usize,
}

impl Parser<'_> {
    pub(super) fn number(&mut self) -> Option<Number> {
        let text = self.token_text();
        let number = number_value(text);
        if number.is_none() {
            let diagnostic =
                Diagnostic::error("syntax/bad-literal", format!("`{text}` is not a number"), self.token_span());
            self.error(diagnostic.with_note("numbers look like `12`, `1.5`, `2e-3`, `0xFF` or `0o17`"));
        }
        self.advance();
        number
    }

    pub(super) fn string(&mut self) -> ExpressionKind {
        let start = self.token.start;
        if self.at(Kind::Quote) {
            return self.escaped_string();
        }
        match simple_string_end(self.text, start) {
            Some(end) if !(self.recovery.trusts_layout && self.text[start..end].contains('\n')) => {
                let value = self.text[start + 1..end - 1].replace("''", "'");
                self.resume_at(end);
                ExpressionKind::Text(value.encode_utf16().collect())
            }
            _ => self.unclosed_string(start, "'", start + 1),
        }
    }

    /// Passes over a string, unless it is unclosed or has an embedded expression.
    pub(super) fn pass_plain_string(&mut self) -> bool {
        let end = match self.token.kind {
            Kind::Quote => plain_string_end(self.text, self.token.start),
            _ => simple_string_end(self.text, self.token.start),
        };
        end.map(|end| self.resume_at(end)).is_some()
    }

    fn escaped_string(&mut self) -> ExpressionKind {
        let (text, start) = (self.text, self.token.start);
        let quote = opening_quote(text, start);
        let ends_with_line = self.recovery.trusts_layout && quote != TRIPLE_QUOTE;
        let mut offset = start + quote.len();
        let mut pieces = Pieces { parts: Vec::new(), units: Vec::new(), start: offset };
        loop {
            let is_special = |byte: u8| byte == b'"' || byte == b'\\' || ends_with_line && byte == b'\n';
            let Some(length) = text[offset..].bytes().position(is_special) else {
                return self.unclosed_string(start, quote, offset);
            };
            let plain = offset;
            offset += length;
            pieces.units.reserve(length);
            pieces.units.extend(text[plain..offset].encode_utf16());
            match text.as_bytes()[offset] {
                b'\\' => match self.escape(offset, &mut pieces) {
                    Some(next) => offset = next,
                    None => return ExpressionKind::Invalid,
                },
                b'\n' => return self.unclosed_string(start, quote, plain),
                _ if text[offset..].starts_with(quote) => break,
                _ => {
                    pieces.units.push(u16::from(b'"'));
                    offset += 1;
                }
            }
        }
        self.resume_at(offset + quote.len());
        if pieces.parts.is_empty() {
            return ExpressionKind::Text(pieces.units.into());
        }
        self.end_piece(&mut pieces, offset);
        ExpressionKind::Interpolation(pieces.parts.into())
    }

    fn end_piece(&mut self, pieces: &mut Pieces, end: usize) {
        if !pieces.units.is_empty() {
            let text = ExpressionKind::Text(mem::take(&mut pieces.units).into());
            pieces.parts.push(self.add(self.span(pieces.start..end), text));
        }
    }

    /// Reads the escape at `backslash`, and returns where the string goes on, unless that cannot be told.
    fn escape(&mut self, backslash: usize, pieces: &mut Pieces) -> Option<usize> {
        let rest = &self.text[backslash + 1..];
        let Some(letter) = rest.chars().next() else { return Some(backslash + 1) };
        let after = backslash + 1 + letter.len_utf8();
        if let Some(unit) = simple_escape(letter) {
            pieces.units.push(u16::from(unit));
            return Some(after);
        }
        let (message, help) = match letter {
            '(' => return self.embedded_expression(backslash, pieces),
            'u' => {
                let digits = rest.get(1..5).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
                if let Some(unit) = digits.and_then(|digits| u16::from_str_radix(digits, 16).ok()) {
                    pieces.units.push(unit);
                    return Some(after + 4);
                }
                ("`\\u` needs four hexadecimal digits".to_owned(), "write it like `\\u00e9`")
            }
            ' ' | '\t' | '\n' => {
                self.resume_at(after);
                if self.at(Kind::Quote) {
                    return Some(self.token.end);
                }
                let message = "after `\\` and white space, the string must go on with a `\"`";
                (message.to_owned(), "write `\\\\` for a backslash")
            }
            '\'' => ("`\\'` is not an escape".to_owned(), "an apostrophe needs none"),
            _ => (
                format!("`\\{letter}` is not an escape"),
                "write `\\\\` for a backslash, or use a string in apostrophes",
            ),
        };
        self.error(Diagnostic::error("syntax/bad-literal", message, self.span(backslash..after)).with_help(help));
        Some(after)
    }

    fn embedded_expression(&mut self, backslash: usize, pieces: &mut Pieces) -> Option<usize> {
        self.end_piece(pieces, backslash);
        self.resume_at(backslash + 1);
        let outer = self.open(Kind::CloseParenthesis, &[]);
        pieces.parts.push(self.nested(Self::inside_parentheses));
        let is_closed = self.reach_closer();
        self.enclosure = outer;
        pieces.start = self.token.end;
        is_closed.then_some(self.token.end)
    }

    /// Reports the string, and goes on from the end of the line that holds `offset`, or from a `;` there.
    fn unclosed_string(&mut self, start: usize, quote: &str, offset: usize) -> ExpressionKind {
        let span = self.span(start..start + quote.len());
        let diagnostic = Diagnostic::error("syntax/unclosed-literal", "this string is never closed", span);
        let diagnostic = diagnostic.with_help(format!("end it with `{quote}`"));
        if self.recovery.trusts_layout && quote != TRIPLE_QUOTE {
            self.error(diagnostic);
            let line = self.text[offset..].lines().next().unwrap_or_default().trim_end();
            self.resume_at(offset + line.trim_end_matches([';', ',', ')', ']', '}']).len());
        } else {
            // Whatever follows goes unread, so any other reading of the file is to be preferred.
            self.recovery.faults += usize::from(u16::MAX);
            self.give_up(diagnostic);
        }
        ExpressionKind::Invalid
    }
}

fn opening_quote(text: &str, start: usize) -> &'static str {
    if text[start..].starts_with(TRIPLE_QUOTE) { TRIPLE_QUOTE } else { "\"" }
}

fn simple_escape(letter: char) -> Option<u8> {
    Some(match letter {
        '"' => b'"',
        '\\' => b'\\',
        '0' => 0,
        'a' => 0x07,
        'b' => 0x08,
        't' => b'\t',
        'n' => b'\n',
        'f' => 0x0C,
        'r' => b'\r',
        'e' => 0x1B,
        _ => return None,
    })
}

fn simple_string_end(text: &str, start: usize) -> Option<usize> {
    let mut end = start;
    while text[end..].starts_with('\'') {
        end += text[end + 1..].find('\'')? + 2;
    }
    Some(end)
}

fn plain_string_end(text: &str, start: usize) -> Option<usize> {
    let quote = opening_quote(text, start).as_bytes();
    let mut offset = start + quote.len();
    loop {
        offset = match text.as_bytes().get(offset..)? {
            [] | [b'\\', b'(', ..] => return None,
            [b'\\', b' ' | b'\t' | b'\n', ..] => token_at(text, offset + 1).end,
            [b'\\', ..] => offset + 2,
            rest if rest.starts_with(quote) => return Some(offset + quote.len()),
            _ => offset + 1,
        };
    }
}

fn number_value(text: &str) -> Option<Number> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', b'o' | b'O', ..] => (&text[2..], 8),
        _ => (text.strip_suffix('.').unwrap_or(text), 10),
    };
    if !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix)) {
        let written = || Number::Written(if radix == 10 { digits } else { text }.into());
        return Some(i64::from_str_radix(digits, radix).map_or_else(|_| written(), Number::Integer));
    }
    let value = text.strip_suffix(['e', 'E']).filter(|rest| !rest.contains(['e', 'E'])).unwrap_or(text).parse().ok()?;
    Some(if text.contains(['e', 'E']) { Number::Float(value) } else { Number::Written(text.into()) })
}
