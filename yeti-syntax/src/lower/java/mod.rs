//! Java expressions, classes and conversions.
//!
//! A Java object is held as an `Object`, and cast where it is used, since its own class may be inaccessible.
//! Primitives go straight to and from the unboxed representations of numbers and booleans.

mod classes;
mod conversions;

use codegen_jvm::{Builder, Expr, Invoke, Method, Modifiers, Type};
use source_core::limits::with_stack;

pub(super) use self::classes::Member;
use super::Lowering;
use super::values::Value;
use crate::check::java::{Call, FieldUse};
use crate::java::{CONSTRUCTOR, Constant, Conversion, JavaType, OBJECT, Primitive, STRING};
use crate::syntax::tree::{Catch, ExpressionId, JavaExpression, PatternId};

impl Lowering<'_> {
    pub(super) fn java_expression(&mut self, id: ExpressionId, java: &JavaExpression) -> Value {
        let (builder, facts) = (self.builder, self.inference.java());
        match *java {
            JavaExpression::New { ref arguments, .. } => {
                let call = &facts.calls[&id];
                let arguments = self.java_arguments(call, arguments);
                builder.cast(builder.call(self.java_method(call), &arguments), Type::OBJECT).into()
            }
            JavaExpression::NewArray { length, .. } => {
                let length = self.java_index(length);
                builder.new_array(self.jvm_type(&facts.types[&id]), length).into()
            }
            JavaExpression::ClassOf(_) => builder.class_literal(self.jvm_type(&facts.types[&id])).into(),
            JavaExpression::InstanceOf { value, .. } => {
                let class = self.jvm_type(&facts.types[&id]);
                match value {
                    Some(value) => builder.instance_of(self.object_of(value), class).into(),
                    None => {
                        let test =
                            |this: &mut Self, given: &[Value]| builder.instance_of(this.object(given[0]), class).into();
                        self.closure("instanceof", 1, test).into()
                    }
                }
            }
            JavaExpression::Member { receiver, member, arguments: Some(ref arguments) } => {
                let call = &facts.calls[&id];
                let code = self.method_call(call, receiver, arguments);
                self.received(self.located(member.span, code), &call.method.result)
            }
            JavaExpression::Member { receiver, arguments: None, .. } => {
                let used = &facts.fields[&id];
                let object = (!used.field.traits.is_static).then(|| self.object_of(receiver));
                self.field_of(used, object)
            }
        }
    }

    /// `target := source`, for a Java field.
    pub(super) fn java_assignment(
        &mut self,
        target: ExpressionId,
        java: &JavaExpression,
        source: ExpressionId,
    ) -> Expr {
        let (builder, facts) = (self.builder, self.inference.java());
        let (used, conversion) = (&facts.fields[&target], &facts.conversions[&target]);
        let mut operands = match *java {
            JavaExpression::Member { receiver, .. } if !used.field.traits.is_static => vec![self.object_of(receiver)],
            _ => Vec::new(),
        };
        operands.push(self.passed(source, conversion));
        let field = self.java_field(used);
        self.accessed(used.heir.as_deref(), &operands, |operands| match *operands {
            [object, value] => builder.set_field(field, object, value),
            _ => builder.set_static(field, operands[0]),
        })
    }

    /// `array[index]`, for a Java array.
    pub(super) fn java_element(&mut self, array: ExpressionId, index: ExpressionId) -> Value {
        let (array, element) = self.java_array(array);
        let code = self.builder.get_element(array, self.java_index(index));
        self.received(code, &element)
    }

    pub(super) fn java_element_assignment(
        &mut self,
        array: ExpressionId,
        index: ExpressionId,
        source: ExpressionId,
    ) -> Expr {
        let (array, element) = self.java_array(array);
        let conversion = match element {
            JavaType::Primitive(primitive) => Conversion::Primitive(primitive),
            _ if element.is_class(STRING) => Conversion::NullableString,
            _ => Conversion::Same,
        };
        let index = self.java_index(index);
        self.builder.set_element(array, index, self.passed(source, &conversion))
    }

    /// `length array`, without the list that the array would be wrapped in. Like that list, `null` is empty.
    pub(super) fn java_length(&mut self, array: ExpressionId) -> Value {
        let (builder, (array, _)) = (self.builder, self.java_array(array));
        let held = builder.variable(builder.type_of(array));
        let is_null = builder.is_null(builder.get(held));
        let length = builder.if_else(Type::INT, is_null, builder.int(0), builder.array_length(builder.get(held)));
        self.computed(builder.block(&[builder.bind(held, array)], length))
    }

    /// The value that the pattern `Class#field` is compared with.
    pub(super) fn static_pattern(&mut self, pattern: PatternId) -> Value {
        self.field_of(&self.inference.java().patterns[&pattern], None)
    }

    pub(super) fn caught_class(&self, catch: &Catch) -> Type {
        self.jvm_class(&self.inference.java().exceptions[&catch.body])
    }

    /// The code for a Java array, before any implicit conversion, and the type of its elements.
    fn java_array(&mut self, array: ExpressionId) -> (Expr, JavaType) {
        let element = match JavaType::of(&self.inference.types, self.inference.type_of(array)) {
            Some(JavaType::Array(element)) => *element,
            _ => JavaType::class(OBJECT),
        };
        let held = if element.is_reference() { Type::OBJECT } else { self.jvm_type(&element) };
        let value = with_stack(|| self.unconverted(array));
        (self.builder.cast(self.object(value), self.builder.array_type(held)), element)
    }

    fn java_index(&mut self, index: ExpressionId) -> Expr {
        self.passed(index, &Conversion::Primitive(Primitive::Int))
    }

    fn java_arguments(&mut self, call: &Call, arguments: &[ExpressionId]) -> Vec<Expr> {
        arguments.iter().zip(&call.arguments).map(|(&argument, conversion)| self.passed(argument, conversion)).collect()
    }

    fn java_method(&self, Call { owner, method, through_super, .. }: &Call) -> Method {
        let invoke = match (method.traits.is_static, owner.is_interface) {
            _ if method.name == CONSTRUCTOR => Invoke::Constructor,
            _ if through_super.is_some() => Invoke::Super,
            (true, true) => Invoke::InterfaceStatic,
            (true, false) => Invoke::Static,
            (false, true) => Invoke::Interface,
            (false, false) => Invoke::Virtual,
        };
        let (parameters, result) = (self.jvm_types(&method.parameters), self.jvm_type(&method.result));
        self.builder.method(invoke, self.jvm_class(&owner.name), &method.name, &parameters, result)
    }

    fn java_field(&self, FieldUse { owner, field, .. }: &FieldUse) -> codegen_jvm::Field {
        let (owner, ty) = (self.jvm_class(owner), self.jvm_type(&field.ty));
        if field.traits.is_static {
            self.builder.static_field(owner, &field.name, ty)
        } else {
            self.builder.field(owner, &field.name, ty)
        }
    }

    /// The value of a field of `object`, or else of a static one.
    fn field_of(&mut self, used: &FieldUse, object: Option<Expr>) -> Value {
        let (builder, field) = (self.builder, self.java_field(used));
        let read = |operands: &[Expr]| match *operands {
            [object] => builder.get_field(field, object),
            _ => builder.get_static(field),
        };
        match used.field.constant {
            Some(Constant::Integer(value)) => Value::Integer(value),
            Some(Constant::Float(value)) => Value::Float(value),
            None => {
                let code = self.accessed(used.heir.as_deref(), object.as_slice(), read);
                self.received(code, &used.field.ty)
            }
        }
    }

    fn method_call(&mut self, call: &Call, receiver: ExpressionId, arguments: &[ExpressionId]) -> Expr {
        let mut operands = match call.through_super {
            Some(this) => vec![self.instance(this)],
            None if call.method.traits.is_static => Vec::new(),
            None => vec![self.object_of(receiver)],
        };
        operands.extend(self.java_arguments(call, arguments));
        let (builder, method) = (self.builder, self.java_method(call));
        self.accessed(call.heir.as_deref(), &operands, |operands| builder.call(method, operands))
    }

    /// Uses a member. A protected one is used from a new method of its `heir`, as the present code may be in a closure
    /// or an inner class.
    fn accessed(&mut self, heir: Option<&str>, operands: &[Expr], access: impl FnOnce(&[Expr]) -> Expr) -> Expr {
        let Some(heir) = heir else { return access(operands) };
        let builder = self.builder;
        let variables: Vec<_> = operands.iter().map(|&operand| builder.variable(builder.type_of(operand))).collect();
        let body = access(&variables.iter().map(|&variable| builder.get(variable)).collect::<Vec<_>>());
        self.accessors += 1;
        let name = format!("access${}", self.accessors);
        let function = builder.function(&name, &variables, builder.type_of(body));
        builder.define(function, body);
        let modifiers = Modifiers::STATIC | Modifiers::SYNTHETIC;
        builder.call(builder.define_method(self.jvm_class(heir), modifiers, &name, function), operands)
    }

    fn jvm_class(&self, name: &str) -> Type {
        self.builder.class_type(&name.replace('.', "/"))
    }

    fn jvm_types(&self, types: &[JavaType]) -> Vec<Type> {
        types.iter().map(|ty| self.jvm_type(ty)).collect()
    }

    fn jvm_type(&self, ty: &JavaType) -> Type {
        jvm_type(self.builder, ty)
    }
}

pub(crate) fn jvm_type(builder: &Builder, ty: &JavaType) -> Type {
    match ty {
        JavaType::Primitive(Primitive::Void) => Type::VOID,
        JavaType::Primitive(Primitive::Boolean) => Type::BOOLEAN,
        JavaType::Primitive(Primitive::Char) => Type::CHAR,
        JavaType::Primitive(Primitive::Byte) => Type::BYTE,
        JavaType::Primitive(Primitive::Short) => Type::SHORT,
        JavaType::Primitive(Primitive::Int) => Type::INT,
        JavaType::Primitive(Primitive::Long) => Type::LONG,
        JavaType::Primitive(Primitive::Float) => Type::FLOAT,
        JavaType::Primitive(Primitive::Double) => Type::DOUBLE,
        JavaType::Class(name) => builder.class_type(&name.replace('.', "/")),
        JavaType::Array(element) => builder.array_type(jvm_type(builder, element)),
    }
}
