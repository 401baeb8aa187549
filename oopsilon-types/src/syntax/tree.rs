//! The syntax tree.

use la_arena::{Arena, Idx};
use source_core::{Name, Span};

use crate::{Inference, Side};

pub(crate) type ExpressionId = Idx<Expression>;
pub(crate) type TypeId = Idx<WrittenType>;

#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub expressions: Arena<Expression>,
    pub types: Arena<WrittenType>,
    pub declarations: Vec<Declaration>,
    pub variables: Vec<Variable>,
    pub assertions: Vec<Assertion>,
}

/// A name and where it is written. The keywords of a selector or a constructor are joined: `at:put:`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub name: Name,
    pub span: Span,
}

/// The unit that the grammar parses, and that a syntax error costs.
pub(crate) enum Piece {
    Header(Declaration),
    Method(Method),
    Variables(Vec<Variable>),
    Assertion(Assertion),
    Type(TypeId),
}

#[derive(Debug)]
pub(crate) struct Declaration {
    pub is_protocol: bool,
    pub name: Word,
    /// Each keyword with its type variable.
    pub formals: Vec<(Word, Word)>,
    pub superclass: Option<Reference>,
    pub protocols: Vec<Reference>,
    pub variables: Vec<Variable>,
    pub methods: Vec<Method>,
    pub damage: Damage,
}

/// What syntax errors have taken from a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Damage {
    None,
    Members,
    Header,
}

/// A name with the arguments of a constructor, if any.
#[derive(Debug)]
pub(crate) struct Reference {
    pub name: Word,
    pub actuals: Vec<(Word, TypeId)>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    pub name: Word,
    pub written: Option<TypeId>,
}

#[derive(Debug)]
pub(crate) struct Method {
    pub side: Side,
    pub selector: Word,
    pub result: Option<TypeId>,
    pub parameters: Vec<Variable>,
    pub clause: Vec<Mapping>,
    pub body: Option<Body>,
}

#[derive(Debug)]
pub(crate) struct Mapping {
    pub variable: Word,
    pub inference: Inference,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Body {
    pub variables: Vec<Variable>,
    pub statements: Vec<ExpressionId>,
    /// The operand of a final `^`.
    pub returned: Option<ExpressionId>,
    /// The closing bracket.
    pub end: Span,
}

#[derive(Debug)]
pub(crate) struct Assertion {
    pub left: Operand,
    pub relation: Relation,
    pub right: Operand,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operand {
    Type(TypeId),
    TypeOf(ExpressionId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Subtype,
    NotSubtype,
    Equal,
    NotEqual,
}

#[derive(Debug)]
pub(crate) struct WrittenType {
    pub kind: WrittenKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum WrittenKind {
    Dynamic,
    Named(Reference),
    SelfType(SelfWord, Vec<(Word, TypeId)>),
    Constrained(TypeId, Vec<Reference>),
    Lambda {
        result: TypeId,
        parameters: Vec<TypeId>,
        clause: Vec<Mapping>,
    },
    Sum(Vec<TypeId>),
    ClassOf(TypeId),
    /// The type of a variable that was saved from a list with a syntax error.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SelfWord {
    Receiver,
    Instance,
    Class,
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum ExpressionKind {
    Literal(Literal),
    Variable(Name),
    Class(Name),
    Receiver,
    Super,
    Assign { target: Word, value: ExpressionId },
    Send { receiver: ExpressionId, selector: Word, arguments: Vec<ExpressionId> },
    Block(Box<Block>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Literal {
    Integer,
    Float,
    String,
    Boolean,
    Nil,
}

#[derive(Debug)]
pub(crate) struct Block {
    pub parameters: Vec<Variable>,
    pub clause: Vec<Mapping>,
    pub body: Body,
}

impl Relation {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Subtype => "<:",
            Self::NotSubtype => "!<:",
            Self::Equal => "==",
            Self::NotEqual => "!=",
        }
    }
}

impl SelfWord {
    pub(crate) fn spelling(self) -> &'static str {
        match self {
            Self::Receiver => "Self",
            Self::Instance => "InstanceType",
            Self::Class => "ClassType",
        }
    }
}
