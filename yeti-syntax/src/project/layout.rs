//! Where modules are, and what files are called.
//!
//! The answers depend only on the named files and the roots, never on the order in which threads ask.

use std::path::{Component, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use source_core::{Diagnostic, LoadError, Names, SourceFile, Sources, Span};

use crate::syntax::{self, tree::Header};

const EXTENSION: &str = "yeti";

/// What a file says that it is.
#[derive(Clone, Debug)]
pub(crate) struct Title {
    /// As it is written. A program without a header is named after its file.
    pub(crate) name: String,
    /// The name's place in the header.
    pub(crate) span: Option<Span>,
    pub(crate) is_module: bool,
    pub(crate) is_deprecated: bool,
}

impl Title {
    fn read(file: &SourceFile) -> Self {
        let mut names = Names::new();
        let (identifier, is_module, is_deprecated) = match syntax::parse_header(file, &mut names) {
            Header::Module { name, deprecated } => (Some(name), true, deprecated),
            Header::Program { name } => (name, false, false),
        };
        let name = identifier.map_or_else(|| class_word(&stem(file.path())), |it| names.text(it.name).to_owned());
        Self { name, span: identifier.map(|identifier| identifier.span), is_module, is_deprecated }
    }

    /// The internal name of its class.
    pub(crate) fn class(&self) -> String {
        if self.is_module { module_class(&self.name) } else { self.name.replace('.', "/") }
    }

    /// The error for a header that names another file. Text that is not in a Yeti file may be called anything.
    pub(super) fn mismatch(&self, file: &SourceFile) -> Option<Diagnostic> {
        let (span, stem) = (self.span?, stem(file.path()));
        let last = last_word(&self.name);
        let is_yeti = file.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION));
        if !is_yeti || last.is_empty() || last.to_lowercase() == stem.to_lowercase() {
            return None;
        }
        let kind = if self.is_module { "module" } else { "program" };
        let message = format!("the {kind} `{}` cannot be in a file called `{stem}.{EXTENSION}`", self.name);
        let package = &self.name[..self.name.len() - last.len()];
        let help = format!("call the {kind} `{package}{stem}`, or the file `{last}.{EXTENSION}`");
        Some(Diagnostic::error("module/wrong-name", message, span).with_help(help))
    }
}

/// The internal name of a module's class. Module names ignore case, so this is also what identifies one.
pub(crate) fn module_class(name: &str) -> String {
    name.to_lowercase().replace('.', "/")
}

#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) file: SourceFile,
    pub(crate) title: Title,
}

impl Source {
    /// Where to report what concerns the whole file.
    #[cfg(feature = "jvm")]
    pub(super) fn place(&self) -> Span {
        self.title.span.unwrap_or_else(|| self.file.span(0..0))
    }
}

pub(super) enum Search {
    Found(Source),
    /// The file in the module's place is a program, or a module of another package.
    Other(Source),
    Failed(LoadError),
}

pub(super) struct Layout<'a> {
    sources: &'a Sources,
    /// The named files, once each.
    pub(super) entries: Vec<Source>,
    /// The first of `entries` that is each module.
    by_class: FxHashMap<String, usize>,
    pub(super) roots: Vec<PathBuf>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(sources: &'a Sources, files: &[SourceFile]) -> Self {
        let mut layout = Self { sources, entries: Vec::new(), by_class: FxHashMap::default(), roots: Vec::new() };
        let mut seen = FxHashSet::default();
        for file in files.iter().filter(|file| seen.insert(file.id())) {
            let mut title = Title::read(file);
            layout.roots.extend(own_roots(file.path(), &title.name));
            if title.is_module {
                layout.by_class.entry(title.class()).or_insert(layout.entries.len());
            } else if title.span.is_none() && files.len() > 1 {
                title.name.insert_str(0, &implied_package(file.path(), sources.roots()));
            }
            layout.entries.push(Source { file: file.clone(), title });
        }
        layout.roots.extend_from_slice(sources.roots());
        let mut seen = FxHashSet::default();
        layout.roots.retain(|root| seen.insert(root.clone()));
        layout
    }

    /// The error for a named file that is the same module as an earlier one.
    pub(super) fn duplicate(&self, source: &Source) -> Option<Diagnostic> {
        let first = &self.entries[*self.by_class.get(&source.title.class())?];
        (source.title.is_module && first.file.id() != source.file.id()).then_some(())?;
        let message = format!("there are two modules called `{}`", source.title.name);
        let diagnostic = Diagnostic::error("module/duplicate", message, source.title.span?);
        Some(diagnostic.with_related(first.title.span?, "this is the other one"))
    }

    /// Seeks the module `name` among the named files, then in its package's folders, then directly in a root.
    pub(super) fn search(&self, name: &str) -> Search {
        let class = module_class(name);
        if let Some(&index) = self.by_class.get(&class) {
            return Search::Found(self.entries[index].clone());
        }
        let nested = name.replace('.', "/");
        let places = [&nested, &class, last_word(name), &last_word(name).to_lowercase()].map(str::to_owned);
        let (mut sought, mut other) = (Vec::new(), None);
        for (place, root) in places.iter().flat_map(|place| self.roots.iter().map(move |root| (place, root))) {
            let path = root.join(format!("{place}.{EXTENSION}"));
            if sought.contains(&path) {
                continue;
            }
            match self.load(&path) {
                Ok(file) => {
                    let source = Source { title: Title::read(&file), file };
                    let is_in_place = place.eq_ignore_ascii_case(&nested);
                    // A header that fits no file at all, or is unreadable, is that file's own fault to report.
                    let is_faulty = source.title.mismatch(&source.file).is_some()
                        || source.file.text().is_empty() && !source.file.is_well_formed();
                    if source.title.is_module && source.title.class() == class || is_in_place && is_faulty {
                        return Search::Found(source);
                    }
                    other = other.or(is_in_place.then_some(source));
                }
                Err(LoadError::NotFound { .. }) => {}
                Err(error) => return Search::Failed(error),
            }
            sought.push(path);
        }
        other.map_or(Search::Failed(LoadError::NotFound { sought }), Search::Other)
    }

    fn load(&self, path: &Path) -> Result<SourceFile, LoadError> {
        match self.sources.load(path) {
            Err(LoadError::NotFound { .. }) => self.sources.load(path.with_extension(EXTENSION.to_uppercase())),
            found => found,
        }
    }

    /// The names of the modules among the named files.
    pub(super) fn module_names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().filter(|entry| entry.title.is_module).map(|entry| entry.title.name.as_str())
    }
}

/// The folder above the package folders of the file at `path`, or else the file's own.
fn own_roots(path: &Path, name: &str) -> Vec<PathBuf> {
    let own = path.parent().unwrap_or(Path::new(""));
    let mut root = own.to_owned();
    let mut is_certain = true;
    for word in name.rsplit('.').skip(1) {
        match root.components().next_back() {
            Some(Component::Normal(folder)) if folder.eq_ignore_ascii_case(word) => drop(root.pop()),
            // A relative path does not tell what the folders above it are called.
            None | Some(Component::CurDir | Component::ParentDir) => {
                root.push("..");
                is_certain = false;
            }
            Some(_) => return vec![own.to_owned()],
        }
    }
    if is_certain { vec![root] } else { vec![own.to_owned(), root] }
}

/// Among many files, a program without a header is in the package that its folders spell. The result ends in a dot.
fn implied_package(path: &Path, roots: &[PathBuf]) -> String {
    let below_roots = roots.iter().filter_map(|root| path.parent()?.strip_prefix(root).ok());
    let folders = below_roots.min_by_key(|folders| folders.as_os_str().len()).into_iter().flatten();
    folders.map(|folder| class_word(&folder.to_string_lossy()) + ".").collect()
}

fn stem(path: &Path) -> String {
    path.file_stem().map_or_else(|| "main".to_owned(), |stem| stem.to_string_lossy().into_owned())
}

/// `text` without the characters that the JVM forbids in a class's name.
fn class_word(text: &str) -> String {
    text.replace(['.', ';', '[', '/'], "_")
}

fn last_word(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}
