//! The syntax tree. Nodes live in arenas, so a tree of any depth is dropped without recursion.

use la_arena::{Arena, Idx};
use source_core::{Name, Names, Span};

pub(crate) type ExpressionId = Idx<Expression>;
pub(crate) type PatternId = Idx<Pattern>;
pub(crate) type AnnotationId = Idx<Annotation>;
pub(crate) type TypedefId = Idx<Typedef>;

#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub(crate) names: Names,
    pub(crate) expressions: Arena<Expression>,
    pub(crate) patterns: Arena<Pattern>,
    pub(crate) annotations: Arena<Annotation>,
    pub(crate) typedefs: Arena<Typedef>,
    pub(crate) top_level: Vec<Statement>,
    /// The names that text which did not parse may have defined, sorted.
    pub(crate) doubtful: Vec<Name>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Identifier {
    pub(crate) name: Name,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum Statement {
    /// `x = e`, `define x = e` and `fn x …` alike.
    Definition(Identifier, ExpressionId),
    Typedef(TypedefId),
    Expression(ExpressionId),
    /// A construct outside the typedef core, and the names that it would bind.
    Unsupported(Feature, Span, Vec<Identifier>),
}

#[derive(Debug)]
pub(crate) struct Typedef {
    pub(crate) name: Identifier,
    pub(crate) parameters: Vec<Identifier>,
    pub(crate) variants: Vec<Variant>,
}

#[derive(Debug)]
pub(crate) struct Variant {
    pub(crate) name: Identifier,
    pub(crate) fields: Vec<AnnotationId>,
}

/// A type as it is written.
#[derive(Debug)]
pub(crate) struct Annotation {
    pub(crate) kind: AnnotationKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum AnnotationKind {
    Int,
    Char,
    Bool,
    String,
    Nothing,
    List(AnnotationId),
    /// A type parameter or a declared type.
    Named(Identifier, Vec<AnnotationId>),
    Function(AnnotationId, AnnotationId),
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub(crate) kind: ExpressionKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum ExpressionKind {
    Name(Name),
    Literal(Literal),
    Nothing,
    List(Vec<ExpressionId>),
    Function(Function),
    Call(ExpressionId, Vec<ExpressionId>),
    Binary(Binary),
    Not(ExpressionId),
    If {
        condition: ExpressionId,
        then: ExpressionId,
        otherwise: ExpressionId,
    },
    Switch(Vec<ExpressionId>, Function),
    Block(Vec<Statement>),
    Unsupported(Feature),
    /// Text that did not parse, and has been reported.
    Broken,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Binary {
    pub(crate) operator: Operator,
    pub(crate) operator_span: Span,
    pub(crate) left: ExpressionId,
    /// Absent in a section, such as `10 -`.
    pub(crate) right: Option<ExpressionId>,
}

#[derive(Debug)]
pub(crate) struct Function {
    /// `fn`, `fn name` or `switch (…)`: where a fault of all the clauses together is shown.
    pub(crate) head: Span,
    pub(crate) name: Option<Name>,
    /// At least one.
    pub(crate) clauses: Vec<Clause>,
}

impl Function {
    /// How many arguments the longest clause takes. The body of a shorter one is applied to those that it leaves.
    pub(crate) fn arity(&self) -> usize {
        self.clauses.iter().map(|clause| clause.patterns.len()).max().unwrap_or(0)
    }
}

#[derive(Debug)]
pub(crate) struct Clause {
    pub(crate) patterns: Vec<PatternId>,
    /// The patterns with their parentheses.
    pub(crate) span: Span,
    pub(crate) body: ExpressionId,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    pub(crate) kind: PatternKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum PatternKind {
    Wildcard,
    Literal(Literal),
    /// A constant if a constructor of this name is in scope, and otherwise a variable.
    Name(Identifier),
    Applied(Identifier, Vec<PatternId>),
    List(Vec<PatternId>),
    Cons(PatternId, PatternId),
    Alias(Identifier, PatternId),
    /// `name: prototype`, which is outside the typedef core.
    Prototyped(Identifier),
}

/// The text of a literal is interned, so equal values are equal literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Literal {
    /// Decimal digits without leading zeros.
    Integer(Name),
    Character(char),
    String(Name),
    Boolean(bool),
}

impl Literal {
    /// The literal as a program has it.
    pub(crate) fn spelling(self, names: &Names) -> String {
        match self {
            Self::Integer(digits) => names.text(digits).to_owned(),
            Self::Character(character) => format!("'{character}'"),
            Self::String(text) => format!("\"{}\"", names.text(text)),
            Self::Boolean(truth) => truth.to_string(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    And,
    Or,
    Xor,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Cons,
    Append,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Operator {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::And => "and",
            Self::Or => "or",
            Self::Xor => "xor",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Cons => "@",
            Self::Append => "@@",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
            Self::Power => "**",
        }
    }
}

/// A part of F♮ that lies outside the typedef core.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Feature {
    Backtracking,
    Continuations,
    Threads,
    Environments,
    Prototypes,
    Load,
    Unknown,
    Error,
    Exit,
}
