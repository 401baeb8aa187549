//! The limits that are Cogent's own. Those of `source-core` and `typing-core` apply too.

/// The most tokens that macros may produce in one program. A file that `#include` reads again counts by its bytes.
pub const MACRO_EXPANSION: usize = 4_000_000;
