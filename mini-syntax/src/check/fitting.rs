//! Whether an expression fits its place.
//!
//! Arrays and structs can be written to, so they are invariant. But nothing else refers to one that a literal has just
//! made, so a literal takes the type of its place if its parts fit. The rest is subtyping.

use source_core::limits::with_stack;
use source_core::{Diagnostic, Span};
use typing_core::subtyping::{Refusal, Relation, Shape, Via};
use typing_core::{Type, Variance};

use super::functions::Head;
use super::{Checker, Checking};
use crate::syntax::tree::{ExpressionId, ExpressionKind, FunctionId};

/// The part of an expression that does not fit, and why.
type Misfit = (Span, Refusal);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Try,
    /// Literals are given their new types.
    Commit,
}

impl Checker<'_> {
    pub(super) fn fit(&mut self, expression: ExpressionId, expected: Type) -> Checking<()> {
        self.fit_as(expression, expected, Mode::Commit).map_err(|(span, refusal)| self.mismatch(&refusal, span))
    }

    pub(super) fn would_fit(&mut self, expression: ExpressionId, expected: Type) -> bool {
        self.fit_as(expression, expected, Mode::Try).is_ok()
    }

    /// `diagnostic` with the reasons of `refusal`, unless a base class that was lost to an error may be the reason.
    pub(super) fn explain(&self, refusal: &Refusal, diagnostic: Diagnostic) -> Option<Diagnostic> {
        let mut classes = refusal.goals().iter().filter_map(|goal| self.hierarchy.nominal(goal.lower));
        (!classes.any(|class| self.orphans.contains(&class))).then(|| refusal.annotate(&self.hierarchy, diagnostic))
    }

    fn mismatch(&self, refusal: &Refusal, span: Span) -> Option<Diagnostic> {
        let (question, last) = (refusal.goals().first()?, refusal.goals().last()?);
        let message = format!("expected {}, found {}", self.quote(question.upper), self.quote(question.lower));
        let diagnostic = Diagnostic::error("type/mismatch", message, span);
        let is_declared =
            |ty| self.hierarchy.nominal(ty).is_some_and(|own| self.builtins.is_declared(&self.hierarchy, own));
        // That one atom does not inherit from another goes without saying.
        let is_plain = refusal.goals().len() == 1
            && [last.lower, last.upper].iter().all(|&ty| self.hierarchy.nominal(ty).is_some())
            && !(is_declared(last.lower) && is_declared(last.upper));
        let diagnostic = if is_plain { diagnostic } else { self.explain(refusal, diagnostic)? };
        let is_writable = |via| match via {
            Via::Argument { holder, .. } => self.builtins.element(&self.hierarchy, holder).is_some(),
            _ => matches!(via, Via::Field { variance: Variance::Invariant, .. }),
        };
        let is_widening = match (self.hierarchy.nominal(last.upper), self.hierarchy.nominal(last.lower)) {
            (Some(narrow), Some(wide)) => self.hierarchy.inherits(narrow, wide),
            _ => false,
        };
        Some(match (self.hierarchy.shape(last.lower), self.hierarchy.shape(last.upper)) {
            _ if is_widening && is_writable(last.via) => diagnostic
                .with_help("arrays and structs can be written to, so only a literal can be given a wider type"),
            (Shape::Nominal(..) | Shape::Variable(_), Shape::Row(_)) if !is_plain => diagnostic
                .with_help("an interface is the type of structs only; to take what matches it, use it as a bound"),
            _ if [last.lower, last.upper] == [self.builtins.int, self.builtins.float] => {
                diagnostic.with_help("write a float with a point, as in `1.0`, or convert with `@itof`")
            }
            _ => diagnostic,
        })
    }

    fn fit_as(&mut self, expression: ExpressionId, expected: Type, mode: Mode) -> Result<(), Misfit> {
        let (mut found, span) = (self.typing.expressions[expression], self.span(expression));
        if found != expected {
            found = with_stack(|| self.widen(expression, expected, mode))?;
        }
        let is_empty = self.builtins.element(&self.hierarchy, found) == Some(self.hierarchy.bottom());
        let is_emptied = is_empty && found != expected && self.builtins.element(&self.hierarchy, expected).is_some();
        if mode == Mode::Commit {
            self.typing.expressions.insert(expression, found);
            if is_emptied {
                self.typing.emptied.insert(expression, expected);
            }
        }
        if is_emptied { Ok(()) } else { self.hierarchy.check(found, Relation::Subtype, expected, span) }
            .map_err(|no| (span, no))
    }

    /// The type that `expression` can take in a place of type `expected`: its own, unless it is a literal of that form.
    fn widen(&mut self, expression: ExpressionId, expected: Type, mode: Mode) -> Result<Type, Misfit> {
        let found = self.typing.expressions[expression];
        let element = self.builtins.element(&self.hierarchy, expected);
        let parts: Option<Vec<(ExpressionId, Type)>> =
            match (&self.tree.expressions[expression].kind, self.hierarchy.shape(expected)) {
                _ if found == Type::ERROR => None,
                (ExpressionKind::String(_), _) if element == Some(self.hierarchy.top()) => Some(Vec::new()),
                (ExpressionKind::Array(elements), _) => {
                    element.map(|ty| elements.iter().map(|&part| (part, ty)).collect())
                }
                (ExpressionKind::Tuple(components), Shape::Structural(constructor, types))
                    if constructor == self.builtins.tuple && types.len() == components.len() =>
                {
                    Some(components.iter().copied().zip(types.iter().copied()).collect())
                }
                (ExpressionKind::Struct(fields), Shape::Row(row)) if row.members().len() == fields.len() => {
                    fields.iter().map(|&(field, value)| Some((value, row.member(field.name)?.ty()))).collect()
                }
                (&ExpressionKind::Lambda(function), _) => return self.widen_result(function, found, expected, mode),
                _ => None,
            };
        let Some(parts) = parts else { return Ok(found) };
        parts.into_iter().try_for_each(|(part, ty)| self.fit_as(part, ty, mode)).map(|()| expected)
    }

    /// A lambda without a result type makes its value afresh at each call, so that value can be widened too.
    fn widen_result(&mut self, id: FunctionId, found: Type, expected: Type, mode: Mode) -> Result<Type, Misfit> {
        let function = &self.tree.functions[id];
        let (Some(value), Some((head, _)), Some((wanted, result))) =
            (function.value().filter(|_| function.result.is_none()), self.split(found), self.split(expected))
        else {
            return Ok(found);
        };
        if (head.variables.len(), head.parameters.len()) != (wanted.variables.len(), wanted.parameters.len()) {
            return Ok(found);
        }
        let renaming: Vec<(Type, Type)> = wanted.variables.into_iter().zip(head.variables.iter().copied()).collect();
        let Ok(result) = self.hierarchy.substitute(result, &renaming) else { return Ok(found) };
        self.fit_as(value, result, mode)?;
        let previous = self.typing.functions[id];
        let widened = self.function_type(id, &head, result);
        if mode == Mode::Try {
            self.typing.functions.insert(id, previous);
        }
        Ok(widened)
    }

    /// The head and the result of a function type, generic or not.
    fn split(&self, ty: Type) -> Option<(Head, Type)> {
        let (variables, body) = match self.hierarchy.shape(ty) {
            Shape::Quantified { variables, body, .. } => (variables.to_vec(), body),
            _ => (Vec::new(), ty),
        };
        let Shape::Function(parameters, result) = self.hierarchy.shape(body) else { return None };
        Some((Head { variables, parameters: parameters.to_vec() }, result))
    }
}
