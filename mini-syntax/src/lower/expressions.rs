//! Expressions and statements.

use codegen_jvm::{Expr, Type};
use source_core::limits::with_stack;

use super::{Lowering, Slot};
use crate::check::Meaning;
use crate::syntax::tree::{ExpressionId, ExpressionKind, Function, Statement, VariableId};

impl<'a> Lowering<'a> {
    /// The code for an expression, as a `wanted`. Passing that down saves boxing, and keeps tail calls in tail position.
    pub(super) fn value(&mut self, id: ExpressionId, wanted: Type) -> Expr {
        let builder = self.builder;
        let value = match self.typing.emptied.get(&id) {
            Some(&array) => {
                let (effects, array) = (with_stack(|| self.lower(id, Type::VOID)), self.layouts.of(array));
                builder.block(&[effects], builder.array(builder.element_type(array).unwrap_or(Type::OBJECT), &[]))
            }
            None => with_stack(|| self.lower(id, wanted)),
        };
        let line = self.line(self.tree.expressions[id].span);
        builder.at(line, self.layouts.convert(builder.at(line, value), wanted))
    }

    pub(super) fn arguments(&mut self, arguments: &[ExpressionId], parameters: &[Type]) -> Vec<Expr> {
        arguments.iter().zip(parameters).map(|(&argument, &parameter)| self.value(argument, parameter)).collect()
    }

    pub(super) fn own_type(&mut self, id: ExpressionId) -> Type {
        self.layouts.of(self.typing.expressions[id])
    }

    /// The expression under any type arguments, which mean nothing at run time.
    pub(super) fn bare(&self, mut id: ExpressionId) -> ExpressionId {
        while let ExpressionKind::Instantiate { generic, .. } = self.tree.expressions[id].kind {
            id = generic;
        }
        id
    }

    pub(super) fn kind(&self, id: ExpressionId) -> &'a ExpressionKind {
        &self.tree.expressions[self.bare(id)].kind
    }

    /// What an expression has become, if it is a name.
    pub(super) fn slot(&self, id: ExpressionId) -> Option<Slot> {
        match self.typing.meanings.get(self.bare(id))? {
            Meaning::Variable(variable) => self.slots.get(variable).copied(),
            Meaning::Primitive(primitive) => Some(Slot::Primitive(primitive)),
            _ => None,
        }
    }

    fn lower(&mut self, id: ExpressionId, wanted: Type) -> Expr {
        let builder = self.builder;
        match &self.tree.expressions[id].kind {
            ExpressionKind::Nil => builder.null(),
            ExpressionKind::Bool(value) => builder.boolean(*value),
            ExpressionKind::Char(byte) => builder.convert(builder.int(byte.cast_signed().into()), Type::BYTE),
            ExpressionKind::Int(value) => builder.int(*value),
            ExpressionKind::Float(value) => builder.float(*value),
            ExpressionKind::String(bytes) => self.string(id, bytes),
            ExpressionKind::Variable(_) => self.slot(id).map_or_else(|| builder.null(), |slot| self.read(slot, wanted)),
            ExpressionKind::Tuple(elements) | ExpressionKind::Array(elements) => {
                let element = builder.element_type(self.own_type(id)).unwrap_or(Type::OBJECT);
                let values: Vec<Expr> = elements.iter().map(|&part| self.value(part, element)).collect();
                builder.array(element, &values)
            }
            ExpressionKind::Struct(fields) => self.structure(id, fields),
            ExpressionKind::Lambda(function) => {
                let mut copies = Vec::new();
                let known = self.function(*function, "lambda", None, &mut copies);
                builder.block(&copies, self.closure(known))
            }
            ExpressionKind::New(class) => {
                let constructor = &self.constructors[&class.name];
                builder.closure(constructor.make, self.layouts.convention(&constructor.parameters, Type::OBJECT))
            }
            ExpressionKind::Call { callee, arguments } => self.call(id, *callee, arguments, wanted),
            ExpressionKind::Instantiate { generic, .. } => self.value(*generic, wanted),
            ExpressionKind::Field { owner, field } => self.access(id, *owner, field.name, None),
        }
    }

    /// Strings can be written to, so each evaluation makes a new one.
    fn string(&mut self, id: ExpressionId, bytes: &[u8]) -> Expr {
        let text: String = bytes.iter().copied().map(char::from).collect();
        let method = match self.own_type(id) {
            Type::OBJECT_ARRAY => {
                self.runtime_method("Memory", "boxedChars", "(Ljava/lang/String;)[Ljava/lang/Object;")
            }
            _ => self.runtime_method("Memory", "chars", "(Ljava/lang/String;)[B"),
        };
        self.builder.call(method, &[self.builder.string(&text)])
    }

    fn read(&mut self, slot: Slot, wanted: Type) -> Expr {
        match slot {
            Slot::Shared(variable) => self.builder.get(variable),
            Slot::Mutable(variable, depth) => self.builder.get(self.captured(variable, depth)),
            Slot::Constant(value) | Slot::Thunk(value) => self.lower(value, wanted),
            Slot::Function(known, _) => self.closure(known),
            Slot::Primitive(primitive) => self.primitive_closure(primitive),
        }
    }

    pub(super) fn body(&mut self, function: &'a Function, wanted: Type) -> Expr {
        let (mut statements, value) = (Vec::new(), function.value());
        for statement in &function.body[..function.body.len() - usize::from(value.is_some())] {
            self.statement(statement, false, &mut statements);
        }
        let value = match value {
            Some(value) => self.value(value, wanted),
            None => self.layouts.convert(self.builder.null(), wanted),
        };
        self.builder.block(&statements, value)
    }

    pub(super) fn statement(&mut self, statement: &Statement, is_top_level: bool, code: &mut Vec<Expr>) {
        match *statement {
            Statement::Let { variable, value, .. } => self.definition(variable, value, is_top_level, code),
            Statement::Set { target, value } => {
                let assignment = self.assignment(target, value, is_top_level);
                code.push(self.builder.at(self.line(self.tree.expressions[target].span), assignment));
            }
            Statement::Expression(expression) => code.push(self.value(expression, Type::VOID)),
        }
    }

    fn definition(&mut self, id: VariableId, value: Option<ExpressionId>, is_global: bool, code: &mut Vec<Expr>) {
        let (builder, declared) = (self.builder, self.typing.variables[id]);
        let fixed = value.filter(|_| declared.assignments == 0 && self.optimises());
        if let Some(slot) = fixed.and_then(|value| self.fixed_slot(id, value, is_global, code)) {
            self.slots.insert(id, slot);
            return;
        }
        let ty = self.layouts.of(declared.ty);
        let value = value.map_or_else(|| builder.default_value(ty), |value| self.named_value(id, value, ty));
        let variable = if is_global { builder.global(ty) } else { builder.variable(ty) };
        code.push(builder.bind(variable, value));
        if is_global {
            self.slots.insert(id, Slot::Shared(variable));
        } else {
            self.declare_local(id, variable);
        }
    }

    /// As [`value`](Self::value), but a lambda is called after the variable in a fault's trace.
    fn named_value(&mut self, variable: VariableId, value: ExpressionId, wanted: Type) -> Expr {
        let ExpressionKind::Lambda(function) = *self.kind(value) else { return self.value(value, wanted) };
        let mut copies = Vec::new();
        let known = self.function(function, self.name_of(variable), None, &mut copies);
        self.builder.block(&copies, self.closure(known))
    }

    /// What a variable that is never set can become, if it needs no storage.
    fn fixed_slot(
        &mut self,
        id: VariableId,
        value: ExpressionId,
        is_global: bool,
        code: &mut Vec<Expr>,
    ) -> Option<Slot> {
        match *self.kind(value) {
            ExpressionKind::Int(_) | ExpressionKind::Float(_) | ExpressionKind::Char(_) => Some(Slot::Constant(value)),
            ExpressionKind::Lambda(function) => {
                let size = is_global.then(|| self.inlined_size(function)).flatten();
                Some(Slot::Function(self.function(function, self.name_of(id), None, code), size))
            }
            _ => self.slot(value).filter(|slot| matches!(slot, Slot::Function(..) | Slot::Primitive(_))),
        }
    }

    fn assignment(&mut self, target: ExpressionId, value: ExpressionId, is_top_level: bool) -> Expr {
        let builder = self.builder;
        let (id, variable) = match (self.kind(target), self.typing.meanings[target], self.slot(target)) {
            (&ExpressionKind::Field { owner, field }, ..) => {
                return self.access(target, owner, field.name, Some(value));
            }
            (_, Meaning::Variable(id), Some(Slot::Shared(variable) | Slot::Mutable(variable, _))) => (id, variable),
            _ => return builder.nothing(),
        };
        match *self.kind(value) {
            // This is how a function recurses. From here on the global never changes, so calls can be direct.
            ExpressionKind::Lambda(function)
                if is_top_level && self.typing.variables[id].assignments == 1 && self.optimises() =>
            {
                let known = self.function(function, self.name_of(id), Some(id), &mut Vec::new());
                builder.set(variable, self.closure(known))
            }
            _ => builder.set(variable, self.named_value(id, value, builder.variable_type(variable))),
        }
    }

    fn name_of(&self, variable: VariableId) -> &'a str {
        self.text(self.tree.variables[variable].name)
    }
}
