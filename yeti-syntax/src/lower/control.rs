//! Conditions, loops and exceptions.

use codegen_jvm::{Expr, Type};
use source_core::limits::with_stack;

use super::calls::Argument;
use super::library::Intrinsic;
use super::values::{LONG_BITS, Value};
use super::{Lowering, runtime};
use crate::syntax::tree::{ExpressionId, ExpressionKind, Try};
use crate::types::Kind;

/// The most branches that are nested in one another. More stand in a row, which the back end can split.
const NESTED_BRANCHES: usize = 32;

impl Lowering<'_> {
    /// A `boolean`. Unlike the value of `a and b`, it need not keep `b` in tail position.
    pub(super) fn condition(&mut self, condition: Argument) -> Expr {
        if let Argument::Written(id) = condition
            && let ExpressionKind::Binary { operator, left, right } = *self.syntax(id)
            && let Some(connective @ (Intrinsic::And | Intrinsic::Or)) = self.intrinsic(operator)
        {
            let [left, right] = with_stack(|| [left, right].map(|operand| self.condition(Argument::Written(operand))));
            return if connective == Intrinsic::And {
                self.builder.and(left, right)
            } else {
                self.builder.or(left, right)
            };
        }
        let value = self.argument(condition);
        self.represented(value, Type::BOOLEAN)
    }

    /// `and` or `or`: the result is `decisive` if `left` is, and else `right`.
    pub(super) fn logical(&mut self, decisive: bool, left: Argument, right: Argument) -> Value {
        let left = self.condition(left);
        let mut branches = [Value::Constant(self.builder.boolean(decisive)), self.argument(right)];
        if !decisive {
            branches.reverse();
        }
        let branches = self.joined(&branches);
        branches.chosen_by(self.first_that_holds(branches.representation, &[left], &branches.code))
    }

    pub(super) fn conditional(
        &mut self,
        id: ExpressionId,
        branches: &[(ExpressionId, ExpressionId)],
        otherwise: Option<ExpressionId>,
    ) -> Value {
        let (conditions, mut values): (Vec<_>, Vec<_>) =
            branches.iter().map(|&(test, value)| (self.condition(Argument::Written(test)), self.value(value))).unzip();
        values.push(match otherwise {
            Some(otherwise) => self.value(otherwise),
            None if matches!(self.kind_of(id), Kind::String) => self.call(&runtime::UNDEFINED_STRING, &[]).into(),
            None => self.builder.nothing().into(),
        });
        let values = self.joined(&values);
        values.chosen_by(self.first_that_holds(values.representation, &conditions, &values.code))
    }

    /// The value for the first condition that holds. There is one more value than there are conditions.
    pub(super) fn first_that_holds(&self, representation: Type, conditions: &[Expr], values: &[Expr]) -> Expr {
        let (builder, otherwise) = (self.builder, values[conditions.len()]);
        let branches = conditions.iter().copied().zip(values.iter().copied());
        if conditions.len() <= NESTED_BRANCHES {
            return branches.rfold(otherwise, |rest, (test, value)| builder.if_else(representation, test, value, rest));
        }
        let done = builder.label(representation);
        let tests: Vec<_> = branches.map(|(test, value)| builder.when(test, builder.exit(done, value))).collect();
        builder.labelled(done, builder.block(&tests, otherwise))
    }

    pub(super) fn repetition(&mut self, condition: ExpressionId, body: Option<ExpressionId>) -> Value {
        self.looping(|this| {
            let condition = this.condition(Argument::Written(condition));
            let body = body.map_or(this.builder.nothing(), |body| this.effect(body));
            this.builder.repeat_while(condition, body).into()
        })
    }

    /// Lowers a loop. One at the top level gets a method of its own, as the JIT compiler leaves long methods alone.
    pub(super) fn looping(&mut self, lower: impl FnOnce(&mut Self) -> Value) -> Value {
        let as_code = |this: &mut Self| {
            let value = lower(this);
            (this.code(value), value.bits())
        };
        if self.depth > 0 {
            let (code, bits) = self.repeatedly_in_place(true, as_code);
            return Value::Computed(code, bits);
        }
        let (code, bits) = self.repeatedly(true, as_code);
        let function = self.builder.function("loop", &[], self.builder.type_of(code));
        self.builder.define(function, code);
        Value::Computed(self.builder.call_function(function, &[]), bits)
    }

    pub(super) fn attempt(&mut self, attempt: &Try) -> Value {
        let mut values = vec![self.value(attempt.body)];
        let mut caught = Vec::new();
        for catch in &attempt.catches {
            let exception = self.builder.variable(self.caught_class(catch));
            let mut statements = Vec::new();
            if let Some(binding) = catch.binding {
                self.bind_value(binding, Value::Variable(exception, LONG_BITS), &mut statements);
            }
            let handler = self.value(catch.body);
            values.push(self.after(&statements, handler));
            caught.push(exception);
        }
        let values = self.joined_unpacked(&values);
        let handlers: Vec<_> = caught.into_iter().zip(values.code[1..].iter().copied()).collect();
        let mut code = values.code[0];
        if !handlers.is_empty() {
            code = self.builder.try_catch(values.representation, code, &handlers);
        }
        if let Some(cleanup) = attempt.finally {
            code = self.builder.try_finally(code, self.effect(cleanup));
        }
        values.chosen_by(code)
    }
}
