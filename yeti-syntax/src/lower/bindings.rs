//! Sequences, bindings, names and assignment.

use codegen_jvm::{Expr, Type, Variable};
use source_core::Name;
use source_core::limits::with_stack;

use super::exits::Exit;
use super::functions::FunctionId;
use super::java::Member;
use super::storage::Storage;
use super::usage::{self, Reach};
use super::values::{LONG_BITS, Value};
use super::{Lowering, runtime};
use crate::check::Reference;
use crate::library::LibraryModule;
use crate::syntax::tree::{Bind, BindingId, ExpressionId, ExpressionKind, PatternId, PatternKind, Statement};
use crate::types::{Kind, MapFamily};

/// In a file with more bindings than this, all at the top level are static, which makes its code easy to split.
const MANY_BINDINGS: usize = 2_000;

/// What a binding stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Local {
    Unbound,
    /// It is stable.
    Value(Value),
    Mutable(Storage),
    Function(FunctionId),
    Exit(Exit),
    /// A `var` field of the structure in the variable, as the structure's own functions see it.
    Field(Variable),
    /// A field or a constructor parameter of a class.
    Member(Member),
    /// A standard module, whose structure is made only if it is needed whole.
    Library(LibraryModule),
}

/// The statements of a block under construction.
#[derive(Debug, Default)]
pub(super) struct Block {
    pub(super) statements: Vec<Expr>,
    /// What needs statements, at the given position, only if later code turns out to use it.
    deferred: Vec<(usize, Deferred)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Deferred {
    /// Before a function's group: the variable for its closure, if the group itself uses that.
    Declaration(FunctionId),
    Closure(FunctionId),
    /// The fields that are used of the module that a `load` opened.
    Imports(ExpressionId),
}

impl Block {
    pub(super) fn defer(&mut self, deferred: Deferred) {
        self.deferred.push((self.statements.len(), deferred));
    }
}

impl Lowering<'_> {
    pub(super) fn sequence(&mut self, statements: &[Statement], result: ExpressionId) -> Value {
        let mut block = Block::default();
        for statement in statements {
            match *statement {
                Statement::Expression(id) => match self.syntax(id) {
                    ExpressionKind::Load(module) => self.open(id, module.name, &mut block),
                    _ => block.statements.push(self.effect(id)),
                },
                Statement::Bind(bind) => self.bind(bind, &mut block),
                Statement::Class(class) => self.class_definition(class),
                Statement::Import(_) | Statement::Typedef(_) | Statement::Unshare(_) => {}
            }
        }
        let result = self.value(result);
        let statements = self.finished(block);
        self.after(&statements, result)
    }

    /// The statements of a block, once all the code in its scope has been lowered.
    pub(super) fn finished(&mut self, block: Block) -> Vec<Expr> {
        if block.deferred.is_empty() {
            return block.statements;
        }
        let (mut statements, mut copied) = (Vec::with_capacity(block.statements.len()), 0);
        for (position, deferred) in block.deferred {
            statements.extend_from_slice(&block.statements[copied..position]);
            copied = position;
            match deferred {
                Deferred::Declaration(function) => statements.extend(self.closure_declaration(function)),
                Deferred::Closure(function) => statements.extend(self.closure_binding(function)),
                Deferred::Imports(load) => self.imports(load, &mut statements),
            }
        }
        statements.extend_from_slice(&block.statements[copied..]);
        statements
    }

    /// Code that evaluates an expression, whose value is not needed.
    pub(super) fn effect(&mut self, id: ExpressionId) -> Expr {
        let value = self.value(id);
        self.code(value)
    }

    pub(super) fn bind(&mut self, Bind { pattern, value, .. }: Bind, block: &mut Block) {
        match (&self.nodes.patterns[pattern].kind, self.syntax(value)) {
            (&PatternKind::Bind(binding), ExpressionKind::Lambda { .. }) => {
                self.bind_functions(&[(binding, value)], block);
            }
            (&PatternKind::Bind(binding), _)
                if let Some(module) = self.library_module(value).filter(|_| !self.nodes.bindings[binding].mutable) =>
            {
                self.set_local(binding, Local::Library(module));
            }
            (PatternKind::Structure(patterns), ExpressionKind::Structure(fields))
                if self.can_take_apart(patterns, fields) =>
            {
                self.take_apart(patterns, fields, block);
            }
            _ => {
                let value = self.value(value);
                self.destructure(pattern, value, &mut block.statements);
            }
        }
    }

    /// Binds the names of a pattern that cannot fail.
    pub(super) fn destructure(&mut self, pattern: PatternId, value: Value, statements: &mut Vec<Expr>) {
        match self.nodes.patterns[pattern].kind {
            PatternKind::Bind(binding) => self.bind_value(binding, value, statements),
            PatternKind::Structure(ref fields) => {
                let structure = self.stabilised(value, statements);
                for field in fields {
                    let value = self.get_field(structure, field.field.name).into();
                    with_stack(|| self.destructure(field.pattern, value, statements));
                }
            }
            _ if value.is_stable() => {}
            _ => statements.push(self.code(value)),
        }
    }

    pub(super) fn bind_value(&mut self, binding: BindingId, value: Value, statements: &mut Vec<Expr>) {
        let is_global = self.is_global(binding);
        let local = if self.nodes.bindings[binding].mutable {
            let is_busy = self.optimise && self.usage.is_assigned_nested(binding);
            let is_number = matches!(self.inference.kind(self.inference.type_of_binding(binding)), Kind::Number);
            let unboxed = (is_busy && is_number).then(|| self.unboxed_kind(value).unwrap_or(Type::LONG));
            Local::Mutable(self.mutable(value, unboxed, is_global, statements))
        } else {
            Local::Value(match value {
                Value::Closed(code) if is_global => Value::Constant(self.builder.constant(code)),
                _ if is_global && !value.is_closed() => self.stored(value, true, statements),
                _ => self.stabilised(value, statements),
            })
        };
        self.set_local(binding, local);
    }

    /// Whether a binding that is made here lives in a static field, where functions reach it without capturing it.
    ///
    /// The others are locals, so that a lazy list that the top level has walked can be collected.
    pub(super) fn is_global(&self, binding: BindingId) -> bool {
        self.depth == 0 && (self.usage.reach(binding) == Reach::Nested || self.locals.len() > MANY_BINDINGS)
    }

    pub(super) fn local(&self, binding: BindingId) -> Local {
        self.locals[usage::index(binding)]
    }

    pub(super) fn set_local(&mut self, binding: BindingId, local: Local) {
        self.locals[usage::index(binding)] = local;
        if let Local::Value(value) = local {
            self.release_if_list(value, self.inference.type_of_binding(binding));
        }
    }

    pub(super) fn release_if_list(&self, value: Value, ty: typing_core::Type) {
        if let Kind::Map { family, key, .. } = self.inference.kind(ty)
            && family != MapFamily::Hash
            && !matches!(self.inference.kind(key), Kind::Number)
        {
            self.may_be_lazy(value);
        }
    }

    /// Keeps a variable from holding on to the start of a lazy list while some call walks it.
    pub(super) fn may_be_lazy(&self, value: Value) {
        if let Value::Variable(variable, _) = value {
            self.builder.make_transient(variable);
        }
    }

    pub(super) fn named(&mut self, id: ExpressionId, name: Name) -> Value {
        match self.inference.reference(id) {
            Reference::Local(binding) => self.local_value(binding),
            Reference::Library(item) => self.library_value(item),
            Reference::Opened { load, live } => self.opened(load, name, live),
            Reference::None => self.unit_value(),
        }
    }

    pub(super) fn local_value(&mut self, binding: BindingId) -> Value {
        match self.local(binding) {
            Local::Value(value) => value,
            Local::Mutable(storage) => self.read(storage),
            Local::Function(function) => self.function_value(function),
            Local::Field(owner) => {
                self.get_field(Value::Variable(owner, LONG_BITS), self.nodes.bindings[binding].name).into()
            }
            Local::Member(member) => self.member_value(member),
            Local::Exit(exit) => self.exit_function(binding, exit),
            Local::Library(module) => self.load(module.name()).into(),
            Local::Unbound => self.unit_value(),
        }
    }

    pub(super) fn assignment(&mut self, target: ExpressionId, source: ExpressionId) -> Expr {
        match *self.syntax(target) {
            ExpressionKind::Field { structure, field } => {
                let structure = self.value(structure);
                self.set_field(structure, field.name, source)
            }
            ExpressionKind::Index { map, key } => self.element_assignment(map, key, source),
            ExpressionKind::Java(ref java) => self.java_assignment(target, java, source),
            ExpressionKind::Name(name) => self.name_assignment(target, name, source),
            ExpressionKind::Cast { value: Some(inner), .. } => self.assignment(inner, source),
            _ => self.effect(source),
        }
    }

    fn name_assignment(&mut self, target: ExpressionId, name: Name, source: ExpressionId) -> Expr {
        match self.inference.reference(target) {
            Reference::Local(binding) => match self.local(binding) {
                Local::Mutable(storage) => {
                    let value = self.value(source);
                    self.write(storage, value)
                }
                Local::Field(owner) => self.set_field(Value::Variable(owner, LONG_BITS), name, source),
                Local::Member(member) => {
                    let value = self.object_of(source);
                    self.member_assignment(member, value)
                }
                _ => self.effect(source),
            },
            Reference::Opened { load, .. } => self.set_field(self.opened_module(load), name, source),
            // The only mutable standard binding is `_argv`.
            _ => {
                let arguments = self.object_of(source);
                self.call(&runtime::SET_ARGUMENTS, &[arguments])
            }
        }
    }
}
