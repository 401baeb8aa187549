//! The type of a message send.

use rustc_hash::FxHashSet;
use source_core::{Diagnostic, Span};
use typing_core::Type;
use typing_core::subtyping::{Feature, FeatureKind, Kind, Nominal, Receiver, Shape};

use super::{Checking, TypeSystem, point_at};
use crate::syntax::tree::{Damage, Word};

/// The most members of a sum that a send to a sum may answer.
const WIDEST_SUM: usize = 10_000;

pub(crate) struct Send<'a> {
    pub selector: Word,
    pub arguments: &'a [Type],
    /// Where each argument is, as far as that is known.
    pub places: &'a [Span],
    /// For a send to `super`, the class at which lookup starts.
    pub start: Option<Nominal>,
}

/// A method, and what its self types will stand for.
struct Found {
    method: Feature,
    /// The receiver, or for a class method its instance.
    instance: Type,
    holder: Type,
}

impl TypeSystem {
    pub(crate) fn type_send(&mut self, receiver: Type, send: &Send<'_>) -> Checking<Type> {
        match self.hierarchy.shape(receiver) {
            Shape::Error | Shape::Dynamic | Shape::Bottom => Ok(receiver),
            Shape::Sum(members) => {
                let mut results = members.to_vec();
                for member in &mut results {
                    *member = self.type_send(*member, send).map_err(|error| {
                        let note =
                            format!("the receiver is {}, and each member must accept the send", self.quote(receiver));
                        error.map(|diagnostic| diagnostic.with_note(note))
                    })?;
                }
                self.sum_of_results(&results, send.selector.span)
            }
            _ if self.is_call(self.unconstrained(receiver), send) => {
                let lambda = self.hierarchy.infer(self.unconstrained(receiver), send.arguments, send.selector.span);
                let lambda = lambda.map_err(|error| error.explain(&self.hierarchy, send.selector.span))?;
                self.pass_arguments(lambda, send)
            }
            _ => match self.look_up(receiver, send) {
                Some(found) => self.call_method(&found, send),
                None => Err(self.not_understood(receiver, send.selector)),
            },
        }
    }

    /// Sums are flat, so a method that answers a sum of two can double the number of members at each send.
    fn sum_of_results(&mut self, results: &[Type], span: Span) -> Checking<Type> {
        let width = |&ty: &Type| if let Shape::Sum(members) = self.hierarchy.shape(ty) { members.len() } else { 1 };
        if results.iter().copied().collect::<FxHashSet<_>>().iter().map(width).sum::<usize>() > WIDEST_SUM {
            let message = format!("the type of this send is a sum of more than {WIDEST_SUM} members");
            let help = "keep the receiver in a variable whose type is a superclass or a protocol of its members";
            return Err(Some(Diagnostic::error("limit/type-size", message, span).with_help(help)));
        }
        Ok(self.hierarchy.sum(results))
    }

    fn unconstrained(&self, ty: Type) -> Type {
        if let Shape::Constrained(base, _) = self.hierarchy.shape(ty) { base } else { ty }
    }

    /// The number of parameters of a lambda.
    pub(super) fn arity(&self, ty: Type) -> Option<usize> {
        match self.hierarchy.shape(ty) {
            Shape::Function(parameters, _) => Some(parameters.len()),
            Shape::Quantified { body, .. } => self.arity(body),
            _ => None,
        }
    }

    fn is_call(&self, receiver: Type, send: &Send<'_>) -> bool {
        self.arity(receiver).is_some_and(|arity| self.text(send.selector.name) == call_selector(arity))
    }

    /// Where the methods of `receiver` are sought, in order: the kind of method, what self types stand for, and the
    /// class, self type or protocol that may have it.
    fn places_of_lookup(&self, receiver: Type) -> Vec<(FeatureKind, Type, Type)> {
        let parts = |ty| match self.hierarchy.shape(ty) {
            Shape::Constrained(base, protocols) => (base, protocols),
            _ => (ty, &[][..]),
        };
        let mut places = Vec::with_capacity(4);
        let (base, protocols) = parts(receiver);
        if let Shape::ClassObject(instance) = self.hierarchy.shape(base) {
            let (class, protocols) = parts(instance);
            places.extend([&class].into_iter().chain(protocols).map(|&at| (FeatureKind::ClassMethod, instance, at)));
        }
        let top = self.hierarchy.top();
        places
            .extend([&base].into_iter().chain(protocols).chain([&top]).map(|&at| (FeatureKind::Method, receiver, at)));
        places
    }

    fn look_up(&mut self, receiver: Type, send: &Send<'_>) -> Option<Found> {
        self.places_of_lookup(receiver).into_iter().find_map(|(kind, instance, holder)| {
            let nominal = self.hierarchy.nominal(holder)?;
            let start = send.start.filter(|_| nominal != Nominal::TOP).unwrap_or(nominal);
            Some(Found { method: self.hierarchy.feature(start, kind, send.selector.name)?, instance, holder })
        })
    }

    fn call_method(&mut self, &Found { method, instance, holder }: &Found, send: &Send<'_>) -> Checking<Type> {
        let span = send.selector.span;
        let declared = |diagnostic| point_at(diagnostic, method.origin, "the method is declared here");
        if !self.has_known_class(instance) && !self.hierarchy.is_covariant_in_self(method.ty) {
            let message = format!("`{}` can be sent only when the receiver's class is known", self.text(method.name));
            let signature = format!("its signature, {}, has a self type that is not covariant", self.quote(method.ty));
            let subclass = format!(
                "{} may stand for a subclass, for which that self type means something narrower",
                self.quote(instance)
            );
            return Err(Some(
                declared(Diagnostic::error("type/inexact-receiver", message, span))
                    .with_note(signature)
                    .with_note(subclass),
            ));
        }
        let signature =
            self.hierarchy.call_type(method, Receiver::new(instance).with_holder(holder), send.arguments, span);
        let signature = signature.map_err(|error| {
            let note = format!("the signature of `{}` is {}", self.text(method.name), self.quote(method.ty));
            declared(error.explain(&self.hierarchy, span)).with_note(note)
        })?;
        self.pass_arguments(signature, send).map_err(|error| error.map(declared))
    }

    fn has_known_class(&self, instance: Type) -> bool {
        match self.hierarchy.shape(self.unconstrained(instance)) {
            Shape::Nominal(class, _) => {
                self.hierarchy.kind(class) == Kind::Class && !self.hierarchy.has_children(class)
            }
            shape => matches!(shape, Shape::SelfType(_)),
        }
    }

    fn pass_arguments(&mut self, lambda: Type, send: &Send<'_>) -> Checking<Type> {
        let Shape::Function(parameters, result) = self.hierarchy.shape(lambda) else { return Ok(Type::ERROR) };
        let pairs: Vec<(Type, Type)> = parameters.iter().copied().zip(send.arguments.iter().copied()).collect();
        for (index, (parameter, argument)) in pairs.into_iter().enumerate() {
            let place = send.places.get(index).copied().unwrap_or_default();
            self.require_subtype(argument, parameter, place).map_err(|error| {
                let label = format!("argument {} of `{}`", index + 1, self.text(send.selector.name));
                error.map(|diagnostic| diagnostic.with_label(label))
            })?;
        }
        Ok(result)
    }

    fn not_understood(&mut self, receiver: Type, selector: Word) -> Option<Diagnostic> {
        let places = self.places_of_lookup(receiver);
        if places.iter().any(|&(_, _, holder)| self.damage(holder) != Damage::None) {
            return None;
        }
        let message = format!("{} does not understand `{}`", self.quote(receiver), self.text(selector.name));
        let diagnostic = Diagnostic::error("type/not-understood", message, selector.span);
        if let Some(arity) = self.arity(receiver).filter(|_| self.text(selector.name).starts_with("value")) {
            return Some(diagnostic.with_help(format!("this lambda is called with `{}`", call_selector(arity))));
        }
        if !self.may_suggest() {
            return Some(diagnostic);
        }
        let mut near = Vec::new();
        for (kind, _, holder) in places {
            let features = self.hierarchy.nominal(holder).map(|nominal| self.hierarchy.features(nominal));
            for method in features.into_iter().flatten().filter(|feature| feature.kind != FeatureKind::Field) {
                if method.kind == kind {
                    near.push(method.name);
                } else if method.name == selector.name {
                    let side =
                        if kind == FeatureKind::Method { "the class, not to an instance" } else { "an instance" };
                    let help =
                        format!("`{}` has this method, but it is sent to {side}", self.hierarchy.name(method.owner));
                    return Some(diagnostic.with_help(help));
                }
            }
        }
        Some(diagnostic.with_suggestion(self.text(selector.name), near.iter().map(|&name| self.text(name))))
    }
}

fn call_selector(arity: usize) -> String {
    if arity == 0 { "value".to_owned() } else { "value:".repeat(arity) }
}
