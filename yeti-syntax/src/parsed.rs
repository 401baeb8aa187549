//! Parsing on its own.

use std::fmt;

use source_core::{Diagnostic, Names, SourceFile};

use crate::syntax::{self, tree::Tree};

/// Parses `file`, without looking at the modules that it loads.
///
/// ```
/// let file = yeti_syntax::Sources::new().add("sum.yeti", "1 + 2 * 3");
/// let parsed = yeti_syntax::parse(&file);
/// assert!(parsed.diagnostics().is_empty());
/// assert_eq!(parsed.to_string(), "(program\n  (infix 1 + (infix 2 * 3)))\n");
/// ```
pub fn parse(file: &SourceFile) -> Parsed {
    let (tree, names, mut diagnostics) = syntax::parse_file(file);
    source_core::sort_diagnostics(&mut diagnostics);
    Parsed { tree, names, diagnostics }
}

/// The syntax tree of one file. `Display` shows it as nested lists, in a form meant for people.
#[derive(Debug)]
pub struct Parsed {
    tree: Tree,
    names: Names,
    diagnostics: Vec<Diagnostic>,
}

impl Parsed {
    /// The syntax errors and warnings, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Parsed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        syntax::print_tree(&self.tree, &self.names, formatter)
    }
}
