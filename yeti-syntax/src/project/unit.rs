//! One checked file, and what is needed to check it again.

use std::sync::{Arc, Mutex, PoisonError};

use codegen_jvm::class_path::ClassPath;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use source_core::{Diagnostic, Names};
use typing_core::Step;

use super::layout::Source;
use crate::check::{self, Environment, Inference, Interface};
use crate::syntax::{self, tree::Tree};

/// All that a file sees of the world outside it.
pub(super) struct Imports {
    /// By the name that loads them.
    pub(super) modules: FxHashMap<SmolStr, Arc<Interface>>,
    pub(super) class_path: Arc<ClassPath>,
}

impl Environment for Imports {
    fn module(&self, name: &str) -> Option<&Interface> {
        self.modules.get(name).map(Arc::as_ref)
    }
}

/// A file's tree and types, which take many times the memory of its text.
pub(super) struct Analysis {
    pub(super) tree: Tree,
    pub(super) inference: Inference,
}

pub(crate) struct Unit {
    pub(crate) source: Source,
    /// In source order.
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) trace: Vec<Step>,
    imports: Imports,
    analysis: Mutex<Option<Box<Analysis>>>,
}

impl Unit {
    pub(super) fn new(source: Source, imports: Imports, diagnostics: Vec<Diagnostic>) -> Self {
        Self { source, diagnostics, trace: Vec::new(), imports, analysis: Mutex::new(None) }
    }

    pub(super) fn check(&mut self, tree: Tree, names: Names, trace: bool) -> Analysis {
        let mut inference = check::check_module(&tree, names, &self.source.title.name, &self.imports, trace);
        self.trace = inference.trace().to_vec();
        self.diagnostics.append(&mut inference.diagnostics);
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span().start());
        Analysis { tree, inference }
    }

    /// Saves checking the file again when it is asked about.
    pub(super) fn keep(&mut self, analysis: Analysis) {
        self.analysis = Mutex::new(Some(Box::new(analysis)));
    }

    fn analyse(&self) -> Box<Analysis> {
        let (tree, names, _) = syntax::parse_file(&self.source.file);
        let inference = check::check_module(&tree, names, &self.source.title.name, &self.imports, false);
        Box::new(Analysis { tree, inference })
    }

    /// Asks one question, without keeping an analysis that was not kept already.
    pub(super) fn with_analysis<R>(&self, question: impl FnOnce(&Analysis) -> R) -> R {
        match &*self.analysis.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(analysis) => question(analysis),
            None => question(&self.analyse()),
        }
    }

    pub(crate) fn shown_type(&self) -> String {
        self.with_analysis(|Analysis { tree, inference }| inference.show(inference.type_of(tree.body)))
    }

    /// An editor asks about many places in one file, so this keeps the analysis.
    pub(crate) fn type_at(&self, offset: usize) -> Option<String> {
        let mut analysis = self.analysis.lock().unwrap_or_else(PoisonError::into_inner);
        let Analysis { tree, inference } = &**analysis.get_or_insert_with(|| self.analyse());
        inference.type_at(tree, offset).map(|ty| inference.show(ty))
    }
}
