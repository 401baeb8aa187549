//! Copying part of a graph, which both instantiation and substitution come down to.
//!
//! Invariant: each node is copied at most once, so sharing and cycles survive, and the work is linear.

use rustc_hash::{FxHashMap, FxHashSet};
use source_core::{Diagnostic, Span};

use crate::node::{Content, GENERIC, GROUND, Level, Node, Slice};
use crate::{Constraints, Type, Types, limits};

/// A type has outgrown [the limits](crate::limits).
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this type is too large to check")]
#[non_exhaustive]
pub struct TooLarge;

impl TooLarge {
    /// The diagnostic, with the code `limit/type-size`.
    pub fn explain(self, span: Span) -> Diagnostic {
        let (instance, store) = (limits::INSTANCE_SIZE, limits::STORE_SIZE);
        Diagnostic::error("limit/type-size", self.to_string(), span)
            .with_note(format!("one type may have {instance} parts, and all together {store}"))
    }
}

/// Working memory for copying, kept between copies so that a small one allocates nothing.
#[derive(Debug, Default)]
pub(crate) struct Copies {
    /// By original node. An entry counts only if it is younger than the start of the present copy, so none is cleared.
    by_original: Vec<Type>,
    /// The parts of the copies that still refer to originals.
    unfinished: Vec<Content>,
}

/// What to do with one node of the original.
pub(crate) enum Treatment {
    Keep,
    Copy,
    Replace(Type),
}

impl Types {
    /// Copies `ty` as `treatment` says. Copies are made at `level`, and a copied rigid variable is an ordinary one.
    #[inline]
    pub(crate) fn copy(
        &mut self,
        ty: Type,
        level: Level,
        treatment: impl Fn(Type, &Node) -> Treatment,
    ) -> Result<Type, TooLarge> {
        let first = self.graph.len();
        if first.max(self.members.len()).max(self.arguments.len() / 4) > limits::STORE_SIZE {
            return Err(TooLarge);
        }
        self.copies.by_original.resize(first, Type::ERROR);
        let mut copier = Copier { types: self, first, level, treatment };
        let copy = copier.start(ty);
        while let Some(content) = copier.types.copies.unfinished.pop() {
            copier.finish(content);
        }
        if self.graph.len() - first > limits::INSTANCE_SIZE { Err(TooLarge) } else { Ok(copy) }
    }

    /// `ty` with the first of each pair replaced by the second. Parts that hold none of them are shared, not copied.
    ///
    /// Anything can be replaced, but it is usually a rigid variable: this applies a type synonym or a `forall`.
    ///
    /// ```
    /// use typing_core::{Constraints, Declaration, Types};
    ///
    /// let mut types = Types::new();
    /// let (list, number) = (types.declare(Declaration::named("list")), types.declare_constant("number"));
    /// let name = types.names_mut().intern("item");
    /// let item = types.rigid(name, Constraints::NONE);
    /// let items = types.apply(list, &[item]);
    /// let numbers = types.substitute(items, &[(item, number)])?;
    /// assert_eq!([types.show(items), types.show(numbers)], ["list<item>", "list<number>"]);
    /// # Ok::<(), typing_core::TooLarge>(())
    /// ```
    ///
    /// # Errors
    /// If the result would be too large.
    pub fn substitute(&mut self, ty: Type, replacements: &[(Type, Type)]) -> Result<Type, TooLarge> {
        let replacements: FxHashMap<Type, Type> =
            replacements.iter().map(|&(from, to)| (self.representative(from), to.within(self.size()))).collect();
        let level_of = |ty: &Type| self.graph.resolve(*ty).1.level;
        let Some(oldest) = replacements.keys().map(level_of).min() else { return Ok(ty) };
        let level = replacements.values().map(level_of).fold(level_of(&ty), Ord::max);
        let holders = self.holders(ty, oldest, |part| replacements.contains_key(&part));
        self.copy(ty, level, |root, _| match replacements.get(&root) {
            Some(&replacement) => Treatment::Replace(replacement),
            None if holders.contains(&root) => Treatment::Copy,
            None => Treatment::Keep,
        })
    }

    /// The nodes of `ty` from which a node that `is_sought` can be reached. None of those is older than `oldest`.
    fn holders(&self, ty: Type, oldest: Level, is_sought: impl Fn(Type) -> bool) -> FxHashSet<Type> {
        let mut edges = Vec::new();
        let mut pending = vec![self.representative(ty)];
        let mut seen = FxHashSet::from_iter(pending.clone());
        while let Some(holder) = pending.pop() {
            for (part, node) in self.parts(holder).map(|part| self.graph.resolve(part)) {
                if node.level >= oldest {
                    edges.push((part, holder));
                    pending.extend((!is_sought(part) && seen.insert(part)).then_some(part));
                }
            }
        }
        edges.sort_unstable();
        pending.extend(edges.iter().map(|&(part, _)| part).filter(|&part| is_sought(part)));
        pending.dedup();
        seen.clear();
        while let Some(part) = pending.pop() {
            let inward = edges[edges.partition_point(|edge| edge.0 < part)..].iter().take_while(|edge| edge.0 == part);
            pending.extend(inward.map(|edge| edge.1).filter(|&holder| seen.insert(holder)));
        }
        seen
    }

    /// The representative of each node of `ty`, once, starting with `ty` itself and going depth first.
    pub fn nodes(&self, ty: Type) -> impl Iterator<Item = Type> {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        std::iter::from_fn(move || {
            let next =
                std::iter::from_fn(|| pending.pop()).map(|ty| self.representative(ty)).find(|&ty| seen.insert(ty))?;
            let start = pending.len();
            pending.extend(self.parts(next));
            pending[start..].reverse();
            Some(next)
        })
    }

    /// Whether `ty` is known to hold no variable, rigid or not, and no row that could still change.
    #[inline]
    pub fn is_ground(&self, ty: Type) -> bool {
        self.graph.resolve(ty).1.level == GROUND
    }
}

struct Copier<'a, F> {
    types: &'a mut Types,
    /// The index of the first copy.
    first: usize,
    level: Level,
    treatment: F,
}

impl<F: Fn(Type, &Node) -> Treatment> Copier<'_, F> {
    /// What stands for `ty` in the copy. If that is a new node, its parts are left for [`finish`](Self::finish).
    #[inline]
    fn start(&mut self, ty: Type) -> Type {
        let (given, given_node) = self.types.graph.probe(ty);
        let (root, node) = match given_node.content {
            Content::Link { target, .. } => self.types.graph.probe(target),
            _ => (given, given_node),
        };
        let copy = match (self.treatment)(root, &node) {
            Treatment::Keep => return ty,
            Treatment::Replace(replacement) => return replacement,
            Treatment::Copy => self.copy_of(root, node),
        };
        match given_node.content {
            Content::Link { origin, .. } if !matches!(node.content, Content::Rigid(_)) => {
                self.types.add(Node::link(copy, origin))
            }
            _ => copy,
        }
    }

    #[inline]
    fn copy_of(&mut self, root: Type, node: Node) -> Type {
        let types = &mut *self.types;
        let earlier = types.copies.by_original[root.index()];
        if earlier.index() >= self.first {
            return earlier;
        }
        let content = match node.content {
            Content::Apply { constructor, arguments } => {
                Content::Apply { constructor, arguments: duplicate(&mut types.arguments, arguments) }
            }
            Content::Row { constructor, extent, members } => {
                Content::Row { constructor, extent, members: duplicate(&mut types.members, members) }
            }
            _ => Content::Variable,
        };
        let mut constraints = node.constraints;
        if !matches!(content, Content::Variable) {
            types.copies.unfinished.push(content);
            // A replacement may not meet what the replaced part did.
            if node.level != GENERIC {
                constraints = Constraints::NONE;
            }
        }
        let copy = types.add(Node { content, level: self.level, constraints });
        types.copies.by_original[root.index()] = copy;
        copy
    }

    #[inline]
    fn finish(&mut self, content: Content) {
        match content {
            Content::Apply { arguments, .. } => {
                for index in arguments.range() {
                    self.types.arguments[index] = self.start(self.types.arguments[index]);
                }
            }
            Content::Row { members, .. } => {
                for index in members.range() {
                    self.types.members[index].ty = self.start(self.types.members[index].ty);
                }
            }
            _ => {}
        }
    }
}

fn duplicate<T: Copy>(arena: &mut Vec<T>, slice: Slice) -> Slice {
    let start = arena.len();
    arena.extend_from_within(slice.range());
    Slice::new(start..arena.len())
}
