//! A parser, type checker and JVM compiler for [Yeti](https://mth.github.io/yeti/), Madis Janson's ML-style language
//! with structural records, polymorphic variants and Java interoperation.
//!
//! ```
//! use yeti_syntax::{Options, Sources};
//!
//! let sources = Sources::new();
//! let file = sources.add("shapes.yeti", "module shapes; {area r = r.width * r.height}");
//! let checked = yeti_syntax::check(&sources, &file, &Options::default());
//! assert!(!checked.has_errors());
//! assert_eq!(checked.bindings()[0].1, "{area is {.height is number, .width is number} -> number}");
//! assert_eq!(checked.type_at(file.id(), 27).as_deref(), Some("number"));
//! ```
//!
//! The feature `jvm` adds `compile`, and needs `javac` to build. Checking needs a JDK only for programs that name Java
//! classes.

mod check;
mod checked;
mod java;
mod library;
#[cfg(feature = "jvm")]
mod lower;
mod options;
mod parsed;
mod project;
mod syntax;
mod types;

pub use checked::{Checked, check, check_all};
pub use options::Options;
pub use parsed::{Parsed, parse};
#[cfg(feature = "jvm")]
pub use project::{compile, outlines, runtime};

#[doc(no_inline)]
pub use codegen_jvm;
#[cfg(feature = "render")]
#[doc(no_inline)]
pub use source_core::Style;
#[doc(no_inline)]
pub use source_core::{self, Diagnostic, Disk, FileId, SourceFile, Sources};
#[doc(no_inline)]
pub use typing_core::{self, Step};
