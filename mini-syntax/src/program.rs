//! A file with all that it imports, as one sequence of items in the order in which they run.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use source_core::limits::{INCLUDE_DEPTH, with_stack};
use source_core::{Diagnostic, FileId, LoadError, Names, SourceFile, Sources, Span};

use crate::syntax::parse_items;
use crate::syntax::tree::{Item, Tree, Word};

/// The path under which the standard module is added to the sources. It names no file on a disk.
const STANDARD_PATH: &str = "<mini>/std.mini";
const STANDARD_TEXT: &str = include_str!("std.mini");

/// An index into [`Program::modules`]. The file that was named is module 0.
pub(crate) type Module = usize;

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub tree: Tree,
    pub modules: Vec<SourceFile>,
    /// A module's items stand where it is first imported.
    pub steps: Vec<(Module, Step)>,
}

#[derive(Debug)]
pub(crate) enum Step {
    Item(Item),
    /// From here on, the module sees this one, or has lost one to an error.
    Imported(Option<Module>),
}

impl Program {
    pub(crate) fn load(
        sources: &Sources,
        file: &SourceFile,
        names: &mut Names,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut loader = Loader { sources, names, diagnostics, program: Self::default(), known: FxHashMap::default() };
        loader.module(file, 0);
        loader.program
    }
}

struct Loader<'a> {
    sources: &'a Sources,
    names: &'a mut Names,
    diagnostics: &'a mut Vec<Diagnostic>,
    program: Program,
    known: FxHashMap<FileId, Module>,
}

impl Loader<'_> {
    fn module(&mut self, file: &SourceFile, depth: usize) -> Module {
        let module = self.program.modules.len();
        self.program.modules.push(file.clone());
        self.known.insert(file.id(), module);
        for item in parse_items(file, &mut self.program.tree, self.names, self.diagnostics) {
            let step = match item {
                Item::Import { path, span } => {
                    let imported = self.import(file, &path, span, depth);
                    let imported = imported.map_err(|diagnostic| self.diagnostics.push(diagnostic)).ok();
                    Step::Imported(imported.filter(|&module| !is_unreadable(&self.program.modules[module])))
                }
                other => Step::Item(other),
            };
            self.program.steps.push((module, step));
        }
        module
    }

    fn import(&mut self, importer: &SourceFile, path: &[Word], span: Span, depth: usize) -> Result<Module, Diagnostic> {
        let parts: Vec<&str> = path.iter().map(|part| self.names.text(part.name)).collect();
        let relative = PathBuf::from(parts.join("/") + ".mini");
        let folders = [importer, &self.program.modules[0]].map(|file| file.path().parent().unwrap_or(Path::new("")));
        let file = match self.sources.search(&folders, &[relative]) {
            Ok(file) => file,
            Err(LoadError::NotFound { .. }) if parts == ["std"] => self.standard_module(),
            Err(error) => {
                let message = format!("cannot import the module `{}`", parts.join("."));
                return Err(Diagnostic::error("module/not-found", message, span).with_note(error.to_string()));
            }
        };
        match self.known.get(&file.id()) {
            Some(&module) => Ok(module),
            None if depth < INCLUDE_DEPTH => Ok(with_stack(|| self.module(&file, depth + 1))),
            None => {
                let message = format!("this import is more than {INCLUDE_DEPTH} imports deep");
                Err(Diagnostic::error("limit/include-depth", message, span))
            }
        }
    }

    /// Other programs may share the sources, and add their own copy at any time; this one must keep to one.
    fn standard_module(&self) -> SourceFile {
        let own = self.program.modules.iter().find(|file| file.path() == Path::new(STANDARD_PATH));
        own.cloned().unwrap_or_else(|| self.sources.add(STANDARD_PATH, STANDARD_TEXT))
    }
}

/// Whether `file` gave no text at all, as a binary one does. It might have declared anything.
fn is_unreadable(file: &SourceFile) -> bool {
    file.text().is_empty() && !file.is_well_formed()
}

/// Whether `file` is the standard module that comes with the compiler.
#[cfg(feature = "jvm")]
pub(crate) fn is_standard(file: &SourceFile) -> bool {
    file.path() == Path::new(STANDARD_PATH)
}

/// Whether the standard module has a global or a class called `name`.
pub(crate) fn standard_declares(name: &str) -> bool {
    STANDARD_TEXT.lines().any(|line| {
        let mut words = line.split([' ', '<', '(', ':']);
        matches!(words.next(), Some("let" | "def" | "class")) && words.next() == Some(name)
    })
}
