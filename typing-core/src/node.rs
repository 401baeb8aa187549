//! The graph that types live in: one node for each equivalence class of ena's union-find table.
//!
//! Invariants:
//! - A link's target is neither a link nor a variable, so resolving a type takes at most two look-ups.
//! - A node's level is at least that of every node below it, so a walk can stop at a node that is too old.
//! - Every cycle passes through a row of a recursive kind.

use std::cell::RefCell;
use std::ops::Range;

use ena::unify::{InPlace, InPlaceUnificationTable, NoError, UnifyKey, UnifyValue};
use source_core::{Name, Span};

use crate::{Constraints, Constructor, Extent, Type};

/// How many bindings enclose the place where a variable or a row can last be seen.
pub(crate) type Level = u32;
/// The level of a type that unification cannot change.
pub(crate) const GROUND: Level = 0;
pub(crate) const OUTERMOST: Level = 1;
/// The level of the part of a scheme that each instance copies.
pub(crate) const GENERIC: Level = Level::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub(crate) content: Content,
    pub(crate) level: Level,
    /// Demanded of a variable or a row, promised of a rigid variable, and already verified of anything else.
    pub(crate) constraints: Constraints,
}

const _: () = assert!(size_of::<Node>() == 28);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Content {
    Error,
    Variable,
    Rigid(Name),
    /// The same type as `target`, and the place that made it so. A solved variable becomes one of these.
    Link {
        target: Type,
        origin: Span,
    },
    Apply {
        constructor: Constructor,
        arguments: Slice,
    },
    Row {
        constructor: Constructor,
        extent: Extent,
        members: Slice,
    },
}

impl Node {
    pub(crate) fn new(content: Content, level: Level) -> Self {
        Self { content, level, constraints: Constraints::NONE }
    }

    pub(crate) fn link(target: Type, origin: Span) -> Self {
        Self::new(Content::Link { target, origin }, GROUND)
    }
}

/// A run of the store's arguments or members.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slice {
    start: u32,
    end: u32,
}

impl Slice {
    pub(crate) fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn len(self) -> usize {
        (self.end - self.start) as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Key(u32);

impl UnifyKey for Key {
    type Value = Node;

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Self {
        Self(index)
    }

    fn tag() -> &'static str {
        "Type"
    }
}

/// Merging two nodes needs the whole table, so the unifier does it and ena just keeps the newer value.
impl UnifyValue for Node {
    type Error = NoError;

    #[inline]
    fn unify_values(_: &Self, newer: &Self) -> Result<Self, NoError> {
        Ok(*newer)
    }
}

pub(crate) type Snapshot = ena::unify::Snapshot<InPlace<Key>>;

/// The table sits in a cell because finding a root compresses paths, which readers should not have to know.
#[derive(Debug, Default)]
pub(crate) struct Graph(RefCell<InPlaceUnificationTable<Key>>);

impl Graph {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.0.borrow().len()
    }

    pub(crate) fn reserve(&mut self, additional: usize) {
        self.0.get_mut().reserve(additional);
    }

    #[inline]
    pub(crate) fn add(&mut self, node: Node) -> Type {
        Type(self.0.get_mut().new_key(node).0)
    }

    /// The root of `ty`'s class and its node, which may be a link. A type of another store reads as the error type.
    #[inline(always)]
    pub(crate) fn probe(&self, ty: Type) -> (Type, Node) {
        let table = self.0.borrow();
        if ty.index() < table.len()
            && let Some(&node) = table.try_probe_value(Key(ty.0))
        {
            return (ty, node);
        }
        drop(table);
        self.find(ty)
    }

    #[inline(never)]
    fn find(&self, ty: Type) -> (Type, Node) {
        let mut table = self.0.borrow_mut();
        let root = if ty.index() < table.len() { table.find(Key(ty.0)) } else { Key(Type::ERROR.0) };
        (Type(root.0), table.inlined_probe_value(root))
    }

    /// As [`probe`](Self::probe), looking through a link.
    #[inline(always)]
    pub(crate) fn resolve(&self, ty: Type) -> (Type, Node) {
        match self.probe(ty) {
            (_, Node { content: Content::Link { target, .. }, .. }) => self.probe(target),
            resolved => resolved,
        }
    }

    #[inline]
    pub(crate) fn set(&mut self, ty: Type, node: Node) {
        self.0.get_mut().union_value(Key(ty.0), node);
    }

    /// Makes one class of two. It has the node of `kept`.
    #[inline]
    pub(crate) fn merge(&mut self, dropped: Type, kept: Type) {
        self.0.get_mut().union(Key(dropped.0), Key(kept.0));
    }

    #[inline]
    pub(crate) fn snapshot(&mut self) -> Snapshot {
        self.0.get_mut().snapshot()
    }

    #[inline]
    pub(crate) fn commit(&mut self, snapshot: Snapshot) {
        self.0.get_mut().commit(snapshot);
    }

    pub(crate) fn roll_back(&mut self, snapshot: Snapshot) {
        self.0.get_mut().rollback_to(snapshot);
    }
}
