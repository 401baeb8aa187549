//! Java expressions, classes and conversions.

use codegen_jvm::{Expr, Type};

use super::Lowering;
use super::bindings::Block;
use super::values::Value;
use crate::syntax::tree::{Catch, ClassId, ExpressionId, JavaExpression, PatternId};

impl Lowering<'_> {
    /// Code that fails with a plain message, for what cannot be compiled.
    fn unsupported(&mut self) -> Expr {
        let builder = self.builder;
        let failure =
            builder.constructor(builder.class_type("java/lang/UnsupportedOperationException"), &[Type::STRING]);
        builder.throw(builder.call(failure, &[builder.string("Java classes cannot be used yet")]))
    }

    /// Applies the implicit conversion that the checker found for the expression, if it found one.
    pub(super) fn coerced(&mut self, _id: ExpressionId, value: Value) -> Value {
        value
    }

    /// `as` or `unsafely_as`, also to or from an opaque type. If `id` is a section, `value` is its argument.
    pub(super) fn java_cast(&mut self, _id: ExpressionId, value: Value) -> Value {
        value
    }

    pub(super) fn java_expression(&mut self, _id: ExpressionId, _java: &JavaExpression) -> Value {
        self.unsupported().into()
    }

    pub(super) fn java_assignment(
        &mut self,
        _target: ExpressionId,
        _java: &JavaExpression,
        _source: ExpressionId,
    ) -> Expr {
        self.unsupported()
    }

    /// `array[index]`, for a Java array.
    pub(super) fn java_element(&mut self, _id: ExpressionId, _array: ExpressionId, _index: ExpressionId) -> Value {
        self.unsupported().into()
    }

    pub(super) fn java_element_assignment(
        &mut self,
        _target: ExpressionId,
        _array: ExpressionId,
        _index: ExpressionId,
        _source: ExpressionId,
    ) -> Expr {
        self.unsupported()
    }

    pub(super) fn class_definition(&mut self, _class: ClassId, block: &mut Block) {
        block.statements.push(self.unsupported());
    }

    /// The value that the pattern `Class#field` is compared with.
    pub(super) fn static_pattern(&mut self, _pattern: PatternId) -> Value {
        self.unsupported().into()
    }

    pub(super) fn caught_class(&self, catch: &Catch) -> Type {
        let name = self.text(catch.class.name);
        self.builder.class_type(&crate::library::predefined_class(name).unwrap_or(name).replace('.', "/"))
    }
}
