//! The search for a proof: memory, recursion, effort and the trace. The rules themselves are in `rules.rs`.
//!
//! Invariant: an outcome is remembered only if it does not rest on a goal that is still open or on the depth limit,
//! so each other pair of nodes is decided once and the work is linear in the graph. The search ends because a goal that
//! recurs is not entered again, and because every goal costs effort, which is limited.

use rustc_hash::FxHashMap;
use source_core::limits::with_stack;

use super::{Cause, Error, FailedGoal, Hierarchy, Refusal, Shape, Via};
use crate::{Span, StepKind, Type};

/// Goals deeper than this are not indented further in the trace.
const DEEPEST_INDENT: usize = 20;

/// A question about two types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// The first can be used as the second. The dynamic type can be used as any type, and any type as it.
    Subtype,
    /// As [`Subtype`](Self::Subtype), but the dynamic type is an ordinary one below the top.
    StrictSubtype,
    /// Each is a [strict subtype](Self::StrictSubtype) of the other.
    Equal,
    /// The first is a record or a class with every field of the second, a record, at a subtype. Unlike subtyping,
    /// this does not let one be used as the other, and a variable matches nothing, even by way of its bound.
    Matches,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Goal {
    pub lower: Type,
    pub relation: Relation,
    pub upper: Type,
}

impl Goal {
    pub(super) fn new(lower: Type, relation: Relation, upper: Type) -> Self {
        Self { lower, relation, upper }
    }
}

/// Why a goal was not proved.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    /// It does not hold; this is an index into the prover's failures.
    Refuted(usize),
    Exhausted,
}

pub(super) type Outcome = Result<(), Stop>;

/// A link in a chain of failures. Chains share their tails, and live in an arena since they can be very long.
enum Failure {
    Cause(Cause),
    Goal { goal: Goal, via: Via, next: usize, length: usize },
}

pub(super) struct Prover<'a> {
    pub hierarchy: &'a mut Hierarchy,
    span: Span,
    /// The goals being proved, each with its depth from 1.
    open: FxHashMap<Goal, usize>,
    refuted: FxHashMap<Goal, usize>,
    failures: Vec<Failure>,
    /// The least depth of an open goal that the outcome so far rests on; 0 if it rests on the depth limit.
    assumed: usize,
    /// The greatest depth that the proof so far reaches.
    reached: usize,
}

impl Hierarchy {
    /// Decides whether `lower` stands in `relation` to `upper`. The goals show in the trace at `span`.
    ///
    /// # Errors
    /// If it does not, or if deciding takes more than [`SUBTYPING_EFFORT`](crate::limits::SUBTYPING_EFFORT) steps.
    pub fn check(&mut self, lower: Type, relation: Relation, upper: Type, span: Span) -> Result<(), Refusal> {
        self.begin();
        self.decide(Goal::new(lower, relation, upper), span)
    }

    pub(super) fn decide(&mut self, goal: Goal, span: Span) -> Result<(), Refusal> {
        let mut prover = Prover::new(self, span);
        let refusal = match prover.prove(goal, Via::Question) {
            Ok(()) => return Ok(()),
            Err(Stop::Exhausted) => Refusal::exhausted(goal),
            Err(Stop::Refuted(failure)) => prover.refusal(failure),
        };
        self.trace(StepKind::Failure, span, |hierarchy| {
            refusal.describe_cause(hierarchy).unwrap_or_else(|| "no rule applies".to_owned())
        });
        Err(refusal)
    }

    /// A side question, which does not show in the trace.
    pub(super) fn are_equal(&mut self, first: Type, second: Type) -> Result<bool, Error> {
        let trace = self.types.trace.take();
        let outcome =
            Prover::new(self, Span::default()).prove(Goal::new(first, Relation::Equal, second), Via::Question);
        self.types.trace = trace;
        match outcome {
            Err(Stop::Exhausted) => Err(Error::Effort),
            outcome => Ok(outcome.is_ok()),
        }
    }

    pub(super) fn trace_instance(&mut self, generic: Type, instance: Type, span: Span) {
        if generic != instance {
            let detail = |this: &Self| format!("{} as {}", this.show_briefly(generic), this.show_briefly(instance));
            self.trace(StepKind::Instantiate, span, detail);
        }
    }

    #[inline]
    fn trace(&mut self, kind: StepKind, span: Span, detail: impl FnOnce(&Self) -> String) {
        if self.types.trace.is_some() {
            let detail = detail(self);
            self.types.record(kind, span, |_| detail);
        }
    }
}

impl<'a> Prover<'a> {
    fn new(hierarchy: &'a mut Hierarchy, span: Span) -> Self {
        let (open, refuted, failures) = Default::default();
        Self { hierarchy, span, open, refuted, failures, assumed: usize::MAX, reached: 0 }
    }

    /// Proves `goal`, which its parent needs for the reason `via`.
    pub(super) fn prove(&mut self, goal: Goal, via: Via) -> Outcome {
        let [lower, upper] = [goal.lower, goal.upper].map(|ty| self.hierarchy.types.representative(ty));
        let (goal, depth) = (Goal { lower, upper, ..goal }, self.open.len());
        self.hierarchy.trace(StepKind::Subtype, self.span, |hierarchy| {
            "· ".repeat(depth.min(DEEPEST_INDENT)) + &hierarchy.show_goal(lower, goal.relation, upper)
        });
        self.hierarchy.spend(1).map_err(|_| Stop::Exhausted)?;
        self.reached = self.reached.max(depth + 1);
        let outcome = if depth >= self.hierarchy.rules.depth {
            self.assumed = 0;
            self.refute(Cause::TooDeep(depth))
        } else {
            self.at_a_glance(goal).or_else(|| self.recall(goal)).unwrap_or_else(|| self.search(goal))
        };
        let Err(Stop::Refuted(next)) = outcome else { return outcome };
        self.fail(Failure::Goal { goal, via, next, length: self.length(next) + 1 })
    }

    pub(super) fn refute(&mut self, cause: Cause) -> Outcome {
        self.fail(Failure::Cause(cause))
    }

    /// How many goals the chain that starts at `failure` has.
    pub(super) fn length(&self, failure: usize) -> usize {
        if let Failure::Goal { length, .. } = self.failures[failure] { length } else { 0 }
    }

    fn fail(&mut self, failure: Failure) -> Outcome {
        self.failures.push(failure);
        Err(Stop::Refuted(self.failures.len() - 1))
    }

    fn recall(&mut self, goal: Goal) -> Option<Outcome> {
        if let Some(&height) = self.hierarchy.proved.get(&goal)
            && self.open.len() + height <= self.hierarchy.rules.depth
        {
            self.reached = self.reached.max(self.open.len() + height);
            return Some(Ok(()));
        }
        if let Some(&failure) = self.refuted.get(&goal) {
            return Some(Err(Stop::Refuted(failure)));
        }
        self.assumed = self.assumed.min(*self.open.get(&goal)?);
        // A recursive row stands for its infinite unfolding, so nothing more is to be shown. A name does not.
        let is_unfolding = matches!(self.hierarchy.shape(goal.lower), Shape::Row(_));
        Some(if is_unfolding { Ok(()) } else { self.refute(Cause::Recurring) })
    }

    fn search(&mut self, goal: Goal) -> Outcome {
        let depth = self.open.len() + 1;
        let (assumed, reached) = (self.assumed, self.reached);
        (self.assumed, self.reached) = (usize::MAX, depth);
        self.open.insert(goal, depth);
        let outcome = with_stack(|| self.apply_rules(goal));
        self.open.remove(&goal);
        match outcome {
            _ if self.assumed < depth => {}
            Ok(()) => drop(self.hierarchy.proved.insert(goal, self.reached + 1 - depth)),
            Err(Stop::Refuted(failure)) => drop(self.refuted.insert(goal, failure)),
            Err(Stop::Exhausted) => {}
        }
        (self.assumed, self.reached) = (assumed.min(self.assumed), reached.max(self.reached));
        outcome
    }

    fn refusal(&self, mut failure: usize) -> Refusal {
        let mut goals = Vec::new();
        loop {
            match &self.failures[failure] {
                Failure::Cause(cause) => return Refusal::new(goals, cause.clone()),
                &Failure::Goal { goal: Goal { lower, relation, upper }, via, next, .. } => {
                    goals.push(FailedGoal { lower, relation, upper, via });
                    failure = next;
                }
            }
        }
    }
}
