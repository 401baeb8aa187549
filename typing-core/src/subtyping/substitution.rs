//! Simultaneous substitution that keeps types in normal form and captures no variable.
//!
//! Invariant: under one set of replacements each node is visited once, and ground parts not at all. A quantifier
//! that hides or would capture a variable starts a new set, so each visit is also counted against the effort limit.

use rustc_hash::{FxHashMap, FxHashSet};
use source_core::limits::with_stack;

use super::self_types::SelfBinding;
use super::{Error, Hierarchy, List, Role, Shape};
use crate::{Constructor, Extent, Member, Row, Span, Type, View};

pub(super) struct Substitution<'a> {
    replacements: &'a [(Type, Type)],
    receiver: Option<&'a SelfBinding>,
    /// The replacements, and the image of each node so far.
    images: FxHashMap<Type, Type>,
}

impl<'a> Substitution<'a> {
    pub(super) fn new(replacements: &'a [(Type, Type)], receiver: Option<&'a SelfBinding>) -> Self {
        Self { replacements, receiver, images: replacements.iter().copied().collect() }
    }

    pub(super) fn apply(&mut self, hierarchy: &mut Hierarchy, ty: Type) -> Result<Type, Error> {
        if hierarchy.types.is_ground(ty) {
            return Ok(ty);
        }
        let ty = hierarchy.types.representative(ty);
        if let Some(&image) = self.images.get(&ty) {
            return Ok(image);
        }
        let image = match hierarchy.types.view(ty) {
            View::Apply(constructor, _) => with_stack(|| self.application(hierarchy, ty, constructor))?,
            View::Row(_) => with_stack(|| self.row(hierarchy, ty))?,
            _ => return Ok(ty),
        };
        self.images.insert(ty, image);
        Ok(image)
    }

    fn application(&mut self, hierarchy: &mut Hierarchy, ty: Type, constructor: Constructor) -> Result<Type, Error> {
        let original = hierarchy.parts(ty);
        hierarchy.spend(1 + original.len())?;
        if let Shape::Quantified { .. } = hierarchy.shape(ty) {
            return self.quantified(hierarchy, constructor, original);
        }
        let parts = original.iter().map(|&part| self.apply(hierarchy, part)).collect::<Result<List, _>>()?;
        Ok(match (hierarchy.role(constructor), &parts[..], self.receiver) {
            (Role::SelfType, &[_, instance], Some(receiver)) => receiver.bind(hierarchy, instance)?,
            _ if parts == original => ty,
            (Role::Sum, members, _) => hierarchy.sum(members),
            (Role::Constrained, [base, protocols @ ..], _) => hierarchy.constrain(*base, protocols),
            (Role::ClassObject, &[instance], _) => hierarchy.class_object(instance),
            _ => hierarchy.apply(constructor, &parts),
        })
    }

    fn row(&mut self, hierarchy: &mut Hierarchy, ty: Type) -> Result<Type, Error> {
        let View::Row(Row { constructor, extent, members }) = hierarchy.types.view(ty) else { return Ok(ty) };
        let mut members = members.to_vec();
        hierarchy.spend(1 + members.len())?;
        // A recursive row may be met again below itself. A variable stands for its image until that exists.
        let knot = hierarchy.types.declaration(constructor).recursive.then(|| hierarchy.types.variable());
        self.images.extend(knot.map(|knot| (ty, knot)));
        for member in &mut members {
            member.ty = self.apply(hierarchy, member.ty)?;
        }
        let is_plain = |member: &Member| member.required && member.marks.is_empty();
        let image = if extent == Extent::Closed && members.iter().all(is_plain) {
            hierarchy.record(constructor, members.iter().map(|&Member { name, ty, .. }| (name, ty)))
        } else {
            members.sort_by_key(|member| member.position);
            hierarchy.types.row(constructor, extent, members)
        };
        knot.map_or(Ok(()), |knot| hierarchy.types.unify(knot, image, Span::default())).map_err(|_| Error::Effort)?;
        Ok(image)
    }

    /// `parts` are the body, then the variables. Those keep their identity unless that would be wrong.
    fn quantified(&mut self, hierarchy: &mut Hierarchy, kind: Constructor, mut parts: List) -> Result<Type, Error> {
        let (body, variables) = (parts[0], List::from_slice(&parts[1..]));
        let mut visible = self.replacements.to_vec();
        visible.retain(|(replaced, _)| !variables.contains(replaced));
        let incoming = visible.iter().map(|&(_, image)| image).chain(self.receiver.map(|receiver| receiver.ty));
        let would_capture = hierarchy.mention_any(incoming.collect(), &variables)?;
        // Bounds belong to a variable, so one whose bounds change must become another variable.
        let bounds = variables.iter().flat_map(|&variable| hierarchy.bounds(variable).types()).collect();
        let replaced: List = visible.iter().map(|&(replaced, _)| replaced).chain([hierarchy.forms.receiver]).collect();
        let must_rename = would_capture || hierarchy.mention_any(bounds, &replaced)?;
        if !must_rename && visible.len() == self.replacements.len() {
            parts[0] = self.apply(hierarchy, body)?;
            return Ok(hierarchy.apply(kind, &parts));
        }
        if must_rename {
            parts[1..].iter_mut().for_each(|variable| *variable = hierarchy.namesake(*variable));
            visible.extend(variables.iter().copied().zip(parts[1..].iter().copied()));
        }
        let mut inner = Substitution::new(&visible, self.receiver);
        for (&old, &new) in variables.iter().zip(&parts[1..]).filter(|(old, new)| old != new) {
            let bounds = hierarchy.bounds(old).try_map(|bound| inner.apply(hierarchy, bound))?;
            hierarchy.bound(new, bounds);
        }
        parts[0] = inner.apply(hierarchy, body)?;
        Ok(hierarchy.apply(kind, &parts))
    }
}

impl Hierarchy {
    /// `ty` with the first of each pair, a [`variable`](Self::variable), replaced by the second, all at once.
    ///
    /// Unlike the store's own substitution, this knows quantifiers, and flattens the sums that it makes.
    ///
    /// # Errors
    /// If the result would be too large.
    pub fn substitute(&mut self, ty: Type, replacements: &[(Type, Type)]) -> Result<Type, Error> {
        self.begin();
        self.replace(ty, replacements)
    }

    pub(super) fn replace(&mut self, ty: Type, replacements: &[(Type, Type)]) -> Result<Type, Error> {
        if replacements.is_empty() || self.types.is_ground(ty) {
            return Ok(ty);
        }
        Substitution::new(replacements, None).apply(self, ty)
    }

    /// Whether one of `variables` may be free in one of `types`.
    ///
    /// Only a quantifier that binds all of them is passed over, so that one visit to each node is enough.
    pub(super) fn mention_any(&mut self, mut types: List, variables: &[Type]) -> Result<bool, Error> {
        let mut seen = FxHashSet::default();
        while let Some(ty) = types.pop().map(|ty| self.types.representative(ty)) {
            if self.types.is_ground(ty) || !seen.insert(ty) {
                continue;
            }
            self.spend(1 + variables.len() / 16)?;
            match self.shape(ty) {
                Shape::Variable(_) if variables.contains(&ty) => return Ok(true),
                Shape::Quantified { variables: bound, .. } if variables.iter().all(|own| bound.contains(own)) => {}
                Shape::Quantified { variables: bound, body, .. } => {
                    types.push(body);
                    types.extend(bound.iter().flat_map(|&variable| self.bounds(variable).types()));
                }
                _ => types.extend(self.types.parts(ty)),
            }
        }
        Ok(false)
    }
}
