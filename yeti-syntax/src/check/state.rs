//! Keeps files in agreement about the rows of a module's mutable state.
//!
//! A module may export a cell whose structure or variant type is not final, and each file that loads it refines its own
//! copy of that row. There is only one cell, so once all files are checked, their copies must unify too.

use rustc_hash::FxHashMap;
use source_core::{Diagnostic, Names, Span};
use typing_core::{Exported, Scheme, Type, Types};

use crate::types::Vocabulary;

/// The rows of one module's state, in a file's own store.
#[derive(Debug)]
pub(super) struct StateRows {
    /// In lower case, as module names ignore it.
    module: String,
    /// Where the file names the module.
    span: Span,
    rows: Vec<Scheme>,
}

impl StateRows {
    pub(super) fn new(module: &str, span: Span, rows: Vec<Scheme>) -> Self {
        Self { module: module.to_lowercase(), span, rows }
    }
}

/// What one file has made of the state that it can reach.
#[derive(Debug)]
pub(crate) struct StateUse {
    /// Each module, where it is named, and how many of the exported rows are its.
    modules: Vec<(String, Span, usize)>,
    /// Exported together, so that state which a module passes on stays the same row as its own.
    rows: Exported,
}

impl StateUse {
    pub(super) fn new(types: &Types, state: Vec<StateRows>) -> Option<Self> {
        let rows: Vec<Scheme> = state.iter().flat_map(|state| state.rows.iter().copied()).collect();
        let modules = state.into_iter().map(|state| (state.module, state.span, state.rows.len())).collect();
        (!rows.is_empty()).then(|| Self { modules, rows: types.export(&rows) })
    }
}

/// The uses of state that have been met so far, unified.
pub(crate) struct Agreement {
    types: Types,
    rows: FxHashMap<(String, usize), Type>,
}

impl Agreement {
    pub(crate) fn new() -> Self {
        Self { types: Vocabulary::with_store(Names::new()).1, rows: FxHashMap::default() }
    }

    /// Adds one file's use, and gives the error if it contradicts the earlier ones.
    pub(crate) fn add(&mut self, state: &StateUse) -> Option<Diagnostic> {
        let places =
            state.modules.iter().flat_map(|(module, span, count)| (0..*count).map(move |row| (module, span, row)));
        places.zip(self.types.import(&state.rows)).find_map(|((module, &span, index), row)| {
            let row = self.types.monomorphic(row.body()).body();
            let agreed = *self.rows.entry((module.clone(), index)).or_insert(row);
            let mismatch = self.types.unify(agreed, row, span).err()?;
            let note = format!("this file and another use the mutable state of `{module}` at different types");
            Some(mismatch.explain(&self.types).with_note(note))
        })
    }
}
