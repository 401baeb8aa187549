//! Class definitions. The back end finds what a class captures; its own parameters and fields become JVM fields here.

use codegen_jvm::{Expr, Field, Invoke, Modifiers, Type, Variable};
use source_core::limits::with_stack;

use crate::check::java::{DefinedMethod, Definition};
use crate::java::{JavaType, Visibility};
use crate::lower::Lowering;
use crate::lower::bindings::{Block, Local};
use crate::lower::library::Intrinsic;
use crate::lower::values::{LONG_BITS, Value};
use crate::syntax::tree::{
    self, Bind, BindingId, ClassId, ExpressionKind, JavaParameter, Number, PatternId, PatternKind,
};

/// The rest of a longer name is left out of the name of its field.
const LONGEST_FIELD_NAME: usize = 100;

/// A binding that lives in a field of an object.
#[derive(Clone, Copy, Debug)]
pub(in crate::lower) struct Member {
    field: Field,
    /// Stands for the object, which is another variable in each method.
    this: BindingId,
}

/// The class that is being defined.
#[derive(Clone, Copy)]
struct Owner<'a> {
    class: Type,
    written: &'a tree::Class,
    definition: &'a Definition,
}

impl<'a> Lowering<'a> {
    pub(in crate::lower) fn class_definition(&mut self, id: ClassId) {
        let (written, definition) = (&self.nodes.classes[id], &self.inference.java().classes[&id]);
        let model = &definition.class;
        let owner = Owner { class: self.jvm_class(&model.name), written, definition };
        let access = if model.traits.visibility == Visibility::Public { Modifiers::PUBLIC } else { Modifiers::PACKAGE };
        let modifiers = if model.traits.is_abstract { access | Modifiers::ABSTRACT } else { access };
        let interfaces: Vec<_> = model.interfaces.iter().map(|name| self.jvm_class(name)).collect();
        self.builder.define_class(
            owner.class,
            modifiers,
            self.jvm_class(&definition.super_call.owner.name),
            &interfaces,
        );
        self.repeatedly(false, |this| {
            this.constructor(owner);
            for (method, defined) in written.methods.iter().zip(&definition.methods) {
                this.defined_method(owner, method, defined);
                defined.bridges.iter().for_each(|result| this.bridge(owner.class, defined, result));
            }
        });
    }

    pub(in crate::lower) fn member_value(&mut self, member: Member) -> Value {
        self.builder.get_field(member.field, self.instance(member.this)).into()
    }

    pub(in crate::lower) fn member_assignment(&mut self, member: Member, value: Expr) -> Expr {
        self.builder.set_field(member.field, self.instance(member.this), value)
    }

    pub(super) fn instance(&mut self, this: BindingId) -> Expr {
        let value = self.local_value(this);
        self.code(value)
    }

    fn new_instance(&mut self, owner: Owner<'_>) -> Variable {
        let this = self.builder.variable(owner.class);
        self.set_local(owner.written.this, Local::Value(Value::Variable(this, LONG_BITS)));
        this
    }

    /// Java can enter a public class before its module has been evaluated, and the class needs the module's bindings.
    fn ensure_module(&self, owner: Owner<'_>) -> Option<Expr> {
        (!owner.definition.class.is_local).then(|| self.module_value(self.builder.unit_class()))
    }

    fn constructor(&mut self, owner: Owner<'a>) {
        let (builder, Owner { written, definition, .. }) = (self.builder, owner);
        let this = self.new_instance(owner);
        let variables = self.parameter_variables(&definition.parameters);
        let values = written.parents.iter().find_map(|parent| parent.arguments.as_deref().filter(|it| !it.is_empty()));
        // No statement can come before the superclass's constructor, so each of its arguments starts afresh.
        let mut arguments = Vec::new();
        for (&value, conversion) in values.unwrap_or_default().iter().zip(&definition.super_call.arguments) {
            let mut statements = Vec::from_iter(self.ensure_module(owner));
            self.receive_parameters(&written.parameters, &definition.parameters, &variables, &mut statements);
            arguments.push(builder.block(&statements, self.passed(value, conversion)));
        }
        let mut block = Block::default();
        block.statements.extend(self.ensure_module(owner));
        self.receive_parameters(&written.parameters, &definition.parameters, &variables, &mut block.statements);
        for parameter in &written.parameters {
            self.move_to_field(owner, parameter.binding, &mut block.statements);
        }
        written.fields.iter().for_each(|&field| self.class_field(owner, field, &mut block));
        self.serial_version(owner);
        let body = builder.block(&self.finished(block), builder.nothing());
        let (parent, body) = (self.java_method(&definition.super_call), self.located(written.name.span, body));
        builder.define_constructor(Modifiers::PUBLIC, this, &variables, parent, &arguments, body);
    }

    fn class_field(&mut self, owner: Owner<'_>, field: Bind, block: &mut Block) {
        match self.nodes.patterns[field.pattern].kind {
            PatternKind::Bind(binding) if self.nodes.bindings[binding].mutable => {
                // It comes first, since a function sees its own name.
                let member = self.new_member(owner, binding, Type::OBJECT);
                let value = self.object_of(field.value);
                block.statements.push(self.member_assignment(member, value));
            }
            _ => {
                self.bind(field, block);
                self.move_pattern_to_fields(owner, field.pattern, &mut block.statements);
            }
        }
    }

    fn move_pattern_to_fields(&mut self, owner: Owner<'_>, pattern: PatternId, statements: &mut Vec<Expr>) {
        match self.nodes.patterns[pattern].kind {
            PatternKind::Bind(binding) => self.move_to_field(owner, binding, statements),
            PatternKind::Structure(ref fields) => {
                for field in fields {
                    with_stack(|| self.move_pattern_to_fields(owner, field.pattern, statements));
                }
            }
            _ => {}
        }
    }

    /// Makes an immutable binding of the constructor outlive it. A constant does so already.
    fn move_to_field(&mut self, owner: Owner<'_>, binding: BindingId, statements: &mut Vec<Expr>) {
        if matches!(self.local(binding), Local::Library(_)) {
            return;
        }
        let value = self.local_value(binding);
        if !value.is_closed() {
            let member = self.new_member(owner, binding, self.type_of(value));
            statements.push(self.member_assignment(member, self.code(value)));
        }
    }

    fn new_member(&mut self, owner: Owner<'_>, binding: BindingId, representation: Type) -> Member {
        // A Yeti name may repeat, or hold characters that the JVM forbids.
        let word = self.text(self.nodes.bindings[binding].name).chars().filter(|&letter| letter.is_alphanumeric());
        let position = self.nodes.bindings[binding].span.start() - owner.written.span.start();
        let name = format!("{}${position}", word.take(LONGEST_FIELD_NAME).collect::<String>());
        let field = self.builder.define_field(owner.class, Modifiers::SYNTHETIC, &name, representation);
        let member = Member { field, this: owner.written.this };
        self.set_local(binding, Local::Member(member));
        member
    }

    /// Defines `serialVersionUID`, if the last field of that name is an integer as written.
    fn serial_version(&mut self, owner: Owner<'_>) {
        const NAME: &str = "serialVersionUID";
        let is_version = |field: &&Bind| match self.nodes.patterns[field.pattern].kind {
            PatternKind::Bind(binding) => self.text(self.nodes.bindings[binding].name) == NAME,
            _ => false,
        };
        let Some(field) = owner.written.fields.iter().rfind(is_version) else { return };
        let (sign, magnitude) = match *self.syntax(field.value) {
            ExpressionKind::Apply { function, argument } if self.intrinsic(function) == Some(Intrinsic::Negate) => {
                (-1, argument)
            }
            _ => (1, field.value),
        };
        if let ExpressionKind::Number(Number::Integer(version)) = *self.syntax(magnitude) {
            let version = self.builder.long(version.wrapping_mul(sign));
            self.builder.define_constant_field(owner.class, Modifiers::PRIVATE, NAME, version);
        }
    }

    fn defined_method(&mut self, owner: Owner<'_>, written: &tree::Method, defined: &DefinedMethod) {
        let (builder, method) = (self.builder, &defined.method);
        let result = self.jvm_type(&method.result);
        let Some(body) = written.body else {
            let parameters = self.jvm_types(&method.parameters);
            builder.define_abstract_method(owner.class, Modifiers::PUBLIC, &method.name, &parameters, result);
            return;
        };
        let (mut variables, mut statements) = (self.parameter_variables(&method.parameters), Vec::new());
        self.receive_parameters(&written.parameters, &method.parameters, &variables, &mut statements);
        let modifiers = if method.traits.is_static {
            statements.extend(self.ensure_module(owner));
            Modifiers::PUBLIC | Modifiers::STATIC
        } else {
            variables.insert(0, self.new_instance(owner));
            Modifiers::PUBLIC
        };
        let value = if result == Type::VOID { self.effect(body) } else { self.passed(body, &defined.conversion) };
        let function = builder.function(&method.name, &variables, result);
        builder.define(function, self.located(written.name.span, builder.block(&statements, value)));
        builder.define_method(owner.class, modifiers, &method.name, function);
    }

    /// The JVM overrides only a method with the very same result type.
    fn bridge(&mut self, class: Type, DefinedMethod { method, .. }: &DefinedMethod, result: &JavaType) {
        let builder = self.builder;
        let mut variables = self.parameter_variables(&method.parameters);
        variables.insert(0, builder.variable(class));
        let (parameters, own_result) = (self.jvm_types(&method.parameters), self.jvm_type(&method.result));
        let target = builder.method(Invoke::Virtual, class, &method.name, &parameters, own_result);
        let arguments: Vec<_> = variables.iter().map(|&variable| builder.get(variable)).collect();
        let function = builder.function(&method.name, &variables, self.jvm_type(result));
        builder.define(function, builder.call(target, &arguments));
        builder.define_method(class, Modifiers::PUBLIC | Modifiers::SYNTHETIC, &method.name, function);
    }

    fn parameter_variables(&self, types: &[JavaType]) -> Vec<Variable> {
        types.iter().map(|ty| self.builder.variable(self.jvm_type(ty))).collect()
    }

    fn receive_parameters(
        &mut self,
        parameters: &[JavaParameter],
        types: &[JavaType],
        variables: &[Variable],
        statements: &mut Vec<Expr>,
    ) {
        for ((parameter, ty), &variable) in parameters.iter().zip(types).zip(variables) {
            let value = self.received(self.builder.get(variable), ty);
            self.bind_value(parameter.binding, value, statements);
        }
    }
}
