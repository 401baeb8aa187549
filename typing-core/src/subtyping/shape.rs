//! Building types in normal form, and taking them apart.
//!
//! Invariants: a sum has at least two members, all distinct, and none is a sum or the bottom type. The base of a
//! constrained type is neither a sum, dynamic nor constrained. The instance of a class object is neither a sum nor
//! dynamic.

use rustc_hash::FxHashSet;

use super::{Hierarchy, Inference, List, Nominal, Role};
use crate::{Constructor, Extent, Form, Member, Name, Row, Type, View};

/// A sum with more members than this is searched by hashing.
const SHORT_SUM: usize = 8;

/// What a type is, in a [`Hierarchy`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Shape<'a> {
    /// [`Type::ERROR`], which is related to everything.
    Error,
    /// [`Hierarchy::bottom`].
    Bottom,
    /// [`Hierarchy::dynamic`].
    Dynamic,
    /// A type parameter or a quantified variable.
    Variable(Name),
    /// A variable that unification has not solved.
    Unsolved,
    /// A class or a protocol, and its arguments.
    Nominal(Nominal, &'a [Type]),
    /// An application of a constructor of [`Form::Function`]: its parameters and its result.
    Function(&'a [Type], Type),
    /// An application of any other of the store's constructors.
    Structural(Constructor, &'a [Type]),
    /// A record or a variant.
    Row(Row<'a>),
    /// A value of any of these types.
    Sum(&'a [Type]),
    /// A value of the first type that also implements these protocols.
    Constrained(Type, &'a [Type]),
    /// The class object of this type's values.
    ClassObject(Type),
    /// The unknown class of the receiver, which hands up the arguments of this class or protocol.
    SelfType(Type),
    /// A type for all values of some variables.
    Quantified {
        /// The variables.
        variables: &'a [Type],
        /// How each is inferred; empty if they are instantiated explicitly.
        clause: &'a [Inference],
        /// The type that they scope over.
        body: Type,
    },
}

impl Hierarchy {
    /// What `ty` is.
    #[inline]
    pub fn shape(&self, ty: Type) -> Shape<'_> {
        let (constructor, arguments) = match self.types.view(ty) {
            View::Error => return Shape::Error,
            View::Variable => return Shape::Unsolved,
            View::Rigid(name) => return Shape::Variable(name),
            View::Row(row) => return Shape::Row(row),
            View::Apply(constructor, arguments) => (constructor, arguments),
        };
        match (self.role(constructor), arguments) {
            (&Role::Nominal(nominal), _) if arguments.len() == self.formals(nominal).len() => {
                Shape::Nominal(nominal, arguments)
            }
            (Role::Structural { .. }, [parameters @ .., result])
                if self.types.declaration(constructor).form() == Form::Function =>
            {
                Shape::Function(parameters, *result)
            }
            (Role::Bottom, _) => Shape::Bottom,
            (Role::Dynamic, _) => Shape::Dynamic,
            (Role::Sum, _) => Shape::Sum(arguments),
            (Role::Constrained, [base, protocols @ ..]) => Shape::Constrained(*base, protocols),
            (Role::ClassObject, &[instance]) => Shape::ClassObject(instance),
            (Role::SelfType, &[_, instance]) => Shape::SelfType(instance),
            (Role::Quantified { clause }, &[body, ref variables @ ..]) => Shape::Quantified { variables, clause, body },
            _ => Shape::Structural(constructor, arguments),
        }
    }

    /// One of the store's constructors applied to `arguments`.
    pub fn apply(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        *self
            .applications
            .entry((constructor, List::from_slice(arguments)))
            .or_insert_with(|| self.types.apply(constructor, arguments))
    }

    /// The closed row of the kind `constructor` that has exactly `fields`. Of those that share a name, the first counts.
    pub fn record(&mut self, constructor: Constructor, fields: impl IntoIterator<Item = (Name, Type)>) -> Type {
        let mut fields: Vec<_> = fields.into_iter().collect();
        fields.sort_by_key(|&(name, _)| name);
        *self.records.entry((constructor, fields)).or_insert_with_key(|(_, fields)| {
            self.types.row(constructor, Extent::Closed, fields.iter().map(|&(name, ty)| Member::required(name, ty)))
        })
    }

    /// The type of a value of any of `members`. Sums are flat sets, and the empty one is the bottom type.
    pub fn sum(&mut self, members: &[Type]) -> Type {
        let mut flat = List::new();
        for &member in members {
            match self.shape(member) {
                Shape::Error => return Type::ERROR,
                Shape::Bottom => {}
                Shape::Sum(inner) => flat.extend_from_slice(inner),
                _ => flat.push(self.types.representative(member)),
            }
        }
        remove_repeats(&mut flat);
        match flat[..] {
            [] => self.bottom(),
            [only] => only,
            _ => {
                let sum = self.apply(self.forms.sum, &flat);
                if flat.len() > SHORT_SUM {
                    self.long_sums.extend(flat.iter().map(|&member| (sum, member)));
                }
                sum
            }
        }
    }

    /// The values of `base` that implement `protocols`. Constraints merge, distribute over a sum, and make the
    /// dynamic type the top type.
    pub fn constrain(&mut self, base: Type, protocols: &[Type]) -> Type {
        let mut parts = match self.shape(base) {
            _ if protocols.is_empty() => return base,
            _ if protocols.contains(&Type::ERROR) => return Type::ERROR,
            Shape::Error | Shape::Bottom => return base,
            Shape::Sum(_) => return self.distribute(base, |hierarchy, member| hierarchy.constrain(member, protocols)),
            Shape::Dynamic => List::from_slice(&[self.top()]),
            Shape::Constrained(..) => self.parts(base),
            _ => List::from_slice(&[base]),
        };
        parts.extend_from_slice(protocols);
        remove_repeats(&mut parts);
        if parts.len() == 1 { parts[0] } else { self.apply(self.forms.constrained, &parts) }
    }

    /// The type of the class object of an `instance`. It distributes over a sum, and leaves the dynamic type alone.
    pub fn class_object(&mut self, instance: Type) -> Type {
        match self.shape(instance) {
            Shape::Error | Shape::Bottom | Shape::Dynamic => instance,
            Shape::Sum(_) => self.distribute(instance, Self::class_object),
            _ => self.apply(self.forms.class_object, &[instance]),
        }
    }

    /// Whether `member` is literally one of the members of `sum`.
    pub(super) fn has_member(&self, sum: Type, member: Type) -> bool {
        match self.shape(sum) {
            Shape::Sum(members) if members.len() <= SHORT_SUM => members.contains(&member),
            _ => self.long_sums.contains(&(sum, member)),
        }
    }

    /// The arguments of an application, copied so that the hierarchy can grow while they are in use.
    pub(super) fn parts(&self, ty: Type) -> List {
        match self.types.view(ty) {
            View::Apply(_, arguments) => List::from_slice(arguments),
            _ => List::new(),
        }
    }

    fn distribute(&mut self, sum: Type, mut build: impl FnMut(&mut Self, Type) -> Type) -> Type {
        let members: List = self.parts(sum).into_iter().map(|member| build(self, member)).collect();
        self.sum(&members)
    }
}

fn remove_repeats(types: &mut List) {
    if types.len() > SHORT_SUM {
        let mut seen = FxHashSet::default();
        types.retain(|ty| seen.insert(*ty));
    } else {
        let all = types.clone();
        *types = all.iter().enumerate().filter(|&(index, ty)| !all[..index].contains(ty)).map(|(_, &ty)| ty).collect();
    }
}
