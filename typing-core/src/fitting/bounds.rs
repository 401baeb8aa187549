//! Choosing a variable's type from its bounds.
//!
//! If one bound covers the others, it is the solution, name and all. If not, the solution is one new layer, with fresh
//! variables for the parts on which the bounds differ. Trying the goals again then gives those their own bounds.

use smallvec::SmallVec;
use source_core::Span;
use source_core::limits::with_stack;

use super::{Evidence, Solver};
use crate::operators::{Head, Parts};
use crate::{Extent, Form, Member, Type, Types, Variance, View};

/// What a new variable costs of the operators' budget.
const VARIABLE_COST: usize = 32;

#[derive(Clone, Copy)]
struct Bound {
    given: Type,
    head: Type,
    span: Span,
}

type List = SmallVec<[Bound; 4]>;

/// Whether a goal on an operator that is applied to a variable counts as a bound of the variable.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Direct,
    ThroughOperators,
}

#[derive(Default)]
struct Bounds {
    lower: List,
    upper: List,
    /// Lower bounds that are open rows, and so leave the shape undecided.
    open: List,
    /// The other variables that lie below it, and the places that say so.
    lower_variables: Vec<(Type, Span)>,
    upper_variables: Vec<(Type, Span)>,
}

impl<T> Solver<T> {
    /// Solves `variable`, a representative, if its bounds allow. Either way it is no longer shaped afterwards.
    pub(super) fn solve(&mut self, types: &mut Types, variable: Type, evidence: Evidence) {
        self.waiting.entry(variable).or_default().is_shaped = false;
        let mut direct = self.bounds(types, variable, Reach::Direct);
        if !direct.lower_variables.is_empty() {
            for &(lower, _) in &direct.lower_variables {
                with_stack(|| self.shape(types, lower));
            }
            if !matches!(types.view(variable), View::Variable) {
                return;
            }
            direct = self.bounds(types, types.representative(variable), Reach::Direct);
        }
        let variable = types.representative(variable);
        self.waiting.entry(variable).or_default().is_shaped = false;
        let solution = self.choose(types, &direct).or_else(|| self.guess(types, variable, evidence));
        if let Some((solution, span)) = solution
            && let Err(mismatch) = self.bind(types, variable, solution, span)
        {
            self.fail(mismatch);
        }
        self.wake(types);
    }

    /// With nothing known of `variable` itself, supposes that the operators on it change nothing.
    fn guess(&mut self, types: &mut Types, variable: Type, evidence: Evidence) -> Option<(Type, Span)> {
        let bounds = self.bounds(types, variable, Reach::ThroughOperators);
        self.choose(types, &bounds).or(match evidence {
            // The variables below it lead back to it, so they are all one.
            Evidence::LowerBound => bounds.lower_variables.first().copied(),
            Evidence::OtherBound => None,
            Evidence::Link => bounds.lower_variables.first().or(bounds.upper_variables.first()).copied(),
        })
    }

    fn bounds(&mut self, types: &mut Types, variable: Type, reach: Reach) -> Bounds {
        let mut bounds = Bounds::default();
        let mut indices = self.waiting.get(&variable).map(|waiting| waiting.goals.clone()).unwrap_or_default();
        indices.sort_unstable();
        for goal in indices.into_iter().filter_map(|index| self.goals[index]) {
            let (span, is_reversed) = (goal.request.span, goal.variance == Variance::Contravariant);
            let (lower, upper) = if is_reversed { (goal.expected, goal.found) } else { (goal.found, goal.expected) };
            let is_below = self.operators.reduce(types, upper) == Head::Awaits(variable);
            let (own, given) = if is_below { (upper, lower) } else { (lower, upper) };
            if reach == Reach::Direct && !self.operators.is_variable(types, own) {
                continue;
            }
            match self.operators.reduce(types, given) {
                Head::Awaits(other) if other == variable => {}
                Head::Awaits(_) if reach == Reach::Direct && !self.operators.is_variable(types, given) => {}
                Head::Awaits(other) if is_below => bounds.lower_variables.push((other, span)),
                Head::Awaits(other) => bounds.upper_variables.push((other, span)),
                Head::Known(head) => match types.view(head) {
                    View::Row(row) if row.extent() == Extent::Open => bounds.open.push(Bound { given, head, span }),
                    _ if is_below => bounds.lower.push(Bound { given, head, span }),
                    _ => bounds.upper.push(Bound { given, head, span }),
                },
            }
        }
        bounds
    }

    /// The best type within `bounds`, and the place that it is due to.
    fn choose(&mut self, types: &mut Types, bounds: &Bounds) -> Option<(Type, Span)> {
        let template = *bounds.lower.first().or(bounds.upper.first())?;
        let is_least = !bounds.lower.is_empty() || !bounds.open.is_empty();
        let (side, variance) = match is_least {
            true => (bounds.lower.iter().chain(&bounds.open).copied().collect(), Variance::Covariant),
            false => (bounds.upper.clone(), Variance::Contravariant),
        };
        if (bounds.open.is_empty() || !bounds.lower.is_empty())
            && let Some(best) = self.covering(types, &side, variance)
        {
            return Some((best.given, best.span));
        }
        let mut heads: Parts = side.iter().chain([&template]).map(|bound| bound.head).collect();
        heads.sort_unstable();
        heads.dedup();
        let key = (heads, is_least);
        let layer = self.layers.get(&key).copied().unwrap_or_else(|| self.layer(types, template, &side, is_least));
        self.layers.insert(key, layer);
        Some((layer, template.span))
    }

    /// The one of `bounds` that all the others fit, with `variance`.
    fn covering(&mut self, types: &mut Types, bounds: &List, variance: Variance) -> Option<Bound> {
        let (&first, rest) = bounds.split_first()?;
        rest.iter().try_fold(first, |best, &next| {
            let is_open = matches!(types.view(next.head), View::Row(row) if row.extent() == Extent::Open);
            if self.holds(types, best.given, next.given, variance) {
                Some(best)
            } else {
                (!is_open && self.holds(types, next.given, best.given, variance)).then_some(next)
            }
        })
    }

    /// A type with the outermost layer of `template`: the least above `bounds`, or the greatest below them.
    fn layer(&mut self, types: &mut Types, template: Bound, bounds: &List, is_least: bool) -> Type {
        match types.view(template.head) {
            View::Apply(_, []) => template.given,
            View::Apply(constructor, arguments) => {
                let mut parts: SmallVec<[Option<Type>; 4]> = arguments.iter().copied().map(Some).collect();
                for bound in bounds {
                    match types.view(bound.head) {
                        View::Apply(other, others) if other == constructor && others.len() == parts.len() => {
                            parts
                                .iter_mut()
                                .zip(others)
                                .for_each(|(part, &other)| *part = part.filter(|&own| own == other));
                        }
                        _ => return template.given,
                    }
                }
                let parts: Parts = parts.into_iter().map(|part| self.part_or_variable(types, part)).collect();
                types.apply(constructor, &parts)
            }
            View::Row(_) => self.row_layer(types, template, bounds, is_least),
            _ => template.given,
        }
    }

    fn row_layer(&mut self, types: &mut Types, template: Bound, bounds: &List, is_least: bool) -> Type {
        let View::Row(row) = types.view(template.head) else { return template.given };
        let (constructor, declaration) = (row.constructor(), types.declaration(row.constructor()));
        // Otherwise a member is vacant only if it is so in every bound that lists it.
        let one_vacancy_decides = is_least != (declaration.form() == Form::Variant);
        let start = |member: &Member| match one_vacancy_decides {
            true => member.marks.without(declaration.vacancy),
            false => member.marks.union(declaration.vacancy),
        };
        let mut members: Vec<Member> = row.members().iter().map(|member| member.with_marks(start(member))).collect();
        let mut parts: Vec<Parts> = vec![Parts::new(); members.len()];
        for bound in bounds {
            let View::Row(other) = types.view(bound.head) else { return template.given };
            for listed in other.members() {
                let Ok(index) = members.binary_search_by_key(&listed.name, Member::name) else { continue };
                if listed.marks.contains(declaration.vacancy) == one_vacancy_decides {
                    members[index] = Member { marks: listed.marks, origin: listed.origin, ..members[index] };
                }
                if parts[index].last() != Some(&listed.ty) {
                    parts[index].push(listed.ty);
                }
            }
        }
        for (member, parts) in members.iter_mut().zip(parts).filter(|(_, parts)| !parts.is_empty()) {
            member.ty = self.part_or_variable(types, (parts.len() == 1).then_some(parts[0]));
        }
        self.operators.spend(members.len());
        types.row_in_place(constructor, Extent::Closed, members)
    }

    fn part_or_variable(&mut self, types: &mut Types, agreed: Option<Type>) -> Type {
        agreed.unwrap_or_else(|| {
            self.operators.spend(VARIABLE_COST);
            self.variable(types)
        })
    }
}
