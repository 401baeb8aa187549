//! From checked files to class files.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};
use std::{iter, thread};

use codegen_jvm::{ClassFile, Options, Program};
use rustc_hash::FxHashMap;
use source_core::Diagnostic;

use super::stored;
use super::unit::{Analysis, Unit};
use crate::{Checked, lower};

/// Compiles every file that was checked. The first program among the named files is the one that starts.
///
/// ```
/// use yeti_syntax::{Options, Sources};
///
/// let sources = Sources::new();
/// let file = sources.add("hello.yeti", "println 'hello'");
/// let checked = yeti_syntax::check(&sources, &file, &Options::default());
/// let program = yeti_syntax::compile(&checked, &yeti_syntax::codegen_jvm::Options::default()).unwrap();
/// assert_eq!(program.main_class(), Some("hello"));
/// ```
///
/// # Errors
/// The files' own errors if they have any; or else a limit of the JVM that one exceeds, or a class that two define.
pub fn compile(checked: &Checked, options: &Options) -> Result<Program, Vec<Diagnostic>> {
    source_core::require_no_errors(checked.diagnostics())?;
    emit_remaining(checked, options);
    let (mut whole, mut errors, mut definers) = (Program::default(), Vec::new(), FxHashMap::default());
    for unit in &checked.units {
        match unit.take_classes(options) {
            Ok(classes) => {
                errors.extend(claim_names(&classes, unit, &mut definers));
                whole.merge(classes);
            }
            Err(error) => errors.push(error),
        }
    }
    let mut titles = checked.entries.iter().map(|&index| &checked.units[index].source.title);
    if let Some(title) = titles.find(|title| !title.is_module) {
        whole.set_main_class(title.class());
    }
    if errors.is_empty() { Ok(whole) } else { Err(errors) }
}

/// The classes that every compiled Yeti program needs on its class path.
///
/// ```
/// assert!(yeti_syntax::runtime().class("yeti/lang/Fun").is_some());
/// ```
pub fn runtime() -> Program {
    yeti_runtime::classes().iter().map(|&(name, bytes)| ClassFile::new(name, bytes)).collect()
}

/// Emits, in parallel, the files that were not emitted as they were checked.
fn emit_remaining(checked: &Checked, options: &Options) {
    let remaining: Vec<_> = checked.units.iter().filter(|unit| !unit.emitted.holds(options)).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        for unit in iter::from_fn(|| remaining.get(next.fetch_add(1, Ordering::Relaxed))) {
            unit.with_analysis(|analysis| unit.emit(analysis, options));
        }
    };
    thread::scope(|scope| {
        for _ in 1..checked.threads.get().min(remaining.len()) {
            drop(thread::Builder::new().spawn_scoped(scope, work));
        }
        work();
    });
}

/// Notes that `unit` defines `classes`, and reports the first of them that another file defines too.
fn claim_names<'a>(
    classes: &Program,
    unit: &'a Unit,
    definers: &mut FxHashMap<String, &'a Unit>,
) -> Option<Diagnostic> {
    let mut names = classes.classes().map(ClassFile::name).filter(|name| !lower::is_shared_class(name));
    let (name, other) = names.find_map(|name| Some((name, definers.insert(name.to_owned(), unit)?)))?;
    let message = format!("two files define the class `{}`", name.replace('/', "."));
    let diagnostic = Diagnostic::error("module/duplicate", message, unit.source.place());
    Some(
        diagnostic
            .with_related(other.source.place(), "this is the other one")
            .with_help("rename one, or build them apart"),
    )
}

type Classes = Result<Program, Diagnostic>;

/// A file's classes and the options that made them, until [`compile`] takes them.
#[derive(Default)]
pub(super) struct Emitted(Mutex<Option<(Options, Classes)>>);

impl Emitted {
    fn replace(&self, contents: Option<(Options, Classes)>) -> Option<(Options, Classes)> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), contents)
    }

    fn holds(&self, options: &Options) -> bool {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).as_ref().is_some_and(|(used, _)| used == options)
    }
}

impl Unit {
    pub(super) fn emit(&self, analysis: &Analysis, options: &Options) {
        self.emitted.replace(Some((options.clone(), self.lower(analysis, options))));
    }

    /// Another thread that compiles the same result may have been quicker, and then the work is done again.
    fn take_classes(&self, options: &Options) -> Classes {
        match self.emitted.replace(None) {
            Some((used, classes)) if used == *options => classes,
            _ => self.with_analysis(|analysis| self.lower(analysis, options)),
        }
    }

    fn lower(&self, Analysis { tree, inference }: &Analysis, options: &Options) -> Classes {
        let interface = self.interface.as_deref().map(stored::encode);
        let attribute = interface.as_deref().map(|bytes| (stored::ATTRIBUTE, bytes));
        let (file, class) = (&self.source.file, &self.source.title.class());
        lower::lower(lower::Unit { file, tree, inference, class, attribute }, options)
            .map_err(|error| error.explain(self.source.place()))
    }
}
