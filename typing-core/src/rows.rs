//! Rows: sets of named members, for records and variants alike.
//!
//! A row is a pair of bounds, as in Garrigue's polymorphic variants: its required members are the least that it can
//! have, and if it is closed, all its members are the most. Unification only narrows the bounds. The row's node is its
//! own row variable, so it has a level and is copied when a scheme is instantiated.
//!
//! Invariants: members are sorted by name and distinct, and all members of an open row are required.

use source_core::{Name, Span};

use crate::node::{Content, GROUND, Node, Slice};
use crate::store::known;
use crate::{Constructor, Declaration, Marks, Mismatch, Type, Types};

/// Whether a row can gain members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Extent {
    /// It has these members and perhaps others.
    Open,
    /// It has no others. If all are required too, it has exactly these.
    Closed,
    /// Undecided: it takes the extent of the first row that it meets, or the one given to [`Types::settle`].
    Flexible,
}

/// A field of a record or a tag of a variant.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    pub(crate) name: Name,
    pub(crate) ty: Type,
    pub(crate) origin: Span,
    pub(crate) position: u32,
    pub(crate) required: bool,
    pub(crate) marks: Marks,
    /// The capabilities among `marks` that something relies on.
    pub(crate) demanded: Marks,
}

impl Member {
    /// A member that the row must keep.
    #[inline]
    pub fn required(name: Name, ty: Type) -> Self {
        let (marks, demanded) = (Marks::NONE, Marks::NONE);
        Self { name, ty, origin: Span::default(), position: 0, required: true, marks, demanded }
    }

    /// A member of a closed row that is dropped when the row meets a closed one without it.
    #[inline]
    pub fn allowed(name: Name, ty: Type) -> Self {
        Self { required: false, ..Self::required(name, ty) }
    }

    /// Replaces the member's marks.
    #[inline]
    #[must_use]
    pub fn with_marks(self, marks: Marks) -> Self {
        Self { marks, ..self }
    }

    /// Replaces the member's type.
    #[must_use]
    pub fn with_type(self, ty: Type) -> Self {
        Self { ty, ..self }
    }

    /// Says where the member is defined or used, so that an explanation can point there.
    #[inline]
    #[must_use]
    pub fn with_origin(self, origin: Span) -> Self {
        Self { origin, ..self }
    }

    /// The member's name.
    #[inline]
    pub fn name(&self) -> Name {
        self.name
    }

    /// The member's type.
    #[inline]
    pub fn ty(&self) -> Type {
        self.ty
    }

    /// Whether the row must keep the member.
    #[inline]
    pub fn is_required(&self) -> bool {
        self.required
    }

    /// The member's marks.
    #[inline]
    pub fn marks(&self) -> Marks {
        self.marks
    }

    /// Where the member was first required, or else where it was defined.
    pub fn origin(&self) -> Option<Span> {
        known(self.origin)
    }

    /// The member as it stands in a row of `extent` that a flexible row has become.
    pub(crate) fn settled(self, extent: Extent, declaration: &Declaration) -> Self {
        let required = extent == Extent::Open;
        let demanded = if required { self.marks.intersection(declaration.capabilities) } else { Marks::NONE };
        Self { required, demanded, ..self }
    }
}

/// A look at a row, from [`Types::view`].
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    pub(crate) constructor: Constructor,
    pub(crate) extent: Extent,
    pub(crate) members: &'a [Member],
}

impl<'a> Row<'a> {
    /// The kind of row.
    #[inline]
    pub fn constructor(self) -> Constructor {
        self.constructor
    }

    /// Whether the row can gain members.
    #[inline]
    pub fn extent(self) -> Extent {
        self.extent
    }

    /// The members, in the order of their [`Name`]s.
    #[inline]
    pub fn members(self) -> &'a [Member] {
        self.members
    }

    /// The members, in the order in which they were given to [`Types::row`].
    pub fn members_as_declared(self) -> Vec<Member> {
        let mut members = self.members.to_vec();
        members.sort_by_key(|member| member.position);
        members
    }

    /// The member called `name`.
    #[inline]
    pub fn member(self, name: Name) -> Option<&'a Member> {
        self.members.binary_search_by_key(&name, Member::name).ok().map(|index| &self.members[index])
    }
}

impl Types {
    /// A row of the kind `constructor`. Of members that share a name, the first counts.
    ///
    /// ```
    /// use typing_core::{Declaration, Extent, Form, Member, Span, Types};
    ///
    /// let mut types = Types::new();
    /// let record = types.declare(Declaration::new("record", Form::Record));
    /// let number = types.declare_constant("number");
    /// let [x, y] = ["x", "y"].map(|name| types.names_mut().intern(name));
    /// let point = types.row(record, Extent::Closed, [Member::required(x, number), Member::required(y, number)]);
    /// let unknown = types.variable();
    /// let has_x = types.row(record, Extent::Open, [Member::required(x, unknown)]);
    /// assert_eq!(types.show(has_x), "{x: 'a, ..}");
    /// types.unify(has_x, point, Span::default())?;
    /// assert_eq!(types.show(has_x), "{x: number, y: number}");
    /// # Ok::<(), typing_core::Mismatch>(())
    /// ```
    pub fn row(&mut self, constructor: Constructor, extent: Extent, members: impl IntoIterator<Item = Member>) -> Type {
        let capabilities = self.declaration(constructor).capabilities;
        let (start, size) = (self.members.len(), self.size());
        self.members.extend(members.into_iter().zip(0..).map(|(member, position)| {
            let required = member.required || extent == Extent::Open;
            let demanded = if required { member.marks.intersection(capabilities) } else { Marks::NONE };
            Member { ty: member.ty.within(size), position, required, demanded, ..member }
        }));
        let members = self.sort_members(start);
        let content = Content::Row { constructor, extent, members };
        let own_level = if self.is_exact(content) { GROUND } else { self.level };
        let levels = self.members[members.range()].iter().map(|member| self.graph.resolve(member.ty).1.level);
        let level = levels.fold(own_level, Ord::max);
        self.add(Node::new(content, level))
    }

    /// Sorts the members from `start` on, and drops repeated names.
    pub(crate) fn sort_members(&mut self, start: usize) -> Slice {
        if self.members[start..].is_sorted_by(|left, right| left.name < right.name) {
            return Slice::new(start..self.members.len());
        }
        self.members[start..].sort_unstable_by_key(|member| (member.name, member.position));
        if self.members[start..].windows(2).any(|pair| pair[0].name == pair[1].name) {
            let mut distinct = self.members.split_off(start);
            distinct.dedup_by_key(|member| member.name);
            self.members.append(&mut distinct);
        }
        Slice::new(start..self.members.len())
    }

    /// Whether part `index` of a node is a member that holds no value.
    pub(crate) fn is_vacant(&self, content: Content, index: usize) -> bool {
        let Content::Row { constructor, members, .. } = content else { return false };
        !self.members[members.range()][index].marks.intersection(self.declaration(constructor).vacancy).is_empty()
    }

    /// Whether unification can change nothing about a node but the variables below it.
    pub(crate) fn is_exact(&self, content: Content) -> bool {
        match content {
            Content::Variable | Content::Rigid(_) => false,
            Content::Row { extent, members, .. } => {
                extent == Extent::Closed && self.members[members.range()].iter().all(Member::is_required)
            }
            _ => true,
        }
    }

    /// Requires `row` to be a `constructor` row with a member `name` that has the capabilities `marks`, and returns
    /// that member's type. This is field selection.
    ///
    /// ```
    /// use typing_core::{Declaration, Form, Marks, Span, Types};
    ///
    /// let mut types = Types::new();
    /// let record = types.declare(Declaration::new("record", Form::Record));
    /// let (parameter, width) = (types.variable(), types.names_mut().intern("width"));
    /// types.select(parameter, record, width, Marks::NONE, Span::default())?;
    /// assert_eq!(types.show(parameter), "{width: 'a, ..}");
    /// # Ok::<(), typing_core::Mismatch>(())
    /// ```
    ///
    /// # Errors
    /// If `row` is something else, or is closed and lacks the member or a capability.
    pub fn select(
        &mut self,
        row: Type,
        constructor: Constructor,
        name: Name,
        marks: Marks,
        span: Span,
    ) -> Result<Type, Mismatch> {
        if let Some(ty) = self.select_present(row, constructor, name, marks, span) {
            return Ok(ty);
        }
        let ty = self.variable();
        let wanted =
            self.row(constructor, Extent::Open, [Member::required(name, ty).with_marks(marks).with_origin(span)]);
        self.unify(wanted, row, span).map(|()| ty)
    }

    /// Selecting a member that is already there takes no new row, and no time in proportion to the row's size.
    fn select_present(&mut self, row: Type, kind: Constructor, name: Name, marks: Marks, span: Span) -> Option<Type> {
        let Content::Row { constructor, extent, members } = self.graph.resolve(row).1.content else { return None };
        // Members are outside the undo log, and a trace should show the step.
        let observed = self.attempted.is_some() || self.trace.is_some();
        if constructor != kind || extent == Extent::Flexible || observed {
            return None;
        }
        let Declaration { exact_marks, capabilities, .. } = *self.declaration(constructor);
        let members = &mut self.members[members.range()];
        let member = &mut members[members.binary_search_by_key(&name, Member::name).ok()?];
        if !member.marks.contains(marks) || !marks.contains(member.marks.intersection(exact_marks)) {
            return None;
        }
        if !member.required {
            (member.required, member.origin) = (true, span);
        }
        member.demanded = member.demanded.union(marks.intersection(capabilities));
        Some(member.ty)
    }

    /// Decides a [flexible](Extent::Flexible) row: open with its members required, or closed with them allowed.
    ///
    /// Any other type is left as it is.
    pub fn settle(&mut self, row: Type, extent: Extent) {
        let (root, node) = self.graph.resolve(row);
        if let Content::Row { constructor, extent: Extent::Flexible, members } = node.content
            && extent != Extent::Flexible
        {
            let start = self.members.len();
            for index in members.range() {
                self.members.push(self.members[index].settled(extent, self.declaration(constructor)));
            }
            let members = Slice::new(start..self.members.len());
            self.graph.set(root, Node { content: Content::Row { constructor, extent, members }, ..node });
        }
    }
}
