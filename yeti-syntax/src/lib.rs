//! Parser, type checker and JVM compiler for the Yeti language.

mod check;
mod library;
mod parsed;
mod syntax;
mod types;

pub use parsed::{Parsed, parse};
