//! Checks Yeti, Cogent, Mini, Oopsilon and F♮ through one interface, and compiles those that run for the JVM.
//!
//! This is the library behind the `polyfront` command. A file's extension picks its [`Language`]. A tool for one
//! language can depend on that language's crate instead, and a new language needs only `typing-core`.
//!
//! ```
//! use polyfront::{Options, Sources};
//!
//! let sources = Sources::new();
//! let file = sources.add("twice.fn", "fn twice(f, x) { f(f(x)) }");
//! let checked = polyfront::check(&sources, &[file], &Options::default())?;
//! assert_eq!(checked.bindings()[0].1, "(a -> a) -> a -> a");
//! # Ok::<(), polyfront::Error>(())
//! ```

mod checked;
mod executable;
mod explanation;
mod languages;
mod launch;
mod options;

use std::io;
use std::path::PathBuf;

pub use checked::{Checked, Parsed, check, parse};
pub use executable::Executable;
pub use explanation::Explanation;
pub use languages::Language;
pub use launch::Launch;
pub use options::Options;

#[doc(no_inline)]
pub use source_core::{self, Diagnostic, Disk, FileId, SourceFile, Sources, Style};
#[doc(no_inline)]
pub use typing_core::{self, Step};
#[doc(no_inline)]
pub use {codegen_jvm, jdk_tools};

/// The Java helpers, by internal name.
const HELPER_CLASSES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/classes.rs"));

/// Why a request could not be carried out. What checking finds in a program is a [`Diagnostic`] instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file's extension is that of no language.
    #[error("cannot tell the language of {}: its name should end in .yeti, .cogent, .mini, .fn or .oop", .0.display())]
    UnknownLanguage(PathBuf),
    /// A program with these errors was to be compiled.
    #[error("the program has errors")]
    Rejected(Vec<Diagnostic>),
    /// Only files of this language were to be compiled, and it does not run.
    #[error("{0} can be checked, but not compiled or run")]
    NotCompiled(Language),
    /// Modules were to be run, without a program.
    #[error("there is no program to run")]
    NoProgram,
    /// Two files compile to classes of this name.
    #[error("two of the files compile to the class {0}: rename one, or build them apart")]
    DuplicateClass(String),
    /// Java is missing, or `javac` refused the Java sources.
    #[error(transparent)]
    Jdk(#[from] jdk_tools::Error),
    /// Part of the class path could not be read.
    #[error(transparent)]
    ClassPath(#[from] codegen_jvm::class_path::ClassPathError),
    /// A jar or a folder could not be written.
    #[error(transparent)]
    Output(#[from] codegen_jvm::output::OutputError),
    /// The system refused something else.
    #[error("cannot {action}: {source}")]
    Io {
        /// What was being done.
        action: &'static str,
        /// What the system said.
        source: io::Error,
    },
}

impl Error {
    fn io(action: &'static str) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io { action, source }
    }
}
