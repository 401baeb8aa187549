//! Method bodies, blocks and expressions.

use source_core::limits::with_stack;
use source_core::{Diagnostic, Span};
use typing_core::Type;
use typing_core::subtyping::{FeatureKind, Kind, Receiver, Shape};

use super::{Checker, Place};
use crate::Side;
use crate::syntax::tree::{Body, Damage, ExpressionId, ExpressionKind, Literal, Method, SelfWord, Variable, Word};
use crate::system::{Checking, Send, point_at};

#[derive(Clone, Copy)]
pub(super) struct Local {
    ty: Type,
    is_assignable: bool,
    origin: Span,
}

impl Checker<'_> {
    pub(super) fn check_method(&mut self, method: &Method, mut signature: Type) {
        if let Shape::Quantified { variables, body, .. } = self.system.hierarchy.shape(signature) {
            signature = body;
            self.bring_into_scope(variables.to_vec());
        }
        let (Some(body), Shape::Function(parameters, result)) = (&method.body, self.system.hierarchy.shape(signature))
        else {
            return;
        };
        let parameters = parameters.to_vec();
        self.result = Some((result, method.result.map_or(Span::default(), |written| self.tree.types[written].span)));
        self.with_parameters(&method.parameters, &parameters, |checker| checker.body(body));
        if body.returned.is_none() {
            let span = method.selector.span.to(body.end);
            let answered = self.receiver(span).and_then(|receiver| self.answer(receiver, span));
            let label = "this body does not end in `^`, so it answers `self`";
            self.findings.diagnostics.extend(answered.err().flatten().map(|diagnostic| diagnostic.with_label(label)));
        }
        self.result = None;
    }

    pub(super) fn with_parameters<T>(
        &mut self,
        parameters: &[Variable],
        types: &[Type],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.variables.enter();
        parameters.iter().zip(types).for_each(|(parameter, &ty)| self.bind_variable(parameter.name, ty, false));
        let outcome = work(self);
        self.variables.leave();
        outcome
    }

    pub(super) fn bind_variable(&mut self, word: Word, ty: Type, is_assignable: bool) {
        self.findings.types.push((word.span, ty));
        match self.variables.get_in_current(word.name) {
            Some(first) => self.report_repeated_variable(word, first.origin),
            None => self.variables.bind(word.name, Local { ty, is_assignable, origin: word.span }),
        }
    }

    pub(super) fn report_repeated_variable(&mut self, word: Word, first: Span) {
        let message = format!("the variable `{}` is declared twice in one list", self.system.text(word.name));
        self.report(Diagnostic::error("name/duplicate", message, word.span).with_related(first, "first declared here"));
    }

    /// The value of a body as a block's.
    fn body(&mut self, body: &Body) -> Type {
        self.variables.enter();
        for variable in &body.variables {
            let ty = self.declared_type(variable.written);
            self.bind_variable(variable.name, ty, true);
        }
        let mut value = self.literal(Literal::Nil);
        body.statements.iter().for_each(|&statement| value = self.expression(statement));
        if let Some(returned) = body.returned {
            let ty = self.expression(returned);
            let answered = self.answer(ty, self.tree.expressions[returned].span);
            value = self.recover(answered.map(|()| self.system.hierarchy.bottom()));
        }
        self.variables.leave();
        value
    }

    fn answer(&mut self, ty: Type, span: Span) -> Checking<()> {
        let Some((result, written)) = self.result else {
            return Err(Some(Diagnostic::error("type/outside-method", "`^` needs a method to return from", span)));
        };
        let outcome = self.system.require_subtype(ty, result, span);
        outcome.map_err(|error| error.map(|diagnostic| point_at(diagnostic, written, "the method's result")))
    }

    pub(super) fn expression(&mut self, expression: ExpressionId) -> Type {
        let expression = &self.tree.expressions[expression];
        let outcome = with_stack(|| self.expression_kind(&expression.kind, expression.span));
        let ty = self.recover(outcome);
        self.findings.types.push((expression.span, ty));
        ty
    }

    fn expression_kind(&mut self, kind: &ExpressionKind, span: Span) -> Checking<Type> {
        match kind {
            ExpressionKind::Literal(literal) => Ok(self.literal(*literal)),
            ExpressionKind::Variable(name) => Ok(self.variable(Word { name: *name, span })?.ty),
            ExpressionKind::Class(name) => self.class_object(Word { name: *name, span }),
            ExpressionKind::Receiver | ExpressionKind::Super => self.receiver(span),
            ExpressionKind::Assign { target, value } => self.assignment(*target, *value),
            ExpressionKind::Send { receiver, selector, arguments } => self.send(*receiver, *selector, arguments),
            ExpressionKind::Block(block) => {
                let written = block.parameters.iter().map(|parameter| parameter.written);
                Ok(self.lambda(written, &block.clause, |checker, types| {
                    checker.with_parameters(&block.parameters, types, |checker| checker.body(&block.body))
                }))
            }
        }
    }

    fn literal(&self, literal: Literal) -> Type {
        let name = match literal {
            Literal::Integer => "Integer",
            Literal::Float => "Float",
            Literal::String => "String",
            Literal::Boolean => "Boolean",
            Literal::Nil => "Nil",
        };
        self.system.declaration(name).map_or(Type::ERROR, |class| self.system.hierarchy.own_type(class))
    }

    fn class_object(&mut self, word: Word) -> Checking<Type> {
        let ty = match self.type_variables.get(word.name) {
            Some(&variable) => variable,
            None => self.nominal(word).map(|nominal| self.system.hierarchy.instance(nominal, &[]))?,
        };
        self.system.require_kind(ty, Kind::Class, word.span)?;
        Ok(self.system.class_of(ty))
    }

    fn receiver(&mut self, span: Span) -> Checking<Type> {
        if self.place == Place::Outside {
            return Err(Some(Diagnostic::error("type/outside-method", "only a method has a receiver", span)));
        }
        self.self_type(SelfWord::Receiver, &[], span)
    }

    fn variable(&mut self, word: Word) -> Checking<Local> {
        if let Some(&local) = self.variables.get(word.name) {
            return Ok(local);
        }
        let Place::Member(owner, side) = self.place else { return Err(Some(self.unknown_variable(word, Vec::new()))) };
        let hierarchy = &mut self.system.hierarchy;
        match hierarchy.feature(owner, FeatureKind::Field, word.name) {
            Some(field) if side == Side::Instance => {
                let receiver = Receiver::new(hierarchy.self_type(hierarchy.own_type(owner)));
                let ty =
                    hierarchy.feature_type(field, receiver).map_err(|error| error.explain(hierarchy, word.span))?;
                Ok(Local { ty, is_assignable: true, origin: field.origin })
            }
            Some(_) => Err(Some(
                self.unknown_variable(word, Vec::new()).with_note("a class method sees no instance variables"),
            )),
            None if self.system.damage(self.system.hierarchy.own_type(owner)) == Damage::Header => Err(None),
            None => {
                let features =
                    if self.system.may_suggest() { self.system.hierarchy.features(owner) } else { Vec::new() };
                let fields = features.iter().filter(|feature| feature.kind == FeatureKind::Field);
                Err(Some(self.unknown_variable(word, fields.map(|field| field.name).collect())))
            }
        }
    }

    fn unknown_variable(&mut self, word: Word, mut known: Vec<source_core::Name>) -> Diagnostic {
        if self.system.may_suggest() {
            known.extend(self.variables.visible().map(|(name, _)| name));
        }
        let name = self.system.text(word.name);
        Diagnostic::error("name/unknown", format!("there is no variable `{name}` here"), word.span)
            .with_suggestion(name, known.iter().map(|&name| self.system.text(name)))
    }

    fn assignment(&mut self, target: Word, value: ExpressionId) -> Checking<Type> {
        let ty = self.expression(value);
        let variable = self.variable(target)?;
        self.findings.types.push((target.span, variable.ty));
        let declared = |diagnostic| point_at(diagnostic, variable.origin, "the variable is declared here");
        if !variable.is_assignable {
            let message = format!("`{}` is a parameter, and cannot be assigned", self.system.text(target.name));
            return Err(Some(declared(Diagnostic::error("type/not-assignable", message, target.span))));
        }
        let outcome = self.system.require_subtype(ty, variable.ty, self.tree.expressions[value].span);
        outcome.map(|()| ty).map_err(|error| error.map(declared))
    }

    fn send(&mut self, receiver: ExpressionId, selector: Word, arguments: &[ExpressionId]) -> Checking<Type> {
        let expressions = &self.tree.expressions;
        let start = match (&expressions[receiver].kind, self.place) {
            (ExpressionKind::Super, Place::Member(owner, _)) => Some(self.system.superclass(owner)),
            _ => None,
        };
        let places: Vec<Span> = arguments.iter().map(|&argument| expressions[argument].span).collect();
        let receiver = self.expression(receiver);
        let arguments: Vec<Type> = arguments.iter().map(|&argument| self.expression(argument)).collect();
        self.system.type_send(receiver, &Send { selector, arguments: &arguments, places: &places, start })
    }
}
