//! Parser, type checker and JVM compiler for the Yeti language.

mod library;
mod parsed;
mod syntax;

pub use parsed::{Parsed, parse};
