//! A parser and type checker for Cogent, the language with linear types in which the Trustworthy Systems group writes
//! file systems. It covers the preprocessor, layout, records with `take` and `put`, variants, read-only observation
//! and polymorphism with permissions.
//!
//! ```
//! use cogent_syntax::{Options, Sources};
//!
//! let sources = Sources::new();
//! let file = sources.add("pair.cogent", "type Buffer\npair : Buffer -> (Buffer, Buffer)\npair b = (b, b)");
//! let checked = cogent_syntax::check(&sources, &file, &Options::default());
//! assert_eq!(checked.diagnostics()[0].message(), "`b` is used twice");
//! assert_eq!(checked.diagnostics()[0].related()[0].message, "first used here");
//! ```

pub mod limits;

mod check;
mod checked;
mod parsed;
mod syntax;
mod wording;

pub use checked::{Checked, Options, check};
pub use parsed::{Parsed, parse};

#[cfg(feature = "render")]
#[doc(no_inline)]
pub use source_core::Style;
#[doc(no_inline)]
pub use source_core::{self, Diagnostic, Disk, FileId, SourceFile, Sources};
#[doc(no_inline)]
pub use typing_core::{self, Step};
