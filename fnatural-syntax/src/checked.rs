//! The entry point for checking, and its result.

use source_core::{Diagnostic, FileId, SourceFile, Sources};
use typing_core::{Listing, Step};

use crate::check::Typing;
use crate::resolve::{BindingId, Resolution};
use crate::syntax::Parsed;
use crate::syntax::tree::{Statement, Tree};

/// How a file is checked.
#[derive(Clone, Debug, Default)]
pub struct Options {
    trace: bool,
}

impl Options {
    /// Records the steps of inference for [`Checked::trace`]. This is off by default.
    #[must_use]
    pub fn with_trace(mut self, trace: bool) -> Self {
        self.trace = trace;
        self
    }
}

/// A checked file: its diagnostics, and the types of its parts as far as they could be inferred.
#[derive(Debug)]
pub struct Checked {
    #[cfg(feature = "jvm")]
    pub(crate) file: SourceFile,
    pub(crate) tree: Tree,
    pub(crate) resolution: Resolution,
    typing: Typing,
    diagnostics: Vec<Diagnostic>,
}

/// Parses and checks `file`, going on after errors. The typedef core has no imports, so `sources` is never asked.
///
/// ```
/// use fnatural_syntax::{Options, Sources};
///
/// let sources = Sources::new();
/// let file = sources.add("twice.fn", "fn twice(f, x) { f(f(x)) }");
/// let checked = fnatural_syntax::check(&sources, &file, &Options::default());
/// assert!(!checked.has_errors());
/// assert_eq!(checked.type_at(file.id(), 3).as_deref(), Some("(a -> a) -> a -> a"));
/// ```
pub fn check(_sources: &Sources, file: &SourceFile, options: &Options) -> Checked {
    let Parsed { tree, mut diagnostics } = crate::parse(file);
    let (resolution, of_names) = crate::resolve::resolve(&tree);
    let (typing, of_types) = crate::check::check(&tree, &resolution, options.trace);
    diagnostics.extend(of_names.into_iter().chain(of_types));
    source_core::sort_diagnostics(&mut diagnostics);
    Checked {
        #[cfg(feature = "jvm")]
        file: file.clone(),
        tree,
        resolution,
        typing,
        diagnostics,
    }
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

    /// The name and type of each top-level definition and constructor, in source order.
    pub fn bindings(&self) -> Vec<(String, String)> {
        let bound = self.tree.top_level.iter().flat_map(|statement| match *statement {
            Statement::Definition(_, value) => std::slice::from_ref(&self.resolution.definitions[value]),
            Statement::Typedef(typedef) => &self.resolution.constructors[typedef],
            Statement::Expression(_) | Statement::Unsupported(..) => &[],
        });
        let mut listing = Listing::default();
        let describe = |&binding: &BindingId| {
            let name = self.tree.names.text(self.resolution.bindings[binding].name.name);
            (name.to_owned(), listing.print(self.typing.types.printer(), self.typing.bindings[binding].body()))
        };
        bound.map(describe).collect()
    }

    /// The type of the innermost expression, pattern or bound name at the byte `offset` of `file`.
    pub fn type_at(&self, file: FileId, offset: usize) -> Option<String> {
        let Typing { types, bindings, expressions, patterns } = &self.typing;
        let places = (bindings.iter().map(|(id, scheme)| (self.resolution.bindings[id].name.span, scheme.body())))
            .chain(patterns.iter().map(|(id, &ty)| (self.tree.patterns[id].span, ty)))
            .chain(expressions.iter().map(|(id, &ty)| (self.tree.expressions[id].span, ty)));
        source_core::innermost(places, file, offset).map(|ty| types.show(ty))
    }

    /// The steps of inference, if [`Options::with_trace`] asked for them.
    pub fn trace(&self) -> &[Step] {
        self.typing.types.trace()
    }
}
