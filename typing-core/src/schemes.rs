//! Let-polymorphism by levels, after Rémy.
//!
//! Invariant: whatever an enclosing binding can see has that binding's level or an older one. So the variables and rows
//! that are still young when a level is left belong to the bound value alone, and can be quantified without a look at
//! the environment. The walks end because each changes the level that let it in, or keeps a set of visited nodes.

use std::convert::Infallible;

use rustc_hash::FxHashSet;
use source_core::Span;
use source_core::limits::with_stack;

use crate::copy::Treatment;
use crate::node::{Content, GENERIC, GROUND, Level, Node, OUTERMOST};
use crate::{Part, StepKind, TooLarge, Type, Types, Variance, View};

/// A type that is copied afresh, as far as it is quantified, at each use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scheme(Type);

impl Scheme {
    /// A scheme that quantifies nothing new: that of a parameter, or of one part of another scheme's body.
    #[inline]
    pub fn of(ty: Type) -> Self {
        Self(ty)
    }

    /// The type under the quantifier, for printing and inspection. Unify only its instances.
    #[inline]
    pub fn body(self) -> Type {
        self.0
    }
}

/// Decides what a binding must not generalise, in a language where evaluating it may allocate mutable state.
pub trait ValueRestriction {
    /// Whether `unknown`, a variable or a row that occurs with `variance` in the binding's type, stays monomorphic.
    ///
    /// All that lies below such a row stays so too.
    fn is_weak(&mut self, types: &Types, unknown: Type, variance: Variance) -> bool;

    /// The variance of one part of `holder`. By default it is as declared, and members are covariant.
    fn variance(&self, types: &Types, holder: Type, part: Part) -> Variance {
        match (types.view(holder), part) {
            (View::Apply(constructor, arguments), Part::Argument(index)) => {
                types.declaration(constructor).variance(index, arguments.len())
            }
            _ => Variance::Covariant,
        }
    }
}

/// Garrigue's relaxed value restriction, for a binding that is not a value: only covariant unknowns are generalised.
#[derive(Clone, Copy, Debug, Default)]
pub struct Relaxed;

impl ValueRestriction for Relaxed {
    fn is_weak(&mut self, _: &Types, _: Type, variance: Variance) -> bool {
        variance != Variance::Covariant
    }
}

impl Types {
    /// Starts on the value of a binding.
    #[inline]
    pub fn enter_level(&mut self) {
        self.level = (self.level + 1).min(GENERIC - 1);
    }

    /// Finishes the value of a binding. Its type must now be [generalised](Self::generalise) or
    /// [kept monomorphic](Self::monomorphic).
    #[inline]
    pub fn leave_level(&mut self) {
        self.level = (self.level - 1).max(OUTERMOST);
    }

    /// Quantifies all that `ty` does not share with the enclosing levels, rigid variables included.
    ///
    /// ```
    /// use typing_core::{Declaration, Form, Span, Types};
    ///
    /// let (mut types, span) = (Types::new(), Span::default());
    /// let function = types.declare(Declaration::new("->", Form::Function));
    /// types.enter_level();
    /// let parameter = types.variable();
    /// let identity = types.apply(function, &[parameter, parameter]);
    /// types.leave_level();
    /// let identity = types.generalise(identity, span);
    ///
    /// for name in ["number", "string"] {
    ///     let (argument, result) = (types.declare_constant(name), types.variable());
    ///     let (instance, call) = (types.instantiate(identity, span)?, types.apply(function, &[argument, result]));
    ///     types.unify(instance, call, span)?;
    ///     assert_eq!(types.show(result), name);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "generalize")]
    pub fn generalise(&mut self, ty: Type, span: Span) -> Scheme {
        self.quantify(ty);
        self.record_types(StepKind::Generalise, span, &[ty], "");
        Scheme(ty)
    }

    /// As [`generalise`](Self::generalise), sparing what `restriction` finds weak.
    ///
    /// ```
    /// use typing_core::{Declaration, Relaxed, Span, Types, Variance};
    ///
    /// let mut types = Types::new();
    /// let list = types.declare(Declaration::named("list").with_variances([Variance::Covariant]));
    /// let cell = types.declare(Declaration::named("cell"));
    /// let is_polymorphic = [list, cell].map(|constructor| {
    ///     types.enter_level();
    ///     let item = types.variable();
    ///     let empty = types.apply(constructor, &[item]);
    ///     types.leave_level();
    ///     let scheme = types.generalise_with(empty, &mut Relaxed, Span::default());
    ///     types.is_quantified(scheme.body())
    /// });
    /// assert_eq!(is_polymorphic, [true, false]);
    /// ```
    pub fn generalise_with(&mut self, ty: Type, restriction: &mut impl ValueRestriction, span: Span) -> Scheme {
        for unknown in self.weak_unknowns(&[ty], restriction) {
            self.monomorphic(unknown);
        }
        self.generalise(ty, span)
    }

    /// Quantifies nothing, and keeps later bindings of this level from quantifying any part of `ty`.
    pub fn monomorphic(&mut self, ty: Type) -> Scheme {
        let Ok(()) = self.lower::<Infallible>(ty, self.level, |_| Ok(()));
        Scheme(ty)
    }

    /// The variables and rows of `roots` that could be generalised here, but that `restriction` finds weak.
    pub fn weak_unknowns(&self, roots: &[Type], restriction: &mut impl ValueRestriction) -> Vec<Type> {
        let mut weak = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending: Vec<(Type, Variance)> = roots.iter().map(|&root| (root, Variance::Covariant)).collect();
        while let Some((ty, variance)) = pending.pop() {
            let (root, node) = self.graph.resolve(ty);
            if node.level <= self.level || !seen.insert((root, variance)) {
                continue;
            }
            if node.level != GENERIC && !self.is_exact(node.content) && restriction.is_weak(self, root, variance) {
                weak.push(root);
            }
            let mut visit = |ty, part| pending.push((ty, variance.then(restriction.variance(self, root, part))));
            match self.view(root) {
                View::Apply(_, arguments) => {
                    arguments.iter().enumerate().for_each(|(index, &ty)| visit(ty, Part::Argument(index)));
                }
                View::Row(row) => {
                    row.members().iter().for_each(|member| visit(member.ty(), Part::Member(member.name())))
                }
                _ => {}
            }
        }
        weak
    }

    /// Whether `ty` is, or holds, something that a scheme quantifies.
    #[inline]
    pub fn is_quantified(&self, ty: Type) -> bool {
        self.graph.resolve(ty).1.level == GENERIC
    }

    /// A fresh copy of the quantified part of `scheme`, sharing the rest.
    ///
    /// # Errors
    /// If the copy would be too large.
    #[inline]
    pub fn instantiate(&mut self, scheme: Scheme, span: Span) -> Result<Type, TooLarge> {
        if !self.is_quantified(scheme.0) {
            return Ok(scheme.0);
        }
        self.record_types(StepKind::Instantiate, span, &[scheme.0], "");
        self.copy(scheme.0, self.level, |_, node| if node.level == GENERIC { Treatment::Copy } else { Treatment::Keep })
    }

    /// Marks the young unknowns of `ty`, and the nodes that lead to them, as generic. Returns `ty`'s exact level.
    #[inline(always)]
    fn quantify(&mut self, ty: Type) -> Level {
        let (root, node) = self.graph.resolve(ty);
        if node.level <= self.level || node.level == GENERIC {
            return node.level;
        }
        with_stack(|| self.quantify_young(root, node))
    }

    fn quantify_young(&mut self, root: Type, node: Node) -> Level {
        // Set first, so that a cycle stops here.
        self.graph.set(root, Node { level: GENERIC, ..node });
        if let Content::Variable | Content::Rigid(_) = node.content {
            return GENERIC;
        }
        let mut level = if self.is_exact(node.content) { GROUND } else { GENERIC };
        let Ok(()) = self.try_parts::<Infallible>(node.content, |types, part| {
            level = level.max(types.quantify(part));
            Ok(())
        });
        if level != GENERIC {
            self.graph.set(root, Node { level, ..node });
        }
        level
    }
}
