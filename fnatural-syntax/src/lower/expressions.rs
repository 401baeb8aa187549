//! Lowers expressions other than calls and matches.

use codegen_jvm::{Comparison, Expr, Type};
use source_core::Span;
use source_core::limits::with_stack;

use super::Lowering;
use crate::syntax::tree::*;

impl Lowering<'_> {
    /// The expression as an object.
    pub(super) fn value(&mut self, id: ExpressionId) -> Expr {
        self.builder.boxed(self.expression(id))
    }

    pub(super) fn values(&mut self, expressions: &[ExpressionId]) -> Vec<Expr> {
        expressions.iter().map(|&expression| self.value(expression)).collect()
    }

    pub(super) fn truth(&self, value: Expr) -> Expr {
        if self.builder.type_of(value).is_primitive() { value } else { self.builder.unboxed(value, Type::BOOLEAN) }
    }

    pub(super) fn expression(&mut self, id: ExpressionId) -> Expr {
        let (builder, Expression { kind, span }) = (self.builder, &self.tree.expressions[id]);
        let lowered = with_stack(|| match *kind {
            ExpressionKind::Name(_) | ExpressionKind::Function(_) | ExpressionKind::Call(..) => self.call(id),
            ExpressionKind::Literal(Literal::Boolean(truth)) => builder.boolean(truth),
            ExpressionKind::Literal(literal) => self.literal(literal),
            ExpressionKind::List(ref elements) => self.list(elements),
            ExpressionKind::Binary(Binary { operator, operator_span, left, right: Some(right) }) => {
                let [left, right] = [left, right].map(|operand| self.expression(operand));
                self.operate(operator, operator_span, left, right)
            }
            ExpressionKind::Binary(Binary { operator, operator_span, left, right: None }) => {
                self.section(left, operator, operator_span)
            }
            ExpressionKind::Not(operand) => {
                let operand = self.expression(operand);
                builder.not(self.truth(operand))
            }
            ExpressionKind::If { condition, then, otherwise } => {
                let (condition, then, otherwise) =
                    (self.expression(condition), self.value(then), self.value(otherwise));
                builder.if_else(Type::OBJECT, self.truth(condition), then, otherwise)
            }
            ExpressionKind::Switch(ref arguments, ref function) => self.switch(arguments, function),
            ExpressionKind::Block(ref statements) => self.block(statements),
            // A program with either of the last two has errors, and is never lowered.
            ExpressionKind::Nothing | ExpressionKind::Unsupported(_) | ExpressionKind::Broken => self.runtime.nothing,
        });
        if matches!(kind, ExpressionKind::Call(..) | ExpressionKind::Binary(_)) {
            return builder.at(self.file.line(span.start()), lowered);
        }
        lowered
    }

    /// The literal as an object that is made once.
    pub(super) fn literal(&mut self, literal: Literal) -> Expr {
        let (builder, runtime, names) = (self.builder, self.runtime, &self.tree.names);
        *self.literals.entry(literal).or_insert_with(|| {
            builder.constant(match literal {
                Literal::Integer(digits) => match names.text(digits).parse() {
                    Ok(small) => builder.call(runtime.int_of, &[builder.long(small)]),
                    Err(_) => builder.call(runtime.int_parse, &[builder.string(names.text(digits))]),
                },
                Literal::Character(character) => builder.boxed(builder.int(character as i32)),
                Literal::String(text) => builder.call(runtime.list_of_text, &[builder.string(names.text(text))]),
                Literal::Boolean(truth) => builder.boxed(builder.boolean(truth)),
            })
        })
    }

    fn list(&mut self, elements: &[ExpressionId]) -> Expr {
        let (builder, runtime) = (self.builder, self.runtime);
        match self.values(elements)[..] {
            [] => runtime.empty,
            [only] => builder.call(runtime.cons, &[only, runtime.empty]),
            ref values => builder.call(runtime.list_of_array, &[builder.array(Type::OBJECT, values)]),
        }
    }

    pub(super) fn operate(&self, operator: Operator, span: Span, left: Expr, right: Expr) -> Expr {
        let (builder, runtime) = (self.builder, self.runtime);
        let total = |method| builder.call(method, &[builder.boxed(left), builder.boxed(right)]);
        let partial = |method| builder.call(method, &[builder.boxed(left), builder.boxed(right), self.place(span)]);
        let ordered = |comparison| builder.compare(comparison, partial(runtime.compare), builder.int(0));
        match operator {
            Operator::And => builder.and(self.truth(left), self.truth(right)),
            Operator::Or => builder.or(self.truth(left), self.truth(right)),
            Operator::Xor => builder.compare(Comparison::NotEqual, self.truth(left), self.truth(right)),
            Operator::Equal => total(runtime.equal),
            Operator::NotEqual => builder.not(total(runtime.equal)),
            Operator::Less => ordered(Comparison::Less),
            Operator::LessOrEqual => ordered(Comparison::LessOrEqual),
            Operator::Greater => ordered(Comparison::Greater),
            Operator::GreaterOrEqual => ordered(Comparison::GreaterOrEqual),
            Operator::Cons => total(runtime.cons),
            Operator::Append => total(runtime.append),
            Operator::Add => total(runtime.add),
            Operator::Subtract => total(runtime.subtract),
            Operator::Multiply => total(runtime.multiply),
            Operator::Divide => partial(runtime.divide),
            Operator::Remainder => partial(runtime.remainder),
            Operator::Power => partial(runtime.power),
        }
    }
}
