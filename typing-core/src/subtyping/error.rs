//! What can go wrong besides a relation that does not hold.

use super::{Hierarchy, Nominal, Selection, Shape};
use crate::{Diagnostic, Span, Type, limits};

/// A cycle is spelled out up to this many declarations.
const SHOWN_CYCLE: usize = 8;

/// Why a declaration, an inference or a substitution failed. [`describe`](Self::describe) words it with its types.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The question took more than [`SUBTYPING_EFFORT`](limits::SUBTYPING_EFFORT) steps.
    #[error("these types are too large or too involved to check")]
    Effort,
    /// Each of these inherits from the next, and the last from the first.
    #[error("a declaration is its own ancestor")]
    Cycle(Vec<Nominal>),
    /// This part of a header wraps a formal that then returns to the same place.
    #[error("inheritance is expansive")]
    Expansive(Type),
    /// One ancestor is reached as both of these.
    #[error("an ancestor is reached with two different lists of arguments")]
    Diamond(Type, Type),
    /// This is not a class or protocol, or is a class above a protocol.
    #[error("a type cannot be inherited from")]
    UnfitParent(Type),
    /// This already has its parents, or has a child that relies on its having none.
    #[error("a declaration is given its parents too late")]
    Sealed(Nominal),
    /// The first type does not inherit from the declaration of the second.
    #[error("a type is not an ancestor")]
    NotAnAncestor(Type, Type),
    /// An argument of an inherited constructor does not have the form of what is handed up.
    #[error("an argument is not laterally substitutable")]
    Form {
        /// The declaration that inherits the constructor.
        nominal: Nominal,
        /// The part of what it hands up.
        pattern: Type,
        /// What was given there.
        argument: Type,
    },
    /// The arguments of an inherited constructor give one formal two values.
    #[error("a type parameter is given two different values")]
    Disagreement {
        /// The formal.
        formal: Type,
        /// One value.
        first: Type,
        /// The other.
        second: Type,
    },
    /// An inference expression starts at an argument that the call does not have.
    #[error("there is no argument {number} among {count}")]
    NoArgument {
        /// The number asked for.
        number: usize,
        /// How many there are.
        count: usize,
    },
    /// This step of an inference expression cannot be taken on this type.
    #[error("`{0}` selects nothing")]
    NoSuchPart(Selection, Type),
}

impl Error {
    /// The stable name of the diagnostic.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Effort => "limit/subtyping-effort",
            Self::Cycle(_) => "inheritance/cycle",
            Self::Expansive(_) => "inheritance/expansive",
            Self::Diamond(..) => "inheritance/diamond",
            Self::UnfitParent(_) | Self::Sealed(_) => "inheritance/parent",
            Self::NotAnAncestor(..) | Self::Form { .. } | Self::Disagreement { .. } => "type/constructor",
            Self::NoArgument { .. } | Self::NoSuchPart(..) => "type/inference",
        }
    }

    /// The error as a sentence.
    pub fn describe(&self, hierarchy: &Hierarchy) -> String {
        let (show, name) = (|ty: &Type| hierarchy.show_briefly(*ty), |nominal: &Nominal| hierarchy.name(*nominal));
        match self {
            Self::Effort => self.to_string(),
            Self::Cycle(cycle) => {
                let cut = (cycle.len() > SHOWN_CYCLE).then_some("…");
                let names = cycle.iter().take(SHOWN_CYCLE).map(name).chain(cut).chain(cycle.first().map(name));
                format!("inheritance goes in a circle: {}", names.collect::<Vec<_>>().join(" → "))
            }
            Self::Expansive(part) => {
                format!("inheritance is expansive: `{}` wraps a type parameter and is handed back to it", show(part))
            }
            Self::Diamond(first, second) => format!("this inherits from both `{}` and `{}`", show(first), show(second)),
            Self::UnfitParent(parent) => format!("`{}` cannot be inherited from here", show(parent)),
            Self::Sealed(nominal) => format!("`{}` already has its parents, or has children", name(nominal)),
            Self::NotAnAncestor(base, other) => format!("`{}` does not inherit from `{}`", show(base), show(other)),
            Self::Form { nominal, pattern, argument } => format!(
                "`{}` hands up `{}` to this constructor, and `{}` does not have that form",
                name(nominal),
                show(pattern),
                show(argument)
            ),
            Self::Disagreement { formal, first, second } => {
                format!("`{}` would have to be both `{}` and `{}`", show(formal), show(first), show(second))
            }
            Self::NoArgument { number: 0, .. } => "arguments are counted from 1".to_owned(),
            Self::NoArgument { number, count: 1 } => format!("there is no argument {number}: there is only one"),
            Self::NoArgument { number, count } => format!("there is no argument {number}: there are {count}"),
            Self::NoSuchPart(step, ty) => {
                let reason = match hierarchy.shape(*ty) {
                    Shape::Function(..) => "has no such parameter",
                    Shape::Quantified { .. } => "has type variables of its own",
                    _ => "is not a function",
                };
                format!("`{step}` cannot be taken of `{}`, which {reason}", show(ty))
            }
        }
    }

    /// The diagnostic for this error at `span`.
    pub fn explain(&self, hierarchy: &Hierarchy, span: Span) -> Diagnostic {
        let diagnostic = Diagnostic::error(self.code(), self.describe(hierarchy), span);
        match self {
            Self::Effort => diagnostic.with_note(format!("one question may take {} steps", limits::SUBTYPING_EFFORT)),
            Self::Expansive(_) => diagnostic.with_note("its ancestors' arguments would grow without end"),
            _ => diagnostic,
        }
    }
}
