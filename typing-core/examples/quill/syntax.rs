//! Quill's syntax: words, strings and parenthesised lists.

use source_core::{Diagnostic, SourceFile, Span};

const DEEPEST: usize = 100;

pub(crate) struct Term<'a> {
    /// Empty for a list.
    pub(crate) word: &'a str,
    pub(crate) items: Vec<Term<'a>>,
    pub(crate) span: Span,
}

/// Reads the one term of `file`.
pub(crate) fn read(file: &SourceFile) -> Result<Term<'_>, Diagnostic> {
    let text = file.text();
    let error = |message: &str, at: usize| Diagnostic::error("syntax/malformed", message, file.span(at..at + 1));
    let (mut open, mut items, mut end) = (Vec::new(), Vec::new(), 0);
    while let Some(start) = text[end..].find(|next: char| !next.is_whitespace()).map(|gap| end + gap) {
        end = start + 1;
        match text.as_bytes()[start] {
            b'(' if open.len() == DEEPEST => return Err(error("this is nested too deeply", start)),
            b'(' => open.push((start, std::mem::take(&mut items))),
            b')' => {
                let (start, outer) = open.pop().ok_or_else(|| error("this closes nothing", start))?;
                let inner = std::mem::replace(&mut items, outer);
                items.push(Term { word: "", items: inner, span: file.span(start..end) });
            }
            first => {
                end = if first == b'"' {
                    end + text[end..].find('"').ok_or_else(|| error("this string never ends", start))? + 1
                } else {
                    let ends_word = |next: char| next.is_whitespace() || next == '(' || next == ')';
                    text[start..].find(ends_word).map_or(text.len(), |length| start + length)
                };
                items.push(Term { word: &text[start..end], items: Vec::new(), span: file.span(start..end) });
            }
        }
    }
    match (open.pop(), items.pop()) {
        (Some((start, _)), _) => Err(error("this is never closed", start)),
        (None, Some(term)) if items.is_empty() => Ok(term),
        _ => Err(error("a program is one term", 0)),
    }
}
