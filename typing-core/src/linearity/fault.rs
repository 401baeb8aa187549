//! Faults of usage, and their wording.

use source_core::{Diagnostic, Name, Span};

use super::Lack;
use crate::Types;

/// What a program does with a variable that takes a permission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// Nothing uses it.
    Unused,
    /// One branch uses it, and another does not.
    DroppedInBranch {
        /// The branch without a use.
        branch: Span,
        /// The use in another branch.
        used: Span,
    },
    /// One path uses it twice.
    UsedTwice {
        /// The earlier use.
        first: Span,
        /// The later use.
        second: Span,
    },
    /// It is used in code that may run any number of times.
    Repeated {
        /// The function or loop.
        body: Span,
        /// The use.
        used: Span,
    },
    /// It is observed after a use.
    ObservedAfterUse {
        /// The use.
        used: Span,
        /// What asks for the observation.
        observation: Span,
    },
    /// An observation of it has a result.
    Escapes {
        /// What asks for the observation.
        observation: Span,
        /// The expression within which it is read-only.
        result: Span,
    },
}

/// A variable that is used in a way that a type does not permit.
#[derive(Clone, Copy, Debug)]
pub struct Fault {
    pub(super) name: Name,
    pub(super) binding: Span,
    pub(super) cause: Cause,
    pub(super) lack: Lack,
}

impl Fault {
    /// The variable's name.
    pub fn name(&self) -> Name {
        self.name
    }

    /// Where the variable is bound.
    pub fn binding(&self) -> Span {
        self.binding
    }

    /// What the program does, and where.
    pub fn cause(&self) -> Cause {
        self.cause
    }

    /// Why the type does not permit that.
    pub fn lack(&self) -> &Lack {
        &self.lack
    }

    /// The diagnostic, with the code `linear/dropped`, `linear/used-twice` or `linear/escape`.
    pub fn explain(&self, types: &Types) -> Diagnostic {
        let name = types.names().text(self.name);
        let dropped = |message, span| Diagnostic::error("linear/dropped", message, span);
        let shared = |message, span| Diagnostic::error("linear/used-twice", message, span);
        let diagnostic = match self.cause {
            Cause::Unused => {
                dropped(format!("`{name}` is never used"), self.binding).with_label("bound here, and dropped")
            }
            Cause::DroppedInBranch { branch, used } => dropped(format!("`{name}` is not used in this branch"), branch)
                .with_label(format!("this branch drops `{name}`"))
                .with_related(self.binding, format!("`{name}` is bound here"))
                .with_related(used, "another branch uses it here"),
            Cause::UsedTwice { first, second } => shared(format!("`{name}` is used twice"), second)
                .with_label("used again here")
                .with_related(first, "first used here"),
            Cause::Repeated { body, used } => shared(format!("`{name}` may be used any number of times"), used)
                .with_related(body, "this may run twice, or never")
                .with_related(self.binding, format!("`{name}` is bound outside it")),
            Cause::ObservedAfterUse { used, observation } => {
                shared(format!("`{name}` is observed after it is used"), observation)
                    .with_label("observed here")
                    .with_related(used, "but already used here")
            }
            Cause::Escapes { observation, result } => {
                Diagnostic::error("linear/escape", "a read-only value escapes from an observation", result)
                    .with_label("this value outlives the observation")
                    .with_related(observation, format!("`{name}` is read-only only up to here"))
            }
        };
        diagnostic.with_note(self.lack.describe(types))
    }
}
