//! The store of types: making them and looking at them.

use std::fmt;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;
use source_core::{Name, Names, Span};

use crate::copy::Copies;
use crate::node::{Content, GROUND, Graph, Level, Node, OUTERMOST, Slice};
use crate::{Constraints, Constructor, Declaration, Form, Member, Notation, Row, StandardNotation, Step};

/// A type. It means something only to the [`Types`] that made it.
///
/// `==` compares handles; ask [`Types::representative`] whether two of them have been unified.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Type(pub(crate) u32);

impl Type {
    /// The type of something already reported as wrong. It unifies with everything, which silences follow-on errors.
    pub const ERROR: Self = Self(0);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// The handle as a part of a new type, in a store of `size` nodes. One from a larger store would point ahead, and
    /// could close a cycle.
    #[inline]
    pub(crate) fn within(self, size: usize) -> Self {
        if self.index() < size { self } else { Self::ERROR }
    }
}

/// What a type is at present, with solved variables seen through.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum View<'a> {
    /// [`Type::ERROR`].
    Error,
    /// Not known yet.
    Variable,
    /// A variable that equals only itself.
    Rigid(Name),
    /// A constructor and its arguments.
    Apply(Constructor, &'a [Type]),
    /// A set of named members.
    Row(Row<'a>),
}

/// Holds every type of one unit of compilation, and what inference has learned of them.
///
/// ```
/// use typing_core::{Declaration, Form, Span, Types};
///
/// let mut types = Types::new();
/// let function = types.declare(Declaration::new("->", Form::Function));
/// let number = types.declare_constant("number");
/// let unknown = types.variable();
/// let identity = types.apply(function, &[unknown, unknown]);
/// types.unify(number, unknown, Span::default())?;
/// assert_eq!(types.show(identity), "number -> number");
/// # Ok::<(), typing_core::Mismatch>(())
/// ```
pub struct Types {
    pub(crate) graph: Graph,
    pub(crate) arguments: Vec<Type>,
    pub(crate) members: Vec<Member>,
    pub(crate) level: Level,
    pub(crate) copies: Copies,
    /// While an attempt is open, the first state of each node that it made.
    pub(crate) attempted: Option<Vec<Node>>,
    pub(crate) trace: Option<Vec<Step>>,
    pub(crate) notation: &'static (dyn Notation + Sync),
    pub(crate) declarations: Vec<Declaration>,
    constructors: FxHashMap<SmolStr, Constructor>,
    names: Names,
}

impl Default for Types {
    fn default() -> Self {
        let mut graph = Graph::default();
        graph.add(Node::new(Content::Error, GROUND));
        Self {
            graph,
            arguments: Vec::new(),
            members: Vec::new(),
            level: OUTERMOST,
            copies: Copies::default(),
            attempted: None,
            trace: None,
            notation: &StandardNotation,
            declarations: Vec::new(),
            constructors: FxHashMap::default(),
            names: Names::new(),
        }
    }
}

impl Types {
    /// A store without constructors.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes over a parser's interner, so that the names in its tree can label members.
    #[must_use]
    pub fn with_names(mut self, names: Names) -> Self {
        self.names = names;
        self
    }

    /// Sets how types are written in [`show`](Self::show), in explanations and in the trace.
    #[must_use]
    pub fn with_notation(mut self, notation: &'static (dyn Notation + Sync)) -> Self {
        self.notation = notation;
        self
    }

    /// Makes room for about `count` more types.
    pub fn reserve(&mut self, count: usize) {
        self.graph.reserve(count);
        self.arguments.reserve(count);
    }

    /// How many types have been made so far.
    #[inline]
    pub fn size(&self) -> usize {
        self.graph.len()
    }

    /// The interner of members' and rigid variables' names.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The interner, for adding names.
    pub fn names_mut(&mut self) -> &mut Names {
        &mut self.names
    }

    /// Declares a new constructor, distinct from all others even if it shares a name with one.
    pub fn declare(&mut self, declaration: Declaration) -> Constructor {
        let constructor = Constructor(self.declarations.len() as u32);
        self.constructors.insert(declaration.name.clone(), constructor);
        self.declarations.push(declaration);
        constructor
    }

    /// Declares a constructor without arguments, and returns its one type.
    pub fn declare_constant(&mut self, name: &str) -> Type {
        let constructor = self.declare(Declaration::named(name));
        self.apply(constructor, &[])
    }

    /// The constructor last declared under `name`.
    pub fn constructor(&self, name: &str) -> Option<Constructor> {
        self.constructors.get(name).copied()
    }

    /// What `constructor` was declared as. One that this store lacks reads as a constructor named `?`.
    #[inline]
    pub fn declaration(&self, constructor: Constructor) -> &Declaration {
        static FOREIGN: Declaration = Declaration::plain(SmolStr::new_static("?"), Form::Named);
        self.declarations.get(constructor.index()).unwrap_or(&FOREIGN)
    }

    /// A new variable.
    #[inline]
    pub fn variable(&mut self) -> Type {
        self.constrained_variable(Constraints::NONE)
    }

    /// A new variable that can only become a type that meets `constraints`.
    #[inline]
    pub fn constrained_variable(&mut self, constraints: Constraints) -> Type {
        self.add(Node { content: Content::Variable, level: self.level, constraints })
    }

    /// A new variable that equals only itself and is known to meet `constraints`, as in a declared signature.
    ///
    /// It cannot leak into the variables of an [outer level](Self::enter_level).
    pub fn rigid(&mut self, name: Name, constraints: Constraints) -> Type {
        self.add(Node { content: Content::Rigid(name), level: self.level, constraints })
    }

    /// `constructor` applied to `arguments`.
    #[inline]
    pub fn apply(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        let level = arguments.iter().map(|&argument| self.graph.resolve(argument).1.level).max().unwrap_or(GROUND);
        let (start, size) = (self.arguments.len(), self.size());
        self.arguments.extend(arguments.iter().map(|argument| argument.within(size)));
        let arguments = Slice::new(start..self.arguments.len());
        self.add(Node::new(Content::Apply { constructor, arguments }, level))
    }

    /// The same type as `ty`, remembering that it arose at `origin`, so that an explanation can point there.
    #[inline]
    pub fn located(&mut self, ty: Type, origin: Span) -> Type {
        match self.graph.resolve(ty) {
            (_, Node { content: Content::Variable | Content::Error, .. }) => ty,
            (target, _) => self.add(Node::link(target, origin)),
        }
    }

    /// Where `ty` got its form: the place given to [`located`](Self::located), or of the unification that solved it.
    #[inline]
    pub fn origin(&self, ty: Type) -> Option<Span> {
        match self.graph.probe(ty).1.content {
            Content::Link { origin, .. } => known(origin),
            _ => None,
        }
    }

    /// What `ty` is at present.
    #[inline(always)]
    pub fn view(&self, ty: Type) -> View<'_> {
        match self.graph.resolve(ty).1.content {
            Content::Error | Content::Link { .. } => View::Error,
            Content::Variable => View::Variable,
            Content::Rigid(name) => View::Rigid(name),
            Content::Apply { constructor, arguments } => View::Apply(constructor, &self.arguments[arguments.range()]),
            Content::Row { constructor, extent, members } => {
                View::Row(Row { constructor, extent, members: &self.members[members.range()] })
            }
        }
    }

    /// One handle for all that stand for the same node: a key for tables, valid until the next unification.
    ///
    /// Types that were built separately have different representatives, even if they are alike.
    #[inline]
    pub fn representative(&self, ty: Type) -> Type {
        self.graph.resolve(ty).0
    }

    /// The constraints that a variable demands, or that any other type is so far known to meet.
    pub fn constraints(&self, ty: Type) -> Constraints {
        self.graph.resolve(ty).1.constraints
    }

    /// The arguments or member types of `ty`.
    pub fn parts(&self, ty: Type) -> impl Iterator<Item = Type> {
        let content = self.graph.resolve(ty).1.content;
        (0..).map_while(move |index| self.part(content, index))
    }

    /// Part `index` of a node. Walks that change the store go by index, since they cannot hold a slice of it.
    #[inline]
    pub(crate) fn part(&self, content: Content, index: usize) -> Option<Type> {
        match content {
            Content::Apply { arguments, .. } => self.arguments[arguments.range()].get(index).copied(),
            Content::Row { members, .. } => self.members[members.range()].get(index).map(Member::ty),
            _ => None,
        }
    }

    /// Calls `action` on each part of a node, until it fails.
    #[inline]
    pub(crate) fn try_parts<E>(
        &mut self,
        content: Content,
        mut action: impl FnMut(&mut Self, Type) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut index = 0;
        while let Some(part) = self.part(content, index) {
            action(self, part)?;
            index += 1;
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, node: Node) -> Type {
        if let Some(attempted) = &mut self.attempted {
            attempted.push(node);
        }
        self.graph.add(node)
    }
}

/// The default span stands for no place.
pub(crate) fn known(span: Span) -> Option<Span> {
    (span != Span::default()).then_some(span)
}

impl fmt::Debug for Types {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Types").field("nodes", &self.graph.len()).finish_non_exhaustive()
    }
}
