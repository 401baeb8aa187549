//! Following local variables through a function, in the order in which it is evaluated.
//!
//! Invariant: each variable's state says whether no path to the present point uses it, some do, or all do. So a
//! use in any state but the first is a second use on some path, and a variable that does not end in the last is dropped
//! on some path. Changes of state are logged, so a branch costs one step for each variable that it changes.

use source_core::{Name, Span};

use super::{Cause, DISCARD, ESCAPE, Fault, SHARE, require};
use crate::operators::Operators;
use crate::{Constraints, Type, Types};

/// A local variable. It means something only to the [`Usage`] that bound it, and only until that is checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Local(u32);

/// A point from which evaluation takes one of several ways. Forks are closed in the reverse of the order they are made.
#[derive(Debug)]
#[must_use = "a fork is closed by `Usage::join`, `Usage::repeat` or `Usage::check_since`"]
pub struct Fork {
    /// The first variable bound after it.
    first_inner: Local,
    changes_before: usize,
    branches: Vec<Span>,
    outcomes: Vec<Outcome>,
}

/// The state in which a branch left an outer variable that it changed.
#[derive(Clone, Copy, Debug)]
struct Outcome {
    local: Local,
    branch: usize,
    state: State,
}

/// A stretch of code within which a variable is read-only.
#[derive(Debug)]
#[must_use = "an observation is closed by `Usage::end_observation`"]
pub struct Observation {
    local: Local,
    span: Span,
    outer_view: Option<Type>,
}

/// Which of the paths to some point use a variable.
#[derive(Clone, Copy, Debug)]
enum State {
    Unused,
    /// Some use it, one of them at `used`. `skipped` says why the others do not.
    Partly {
        used: Span,
        skipped: Cause,
    },
    Used(Span),
}

impl State {
    fn used(self) -> Option<Span> {
        match self {
            Self::Unused => None,
            Self::Partly { used, .. } | Self::Used(used) => Some(used),
        }
    }
}

#[derive(Debug)]
struct Variable {
    name: Name,
    ty: Type,
    binding: Span,
    state: State,
    /// Its type while it is observed.
    view: Option<Type>,
    /// What has been asked of it, so that nothing is asked twice.
    demanded: Constraints,
    is_blamed: bool,
}

#[derive(Debug)]
struct Demand {
    local: Local,
    ty: Type,
    permissions: Constraints,
    cause: Cause,
}

/// The uses of the local variables of one function, or of one binding that is about to be generalised.
///
/// It needs no scopes: a variable cannot be used where it cannot be named. See [the module](super) for an example.
#[derive(Debug, Default)]
pub struct Usage {
    variables: Vec<Variable>,
    /// Each variable that has changed its state, and the state that it had before.
    changes: Vec<(Local, State)>,
    demands: Vec<Demand>,
}

impl Usage {
    /// No variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Introduces a variable, which is bound at `span`.
    pub fn bind(&mut self, name: Name, ty: Type, span: Span) -> Local {
        let (state, demanded) = (State::Unused, Constraints::NONE);
        self.variables.push(Variable { name, ty, binding: span, state, view: None, demanded, is_blamed: false });
        Local(self.variables.len() as u32 - 1)
    }

    /// Stops following `local`, whose type is known to be discardable and shareable. This only saves time.
    pub fn exempt(&mut self, local: Local) {
        if let Some(variable) = self.variables.get_mut(local.0 as usize) {
            (variable.state, variable.demanded) = (State::Used(variable.binding), DISCARD.union(SHARE));
        }
    }

    /// The type of `local` here, which is that of its view while it is observed. This is not a use.
    pub fn type_of(&self, local: Local) -> Type {
        self.variables.get(local.0 as usize).map_or(Type::ERROR, |variable| variable.view.unwrap_or(variable.ty))
    }

    /// Records a use of `local`, and gives [its type](Self::type_of). While it is observed, uses are free.
    pub fn consume(&mut self, local: Local, span: Span) -> Type {
        if let Some(&Variable { state, view: None, .. }) = self.variables.get(local.0 as usize) {
            if let Some(first) = state.used() {
                self.demand(local, SHARE, Cause::UsedTwice { first, second: span });
            }
            if !matches!(state, State::Used(_)) {
                self.change(local, State::Used(span));
            }
        }
        self.type_of(local)
    }

    /// Starts the first of several branches, or the body of a function or a loop.
    pub fn fork(&mut self) -> Fork {
        let first_inner = Local(self.variables.len() as u32);
        Fork { first_inner, changes_before: self.changes.len(), branches: Vec::new(), outcomes: Vec::new() }
    }

    /// Ends the branch at `span`. What follows, up to the next call, is another branch of `fork`.
    pub fn end_branch(&mut self, fork: &mut Fork, span: Span) {
        let changes = self.changes.drain(fork.changes_before.min(self.changes.len())..).rev();
        // An inner variable keeps its state: it is out of scope, and has had all its uses.
        for (local, before) in changes.filter(|&(local, _)| local < fork.first_inner) {
            let state = std::mem::replace(&mut self.variables[local.0 as usize].state, before);
            fork.outcomes.push(Outcome { local, branch: fork.branches.len(), state });
        }
        fork.branches.push(span);
    }

    /// Closes `fork`, exactly one of whose branches runs.
    pub fn join(&mut self, mut fork: Fork) {
        self.forget_strangers(&mut fork);
        // The sort is stable, so of several outcomes in one branch, the latest is kept.
        fork.outcomes.sort_by_key(|outcome| (outcome.local, outcome.branch));
        fork.outcomes.dedup_by_key(|outcome| (outcome.local, outcome.branch));
        for outcomes in fork.outcomes.chunk_by(|first, second| first.local == second.local) {
            let Outcome { local, state: first, .. } = outcomes[0];
            let outcome_of = |branch: usize| outcomes.get(branch).filter(|it| it.branch == branch).map(|it| it.state);
            let lacking = (0..fork.branches.len()).find(|&branch| !matches!(outcome_of(branch), Some(State::Used(_))));
            let joined = match (lacking, lacking.and_then(outcome_of), first.used()) {
                // A fork within that branch is the better place to blame, and so is one before this.
                (_, Some(partly), _) => partly,
                (Some(_), ..) if self.variables[local.0 as usize].state.used().is_some() => continue,
                (Some(branch), _, Some(used)) => {
                    State::Partly { used, skipped: Cause::DroppedInBranch { branch: fork.branches[branch], used } }
                }
                _ => first,
            };
            self.change(local, joined);
        }
    }

    /// Closes `fork` as the function or loop at `span`, which may run any number of times, even never.
    ///
    /// An outer variable that it uses must be shareable, and counts as used on only some paths. If a function can
    /// outlive an observation whose view it captures, declare functions without [`ESCAPE`].
    pub fn repeat(&mut self, mut fork: Fork, span: Span) {
        self.end_branch(&mut fork, span);
        self.forget_strangers(&mut fork);
        for (local, used) in fork.outcomes.iter().filter_map(|it| Some((it.local, it.state.used()?))) {
            let cause = Cause::Repeated { body: span, used };
            self.demand(local, SHARE, cause);
            self.change(local, State::Partly { used, skipped: cause });
        }
    }

    /// Makes `local` read-only, with the type `view`, on account of the source at `span`. This is not a use of it,
    /// but a linear value that has been used is no longer there to be observed.
    pub fn observe(&mut self, local: Local, view: Type, span: Span) -> Observation {
        let mut outer_view = None;
        if let Some(variable) = self.variables.get_mut(local.0 as usize) {
            outer_view = variable.view.replace(view);
            if let (Some(used), None) = (variable.state.used(), outer_view) {
                self.demand(local, SHARE, Cause::ObservedAfterUse { used, observation: span });
            }
        }
        Observation { local, span, outer_view }
    }

    /// Ends an observation, whose value is that of the source at `span`. Its type, `result`, must be able to escape.
    pub fn end_observation(&mut self, observation: Observation, result: Type, span: Span) {
        let Observation { local, span: observation, outer_view } = observation;
        let Some(variable) = self.variables.get_mut(local.0 as usize) else { return };
        variable.view = outer_view;
        // Several observations of one expression are one demand.
        if let Some(Demand { cause: Cause::Escapes { result: last, .. }, ty, .. }) = self.demands.last()
            && (*last, *ty) == (span, result)
        {
            self.demands.pop();
        }
        self.demands.push(Demand {
            local,
            ty: result,
            permissions: ESCAPE,
            cause: Cause::Escapes { observation, result: span },
        });
    }

    /// Requires of each type the permissions that its variable needs, and starts afresh.
    ///
    /// In a language with let-polymorphism, call [`check_since`](Self::check_since) before each generalisation too.
    pub fn check(&mut self, types: &mut Types) -> Vec<Fault> {
        self.check_with(types, &mut Operators::new())
    }

    /// As [`check`](Self::check), for types that hold `operators`.
    pub fn check_with(&mut self, types: &mut Types, operators: &mut Operators) -> Vec<Fault> {
        let faults = self.enforce(types, operators, Local(0));
        self.variables.clear();
        self.changes.clear();
        faults
    }

    /// Closes `fork`, which has no branches, and requires the permissions that are needed so far. The variables bound
    /// since `fork` must be out of scope. This is for the value of a binding, before its type is generalised.
    pub fn check_since(&mut self, fork: Fork, types: &mut Types) -> Vec<Fault> {
        self.enforce(types, &mut Operators::new(), fork.first_inner)
    }

    fn enforce(&mut self, types: &mut Types, operators: &mut Operators, first: Local) -> Vec<Fault> {
        for index in first.0..self.variables.len() as u32 {
            match self.variables[index as usize].state {
                State::Unused => self.demand(Local(index), DISCARD, Cause::Unused),
                State::Partly { skipped, .. } => self.demand(Local(index), DISCARD, skipped),
                State::Used(_) => {}
            }
        }
        let fault = |Demand { local, ty, permissions, cause }| {
            let lack = require(types, operators, ty, permissions).err()?;
            let variable = &mut self.variables[local.0 as usize];
            // A use in the wrong place is often both a second use on one path and a missing one on another.
            let is_new = permissions == ESCAPE || !std::mem::replace(&mut variable.is_blamed, true);
            is_new.then_some(Fault { name: variable.name, binding: variable.binding, cause, lack })
        };
        self.demands.drain(..).filter_map(fault).collect()
    }

    /// A fork may have been kept past a check, or come from another function's usage.
    fn forget_strangers(&self, fork: &mut Fork) {
        fork.outcomes.retain(|outcome| (outcome.local.0 as usize) < self.variables.len());
    }

    fn change(&mut self, local: Local, state: State) {
        self.changes.push((local, std::mem::replace(&mut self.variables[local.0 as usize].state, state)));
    }

    fn demand(&mut self, local: Local, permissions: Constraints, cause: Cause) {
        let variable = &mut self.variables[local.0 as usize];
        if !variable.demanded.contains(permissions) {
            variable.demanded = variable.demanded.union(permissions);
            self.demands.push(Demand { local, ty: variable.ty, permissions, cause });
        }
    }
}
