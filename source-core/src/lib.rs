//! Source files, spans, interned names and diagnostics: what every front end needs before it has types.
//!
//! ```
//! use source_core::{Diagnostic, Sources};
//!
//! let sources = Sources::new();
//! let file = sources.add("greeting.txt", "hello\r\nwrold");
//! let diagnostic = Diagnostic::error("name/unknown", "unknown word `wrold`", file.span(6..11));
//! assert_eq!(file.position(diagnostic.span().start()).line, 2);
//! ```
//!
//! [`Diagnostic::to_json`] writes a diagnostic for tools. The `render` feature adds `Diagnostic::render`, which writes
//! it for people.

mod characters;
mod decode;
mod diagnostic;
mod escape;
mod file;
mod json;
pub mod limits;
mod lines;
mod names;
pub mod parsing;
#[cfg(feature = "render")]
mod render;
mod sources;
mod span;
mod suggest;
mod wording;

pub use diagnostic::{Diagnostic, Label, Severity, require_no_errors, sort_diagnostics};
pub use escape::printable;
pub use file::{Position, SourceFile};
pub use names::{Name, Names};
#[cfg(feature = "render")]
pub use render::Style;
pub use sources::{Disk, LoadError, Loader, Sources};
pub use span::{FileId, Span, innermost};
pub use suggest::nearest_name;
pub use wording::{counted, listed};
