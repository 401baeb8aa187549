//! From files to one syntax tree: preprocessing, parsing, and following `include`.

mod findings;
mod lexer;
mod literals;
mod parser;
mod preprocessor;
mod print;
pub(crate) mod token;
pub(crate) mod tree;

use std::path::Path;

use rustc_hash::FxHashSet;
use source_core::limits::{INCLUDE_DEPTH, with_stack};
use source_core::{Diagnostic, FileId, LoadError, Names, SourceFile, Sources};

pub(crate) use self::findings::Findings;
use self::preprocessor::{preprocess, too_many_includes};
pub(crate) use self::print::print;
use self::tree::{Include, Item, Tree};

/// A file and all that it includes.
#[derive(Debug)]
pub(crate) struct Program {
    pub(crate) tree: Tree,
    pub(crate) names: Names,
    pub(crate) findings: Findings,
}

impl Program {
    /// Reads `file`, with the given macros defined. Without `sources`, includes of both kinds are not followed.
    pub(crate) fn read(sources: Option<&Sources>, file: &SourceFile, macros: &[(String, String)]) -> Self {
        let program =
            Self { tree: Tree::default(), names: token::names_with_keywords(), findings: Findings::default() };
        let mut reader = Reader { sources, entry: file, macros, seen: FxHashSet::from_iter([file.id()]), program };
        reader.file(file, 0);
        reader.program
    }
}

struct Reader<'a> {
    sources: Option<&'a Sources>,
    entry: &'a SourceFile,
    macros: &'a [(String, String)],
    seen: FxHashSet<FileId>,
    program: Program,
}

impl Reader<'_> {
    fn file(&mut self, file: &SourceFile, depth: usize) {
        let Program { tree, names, findings } = &mut self.program;
        let tokens = preprocess(self.sources, file, self.macros, names, findings);
        for item in parser::parse(tokens, names, tree, findings) {
            if let (Item::Include(include), Some(sources)) = (&item, self.sources)
                && let Err(diagnostic) = self.include(sources, include, depth)
            {
                self.program.findings.diagnostics.push(diagnostic);
                self.program.findings.incomplete = true;
            }
            self.program.tree.items.push(item);
        }
    }

    fn include(&mut self, sources: &Sources, include: &Include, depth: usize) -> Result<(), Diagnostic> {
        let folder = |file: &SourceFile| file.path().parent().unwrap_or(Path::new("")).to_owned();
        let own = sources.file(include.span.file()).filter(|_| !include.system).map(|file| folder(&file));
        let entry = folder(self.entry);
        // A quoted path is sought beside its file, then in the roots. The entry file's folder is the last root.
        let folders: Vec<&Path> = own.iter().chain(sources.roots()).chain([&entry]).map(AsRef::as_ref).collect();
        let file = sources.search(&folders, &[&include.path]).map_err(|error| match error {
            LoadError::NotFound { .. } => {
                Diagnostic::error("module/not-found", format!("cannot find `{}`", include.path), include.span)
                    .with_note(error.to_string())
                    .with_help("add the folder that holds it as a root, with `-I`")
            }
            _ => Diagnostic::error("module/unreadable", error.to_string(), include.span),
        })?;
        if self.seen.insert(file.id()) {
            if depth >= INCLUDE_DEPTH {
                return Err(too_many_includes(include.span));
            }
            with_stack(|| self.file(&file, depth + 1));
        }
        Ok(())
    }
}
