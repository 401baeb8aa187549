//! The public face of the IR. Every node is checked as it is made, so later passes can trust what they read.

mod classes;
mod control;
mod functions;
mod objects;
mod values;

use std::cell::{Cell, Ref, RefCell, RefMut};

use smallvec::SmallVec;

use crate::ir::{Ir, Kind, Node};
use crate::layout::Layout;
use crate::{Error, Expr, Modifiers, Options, Program, Type, emit};

/// A short list of expressions.
pub(crate) type Exprs = SmallVec<[Expr; 8]>;

/// Builds one unit of compilation: a class, the functions and globals that live in it, and any further classes.
///
/// Trees are built from the leaves up. Every method takes `&self`, so calls nest; a lowering that holds a `&Builder`
/// can write `self.builder.call(method, &[self.lower(argument)])`. Handles belong to the builder that made them, but
/// for the constants of [`Type`].
///
/// Where a value does not have the type that its place needs:
///
/// - a reference is cast, unless it is known to fit;
/// - `boolean`, `byte`, `char`, `short` and `int` stand for one another;
/// - any value is dropped where `void` is needed, and [`Type::NEVER`] fits everywhere;
/// - anything else is a mistake. Building goes on, and [`finish`](Self::finish) reports the first one.
///
/// # Panics
///
/// Methods may panic if they are given a handle of another builder.
///
/// ```
/// use codegen_jvm::{Builder, Invoke, Operator, Options, Type};
///
/// let builder = Builder::new("demo/Main", &Options::default());
/// let number = builder.variable(Type::INT);
/// let double = builder.function("double", &[number], Type::INT);
/// builder.define(double, builder.binary(Operator::Add, builder.get(number), builder.get(number)));
///
/// let exit = builder.method_by_descriptor(Invoke::Static, "java/lang/System", "exit", "(I)V");
/// let arguments = builder.variable(builder.array_type(Type::STRING));
/// builder.define_main(arguments, builder.call(exit, &[builder.call_function(double, &[builder.int(21)])]));
/// assert_eq!(builder.finish()?.main_class(), Some("demo/Main"));
/// # Ok::<(), codegen_jvm::Error>(())
/// ```
#[derive(Debug)]
pub struct Builder {
    ir: RefCell<Ir>,
    statics: RefCell<functions::Statics>,
    has_main: Cell<bool>,
    options: Options,
}

impl Builder {
    /// Starts a unit whose own class has the internal name `name`. Classes that the back end adds start with `name$$`.
    pub fn new(name: &str, options: &Options) -> Self {
        let mut ir = Ir::new();
        let class = ir.class_type(name);
        ir.add_class(class, Modifiers::PUBLIC, Type::OBJECT, &[]);
        Self { ir: RefCell::new(ir), statics: RefCell::default(), has_main: Cell::new(false), options: options.clone() }
    }

    /// Compiles the unit.
    ///
    /// # Errors
    ///
    /// The first mistake that was made in building it, or a limit of the JVM that cannot be worked around.
    pub fn finish(self) -> Result<Program, Error> {
        self.ir_mut().check()?;
        let captures = self.prepare();
        self.ir_mut().check()?;
        let layout = Layout::new(&self, captures);
        let mut ir = self.ir.into_inner();
        ir.check()?;
        let mut program = emit::program(&mut ir, &layout, self.options.optimisation())?;
        if self.has_main.get() {
            program.set_main_class(ir.type_name(ir.classes[0].type_));
        }
        Ok(program)
    }

    /// The options that the unit was started with.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The unit's own class: public, and a subclass of `Object`. Members can be added to it as to any other.
    pub fn unit_class(&self) -> Type {
        self.ir().classes[0].type_
    }

    /// Names the source file, for stack traces, of the functions and classes that are declared from now on.
    pub fn set_source_file(&self, name: &str) {
        let mut ir = self.ir_mut();
        let name = ir.symbols.intern(name);
        ir.source_file = Some(name);
        ir.classes[0].source_file.get_or_insert(name);
    }

    /// Puts `expr` on a source line, counted from 1. Parts of it that have their own line keep it.
    ///
    /// Class files cannot record a line beyond 65,535; those are recorded as that.
    #[inline]
    pub fn at(&self, line: u32, expr: Expr) -> Expr {
        let node = &mut self.ir_mut()[expr];
        if node.line == 0 {
            node.line = u16::try_from(line).unwrap_or(u16::MAX);
        }
        expr
    }

    /// The class or interface with an internal name such as `java/util/List`.
    pub fn class_type(&self, name: &str) -> Type {
        self.ir_mut().class_type(name)
    }

    /// The type of arrays of `element`.
    pub fn array_type(&self, element: Type) -> Type {
        self.ir_mut().array_type(element)
    }

    /// The type with a descriptor such as `I` or `[Ljava/lang/String;`.
    pub fn type_by_descriptor(&self, descriptor: &str) -> Type {
        let mut rest = descriptor;
        let type_ = self.ir_mut().parse_type(&mut rest).filter(|_| rest.is_empty());
        type_.unwrap_or_else(|| {
            self.invalid(format!("`{descriptor}` is not the descriptor of a type"));
            Type::OBJECT
        })
    }

    /// The type of the elements, if `array` is an array type.
    pub fn element_type(&self, array: Type) -> Option<Type> {
        self.ir().types[array].element
    }

    /// The name of a type: the internal name of a class, the keyword of a primitive, and `[]` after those for arrays.
    pub fn type_name(&self, type_: Type) -> String {
        self.ir().type_name(type_)
    }

    /// Promises that every `subtype` is a `supertype`, which saves the casts from one to the other.
    ///
    /// This is never needed for correct code, unless `supertype` is inaccessible.
    pub fn declare_subtype(&self, subtype: Type, supertype: Type) {
        let mut ir = self.ir_mut();
        if !ir.types.is_subtype(subtype, supertype) {
            ir.types[subtype].supertypes.push(supertype);
        }
    }

    /// The type of the value of `expr`.
    #[inline]
    pub fn type_of(&self, expr: Expr) -> Type {
        self.ir()[expr].type_
    }

    /// How many closures this unit may have before they share classes.
    pub(crate) fn closure_class_limit(&self) -> usize {
        self.options.closure_classes() / if self.has_main.get() { 1 } else { 4 }
    }

    #[inline(always)]
    pub(crate) fn ir(&self) -> Ref<'_, Ir> {
        self.ir.borrow()
    }

    #[inline(always)]
    pub(crate) fn ir_mut(&self) -> RefMut<'_, Ir> {
        self.ir.borrow_mut()
    }

    #[inline(always)]
    pub(crate) fn node(&self, expr: Expr) -> Node {
        self.ir()[expr]
    }

    pub(crate) fn children(&self, expr: Expr) -> Exprs {
        let ir = self.ir();
        Exprs::from_slice(ir.children(&ir[expr]))
    }

    #[inline(always)]
    pub(crate) fn push(&self, kind: Kind, type_: Type, children: &[Expr]) -> Expr {
        self.ir_mut().push(kind, type_, children)
    }

    /// Records a mistake, and returns an expression that fits anywhere.
    #[cold]
    pub(crate) fn invalid(&self, message: String) -> Expr {
        self.ir_mut().fail(Error::Invalid(message));
        self.push(Kind::Nothing, Type::NEVER, &[])
    }

    #[cold]
    fn mismatch(&self, place: &str, expected: &str, value: Expr) -> Expr {
        let Node { type_, line, .. } = self.node(value);
        let found = self.ir().type_name(type_);
        let line = if line == 0 { String::new() } else { format!(" on line {line}") };
        self.invalid(format!("{place} must be {expected}, but is `{found}`{line}"))
    }

    /// Makes `value` fit a place of type `expected`; `place` describes it in a message.
    #[inline(always)]
    pub(crate) fn fit(&self, value: Expr, expected: Type, place: &str) -> Expr {
        self.fit_described(value, expected, || place.into())
    }

    #[inline(always)]
    fn fit_described(&self, value: Expr, expected: Type, place: impl Fn() -> String) -> Expr {
        let found = self.type_of(value);
        if found == expected || (expected == Type::OBJECT && found.is_reference()) {
            return value;
        }
        self.adjust(value, found, expected).unwrap_or_else(|| self.misfit(&place, expected, value))
    }

    #[cold]
    fn misfit(&self, place: &dyn Fn() -> String, expected: Type, value: Expr) -> Expr {
        self.mismatch(&place(), &format!("`{}`", self.type_name(expected)), value)
    }

    fn adjust(&self, value: Expr, found: Type, expected: Type) -> Option<Expr> {
        if found == Type::NEVER || expected == Type::VOID {
            Some(value)
        } else if found == Type::VOID || found.category() != expected.category() || expected.denotable() != expected {
            None
        } else if found.is_primitive() || self.ir().types.is_subtype(found, expected) {
            Some(value)
        } else {
            Some(self.cast_reference(value, expected))
        }
    }

    /// Gives `value`, which fits `type_`, exactly that type.
    pub(crate) fn widen(&self, value: Expr, type_: Type) -> Expr {
        match self.node(value) {
            node if node.type_ == type_ => value,
            node if node.kind.is_literal() && type_ != Type::VOID => self.push(node.kind, type_, &[]),
            _ => self.push(Kind::Widen, type_, &[value]),
        }
    }
}
