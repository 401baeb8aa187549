//! The entry point for parsing, and its result.

use std::fmt;

use source_core::{Diagnostic, SourceFile};

use crate::syntax::{self, Program};

/// A parsed file. `Display` prints its tree as S-expressions, one definition a line.
#[derive(Debug)]
pub struct Parsed {
    program: Program,
    diagnostics: Vec<Diagnostic>,
}

/// Preprocesses and parses `file` alone, going on after errors. Neither `include` nor `#include` is followed.
///
/// ```
/// let file = cogent_syntax::Sources::new().add("size.cogent", "size : U32\nsize = 1 + 2 * 3");
/// assert_eq!(cogent_syntax::parse(&file).to_string(), "(value size U32 (= (+ 1 (* 2 3))))\n");
/// ```
pub fn parse(file: &SourceFile) -> Parsed {
    let mut program = Program::read(None, file, &[]);
    let diagnostics = program.findings.conclude(Vec::new());
    Parsed { program, diagnostics }
}

impl Parsed {
    /// The errors and warnings, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Parsed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        syntax::print(&self.program.tree, &self.program.names, formatter)
    }
}
