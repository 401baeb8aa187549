//! Persistent maps, which let a declaration inherit all that its parents have without copying it.
//!
//! A map is a trie on the digits of its keys, lowest first. Invariant: nodes never change, and a branch stands at one
//! depth only, so what two branches make together can be remembered. Recursion ends because distinct keys differ in a digit.

use std::array;

use rustc_hash::{FxHashMap, FxHashSet};

const DIGIT_BITS: u32 = 3;
const WIDTH: usize = 1 << DIGIT_BITS;

/// A map from numbers to numbers. Zero is the empty map, odd numbers are leaves and even numbers are branches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Table(u32);

enum Node<'a> {
    Empty,
    Leaf { key: u32, value: u32 },
    Branch(&'a [Table; WIDTH]),
}

#[derive(Debug, Default)]
pub(super) struct Tables {
    leaves: Vec<(u32, u32)>,
    branches: Vec<[Table; WIDTH]>,
    unions: FxHashMap<(Table, Table), Table>,
    disjoint: FxHashSet<(Table, Table)>,
}

impl Tables {
    pub(super) fn get(&self, mut table: Table, sought: u32) -> Option<u32> {
        let mut shift = 0;
        loop {
            match self.node(table) {
                Node::Empty => return None,
                Node::Leaf { key, value } => return (key == sought).then_some(value),
                Node::Branch(children) => table = children[digit(sought, shift)],
            }
            shift += DIGIT_BITS;
        }
    }

    /// `table` with `key` mapped to `value`.
    pub(super) fn insert(&mut self, table: Table, key: u32, value: u32) -> Table {
        self.leaves.push((key, value));
        self.union(Table(self.leaves.len() as u32 * 2 - 1), table)
    }

    /// The entries of both maps. Where both have a key, `first` wins.
    pub(super) fn union(&mut self, first: Table, second: Table) -> Table {
        self.union_at(first, second, 0)
    }

    /// The values of `table` that `other` does not have under the same key. What the two share is not visited.
    pub(super) fn difference(&self, table: Table, other: Table) -> Vec<u32> {
        let (mut values, mut pending) = (Vec::new(), vec![(table, other, 0)]);
        while let Some((part, counterpart, shift)) = pending.pop() {
            match self.node(part) {
                Node::Leaf { key, value } if self.get(other, key) != Some(value) => values.push(value),
                Node::Branch(children) if part != counterpart => {
                    let pairs = children.iter().zip(self.children(counterpart, shift));
                    pending.extend(pairs.map(|(&child, counterpart)| (child, counterpart, shift + DIGIT_BITS)));
                }
                _ => {}
            }
        }
        values
    }

    /// Whether the maps have a key in common.
    pub(super) fn overlap(&mut self, first: Table, second: Table) -> bool {
        self.overlap_at(first, second, 0)
    }

    fn overlap_at(&mut self, first: Table, second: Table, shift: u32) -> bool {
        match (self.node(first), self.node(second)) {
            (Node::Empty, _) | (_, Node::Empty) => return false,
            (Node::Leaf { key, .. }, Node::Leaf { key: other, .. }) => return key == other,
            _ if self.disjoint.contains(&(first, second)) => return false,
            _ => {}
        }
        let mut pairs = self.children(first, shift).into_iter().zip(self.children(second, shift));
        let overlap = pairs.any(|(left, right)| self.overlap_at(left, right, shift + DIGIT_BITS));
        if !overlap {
            self.disjoint.insert((first, second));
        }
        overlap
    }

    fn union_at(&mut self, first: Table, second: Table, shift: u32) -> Table {
        let is_worth_remembering = match (self.node(first), self.node(second)) {
            (Node::Empty, _) => return second,
            (_, Node::Empty) => return first,
            _ if first == second => return first,
            (Node::Leaf { key, .. }, Node::Leaf { key: other, .. }) if key == other => return first,
            nodes => matches!(nodes, (Node::Branch(_), Node::Branch(_))),
        };
        if is_worth_remembering && let Some(&known) = self.unions.get(&(first, second)) {
            return known;
        }
        let (left, right) = (self.children(first, shift), self.children(second, shift));
        let children = array::from_fn(|index| self.union_at(left[index], right[index], shift + DIGIT_BITS));
        let union = if children == left {
            first
        } else if children == right {
            second
        } else {
            self.branches.push(children);
            Table(self.branches.len() as u32 * 2)
        };
        if is_worth_remembering {
            self.unions.insert((first, second), union);
        }
        union
    }

    fn children(&self, table: Table, shift: u32) -> [Table; WIDTH] {
        let mut children = [Table::default(); WIDTH];
        match self.node(table) {
            Node::Empty => {}
            Node::Leaf { key, .. } => children[digit(key, shift)] = table,
            Node::Branch(own) => children = *own,
        }
        children
    }

    fn node(&self, Table(number): Table) -> Node<'_> {
        let index = number as usize / 2;
        match number {
            0 => Node::Empty,
            _ if number % 2 == 1 => Node::Leaf { key: self.leaves[index].0, value: self.leaves[index].1 },
            _ => Node::Branch(&self.branches[index - 1]),
        }
    }
}

fn digit(key: u32, shift: u32) -> usize {
    (key >> shift) as usize % WIDTH
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_union_prefers_the_first_map_and_changes_neither() {
        let mut tables = Tables::default();
        let mut multiples = |step| (0..200).fold(Table::default(), |table, n| tables.insert(table, n * step, step));
        let (threes, fives) = (multiples(3), multiples(5));
        let both = tables.union(threes, fives);
        for key in 0..1100 {
            let of = |step| (key % step == 0 && key < 200 * step).then_some(step);
            let found = [threes, fives, both].map(|table| tables.get(table, key));
            assert_eq!(found, [of(3), of(5), of(3).or(of(5))]);
        }
        assert_eq!([tables.difference(both, threes), tables.difference(fives, both)], [vec![5; 160], vec![5; 40]]);
        let one = tables.insert(Table::default(), 1, 1);
        assert_eq!([tables.overlap(threes, fives), tables.overlap(both, one)], [true, false]);
    }

    #[test]
    fn keys_may_differ_in_their_last_digit_only() {
        let mut tables = Tables::default();
        let table = tables.insert(Table::default(), 1, 10);
        let table = tables.insert(table, 1 | 1 << 31, 20);
        assert_eq!([tables.get(table, 1), tables.get(table, 1 | 1 << 31)], [Some(10), Some(20)]);
    }
}
