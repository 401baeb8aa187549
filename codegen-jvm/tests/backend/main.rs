//! Builds units, and runs them on a real JVM with verification on.

#![allow(clippy::unwrap_used)]

mod classes;
mod expressions;
mod functions;
mod limits;
mod matching;
mod mistakes;
mod random;
mod support;
