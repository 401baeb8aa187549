//! From text to a tree.

mod builder;
mod parser;
mod print;
mod token;
pub(crate) mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, unreachable_pub)]
    grammar,
    "/syntax/grammar.rs"
);

use std::fmt;

use source_core::{Diagnostic, Names, SourceFile};

pub(crate) use builder::join_keywords;
pub(crate) use parser::{parse_file, parse_type};

/// The syntax of one file. `Display` prints it as S-expressions.
#[derive(Debug)]
pub struct Parsed {
    file: SourceFile,
    tree: tree::Tree,
    names: Names,
    diagnostics: Vec<Diagnostic>,
}

/// Parses a file.
///
/// ```
/// let file = oopsilon_types::Sources::new().add("sum.oop", "assert typeof (1 + 2) <: Integer | Nil.");
/// assert_eq!(oopsilon_types::parse(&file).to_string(), "(assert <: (typeof (+ 1 2)) (| Integer Nil))\n");
/// ```
pub fn parse(file: &SourceFile) -> Parsed {
    let (mut names, mut diagnostics) = Default::default();
    let tree = parse_file(file, &mut names, &mut diagnostics);
    source_core::sort_diagnostics(&mut diagnostics);
    Parsed { file: file.clone(), tree, names, diagnostics }
}

impl Parsed {
    /// The syntax errors, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Parsed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        print::Printer { file: &self.file, tree: &self.tree, names: &self.names, out }.file()
    }
}
