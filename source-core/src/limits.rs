//! Limits that every front end shares, and the guard that makes recursion safe on any stack.

use crate::{Diagnostic, Span};

/// The largest source file, in bytes.
pub const FILE_SIZE: usize = 64 << 20;

/// The deepest nesting of brackets, blocks, patterns or written types.
pub const NESTING: usize = 5_000;

/// The longest chain of files that include or import one another.
pub const INCLUDE_DEPTH: usize = 200;

/// The error for a construct at `span` that lies deeper than [`NESTING`].
pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("syntax/too-deep", format!("this is nested more than {NESTING} levels deep"), span)
        .with_help("name some of the inner parts")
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
