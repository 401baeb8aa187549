//! Sequences, and the bindings in them.

use typing_core::{Scheme, Type};

use super::Checker;
use crate::syntax::tree::{Bind, ExpressionId, ExpressionKind, PatternId, PatternKind, Statement};

impl Checker<'_> {
    pub(super) fn sequence(
        &mut self,
        id: ExpressionId,
        statements: &[Statement],
        result: ExpressionId,
        hint: Option<Type>,
    ) -> Type {
        let is_top_level = id == self.top_level;
        self.values.enter();
        self.typedefs.enter();
        self.java.enter();
        for statement in statements {
            match *statement {
                Statement::Expression(expression) => match self.nodes.expressions[expression].kind {
                    ExpressionKind::Load(module) => self.open(expression, module),
                    _ => self.discarded(expression, "a statement"),
                },
                Statement::Bind(bind) => self.bind(bind),
                Statement::Import(ref classes) => self.import_classes(classes),
                Statement::Typedef(ref typedef) => self.typedef(typedef, is_top_level),
                Statement::Unshare(name) => self.unshare(name, is_top_level),
                Statement::Class(class) => self.class_definition(class, is_top_level),
            }
        }
        let ty = self.infer_with_hint(result, hint);
        self.java.leave();
        self.typedefs.leave();
        self.values.leave();
        ty
    }

    /// Checks a binding and adds its names to the present scope.
    pub(super) fn bind(&mut self, bind: Bind) {
        let span = self.nodes.patterns[bind.pattern].span;
        match self.nodes.patterns[bind.pattern].kind {
            PatternKind::Bind(binding) if self.nodes.bindings[binding].mutable => {
                let ty = self.bound_value(bind);
                self.allocate_cell(ty, span);
                self.declare(binding, Scheme::of(ty), None);
            }
            PatternKind::Bind(binding) => {
                let mark = self.start_binding();
                let ty = self.bound_value(bind);
                let scheme = self.finish_binding(ty, mark, span);
                self.declare(binding, scheme, Some(bind.value));
                if let ExpressionKind::Lambda { ref parameters, .. } = self.nodes.expressions[bind.value].kind
                    && self.is_factory(scheme, parameters.len())
                    && let Some(value) = self.values.get_mut(self.nodes.bindings[binding].name)
                {
                    value.arity = value.arity.saturating_add(1);
                }
            }
            _ => {
                let mark = self.start_binding();
                let ty = self.bound_value(bind);
                self.irrefutable(bind.pattern, ty);
                // The names' types are parts of this one, and are generalised with it.
                self.finish_binding(ty, mark, span);
                self.declare_pattern(bind.pattern);
            }
        }
    }

    fn bound_value(&mut self, bind: Bind) -> Type {
        let declared = bind.annotation.map(|annotation| self.binding_annotation(annotation));
        match (&self.nodes.patterns[bind.pattern].kind, &self.nodes.expressions[bind.value].kind, declared) {
            (&PatternKind::Bind(binding), ExpressionKind::Lambda { .. }, _) => {
                self.recursive_function(binding, declared, bind.value)
            }
            (_, _, Some(declared)) => {
                self.function_of_type(bind.value, declared);
                declared
            }
            (_, _, None) => self.infer(bind.value),
        }
    }

    /// Types the pattern of a parameter or a binding, whose value has the type `ty`.
    pub(super) fn irrefutable(&mut self, pattern: PatternId, ty: Type) {
        let span = self.nodes.patterns[pattern].span;
        match self.nodes.patterns[pattern].kind {
            PatternKind::Bind(binding) => self.findings.binding_types.set(binding, ty),
            PatternKind::Unit => _ = self.expect(ty, self.vocabulary.unit, span, "this parameter takes only `()`"),
            PatternKind::Structure(ref fields) => {
                let mut structure = ty;
                for field in fields {
                    let field_type = self.select(structure, field.field, typing_core::Marks::NONE);
                    if field_type == Type::ERROR && !matches!(self.kind(ty), crate::types::Kind::Structure(_)) {
                        structure = Type::ERROR;
                    }
                    let field_type = self.annotated_field(field, field_type);
                    self.irrefutable(field.pattern, field_type);
                }
            }
            _ => {}
        }
    }
}
