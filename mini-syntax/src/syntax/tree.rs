//! The syntax tree. All the files of a program share one set of arenas.

use la_arena::{Arena, Idx};
use source_core::{Name, Span};

pub(crate) type ExpressionId = Idx<Expression>;
pub(crate) type TypeId = Idx<WrittenType>;
pub(crate) type FunctionId = Idx<Function>;
/// Identifies a variable by the place that declares it.
pub(crate) type VariableId = Idx<Word>;

#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub expressions: Arena<Expression>,
    pub types: Arena<WrittenType>,
    pub functions: Arena<Function>,
    pub variables: Arena<Word>,
}

/// A name and where it is written.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub name: Name,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Item {
    Import { path: Vec<Word>, span: Span },
    Class(Box<Class>),
    Interface(Box<Interface>),
    Statement(Statement),
    Broken(Box<Broken>),
}

/// What an item with a syntax error seems to declare, so that uses of it draw no further complaint.
#[derive(Debug, Default)]
pub(crate) struct Broken {
    pub variables: Vec<VariableId>,
    pub types: Vec<Word>,
    pub has_import: bool,
}

#[derive(Debug)]
pub(crate) struct Class {
    pub name: Word,
    pub base: Option<TypeId>,
    pub interfaces: Vec<TypeId>,
    pub fields: Vec<Field>,
    pub constructor: Option<Constructor>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub name: Word,
    pub written: TypeId,
    pub is_virtual: bool,
}

#[derive(Debug)]
pub(crate) struct Constructor {
    /// The variable `self`.
    pub instance: VariableId,
    /// The call after `extends`, which starts with an [`ExpressionKind::New`].
    pub base_call: Option<ExpressionId>,
    pub function: FunctionId,
}

#[derive(Debug)]
pub(crate) struct Interface {
    pub name: Word,
    pub parameters: Vec<Word>,
    pub parents: Vec<TypeId>,
    pub fields: Vec<Field>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Statement {
    /// A `let`, or the `def` that stands for one.
    Let {
        variable: VariableId,
        written: Option<TypeId>,
        value: Option<ExpressionId>,
    },
    /// The target is a variable or a field.
    Set {
        target: ExpressionId,
        value: ExpressionId,
    },
    Expression(ExpressionId),
}

#[derive(Debug)]
pub(crate) struct Function {
    pub quantifiers: Vec<Quantifier>,
    pub parameters: Vec<(VariableId, TypeId)>,
    /// Never empty.
    pub body: Vec<Statement>,
    pub result: Option<TypeId>,
}

impl Function {
    /// The expression that ends the body. A body that ends otherwise gives `nil`.
    pub(crate) fn value(&self) -> Option<ExpressionId> {
        if let Some(&Statement::Expression(last)) = self.body.last() { Some(last) } else { None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Quantifier {
    pub name: Word,
    pub bound: Option<TypeId>,
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum ExpressionKind {
    Nil,
    Bool(bool),
    Char(u8),
    Int(i32),
    Float(f32),
    String(Box<[u8]>),
    Variable(Name),
    Tuple(Vec<ExpressionId>),
    Array(Vec<ExpressionId>),
    Struct(Vec<(Word, ExpressionId)>),
    Lambda(FunctionId),
    /// The constructor of a class, as a function.
    New(Word),
    Call {
        callee: ExpressionId,
        arguments: Vec<ExpressionId>,
    },
    Instantiate {
        generic: ExpressionId,
        arguments: Vec<TypeId>,
    },
    Field {
        owner: ExpressionId,
        field: Word,
    },
}

#[derive(Debug)]
pub(crate) struct WrittenType {
    pub kind: WrittenKind,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum WrittenKind {
    Named { name: Word, arguments: Vec<TypeId>, brackets: Brackets },
    Forall { quantifiers: Vec<Quantifier>, body: TypeId },
}

/// Built-in types take their arguments in round brackets, and interfaces in angle brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Brackets {
    None,
    Round,
    Angle,
}
