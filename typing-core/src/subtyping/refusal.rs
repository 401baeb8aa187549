//! A "no", with the chain of goals that led to it, and its wording.

use super::prover::Goal;
use super::{Error, Hierarchy, Kind, Relation, Shape};
use crate::{Diagnostic, Name, Span, Type, Variance};

/// A long chain is explained by this many steps from each end.
const SHOWN_AT_EACH_END: usize = 3;

/// Why a goal needed another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Via {
    /// It is the question that was asked.
    Question,
    /// It is one direction of an equality.
    Direction,
    /// Every member of a sum must fit.
    Member,
    /// One member of a sum must be met, and this one came nearest.
    Alternative,
    /// The base of a constrained type must be met.
    Base,
    /// A constraint must be met.
    Protocol,
    /// The lower type is known only by this type above it.
    Supertype,
    /// Class objects are related as their instances are.
    Instances,
    /// The arguments of two applications must be related.
    Argument {
        /// The upper application.
        holder: Type,
        /// Which argument, from 0.
        index: usize,
        /// How the application varies with it.
        variance: Variance,
    },
    /// Two fields or tags must be related.
    Field {
        /// Their name.
        name: Name,
        /// How the row varies with them.
        variance: Variance,
    },
    /// This variable must have the same bounds on both sides.
    Bound(Type),
    /// The bodies of quantified types must be related, once their variables have values.
    Body,
}

/// Why the last goal of a chain does not hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// No rule relates its types.
    Unrelated,
    /// They differ in their number of arguments, parameters or variables.
    Arity,
    /// The lower type fits no member of the sum.
    NoAlternative,
    /// The lower type lacks this member, or its marks.
    Missing(Name),
    /// The upper type does not allow this member.
    Extra(Name),
    /// The lower type is neither a record nor a class, so it matches nothing.
    NoFields,
    /// The lower type's variables or self types cannot be given values.
    Uninferable(Error),
    /// The goal is needed in its own proof.
    Recurring,
    /// The goal lies beyond this [depth limit](super::Rules::with_depth_limit).
    TooDeep(usize),
    /// The effort limit was reached, so the answer is not known.
    Effort,
}

/// One goal of a [`Refusal`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FailedGoal {
    /// The type that was to fit.
    pub lower: Type,
    /// How it was to fit.
    pub relation: Relation,
    /// The type that it was to fit.
    pub upper: Type,
    /// Why the goal before needed this one.
    pub via: Via,
}

/// Why a relation was not shown to hold.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the types are not in the required relation")]
pub struct Refusal(Box<(Vec<FailedGoal>, Cause)>);

impl Refusal {
    pub(super) fn new(goals: Vec<FailedGoal>, cause: Cause) -> Self {
        Self(Box::new((goals, cause)))
    }

    pub(super) fn exhausted(Goal { lower, relation, upper }: Goal) -> Self {
        Self::new(vec![FailedGoal { lower, relation, upper, via: Via::Question }], Cause::Effort)
    }

    /// The question, then each goal that the one before needed. It is never empty.
    pub fn goals(&self) -> &[FailedGoal] {
        &self.0.0
    }

    /// Why the last goal does not hold.
    pub fn cause(&self) -> &Cause {
        &self.0.1
    }

    /// Whether the answer is really "no", and not that the question was too hard.
    pub fn is_decided(&self) -> bool {
        *self.cause() != Cause::Effort
    }

    /// The diagnostic for a value at `span` that does not fit: `type/mismatch`, or else `limit/subtyping-effort`.
    pub fn explain(&self, hierarchy: &Hierarchy, span: Span) -> Diagnostic {
        let FailedGoal { lower, upper, .. } = self.goals()[0];
        let (found, expected) = (hierarchy.show_briefly(lower), hierarchy.show_briefly(upper));
        let message = format!("expected `{expected}`, found `{found}`");
        self.annotate(hierarchy, Diagnostic::error("type/mismatch", message, span))
    }

    /// `diagnostic` with the [`notes`](Self::notes), or if the refusal is not decided, the error that says so.
    pub fn annotate(&self, hierarchy: &Hierarchy, diagnostic: Diagnostic) -> Diagnostic {
        if !self.is_decided() {
            return Error::Effort.explain(hierarchy, diagnostic.span());
        }
        self.notes(hierarchy).into_iter().fold(diagnostic, Diagnostic::with_note)
    }

    /// A sentence for each goal after the question, and one for the cause. The middle of a long chain is left out.
    pub fn notes(&self, hierarchy: &Hierarchy) -> Vec<String> {
        let steps = &self.goals()[1..];
        let describe = |goal| describe_goal(hierarchy, goal);
        let mut notes: Vec<String> = match steps.len().checked_sub(2 * SHOWN_AT_EACH_END) {
            Some(hidden @ 2..) => (steps[..SHOWN_AT_EACH_END].iter().map(describe))
                .chain([format!("… and {hidden} more steps later")])
                .chain(steps[SHOWN_AT_EACH_END + hidden..].iter().map(describe))
                .collect(),
            _ => steps.iter().map(describe).collect(),
        };
        notes.extend(self.describe_cause(hierarchy));
        notes
    }

    /// `None` if the types speak for themselves.
    pub(super) fn describe_cause(&self, hierarchy: &Hierarchy) -> Option<String> {
        let goal = self.goals().last()?;
        let (lower, upper) = (hierarchy.show_briefly(goal.lower), hierarchy.show_briefly(goal.upper));
        let text = |name| hierarchy.types.names().text(name);
        Some(match *self.cause() {
            Cause::Unrelated if lower == upper => "these are two different types that are written alike".to_owned(),
            Cause::Unrelated => return describe_unrelated(hierarchy, goal, &lower, &upper),
            Cause::Arity => match hierarchy.shape(goal.lower) {
                Shape::Function(..) => "they do not take equally many parameters".to_owned(),
                Shape::Quantified { .. } => "they do not have equally many type variables".to_owned(),
                _ => "they do not have equally many parts".to_owned(),
            },
            Cause::NoAlternative => format!("`{lower}` fits no member of `{upper}`"),
            Cause::Missing(name) => format!("`{lower}` lacks the `{}` that is required", text(name)),
            Cause::Extra(name) => format!("`{upper}` has no place for `{}`", text(name)),
            Cause::NoFields if matches!(hierarchy.shape(goal.lower), Shape::Variable(_)) => {
                format!("matching is not transitive: the variable `{lower}` matches nothing, whatever its bound")
            }
            Cause::NoFields => format!("`{lower}` has no fields to match"),
            Cause::Uninferable(ref error) => error.describe(hierarchy),
            Cause::Recurring => "that is needed in its own proof".to_owned(),
            Cause::TooDeep(limit) => format!("that lies more than {limit} goals deep"),
            Cause::Effort => Error::Effort.to_string(),
        })
    }
}

fn describe_goal(hierarchy: &Hierarchy, goal: &FailedGoal) -> String {
    let needed = hierarchy.show_goal(goal.lower, goal.relation, goal.upper);
    let varying = |part: String, variance| match variance {
        Variance::Covariant => format!("{part} needs `{needed}`"),
        Variance::Contravariant => format!("{part} is contravariant, so it needs `{needed}`"),
        Variance::Invariant => format!("{part} is invariant, so it needs `{needed}`"),
    };
    match goal.via {
        Via::Question | Via::Direction | Via::Base | Via::Supertype => format!("that needs `{needed}`"),
        Via::Member => format!("every member of the sum must fit, which needs `{needed}`"),
        Via::Alternative => format!("the member of the sum that comes nearest needs `{needed}`"),
        Via::Protocol => format!("the constraint needs `{needed}`"),
        Via::Instances => format!("class objects are related as their instances are, which needs `{needed}`"),
        Via::Argument { holder, index, variance } => varying(hierarchy.argument_name(holder, index), variance),
        Via::Field { name, variance } => varying(format!("`{}`", hierarchy.types.names().text(name)), variance),
        Via::Bound(variable) => {
            format!("the bounds of `{}` must agree, which needs `{needed}`", hierarchy.show(variable))
        }
        Via::Body => format!("once the type variables have their values, that needs `{needed}`"),
    }
}

fn describe_unrelated(hierarchy: &Hierarchy, goal: &FailedGoal, lower: &str, upper: &str) -> Option<String> {
    Some(match (hierarchy.shape(goal.lower), hierarchy.shape(goal.upper)) {
        (Shape::Dynamic, _) | (_, Shape::Dynamic) => {
            format!("`{}` is equal only to itself", hierarchy.show(hierarchy.dynamic()))
        }
        (_, Shape::Nominal(protocol, _)) if hierarchy.kind(protocol) == Kind::Protocol => {
            format!("`{lower}` is not declared to implement `{}`", hierarchy.name(protocol))
        }
        (Shape::Nominal(own, _), Shape::Nominal(class, _)) => {
            format!("`{}` does not inherit from `{}`", hierarchy.name(own), hierarchy.name(class))
        }
        (_, Shape::Variable(_)) => {
            format!("`{upper}` is a type variable, and may stand for a type other than `{lower}`")
        }
        (Shape::Variable(_), _) => {
            format!("`{lower}` is a type variable, and may stand for a type other than `{upper}`")
        }
        (_, Shape::SelfType(_)) => format!("`{upper}` is the class of the receiver, which may be any subclass"),
        _ => return None,
    })
}
