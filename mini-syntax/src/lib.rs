//! Mini, a small functional language with classes, structural bounds and explicit higher-rank polymorphism: its
//! parser, its type checker and, with the feature `jvm`, its compiler.
//!
//! ```
//! use mini_syntax::{Options, Sources, check};
//!
//! let sources = Sources::new();
//! let file = sources.add("main.mini", r"let first = \<A, B>(a:A, b:B)->a;");
//! let checked = check(&sources, &file, &Options::default());
//! assert_eq!(checked.bindings(), [("first".to_owned(), "forall<A, B>.function(A, B, A)".to_owned())]);
//! ```

mod check;
#[cfg(feature = "jvm")]
mod lower;
mod primitives;
mod program;
mod syntax;
mod types;

pub use check::{Checked, Options, check};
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
