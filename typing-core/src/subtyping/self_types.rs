//! Self types, and the inherited type constructors that rebuild a receiver at other arguments.
//!
//! Each walk visits a pair of nodes, or a node in a polarity, at most once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::substitution::Substitution;
use super::{Error, Feature, Hierarchy, Kind, List, Nominal, Shape};
use crate::{Span, Type, Variance, View};

/// The value that a feature is selected from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Receiver {
    ty: Type,
    holder: Type,
}

impl Receiver {
    /// A receiver of type `ty`, in which the feature was found.
    pub fn new(ty: Type) -> Self {
        Self { ty, holder: ty }
    }

    /// Says which class, protocol or self type of a constrained receiver the feature was found in.
    #[must_use]
    pub fn with_holder(self, holder: Type) -> Self {
        Self { holder, ..self }
    }
}

/// What the self types of one feature stand for.
pub(super) struct SelfBinding {
    pub ty: Type,
    holder: Type,
    /// The feature's owner, with the arguments that the holder hands up to it.
    view: Type,
}

impl SelfBinding {
    /// The meaning of the self type that hands up the arguments of `instance`.
    pub(super) fn bind(&self, hierarchy: &mut Hierarchy, instance: Type) -> Result<Type, Error> {
        if hierarchy.are_equal(instance, self.view)? {
            return Ok(self.ty);
        }
        let rebuilt = hierarchy.propagate(hierarchy.without_self(self.holder), instance)?;
        Ok(match hierarchy.shape(self.holder) {
            Shape::SelfType(_) => hierarchy.self_type(rebuilt),
            Shape::Nominal(nominal, _) if hierarchy.kind(nominal) == Kind::Protocol => {
                hierarchy.constrain(hierarchy.top(), &[rebuilt])
            }
            _ => rebuilt,
        })
    }
}

impl Hierarchy {
    /// The unknown class of the receiver, as a subtype of `instance`. Inside a declaration that is its
    /// [`own_type`](Self::own_type); another instance of it means the same unknown class at other arguments.
    pub fn self_type(&mut self, instance: Type) -> Type {
        if instance == Type::ERROR {
            instance
        } else {
            self.apply(self.forms.self_type, &[self.forms.receiver, instance])
        }
    }

    /// The type of `feature` for `receiver`: the owner's formals are what the receiver hands up, and self types are
    /// the receiver, [rebuilt](Self::rebuild) where they have other arguments.
    ///
    /// # Errors
    /// If the receiver cannot be rebuilt so.
    pub fn feature_type(&mut self, feature: Feature, receiver: Receiver) -> Result<Type, Error> {
        self.begin();
        self.bind_feature(feature.ty, feature.owner, receiver, Vec::new())
    }

    /// As [`feature_type`](Self::feature_type), once the feature's variables are [inferred](Self::infer) from the
    /// `arguments` of a call. They come first because the receiver is rebuilt from their values.
    ///
    /// # Errors
    /// If inference fails, or the receiver cannot be rebuilt.
    pub fn call_type(
        &mut self,
        feature: Feature,
        receiver: Receiver,
        arguments: &[Type],
        span: Span,
    ) -> Result<Type, Error> {
        self.begin();
        let (body, inferred) = self.inferred(feature.ty, arguments)?;
        let instance = self.bind_feature(body, feature.owner, receiver, inferred)?;
        self.trace_instance(feature.ty, instance, span);
        Ok(instance)
    }

    /// The instance of the declaration of `base` that hands up the arguments of `ancestor`. This applies an inherited
    /// type constructor.
    ///
    /// What the declaration hands up is a pattern in its formals, and the arguments must have its form (lateral
    /// substitutability). The formals so found rebuild the declaration (reverse propagation), and the others keep
    /// their arguments in `base`. The dynamic type has every form.
    ///
    /// ```
    /// use typing_core::subtyping::{Hierarchy, Kind, Rules};
    /// use typing_core::{Types, Variance};
    ///
    /// let mut hierarchy = Hierarchy::new(Types::new(), Rules::default());
    /// let [item, element, row] = ["T", "E", "R"].map(|name| hierarchy.variable(name));
    /// let list = hierarchy.declare("List", Kind::Class, &[(item, Variance::Invariant)]);
    /// let bag = hierarchy.declare("Bag", Kind::Class, &[(element, Variance::Invariant)]);
    /// let matrix = hierarchy.declare("Matrix", Kind::Class, &[(row, Variance::Invariant)]);
    /// let mut bag_of_lists = |item| {
    ///     let items = hierarchy.instance(list, &[item]);
    ///     hierarchy.instance(bag, &[items])
    /// };
    /// let (parent, wanted) = (bag_of_lists(row), bag_of_lists(element));
    /// assert!(hierarchy.inherit(&[(matrix, vec![parent])]).is_empty());
    /// let rebuilt = hierarchy.rebuild(hierarchy.own_type(matrix), wanted)?;
    /// assert_eq!(hierarchy.show(rebuilt), "Matrix<E>");
    /// # Ok::<(), typing_core::subtyping::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an argument has another form, or `ancestor` is none.
    pub fn rebuild(&mut self, base: Type, ancestor: Type) -> Result<Type, Error> {
        self.begin();
        self.propagate(base, ancestor)
    }

    /// Whether every self type in `ty` stands in a covariant place. If not, a feature of that type is safe only on a
    /// receiver whose class is known exactly.
    pub fn is_covariant_in_self(&self, ty: Type) -> bool {
        let (mut pending, mut seen) = (vec![(ty, Variance::Covariant)], FxHashSet::default());
        while let Some((ty, outer)) = pending.pop() {
            if self.types.is_ground(ty) || !seen.insert((ty, outer)) {
                continue;
            }
            match self.shape(ty) {
                Shape::SelfType(_) if outer != Variance::Covariant => return false,
                Shape::SelfType(instance) => pending.push((instance, Variance::Invariant)),
                _ => {
                    let parts = self.types.parts(ty).enumerate();
                    pending.extend(parts.map(|(index, part)| (part, outer.then(self.variance(ty, index)))));
                }
            }
        }
        true
    }

    /// How `holder` varies with its part `index`.
    pub(super) fn variance(&self, holder: Type, index: usize) -> Variance {
        match (self.shape(holder), self.types.view(holder)) {
            (Shape::Function(parameters, _), _) if index < parameters.len() => self.rules.parameters,
            (Shape::Nominal(..) | Shape::Structural(..), View::Apply(constructor, arguments)) => {
                self.types.declaration(constructor).variance(index, arguments.len())
            }
            // A marked member, such as a mutable one, can be used in both directions.
            (Shape::Row(row), _) if !row.members()[index].marks().is_empty() => Variance::Invariant,
            (Shape::Row(row), _) => self.types.declaration(row.constructor()).variance(0, 1),
            _ => Variance::Covariant,
        }
    }

    pub(super) fn without_self(&self, ty: Type) -> Type {
        if let Shape::SelfType(instance) = self.shape(ty) { instance } else { ty }
    }

    /// Formals, variables and self types are replaced at once, as the receiver's arguments may hold any of them.
    pub(super) fn bind_feature(
        &mut self,
        ty: Type,
        owner: Nominal,
        Receiver { ty: receiver, holder }: Receiver,
        mut replacements: Vec<(Type, Type)>,
    ) -> Result<Type, Error> {
        if self.types.is_ground(ty) {
            return Ok(ty);
        }
        let view = self.view_as(holder, owner)?.unwrap_or_else(|| self.instance(owner, &[]));
        replacements.extend(self.formals_at(view));
        Substitution::new(&replacements, Some(&SelfBinding { ty: receiver, holder, view })).apply(self, ty)
    }

    fn propagate(&mut self, base: Type, wanted: Type) -> Result<Type, Error> {
        let unrelated = Error::NotAnAncestor(base, wanted);
        let (Shape::Nominal(nominal, _), Shape::Nominal(ancestor, _)) = (self.shape(base), self.shape(wanted)) else {
            return if [base, wanted].contains(&Type::ERROR) { Ok(Type::ERROR) } else { Err(unrelated) };
        };
        if nominal == ancestor {
            return Ok(wanted);
        }
        let handed = self.view_as(self.own_type(nominal), ancestor)?.ok_or(unrelated)?;
        let found = self.match_forms(nominal, handed, wanted)?;
        let kept = self.formals(nominal).iter().zip(self.parts(base));
        let arguments: List = kept.map(|(formal, kept)| *found.get(formal).unwrap_or(&kept)).collect();
        Ok(self.instance(nominal, &arguments))
    }

    /// The value of each formal of `nominal` that makes the arguments of `handed` those of `wanted`.
    fn match_forms(&mut self, nominal: Nominal, handed: Type, wanted: Type) -> Result<FxHashMap<Type, Type>, Error> {
        let formals = &List::from_slice(self.formals(nominal));
        let paired = |hierarchy: &Self, patterns, arguments| {
            hierarchy.parts(patterns).into_iter().zip(hierarchy.parts(arguments)).rev()
        };
        let mut pending: Vec<(Type, Type)> = paired(self, handed, wanted).collect();
        let (mut found, mut seen) = (FxHashMap::default(), FxHashSet::default());
        while let Some((pattern, argument)) = pending.pop() {
            self.spend(1)?;
            if !seen.insert((pattern, argument)) {
                continue;
            }
            match (self.shape(pattern), self.shape(argument)) {
                _ if formals.contains(&pattern) => {
                    let first = *found.entry(pattern).or_insert(argument);
                    if !self.are_equal(first, argument)? {
                        return Err(Error::Disagreement { formal: pattern, first, second: argument });
                    }
                }
                (_, Shape::Dynamic | Shape::Error) => {
                    pending.extend(self.types.parts(pattern).map(|part| (part, argument)));
                }
                (Shape::Nominal(class, _), Shape::Nominal(same, _))
                    if class == same && !self.types.is_ground(pattern) =>
                {
                    pending.extend(paired(self, pattern, argument));
                }
                _ => {
                    if self.mention_any(List::from_slice(&[pattern]), formals)? || !self.are_equal(pattern, argument)? {
                        return Err(Error::Form { nominal, pattern, argument });
                    }
                }
            }
        }
        Ok(found)
    }
}
