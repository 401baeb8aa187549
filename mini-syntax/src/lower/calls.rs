//! Calls: direct where the callee is known, and else through its closure.

use codegen_jvm::{Expr, Type};
use typing_core::subtyping::Shape;

use super::{Lowering, Slot};
use crate::syntax::tree::{ExpressionId, ExpressionKind};

impl Lowering<'_> {
    pub(super) fn call(
        &mut self,
        id: ExpressionId,
        callee: ExpressionId,
        arguments: &[ExpressionId],
        wanted: Type,
    ) -> Expr {
        if arguments.is_empty() && self.optimises() {
            return self.force(callee, wanted);
        }
        let inlined = self.inline(id, |lowering, body| lowering.value(body, wanted));
        inlined.unwrap_or_else(|| self.plain_call(callee, arguments, wanted))
    }

    pub(super) fn plain_call(&mut self, callee: ExpressionId, arguments: &[ExpressionId], wanted: Type) -> Expr {
        // Behind `@get`, a callee may not be what its static type says; then the cast below fails.
        match (self.kind(callee), self.slot(callee)) {
            (ExpressionKind::New(class), _) if self.constructors[&class.name].parameters.len() == arguments.len() => {
                let constructor = self.constructors[&class.name].clone();
                return self
                    .builder
                    .call_function(constructor.make, &self.arguments(arguments, &constructor.parameters));
            }
            (_, Some(Slot::Primitive(primitive))) if primitive.signature.len() == arguments.len() + 1 => {
                let result = self.call_primitive(primitive, arguments);
                return self.primitive_result(result);
            }
            (_, Some(Slot::Function(known, _)))
                if self.tree.functions[known.source].parameters.len() == arguments.len() =>
            {
                let (parameters, _) = self.signature(known.source);
                return self.builder.call_function(known.function, &self.arguments(arguments, &parameters));
            }
            _ => {}
        }
        let parameters = match self.checked.hierarchy.shape(self.typing.expressions[callee]) {
            Shape::Function(parameters, _) if parameters.len() == arguments.len() => {
                self.layouts.all_erased(parameters)
            }
            _ => Vec::new(),
        };
        let mut values = vec![self.value(callee, Type::OBJECT)];
        values.extend(self.arguments(arguments, &parameters));
        self.builder.call(self.layouts.call(&parameters, wanted), &values)
    }
}
