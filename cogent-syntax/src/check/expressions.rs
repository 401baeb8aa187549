//! Expressions. Where the expected type is known it is pushed inwards, so that an error lands on the smallest part.

use source_core::limits::with_stack;
use source_core::{Diagnostic, Span};
use typing_core::{Extent, Member, Type, View};

use super::settle::Unknown;
use super::vocabulary::is_taken;
use super::{Binding, Checker, TypeList};
use crate::syntax::token::TokenKind;
use crate::syntax::tree::{Expression, ExpressionId, ExpressionKind, Identifier, Labelled, WrittenTypeId};

impl<'a> Checker<'a> {
    /// Requires the expression to fit `expected`.
    pub(super) fn check(&mut self, id: ExpressionId, expected: Type) {
        let expression = &self.tree.expressions[id];
        with_stack(|| {
            if self.check_inwards(expression, expected) {
                self.places.push((expression.span, expected));
            } else {
                let found = self.infer(id);
                if !self.fit(expected, found, expression.span) {
                    self.blame_variable(id);
                }
            }
        });
    }

    /// The expression's own type.
    pub(super) fn infer(&mut self, id: ExpressionId) -> Type {
        let expression = &self.tree.expressions[id];
        let ty = with_stack(|| self.infer_outwards(id, expression));
        self.places.push((expression.span, ty));
        ty
    }

    /// Checks an expression that can make use of `expected`. For any other it does nothing, and gives `false`.
    fn check_inwards(&mut self, expression: &'a Expression, expected: Type) -> bool {
        let span = expression.span;
        match expression.kind {
            ExpressionKind::Block { ref steps, result } => _ = self.block(steps, result, Some(expected)),
            ExpressionKind::If { ref branches, otherwise } => self.conditional(branches, otherwise, expected),
            ExpressionKind::Match { ref subject, ref alternatives } => {
                let ty = self.observing(subject, None);
                self.alternatives(ty, self.tree.expressions[subject.value].span, alternatives, expected);
            }
            ExpressionKind::Lambda { parameter, annotation, body } => {
                self.lambda(parameter, annotation, body, expected, span);
            }
            ExpressionKind::Number(value) => self.number(value, expected, span),
            ExpressionKind::Unary { operator: TokenKind::Upcast, operand } => self.upcast(operand, expected, span),
            ExpressionKind::Unary { operator: operator @ TokenKind::Complement, operand } => {
                self.arithmetic(operator, &[operand], expected, span);
            }
            ExpressionKind::Binary { operator, left, right } if is_arithmetic(operator) => {
                self.arithmetic(operator, &[left, right], expected, span);
            }
            ExpressionKind::Tag(tag) => self.tag(tag, expected, span),
            ExpressionKind::Tuple(ref components) => {
                let head = self.head(expected);
                let Some(types) = head.and_then(|head| self.components(head, components.len())) else { return false };
                components.iter().zip(types).for_each(|(&component, ty)| self.check(component, ty));
            }
            ExpressionKind::Record { record: None, ref fields, wildcard: None } => {
                return self.check_record(fields, expected);
            }
            _ => return false,
        }
        true
    }

    fn infer_outwards(&mut self, id: ExpressionId, expression: &'a Expression) -> Type {
        let (span, vocabulary) = (expression.span, &self.vocabulary);
        match expression.kind {
            ExpressionKind::Boolean(_) => vocabulary.boolean,
            ExpressionKind::Character(_) => vocabulary.integers[0],
            ExpressionKind::Text(_) => vocabulary.string,
            ExpressionKind::Variable { name, ref type_arguments } => self.name(name, type_arguments, span),
            ExpressionKind::Tuple(ref components) => {
                let components: TypeList = components.iter().map(|&component| self.infer(component)).collect();
                self.tuple(&components)
            }
            ExpressionKind::Record { wildcard: Some(wildcard), .. } => self.record_wildcard(wildcard),
            ExpressionKind::Record { record: None, ref fields, .. } => self.record(fields),
            ExpressionKind::Record { record: Some(record), ref fields, .. } => self.put(record, fields),
            ExpressionKind::Member { record, field } => self.select(record, field),
            ExpressionKind::Apply { function, argument } => {
                let [parameter, result] = self.callee(function);
                self.check(argument, parameter);
                result
            }
            ExpressionKind::Annotated { value, written } => {
                let ty = self.written_type(written);
                self.check(value, ty);
                ty
            }
            ExpressionKind::Unary { operator: TokenKind::Not, operand } => self.logical(&[operand]),
            ExpressionKind::Binary { operator: TokenKind::Both | TokenKind::Either, left, right } => {
                self.logical(&[left, right])
            }
            ExpressionKind::Binary { operator: TokenKind::Compose, left, right } => self.compose(left, right),
            ExpressionKind::Binary { operator, left, right } if !is_arithmetic(operator) => {
                self.comparison(operator, left, right, span)
            }
            ExpressionKind::Block { ref steps, result } => self.block(steps, result, None),
            _ => {
                let ty = self.variable();
                self.check(id, ty);
                ty
            }
        }
    }

    /// The `count` component types of `head`, if it is such a tuple, or has been reported.
    pub(super) fn components(&self, head: Type, count: usize) -> Option<TypeList> {
        match self.types.view(head) {
            View::Apply(constructor, types) if constructor == self.vocabulary.tuple && types.len() == count => {
                Some(types.into())
            }
            View::Error => Some(TypeList::from_elem(Type::ERROR, count)),
            _ => (count == 0 && head == self.vocabulary.unit).then(TypeList::new),
        }
    }

    fn name(&mut self, name: Identifier, type_arguments: &[Option<WrittenTypeId>], span: Span) -> Type {
        if let Some(binding) = self.local(name) {
            let ty = self.usage.consume(binding.local, span);
            return match type_arguments {
                _ if binding.is_blamed => Type::ERROR,
                [] => ty,
                _ => self.too_many_type_arguments(Identifier { span: binding.span, ..name }, 0, span),
            };
        }
        match self.global_indices.get(&name.name) {
            Some(&index) => self.instance(index, type_arguments, span),
            None => self.unknown_name("value", name, |checker| {
                let locals = checker.locals.visible().map(|(name, _)| name);
                locals.chain(checker.global_indices.keys().copied()).collect()
            }),
        }
    }

    /// The local variable called `name`, which a lambda may not take from around it.
    pub(super) fn local(&mut self, name: Identifier) -> Option<Binding> {
        let binding = self.locals.get_mut(name.name)?;
        if binding.lambda_depth == self.body.lambda_depth || std::mem::replace(&mut binding.is_blamed, true) {
            return Some(*binding);
        }
        let binding = *binding;
        let message = format!("a lambda cannot use the local variable `{}`", self.text(name.name));
        self.report(
            Diagnostic::error("name/captured", message, name.span)
                .with_related(binding.span, "bound outside the lambda")
                .with_help("pass it in the lambda's argument"),
        );
        Some(binding)
    }

    /// If the expression is a local variable, silences its later uses, which would be wrong for the same reason.
    pub(super) fn blame_variable(&mut self, id: ExpressionId) {
        if let ExpressionKind::Variable { name, .. } = self.tree.expressions[id].kind
            && let Some(binding) = self.locals.get_mut(name.name)
        {
            binding.is_blamed = true;
        }
    }

    /// The parameter and result types of an expression that is applied.
    fn callee(&mut self, function: ExpressionId) -> [Type; 2] {
        let (ty, span) = (self.infer(function), self.tree.expressions[function].span);
        let Some(head) = self.shape(ty) else { return self.assume_function(ty, span) };
        self.function_parts(head).unwrap_or_else(|| {
            let message = format!("this is given an argument, but its type `{}` is not a function", self.show(ty));
            let diagnostic = Diagnostic::error("type/not-a-function", message, span);
            self.blame_variable(function);
            [self.refuse(match self.tree.expressions[function].kind {
                ExpressionKind::Apply { .. } => {
                    diagnostic.with_help("a function takes one argument: write `f (a, b)` or `f (g x)`")
                }
                ExpressionKind::Unary { operator, .. } => {
                    diagnostic.with_help(format!("`{0}` binds to one term: write `{0} (f x)`", operator.spelling()))
                }
                _ => diagnostic,
            }); 2]
        })
    }

    /// Makes `ty`, which is not known yet, a function type, and gives its parameter and result.
    pub(super) fn assume_function(&mut self, ty: Type, span: Span) -> [Type; 2] {
        let parts = [self.variable(), self.variable()];
        let function = self.types.apply(self.vocabulary.function, &parts);
        self.equate(function, ty, span);
        parts
    }

    fn compose(&mut self, outer: ExpressionId, inner: ExpressionId) -> Type {
        let ([middle, result], [parameter, produced]) = (self.callee(outer), self.callee(inner));
        self.fit(middle, produced, self.tree.expressions[inner].span);
        self.types.apply(self.vocabulary.function, &[parameter, result])
    }

    fn logical(&mut self, operands: &[ExpressionId]) -> Type {
        let boolean = self.vocabulary.boolean;
        operands.iter().for_each(|&operand| self.check(operand, boolean));
        boolean
    }

    fn tag(&mut self, Labelled { label, value }: Labelled<ExpressionId>, expected: Type, span: Span) {
        if let Some(row) = self.head(expected).filter(|&head| self.is_variant(head)) {
            let tag = self.member(expected, row, label);
            if let Some(tag) = tag.filter(is_taken) {
                self.report(self.taken_tag(tag, expected, label.span));
            }
            return self.check(value, tag.map_or(Type::ERROR, |tag| tag.ty()));
        }
        // One tag does not say which others there are, so this is only a lower bound.
        let payload = self.infer(value);
        let found = self.types.row(
            self.vocabulary.variant,
            Extent::Open,
            [Member::required(label.name, payload).with_origin(label.span)],
        );
        self.body.unknowns.push(Unknown::Variant { ty: expected, tag: label });
        self.fit(expected, found, span);
    }
}

fn is_arithmetic(operator: TokenKind) -> bool {
    use TokenKind::{BitAnd, BitOr, BitXor, Minus, Percent, Plus, ShiftLeft, ShiftRight, Slash, Star};
    matches!(operator, Plus | Minus | Star | Slash | Percent | BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight)
}
