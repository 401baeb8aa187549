//! Why two types did not unify, as data.

use source_core::{Name, Span};

use crate::{Constraints, Marks, Member, Type};

/// A step from a type to one of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// An argument of a constructor, from zero.
    Argument(usize),
    /// A member of a row.
    Member(Name),
}

/// One of the two types of a unification.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Party {
    /// The type that the context asks for.
    Expected,
    /// The type that was given.
    Found,
}

/// What is wrong with the [parts](Mismatch::parts) that differ.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Reason {
    /// They have different constructors, or one is a rigid variable.
    Different,
    /// The row `from` is closed, and lacks a member that the other requires.
    Missing {
        /// The member, as the other row has it.
        member: Member,
        /// The row that lacks it.
        from: Party,
    },
    /// The row `from` has the member, but without marks that the other insists on.
    Unmarked {
        /// The member, as the other row has it.
        member: Member,
        /// The marks.
        marks: Marks,
        /// The row that lacks them.
        from: Party,
    },
    /// They are closed rows with no member in common.
    Disjoint,
    /// The first part would have to contain itself, as the second.
    Infinite,
    /// The part does not meet these constraints.
    Unmet(Constraints),
    /// The part is a rigid variable that would leave its level.
    Escape,
    /// The store has reached [its limit](crate::limits::STORE_SIZE).
    TooLarge,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub(crate) ty: Type,
    pub(crate) origin: Option<Span>,
}

/// A failed unification: both types, the path to the parts that differ, and where each side got its type.
///
/// [`explain`](Self::explain) words it as a diagnostic.
#[derive(Clone, Debug, thiserror::Error)]
#[error("the types do not match")]
pub struct Mismatch(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    reason: Reason,
    span: Span,
    wholes: [Type; 2],
    sides: [Side; 2],
    /// Innermost first: each enclosing pair of types, and the step into them.
    enclosing: Vec<([Type; 2], Part)>,
}

impl Mismatch {
    pub(crate) fn new(reason: Reason, expected: Side, found: Side) -> Self {
        let (wholes, sides) = ([expected.ty, found.ty], [expected, found]);
        Self(Box::new(Details { reason, span: Span::default(), wholes, sides, enclosing: Vec::new() }))
    }

    /// Records a step outwards. A part without an origin takes that of the nearest whole with one.
    #[cold]
    pub(crate) fn inside(mut self, part: Part, expected: Side, found: Side) -> Self {
        self.0.enclosing.push(([expected.ty, found.ty], part));
        if !matches!(self.0.reason, Reason::Unmet(_) | Reason::Infinite | Reason::Escape) {
            for (side, whole) in self.0.sides.iter_mut().zip([expected, found]) {
                side.origin = side.origin.or(whole.origin);
            }
        }
        self
    }

    pub(crate) fn or_origin(mut self, whole: Side) -> Self {
        for side in &mut self.0.sides {
            side.origin = side.origin.or(whole.origin);
        }
        self
    }

    pub(crate) fn concerning(mut self, expected: Type, found: Type, span: Span) -> Self {
        (self.0.wholes, self.0.span) = ([expected, found], span);
        self
    }

    /// What is wrong.
    pub fn reason(&self) -> Reason {
        self.0.reason
    }

    /// The source that asked for the unification.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// One of the two types that were to be unified.
    pub fn whole(&self, party: Party) -> Type {
        self.0.wholes[party as usize]
    }

    /// The expected and the found part that differ. They are the same part if the reason concerns only one.
    pub fn parts(&self) -> [Type; 2] {
        self.0.sides.map(|side| side.ty)
    }

    /// Where one side's differing part got its type.
    pub fn origin(&self, party: Party) -> Option<Span> {
        self.0.sides[party as usize].origin
    }

    /// The way from the wholes to the parts: each expected and found type on it, and the step taken into them.
    pub fn path(&self) -> impl DoubleEndedIterator<Item = ([Type; 2], Part)> {
        self.0.enclosing.iter().rev().copied()
    }
}
