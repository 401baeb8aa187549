//! Diagnostics as plain data.

use crate::Span;

/// Whether a diagnostic stops compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The program is rejected.
    Error,
    /// The program is accepted, but is probably not what its author meant.
    Warning,
}

/// A place that bears on a diagnostic, and what it has to do with it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Label {
    /// The place.
    pub span: Span,
    /// What to say there.
    pub message: String,
}

/// One complaint about a program.
///
/// ```
/// use source_core::{Diagnostic, Sources};
///
/// let file = Sources::new().add("example", "x = 1; x = 2");
/// let diagnostic = Diagnostic::error("name/duplicate", "`x` is bound twice", file.span(7..8))
///     .with_label("bound again here")
///     .with_related(file.span(0..1), "first bound here")
///     .with_help("rename one of them");
/// assert!(diagnostic.is_error());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic(Box<Parts>);

/// Boxed so that a `Result` that may hold a diagnostic stays small.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Parts {
    severity: Severity,
    code: &'static str,
    message: String,
    span: Span,
    label: Option<String>,
    related: Vec<Label>,
    notes: Vec<String>,
    help: Option<String>,
}

impl Diagnostic {
    /// An error. `code` is a stable name such as `type/mismatch`; those of lexing and parsing start with `syntax/`.
    pub fn error(code: &'static str, message: impl Into<String>, span: Span) -> Self {
        Self::new(Severity::Error, code, message.into(), span)
    }

    /// A warning.
    pub fn warning(code: &'static str, message: impl Into<String>, span: Span) -> Self {
        Self::new(Severity::Warning, code, message.into(), span)
    }

    fn new(severity: Severity, code: &'static str, message: String, span: Span) -> Self {
        let (related, notes) = (Vec::new(), Vec::new());
        Self(Box::new(Parts { severity, code, message, span, label: None, related, notes, help: None }))
    }

    /// Sets the words shown under the diagnostic's own span.
    #[must_use]
    pub fn with_label(mut self, label: impl Into<String>) -> Self {
        self.0.label = Some(label.into());
        self
    }

    /// Adds another place that bears on the diagnostic, in any file.
    #[must_use]
    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.0.related.push(Label { span, message: message.into() });
        self
    }

    /// Adds a fact that has no place of its own.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Sets the advice on how to mend the program.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Advises the candidate that `name` is probably a misspelling of, if there is one.
    #[must_use]
    pub fn with_suggestion<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match crate::nearest_name(name, candidates) {
            Some(nearest) => self.with_help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether the program is rejected.
    pub fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    /// The stable name of this kind of diagnostic.
    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// The one-line statement of the problem.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where the problem is.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The words shown under [`span`](Self::span).
    pub fn label(&self) -> Option<&str> {
        self.0.label.as_deref()
    }

    /// The other places that bear on the problem.
    pub fn related(&self) -> &[Label] {
        &self.0.related
    }

    /// Facts without a place.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// Advice on how to mend the program.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }
}

/// Puts `diagnostics` in source order, file by file. Those that start at one place keep their order.
pub fn sort_diagnostics(diagnostics: &mut [Diagnostic]) {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span().file(), diagnostic.span().start()));
}

/// Guards a pass, such as code generation, that needs a program without errors.
///
/// ```
/// use source_core::{Diagnostic, Span, require_no_errors};
///
/// let warning = Diagnostic::warning("name/unused", "`x` is never used", Span::default());
/// let error = Diagnostic::error("name/unknown", "unknown name `y`", Span::default());
/// assert_eq!(require_no_errors(&[warning.clone()]), Ok(()));
/// assert_eq!(require_no_errors(&[warning, error.clone()]), Err(vec![error]));
/// ```
///
/// # Errors
/// The errors among `diagnostics`, if there are any.
pub fn require_no_errors(diagnostics: &[Diagnostic]) -> Result<(), Vec<Diagnostic>> {
    let errors: Vec<_> = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).cloned().collect();
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}
