//! Java expressions, classes and conversions.
//!
//! A Java object is held as an `Object`, and cast where it is used, since its own class may be inaccessible.
//! Primitives go straight to and from the unboxed representations of numbers and booleans.

mod classes;
mod conversions;

use codegen_jvm::{Expr, Invoke, Method, Type};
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
                let mut operands = match call.through_super {
                    Some(this) => vec![self.instance(this)],
                    None if call.method.traits.is_static => Vec::new(),
                    None => vec![self.object_of(receiver)],
                };
                operands.extend(self.java_arguments(call, arguments));
                let code = self.located(member.span, builder.call(self.java_method(call), &operands));
                self.received(code, &call.method.result)
            }
            JavaExpression::Member { receiver, arguments: None, .. } => {
                let used = &facts.fields[&id];
                if used.field.traits.is_static {
                    return self.static_value(used);
                }
                let code = builder.get_field(self.java_field(used), self.object_of(receiver));
                self.received(code, &used.field.ty)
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
        let facts = self.inference.java();
        let (used, conversion) = (&facts.fields[&target], &facts.conversions[&target]);
        let field = self.java_field(used);
        match *java {
            JavaExpression::Member { receiver, .. } if !used.field.traits.is_static => {
                let object = self.object_of(receiver);
                self.builder.set_field(field, object, self.passed(source, conversion))
            }
            _ => self.builder.set_static(field, self.passed(source, conversion)),
        }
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
        self.static_value(&self.inference.java().patterns[&pattern])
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

    fn java_field(&self, FieldUse { owner, field }: &FieldUse) -> codegen_jvm::Field {
        let (owner, ty) = (self.jvm_class(owner), self.jvm_type(&field.ty));
        if field.traits.is_static {
            self.builder.static_field(owner, &field.name, ty)
        } else {
            self.builder.field(owner, &field.name, ty)
        }
    }

    fn static_value(&mut self, used: &FieldUse) -> Value {
        match used.field.constant {
            Some(Constant::Integer(value)) => Value::Integer(value),
            Some(Constant::Float(value)) => Value::Float(value),
            None => self.received(self.builder.get_static(self.java_field(used)), &used.field.ty),
        }
    }

    fn jvm_class(&self, name: &str) -> Type {
        self.builder.class_type(&name.replace('.', "/"))
    }

    fn jvm_types(&self, types: &[JavaType]) -> Vec<Type> {
        types.iter().map(|ty| self.jvm_type(ty)).collect()
    }

    fn jvm_type(&self, ty: &JavaType) -> Type {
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
            JavaType::Class(name) => self.jvm_class(name),
            JavaType::Array(element) => self.builder.array_type(self.jvm_type(element)),
        }
    }
}
