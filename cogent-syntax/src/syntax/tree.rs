//! The syntax tree of a whole program. Nodes live in arenas, so dropping a deep tree does not recurse.
//!
//! Chains are flat: `let … in let …` and `a; b; c` are one [`Block`](ExpressionKind::Block), and `else if` chains and
//! multi-way `if` are one [`If`](ExpressionKind::If). Several payloads of a tag are one tuple, and none is `()`.

use la_arena::{Arena, Idx};
use source_core::{Name, Span};

use super::token::TokenKind;

pub(crate) type ExpressionId = Idx<Expression>;
pub(crate) type PatternId = Idx<Pattern>;
pub(crate) type WrittenTypeId = Idx<WrittenType>;

#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub(crate) items: Vec<Item>,
    pub(crate) expressions: Arena<Expression>,
    pub(crate) patterns: Arena<Pattern>,
    pub(crate) types: Arena<WrittenType>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Identifier {
    pub(crate) name: Name,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Item {
    Include(Include),
    Type(TypeDefinition),
    Value(ValueDefinition),
}

#[derive(Debug)]
pub(crate) struct Include {
    pub(crate) path: String,
    /// Whether the path is written in angle brackets.
    pub(crate) system: bool,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) struct TypeDefinition {
    pub(crate) name: Identifier,
    pub(crate) parameters: Box<[Identifier]>,
    pub(crate) body: TypeBody,
}

#[derive(Debug)]
pub(crate) enum TypeBody {
    /// Stands where a syntax error has been reported.
    Invalid,
    Synonym(WrittenTypeId),
    Abstract {
        dependencies: Box<[WrittenTypeId]>,
    },
}

#[derive(Debug)]
pub(crate) struct ValueDefinition {
    pub(crate) name: Identifier,
    /// It is absent only where a syntax error has been reported.
    pub(crate) signature: Option<Signature>,
    pub(crate) body: ValueBody,
}

#[derive(Debug)]
pub(crate) struct Signature {
    pub(crate) quantified: Box<[Quantified]>,
    pub(crate) written: WrittenTypeId,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Quantified {
    pub(crate) name: Identifier,
    /// A word made of the letters `D`, `S` and `E`.
    pub(crate) permissions: Option<Name>,
}

#[derive(Debug)]
pub(crate) enum ValueBody {
    /// Stands where a syntax error has been reported.
    Invalid,
    Abstract,
    Constant {
        name: Span,
        value: ExpressionId,
    },
    /// `f pattern = body` has one alternative.
    Function {
        name: Span,
        alternatives: Box<[Alternative]>,
    },
}

#[derive(Debug)]
pub(crate) struct WrittenType {
    pub(crate) kind: WrittenTypeKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum WrittenTypeKind {
    Variable(Name),
    Named {
        name: Identifier,
        arguments: Box<[WrittenTypeId]>,
    },
    /// `()` has no components.
    Tuple(Box<[WrittenTypeId]>),
    Function {
        parameter: WrittenTypeId,
        result: WrittenTypeId,
    },
    /// `itself` is the `t` of `rec t {…}`.
    Record {
        itself: Option<Identifier>,
        fields: Box<[Labelled<WrittenTypeId>]>,
    },
    Variant(Box<[Labelled<WrittenTypeId>]>),
    Unboxed(WrittenTypeId),
    ReadOnly(WrittenTypeId),
    /// `take` or, if not `taken`, `put`. No `members` means `(..)`.
    Marked {
        subject: WrittenTypeId,
        taken: bool,
        members: Option<Box<[Identifier]>>,
    },
}

/// A field or a tag, with its type, value or pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Labelled<T> {
    pub(crate) label: Identifier,
    pub(crate) value: T,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    pub(crate) kind: PatternKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum PatternKind {
    Wildcard,
    Variable(Name),
    /// `()` has no components.
    Tuple(Box<[PatternId]>),
    /// `rest {fields}` or, without `rest`, `#{fields}`. `wildcard` is the place of a `..` among the fields.
    Record {
        rest: Option<Identifier>,
        fields: Box<[Labelled<PatternId>]>,
        wildcard: Option<Span>,
    },
    Tag(Labelled<PatternId>),
    Boolean(bool),
    Character(u8),
    Number {
        value: u64,
        negative: bool,
    },
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub(crate) kind: ExpressionKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum ExpressionKind {
    Boolean(bool),
    Character(u8),
    Number(u64),
    /// The spelling, quotes included.
    Text(Name),
    /// A type argument written `_` is `None`.
    Variable {
        name: Identifier,
        type_arguments: Box<[Option<WrittenTypeId>]>,
    },
    /// `()` has no components.
    Tuple(Box<[ExpressionId]>),
    Tag(Labelled<ExpressionId>),
    /// `record {fields}` or, without `record`, `#{fields}`. `wildcard` is the place of a `..` among the fields.
    Record {
        record: Option<ExpressionId>,
        fields: Box<[Labelled<ExpressionId>]>,
        wildcard: Option<Span>,
    },
    Member {
        record: ExpressionId,
        field: Identifier,
    },
    /// Also `function $ argument`.
    Apply {
        function: ExpressionId,
        argument: ExpressionId,
    },
    Unary {
        operator: TokenKind,
        operand: ExpressionId,
    },
    Binary {
        operator: TokenKind,
        left: ExpressionId,
        right: ExpressionId,
    },
    Annotated {
        value: ExpressionId,
        written: WrittenTypeId,
    },
    Lambda {
        parameter: PatternId,
        annotation: Option<WrittenTypeId>,
        body: ExpressionId,
    },
    Block {
        steps: Box<[Step]>,
        result: ExpressionId,
    },
    If {
        branches: Box<[Branch]>,
        otherwise: ExpressionId,
    },
    Match {
        subject: Observing,
        alternatives: Box<[Alternative]>,
    },
}

/// An expression and the variables that are read-only within it. Each one's span covers its `!`.
#[derive(Debug)]
pub(crate) struct Observing {
    pub(crate) value: ExpressionId,
    pub(crate) observed: Box<[Identifier]>,
}

#[derive(Debug)]
pub(crate) enum Step {
    /// `value;`
    Discard(ExpressionId),
    /// `pattern = value` or, with `exits`, `pattern <= value |> …`.
    Bind { pattern: PatternId, annotation: Option<WrittenTypeId>, value: Observing, exits: Option<Box<[Alternative]>> },
}

#[derive(Debug)]
pub(crate) struct Branch {
    pub(crate) condition: Observing,
    pub(crate) body: ExpressionId,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Alternative {
    pub(crate) pattern: PatternId,
    pub(crate) body: ExpressionId,
}
