//! Unification of two rows: one pass over both sorted member lists intersects their bounds.

use std::cmp::Ordering;
use std::ops::Range;

use smallvec::SmallVec;
use source_core::Name;

use super::{Operand, Seen, Unifier};
use crate::mismatch::{Party, Reason};
use crate::node::{Content, Node, Slice};
use crate::{Constraints, Constructor, Declaration, Extent, Marks, Member, Mismatch, Part, Type, limits};

/// The members that both rows have, with their two types.
type Common = SmallVec<[(Name, Type, Type); 8]>;

/// One row's side of the merge.
#[derive(Clone, Copy)]
struct Bound {
    members: Slice,
    /// The extent that the row has in this merge.
    extent: Extent,
    /// Whether it was flexible, and takes that extent from the other row.
    settles: bool,
}

impl Unifier<'_> {
    #[inline(never)]
    pub(super) fn unify_rows(&mut self, expected: Type, found: Type) -> Result<(), Mismatch> {
        let (expected, found) = (self.operand(expected), self.operand(found));
        let (
            Content::Row { constructor, extent: left_extent, members: left },
            Content::Row { extent: right_extent, members: right, .. },
        ) = (expected.node.content, found.node.content)
        else {
            return Err(self.fail(Reason::Different, expected.given, found.given));
        };
        if self.contains(expected, found) || self.contains(found, expected) {
            return Err(self.fail(Reason::Infinite, expected.given, found.given));
        }
        let bound = |members, own, other| {
            let extent = if own == Extent::Flexible { other } else { own };
            Bound { members, extent, settles: extent != own }
        };
        let (left, right) = (bound(left, left_extent, right_extent), bound(right, right_extent, left_extent));
        let mut common = Common::new();
        let members = self
            .merge_members(constructor, left, right, &mut common)
            .map_err(|reason| self.fail(reason, expected.given, found.given))?;
        let extent = if left.extent == Extent::Open { right.extent } else { left.extent };
        self.allow_failure();
        self.merge_nodes(expected, found, Content::Row { constructor, extent, members })?;
        common.iter().try_for_each(|&(name, left, right)| {
            self.unify_part(left, right, expected.given, found.given, Part::Member(name))
        })
    }

    /// Merging would hide this cycle from the occurs check.
    fn contains(&self, outer: Operand, inner: Operand) -> bool {
        let level = inner.node.level;
        outer.node.level >= level
            && self.types.occurs_within(outer.node.content, inner.root, level, &mut Seen::default())
    }

    /// Makes one row of the two, and passes the level and the constraints of each on to the members of the other.
    fn merge_nodes(&mut self, expected: Operand, found: Operand, content: Content) -> Result<(), Mismatch> {
        let (left, right) = (expected.node, found.node);
        let constraints = left.constraints.union(right.constraints);
        let level = left.level.max(right.level);
        self.types.graph.merge(expected.root, found.root);
        self.types.graph.set(found.root, Node { content, level, constraints: Constraints::NONE });
        if left.level != right.level {
            self.lower(found.root, left.level.min(right.level))?;
        }
        if constraints.is_empty() { Ok(()) } else { self.constrain(found.given, constraints) }
    }

    fn merge_members(
        &mut self,
        constructor: Constructor,
        left: Bound,
        right: Bound,
        common: &mut Common,
    ) -> Result<Slice, Reason> {
        let start = self.types.members.len();
        if start > limits::STORE_SIZE {
            return Err(Reason::TooLarge);
        }
        let (declaration, members) = (&self.types.declarations[constructor.index()], &mut self.types.members);
        let (mut left_rest, mut right_rest) = (left.members.range(), right.members.range());
        loop {
            let order = match (left_rest.is_empty(), right_rest.is_empty()) {
                (true, true) => break,
                (false, false) => members[left_rest.start].name.cmp(&members[right_rest.start].name),
                (false, true) => Ordering::Less,
                (true, false) => Ordering::Greater,
            };
            let take = |bound: Bound, rest: &mut Range<usize>| {
                let member = members[rest.start];
                rest.start += 1;
                if bound.settles { member.settled(bound.extent, declaration) } else { member }
            };
            let merged = match order {
                Ordering::Less => keep_unmatched(take(left, &mut left_rest), right.extent, Party::Found)?,
                Ordering::Greater => keep_unmatched(take(right, &mut right_rest), left.extent, Party::Expected)?,
                Ordering::Equal => {
                    let (first, second) = (take(left, &mut left_rest), take(right, &mut right_rest));
                    common.push((first.name, first.ty, second.ty));
                    Some(merge_member(declaration, first, left.extent, second, right.extent)?)
                }
            };
            if let Some(member) = merged {
                members.push(member);
            }
        }
        let members = Slice::new(start..self.types.members.len());
        if members.len() == 0 && left.members.len() + right.members.len() > 0 {
            return Err(Reason::Disjoint);
        }
        Ok(members)
    }
}

/// What becomes of a member that the other row, of `extent`, does not list.
fn keep_unmatched(member: Member, extent: Extent, other: Party) -> Result<Option<Member>, Reason> {
    match extent {
        Extent::Open => Ok(Some(member)),
        Extent::Closed if !member.required => Ok(None),
        _ => Err(Reason::Missing { member, from: other }),
    }
}

#[inline]
fn merge_member(
    declaration: &Declaration,
    left: Member,
    left_extent: Extent,
    right: Member,
    right_extent: Extent,
) -> Result<Member, Reason> {
    let demanded = left.demanded.union(right.demanded);
    let mut marks = left.marks.union(right.marks);
    for (own, extent, other, party) in
        [(right, right_extent, left, Party::Found), (left, left_extent, right, Party::Expected)]
    {
        let absent = marks.without(own.marks);
        let withheld = if extent == Extent::Open { Marks::NONE } else { absent.intersection(declaration.capabilities) };
        let lacking = withheld.intersection(demanded).union(absent.intersection(declaration.exact_marks));
        if !lacking.is_empty() {
            return Err(Reason::Unmarked { member: other, marks: lacking, from: party });
        }
        marks = marks.without(withheld);
    }
    let origin = if right.required && !left.required { right.origin } else { left.origin };
    let position = if left_extent == Extent::Open { right.position } else { left.position };
    Ok(Member { origin, position, required: left.required || right.required, marks, demanded, ..left })
}
