//! The entry point for checking, and its result.

use source_core::{Diagnostic, FileId, SourceFile, Sources};
use typing_core::{Listing, Step};

use crate::check::Typing;
use crate::syntax::Program;

/// How a program is checked.
#[derive(Clone, Debug, Default)]
pub struct Options {
    macros: Vec<(String, String)>,
    trace: bool,
}

impl Options {
    /// Defines a macro at the start of every file, as `#define name body` would.
    #[must_use]
    pub fn with_definition(mut self, name: impl Into<String>, body: impl Into<String>) -> Self {
        self.macros.push((name.into(), body.into()));
        self
    }

    /// Records the steps of inference for [`Checked::trace`]. This is off by default.
    #[must_use]
    pub fn with_trace(mut self, trace: bool) -> Self {
        self.trace = trace;
        self
    }
}

/// A checked program: its diagnostics, and the types of its parts as far as they could be inferred.
#[derive(Debug)]
pub struct Checked {
    typing: Typing,
    diagnostics: Vec<Diagnostic>,
}

/// Parses and checks `file` with all that it includes, going on after errors. Included files come from `sources`.
///
/// ```
/// use cogent_syntax::{Options, Sources};
///
/// let sources = Sources::new().with_root("library");
/// sources.add("library/word.cogent", "type Word = U32");
/// let text = "include <word.cogent>\ngrow : Word -> Word\ngrow n = n + STEP";
/// let file = sources.add("main.cogent", text);
/// let checked = cogent_syntax::check(&sources, &file, &Options::default().with_definition("STEP", "4"));
/// assert!(!checked.has_errors());
/// assert_eq!(checked.type_at(file.id(), text.len() - 1).as_deref(), Some("Word"));
/// ```
pub fn check(sources: &Sources, file: &SourceFile, options: &Options) -> Checked {
    let Program { tree, names, mut findings } = Program::read(Some(sources), file, &options.macros);
    let (typing, diagnostics) = crate::check::check(&tree, names, &findings, options.trace);
    Checked { typing, diagnostics: findings.conclude(diagnostics) }
}

impl Checked {
    /// The errors and warnings, in source order.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether the program is rejected.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The name and type of each top-level value, those of included files too, in source order.
    pub fn bindings(&self) -> Vec<(String, String)> {
        let Typing { types, globals, .. } = &self.typing;
        let listing = &mut Listing::default();
        globals
            .iter()
            .map(|global| (types.names().text(global.name.name).to_owned(), global.show(types, listing)))
            .collect()
    }

    /// The type of the innermost expression, pattern or defined name at the byte `offset` of `file`.
    pub fn type_at(&self, file: FileId, offset: usize) -> Option<String> {
        let Typing { types, globals, places } = &self.typing;
        let is_here = |span: source_core::Span| span.file() == file && span.contains(offset);
        if let Some(global) = globals.iter().find(|global| is_here(global.name.span)) {
            return Some(global.show(types, &mut Listing::default()));
        }
        // Of two with one span, the later is the whole: a tag, say, and not its unwritten payload.
        source_core::innermost(places.iter().rev().copied(), file, offset).map(|ty| types.show(ty))
    }

    /// The steps of inference, if [`Options::with_trace`] asked for them.
    pub fn trace(&self) -> &[Step] {
        self.typing.types.trace()
    }
}
