//! What a module shows to the modules that load it.

use std::sync::Arc;

use smol_str::SmolStr;
use typing_core::Exported;

use crate::java::{Class, Library};

/// A module's types, free of any store, so that threads share it and compiled modules carry it.
#[derive(Clone, Debug)]
pub(crate) struct Interface {
    /// As its header spells it, with dots.
    pub(crate) name: SmolStr,
    pub(crate) deprecated: bool,
    pub(crate) typedef_names: Vec<SmolStr>,
    /// The module's type; then one bundle of definition and parameters for each typedef; then the rows that belong to
    /// the module's mutable state, which a loader must not copy at each use.
    pub(crate) types: Exported,
    /// The classes that it and the modules below it define. Those of a compiled module are in their class files.
    pub(crate) classes: Vec<Arc<Class>>,
}

/// What checking a file needs from outside it.
pub(crate) trait Environment {
    /// The module that a `load` names, unless it is a standard one.
    ///
    /// `None` means that the failure has been reported. Reporting deprecation is left to the caller too.
    fn module(&self, name: &str) -> Option<&Interface>;

    /// The Java classes that are compiled already.
    fn classes(&self) -> &Library;
}
