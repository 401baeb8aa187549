//! What reading a program finds, besides its tree.

use rustc_hash::{FxHashMap, FxHashSet};
use source_core::{Diagnostic, Name, Span};

#[derive(Debug, Default)]
pub(crate) struct Findings {
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) expansions: Vec<Expansion>,
    /// Whether some of the program could not be read.
    pub(super) incomplete: bool,
    /// The words that start what was skipped after a syntax error.
    pub(super) skipped: FxHashSet<Name>,
    /// How much of the limit on macro expansion is used.
    pub(super) spent: usize,
}

/// One call of a macro that is defined in a file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Expansion {
    pub(super) call: Span,
    pub(super) definition: Span,
}

impl Findings {
    /// Whether `name` may be defined in a part of the program that could not be read, which has been reported.
    pub(crate) fn may_hide(&self, name: Name) -> bool {
        self.incomplete || self.skipped.contains(&name)
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The diagnostics of reading, together with `later` ones, in source order.
    ///
    /// One that lies in a macro's expansion gains the macro's definition. An extension is refused once, not at each
    /// use.
    pub(crate) fn conclude(&mut self, later: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.extend(later);
        if diagnostics.is_empty() {
            return diagnostics;
        }
        source_core::sort_diagnostics(&mut diagnostics);
        // Spaces would not mend a run of symbols that the parser could not make sense of either.
        let unexpected: FxHashSet<Span> =
            diagnostics.iter().filter(|it| it.code() == "syntax/unexpected-token").map(Diagnostic::span).collect();
        diagnostics.retain(|it| it.code() != "syntax/joined-symbols" || !unexpected.contains(&it.span()));
        let mut seen = FxHashSet::default();
        diagnostics.retain(|diagnostic| {
            let place = (!diagnostic.code().starts_with("unsupported/")).then_some(diagnostic.span());
            seen.insert((diagnostic.code(), diagnostic.message().to_owned(), place))
        });
        let definitions: FxHashMap<_, _> = self.expansions.iter().rev().map(|it| (it.call, it.definition)).collect();
        let explain = |diagnostic: Diagnostic| match definitions.get(&diagnostic.span()) {
            Some(&definition) => diagnostic.with_related(definition, "in the expansion of this macro"),
            None => diagnostic,
        };
        diagnostics.into_iter().map(explain).collect()
    }
}
