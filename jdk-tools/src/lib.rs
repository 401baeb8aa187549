//! Finds the JDK and runs `javac`, for build scripts and compilers.
//!
//! A crate whose run-time classes are written in Java calls [`embed_classes`] from its build script. A compiler uses
//! [`Jdk`] to reach `java` and the module image, and [`Javac`] to compile its users' Java sources.

mod embed;
mod javac;
mod jdk;

use std::io;
use std::path::PathBuf;

pub use embed::embed_classes;
pub use javac::{Javac, classes_below};
pub use jdk::Jdk;

/// Why the JDK could not do what was asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Neither `JAVA_HOME` nor `PATH` leads to Java.
    #[error("cannot find Java: install a JDK (17 or later), and set JAVA_HOME or put its `bin` folder on PATH")]
    NotFound,
    /// The folder is not the home of Java 9 or later.
    #[error("{} is not the home of a JDK, 17 or later", .0.display())]
    NotAHome(PathBuf),
    /// Java is there, but only its run-time environment.
    #[error("the Java in {} has no `javac`: install a full JDK (17 or later), and set JAVA_HOME to it", .0.display())]
    NoCompiler(PathBuf),
    /// `javac` refused the sources. This holds its messages.
    #[error("javac failed:\n{}", .0.trim_end())]
    Rejected(String),
    /// A file could not be read, written or started.
    #[error("{}: {source}", path.display())]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: io::Error,
    },
}

impl Error {
    fn at(path: impl Into<PathBuf>) -> impl FnOnce(io::Error) -> Self {
        |source| Self::Io { path: path.into(), source }
    }
}
