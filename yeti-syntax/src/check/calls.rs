//! Functions: making them and applying them.

use smallvec::SmallVec;
use source_core::{Diagnostic, Name, Span};
use typing_core::{Extent, Member, Scheme, Type};

use super::restriction::EffectMark;
use super::{Checker, Reference};
use crate::syntax::tree::{BindingId, ExpressionId, ExpressionKind, PatternId};
use crate::types::Kind;

/// One application on its way through its arguments.
#[derive(Clone, Copy)]
struct Call {
    callee: ExpressionId,
    /// The callee's own type.
    whole: Type,
    /// What is left of it after the arguments so far.
    rest: Type,
    given: usize,
    arity: usize,
    mark: EffectMark,
}

impl Checker<'_> {
    /// `own_type` is what the function's recursive uses of itself know it by.
    pub(super) fn lambda(
        &mut self,
        parameters: &[PatternId],
        body: ExpressionId,
        mut hint: Option<Type>,
        own_type: Option<Type>,
        span: Span,
    ) -> Type {
        let mark = self.effects.mark();
        self.values.enter();
        let mut parameter_types = SmallVec::<[Type; 8]>::new();
        for &pattern in parameters {
            let known;
            (known, hint) = match hint.map(|hint| self.kind(hint)) {
                Some(Kind::Function { parameter, result }) => (Some(parameter), Some(result)),
                Some(Kind::Error) => (Some(Type::ERROR), hint),
                _ => (None, None),
            };
            let ty = known.unwrap_or_else(|| self.types.variable());
            self.irrefutable(pattern, ty);
            self.declare_pattern(pattern);
            parameter_types.push(ty);
        }
        let curry = |checker: &mut Self, result| {
            let function =
                parameter_types.iter().rfold(result, |result, &parameter| checker.function(parameter, result));
            checker.types.located(function, span)
        };
        let ty = if let Some(own_type) = own_type {
            // The function takes its shape before its body is checked, so that a wrong recursive call is blamed.
            let result = hint.unwrap_or_else(|| self.types.variable());
            let ty = curry(self, result);
            self.expect(own_type, ty, span, "a function must have the type that is declared for it");
            let rule = if hint.is_some() { "a function must give its declared result" } else { RECURSIVE_RESULT };
            self.argument(result, body, |_| rule.to_owned());
            own_type
        } else {
            let result = self.infer_with_hint(body, hint);
            let result = self.with_origin(result, self.result_span(body));
            curry(self, result)
        };
        self.values.leave();
        self.effects.defer(mark);
        ty
    }

    /// Checks the lambda `function`, within which `binding` names the function itself.
    pub(super) fn recursive_function(
        &mut self,
        binding: BindingId,
        declared: Option<Type>,
        function: ExpressionId,
    ) -> Type {
        let own_type = declared.unwrap_or_else(|| self.types.variable());
        self.values.enter();
        self.declare(binding, Scheme::of(own_type), Some(function));
        self.function_of_type(function, own_type);
        self.values.leave();
        own_type
    }

    /// Checks `function`, which something in scope already knows by `own_type`.
    pub(super) fn function_of_type(&mut self, function: ExpressionId, own_type: Type) {
        if let ExpressionKind::Lambda { ref parameters, body } = self.nodes.expressions[function].kind {
            self.lambda(parameters, body, Some(own_type), Some(own_type), self.span(function));
            self.findings.expression_types.set(function, own_type);
        } else {
            self.check(function, own_type, "a binding must have the type that is declared for it");
        }
    }

    pub(super) fn tag_function(&mut self, tag: Name, span: Span) -> Type {
        let payload = self.types.variable();
        let variant = self.tagged(tag, payload, span, span);
        self.function(payload, variant)
    }

    fn tagged(&mut self, tag: Name, payload: Type, tag_span: Span, span: Span) -> Type {
        let member = Member::required(tag, payload).with_origin(tag_span);
        let variant = self.types.row(self.vocabulary.variant, Extent::Open, [member]);
        self.types.located(variant, span)
    }

    pub(super) fn application(&mut self, id: ExpressionId) -> Type {
        let mut applications = SmallVec::<[(ExpressionId, ExpressionId); 8]>::new();
        let mut callee = id;
        while let ExpressionKind::Apply { function, argument } = self.nodes.expressions[callee].kind {
            applications.push((callee, argument));
            callee = function;
        }
        if let (&ExpressionKind::Tag(tag), &[(_, argument)]) = (&self.nodes.expressions[callee].kind, &applications[..])
        {
            let payload = self.infer(argument);
            let variant = self.tagged(tag, payload, self.span(callee), self.span(id));
            let function = self.function(payload, variant);
            self.findings.expression_types.set(callee, function);
            return variant;
        }
        let mut call = self.start_call(callee);
        for &(application, argument) in applications.iter().rev() {
            self.pass(&mut call, argument);
            self.findings.expression_types.set(application, call.rest);
        }
        self.finish_call(call, self.span(id))
    }

    pub(super) fn binary(
        &mut self,
        operator: ExpressionId,
        left: ExpressionId,
        right: ExpressionId,
        span: Span,
    ) -> Type {
        let mut call = self.start_call(operator);
        self.pass(&mut call, left);
        let is_pipe = matches!(self.findings.references.get(operator), Reference::Library(item) if item.name() == "|>");
        if is_pipe && self.is_coercible(self.findings.expression_types.get(left)) {
            self.pipe_java_value(&mut call, left, right);
        } else {
            self.pass(&mut call, right);
        }
        self.finish_call(call, span)
    }

    /// The rest of `value |> function`, where `value` may need converting as it would in `function value`.
    fn pipe_java_value(&mut self, call: &mut Call, value: ExpressionId, function: ExpressionId) {
        let (given, span) = (self.findings.expression_types.get(value), self.result_span(function));
        let mut expected = self.next_parameter(call, span);
        let found = self.infer_with_hint(function, Some(expected));
        if let Kind::Function { parameter, .. } = self.kind(found)
            && self.types.unify(parameter, given, span).is_err()
            && self.coerce(value, given, parameter)
        {
            expected = self.function(parameter, call.rest);
        }
        self.expect(expected, found, span, "right of `|>` stands a function that takes the value on its left");
    }

    pub(super) fn right_section(&mut self, operator: ExpressionId, operand: ExpressionId, span: Span) -> Type {
        let mut call = self.start_call(operator);
        let left = self.next_parameter(&mut call, span);
        self.pass(&mut call, operand);
        let section = self.function(left, call.rest);
        self.types.located(section, span)
    }

    #[inline]
    fn start_call(&mut self, callee: ExpressionId) -> Call {
        let mark = self.effects.mark();
        let (whole, arity) = if let ExpressionKind::Name(name) = self.nodes.expressions[callee].kind {
            let value = self.resolve(callee, name);
            let ty = self.use_value(value, self.span(callee));
            self.findings.expression_types.set(callee, ty);
            (ty, usize::from(value.arity))
        } else {
            (self.infer(callee), 0)
        };
        Call { callee, whole, rest: whole, given: 0, arity, mark }
    }

    /// A call with too few arguments runs nothing, so it has only the effects of its parts.
    #[inline]
    fn finish_call(&mut self, call: Call, span: Span) -> Type {
        if call.given >= call.arity {
            self.effects.forget(call.mark);
            if !self.types.is_ground(call.rest) {
                self.effects.push(call.rest);
            }
        }
        self.with_origin(call.rest, span)
    }

    #[inline]
    fn pass(&mut self, call: &mut Call, argument: ExpressionId) {
        let parameter = self.next_parameter(call, self.span(argument));
        let Call { callee, whole, given, .. } = *call;
        if !self.argument(parameter, argument, |checker| checker.describe_argument(callee, whole, given)) {
            // The result may hang on the type that was wrong, and should not be blamed for it again.
            call.rest = if self.types.is_ground(call.rest) { call.rest } else { Type::ERROR };
        }
    }

    /// Takes one parameter off the callee's type, for the argument at `span`.
    #[inline]
    fn next_parameter(&mut self, call: &mut Call, span: Span) -> Type {
        call.given += 1;
        let parameter;
        (parameter, call.rest) = match self.kind(call.rest) {
            Kind::Function { parameter, result } => (parameter, result),
            Kind::Error => (Type::ERROR, Type::ERROR),
            _ => {
                let (parameter, result) = (self.types.variable(), self.types.variable());
                let function = self.function(parameter, result);
                match self.types.unify(function, call.rest, self.span(call.callee).to(span)) {
                    Ok(()) => (parameter, result),
                    Err(_) => (self.not_a_function(*call, span), Type::ERROR),
                }
            }
        };
        parameter
    }

    /// Checks a value that goes where `expected` is, converting it if it is a Java value that can be.
    #[inline]
    pub(super) fn argument(&mut self, expected: Type, value: ExpressionId, rule: impl FnOnce(&Self) -> String) -> bool {
        let found = self.infer_with_hint(value, Some(expected));
        let Err(mismatch) = self.types.unify(expected, found, self.result_span(value)) else { return true };
        if self.coerce(value, found, expected) {
            return true;
        }
        self.report(self.explain(&mismatch).with_note(rule(self)));
        false
    }

    fn callee_name(&self, callee: ExpressionId) -> Option<String> {
        match self.nodes.expressions[callee].kind {
            ExpressionKind::Name(name) | ExpressionKind::Tag(name) => Some(format!("`{}`", self.text(name))),
            ExpressionKind::Field { field, .. } => Some(format!("`{}`", self.text(field.name))),
            _ => None,
        }
    }

    #[cold]
    fn describe_argument(&self, callee: ExpressionId, whole: Type, number: usize) -> String {
        let name = self.callee_name(callee).unwrap_or_else(|| "the function".to_owned());
        format!("this is argument {number} of {name}, whose type here is `{}`", self.show(whole))
    }

    #[cold]
    fn not_a_function(&mut self, call: Call, argument: Span) -> Type {
        let name = self.callee_name(call.callee).unwrap_or_else(|| "this".to_owned());
        let (message, label) = match call.given - 1 {
            0 => (format!("{name} is not a function"), "but it is given this argument"),
            1 => (format!("{name} takes 1 argument, but is given more"), "this is one too many"),
            count => (format!("{name} takes {count} arguments, but is given more"), "this is one too many"),
        };
        let help = match self.kind(call.rest) {
            Kind::Map { .. } => "to index it, leave no space before `[`",
            _ => "is a `;`, an operator or a pair of parentheses missing?",
        };
        let diagnostic = Diagnostic::error("type/not-a-function", message, self.span(call.callee))
            .with_label(format!("this is `{}`", self.show(call.whole)))
            .with_related(argument, label)
            .with_help(help);
        self.report(diagnostic)
    }
}

const RECURSIVE_RESULT: &str = "a function must give the result that its recursive calls rely on";
