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

mod characters;
mod decode;
mod diagnostic;
mod file;
pub mod limits;
mod names;
mod sources;
mod span;
mod suggest;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use file::{Position, SourceFile};
pub use names::{Name, Names};
pub use sources::{Disk, LoadError, Loader, Sources};
pub use span::{FileId, Span};
pub use suggest::nearest_name;
