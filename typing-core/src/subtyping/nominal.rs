//! Classes and protocols, and the arguments that they hand up to their ancestors.
//!
//! Besides its parents, each declaration knows one farther ancestor along its deepest line, chosen as in Myers's
//! random-access stack (1983), so that any ancestor on that line is a logarithmic number of substitutions away.
//! Every step goes up, and inheritance has no cycles, so each walk ends.

use super::tables::Table;
use super::{Error, Hierarchy, List, Role, Shape, assign};
use crate::{Declaration, Name, Type, Variance};

/// A declared class or protocol. It means something only to the [`Hierarchy`] that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Nominal(pub(super) u32);

impl Nominal {
    /// The class above all types. A class that names no other superclass has its members.
    pub const TOP: Self = Self(0);

    /// A dense number from zero, in the order of declaration.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a [`Nominal`] is. Each kind inherits members only from parents of the same kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// It may inherit from classes and implement protocols.
    Class,
    /// It may inherit from protocols only.
    Protocol,
}

#[derive(Debug)]
pub(super) struct Entry {
    pub constructor: crate::Constructor,
    pub kind: Kind,
    pub formals: List,
    pub own_type: Type,
    pub keywords: Option<Name>,
    /// In terms of the formals.
    pub parents: List,
    /// The parents can no longer change, because they are set or because a child relies on them.
    pub is_sealed: bool,
    pub has_children: bool,
    /// The set of proper ancestors.
    pub ancestors: Table,
    /// From keywords to the first ancestor whose constructor has them.
    pub constructors: Table,
    /// The set of those that have formals, among the declaration and its ancestors.
    pub generics: Table,
    /// The length of the longest line of ancestors.
    pub depth: usize,
    /// An ancestor on that line, or for a root the declaration itself, in terms of the formals.
    pub jump: (Nominal, Type),
}

impl Hierarchy {
    /// Declares a class or a protocol without parents or members. Each formal is a [`variable`](Self::variable).
    pub fn declare(&mut self, name: &str, kind: Kind, formals: &[(Type, Variance)]) -> Nominal {
        let nominal = Nominal(self.nominals.len() as u32);
        let variances = formals.iter().map(|&(_, variance)| variance);
        let constructor = self.types.declare(Declaration::named(name).with_variances(variances));
        assign(&mut self.roles, constructor, Role::Nominal(nominal));
        let formals: List = formals.iter().map(|&(formal, _)| formal).collect();
        let own_type = self.apply(constructor, &formals);
        let generics =
            if formals.is_empty() { Table::default() } else { self.tables.insert(Table::default(), nominal.0, 0) };
        self.nominals.push(Entry {
            constructor,
            kind,
            generics,
            formals,
            own_type,
            keywords: None,
            parents: List::new(),
            is_sealed: nominal == Nominal::TOP,
            has_children: nominal == Nominal::TOP,
            ancestors: Table::default(),
            constructors: Table::default(),
            depth: 0,
            jump: (nominal, own_type),
        });
        nominal
    }

    /// As [`declare`](Self::declare), with a type constructor that is known by `keywords` and that descendants inherit.
    pub fn declare_with_keywords(
        &mut self,
        name: &str,
        kind: Kind,
        formals: &[(Type, Variance)],
        keywords: Name,
    ) -> Nominal {
        let nominal = self.declare(name, kind, formals);
        self.nominals[nominal.index()].keywords = Some(keywords);
        nominal
    }

    /// The name of `nominal`.
    pub fn name(&self, nominal: Nominal) -> &str {
        self.types.declaration(self.entry(nominal).constructor).name()
    }

    /// Whether `nominal` is a class or a protocol.
    pub fn kind(&self, nominal: Nominal) -> Kind {
        self.entry(nominal).kind
    }

    /// The type parameters of `nominal`.
    pub fn formals(&self, nominal: Nominal) -> &[Type] {
        &self.entry(nominal).formals
    }

    /// The keywords of the type constructor that `nominal` itself declares.
    pub fn keywords(&self, nominal: Nominal) -> Option<Name> {
        self.entry(nominal).keywords
    }

    /// The parents of `nominal`, in terms of its formals.
    pub fn parents(&self, nominal: Nominal) -> &[Type] {
        &self.entry(nominal).parents
    }

    /// Whether any declaration has `nominal` as a parent.
    pub fn has_children(&self, nominal: Nominal) -> bool {
        self.entry(nominal).has_children
    }

    /// `nominal` applied to its own formals.
    pub fn own_type(&self, nominal: Nominal) -> Type {
        self.entry(nominal).own_type
    }

    /// `nominal` applied to `arguments`. Those that are missing are dynamic, and any too many are dropped.
    pub fn instance(&mut self, nominal: Nominal, arguments: &[Type]) -> Type {
        let Entry { constructor, ref formals, own_type, .. } = *self.entry(nominal);
        if formals.is_empty() {
            return own_type;
        }
        let padded = arguments.iter().copied().chain(std::iter::repeat(self.dynamic()));
        let arguments: List = padded.take(formals.len()).collect();
        self.apply(constructor, &arguments)
    }

    /// The class or protocol that `ty` applies, directly or as a self type.
    pub fn nominal(&self, ty: Type) -> Option<Nominal> {
        match self.shape(self.without_self(ty)) {
            Shape::Nominal(nominal, _) => Some(nominal),
            _ => None,
        }
    }

    /// Whether `descendant` is `ancestor`, inherits from it or implements it.
    pub fn inherits(&self, descendant: Nominal, ancestor: Nominal) -> bool {
        descendant == ancestor
            || ancestor == Nominal::TOP
            || self.tables.get(self.entry(descendant).ancestors, ancestor.0).is_some()
    }

    /// The declaration whose type constructor `nominal` has under `keywords`: itself, or else the first of its
    /// ancestors, depth first.
    pub fn constructor_owner(&self, nominal: Nominal, keywords: Name) -> Option<Nominal> {
        let inherited = || self.tables.get(self.entry(nominal).constructors, keywords.index() as u32).map(Nominal);
        if self.keywords(nominal) == Some(keywords) { Some(nominal) } else { inherited() }
    }

    /// `ty` seen as its `ancestor`, with the arguments that it hands up; `None` if that is no ancestor of it.
    pub(super) fn view_as(&mut self, ty: Type, ancestor: Nominal) -> Result<Option<Type>, Error> {
        let mut view = self.without_self(ty);
        while let Some(nominal) = self.nominal(view).filter(|&nominal| self.inherits(nominal, ancestor)) {
            if nominal == ancestor {
                return Ok(Some(view));
            }
            if self.formals(ancestor).is_empty() {
                return Ok(Some(self.own_type(ancestor)));
            }
            let entry = self.entry(nominal);
            let leads_there = |&step: &Type| self.nominal(step).is_some_and(|next| self.inherits(next, ancestor));
            let Some(step) = [entry.jump.1].iter().chain(&entry.parents).copied().find(leads_there) else { break };
            view = self.specialise(step, view)?;
        }
        Ok(None)
    }

    /// `ty`, which is in terms of the formals of the declaration of `instance`, at that instance's arguments.
    pub(super) fn specialise(&mut self, ty: Type, instance: Type) -> Result<Type, Error> {
        let replacements = self.formals_at(instance);
        self.replace(ty, &replacements)
    }

    pub(super) fn formals_at(&self, instance: Type) -> Vec<(Type, Type)> {
        match self.shape(instance) {
            Shape::Nominal(nominal, arguments) if instance != self.own_type(nominal) => {
                self.formals(nominal).iter().copied().zip(arguments.iter().copied()).collect()
            }
            _ => Vec::new(),
        }
    }

    /// One that this hierarchy lacks reads as the top class, which is sealed, so it is never written to.
    pub(super) fn entry(&self, nominal: Nominal) -> &Entry {
        self.nominals.get(nominal.index()).unwrap_or(&self.nominals[Nominal::TOP.index()])
    }
}
