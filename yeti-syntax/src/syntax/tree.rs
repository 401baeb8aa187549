//! The syntax tree of one file. Nodes live in arenas, so later passes keep their findings in tables beside it.
//!
//! The parser has already removed the sugar that has no rule of its own: `-x` and `not x` apply the names `negate`
//! and `not`, a left section applies its operator, `a->b` is a binary operator, and `f x = …` binds a lambda.

use la_arena::{Arena, Idx};
use source_core::{Name, Span};

pub(crate) type ExpressionId = Idx<Expression>;
pub(crate) type PatternId = Idx<Pattern>;
pub(crate) type BindingId = Idx<Binding>;
pub(crate) type WrittenTypeId = Idx<WrittenType>;
pub(crate) type ClassId = Idx<Class>;

/// A string's value. Escapes can spell a lone surrogate, which `str` cannot hold.
pub(crate) type Text = Box<[u16]>;

#[derive(Debug)]
pub(crate) struct Tree {
    pub(crate) header: Header,
    pub(crate) body: ExpressionId,
    pub(crate) nodes: Nodes,
}

#[derive(Debug, Default)]
pub(crate) struct Nodes {
    pub(crate) expressions: Arena<Expression>,
    pub(crate) patterns: Arena<Pattern>,
    pub(crate) bindings: Arena<Binding>,
    pub(crate) types: Arena<WrittenType>,
    pub(crate) classes: Arena<Class>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Header {
    Program { name: Option<Identifier> },
    Module { name: Identifier, deprecated: bool },
}

/// A name and its place. The name of a module or a Java class is interned whole, dots included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Identifier {
    pub(crate) name: Name,
    pub(crate) span: Span,
}

/// A place that introduces a value's name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binding {
    pub(crate) name: Name,
    pub(crate) span: Span,
    pub(crate) mutable: bool,
}

#[derive(Debug)]
pub(crate) struct Expression {
    pub(crate) kind: ExpressionKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum ExpressionKind {
    /// Stands where a syntax error has been reported.
    Invalid,
    Unit,
    Number(Number),
    Text(Text),
    /// The literal and embedded parts of a string, in order.
    Interpolation(Box<[ExpressionId]>),
    Name(Name),
    /// A variant constructor, which is a function.
    Tag(Name),
    Apply {
        function: ExpressionId,
        argument: ExpressionId,
    },
    /// `operator` is a `Name`, since programs may rebind operators; `and` and `or` are among them.
    Binary {
        operator: ExpressionId,
        left: ExpressionId,
        right: ExpressionId,
    },
    /// `(operator operand)`.
    RightSection {
        operator: ExpressionId,
        operand: ExpressionId,
    },
    /// `(.first.second)`.
    Selector(Box<[Identifier]>),
    /// There is at least one parameter: `\x` and `do: x done` have a wildcard.
    Lambda {
        parameters: Box<[PatternId]>,
        body: ExpressionId,
    },
    /// A lambda that has a name for itself alone: `(count n = … count …)`.
    Recursive {
        binding: BindingId,
        annotation: Option<WrittenTypeId>,
        function: ExpressionId,
    },
    List(Box<[ListItem]>),
    Hash(Box<[(ExpressionId, ExpressionId)]>),
    Structure(Box<[Field]>),
    Field {
        structure: ExpressionId,
        field: Identifier,
    },
    Index {
        map: ExpressionId,
        key: ExpressionId,
    },
    With {
        base: ExpressionId,
        replacement: ExpressionId,
    },
    Assign {
        target: ExpressionId,
        value: ExpressionId,
    },
    /// Each branch is a condition and its value.
    If {
        branches: Box<[(ExpressionId, ExpressionId)]>,
        otherwise: Option<ExpressionId>,
    },
    /// `\case of …` is a lambda around this. `partial` is set by a final `...`.
    Case {
        subject: ExpressionId,
        arms: Box<[Arm]>,
        partial: bool,
    },
    Try(Box<Try>),
    Loop {
        condition: ExpressionId,
        body: Option<ExpressionId>,
    },
    /// A module that ends in a class has a `Unit` for its result.
    Sequence {
        statements: Box<[Statement]>,
        result: ExpressionId,
    },
    Load(Identifier),
    /// Without a value it is the section `(is T)`, `(as T)` or `(unsafely_as T)`.
    Cast {
        kind: CastKind,
        value: Option<ExpressionId>,
        target: WrittenTypeId,
    },
    Java(Box<JavaExpression>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Number {
    Integer(i64),
    /// Written with an exponent.
    Float(f64),
    /// Any other literal, as written: a decimal fraction, or an integer past 64 bits in any base.
    Written(Box<str>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ListItem {
    Single(ExpressionId),
    Range(ExpressionId, ExpressionId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    /// The field's name, and what the sibling functions refer to.
    pub(crate) binding: BindingId,
    pub(crate) kind: FieldKind,
    /// Unset by `norec`, and for the shorthand `{name}`.
    pub(crate) recursive: bool,
    pub(crate) annotation: Option<WrittenTypeId>,
    /// A `Name` for the shorthand `{name}`.
    pub(crate) value: ExpressionId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FieldKind {
    Plain,
    Variable,
    Getter,
    Setter,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arm {
    pub(crate) pattern: PatternId,
    pub(crate) body: ExpressionId,
}

#[derive(Debug)]
pub(crate) struct Try {
    pub(crate) body: ExpressionId,
    pub(crate) catches: Box<[Catch]>,
    pub(crate) finally: Option<ExpressionId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Catch {
    pub(crate) class: Identifier,
    pub(crate) binding: Option<BindingId>,
    pub(crate) body: ExpressionId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CastKind {
    Is,
    As,
    UnsafelyAs,
}

#[derive(Debug)]
pub(crate) enum Statement {
    /// Evaluated for its effect. A bare `Load` here opens the module.
    Expression(ExpressionId),
    Bind(Bind),
    /// Full class names; `import a.b: C, D` gives `a.b.C` and `a.b.D`.
    Import(Box<[Identifier]>),
    Typedef(Box<Typedef>),
    Unshare(Identifier),
    Class(ClassId),
}

/// If `pattern` is a name and `value` is a lambda, the name is in scope inside it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bind {
    /// A name, a wildcard, or a structure of those.
    pub(crate) pattern: PatternId,
    /// For `f x is T = …`, the type of the whole function.
    pub(crate) annotation: Option<WrittenTypeId>,
    pub(crate) value: ExpressionId,
}

#[derive(Debug)]
pub(crate) struct Pattern {
    pub(crate) kind: PatternKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum PatternKind {
    /// Stands where a syntax error has been reported.
    Invalid,
    Wildcard,
    Unit,
    Bind(BindingId),
    Number(Number),
    Text(Text),
    Variant {
        tag: Identifier,
        payload: PatternId,
    },
    List(Box<[PatternId]>),
    Cons {
        head: PatternId,
        tail: PatternId,
    },
    Structure(Box<[FieldPattern]>),
    /// `Class#field`.
    Static {
        class: Identifier,
        field: Identifier,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldPattern {
    pub(crate) field: Identifier,
    pub(crate) annotation: Option<WrittenTypeId>,
    pub(crate) pattern: PatternId,
}

#[derive(Debug)]
pub(crate) struct Typedef {
    pub(crate) name: Identifier,
    pub(crate) kind: TypedefKind,
    pub(crate) parameters: Box<[Identifier]>,
    pub(crate) definition: WrittenTypeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypedefKind {
    Alias,
    Shared,
    Opaque,
}

#[derive(Debug)]
pub(crate) struct WrittenType {
    pub(crate) kind: WrittenTypeKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum WrittenTypeKind {
    /// Stands where a syntax error has been reported.
    Invalid,
    Unit,
    /// `'name` or `^name`; the name excludes the mark but keeps a leading underscore.
    Variable {
        name: Name,
        ordered: bool,
    },
    Function {
        parameter: WrittenTypeId,
        result: WrittenTypeId,
    },
    /// `module.name!<arguments>`, where `exact` is the `!`.
    Named {
        module: Option<Identifier>,
        name: Identifier,
        exact: bool,
        arguments: Box<[WrittenTypeId]>,
    },
    Structure(Box<[WrittenMember]>),
    Variant(Box<[WrittenMember]>),
    Java(JavaTypeName),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct WrittenMember {
    pub(crate) name: Identifier,
    /// A field with a dot, or a tag without one.
    pub(crate) required: bool,
    pub(crate) mutable: bool,
    pub(crate) written: WrittenTypeId,
}

/// A class, a primitive type or `void`, with the number of `[]` after it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct JavaTypeName {
    pub(crate) name: Identifier,
    pub(crate) dimensions: u32,
}

#[derive(Debug)]
pub(crate) enum JavaExpression {
    New {
        class: Identifier,
        arguments: Box<[ExpressionId]>,
    },
    /// `new T[length][]`, where `element` is `T[]`.
    NewArray {
        element: JavaTypeName,
        length: ExpressionId,
    },
    ClassOf(JavaTypeName),
    /// Without a value it is the section `(instanceof C)`.
    InstanceOf {
        value: Option<ExpressionId>,
        class: JavaTypeName,
    },
    /// A method call if there are `arguments`, else a field. A `Name` or `Tag` as the receiver may mean a class.
    Member {
        receiver: ExpressionId,
        member: Identifier,
        arguments: Option<Box<[ExpressionId]>>,
    },
}

#[derive(Debug)]
pub(crate) struct Class {
    pub(crate) name: Identifier,
    pub(crate) span: Span,
    pub(crate) this: BindingId,
    pub(crate) parameters: Box<[JavaParameter]>,
    pub(crate) parents: Box<[Parent]>,
    pub(crate) fields: Box<[Bind]>,
    pub(crate) methods: Box<[Method]>,
}

#[derive(Debug)]
pub(crate) struct Parent {
    pub(crate) class: Identifier,
    pub(crate) arguments: Option<Box<[ExpressionId]>>,
}

#[derive(Debug)]
pub(crate) struct Method {
    pub(crate) name: Identifier,
    pub(crate) is_static: bool,
    pub(crate) result: JavaTypeName,
    pub(crate) parameters: Box<[JavaParameter]>,
    /// Absent if the method is abstract.
    pub(crate) body: Option<ExpressionId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct JavaParameter {
    pub(crate) declared: JavaTypeName,
    pub(crate) binding: BindingId,
}
