//! Opaque types, and the casts that let their own module see through them.
//!
//! A cast works in three steps. The target is *aligned* with the source: wherever just one of them has one of this
//! module's opaque types, the target is given the source's choice. The aligned target is unified with the source. Then
//! the target's own choices are *restored* in the outcome. Both walks end because they remember each pair of nodes.

use rustc_hash::FxHashMap;
use source_core::limits::with_stack;
use source_core::{Diagnostic, Span};
use typing_core::{Constructor, Extent, Member, Mismatch, Scheme, Type, Types, View};

use super::Checker;
use crate::syntax::tree::Identifier;
use crate::types::{Kind, nominal};

impl Checker<'_> {
    /// Makes the implementation in `parts[0]` one fixed type for each choice of the parameters after it.
    ///
    /// Otherwise a cast in and a cast out could disagree about what is inside.
    pub(super) fn fix_implementation(&mut self, name: Identifier, parts: &mut [Type]) {
        let parameters: Vec<Type> = parts[1..].iter().map(|&parameter| self.types.representative(parameter)).collect();
        if self.variables(parts[0]).any(|variable| !parameters.contains(&variable)) {
            let message =
                format!("the opaque type `{}` has a type variable that is not a parameter", self.text(name.name));
            let diagnostic = Diagnostic::error("type/opaque-variable", message, name.span);
            parts[0] = self.report(diagnostic.with_note("`list?` and `map` have a hidden variable too"));
        }
        for node in self.types.nodes(parts[0]).collect::<Vec<_>>() {
            if let Err(mismatch) = freeze(&mut self.types, node, name.span) {
                self.report(self.explain(&mismatch));
            }
        }
    }

    /// Declares the opaque type whose `implementation` is given, and returns the bundle that its name stands for.
    pub(super) fn declare_opaque(&mut self, owner: &str, name: Identifier, implementation: Scheme) -> Scheme {
        let mut identity = format!("{}:{}", owner.to_lowercase().replace('.', "/"), self.text(name.name));
        if self.types.constructor(&identity).is_some_and(|namesake| self.implementations.contains_key(&namesake)) {
            identity = format!("{identity}#{}", self.implementations.len());
        }
        let constructor = nominal(&mut self.types, &identity);
        if owner == self.unit_name {
            self.implementations.insert(constructor, implementation);
        }
        let mut parts: Vec<Type> = self.types.parts(implementation.body()).collect();
        parts[0] = self.types.apply(constructor, &parts[1..]);
        Scheme::of(self.types.apply(self.vocabulary.typedef, &parts))
    }

    /// Whether a typedef's `bundle` names one of this file's opaque types.
    pub(super) fn implements(&self, bundle: Scheme) -> bool {
        self.types
            .parts(bundle.body())
            .next()
            .is_some_and(|ty| own_opaque(&self.types, &self.implementations, ty).is_some())
    }

    /// The type of `source as target`, or `None` if this cast is not one into or out of an opaque type.
    pub(super) fn opaque_cast(&mut self, source: Type, target: Type, span: Span) -> Option<Type> {
        let implementations = &self.implementations;
        let has_own = |ty| self.types.nodes(ty).any(|node| own_opaque(&self.types, implementations, node).is_some());
        if implementations.is_empty() || !(has_own(target) || has_own(source)) {
            return None;
        }
        let may_convert = matches!(self.kind(target), Kind::JavaClass(_) | Kind::JavaArray(_));
        let outcome = self.types.attempt(|types| {
            let (aligned, revealed, restored, shared) = Default::default();
            Cast { types, implementations, span, aligned, revealed, restored, shared }.run(source, target)
        });
        match outcome {
            Ok(ty) => Some(ty),
            Err(_) if may_convert => None,
            Err(mismatch) => {
                let rule = "a cast into or out of an opaque type must match the type that implements it";
                self.report(self.explain(&mismatch).with_note(rule));
                Some(target)
            }
        }
    }
}

fn own_opaque(types: &Types, implementations: &FxHashMap<Constructor, Scheme>, ty: Type) -> Option<Constructor> {
    let View::Apply(constructor, _) = types.view(ty) else { return None };
    implementations.contains_key(&constructor).then_some(constructor)
}

/// If `ty` is a row, fixes it at exactly the members that it lists.
fn freeze(types: &mut Types, ty: Type, span: Span) -> Result<(), Mismatch> {
    let View::Row(row) = types.view(ty) else { return Ok(()) };
    let required = |member: &Member| Member::required(member.name(), member.ty()).with_marks(member.marks());
    let (constructor, members): (_, Vec<Member>) = (row.constructor(), row.members().iter().map(required).collect());
    let exact = types.row(constructor, Extent::Closed, members);
    types.unify(ty, exact, span)
}

struct Cast<'a> {
    types: &'a mut Types,
    implementations: &'a FxHashMap<Constructor, Scheme>,
    span: Span,
    aligned: FxHashMap<(Type, Type), Type>,
    /// For each part of the target that reveals an opaque type of the source, its aligned form.
    revealed: FxHashMap<Type, Type>,
    restored: FxHashMap<(Type, Type), Type>,
    /// How many times each node of the source is referred to.
    shared: FxHashMap<Type, u32>,
}

impl Cast<'_> {
    fn run(mut self, source: Type, target: Type) -> Result<Type, Mismatch> {
        let aligned = self.align(target, source)?;
        self.types.unify(aligned, source, self.span)?;
        let types = &*self.types;
        for part in types.nodes(source).flat_map(|node| types.parts(node)).chain([source]) {
            *self.shared.entry(types.representative(part)).or_default() += 1;
        }
        self.restore(target, source)
    }

    fn own_opaque(&self, ty: Type) -> Option<Constructor> {
        own_opaque(self.types, self.implementations, ty)
    }

    fn implementation(&mut self, constructor: Constructor, opaque: Type) -> Result<Type, Mismatch> {
        let bundle = self.types.instantiate(self.implementations[&constructor], self.span).unwrap_or(Type::ERROR);
        let parts: Vec<Type> = self.types.parts(bundle).collect();
        for (&parameter, argument) in parts.iter().skip(1).zip(self.types.parts(opaque).collect::<Vec<_>>()) {
            self.types.unify(parameter, argument, self.span)?;
        }
        Ok(parts.first().copied().unwrap_or(Type::ERROR))
    }

    /// `target`, rewritten to have an opaque type just where `source` does.
    fn align(&mut self, target: Type, source: Type) -> Result<Type, Mismatch> {
        match (self.own_opaque(target), self.own_opaque(source)) {
            (Some(wanted), Some(given)) if wanted == given => {}
            // Of two opaque types, only the later can be implemented by the earlier.
            (Some(wanted), given) if Some(wanted) > given => {
                let implementation = self.implementation(wanted, target)?;
                return with_stack(|| self.align(implementation, source));
            }
            (_, Some(given)) if !matches!(self.types.view(target), View::Variable) => {
                let implementation = self.implementation(given, source)?;
                let aligned = with_stack(|| self.align(target, implementation))?;
                self.types.unify(aligned, implementation, self.span)?;
                self.revealed.insert(self.types.representative(target), aligned);
                return Ok(source);
            }
            _ => {}
        }
        self.rebuild(target, source, |cast| &mut cast.aligned, Self::align)
    }

    /// `outcome`, rewritten to have an opaque type just where `target` does.
    fn restore(&mut self, target: Type, outcome: Type) -> Result<Type, Mismatch> {
        if self.own_opaque(target).is_some() {
            return Ok(target);
        }
        let revealed = self.revealed.get(&self.types.representative(target)).copied();
        let outcome = revealed.filter(|_| self.own_opaque(outcome).is_some()).unwrap_or(outcome);
        if self.types.representative(target) == self.types.representative(outcome) {
            return Ok(outcome);
        }
        // A rebuilt row is no longer tied to its other occurrences, so none of them may change any more.
        if self.shared.get(&self.types.representative(outcome)).is_some_and(|&count| count > 1) {
            freeze(self.types, outcome, self.span)?;
        }
        self.rebuild(outcome, target, |cast| &mut cast.restored, |cast, outcome, target| cast.restore(target, outcome))
    }

    /// `ty` with `rewrite` applied to each part, beside the same part of `guide`; or `ty` itself if nothing changes.
    fn rebuild(
        &mut self,
        ty: Type,
        guide: Type,
        memory: fn(&mut Self) -> &mut FxHashMap<(Type, Type), Type>,
        rewrite: fn(&mut Self, Type, Type) -> Result<Type, Mismatch>,
    ) -> Result<Type, Mismatch> {
        let key = (self.types.representative(ty), self.types.representative(guide));
        if let Some(&known) = memory(self).get(&key) {
            return Ok(known);
        }
        let pairs = self.corresponding_parts(ty, guide);
        if pairs.is_empty() {
            return Ok(ty);
        }
        // This stands for the result in its own parts, if the type is recursive.
        let knot = self.types.variable();
        memory(self).insert(key, knot);
        let mut parts = Vec::with_capacity(pairs.len());
        for &(part, guide) in &pairs {
            parts.push(with_stack(|| rewrite(self, part, guide))?);
        }
        let rebuilt = match self.types.view(ty) {
            _ if parts.iter().eq(pairs.iter().map(|pair| &pair.0)) => ty,
            View::Apply(constructor, _) => self.types.apply(constructor, &parts),
            View::Row(row) => {
                let members: Vec<Member> =
                    row.members().iter().zip(parts).map(|(member, ty)| member.with_type(ty)).collect();
                self.types.row(row.constructor(), row.extent(), members)
            }
            _ => ty,
        };
        memory(self).insert(key, rebuilt);
        self.types.unify(knot, rebuilt, self.span).map(|()| rebuilt)
    }

    /// Each part of `ty`, with the same part of `guide` or else with the error type.
    fn corresponding_parts(&self, ty: Type, guide: Type) -> Vec<(Type, Type)> {
        match (self.types.view(ty), self.types.view(guide)) {
            (View::Apply(constructor, parts), View::Apply(other, guides))
                if constructor == other && parts.len() == guides.len() =>
            {
                parts.iter().copied().zip(guides.iter().copied()).collect()
            }
            (View::Row(row), View::Row(guides)) => {
                let pair =
                    |member: &Member| (member.ty(), guides.member(member.name()).map_or(Type::ERROR, Member::ty));
                row.members().iter().map(pair).collect()
            }
            _ => self.types.parts(ty).map(|part| (part, Type::ERROR)).collect(),
        }
    }
}
