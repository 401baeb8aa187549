//! A project: the named files and the modules that they load, found and checked in dependency order.

mod imports;
mod layout;
mod schedule;
mod stored;
mod unit;

use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::{FxHashMap, FxHashSet};
use source_core::{Diagnostic, FileId, Names, SourceFile, Sources};

use self::imports::{Import, Resolver, Target};
use self::layout::{Layout, Source};
use self::unit::Imports;
pub(crate) use self::unit::Unit;
use crate::Options;
use crate::check::Interface;
use crate::syntax::{self, tree::Tree};

/// Returns a unit for every file, each after those that it loads, and the indices of those for `files`.
pub(crate) fn check(sources: &Sources, files: &[SourceFile], options: &Options) -> (Vec<Unit>, Vec<usize>) {
    let layout = Layout::new(sources, files);
    let resolver = Resolver::new(&layout, &options.class_path);
    let project = Project { layout: &layout, resolver, options, interfaces: RwLock::default() };
    let units = schedule::run(&project, &layout.entries, options.threads());
    let indices: FxHashMap<_, _> =
        units.iter().enumerate().map(|(index, unit)| (unit.source.file.id(), index)).collect();
    (units, layout.entries.iter().map(|entry| indices[&entry.file.id()]).collect())
}

struct Project<'a> {
    layout: &'a Layout<'a>,
    resolver: Resolver<'a>,
    options: &'a Options,
    /// Those of the modules that have been checked so far.
    interfaces: RwLock<FxHashMap<FileId, Arc<Interface>>>,
}

/// A parsed file that waits for the modules that it loads.
struct Read {
    source: Source,
    tree: Tree,
    names: Names,
    imports: Vec<Import>,
    diagnostics: Vec<Diagnostic>,
}

impl schedule::Job for Project<'_> {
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
        let Read { source, tree, names, imports, diagnostics } = read;
        let mut unit = Unit::new(source, self.interfaces_of(imports), diagnostics);
        let mut analysis = unit.check(tree, names, self.options.trace);
        if let Some(interface) = analysis.inference.interface.take() {
            let mut interfaces = self.interfaces.write().unwrap_or_else(PoisonError::into_inner);
            interfaces.insert(unit.source.file.id(), Arc::new(interface));
        }
        release();
        if matches!(&self.layout.entries[..], [only] if only.file.id() == unit.source.file.id()) {
            unit.keep(analysis);
        }
        unit
    }
}

impl Project<'_> {
    /// A module that is missing here is a program, or closes a cycle; either has been reported.
    fn interfaces_of(&self, imports: Vec<Import>) -> Imports {
        let interfaces = self.interfaces.read().unwrap_or_else(PoisonError::into_inner);
        let modules = imports.into_iter().filter_map(|import| match import.target {
            Target::Source(source) => Some((import.name, interfaces.get(&source.file.id())?.clone())),
            Target::Compiled(interface) => Some((import.name, interface)),
        });
        Imports { modules: modules.collect(), class_path: self.options.class_path.clone() }
    }
}
