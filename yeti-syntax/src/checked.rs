//! Checking, and what can be asked of its result.

use std::path::PathBuf;
use std::{fmt, slice};

use source_core::{Diagnostic, FileId, SourceFile, Sources};
use typing_core::Step;

use crate::Options;
use crate::project::{self, Unit};

/// Checks `file` and the modules that it loads, which are sought through `sources`.
///
/// ```
/// use yeti_syntax::{Options, Sources};
///
/// let sources = Sources::new();
/// sources.add("shapes.yeti", "module shapes; {area r = r.width * r.height}");
/// let file = sources.add("main.yeti", "load shapes; println (area {width = 2})");
/// let checked = yeti_syntax::check(&sources, &file, &Options::default());
/// assert_eq!(checked.diagnostics()[0].code(), "type/missing-member");
/// ```
pub fn check(sources: &Sources, file: &SourceFile, options: &Options) -> Checked {
    check_all(sources, slice::from_ref(file), options)
}

/// Checks `files` as one project, with the modules that they load. Each is checked once, and several at a time.
///
/// A module among `files` is found by the name in its header, wherever it lies.
///
/// ```
/// use yeti_syntax::{Options, Sources};
///
/// let sources = Sources::new();
/// let files = [
///     sources.add("lib/one.yeti", "module one; 1"),
///     sources.add("app/two.yeti", "module two; [load one]"),
/// ];
/// let checked = yeti_syntax::check_all(&sources, &files, &Options::default());
/// assert_eq!(checked.bindings()[1], ("two".to_owned(), "list<number>".to_owned()));
/// ```
pub fn check_all(sources: &Sources, files: &[SourceFile], options: &Options) -> Checked {
    project::check(sources, files, options)
}

/// The result of [`check`] or [`check_all`].
///
/// It keeps each module's interface but not its tree, so a large project takes little memory. The first question about
/// a file's types checks that file again.
pub struct Checked {
    /// Each comes after those that it loads.
    pub(crate) units: Vec<Unit>,
    /// The indices in `units` of the named files.
    pub(crate) entries: Vec<usize>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) trace: Vec<Step>,
    pub(crate) roots: Vec<PathBuf>,
    #[cfg(feature = "jvm")]
    pub(crate) threads: std::num::NonZero<usize>,
}

impl Checked {
    /// The errors and warnings: each file's in source order, after those of the modules that it loads.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The name and printed type of each named module or program.
    pub fn bindings(&self) -> Vec<(String, String)> {
        let entries = self.entries.iter().map(|&index| &self.units[index]);
        entries.map(|unit| (unit.source.title.name.clone(), unit.shown_type())).collect()
    }

    /// The printed type of the innermost expression or binding at a byte offset, in any file that was checked.
    pub fn type_at(&self, file: FileId, offset: usize) -> Option<String> {
        self.units.iter().find(|unit| unit.source.file.id() == file)?.type_at(offset)
    }

    /// The folders in which modules were sought: the root of each named file, then those of the [`Sources`].
    pub fn roots(&self) -> &[PathBuf] {
        &self.roots
    }

    /// The steps of inference, if [`Options::with_trace`] asked for them.
    pub fn trace(&self) -> &[Step] {
        &self.trace
    }
}

impl fmt::Debug for Checked {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Checked").field("diagnostics", &self.diagnostics).finish_non_exhaustive()
    }
}
