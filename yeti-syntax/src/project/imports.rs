//! From the name in a `load` to a source file or a compiled module, or to the reason why there is neither.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use codegen_jvm::class_path::{Class, ClassPath};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use source_core::{Diagnostic, LoadError, Names, Span};

use super::layout::{Layout, Search, Source, module_class};
use super::stored::{self, Refusal};
use crate::check::Interface;
use crate::library::LibraryModule;
use crate::syntax::tree::{ExpressionKind, Tree};

/// Lists of places and of the modules in a cycle are cut short after this many.
const MOST_LISTED: usize = 12;

/// The first `load` of one name in a file.
pub(super) struct Import {
    pub(super) name: SmolStr,
    span: Span,
    pub(super) target: Target,
}

#[derive(Clone)]
pub(super) enum Target {
    Source(Source),
    Compiled(Arc<Interface>),
}

impl Import {
    pub(super) fn source(&self) -> Option<&Source> {
        match &self.target {
            Target::Source(source) => Some(source),
            Target::Compiled(_) => None,
        }
    }

    fn deprecation(&self) -> Option<Diagnostic> {
        let (is_deprecated, header) = match &self.target {
            Target::Source(Source { title, .. }) => (title.is_deprecated, title.span),
            Target::Compiled(interface) => (interface.deprecated, None),
        };
        let warning = || Diagnostic::warning("module/deprecated", format!("`{}` is deprecated", self.name), self.span);
        is_deprecated
            .then(|| header.into_iter().fold(warning(), |warning, span| warning.with_related(span, "marked here")))
    }
}

pub(super) struct Resolver<'a> {
    layout: &'a Layout<'a>,
    class_path: &'a ClassPath,
    found: Mutex<FxHashMap<SmolStr, Target>>,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(layout: &'a Layout<'a>, class_path: &'a ClassPath) -> Self {
        Self { layout, class_path, found: Mutex::default() }
    }

    /// Finds each module that `tree` loads, other than the standard ones.
    pub(super) fn resolve(&self, tree: &Tree, names: &Names, diagnostics: &mut Vec<Diagnostic>) -> Vec<Import> {
        let (mut imports, mut seen) = (Vec::new(), FxHashSet::default());
        for expression in tree.nodes.expressions.values() {
            let ExpressionKind::Load(module) = expression.kind else { continue };
            let (name, span) = (names.text(module.name), module.span);
            if name.is_empty() || LibraryModule::named(name).is_some() || !seen.insert(module.name) {
                continue;
            }
            match self.target(name, span) {
                Ok(target) => imports.push(Import { name: name.into(), span, target }),
                Err(diagnostic) => diagnostics.push(diagnostic),
            }
        }
        diagnostics.extend(imports.iter().filter_map(Import::deprecation));
        imports
    }

    fn target(&self, name: &str, span: Span) -> Result<Target, Diagnostic> {
        let found = || self.found.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(target) = found().get(name) {
            return Ok(target.clone());
        }
        let target = self.seek(name, span)?;
        found().insert(name.into(), target.clone());
        Ok(target)
    }

    fn seek(&self, name: &str, span: Span) -> Result<Target, Diagnostic> {
        if name.starts_with("yeti.lang.compiler.") {
            let message = format!("`{name}` is part of Yeti's own compiler, which polyfront does not provide");
            let note = "a program cannot evaluate or compile Yeti source while it runs";
            return Err(Diagnostic::error("module/unsupported", message, span).with_note(note));
        }
        let failure = match self.layout.search(name) {
            Search::Found(source) => return Ok(Target::Source(source)),
            Search::Other(source) => other_file(name, span, &source),
            Search::Failed(LoadError::NotFound { sought }) => {
                return self.compiled(name, span)?.ok_or_else(|| self.not_found(name, span, &sought));
            }
            Search::Failed(error) => Diagnostic::error("module/unreadable", error.to_string(), span),
        };
        Err(failure)
    }

    fn compiled(&self, name: &str, span: Span) -> Result<Option<Target>, Diagnostic> {
        let path = format!("{}.class", module_class(name));
        let bytes = self.class_path.resource(&path);
        let Some(bytes) = bytes.map_err(|error| Diagnostic::error("module/unreadable", error.to_string(), span))?
        else {
            return Ok(None);
        };
        let interface = Class::read(&bytes).map_err(|_| Refusal::Damaged).and_then(|class| stored::read(&class));
        let interface = interface.and_then(|interface| {
            (module_class(&interface.name) == module_class(name)).then_some(interface).ok_or(Refusal::Damaged)
        });
        match interface {
            Ok(interface) => Ok(Some(Target::Compiled(Arc::new(interface)))),
            Err(refusal) => {
                let message = format!("cannot load `{name}`: {path} on the class path {refusal}");
                Err(Diagnostic::error("module/incompatible", message, span).with_help(refusal.remedy()))
            }
        }
    }

    fn not_found(&self, name: &str, span: Span, sought: &[PathBuf]) -> Diagnostic {
        let error = Diagnostic::error("module/not-found", format!("cannot find the module `{name}`"), span);
        let mut error =
            error.with_note(format!("it was sought as {}", listed(sought.iter().map(|path| path.display()), ", ")));
        let entries: Vec<_> = self.class_path.entries().map(|path| path.display()).collect();
        if !entries.is_empty() {
            error = error.with_note(format!("and compiled, in {}", listed(entries.iter(), ", ")));
        }
        let known = self.layout.module_names().chain(LibraryModule::LOADABLE.map(LibraryModule::name));
        error.with_help("add its source root with `-I`, or its jar with `--class-path`").with_suggestion(name, known)
    }
}

fn other_file(name: &str, span: Span, source: &Source) -> Diagnostic {
    let (path, title) = (source.file.path().display(), &source.title);
    let error = if title.is_module {
        Diagnostic::error("module/wrong-name", format!("{path} is the module `{}`, not `{name}`", title.name), span)
    } else {
        Diagnostic::error("module/not-a-module", format!("{path} is a program, so it cannot be loaded"), span)
            .with_help(format!("start that file with `module {name};`"))
    };
    title.span.into_iter().fold(error, |error, header| error.with_related(header, "declared here"))
}

/// The error for the `load` in `last` that leads back to the start of `cycle`.
pub(super) fn cycle(
    imports: &[Import],
    last: &Source,
    cycle: &mut dyn ExactSizeIterator<Item = &Source>,
) -> Option<Diagnostic> {
    let mut cycle = cycle.peekable();
    let first = *cycle.peek()?;
    let import = imports.iter().find(|import| import.source().is_some_and(|it| it.file.id() == first.file.id()))?;
    let name = &last.title.name;
    let message = match cycle.len() {
        1 => format!("`{name}` loads itself"),
        _ => format!("these modules load one another: {name} -> {}", listed(cycle.map(|it| &it.title.name), " -> ")),
    };
    Some(
        Diagnostic::error("module/cycle", message, import.span)
            .with_help("move what they share to a module of its own"),
    )
}

fn listed(items: impl ExactSizeIterator<Item: ToString>, separator: &str) -> String {
    let rest = items.len().checked_sub(MOST_LISTED).filter(|&rest| rest > 0).map(|rest| format!("{rest} more"));
    items.take(MOST_LISTED).map(|item| item.to_string()).chain(rest).collect::<Vec<_>>().join(separator)
}
