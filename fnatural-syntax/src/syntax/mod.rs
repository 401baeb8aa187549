//! From text to a tree.

mod builder;
mod errors;
mod print;
mod recovery;
mod token;
pub(crate) mod tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, unreachable_pub, missing_debug_implementations)]
    grammar,
    "/syntax/grammar.rs"
);

use lalrpop_util::ParseError;
use source_core::{Diagnostic, SourceFile, limits};

use builder::Builder;
use token::{Lexeme, Token};
use tree::Tree;

/// Each recovery parses one top-level statement again, so both their number and the tokens read again are bounded.
const MOST_RECOVERIES: usize = 100;
const MOST_REREAD: usize = 2_000_000;

/// A parsed file. `Display` prints its tree, one top-level statement a line.
#[derive(Debug)]
pub struct Parsed {
    pub(crate) tree: Tree,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Parsed {
    /// The errors and warnings of decoding, lexing and parsing, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

/// Parses `file`. A statement with a syntax error is left out, and parsing goes on after it.
///
/// ```
/// let file = fnatural_syntax::Sources::new().add("sum.fn", "total = 1 + 2 * 3;");
/// let parsed = fnatural_syntax::parse(&file);
/// assert!(parsed.diagnostics().is_empty());
/// assert_eq!(parsed.to_string(), "(define total (+ 1 (* 2 3)))\n");
/// ```
pub fn parse(file: &SourceFile) -> Parsed {
    let (lexemes, mut diagnostics) = token::tokenise(file);
    let mut builder = Builder::new(file);
    match limits::check_nesting(lexemes.iter().map(|&(start, token, end)| (file.span(start..end), token.nesting()))) {
        Err(too_deep) => diagnostics.push(too_deep),
        Ok(()) => parse_with_recovery(file, lexemes, &mut builder, &mut diagnostics),
    }
    builder.tree.doubtful.sort_unstable();
    source_core::sort_diagnostics(&mut diagnostics);
    Parsed { tree: builder.tree, diagnostics }
}

/// After each error, replaces the statement around it with one token that the grammar accepts, and tries again.
fn parse_with_recovery(
    file: &SourceFile,
    mut lexemes: Vec<Lexeme>,
    builder: &mut Builder<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let index_at = |lexemes: &[Lexeme], offset| lexemes.partition_point(|&(start, ..)| start < offset);
    let mut reread = 0;
    for recoveries in 0..=MOST_RECOVERIES {
        let resume = index_at(&lexemes, builder.parsed_until);
        let (offset, expected) = match grammar::FileParser::new().parse(builder, lexemes[resume..].iter().copied()) {
            Ok(()) => return,
            Err(ParseError::UnrecognizedToken { token: (start, ..), expected }) => (start, expected),
            Err(ParseError::UnrecognizedEof { expected, .. }) => (file.text().len(), expected),
            Err(ParseError::ExtraToken { token: (location, ..) } | ParseError::InvalidToken { location }) => {
                (location, Vec::new())
            }
        };
        let resume = index_at(&lexemes, builder.parsed_until);
        let (rest, culprit) = (&lexemes[resume..], index_at(&lexemes, offset) - resume);
        diagnostics.extend(errors::unexpected(file, rest, culprit, &expected));
        reread += culprit;
        if recoveries == MOST_RECOVERIES || reread > MOST_REREAD {
            return diagnostics.push(errors::gave_up(file, offset));
        }
        let broken = recovery::broken_statement(file.text(), rest, culprit);
        let replacement @ (start, _, end) = (rest[broken.start].0, Token::Broken, rest[broken.end - 1].2);
        let text = &file.text()[start..end];
        for range in recovery::possibly_defined(text) {
            let name = builder.tree.names.intern(&text[range]);
            builder.tree.doubtful.push(name);
        }
        lexemes.splice(resume + broken.start..resume + broken.end, [replacement]);
    }
}
