//! A record of the steps of inference, for people who study or debug a type system. When off, it costs one branch.

use std::fmt;

use source_core::Span;

use crate::{Type, Types};

/// Types in a step are cut at this many characters.
const TRACED_LENGTH: usize = 400;

/// What a [`Step`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StepKind {
    /// Two types are to be made equal.
    Unify,
    /// A type becomes a scheme.
    Generalise,
    /// A scheme is used.
    Instantiate,
    /// One type is to fit another.
    Subtype,
    /// The step before has failed.
    Failure,
}

/// One step of inference, with its types as they stood at the time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    kind: StepKind,
    span: Span,
    detail: String,
}

impl Step {
    /// What the step does.
    pub fn kind(&self) -> StepKind {
        self.kind
    }

    /// The source that caused it.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The types that it concerns.
    pub fn detail(&self) -> &str {
        &self.detail
    }
}

impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = match self.kind {
            StepKind::Unify => "unify",
            StepKind::Generalise => "generalise",
            StepKind::Instantiate => "instantiate",
            StepKind::Subtype => "subtype",
            StepKind::Failure => "failed:",
        };
        write!(formatter, "{verb} {}", self.detail)
    }
}

impl Types {
    /// Turns the recording of steps on or off.
    ///
    /// ```
    /// use typing_core::{Span, Types};
    ///
    /// let mut types = Types::new().with_trace(true);
    /// let (number, unknown) = (types.declare_constant("number"), types.variable());
    /// types.unify(number, unknown, Span::default())?;
    /// assert_eq!(types.trace()[0].to_string(), "unify number with 'a");
    /// # Ok::<(), typing_core::Mismatch>(())
    /// ```
    #[must_use]
    pub fn with_trace(mut self, on: bool) -> Self {
        self.trace = on.then(Vec::new);
        self
    }

    /// The steps so far.
    pub fn trace(&self) -> &[Step] {
        self.trace.as_deref().unwrap_or_default()
    }

    /// Drops all steps but the first `count`. This keeps those of reading a prelude out of the program's own trace.
    pub fn truncate_trace(&mut self, count: usize) {
        if let Some(steps) = &mut self.trace {
            steps.truncate(count);
        }
    }

    /// Records a step. `detail` is called only if the trace is on.
    #[inline]
    pub(crate) fn record(&mut self, kind: StepKind, span: Span, detail: impl FnOnce(&Self) -> String) {
        if self.trace.is_some() {
            let step = Step { kind, span, detail: detail(self) };
            self.trace.get_or_insert_default().push(step);
        }
    }

    /// Records a step whose detail is `types` with `separator` between them.
    #[inline]
    pub(crate) fn record_types(&mut self, kind: StepKind, span: Span, types: &[Type], separator: &str) {
        self.record(kind, span, |store| {
            let mut printer = store.printer().with_limit(TRACED_LENGTH);
            types.iter().map(|&ty| printer.print(ty)).collect::<Vec<_>>().join(separator)
        });
    }
}
