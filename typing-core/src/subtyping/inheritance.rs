//! Linking declarations to their parents.
//!
//! Invariant: inheritance has no cycle, and a declaration's parents are final before a child reads its tables.
//! Expansive inheritance, as Kennedy and Pierce define it (On Decidability of Nominal Subtyping with Variance, 2007),
//! is reported because it lets a goal lead to ever larger ones.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tables::Table;
use super::{Error, Hierarchy, Kind, List, Nominal, Shape};
use crate::Type;
use crate::dependencies::Dependencies;

impl Hierarchy {
    /// Gives each declaration its parents, which are in terms of its formals, and returns what is wrong with them.
    ///
    /// The declarations may come in any order and mention one another. A parent that would close a cycle, or that is
    /// not a class or protocol that can stand there, is left out; the others take effect in spite of any error.
    #[must_use = "the errors are returned"]
    pub fn inherit(&mut self, declarations: &[(Nominal, Vec<Type>)]) -> Vec<(Nominal, Error)> {
        let positions: FxHashMap<Nominal, usize> = declarations.iter().map(|(nominal, _)| *nominal).zip(0..).collect();
        let position = |hierarchy: &Self, parent: Type| positions.get(&hierarchy.nominal(parent)?).copied();
        let mut order = Dependencies::new(declarations.len());
        for (child, (_, parents)) in declarations.iter().enumerate() {
            parents.iter().filter_map(|&parent| position(self, parent)).for_each(|parent| order.add(child, parent));
        }
        let mut errors = Vec::new();
        for group in order.groups() {
            let first = group[0];
            if group.len() > 1 || order.uses(first, first) {
                let cycle = order.shortest_cycle(first).unwrap_or_default();
                errors
                    .push((declarations[first].0, Error::Cycle(cycle.iter().map(|&at| declarations[at].0).collect())));
            }
            for (nominal, parents) in group.iter().map(|&at| &declarations[at]) {
                let is_outside =
                    |&parent: &Type| position(self, parent).is_none_or(|at| group.binary_search(&at).is_err());
                let parents = parents.iter().copied().filter(is_outside).collect();
                errors.extend(self.link(*nominal, parents).err().map(|error| (*nominal, error)));
            }
        }
        errors.extend(self.expansive(declarations));
        for &(nominal, _) in declarations {
            errors.extend(self.check_diamonds(nominal).err().map(|error| (nominal, error)));
        }
        errors
    }

    fn link(&mut self, nominal: Nominal, mut parents: List) -> Result<(), Error> {
        if self.entry(nominal).is_sealed {
            return Err(Error::Sealed(nominal));
        }
        let is_fit = |parent: Type| match self.shape(parent) {
            Shape::Nominal(parent, _) => self.kind(nominal) == Kind::Class || self.kind(parent) == Kind::Protocol,
            _ => false,
        };
        let unfit = parents.iter().copied().find(|&parent| parent != Type::ERROR && !is_fit(parent));
        parents.retain(|parent| is_fit(*parent));
        self.forget_features(nominal);
        for &parent in &parents {
            self.adopt(nominal, parent);
        }
        let deepest = parents.iter().copied().rev().max_by_key(|&parent| self.depth(parent));
        let entry = &mut self.nominals[nominal.index()];
        (entry.parents, entry.is_sealed) = (parents, true);
        deepest.map_or(Ok(()), |parent| self.choose_jump(nominal, parent))?;
        unfit.map_or(Ok(()), |parent| Err(Error::UnfitParent(parent)))
    }

    fn adopt(&mut self, child: Nominal, parent: Type) {
        let Some(parent) = self.nominal(parent) else { return };
        let entry = &mut self.nominals[parent.index()];
        (entry.is_sealed, entry.has_children) = (true, true);
        let (generics, mut constructors) = (entry.generics, entry.constructors);
        if let Some(keywords) = entry.keywords {
            constructors = self.tables.insert(constructors, keywords.index() as u32, parent.0);
        }
        let ancestors = entry.ancestors;
        let entry = &mut self.nominals[child.index()];
        let ancestors = self.tables.union(entry.ancestors, ancestors);
        entry.ancestors = self.tables.insert(ancestors, parent.0, 0);
        entry.constructors = self.tables.union(entry.constructors, constructors);
        entry.generics = self.tables.union(entry.generics, generics);
    }

    fn depth(&self, ty: Type) -> usize {
        self.nominal(ty).map_or(0, |nominal| self.entry(nominal).depth)
    }

    /// Two jumps of equal length, and the step before them, become one jump.
    fn choose_jump(&mut self, nominal: Nominal, parent: Type) -> Result<(), Error> {
        let Some(near) = self.nominal(parent) else { return Ok(()) };
        let depth = self.entry(near).depth;
        let entry = &mut self.nominals[nominal.index()];
        (entry.depth, entry.jump) = (depth + 1, (near, parent));
        let (middle, to_middle) = self.entry(near).jump;
        let (far, to_far) = self.entry(middle).jump;
        if depth - self.entry(middle).depth == self.entry(middle).depth - self.entry(far).depth {
            self.begin();
            let to_middle = self.specialise(to_middle, parent)?;
            self.nominals[nominal.index()].jump = (far, self.specialise(to_far, to_middle)?);
        }
        Ok(())
    }

    /// Checks that all paths to a generic ancestor hand it the same arguments.
    ///
    /// The paths through one parent were checked when that was linked. So each parent is followed upwards only until
    /// it meets an ancestor of a deeper one, and only where it can meet a generic one.
    fn check_diamonds(&mut self, nominal: Nominal) -> Result<(), Error> {
        let mut parents = self.entry(nominal).parents.clone();
        parents.sort_by_key(|&parent| Reverse(self.depth(parent)));
        let (mut generics, mut ancestors) = (Table::default(), Table::default());
        self.begin();
        for (index, &parent) in parents.iter().enumerate().filter(|_| parents.len() > 1) {
            let (mut pending, mut seen) = (vec![parent], FxHashSet::default());
            while let Some(view) = pending.pop() {
                let Some(ancestor) = self.nominal(view).filter(|&ancestor| seen.insert(ancestor)) else { continue };
                if !self.tables.overlap(self.entry(ancestor).generics, generics) {
                    continue;
                }
                if self.tables.get(ancestors, ancestor.0).is_some() {
                    self.require_same_view(&parents[..index], view, ancestor)?;
                    continue;
                }
                for above in self.entry(ancestor).parents.clone() {
                    pending.push(self.specialise(above, view)?);
                }
            }
            let Some(parent) = self.nominal(parent) else { continue };
            generics = self.tables.union(generics, self.entry(parent).generics);
            ancestors = self.tables.union(ancestors, self.entry(parent).ancestors);
            ancestors = self.tables.insert(ancestors, parent.0, 0);
        }
        Ok(())
    }

    /// Requires the first of `parents` that inherits from `ancestor` to see it as `view`.
    fn require_same_view(&mut self, parents: &[Type], view: Type, ancestor: Nominal) -> Result<(), Error> {
        match parents.iter().find_map(|&parent| self.view_as(parent, ancestor).transpose()).transpose()? {
            Some(earlier) if !self.are_equal(earlier, view)? => Err(Error::Diamond(earlier, view)),
            _ => Ok(()),
        }
    }

    /// Finds each cycle along which a formal returns to itself inside a larger type.
    ///
    /// The graph has a node for each part of a header. A part flows into the type that holds it, which expands it,
    /// and an argument flows into the formal that receives it.
    fn expansive(&self, declarations: &[(Nominal, Vec<Type>)]) -> Vec<(Nominal, Error)> {
        let mut numbers = FxHashMap::default();
        let mut number = |ty: Type| {
            let next = numbers.len();
            *numbers.entry(self.types.representative(ty)).or_insert(next)
        };
        let (mut flows, mut expansions) = (Dependencies::default(), Vec::new());
        for (nominal, parents) in declarations.iter().filter(|(nominal, _)| !self.formals(*nominal).is_empty()) {
            for holder in parents.iter().flat_map(|&parent| self.types.nodes(parent)) {
                let formals = self.nominal(holder).map_or(&[][..], |receiver| self.formals(receiver));
                for (index, part) in
                    self.types.parts(holder).enumerate().filter(|&(_, part)| !self.types.is_ground(part))
                {
                    flows.add(number(part), number(holder));
                    expansions.push((*nominal, holder, number(part), number(holder)));
                    if let Some(&formal) = formals.get(index) {
                        flows.add(number(part), number(formal));
                    }
                }
            }
        }
        let groups = flows.groups();
        let members = groups.iter().enumerate().flat_map(|(group, nodes)| nodes.iter().map(move |&node| (node, group)));
        let group_of: FxHashMap<usize, usize> = members.collect();
        let mut reported = FxHashSet::default();
        expansions.retain(|(_, _, part, holder)| group_of[part] == group_of[holder] && reported.insert(group_of[part]));
        expansions.into_iter().map(|(nominal, holder, _, _)| (nominal, Error::Expansive(holder))).collect()
    }
}
