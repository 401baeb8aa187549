//! A language-neutral IR that compiles to verified JVM class files and jars.

pub mod class_path;
pub mod output;
