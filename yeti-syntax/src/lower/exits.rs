//! `withExit` of a lambda, where leaving is a jump instead of an exception if it stays inside one method.

use codegen_jvm::{Expr, Label, Type, Variable};

use super::bindings::Local;
use super::calls::Argument;
use super::values::{LONG_BITS, Value};
use super::{Lowering, runtime};
use crate::syntax::tree::{BindingId, ExpressionKind, PatternKind};

/// How many functions and `try` blocks enclose some code. Only if no more do around a use, can that be a jump.
pub(super) type Region = u32;

/// The parameter of the lambda.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exit {
    label: Label,
    region: Region,
    is_top_level: bool,
    /// Holds the runtime's exit function, once some use has needed it.
    function: Option<Variable>,
}

impl Lowering<'_> {
    pub(super) fn in_new_region<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.region += 1;
        let result = lower(self);
        self.region -= 1;
        result
    }

    pub(super) fn with_exit(&mut self, block: Argument) -> Option<Value> {
        let ExpressionKind::Lambda { parameters, body } = self.syntax(block.written()?) else { return None };
        let &[parameter] = &**parameters else { return None };
        let PatternKind::Bind(binding) = self.nodes.patterns[parameter].kind else { return None };
        let (builder, label) = (self.builder, self.builder.label(Type::OBJECT));
        self.set_local(
            binding,
            Local::Exit(Exit { label, region: self.region, is_top_level: self.depth == 0, function: None }),
        );
        let body = builder.labelled(label, self.object_of(*body));
        let Local::Exit(Exit { function: Some(function), .. }) = self.local(binding) else { return Some(body.into()) };

        let escape = builder.variable(builder.class_type("yeti/lang/Escape"));
        let handler = self.call(&runtime::ESCAPED_VALUE, &[builder.get(function), builder.get(escape)]);
        let guarded = builder.try_catch(Type::OBJECT, body, &[(escape, handler)]);
        let guarded = builder.try_finally(guarded, self.call(&runtime::EXPIRE_EXIT, &[builder.get(function)]));
        Some(builder.block(&[builder.bind(function, self.call(&runtime::NEW_EXIT, &[]))], guarded).into())
    }

    pub(super) fn exit_function(&mut self, binding: BindingId, mut exit: Exit) -> Value {
        let class = self.builder.class_type("yeti/lang/Exit");
        let function = *exit.function.get_or_insert_with(|| self.variable(class, exit.is_top_level));
        self.set_local(binding, Local::Exit(exit));
        Value::Variable(function, LONG_BITS)
    }

    /// Applies the exit function that `binding` names.
    pub(super) fn leave(&mut self, binding: BindingId, result: Argument) -> Expr {
        let result = self.argument(result);
        let result = self.object(result);
        match self.local(binding) {
            Local::Exit(exit) if exit.region == self.region => self.builder.exit(exit.label, result),
            _ => {
                let function = self.local_value(binding);
                self.call(&runtime::APPLY, &[self.code(function), result])
            }
        }
    }
}
