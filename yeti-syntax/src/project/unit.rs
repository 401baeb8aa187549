//! One checked file, and what is needed to check it again.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use source_core::Diagnostic;
use typing_core::Step;

use super::Read;
use super::layout::Source;
use crate::check::{self, Environment, Inference, Interface, StateUse};
use crate::java::Library;
use crate::syntax::{self, tree::Tree};

/// All that a file sees of the world outside it.
pub(super) struct Imports {
    /// By the name that loads them.
    pub(super) modules: FxHashMap<SmolStr, Arc<Interface>>,
    pub(super) classes: Arc<Library>,
}

impl Environment for Imports {
    fn module(&self, name: &str) -> Option<&Interface> {
        self.modules.get(name).map(Arc::as_ref)
    }

    fn classes(&self) -> &Library {
        &self.classes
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
    /// Whether neither it nor anything that it loads has an error.
    pub(super) is_accepted: bool,
    /// A program has none.
    pub(super) interface: Option<Arc<Interface>>,
    pub(super) state: Option<StateUse>,
    #[cfg(feature = "jvm")]
    pub(super) emitted: super::compile::Emitted,
    imports: Imports,
    analysis: Mutex<Option<Box<Analysis>>>,
}

impl Unit {
    /// Checks a parsed file. `are_imports_accepted` tells whether the modules that it loads are free of errors.
    pub(super) fn check(read: Read, imports: Imports, are_imports_accepted: bool, trace: bool) -> (Self, Analysis) {
        let Read { source, tree, names, mut diagnostics, .. } = read;
        let mut inference = check::check_module(&tree, names, &source.title.name, &imports, trace);
        diagnostics.append(&mut inference.diagnostics);
        source_core::sort_diagnostics(&mut diagnostics);
        let unit = Self {
            source,
            is_accepted: are_imports_accepted && !diagnostics.iter().any(Diagnostic::is_error),
            diagnostics,
            trace: inference.trace().to_vec(),
            interface: inference.interface.take().map(Arc::new),
            state: inference.state.take(),
            #[cfg(feature = "jvm")]
            emitted: Default::default(),
            imports,
            analysis: Mutex::new(None),
        };
        (unit, Analysis { tree, inference })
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
        inference.type_at(tree, self.source.file.id(), offset).map(|ty| inference.show(ty))
    }
}
