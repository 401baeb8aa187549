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

pub(crate) use parser::parse_items;

/// The syntax of one file. `Display` prints each item as an S-expression.
#[derive(Debug)]
pub struct Parsed {
    tree: tree::Tree,
    items: Vec<tree::Item>,
    names: Names,
    diagnostics: Vec<Diagnostic>,
}

/// Parses one file, without following its imports.
///
/// ```
/// let file = mini_syntax::Sources::new().add("twice.mini", r"let twice = \n:int->@muli(n, 2);");
/// let parsed = mini_syntax::parse(&file);
/// assert_eq!(parsed.to_string(), "(let twice (lambda (n int) (do (call @muli n 2))))\n");
/// ```
pub fn parse(file: &SourceFile) -> Parsed {
    let (mut tree, mut names, mut diagnostics) = Default::default();
    let items = parse_items(file, &mut tree, &mut names, &mut diagnostics);
    source_core::sort_diagnostics(&mut diagnostics);
    Parsed { tree, items, names, diagnostics }
}

impl Parsed {
    /// The syntax errors, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Parsed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = print::Printer { tree: &self.tree, names: &self.names, out };
        self.items.iter().try_for_each(|item| printer.item(item))
    }
}
