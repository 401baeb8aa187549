//! The nodes of expression trees.

use source_core::limits::with_stack;

use super::{Expr, Field, Function, Ir, Label, Method, Symbol, Type, Variable};

/// An operation on two primitive values, with the meaning that it has in Java.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`; for integers, division by zero throws an `ArithmeticException`.
    Divide,
    /// `%`; for integers, division by zero throws an `ArithmeticException`.
    Remainder,
    /// `<<`; the distance is an `int`.
    ShiftLeft,
    /// `>>`; the distance is an `int`.
    ShiftRight,
    /// `>>>`; the distance is an `int`.
    ShiftRightUnsigned,
    /// `&`
    And,
    /// `|`
    Or,
    /// `^`
    Xor,
}

/// A comparison, with the meaning that it has in Java: only `NotEqual` holds of a NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `==`; for references, identity.
    Equal,
    /// `!=`; for references, identity.
    NotEqual,
    /// `<`
    Less,
    /// `>=`
    GreaterOrEqual,
    /// `>`
    Greater,
    /// `<=`
    LessOrEqual,
}

/// What a node does. The brackets list its children, which already have the types that it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Nothing,
    Null,
    Int(i32),
    Long(i64),
    /// Floating-point constants are kept as bits.
    Float(u32),
    Double(u64),
    String(Symbol),
    Class(Type),
    Get(Variable),
    /// Also clears the slot of the variable, which is transient. Only the last pass makes these.
    LastGet(Variable),
    /// `[value]`
    Set(Variable),
    /// `[value]`
    Bind(Variable),
    /// `[statements…, value]`
    Block,
    /// `[condition, then, otherwise]`
    If,
    /// `[condition]`
    Not,
    /// `[left, right]`
    Compare(Comparison),
    /// `[key, otherwise, cases…]`, with the number of its table.
    Switch(u32),
    /// `[body]`, with the number of the loop.
    Loop(u32),
    /// `[body]`
    Labelled(Label),
    /// `[value]`
    Exit(Label),
    /// `[exception]`
    Throw,
    /// `[body, handlers…]`
    Try,
    /// `[body]`: a handler, which catches the type of its variable.
    Catch(Variable),
    /// `[lock, body]`, where no exit leaves the body.
    Monitor,
    /// `[left, right]`
    Binary(Operator),
    /// `[value]`
    Negate,
    /// `[value]`: between primitives.
    Convert,
    /// `[value]`: checked when it runs.
    Cast,
    /// `[value]`: known to have the node's type already, or dropped if that is `void`.
    Widen,
    /// `[value]`
    InstanceOf(Type),
    /// `[object?]`
    GetField(Field),
    /// `[object?, value]`
    SetField(Field),
    /// `[length]`
    NewArray,
    /// `[elements…]`
    Array,
    /// `[array]`
    Length,
    /// `[array, index]`
    GetElement,
    /// `[array, index, value]`
    SetElement,
    /// `[receiver?, arguments…]`
    Invoke(Method),
    /// `[arguments…]`
    Call(Function),
    /// Like `LastGet`, for the transient variables that the function captures.
    LastCall(Function),
    Closure(Function, Method),
    /// `[arguments…, body]`: all of a constructor. It calls another, then binds the variable to the object.
    Construct(Method, Variable),
}

/// What a tree holds, summed up at its root so that passes can skip it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Traits(u8);

impl Traits {
    /// Evaluating it may do more than yield a value.
    pub(crate) const EFFECTS: Self = Self(1);
    pub(crate) const EXITS: Self = Self(2);
    pub(crate) const BRANCHES: Self = Self(4);
    /// It has a loop, label or handler, for which the operand stack is emptied.
    pub(crate) const CLEARS_STACK: Self = Self(8);
    pub(crate) const CALLS: Self = Self(16);
    /// It reads or binds a transient variable.
    pub(crate) const TRANSIENT: Self = Self(32);

    pub(crate) fn contains(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl Kind {
    /// A guess at the bytes of code that the node takes without its `children`, and its own traits.
    #[inline(always)]
    fn profile(self, children: u32) -> (u32, u8) {
        let [effects, exits, branches, clears, calls] =
            [Traits::EFFECTS, Traits::EXITS, Traits::BRANCHES, Traits::CLEARS_STACK, Traits::CALLS].map(|each| each.0);
        match self {
            Self::Nothing | Self::Block | Self::Widen => (0, 0),
            Self::Null | Self::Negate | Self::Convert => (1, 0),
            Self::Binary(Operator::Divide | Operator::Remainder) => (1, effects),
            Self::Binary(_) => (1, 0),
            Self::Int(_) | Self::Long(_) | Self::Float(_) | Self::Double(_) | Self::String(_) => (3, 0),
            Self::Get(_) | Self::LastGet(_) | Self::Class(_) | Self::InstanceOf(_) => (3, 0),
            Self::Closure(..) => (10, 0),
            Self::Array => (6 + 4 * children, 0),
            Self::If => (6, branches),
            Self::Not | Self::Compare(_) => (4, branches),
            Self::Switch(_) => (12 + 3 * children, branches),
            Self::Loop(_) | Self::Labelled(_) | Self::Try => (6, effects | branches | clears),
            Self::Catch(_) => (5, effects),
            Self::Monitor => (20, effects | branches | clears),
            Self::Exit(_) => (3, effects | exits | branches),
            Self::Throw => (1, effects | branches),
            Self::Length | Self::GetElement | Self::SetElement => (1, effects),
            Self::Set(_) | Self::Bind(_) | Self::Cast | Self::GetField(_) | Self::SetField(_) | Self::NewArray => {
                (3, effects)
            }
            Self::Invoke(_) | Self::Construct(..) => (5, effects),
            Self::Call(_) | Self::LastCall(_) => (4, effects | calls),
        }
    }

    pub(crate) fn is_literal(self) -> bool {
        matches!(self, Self::Null | Self::Int(_) | Self::Long(_) | Self::Float(_) | Self::Double(_) | Self::String(_))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub(crate) kind: Kind,
    pub(crate) type_: Type,
    first_child: u32,
    child_count: u32,
    /// A guess at the bytes of code of the whole tree.
    pub(crate) size: u32,
    /// Zero where it has the line of its parent.
    pub(crate) line: u16,
    pub(crate) traits: Traits,
    /// The levels below it, up to 255.
    height: u8,
}

const _: () = assert!(size_of::<Node>() == 40);

impl Node {
    pub(crate) fn children(&self) -> std::ops::Range<usize> {
        self.first_child as usize..(self.first_child + self.child_count) as usize
    }

    /// Runs a `walk` that recurses into the node's children. Most trees are too shallow to need the stack checked.
    #[inline(always)]
    pub(crate) fn descend<R>(&self, walk: impl FnOnce() -> R) -> R {
        if self.height < 8 { walk() } else { with_stack(walk) }
    }
}

impl Ir {
    /// Inlined, so that the profile of a `kind` that the caller states is looked up at compile time.
    #[inline(always)]
    pub(crate) fn push(&mut self, kind: Kind, type_: Type, children: &[Expr]) -> Expr {
        self.push_parts(kind, type_, children, &[])
    }

    /// Like [`Self::push`], for children that are given in two runs.
    #[inline(always)]
    pub(crate) fn push_parts(&mut self, kind: Kind, type_: Type, first: &[Expr], rest: &[Expr]) -> Expr {
        let (first_child, child_count) = (self.children.len() as u32, (first.len() + rest.len()) as u32);
        let (size, traits) = kind.profile(child_count);
        let mut node = Node { kind, type_, first_child, child_count, size, line: 0, traits: Traits(traits), height: 0 };
        if let Kind::Switch(table) = kind {
            node.size += 8 * self.switches[table as usize].len() as u32;
        }
        if matches!(kind, Kind::Get(variable) | Kind::Bind(variable) if self[variable].is_transient) {
            node.traits.0 |= Traits::TRANSIENT.0;
        }
        let mut adopt = |&child: &Expr| {
            let Node { size, traits, height, .. } = self[child];
            node.size = node.size.saturating_add(size);
            node.traits.0 |= traits.0;
            node.height = node.height.max(height.saturating_add(1));
            self.children.push(child);
        };
        first.iter().for_each(&mut adopt);
        rest.iter().for_each(adopt);
        self.nodes.push(node);
        Expr::at(self.nodes.len() - 1)
    }
}
