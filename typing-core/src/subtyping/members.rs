//! The fields and methods of classes and protocols.
//!
//! A declaration's table of all that it has is made when first needed, from those of its parents. Invariant: if a
//! declaration's table is current, so are those of the parents that it takes features from.

use rustc_hash::FxHashMap;
use source_core::limits::with_stack;

use super::tables::Table;
use super::{Hierarchy, Kind, Nominal};
use crate::{Name, Span, Type};

/// The name spaces of a declaration's features.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FeatureKind {
    /// Held by each instance. Fields are what [`Relation::Matches`](super::Relation::Matches) looks at.
    Field,
    /// Sent to an instance.
    Method,
    /// Sent to the class object.
    ClassMethod,
}

/// A field or a method, as it was declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Feature {
    /// The class or protocol that declares it.
    pub owner: Nominal,
    /// Its name space.
    pub kind: FeatureKind,
    /// Its name.
    pub name: Name,
    /// Its type, in terms of the owner's formals and self type.
    pub ty: Type,
    /// Where it is declared.
    pub origin: Span,
}

/// A class or a protocol is given two features of one kind and name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a field or a method is declared twice")]
pub struct Redeclared(Feature);

impl Redeclared {
    /// The earlier one, which stays.
    pub fn first(&self) -> Feature {
        self.0
    }
}

#[derive(Debug, Default)]
pub(super) struct Features {
    all: Vec<Feature>,
    by_owner_and_key: FxHashMap<(Nominal, u32), u32>,
    /// By nominal, as far as any has been needed.
    owners: Vec<Owner>,
    /// Advancing this makes every table stale.
    generation: u32,
}

#[derive(Clone, Debug, Default)]
struct Owner {
    own: Vec<u32>,
    /// The table of own and inherited features, and the generation that it was made in.
    table: Option<(Table, u32)>,
}

fn key(kind: FeatureKind, name: Name) -> u32 {
    name.index() as u32 * 3 + kind as u32
}

impl Features {
    fn owner(&mut self, nominal: Nominal) -> &mut Owner {
        if self.owners.len() <= nominal.index() {
            self.owners.resize(nominal.index() + 1, Owner::default());
        }
        &mut self.owners[nominal.index()]
    }

    fn current_table(&self, nominal: Nominal) -> Option<Table> {
        let (table, generation) = self.owners.get(nominal.index())?.table?;
        (generation == self.generation).then_some(table)
    }
}

impl Hierarchy {
    /// Gives `owner` a feature, which hides any that it inherits under that name. Whether it may is for the caller
    /// to check.
    ///
    /// ```
    /// use typing_core::subtyping::{FeatureKind, Hierarchy, Kind, Rules};
    /// use typing_core::{Span, Types};
    ///
    /// let mut hierarchy = Hierarchy::new(Types::new(), Rules::default());
    /// let [node, leaf] = ["Node", "Leaf"].map(|name| hierarchy.declare(name, Kind::Class, &[]));
    /// let (a_node, next) = (hierarchy.own_type(node), hierarchy.types_mut().names_mut().intern("next"));
    /// assert!(hierarchy.inherit(&[(leaf, vec![a_node])]).is_empty());
    /// assert!(hierarchy.add_feature(node, FeatureKind::Field, next, a_node, Span::default()).is_ok());
    /// assert_eq!(hierarchy.feature(leaf, FeatureKind::Field, next).map(|field| field.owner), Some(node));
    /// ```
    ///
    /// # Errors
    /// If `owner` itself already declares a feature of that kind and name.
    pub fn add_feature(
        &mut self,
        owner: Nominal,
        kind: FeatureKind,
        name: Name,
        ty: Type,
        origin: Span,
    ) -> Result<(), Redeclared> {
        let (features, key) = (&mut self.features, key(kind, name));
        let next = features.all.len() as u32;
        let index = *features.by_owner_and_key.entry((owner, key)).or_insert(next);
        if index != next {
            return Err(Redeclared(features.all[index as usize]));
        }
        features.all.push(Feature { owner, kind, name, ty, origin });
        features.owner(owner).own.push(index);
        match self.features.current_table(owner) {
            Some(table) if !self.has_children(owner) => {
                let table = self.tables.insert(table, key, index);
                self.features.owner(owner).table = Some((table, self.features.generation));
            }
            _ => self.forget_features(owner),
        }
        Ok(())
    }

    /// The feature that `nominal` has under `name`: its own, or else the first of its parents', depth first.
    pub fn feature(&mut self, nominal: Nominal, kind: FeatureKind, name: Name) -> Option<Feature> {
        let table = self.feature_table(nominal);
        self.tables.get(table, key(kind, name)).map(|index| self.features.all[index as usize])
    }

    /// The features that `nominal` itself declares, in order.
    pub fn own_features(&self, nominal: Nominal) -> Vec<Feature> {
        let own = self.features.owners.get(nominal.index()).map_or(&[][..], |owner| &owner.own);
        own.iter().map(|&index| self.features.all[index as usize]).collect()
    }

    /// Every feature that [`feature`](Self::feature) finds for `nominal`, in the order of declaration.
    pub fn features(&mut self, nominal: Nominal) -> Vec<Feature> {
        self.features_apart_from(nominal, Table::default())
    }

    /// The features of `ancestor` that `descendant` lacks or has another of, in the order of declaration.
    pub fn features_not_inherited(&mut self, ancestor: Nominal, descendant: Nominal) -> Vec<Feature> {
        let inherited = self.feature_table(descendant);
        self.features_apart_from(ancestor, inherited)
    }

    fn features_apart_from(&mut self, nominal: Nominal, others: Table) -> Vec<Feature> {
        let table = self.feature_table(nominal);
        let mut indices = self.tables.difference(table, others);
        indices.sort_unstable();
        indices.into_iter().map(|index| self.features.all[index as usize]).collect()
    }

    /// Makes the table of `nominal` stale, and with it those of its descendants.
    pub(super) fn forget_features(&mut self, nominal: Nominal) {
        if self.features.current_table(nominal).is_some() {
            self.features.owner(nominal).table = None;
            if self.has_children(nominal) {
                self.features.generation += 1;
                // A match that was proved may rest on a field that is now hidden.
                self.proved.clear();
            }
        }
    }

    fn feature_table(&mut self, nominal: Nominal) -> Table {
        if let Some(table) = self.features.current_table(nominal) {
            return table;
        }
        let kind = self.kind(nominal);
        let parents = self.parents(nominal).iter().filter_map(|&parent| self.nominal(parent));
        let mut sources: Vec<Nominal> = parents.filter(|&parent| self.kind(parent) == kind).collect();
        if sources.is_empty() && kind == Kind::Class && nominal != Nominal::TOP {
            sources.push(Nominal::TOP);
        }
        let mut table = Table::default();
        for source in sources {
            let inherited = with_stack(|| self.feature_table(source));
            table = self.tables.union(table, inherited);
        }
        for position in 0..self.features.owner(nominal).own.len() {
            let index = self.features.owner(nominal).own[position];
            let Feature { kind, name, .. } = self.features.all[index as usize];
            table = self.tables.insert(table, key(kind, name), index);
        }
        self.features.owner(nominal).table = Some((table, self.features.generation));
        table
    }
}
