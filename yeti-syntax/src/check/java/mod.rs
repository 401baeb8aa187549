//! The rules for Java classes, members and conversions.

use source_core::Diagnostic;
use typing_core::Type;

use super::Checker;
use crate::library;
use crate::syntax::tree::{
    CastKind, Catch, ClassId, ExpressionId, Identifier, JavaExpression, JavaTypeName, PatternId,
};

/// What the lowering needs to know about a file's use of Java.
#[derive(Debug, Default)]
pub(crate) struct JavaFacts {}

/// The class names in scope.
#[derive(Debug, Default)]
pub(super) struct JavaScope {}

impl JavaScope {
    pub(super) fn enter(&mut self) {}

    pub(super) fn leave(&mut self) {}
}

impl Checker<'_> {
    fn unsupported(&mut self, span: source_core::Span) -> Type {
        self.report(Diagnostic::error("unsupported/java", "Java classes cannot be used yet", span))
    }

    pub(super) fn import_classes(&mut self, _classes: &[Identifier]) {}

    pub(super) fn class_definition(&mut self, class: ClassId, _is_top_level: bool) {
        self.unsupported(self.nodes.classes[class].span);
    }

    pub(super) fn java_type(&mut self, name: JavaTypeName) -> Type {
        let text = self.text(name.name.name);
        let text = library::predefined_class(text).unwrap_or(text).to_owned();
        let class = self.vocabulary.java_class(&mut self.types, &text);
        (0..name.dimensions).fold(class, |element, _| self.vocabulary.java_array(&mut self.types, element))
    }

    pub(super) fn java_expression(&mut self, id: ExpressionId, _java: &JavaExpression) -> Type {
        self.unsupported(self.span(id))
    }

    /// `target := value`, where `target` is a Java expression.
    pub(super) fn java_assignment(
        &mut self,
        target: ExpressionId,
        _java: &JavaExpression,
        _value: ExpressionId,
    ) -> Type {
        self.unsupported(self.span(target))
    }

    /// The Yeti type of an element of a Java array of `element`.
    pub(super) fn java_element(&mut self, element: Type) -> Type {
        element
    }

    /// The type of the exception that `catch` binds.
    pub(super) fn caught_exception(&mut self, catch: &Catch) -> Type {
        self.java_type(JavaTypeName { name: catch.class, dimensions: 0 })
    }

    /// Checks the pattern `class#field` against a value of `ty`.
    pub(super) fn static_pattern(&mut self, _pattern: PatternId, class: Identifier, _field: Identifier, _ty: Type) {
        self.unsupported(class.span);
    }

    /// The type of the `as` or `unsafely_as` at `id`, when no opaque type of this file is involved.
    pub(super) fn java_cast(&mut self, id: ExpressionId, _kind: CastKind, source: Type, target: Type) -> Type {
        self.expect(target, source, self.span(id), "`as` knows no conversion between these types");
        target
    }

    pub(super) fn java_cast_section(&mut self, id: ExpressionId, _kind: CastKind, _target: Type) -> Type {
        self.unsupported(self.span(id))
    }

    /// Tries an implicit conversion of `value`, whose type `found` does not unify with `expected`.
    pub(super) fn coerce(&mut self, _value: ExpressionId, _found: Type, _expected: Type) -> bool {
        false
    }

    /// The common type of the alternatives so far and the next one, `value`, when their types do not unify.
    pub(super) fn join_java(&mut self, _earlier: Type, _found: Type, _value: ExpressionId) -> Option<Type> {
        None
    }

    /// Called once the whole file has been through the rules.
    pub(super) fn finish_java(&mut self) {}
}
