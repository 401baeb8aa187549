//! From text to tree, by recursive descent, since the grammar depends on white space and on context.
//!
//! Each file here adds one part of the grammar to [`Parser`]. Time is linear in the text: the parser looks ahead only
//! over the head of a statement, and reads a faulty file at most twice.

mod blocks;
mod classes;
mod declarations;
mod literals;
mod mending;
mod operators;
mod parser;
mod patterns;
mod print;
mod recovery;
mod statements;
mod token;
pub(crate) mod tree;
mod types;
mod values;

use la_arena::Arena;
use source_core::{Diagnostic, Names, SourceFile};

use parser::Parser;
pub(crate) use print::print_tree;
use token::Kind;
use tree::{Header, Nodes, Statement, Tree, Typedef, WrittenTypeId};

/// Parses a whole file. The tree is complete whatever the diagnostics, with `Invalid` nodes where they apply.
pub(crate) fn parse_file(file: &SourceFile) -> (Tree, Names, Vec<Diagnostic>) {
    let mut reading = Reading::of(file, false);
    if reading.faults > 0 {
        // A missing closer swallows the rest of the file, but indentation shows where it belonged. Layout is only a
        // custom, so that reading is believed only if it finds no more faults.
        let by_layout = Reading::of(file, true);
        if by_layout.faults <= reading.faults {
            reading = by_layout;
        }
    }
    (reading.tree, reading.names, reading.diagnostics)
}

/// Reads no more of a file than its header.
pub(crate) fn parse_header(file: &SourceFile, names: &mut Names) -> Header {
    Parser::new(file.text(), Some(file), &mut Nodes::default(), names).header()
}

struct Reading {
    tree: Tree,
    names: Names,
    diagnostics: Vec<Diagnostic>,
    faults: usize,
}

impl Reading {
    fn of(file: &SourceFile, trusts_layout: bool) -> Self {
        // Typical densities, so that the arenas seldom move.
        let length = file.text().len();
        let mut names = Names::with_capacity((length / 48).min(4_096));
        let mut nodes = Nodes {
            expressions: Arena::with_capacity(length / 4),
            patterns: Arena::with_capacity(length / 24),
            bindings: Arena::with_capacity(length / 24),
            ..Nodes::default()
        };
        let mut parser = Parser::new(file.text(), Some(file), &mut nodes, &mut names);
        parser.recovery.trusts_layout = trusts_layout;
        let (header, body) = parser.file();
        let Parser { recovery, gaps, .. } = parser;
        let mut diagnostics = recovery.diagnostics;
        diagnostics.extend(gaps.iter().flat_map(|gaps| file.decoding_diagnostics(gaps)));
        Self { tree: Tree { header, body, nodes }, names, diagnostics, faults: recovery.faults }
    }
}

/// Parses a type from the library's own signatures. Its spans are all the default one.
pub(crate) fn parse_type(text: &str, nodes: &mut Nodes, names: &mut Names) -> WrittenTypeId {
    let mut parser = Parser::new(text, None, nodes, names);
    let written = parser.written_type();
    debug_assert!(parser.at(Kind::EndOfFile) && parser.recovery.faults == 0, "faulty signature: {text}");
    written
}

/// Parses the library's own type definitions. Their spans are all the default one.
pub(crate) fn parse_typedefs(text: &str, nodes: &mut Nodes, names: &mut Names) -> Vec<Typedef> {
    let mut parser = Parser::new(text, None, nodes, names);
    let mut typedefs = Vec::new();
    while parser.at(Kind::Typedef) {
        if let Statement::Typedef(typedef) = parser.typedef() {
            typedefs.push(*typedef);
        }
        while parser.eat(Kind::Semicolon) {}
    }
    debug_assert!(parser.at(Kind::EndOfFile) && parser.recovery.faults == 0, "faulty definitions: {text}");
    typedefs
}
