//! The rules for expressions.

use source_core::limits::with_stack;
use source_core::{Diagnostic, Span, counted};
use typing_core::Type;

use super::{Checker, Expected, Predefined, Reason};
use crate::syntax::tree::*;

impl Checker<'_> {
    pub(super) fn infer(&mut self, id: ExpressionId) -> Type {
        let ty = self.types().variable();
        self.expect(id, Expected::plain(ty));
        ty
    }

    pub(super) fn expect(&mut self, id: ExpressionId, expected: Expected) {
        let found = with_stack(|| self.expression(id, expected));
        self.typing.expressions.insert(id, found.unwrap_or(expected.ty));
        if let Some(found) = found {
            self.unify(expected, found, self.tree.expressions[id].span);
        }
    }

    /// The type of an expression, or `None` if its parts have been held to `expected` instead.
    fn expression(&mut self, id: ExpressionId, expected: Expected) -> Option<Type> {
        let &Expression { ref kind, span } = &self.tree.expressions[id];
        match *kind {
            ExpressionKind::Name(_) => {
                Some(self.resolution.uses.get(id).map_or(Type::ERROR, |found| self.instantiate(found.binding, span)))
            }
            ExpressionKind::Literal(literal) => Some(self.literal(literal)),
            ExpressionKind::Nothing => Some(self.predefined.nothing),
            ExpressionKind::List(ref elements) => self.list(elements, expected, span),
            ExpressionKind::Function(ref function) => self.function(function, expected),
            ExpressionKind::Call(callee, ref arguments) => {
                let ty = self.infer(callee);
                Some(self.apply(callee, ty, arguments, 0))
            }
            ExpressionKind::Binary(binary) => Some(self.binary(binary)),
            ExpressionKind::Not(operand) => {
                self.expect(operand, Expected::plain(self.predefined.bool));
                Some(self.predefined.bool)
            }
            ExpressionKind::If { condition, then, otherwise } => {
                self.expect(condition, Expected { ty: self.predefined.bool, reason: Reason::Condition });
                let second = self.after_first(expected, Reason::OtherBranch);
                self.expect(then, expected);
                self.expect(otherwise, second);
                None
            }
            ExpressionKind::Switch(ref arguments, ref function) => self.switch(id, arguments, function, expected),
            ExpressionKind::Block(ref statements) => {
                self.block(id, statements, expected);
                None
            }
            ExpressionKind::Unsupported(_) | ExpressionKind::Broken => Some(Type::ERROR),
        }
    }

    pub(super) fn literal(&self, literal: Literal) -> Type {
        match literal {
            Literal::Integer(_) => self.predefined.int,
            Literal::Character(_) => self.predefined.char,
            Literal::String(_) => self.predefined.string,
            Literal::Boolean(_) => self.predefined.bool,
        }
    }

    fn list(&mut self, elements: &[ExpressionId], expected: Expected, span: Span) -> Option<Type> {
        let wanted = self.take_apart(self.predefined.list, expected.ty, span).map(|[element]| element);
        let ty = wanted.unwrap_or_else(|| self.types().variable());
        let first = Expected { ty, reason: if wanted.is_some() { expected.reason } else { Reason::Plain } };
        let others = self.after_first(first, Reason::OtherElement);
        for (index, &element) in elements.iter().enumerate() {
            self.expect(element, if index == 0 { first } else { others });
        }
        wanted.is_none().then(|| self.list_of(ty))
    }

    /// The result of giving `arguments[from..]` to something of type `ty`, which is `callee` after those before.
    pub(super) fn apply(
        &mut self,
        callee: ExpressionId,
        mut ty: Type,
        arguments: &[ExpressionId],
        from: usize,
    ) -> Type {
        let callee_span = self.tree.expressions[callee].span;
        for (index, &argument) in arguments.iter().enumerate().skip(from) {
            let [parameter, result] = self.take_apart(self.predefined.function, ty, callee_span).unwrap_or_else(|| {
                self.report_extra_argument(callee, ty, arguments, index);
                [Type::ERROR; 2]
            });
            self.expect(argument, Expected { ty: parameter, reason: Reason::Argument(callee, index) });
            ty = result;
        }
        ty
    }

    fn report_extra_argument(&mut self, callee: ExpressionId, result: Type, arguments: &[ExpressionId], taken: usize) {
        let span_of = |id: ExpressionId| self.tree.expressions[id].span;
        let (callee_text, result) = (self.describe(callee), self.typing.types.printer().with_limit(240).print(result));
        self.diagnostics.push(if taken == 0 {
            Diagnostic::error("type/not-a-function", format!("{callee_text} is not a function"), span_of(callee))
                .with_label(format!("this is `{result}`"))
        } else {
            let message =
                format!("{callee_text} takes {}, but is given {}", counted(taken, "argument"), arguments.len());
            Diagnostic::error("type/not-a-function", message, span_of(arguments[taken]))
                .with_label(format!("the result is `{result}` before this"))
        });
    }

    fn binary(&mut self, Binary { operator, operator_span, left, right }: Binary) -> Type {
        if let ExpressionKind::Binary(section @ Binary { right: None, .. }) = self.tree.expressions[left].kind
            && operator == Operator::Subtract
        {
            let span = section.operator_span.to(operator_span);
            let message = format!("`{}` lacks its right operand here", section.operator.symbol());
            let diagnostic = Diagnostic::error("type/mismatch", message, span);
            self.diagnostics.push(diagnostic.with_help("there is no unary minus: write `(0 - 1)`"));
            for operand in std::iter::once(left).chain(right) {
                self.infer(operand);
            }
            return Type::ERROR;
        }
        let [first, second, result] = self.operator_types(operator);
        let reason = Reason::Operand(operator);
        self.expect(left, Expected { ty: first, reason });
        let Some(right) = right else { return self.curried(&[second], result) };
        self.expect(right, Expected { ty: second, reason });
        result
    }

    /// The types of the left operand, the right operand and the result.
    fn operator_types(&mut self, operator: Operator) -> [Type; 3] {
        use Operator::*;
        let Predefined { int, bool, .. } = self.predefined;
        match operator {
            And | Or | Xor => [bool; 3],
            Add | Subtract | Multiply | Divide | Remainder | Power => [int; 3],
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => {
                let operand = self.types().variable();
                [operand, operand, bool]
            }
            Cons | Append => {
                let element = self.types().variable();
                let list = self.list_of(element);
                [if operator == Cons { element } else { list }, list, list]
            }
        }
    }
}
