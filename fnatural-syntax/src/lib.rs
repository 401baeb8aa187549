//! A parser, type checker and JVM compiler for the typedef core of F♮, Bill Hails's small functional language:
//! algebraic data types, functions of several clauses, and Hindley-Milner inference.
//!
//! ```
//! use fnatural_syntax::{Options, Sources};
//!
//! let sources = Sources::new();
//! let file = sources.add("colour.fn", "
//!     typedef colour { red | green | blue }
//!     fn is_warm { (red) { true } (green) { false } }
//! ");
//! let checked = fnatural_syntax::check(&sources, &file, &Options::default());
//! assert_eq!(checked.diagnostics()[0].message(), "no clause matches `is_warm(blue)`");
//! assert_eq!(checked.bindings()[3], ("is_warm".to_owned(), "colour -> bool".to_owned()));
//! ```
//!
//! The feature `jvm` adds `compile`, and needs `javac` to build.

mod check;
mod checked;
#[cfg(feature = "jvm")]
mod lower;
mod resolve;
mod syntax;

pub use checked::{Checked, Options, check};
#[cfg(feature = "jvm")]
pub use lower::{compile, runtime};
pub use syntax::{Parsed, parse};

#[cfg(feature = "jvm")]
#[doc(no_inline)]
pub use codegen_jvm;
#[cfg(feature = "render")]
#[doc(no_inline)]
pub use source_core::Style;
#[doc(no_inline)]
pub use source_core::{self, Diagnostic, Disk, FileId, SourceFile, Sources};
#[doc(no_inline)]
pub use typing_core::{self, Step};
