//! Lowers a checked file to the IR of `codegen-jvm`.
//!
//! An expression becomes a [`Value`]: code, together with what is known of its result. Literals, unboxed numbers and
//! booleans stay as they are until something needs an object. A function is a [`Callable`](calls::Callable) until
//! something needs it as a value, so calls are direct wherever the callee can be seen.
//!
//! Every expression is lowered once, in the order of its evaluation, so the work is linear in the tree.

mod arithmetic;
mod bindings;
mod calls;
mod collections;
mod control;
mod exits;
mod functions;
mod guesses;
mod indexing;
mod java;
mod library;
mod loops;
mod modules;
mod patterns;
mod pipelines;
mod runtime;
mod shapes;
mod storage;
mod structures;
mod usage;
mod values;
mod versions;

use codegen_jvm::{Builder, Error, Expr, Options, Program};
use source_core::limits::with_stack;
use source_core::{Name, SourceFile, Span};

use self::bindings::Local;
pub(crate) use self::java::jvm_type;
pub(crate) use self::shapes::is_shared_class;
use self::values::Value;
use crate::check::Inference;
use crate::syntax::tree::{CastKind, ExpressionId, ExpressionKind, Header, Nodes, Tree};
use crate::types::Kind;

/// A checked file without errors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit<'a> {
    pub(crate) file: &'a SourceFile,
    pub(crate) tree: &'a Tree,
    pub(crate) inference: &'a Inference,
    /// The internal name of the class that it becomes.
    pub(crate) class: &'a str,
    /// The name and contents of an attribute for that class.
    pub(crate) attribute: Option<(&'a str, &'a [u8])>,
}

/// Compiles a module to a class with `eval`, or a program to one with `main`, and the classes that go with it.
pub(crate) fn lower(unit: Unit<'_>, options: &Options) -> Result<Program, Error> {
    let builder = Builder::new(unit.class, options);
    builder.set_source_file(&unit.file.path().file_name().unwrap_or_default().to_string_lossy());
    if let Some((name, contents)) = unit.attribute {
        builder.define_attribute(builder.unit_class(), name, contents);
    }
    let mut lowering = Lowering::new(unit, &builder);
    match unit.tree.header {
        Header::Program { .. } => lowering.program(unit.tree.body),
        Header::Module { .. } => lowering.module(unit.tree.body),
    }
    builder.finish()
}

struct Lowering<'a> {
    unit: Unit<'a>,
    nodes: &'a Nodes,
    inference: &'a Inference,
    builder: &'a Builder,
    /// Whether to do more than is needed. A program behaves the same either way.
    optimise: bool,
    /// How many functions and loops enclose the code being lowered. At 0 it runs just once.
    depth: u32,
    /// Whether one of those is a loop or a recursive function, so that the code is likely to be hot.
    is_in_cycle: bool,
    /// Whether this is the body of a function that gives its result [packed](Value::Packed).
    is_packing: bool,
    region: exits::Region,
    usage: usage::Usage,
    /// What each binding stands for, by its index.
    locals: Vec<Local>,
    functions: Vec<functions::KnownFunction>,
    classes: runtime::Classes,
    helpers: runtime::Helpers,
    library: library::Implementations,
    constants: values::Constants,
    shapes: shapes::Shapes,
    modules: modules::Loaded,
    /// How many methods have been added to classes to reach their protected members.
    accessors: u32,
}

impl<'a> Lowering<'a> {
    fn new(unit: Unit<'a>, builder: &'a Builder) -> Self {
        let nodes = &unit.tree.nodes;
        Self {
            unit,
            nodes,
            inference: unit.inference,
            builder,
            optimise: builder.options().optimisation(),
            depth: 0,
            is_in_cycle: false,
            is_packing: false,
            region: 0,
            usage: usage::Usage::of(nodes, unit.inference),
            locals: vec![Local::Unbound; nodes.bindings.len()],
            functions: Vec::new(),
            classes: runtime::Classes::declare(builder),
            helpers: Default::default(),
            library: Default::default(),
            constants: Default::default(),
            shapes: Default::default(),
            modules: Default::default(),
            accessors: 0,
        }
    }

    fn value(&mut self, id: ExpressionId) -> Value {
        let value = with_stack(|| self.unconverted(id));
        if let Value::Computed(code, _) | Value::Packed(code) = value {
            self.located(self.nodes.expressions[id].span, code);
        }
        self.coerced(id, value)
    }

    /// The value of an expression as an object.
    fn object_of(&mut self, id: ExpressionId) -> Expr {
        let value = self.value(id);
        self.object(value)
    }

    fn unconverted(&mut self, id: ExpressionId) -> Value {
        match self.syntax(id) {
            ExpressionKind::Invalid | ExpressionKind::Unit => self.unit_value(),
            ExpressionKind::Number(number) => self.number(number),
            ExpressionKind::Text(text) => Value::Constant(self.builder.string_utf16(text)),
            ExpressionKind::Interpolation(parts) => self.interpolation(parts),
            &ExpressionKind::Name(name) => self.named(id, name),
            &ExpressionKind::Tag(name) => self.tag_constructor(name),
            ExpressionKind::Apply { .. }
            | ExpressionKind::Binary { .. }
            | ExpressionKind::RightSection { .. }
            | ExpressionKind::Selector(_)
            | ExpressionKind::Lambda { .. } => self.application(id),
            &ExpressionKind::Recursive { binding, function, .. } => self.recursive(binding, function),
            ExpressionKind::List(items) => self.list(items),
            ExpressionKind::Hash(entries) => self.hash(entries),
            ExpressionKind::Structure(fields) => self.structure(fields),
            &ExpressionKind::Field { structure, field } => self.field(structure, field.name),
            &ExpressionKind::Index { map, key } => self.index(map, key),
            &ExpressionKind::With { base, replacement } => self.with(id, base, replacement),
            &ExpressionKind::Assign { target, value } => self.assignment(target, value).into(),
            ExpressionKind::If { branches, otherwise } => self.conditional(id, branches, *otherwise),
            ExpressionKind::Case { subject, arms, .. } => self.case(*subject, arms),
            ExpressionKind::Try(attempt) => self.in_new_region(|this| this.attempt(attempt)),
            &ExpressionKind::Loop { condition, body } => self.repetition(condition, body),
            ExpressionKind::Sequence { statements, result } => self.sequence(statements, *result),
            ExpressionKind::Load(module) => self.load(self.text(module.name)).into(),
            &ExpressionKind::Cast { kind, value, .. } => self.cast(id, kind, value),
            ExpressionKind::Java(java) => self.java_expression(id, java),
        }
    }

    fn cast(&mut self, id: ExpressionId, kind: CastKind, operand: Option<ExpressionId>) -> Value {
        let convert = |this: &mut Self, value| if kind == CastKind::Is { value } else { this.java_cast(id, value) };
        match operand {
            Some(operand) => {
                let value = self.value(operand);
                convert(self, value)
            }
            None => self.closure("cast", 1, |this, arguments| convert(this, arguments[0])).into(),
        }
    }

    fn syntax(&self, id: ExpressionId) -> &'a ExpressionKind {
        &self.nodes.expressions[id].kind
    }

    fn text(&self, name: Name) -> &'a str {
        self.inference.types.names().text(name)
    }

    fn kind_of(&self, id: ExpressionId) -> Kind<'a> {
        self.inference.kind(self.inference.type_of(id))
    }

    /// Puts `code` on the line where `span` starts, for stack traces.
    fn located(&self, span: Span, code: Expr) -> Expr {
        self.builder.at(self.unit.file.line(span.start()), code)
    }

    /// Lowers the body of a function, which may run many times.
    fn repeatedly<T>(&mut self, is_cycle: bool, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.in_new_region(|this| this.repeatedly_in_place(is_cycle, lower))
    }

    /// Lowers code that may run many times, but belongs to the enclosing function.
    fn repeatedly_in_place<T>(&mut self, is_cycle: bool, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.depth, self.is_in_cycle);
        (self.depth, self.is_in_cycle) = (self.depth + 1, self.is_in_cycle || is_cycle);
        let result = lower(self);
        (self.depth, self.is_in_cycle) = outer;
        result
    }
}
