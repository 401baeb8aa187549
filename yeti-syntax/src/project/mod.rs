//! A project: the named files and the modules that they load, found and checked in dependency order.

#[cfg(feature = "jvm")]
mod compile;
mod imports;
mod layout;
#[cfg(feature = "jvm")]
mod outline;
mod schedule;
mod stored;
mod unit;

use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::{FxHashMap, FxHashSet};
use source_core::{Diagnostic, FileId, Names, SourceFile, Sources};

#[cfg(feature = "jvm")]
pub use self::compile::{compile, runtime};
use self::imports::{Import, Resolver, Target};
use self::layout::{Layout, Source};
#[cfg(feature = "jvm")]
pub use self::outline::outlines;
use self::schedule::Job;
use self::unit::Imports;
pub(crate) use self::unit::Unit;
use crate::check::{Agreement, Interface};
use crate::java::Library;
use crate::syntax::{self, tree::Tree};
use crate::{Checked, Options};

pub(crate) fn check(sources: &Sources, files: &[SourceFile], options: &Options) -> Checked {
    let layout = Layout::new(sources, files);
    let resolver = Resolver::new(&layout, &options.class_path);
    let classes = Arc::new(Library::new(Arc::clone(&options.class_path)));
    let mut project = Project { layout: &layout, resolver, options, classes, published: RwLock::default() };
    let mut units = schedule::run(&project, &layout.entries, options.threads());
    project.offer_classes_to_programs(&mut units);
    reconcile_state(&mut units);
    let indices: FxHashMap<_, _> =
        units.iter().enumerate().map(|(index, unit)| (unit.source.file.id(), index)).collect();
    Checked {
        entries: layout.entries.iter().map(|entry| indices[&entry.file.id()]).collect(),
        diagnostics: units.iter_mut().flat_map(|unit| unit.diagnostics.drain(..)).collect(),
        trace: units.iter_mut().flat_map(|unit| unit.trace.drain(..)).collect(),
        units,
        roots: layout.roots,
        #[cfg(feature = "jvm")]
        threads: options.threads(),
    }
}

/// Refuses each file whose use of a module's mutable state contradicts that of the files before it.
fn reconcile_state(units: &mut [Unit]) {
    let mut agreement = None;
    for unit in units.iter_mut().filter(|unit| unit.is_accepted) {
        if let Some(state) = unit.state.take()
            && let Some(fault) = agreement.get_or_insert_with(Agreement::new).add(&state)
        {
            unit.is_accepted = false;
            unit.diagnostics.push(fault);
            source_core::sort_diagnostics(&mut unit.diagnostics);
        }
    }
}

struct Project<'a> {
    layout: &'a Layout<'a>,
    resolver: Resolver<'a>,
    options: &'a Options,
    classes: Arc<Library>,
    published: RwLock<FxHashMap<FileId, Published>>,
}

/// What a checked module leaves for those that load it.
struct Published {
    interface: Arc<Interface>,
    is_accepted: bool,
}

/// A parsed file that waits for the modules that it loads.
struct Read {
    source: Source,
    tree: Tree,
    names: Names,
    imports: Vec<Import>,
    diagnostics: Vec<Diagnostic>,
}

impl Job for Project<'_> {
    type Read = Read;
    type Finished = Unit;

    fn read(&self, source: Source) -> (Read, Vec<Source>) {
        let (tree, names, mut diagnostics) = syntax::parse_file(&source.file);
        diagnostics.extend(source.title.mismatch(&source.file).or_else(|| self.layout.duplicate(&source)));
        let imports = self.resolver.resolve(&tree, &names, &mut diagnostics);
        let mut seen = FxHashSet::default();
        let dependencies = imports.iter().filter_map(Import::source).filter(|source| seen.insert(source.file.id()));
        let dependencies = dependencies.cloned().collect();
        (Read { source, tree, names, imports, diagnostics }, dependencies)
    }

    fn cut(&self, read: &mut Read, cycle: &mut dyn ExactSizeIterator<Item = &Source>) {
        read.diagnostics.extend(imports::cycle(&read.imports, &read.source, cycle));
    }

    fn finish(&self, read: Read, release: &mut dyn FnMut()) -> Unit {
        let (imports, are_imports_accepted) = self.gather(&read.imports);
        let (mut unit, analysis) = Unit::check(read, imports, are_imports_accepted, self.options.trace);
        let file = unit.source.file.id();
        if let Some(interface) = unit.interface.clone() {
            let module = Published { interface, is_accepted: unit.is_accepted };
            self.published.write().unwrap_or_else(PoisonError::into_inner).insert(file, module);
        }
        release();
        #[cfg(feature = "jvm")]
        if let Some(options) = self.options.compilation.as_ref().filter(|_| unit.is_accepted) {
            unit.emit(&analysis, options);
        }
        if matches!(&self.layout.entries[..], [only] if only.file.id() == file) {
            unit.keep(analysis);
        }
        unit
    }
}

impl Project<'_> {
    /// A program may use the public classes of any module in the build, without loading it. Which module has a class is
    /// known only once all are checked, so a program that missed one is checked again.
    fn offer_classes_to_programs(&mut self, units: &mut [Unit]) {
        let misses_class = |unit: &Unit| {
            !unit.source.title.is_module && unit.diagnostics.iter().any(|it| it.code() == "java/unknown-class")
        };
        if !units.iter().any(misses_class) {
            return;
        }
        let defined = units.iter().filter_map(|unit| unit.interface.as_ref()).flat_map(|module| &module.classes);
        self.classes = Arc::new(Library::new(Arc::clone(&self.options.class_path)).with_classes(defined));
        for unit in units.iter_mut().filter(|unit| misses_class(unit)) {
            *unit = self.finish(self.read(unit.source.clone()).0, &mut || {});
        }
    }

    /// The interfaces of `imports`, and whether they are all free of errors.
    fn gather(&self, imports: &[Import]) -> (Imports, bool) {
        let published = self.published.read().unwrap_or_else(PoisonError::into_inner);
        let (mut modules, mut are_accepted) = (FxHashMap::default(), true);
        for import in imports {
            let interface = match &import.target {
                Target::Compiled(interface) => Some(interface),
                Target::Source(source) => {
                    // A module that is missing here has no header, or closes a cycle; either has been reported.
                    let module = published.get(&source.file.id());
                    are_accepted &= module.is_some_and(|module| module.is_accepted);
                    module.map(|module| &module.interface)
                }
            };
            modules.extend(interface.map(|interface| (import.name.clone(), interface.clone())));
        }
        (Imports { modules, classes: Arc::clone(&self.classes) }, are_accepted)
    }
}
