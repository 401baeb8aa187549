//! Parsing and checking, whatever the language.

use std::fmt;

use rustc_hash::FxHashSet;
use source_core::{Diagnostic, FileId, SourceFile, Sources};
use typing_core::Step;

use crate::languages::Unit;
use crate::{Error, Executable, Language, Options};

/// Parses one file, without following its imports.
///
/// ```
/// let file = polyfront::Sources::new().add("broken.fn", "fn (");
/// assert!(polyfront::parse(&file)?.diagnostics()[0].code().starts_with("syntax/"));
/// # Ok::<(), polyfront::Error>(())
/// ```
///
/// # Errors
/// If its extension is that of no language.
pub fn parse(file: &SourceFile) -> Result<Parsed, Error> {
    Ok(language_of(file)?.front_end().parse(file))
}

/// Checks `files`, which may be in several languages, and all that they import through `sources`.
///
/// ```
/// use polyfront::{Options, Sources, Style};
///
/// let sources = Sources::new();
/// let file = sources.add("sum.fn", "1 + true;");
/// let checked = polyfront::check(&sources, &[file], &Options::default())?;
/// assert!(checked.diagnostics()[0].render(&sources, Style::Plain).starts_with("error[type/mismatch]"));
/// # Ok::<(), polyfront::Error>(())
/// ```
///
/// # Errors
/// If a file's extension is that of no language, or Java sources are needed and cannot be read.
pub fn check(sources: &Sources, files: &[SourceFile], options: &Options) -> Result<Checked, Error> {
    let mut groups: Vec<(Language, Vec<SourceFile>)> = Vec::new();
    let mut seen = FxHashSet::default();
    for file in files.iter().filter(|file| seen.insert(file.id())) {
        let language = language_of(file)?;
        match groups.iter_mut().find(|(candidate, _)| *candidate == language) {
            Some((_, group)) => group.push(file.clone()),
            None => groups.push((language, vec![file.clone()])),
        }
    }
    let mut units = Vec::new();
    for (language, files) in &groups {
        units.extend(language.front_end().check(sources, files, options)?);
    }
    // A file that two units import is checked twice, but is reported once.
    let mut seen = FxHashSet::default();
    let diagnostics = units.iter().flat_map(|unit| unit.diagnostics()).filter(|&diagnostic| seen.insert(diagnostic));
    let diagnostics = diagnostics.cloned().collect();
    Ok(Checked { languages: groups.into_iter().map(|(language, _)| language).collect(), units, diagnostics })
}

fn language_of(file: &SourceFile) -> Result<Language, Error> {
    Language::of(file.path()).ok_or_else(|| Error::UnknownLanguage(file.path().to_owned()))
}

/// The result of [`parse`]. `Display` prints the tree, in a form for people that may change.
#[derive(Clone, Debug)]
pub struct Parsed {
    tree: String,
    diagnostics: Vec<Diagnostic>,
}

impl Parsed {
    pub(crate) fn new(tree: &impl fmt::Display, diagnostics: &[Diagnostic]) -> Self {
        Self { tree: tree.to_string(), diagnostics: diagnostics.to_vec() }
    }

    /// What is wrong with the file's syntax.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Parsed {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.tree)
    }
}

/// The result of [`check`].
pub struct Checked {
    languages: Vec<Language>,
    units: Vec<Box<dyn Unit>>,
    diagnostics: Vec<Diagnostic>,
}

impl Checked {
    /// The errors and warnings, each file's in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Each top-level name with its printed type. For Yeti these are the modules.
    pub fn bindings(&self) -> Vec<(String, String)> {
        self.units.iter().flat_map(|unit| unit.bindings()).collect()
    }

    /// The printed type of the innermost expression or binding at a byte offset.
    pub fn type_at(&self, file: FileId, offset: usize) -> Option<String> {
        self.units.iter().find_map(|unit| unit.type_at(file, offset))
    }

    /// The steps of inference, if [`Options::with_trace`] asked for them.
    pub fn trace(&self) -> impl Iterator<Item = &Step> {
        self.units.iter().flat_map(|unit| unit.trace())
    }

    /// Compiles the files whose language [runs](Language::runs).
    ///
    /// ```
    /// use polyfront::{Options, Sources};
    ///
    /// let (sources, options) = (Sources::new(), Options::default());
    /// let checked = polyfront::check(&sources, &[sources.add("hello.yeti", "println 'hello'")], &options)?;
    /// assert_eq!(checked.compile(&options)?.main_class(), Some("hello"));
    /// # Ok::<(), polyfront::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are errors, or no such files.
    pub fn compile(&self, options: &Options) -> Result<Executable, Error> {
        source_core::require_no_errors(&self.diagnostics).map_err(Error::Rejected)?;
        if let Some(&language) = self.languages.first()
            && !self.languages.iter().any(|language| language.runs())
        {
            return Err(Error::NotCompiled(language));
        }
        let mut executable = Executable::new(options.class_path.clone());
        let options = options.generation();
        self.units.iter().try_for_each(|unit| unit.compile(&options, &mut executable))?;
        Ok(executable)
    }
}

impl fmt::Debug for Checked {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Checked").field("diagnostics", &self.diagnostics).finish_non_exhaustive()
    }
}
