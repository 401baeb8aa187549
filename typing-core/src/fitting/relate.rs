//! The walk over two types that proves a goal, or splits it into goals on variables.

use rustc_hash::FxHashSet;
use source_core::limits::with_stack;

use super::{Event, Evidence, Goal, Request, Solver};
use crate::mismatch::Side;
use crate::operators::{Head, Parts};
use crate::{Extent, Form, Member, Mismatch, Part, Party, Reason, Row, StepKind, Type, Types, Variance, View};

/// Walks shorter than this keep no record of where they have been.
const SHORT_WALK: usize = 64;

/// How many steps of a walk cost 1 of the operators' budget.
const STEPS_PER_EFFORT: usize = 8;

/// How far to look for proof that a type has no other type above or below it.
const RIGIDITY_DEPTH: usize = 3;

struct Walk<'a, T> {
    solver: &'a mut Solver<T>,
    types: &'a mut Types,
    request: Request,
    /// Set if the walk only asks whether the goal holds already, and so changes nothing.
    is_test: bool,
    steps: usize,
    depth: usize,
    seen: FxHashSet<(Type, Type, Variance)>,
}

/// One side of a goal: the type as it was given, which keeps its name and origin, and its head.
#[derive(Clone, Copy)]
struct Operand {
    given: Type,
    head: Head,
}

impl<T> Solver<T> {
    pub(super) fn prove(&mut self, types: &mut Types, goal: Goal) -> Result<(), Mismatch> {
        if !self.proved.is_empty() && self.proved.contains(&goal.key(types)) {
            return Ok(());
        }
        let (Request { expected, found, span }, events_before) = (goal.request, self.events.len());
        let mut walk = Walk::new(self, types, goal.request, false);
        let outcome = walk.relate(goal.expected, goal.found, goal.variance);
        let steps = walk.steps;
        self.operators.spend(steps / STEPS_PER_EFFORT);
        if let Err(mismatch) = outcome {
            types.record(StepKind::Failure, span, |_| "it does not fit".to_owned());
            return Err(mismatch.concerning(expected, found, span));
        }
        if steps > SHORT_WALK
            && self.events.len() == events_before
            && types.is_ground(goal.expected)
            && types.is_ground(goal.found)
        {
            self.proved.insert(goal.key(types));
        }
        Ok(())
    }

    /// Whether `found` fits `expected`, with `variance`, whatever their variables become.
    pub(super) fn holds(&mut self, types: &mut Types, expected: Type, found: Type, variance: Variance) -> bool {
        let request = Request { expected, found, span: source_core::Span::default() };
        Walk::new(self, types, request, true).relate(expected, found, variance).is_ok()
    }
}

impl<'a, T> Walk<'a, T> {
    fn new(solver: &'a mut Solver<T>, types: &'a mut Types, request: Request, is_test: bool) -> Self {
        Self { solver, types, request, is_test, steps: 0, depth: 0, seen: FxHashSet::default() }
    }

    fn relate(&mut self, expected: Type, found: Type, variance: Variance) -> Result<(), Mismatch> {
        if self.types.representative(expected) == self.types.representative(found) {
            return Ok(());
        }
        let [expected, found] =
            [expected, found].map(|given| Operand { given, head: self.solver.operators.reduce(self.types, given) });
        let (Head::Known(left), Head::Known(right)) = (expected.head, found.head) else {
            return self.relate_unknown(expected, found, variance);
        };
        if left == right || self.steps > SHORT_WALK && !self.seen.insert((left, right, variance)) {
            return Ok(());
        }
        match (self.types.view(left), self.types.view(right)) {
            (View::Error, _) | (_, View::Error) => Ok(()),
            (View::Apply(constructor, lefts), View::Apply(other, rights))
                if constructor == other && lefts.len() == rights.len() =>
            {
                let (lefts, rights) = (Parts::from_slice(lefts), Parts::from_slice(rights));
                self.steps += lefts.len();
                for (index, (&left_part, &right_part)) in lefts.iter().zip(&rights).enumerate() {
                    let inner = variance.then(self.types.declaration(constructor).variance(index, lefts.len()));
                    self.relate_part(left_part, right_part, inner).map_err(|it| {
                        it.inside(Part::Argument(index), self.head_side(expected), self.head_side(found))
                    })?;
                }
                Ok(())
            }
            (View::Row(first), View::Row(second)) if first.constructor() == second.constructor() => {
                self.relate_rows(expected, found, [left, right], variance)
            }
            _ => Err(self.different(expected, found)),
        }
    }

    #[inline]
    fn relate_part(&mut self, expected: Type, found: Type, variance: Variance) -> Result<(), Mismatch> {
        if expected == found || !self.solver.operators.admits(self.depth) {
            return Ok(());
        }
        self.depth += 1;
        let outcome = with_stack(|| self.relate(expected, found, variance));
        self.depth -= 1;
        outcome
    }

    fn relate_rows(
        &mut self,
        expected: Operand,
        found: Operand,
        rows: [Type; 2],
        variance: Variance,
    ) -> Result<(), Mismatch> {
        let [View::Row(left), View::Row(right)] = rows.map(|row| self.types.view(row)) else { return Ok(()) };
        let fail = |walk: &Self, reason| Mismatch::new(reason, walk.head_side(expected), walk.head_side(found));
        let pairs = paired_members(left, right).map_err(|reason| fail(self, reason))?;
        self.steps += pairs.len();
        let is_closed = left.extent() == Extent::Closed && right.extent() == Extent::Closed;
        if is_closed
            && self.solver.ordered.contains(&left.constructor())
            && pairs.iter().any(|(a, b)| a.position != b.position)
        {
            return Err(self.different(expected, found));
        }
        let declaration = self.types.declaration(left.constructor());
        let (vacancy, is_variant) = (declaration.vacancy, declaration.form() == Form::Variant);
        for (wanted, given) in pairs {
            if wanted.marks != given.marks {
                let (lower, upper) =
                    if variance == Variance::Contravariant { (wanted, given) } else { (given, wanted) };
                let (unmarked, marked) = if is_variant { (upper, lower) } else { (lower, upper) };
                if variance == Variance::Invariant || marked.marks != unmarked.marks.union(vacancy) {
                    return Err(fail(self, unmarked_reason(wanted, given)));
                }
                if !is_variant && !self.is_test {
                    self.solver.events.push_back(Event::Forgot { member: lower, span: self.request.span });
                }
            }
            self.relate_part(wanted.ty, given.ty, variance)
                .map_err(|it| it.inside(Part::Member(wanted.name), self.head_side(expected), self.head_side(found)))?;
        }
        Ok(())
    }

    /// At least one side awaits a variable.
    fn relate_unknown(&mut self, expected: Operand, found: Operand, variance: Variance) -> Result<(), Mismatch> {
        if self.is_test {
            return Err(self.different(expected, found));
        }
        let goal = Goal { expected: expected.given, found: found.given, variance, request: self.request };
        let (lower, upper) = if variance == Variance::Contravariant { (expected, found) } else { (found, expected) };
        match (lower.head, upper.head) {
            (Head::Awaits(first), Head::Awaits(second)) => match (self.is_bare(lower), self.is_bare(upper)) {
                // Making them one would force the lower variable's other uses to take the upper one's wider type.
                (true, true) if variance != Variance::Invariant && first != second && self.solver.is_shaped(first) => {
                    self.solver.suspend(goal, &[(first, None), (second, Some(Evidence::LowerBound))]);
                }
                (true, true) => return self.solver.bind(self.types, first, second, self.request.span),
                _ if first == second => self.solver.suspend(goal, &[(first, None)]),
                _ => self.solver.suspend(goal, &[(first, Some(Evidence::Link)), (second, None)]),
            },
            (Head::Awaits(variable), _) => return self.bound(goal, lower, variable, upper, Evidence::OtherBound),
            (_, Head::Awaits(variable)) => return self.bound(goal, upper, variable, lower, Evidence::LowerBound),
            _ => {}
        }
        Ok(())
    }

    /// Relates `unknown`, which awaits `variable`, to a `known` type.
    fn bound(
        &mut self,
        goal: Goal,
        unknown: Operand,
        variable: Type,
        known: Operand,
        evidence: Evidence,
    ) -> Result<(), Mismatch> {
        let is_open = matches!(self.types.view(known.given), View::Row(row) if row.extent() == Extent::Open);
        let evidence = if is_open {
            None
        } else if !self.is_bare(unknown) {
            Some(Evidence::OtherBound)
        } else if goal.variance == Variance::Invariant || self.is_rigid(known.given, RIGIDITY_DEPTH) {
            return self.solver.bind(self.types, variable, known.given, self.request.span);
        } else {
            Some(evidence)
        };
        self.solver.suspend(goal, &[(variable, evidence)]);
        Ok(())
    }

    fn is_bare(&mut self, operand: Operand) -> bool {
        self.solver.operators.is_variable(self.types, operand.given)
    }

    /// Whether `ty` is sure to fit only itself, so that a bound may as well be the solution.
    fn is_rigid(&mut self, ty: Type, depth: usize) -> bool {
        let Head::Known(head) = self.solver.operators.reduce(self.types, ty) else { return false };
        match self.types.view(head) {
            View::Apply(constructor, arguments) => {
                let arguments = Parts::from_slice(arguments);
                arguments.iter().enumerate().all(|(index, &argument)| {
                    self.types.declaration(constructor).variance(index, arguments.len()) == Variance::Invariant
                        || depth > 0 && arguments.len() <= 8 && self.is_rigid(argument, depth - 1)
                })
            }
            View::Row(_) => false,
            _ => true,
        }
    }

    #[cold]
    fn different(&self, expected: Operand, found: Operand) -> Mismatch {
        let side = |ty| Side { ty: self.types.representative(ty), origin: self.types.origin(ty) };
        Mismatch::new(Reason::Different, side(expected.given), side(found.given))
    }

    #[cold]
    fn head_side(&self, operand: Operand) -> Side {
        let (Head::Known(ty) | Head::Awaits(ty)) = operand.head;
        Side { ty, origin: self.types.origin(operand.given) }
    }
}

/// Each member of `expected` with its namesake in `found`. An open row need not list all that the other has.
fn paired_members(expected: Row<'_>, found: Row<'_>) -> Result<Vec<(Member, Member)>, Reason> {
    let missing = |listing: Row<'_>, other: Row<'_>, from| {
        let absent = listing.members().iter().find(|member| other.member(member.name).is_none());
        absent.map_or(Ok(()), |&member| Err(Reason::Missing { member, from }))
    };
    if found.extent() == Extent::Open {
        missing(found, expected, Party::Expected)?;
        return Ok(found.members().iter().filter_map(|&given| Some((*expected.member(given.name)?, given))).collect());
    }
    let (wanted, given) = (expected.members(), found.members());
    if !wanted.iter().map(Member::name).eq(given.iter().map(Member::name)) {
        missing(expected, found, Party::Found)?;
        missing(found, expected, Party::Expected)?;
    }
    Ok(wanted.iter().copied().zip(given.iter().copied()).collect())
}

fn unmarked_reason(expected: Member, found: Member) -> Reason {
    match expected.marks.without(found.marks) {
        marks if marks.is_empty() => {
            Reason::Unmarked { member: found, marks: found.marks.without(expected.marks), from: Party::Expected }
        }
        marks => Reason::Unmarked { member: expected, marks, from: Party::Found },
    }
}
