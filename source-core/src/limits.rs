//! Limits that every front end shares, and the guard that makes recursion safe on any stack.

use crate::{Diagnostic, Span};

/// The largest source file, in bytes.
pub const FILE_SIZE: usize = 64 << 20;

/// The deepest nesting of brackets, blocks, patterns or written types.
pub const NESTING: usize = 5_000;

/// The longest chain of files that include or import one another.
pub const INCLUDE_DEPTH: usize = 200;

/// How many errors of one check get a suggested name. Each suggestion costs a look at every name in scope.
pub const SUGGESTIONS: usize = 100;

/// The error for a construct at `span` that lies deeper than [`NESTING`].
pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("syntax/too-deep", format!("this is nested more than {NESTING} levels deep"), span)
        .with_help("name some of the inner parts")
}

/// Refuses brackets that are nested deeper than [`NESTING`], for a parser that keeps no count of its own.
///
/// Each token is its place, and 1 if it opens a bracket, -1 if it closes one, or else 0.
///
/// ```
/// use source_core::limits::{NESTING, check_nesting};
///
/// let opening = (source_core::Span::default(), 1);
/// assert!(check_nesting(std::iter::repeat_n(opening, NESTING)).is_ok());
/// assert!(check_nesting(std::iter::repeat_n(opening, NESTING + 1)).is_err());
/// ```
///
/// # Errors
/// [`too_deep`], at the first token that is.
pub fn check_nesting(mut tokens: impl ExactSizeIterator<Item = (Span, isize)>) -> Result<(), Diagnostic> {
    if tokens.len() <= NESTING {
        return Ok(());
    }
    let mut depth = 0_usize;
    tokens.try_for_each(|(span, change)| {
        depth = depth.saturating_add_signed(change);
        if depth > NESTING { Err(too_deep(span)) } else { Ok(()) }
    })
}

/// Runs `work`, on a fresh stack segment if little of the current one is left.
///
/// A library cannot choose its caller's stack, so each recursion that follows the input goes through here.
///
/// ```
/// fn depth(remaining: u32) -> u32 {
///     if remaining == 0 { 0 } else { source_core::limits::with_stack(|| depth(remaining - 1)) + 1 }
/// }
/// assert_eq!(depth(200_000), 200_000);
/// ```
#[inline]
pub fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    const RESERVE: usize = 192 << 10;
    const SEGMENT: usize = 4 << 20;
    stacker::maybe_grow(RESERVE, SEGMENT, work)
}
