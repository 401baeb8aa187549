//! A language-neutral IR that compiles to verified JVM class files and jars.
//!
//! A compiler lowers each module to expression trees with a [`Builder`], which then yields a [`Program`]. The back end
//! finds what closures and local classes capture, turns self tail calls into loops, splits what is too large for the
//! JVM, and writes class files with their stack maps. [`Match`] compiles patterns, [`output`] writes a program to a
//! folder or a jar, and [`class_path`] reads the classes that a program is compiled against.

mod builder;
pub mod class_path;
mod classfile;
mod emit;
mod ir;
mod layout;
mod matching;
pub mod output;
mod passes;
mod program;

pub use builder::Builder;
pub use ir::{Comparison, Expr, Field, Function, Invoke, Label, Method, Modifiers, Operator, Type, Variable};
pub use matching::{Key, Match, Pattern, Representation};
pub use program::{ClassFile, Error, Options, Program};

#[doc(no_inline)]
pub use {jdk_tools, source_core};
