//! Fitting one type into another where rows may differ in their marks, and deferring what cannot be decided yet.
//!
//! Two types fit if they have one shape and differ only in which members are [vacant]. A record's field may become
//! vacant, which [forgets](Event::Forgot) its value, and a variant's tag may cease to be. Arguments follow their
//! declared variance, and [operators](crate::operators) are reduced on the way. An open row is a lower bound alone: it
//! fits any closed row that has its members.
//!
//! A goal on a variable is kept as a bound. The variable is solved when its shape is asked for, or at the end, as the
//! least type above its lower bounds, or else the greatest below its upper ones.
//!
//! Invariant: every goal is either proved, reported, or waiting on an unsolved variable, and solving a variable tries
//! its goals again. So a poor choice can cause an error, but never hide one. It ends because comparisons stop at pairs
//! that they have seen, and new variables spend from the operators' budget.
//!
//! [vacant]: crate::Declaration::with_vacancy

mod bounds;
mod relate;

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use source_core::Span;

use crate::node::{Content, GENERIC, Node};
use crate::operators::{Head, Operators, Parts};
use crate::{Constructor, Member, Mismatch, StepKind, Type, Types, Variance, View};

/// Something that a [`Solver`] has come upon, for its client to act on.
///
/// The set is closed on purpose: a client that passed over a new kind of event would be unsound.
#[derive(Debug)]
pub enum Event<T> {
    /// The variable that a [deferred](Solver::defer) task awaited is solved.
    Ready(T),
    /// A goal that had to wait has failed.
    Failed(Mismatch),
    /// A field became vacant, so its value is dropped. In a linear language, that needs a permission.
    Forgot {
        /// The field.
        member: Member,
        /// The source that asked for the fit.
        span: Span,
    },
}

/// Solves fitting goals, and holds tasks of the client's type `T` until the types that they need are known.
///
/// Every variable that it meets must come from [`variable`](Self::variable), and be solved by it alone.
///
/// ```
/// use typing_core::fitting::Solver;
/// use typing_core::{Declaration, Extent, Form, Marks, Member, Span, Types};
///
/// const EMPTY: Marks = Marks::flag::<0>();
/// let (mut types, mut solver, span) = (Types::new(), Solver::<()>::new(), Span::default());
/// let record = types.declare(Declaration::new("record", Form::Record).with_vacancy(EMPTY));
/// let field = Member::required(types.names_mut().intern("x"), types.declare_constant("number"));
/// let full = types.row(record, Extent::Closed, [field]);
/// let emptied = types.row(record, Extent::Closed, [field.with_marks(EMPTY)]);
/// assert!(solver.fit(&mut types, full, emptied, span).is_err());
///
/// let either = solver.variable(&mut types);
/// solver.fit(&mut types, either, full, span)?;
/// solver.fit(&mut types, either, emptied, span)?;
/// while solver.decide(&mut types) {}
/// assert_eq!(types.representative(either), emptied);
/// # Ok::<(), typing_core::Mismatch>(())
/// ```
#[derive(Debug)]
pub struct Solver<T> {
    operators: Operators,
    ordered: Vec<Constructor>,
    variables: Vec<Type>,
    /// A goal is taken out when it is tried again, since two variables may list it.
    goals: Vec<Option<Goal>>,
    waiting: FxHashMap<Type, Waiting<T>>,
    woken: Vec<usize>,
    /// Variables that have bounds: the best informed first, and then the oldest.
    undecided: BinaryHeap<Reverse<(Evidence, Type)>>,
    events: VecDeque<Event<T>>,
    /// The places whose goals have failed, so that each fails once.
    failed: FxHashSet<Span>,
    /// The layers made for sets of bounds, so that the parts of a shared type share their solution too.
    layers: FxHashMap<(Parts, bool), Type>,
    /// Goals on ground types that were costly to prove and had no consequences.
    proved: FxHashSet<(Type, Type, Variance)>,
}

/// One call of [`Solver::fit`].
#[derive(Clone, Copy, Debug)]
struct Request {
    expected: Type,
    found: Type,
    span: Span,
}

/// A part of a request that awaits a variable.
#[derive(Clone, Copy, Debug)]
struct Goal {
    expected: Type,
    found: Type,
    variance: Variance,
    request: Request,
}

impl Goal {
    fn key(&self, types: &Types) -> (Type, Type, Variance) {
        (types.representative(self.expected), types.representative(self.found), self.variance)
    }
}

#[derive(Debug)]
struct Waiting<T> {
    goals: SmallVec<[usize; 4]>,
    tasks: Vec<T>,
    /// Whether a lower bound gives the variable's shape.
    is_shaped: bool,
}

impl<T> Default for Waiting<T> {
    fn default() -> Self {
        Self { goals: SmallVec::new(), tasks: Vec::new(), is_shaped: false }
    }
}

/// What is known of a variable, from the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    LowerBound,
    /// An upper bound, or a bound on an operator that is applied to it.
    OtherBound,
    /// A goal between it and another variable, with an operator in the way.
    Link,
}

impl<T> Default for Solver<T> {
    fn default() -> Self {
        Self {
            operators: Operators::new(),
            ordered: Vec::new(),
            variables: Vec::new(),
            goals: Vec::new(),
            waiting: FxHashMap::default(),
            woken: Vec::new(),
            undecided: BinaryHeap::new(),
            events: VecDeque::new(),
            failed: FxHashSet::default(),
            layers: FxHashMap::default(),
            proved: FxHashSet::default(),
        }
    }
}

impl<T> Solver<T> {
    /// A solver without goals or operators.
    pub fn new() -> Self {
        Self::default()
    }

    /// Rows of the kind `constructor` fit only if their members were declared in the same order.
    #[must_use]
    pub fn with_ordered(mut self, constructor: Constructor) -> Self {
        self.ordered.push(constructor);
        self
    }

    /// The operators that it reduces.
    pub fn operators_mut(&mut self) -> &mut Operators {
        &mut self.operators
    }

    /// A new variable.
    pub fn variable(&mut self, types: &mut Types) -> Type {
        // Each has a level of its own, so the occurs check never enters a type that is older than the variable.
        let level = types.level.saturating_add(self.variables.len() as u32).min(GENERIC - 1);
        let variable = types.add(Node::new(Content::Variable, level));
        self.variables.push(variable);
        variable
    }

    /// Requires that a value of type `found` can stand where `expected` is, on account of the source at `span`.
    ///
    /// # Errors
    /// If that fails at once. What was learned on the way is kept. A later failure is an [`Event::Failed`].
    #[inline]
    pub fn fit(&mut self, types: &mut Types, expected: Type, found: Type, span: Span) -> Result<(), Mismatch> {
        types.record_types(StepKind::Subtype, span, &[found, expected], " <: ");
        if expected == found {
            return Ok(());
        }
        self.request(types, Request { expected, found, span }, Variance::Covariant)
    }

    /// As [`fit`](Self::fit), in both directions.
    ///
    /// # Errors
    /// As for `fit`.
    pub fn equate(&mut self, types: &mut Types, expected: Type, found: Type, span: Span) -> Result<(), Mismatch> {
        types.record_types(StepKind::Unify, span, &[expected, found], " with ");
        self.request(types, Request { expected, found, span }, Variance::Invariant)
    }

    /// [Substitutes](Operators::substitute) `arguments` for the `parameters` of a polymorphic value's `signature`, and
    /// traces that as the use at `span`.
    pub fn instantiate(
        &mut self,
        types: &mut Types,
        signature: Type,
        parameters: &[Type],
        arguments: &[Type],
        span: Span,
    ) -> Type {
        let instance = self.operators.substitute(types, signature, parameters, arguments);
        types.record_types(StepKind::Instantiate, span, &[signature, instance], " as ");
        instance
    }

    /// The outermost layer of `ty`. A variable in the way is solved now, if its lower bounds give its shape.
    ///
    /// Ask this of the type of a finished expression, which will gain no more lower bounds.
    pub fn shape(&mut self, types: &mut Types, ty: Type) -> Head {
        loop {
            match self.operators.reduce(types, ty) {
                Head::Awaits(variable) if self.is_shaped(variable) => self.solve(types, variable, Evidence::LowerBound),
                head => return head,
            }
        }
    }

    /// Holds `task` until `variable`, from a [`Head::Awaits`], is solved.
    pub fn defer(&mut self, variable: Type, task: T) {
        self.waiting.entry(variable).or_default().tasks.push(task);
    }

    /// The oldest event that has not been taken.
    #[inline]
    pub fn next_event(&mut self) -> Option<Event<T>> {
        self.events.pop_front()
    }

    /// Solves the variable that most is known about, if any has bounds. Call it once all goals are in, until it
    /// gives `false`, and take the events in between.
    pub fn decide(&mut self, types: &mut Types) -> bool {
        while let Some(Reverse((evidence, variable))) = self.undecided.pop() {
            if matches!(types.view(variable), View::Variable) && !self.operators.is_exhausted() {
                self.solve(types, types.representative(variable), evidence);
                return true;
            }
        }
        false
    }

    /// Forgets all goals and tasks, ready for the next definition. Gives whether every variable was solved.
    ///
    /// If not, some goals were never proved, and the client should report the type that it could not infer.
    pub fn finish(&mut self, types: &Types) -> bool {
        let is_solved = self.variables.drain(..).all(|variable| !matches!(types.view(variable), View::Variable));
        self.goals.clear();
        self.undecided.clear();
        self.events.clear();
        // Clearing a table takes as long as it ever was large.
        self.waiting = FxHashMap::default();
        self.failed = FxHashSet::default();
        self.layers = FxHashMap::default();
        is_solved
    }

    fn request(&mut self, types: &mut Types, request: Request, variance: Variance) -> Result<(), Mismatch> {
        let outcome = self.prove(types, Goal { expected: request.expected, found: request.found, variance, request });
        if outcome.is_err() {
            self.failed.insert(request.span);
        }
        self.wake(types);
        outcome
    }

    /// Tries again the goals whose variables have been solved.
    fn wake(&mut self, types: &mut Types) {
        while !self.woken.is_empty() {
            let mut goals: SmallVec<[Goal; 4]> =
                self.woken.drain(..).filter_map(|index| self.goals[index].take()).collect();
            // On a type with shared parts, repeated goals would double at each layer.
            if goals.len() > 2 {
                let mut distinct = FxHashSet::default();
                goals.retain(|goal| distinct.insert(goal.key(types)));
            }
            for goal in goals {
                if let Err(mismatch) = self.prove(types, goal) {
                    self.fail(mismatch);
                }
            }
        }
    }

    fn fail(&mut self, mismatch: Mismatch) {
        if self.failed.insert(mismatch.span()) {
            self.events.push_back(Event::Failed(mismatch));
        }
    }

    fn is_shaped(&self, variable: Type) -> bool {
        self.waiting.get(&variable).is_some_and(|waiting| waiting.is_shaped)
    }

    /// Keeps `goal` until one of `variables` is solved. Each comes with what the goal says of it, if anything.
    fn suspend(&mut self, goal: Goal, variables: &[(Type, Option<Evidence>)]) {
        for &(variable, evidence) in variables {
            let waiting = self.waiting.entry(variable).or_default();
            waiting.goals.push(self.goals.len());
            waiting.is_shaped |= evidence == Some(Evidence::LowerBound);
            self.undecided.extend(evidence.map(|evidence| Reverse((evidence, variable))));
        }
        self.goals.push(Some(goal));
    }

    /// Makes `variable`, a representative, equal to `solution`, and passes on or wakes all that awaited it.
    fn bind(&mut self, types: &mut Types, variable: Type, solution: Type, span: Span) -> Result<(), Mismatch> {
        let other = types.representative(solution);
        if other == variable {
            return Ok(());
        }
        types.unify(variable, solution, span)?;
        let mut waiting = self.waiting.remove(&variable).unwrap_or_default();
        if matches!(types.view(variable), View::Variable) {
            let mut merged = self.waiting.remove(&other).unwrap_or_default();
            if merged.goals.len() + merged.tasks.len() < waiting.goals.len() + waiting.tasks.len() {
                std::mem::swap(&mut merged, &mut waiting);
            }
            merged.goals.append(&mut waiting.goals);
            merged.tasks.append(&mut waiting.tasks);
            merged.is_shaped |= waiting.is_shaped;
            self.waiting.insert(types.representative(variable), merged);
        } else {
            self.woken.extend(waiting.goals);
            self.events.extend(waiting.tasks.into_iter().map(Event::Ready));
        }
        Ok(())
    }
}
