//! The syntax errors that every parser reports, in one wording, whether it is generated or written by hand.
//!
//! ```
//! use source_core::{Sources, parsing};
//!
//! let file = Sources::new().add("call", "f(x y)");
//! let expected = parsing::one_of([",", ")", "an operator"]);
//! let error = parsing::unexpected_token(&expected, &parsing::quoted("y"), file.span(4..5));
//! assert_eq!(error.message(), "expected `,`, `)` or an operator, found `y`");
//! ```

use crate::{Diagnostic, Span, listed};

/// A token is quoted up to this many bytes.
const LONGEST_TOKEN: usize = 40;

/// The error, `syntax/unexpected-token`, for the token at `span`.
pub fn unexpected_token(expected: &str, found: &str, span: Span) -> Diagnostic {
    Diagnostic::error("syntax/unexpected-token", format!("expected {expected}, found {found}"), span)
}

/// The error, `syntax/unexpected-end`, for a file that stops too soon.
pub fn unexpected_end(expected: &str, span: Span) -> Diagnostic {
    Diagnostic::error("syntax/unexpected-end", format!("expected {expected}, found the end of the file"), span)
}

/// The start of `token`, in backquotes.
pub fn quoted(token: &str) -> String {
    format!("`{}`", &token[..token.floor_char_boundary(LONGEST_TOKEN)])
}

/// Words a choice among `terminals`. One with a space is a description, and any other is a token to quote.
pub fn one_of<'a>(terminals: impl IntoIterator<Item = &'a str>) -> String {
    let word = |terminal: &str| if terminal.contains(' ') { terminal.to_owned() } else { quoted(terminal) };
    let choices = listed(terminals.into_iter().map(word), "or");
    if choices.is_empty() { "nothing more".to_owned() } else { choices }
}
