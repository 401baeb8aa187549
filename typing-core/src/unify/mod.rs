//! Unification, after Huet, with Rémy's levels.
//!
//! Invariant: a failed unification changes nothing, and a successful one keeps the invariants of the graph.
//!
//! It ends because every cycle passes through a row, and two rows become one class before their members are compared.
//! It is linear in the graph because applications become one class too, once a unification has proved long.

mod rows;

use rustc_hash::FxHashSet;
use source_core::Span;
use source_core::limits::with_stack;

use crate::mismatch::{Part, Reason, Side};
use crate::node::{Content, Level, Node, Slice, Snapshot};
use crate::{Constraints, Mismatch, StepKind, Type, Types};

/// Walks shorter than this keep no record of where they have been. For unification that also keeps equal
/// applications apart, each with the places that explain it.
const SHORT_WALK: u32 = 64;

impl Types {
    /// Makes `found` and `expected` the same type, on account of the source at `span`.
    ///
    /// ```
    /// use typing_core::{Span, Types};
    ///
    /// let mut types = Types::new();
    /// let [number, string] = ["number", "string"].map(|name| types.declare_constant(name));
    /// let mismatch = types.unify(number, string, Span::default()).unwrap_err();
    /// assert_eq!(mismatch.explain(&types).message(), "expected `number`, found `string`");
    /// ```
    ///
    /// # Errors
    /// If they have no common instance. Nothing has changed then.
    pub fn unify(&mut self, expected: Type, found: Type, span: Span) -> Result<(), Mismatch> {
        self.record_types(StepKind::Unify, span, &[expected, found], " with ");
        self.solve(expected, found, span, |unifier| unifier.unify(expected, found))
    }

    /// Requires `ty` to meet `constraints`, now and whatever its variables become.
    ///
    /// # Errors
    /// If some part of it does not. Nothing has changed then.
    pub fn constrain(&mut self, ty: Type, constraints: Constraints, span: Span) -> Result<(), Mismatch> {
        self.solve(ty, ty, span, |unifier| unifier.constrain(ty, constraints))
    }

    #[inline]
    fn solve(
        &mut self,
        expected: Type,
        found: Type,
        span: Span,
        goal: impl FnOnce(&mut Unifier<'_>) -> Result<(), Mismatch>,
    ) -> Result<(), Mismatch> {
        let member_count = self.members.len();
        let mut unifier = Unifier { types: self, span, steps: 0, snapshot: None };
        let outcome = goal(&mut unifier);
        let snapshot = unifier.snapshot;
        match outcome {
            Ok(()) => {
                snapshot.into_iter().for_each(|snapshot| self.graph.commit(snapshot));
                Ok(())
            }
            Err(mismatch) => {
                snapshot.into_iter().for_each(|snapshot| self.graph.roll_back(snapshot));
                self.members.truncate(member_count);
                self.record(StepKind::Failure, span, |_| "no common instance".to_owned());
                Err(mismatch.concerning(expected, found, span))
            }
        }
    }

    /// Moves everything in `ty` out to `level`. `may_move` is asked about each rigid variable.
    pub(crate) fn lower<E>(&mut self, ty: Type, level: Level, may_move: fn(Type) -> Result<(), E>) -> Result<(), E> {
        let (root, node) = self.graph.resolve(ty);
        if node.level <= level {
            return Ok(());
        }
        if let Content::Rigid(_) = node.content {
            may_move(root)?;
        }
        self.graph.set(root, Node { level, ..node });
        self.try_parts(node.content, |types, part| with_stack(|| types.lower(part, level, may_move)))
    }

    /// Whether `target`, of `level`, is among the parts of `whole` with no recursive row on the way to it.
    fn occurs_within(&self, whole: Content, target: Type, level: Level, seen: &mut Seen) -> bool {
        if matches!(whole, Content::Row { constructor, .. } if self.declaration(constructor).recursive) {
            return false;
        }
        (0..).map_while(|index| self.part(whole, index)).any(|part| {
            let (root, node) = self.graph.resolve(part);
            root == target
                || node.level >= level
                    && seen.is_new(root)
                    && with_stack(|| self.occurs_within(node.content, target, level, seen))
        })
    }
}

/// Keeps a walk over an acyclic graph linear, at no cost to short ones.
#[derive(Default)]
struct Seen {
    steps: u32,
    nodes: FxHashSet<Type>,
}

impl Seen {
    fn is_new(&mut self, ty: Type) -> bool {
        self.steps = self.steps.saturating_add(1);
        self.steps < SHORT_WALK || self.nodes.insert(ty)
    }
}

struct Unifier<'a> {
    types: &'a mut Types,
    span: Span,
    steps: u32,
    /// Most unifications cannot fail once they have changed something, and never take one.
    snapshot: Option<Snapshot>,
}

/// One side of a comparison: the type as it was given, which knows its origin, and what it resolves to.
#[derive(Clone, Copy)]
struct Operand {
    given: Type,
    root: Type,
    node: Node,
}

impl Unifier<'_> {
    /// Must come before any change that a failure could follow.
    #[inline]
    fn allow_failure(&mut self) {
        self.snapshot.get_or_insert_with(|| self.types.graph.snapshot());
    }

    #[inline(always)]
    fn operand(&self, given: Type) -> Operand {
        let (root, node) = self.types.graph.resolve(given);
        Operand { given, root, node }
    }

    fn side(&self, ty: Type) -> Side {
        Side { ty: self.types.representative(ty), origin: self.types.origin(ty) }
    }

    #[cold]
    fn fail(&self, reason: Reason, expected: Type, found: Type) -> Mismatch {
        Mismatch::new(reason, self.side(expected), self.side(found))
    }

    fn unify(&mut self, expected: Type, found: Type) -> Result<(), Mismatch> {
        let (expected, found) = (self.operand(expected), self.operand(found));
        if expected.root == found.root {
            return Ok(());
        }
        match (expected.node.content, found.node.content) {
            (Content::Variable, Content::Variable) => {
                let level = expected.node.level.min(found.node.level);
                let constraints = expected.node.constraints.union(found.node.constraints);
                self.types.graph.merge(expected.root, found.root);
                if (level, constraints) != (found.node.level, found.node.constraints) {
                    self.types.graph.set(found.root, Node { content: Content::Variable, level, constraints });
                }
                Ok(())
            }
            (Content::Variable, _) => self.bind(expected, found),
            (_, Content::Variable) => self.bind(found, expected),
            (Content::Error, _) | (_, Content::Error) => Ok(()),
            (
                Content::Apply { constructor, arguments },
                Content::Apply { constructor: other, arguments: other_arguments },
            ) if constructor == other && arguments.len() == other_arguments.len() => {
                let (expected, found) = (expected.given, found.given);
                with_stack(move || self.unify_arguments(expected, arguments, found, other_arguments))
            }
            (Content::Row { constructor, .. }, Content::Row { constructor: other, .. }) if constructor == other => {
                let (expected, found) = (expected.given, found.given);
                with_stack(move || self.unify_rows(expected, found))
            }
            _ => Err(self.fail(Reason::Different, expected.given, found.given)),
        }
    }

    #[inline(never)]
    fn unify_arguments(&mut self, expected: Type, left: Slice, found: Type, right: Slice) -> Result<(), Mismatch> {
        self.allow_failure();
        self.steps = self.steps.saturating_add(1);
        for (index, (left, right)) in left.range().zip(right.range()).enumerate() {
            let (left, right) = (self.types.arguments[left], self.types.arguments[right]);
            self.unify_part(left, right, expected, found, Part::Argument(index))?;
        }
        if self.steps > SHORT_WALK && left.len() > 0 {
            // The older one is kept, so that no level rises.
            let (expected, found) = (self.operand(expected), self.operand(found));
            let (dropped, kept) =
                if expected.node.level < found.node.level { (found, expected) } else { (expected, found) };
            self.types.graph.merge(dropped.root, kept.root);
        }
        Ok(())
    }

    #[inline]
    fn unify_part(&mut self, left: Type, right: Type, expected: Type, found: Type, part: Part) -> Result<(), Mismatch> {
        if left == right {
            return Ok(());
        }
        self.unify(left, right).map_err(|mismatch| mismatch.inside(part, self.side(expected), self.side(found)))
    }

    #[inline(always)]
    fn bind(&mut self, variable: Operand, solution: Operand) -> Result<(), Mismatch> {
        let Node { level, constraints, .. } = variable.node;
        if solution.node.level >= level {
            if self.types.occurs_within(solution.node.content, variable.root, level, &mut Seen::default()) {
                return Err(self.fail(Reason::Infinite, variable.given, solution.given));
            }
            if solution.node.level > level {
                self.lower(solution.root, level)?;
            }
        }
        if !solution.node.constraints.contains(constraints) {
            self.constrain(solution.given, constraints)?;
        }
        let origin = (solution.given != solution.root).then(|| self.types.origin(solution.given));
        let origin = origin.flatten().unwrap_or(self.span);
        self.types.graph.set(variable.root, Node::link(solution.root, origin));
        Ok(())
    }

    fn lower(&mut self, ty: Type, level: Level) -> Result<(), Mismatch> {
        self.allow_failure();
        self.types.lower(ty, level, Err).map_err(|rigid| self.fail(Reason::Escape, rigid, rigid))
    }

    /// Each node records the constraints before its parts are visited, so none is visited twice for one constraint.
    fn constrain(&mut self, ty: Type, constraints: Constraints) -> Result<(), Mismatch> {
        let (root, node) = self.types.graph.resolve(ty);
        let wanted = constraints.without(node.constraints);
        let (unmet, passed_on) = match node.content {
            _ if wanted.is_empty() => return Ok(()),
            Content::Error | Content::Link { .. } => return Ok(()),
            Content::Variable => (Constraints::NONE, Constraints::NONE),
            Content::Rigid(_) => (wanted, Constraints::NONE),
            Content::Apply { constructor, .. } | Content::Row { constructor, .. } => {
                let declaration = self.types.declaration(constructor);
                let conditional = wanted.without(declaration.unconditional);
                (conditional.without(declaration.structural), conditional)
            }
        };
        if !unmet.is_empty() {
            return Err(self.fail(Reason::Unmet(unmet), ty, ty));
        }
        self.allow_failure();
        self.types.graph.set(root, Node { constraints: node.constraints.union(wanted), ..node });
        let mut index = 0;
        while let Some(part) = self.types.part(node.content, index) {
            if !self.types.is_vacant(node.content, index) {
                with_stack(|| self.constrain(part, passed_on)).map_err(|mismatch| mismatch.or_origin(self.side(ty)))?;
            }
            index += 1;
        }
        Ok(())
    }
}
