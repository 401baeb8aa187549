//! The type system of Oopsilon, a Smalltalk dialect with optional static types, as an API and as a checked language.
//!
//! [`check`] checks a `.oop` file of declarations, method bodies and assertions:
//!
//! ```
//! use oopsilon_types::{Options, Sources, check};
//!
//! let sources = Sources::new();
//! let file = sources.add("maybe.oop", "| (String | Nil) name | assert typeof (name size) == Integer.");
//! let checked = check(&sources, &file, &Options::default());
//! assert_eq!(checked.diagnostics()[0].message(), "`Nil` does not understand `size`");
//! ```
//!
//! [`TypeSystem`] answers the same questions with no source text.

mod check;
mod error;
mod syntax;
mod system;

pub use check::{Checked, Options, check};
pub use error::Error;
pub use syntax::{Parsed, parse};
pub use system::{Side, TypeSystem};
#[doc(no_inline)]
pub use typing_core::subtyping::{Inference, Nominal};

#[cfg(feature = "render")]
#[doc(no_inline)]
pub use source_core::Style;
#[doc(no_inline)]
pub use source_core::{self, Diagnostic, Disk, FileId, SourceFile, Sources};
#[doc(no_inline)]
pub use typing_core::{self, Step, Type};
