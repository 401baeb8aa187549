//! Yeti's value restriction: Garrigue's relaxed one, narrowed further by tainting as in Standard ML's imperative types.
//!
//! Invariant: the type of every mutable cell is tainted throughout, from the moment the cell is made. So a binding must
//! keep an unknown monomorphic only if all of these hold, since failing any one of them is by itself a proof of safety:
//! - it is tainted;
//! - it is not covariant in the type of some *effect*, a part of the value whose evaluation may make a cell;
//! - it is not covariant in the binding's own type.

use rustc_hash::FxHashSet;
use source_core::Span;
use typing_core::{Extent, Part, Relaxed, Scheme, Type, Types, ValueRestriction, Variance, View};

use super::Checker;
use crate::types::{Kind, MUTABLE, MapFamily, TAINTED};

/// A function with more effects than this is not examined for [being a factory](Checker::is_factory).
const MOST_LATENT_EFFECTS: usize = 32;

/// The types of the effects in the expressions being checked, outside any lambda that has been finished.
#[derive(Debug, Default)]
pub(super) struct Effects {
    types: Vec<Type>,
    /// Those of the lambda that was finished last, which happen when it is called.
    latent: Vec<Type>,
    /// Until something is tainted, no binding needs a look at its effects.
    pub(super) any_taint: bool,
}

/// A place in the list of effects.
#[derive(Clone, Copy, Debug)]
pub(super) struct EffectMark(usize);

impl Effects {
    #[inline]
    pub(super) fn mark(&self) -> EffectMark {
        EffectMark(self.types.len())
    }

    #[inline]
    pub(super) fn push(&mut self, ty: Type) {
        self.types.push(ty);
    }

    /// Sets aside the effects since `mark`, which are those of a lambda's body.
    #[inline]
    pub(super) fn defer(&mut self, mark: EffectMark) {
        self.latent.clear();
        self.latent.extend(self.types.drain(mark.0..));
    }

    /// Forgets the effects since `mark`: only the result pushed next can reach their cells.
    #[inline]
    pub(super) fn forget(&mut self, mark: EffectMark) {
        self.types.truncate(mark.0);
    }
}

impl Checker<'_> {
    /// Notes that evaluation makes a mutable cell for values of `ty`.
    pub(super) fn allocate_cell(&mut self, ty: Type, span: Span) {
        if !self.types.is_ground(ty) {
            self.taint(ty, span);
            let read_and_written = self.function(ty, ty);
            self.effects.push(read_and_written);
        }
    }

    pub(super) fn taint(&mut self, ty: Type, span: Span) {
        self.effects.any_taint = true;
        if let Err(mismatch) = self.types.constrain(ty, TAINTED, span) {
            self.report(self.explain(&mismatch));
        }
    }

    /// Taints what lies in the arrays, hashes and mutable fields that a value of `ty` can hand out.
    pub(super) fn taint_cells_within(&mut self, ty: Type, span: Span) {
        let mut stored = Unknowns(|_: &Types, _, variance| variance == Variance::Invariant);
        let mut produced = ty;
        while let Kind::Function { result, .. } = self.kind(produced) {
            produced = result;
        }
        for unknown in self.types.weak_unknowns(&[produced], &mut stored) {
            self.taint(unknown, span);
        }
    }

    /// Starts on the value of a binding that may become polymorphic.
    pub(super) fn start_binding(&mut self) -> EffectMark {
        self.large_instances.clear();
        self.types.enter_level();
        self.effects.mark()
    }

    /// Finishes the value of a binding, and generalises its type as far as is safe.
    pub(super) fn finish_binding(&mut self, ty: Type, mark: EffectMark, span: Span) -> Scheme {
        self.settle_sections(span.start());
        self.large_instances.clear();
        self.types.leave_level();
        let effects = &self.effects.types[mark.0..];
        if effects.is_empty() || !self.effects.any_taint {
            return self.types.generalise(ty, span);
        }
        let mut stored = Unknowns(|types: &Types, unknown, variance| {
            variance != Variance::Covariant && types.constraints(unknown).contains(TAINTED)
        });
        let stored: FxHashSet<Type> = self.types.weak_unknowns(effects, &mut stored).into_iter().collect();
        if stored.is_empty() {
            return self.types.generalise(ty, span);
        }
        let mut weak =
            Unknowns(|_: &Types, unknown, variance| variance != Variance::Covariant && stored.contains(&unknown));
        self.types.generalise_with(ty, &mut weak, span)
    }

    /// Whether the lambda just checked and generalised as `function` only assembles functions: no call of it can make
    /// a cell whose type differs from call to call. Such a call is no effect, so what it gives stays polymorphic.
    pub(super) fn is_factory(&self, function: Scheme, parameters: usize) -> bool {
        let result_of = |ty, _| if let Kind::Function { result, .. } = self.kind(ty) { result } else { Type::ERROR };
        let result = (0..parameters).fold(function.body(), result_of);
        let may_hold_cell = |node| {
            self.types.is_quantified(node)
                && match self.types.view(node) {
                    View::Apply(..) => false,
                    View::Row(row) => row.extent() != Extent::Closed || self.types.constraints(node).contains(TAINTED),
                    _ => true,
                }
        };
        matches!(self.kind(result), Kind::Function { .. } | Kind::Structure(_))
            && self.effects.latent.len() <= MOST_LATENT_EFFECTS
            && !self.effects.latent.iter().any(|&effect| self.types.nodes(effect).any(may_hold_cell))
    }
}

/// Selects unknowns by a predicate, with Yeti's variances: whatever can be written is invariant.
struct Unknowns<F>(F);

impl<F: FnMut(&Types, Type, Variance) -> bool> ValueRestriction for Unknowns<F> {
    fn is_weak(&mut self, types: &Types, unknown: Type, variance: Variance) -> bool {
        (self.0)(types, unknown, variance)
    }

    fn variance(&self, types: &Types, holder: Type, part: Part) -> Variance {
        match (Kind::of(types, holder), part) {
            (Kind::Map { family: MapFamily::List, .. }, _) => Variance::Covariant,
            (Kind::Structure(row), Part::Member(name))
                if row.member(name).is_some_and(|member| member.marks().contains(MUTABLE)) =>
            {
                Variance::Invariant
            }
            _ => Relaxed.variance(types, holder, part),
        }
    }
}
