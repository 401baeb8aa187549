//! Class definitions, and the scopes inside them.

use std::sync::Arc;

use source_core::{Diagnostic, Span};
use typing_core::{Scheme, Type};

use super::calls::{Receiver, ReceiverKind};
use super::names::ClassName;
use super::signatures::{Parents, Signature};
use super::{Call, DefinedMethod, Definition};
use crate::check::Checker;
use crate::java::{CONSTRUCTOR, Class, Conversion, JavaType, Method, OBJECT, Traits, members, simple_name};
use crate::syntax::tree::{self, BindingId, ClassId, ExpressionKind, JavaParameter, PatternKind};

impl Checker<'_> {
    pub(in crate::check) fn class_definition(&mut self, id: ClassId, is_top_level: bool) {
        let written = &self.nodes.classes[id];
        let is_public = is_top_level && self.java.is_module;
        let parents = self.parents(&written.parents);
        // Its own signatures may name the class.
        let outline = parents.outline(self.defined_name(written.name, is_public), is_public);
        self.java.hierarchy.define(Arc::new(outline.clone()));
        self.java.names.bind(written.name.name, ClassName { full: outline.name.clone(), import: None });
        if let Err(absence) = self.java.hierarchy.lineage(&outline.name) {
            self.unavailable::<()>(OBJECT, absence, written.name.span);
            self.java.faulty.insert(outline.name);
            return;
        }
        let parameters = self.parameter_types(&written.parameters, written.name.span);
        let constructor =
            Signature { name: CONSTRUCTOR.into(), traits: Traits::default(), parameters, result: Some(JavaType::VOID) };
        let signatures = self.signatures(&written.methods, is_public);
        let (class, bridges) = self.complete_class(outline, written, &constructor, &signatures);
        if !parents.faulty.is_empty() || signatures.iter().chain([&constructor]).any(|it| it.method().is_none()) {
            self.java.faulty.insert(class.name.clone());
        }

        // Only a new instance runs any of this, and no type of a field shows outside it.
        let (mark, outer) = (self.effects.mark(), self.java.instance.take());
        self.java.enclosing.push(class.name.clone());
        let mut conversions = vec![None; signatures.len()];
        self.method_bodies(written, &signatures, true, &mut conversions);
        self.values.enter();
        self.declare_parameters(&written.parameters, &constructor.parameters);
        let super_call = self.construct_parents(written, parents);
        self.class_fields(written, &class);
        self.with_this(written.this, &class, |checker| {
            checker.method_bodies(written, &signatures, false, &mut conversions)
        });
        self.values.leave();
        self.java.enclosing.pop();
        self.java.instance = outer;
        self.effects.forget(mark);

        let methods = signatures.iter().zip(conversions).zip(bridges).map(|((signature, conversion), bridges)| {
            Some(DefinedMethod { method: signature.method()?, conversion: conversion?, bridges })
        });
        if let (Some(constructor), Some(super_call), Some(methods)) =
            (constructor.method(), super_call, methods.collect())
        {
            let definition = Definition { class, parameters: constructor.parameters, super_call, methods };
            self.findings.java.classes.insert(id, definition);
        }
    }

    /// Gives the class its members, and returns it with the bridges of each method.
    fn complete_class(
        &mut self,
        outline: Class,
        written: &tree::Class,
        constructor: &Signature,
        signatures: &[Signature],
    ) -> (Arc<Class>, Vec<Vec<JavaType>>) {
        let mut lineage = self.java.hierarchy.lineage(&outline.name).map_or_else(|_| Vec::new(), |it| it.to_vec());
        let (mut methods, mut all_bridges) = (Vec::from_iter(constructor.method()), Vec::new());
        for (signature, written) in signatures.iter().zip(&written.methods) {
            let method = signature.method();
            let bridges = method.as_ref().map(|method| self.overridden_results(method, &lineage, written.name.span));
            let bridges = bridges.unwrap_or_default();
            if let Some(method) = method {
                let traits = Traits { is_synthetic: true, ..Traits::default() };
                methods.extend(bridges.iter().map(|result| Method {
                    traits,
                    result: result.clone(),
                    ..method.clone()
                }));
                methods.push(method);
            }
            all_bridges.push(bridges);
        }
        let mut class = outline.with_methods(methods);
        lineage.splice(..lineage.len().min(1), [Arc::new(class.clone())]);
        class.traits.is_abstract = !members::unimplemented(&lineage).is_empty();
        let class = Arc::new(class);
        self.java.hierarchy.define(Arc::clone(&class));
        (class, all_bridges)
    }

    fn declare_parameters(&mut self, parameters: &[JavaParameter], types: &[Option<JavaType>]) {
        for (parameter, ty) in parameters.iter().zip(types) {
            let ty = ty.as_ref().map_or(Type::ERROR, |ty| self.received_type(ty));
            let ty = self.types.located(ty, parameter.declared.name.span);
            self.declare(parameter.binding, Scheme::of(ty), None);
        }
    }

    fn construct_parents(&mut self, written: &tree::Class, parents: Parents<'_>) -> Option<Call> {
        for parent in &parents.faulty {
            self.super_call(None, parent.class.span, parent.arguments.as_deref().unwrap_or_default());
        }
        let (span, arguments, lineage) = match parents.superclass {
            Some((parent, lineage)) => (parent.class.span, parent.arguments.as_deref().unwrap_or_default(), lineage),
            None => (written.name.span, &[][..], self.java.hierarchy.lineage(OBJECT).ok()?),
        };
        self.super_call(Some(Receiver { lineage, kind: ReceiverKind::Super(written.this) }), span, arguments)
    }

    /// A field sees `this` only if it is a function, since the object is still being made.
    fn class_fields(&mut self, written: &tree::Class, class: &Arc<Class>) {
        for &field in &written.fields {
            if matches!(self.nodes.expressions[field.value].kind, ExpressionKind::Lambda { .. }) {
                self.with_this(written.this, class, |checker| checker.bind(field));
                // The field's name has gone with the scope of `this`.
                if let PatternKind::Bind(binding) = self.nodes.patterns[field.pattern].kind {
                    self.declare(binding, Scheme::of(self.findings.binding_types.get(binding)), Some(field.value));
                }
            } else {
                self.bind(field);
            }
        }
    }

    fn with_this(&mut self, this: BindingId, class: &Arc<Class>, work: impl FnOnce(&mut Self)) {
        self.java.instance = Some((this, Arc::clone(class)));
        let ty = self.class_type(&class.name);
        self.values.enter();
        self.declare(this, Scheme::of(ty), None);
        work(self);
        self.values.leave();
        self.java.instance = None;
    }

    /// Checks either the static methods or the others, and records what the value of each body goes through.
    fn method_bodies(
        &mut self,
        written: &tree::Class,
        signatures: &[Signature],
        is_static: bool,
        conversions: &mut [Option<Conversion>],
    ) {
        for ((method, signature), conversion) in written.methods.iter().zip(signatures).zip(conversions) {
            if method.is_static == is_static {
                self.values.enter();
                self.declare_parameters(&method.parameters, &signature.parameters);
                *conversion = self.method_body(method, signature);
                self.values.leave();
            }
        }
    }

    fn method_body(&mut self, method: &tree::Method, signature: &Signature) -> Option<Conversion> {
        let Some(body) = method.body else { return Some(Conversion::Same) };
        if signature.result == Some(JavaType::VOID) {
            self.check(body, self.vocabulary.unit, "the body of a `void` method must have type `()`");
            return Some(Conversion::Same);
        }
        let (found, rule) = (self.infer(body), "a method's body must fit its declared result type");
        self.passed_to_java(found, signature.result.as_ref()?, self.result_span(body), rule)
    }

    /// The error for an unknown `name`, if it is one that has a meaning elsewhere in the class around it.
    #[cold]
    pub(in crate::check) fn unknown_in_class(&self, name: &str, span: Span) -> Option<Diagnostic> {
        let lineage = self.java.hierarchy.lineage(self.java.enclosing.last()?).ok()?;
        let unknown = Diagnostic::error("name/unknown", format!("unknown name `{name}`"), span);
        match name {
            "super" if self.java.instance.is_some() => {
                let diagnostic = Diagnostic::error("java/misplaced-super", "`super` is only for calling methods", span);
                Some(diagnostic.with_help("the object itself is `this`"))
            }
            "this" | "super" => Some(unknown.with_note("it is bound only in instance methods and in function fields")),
            _ => {
                let is_static = members::methods(&lineage, name).first()?.declared.traits.is_static;
                let receiver = if is_static { simple_name(&lineage[0].name) } else { "this" };
                Some(unknown.with_help(format!("a method needs a receiver: `{receiver}#{name}(…)`")))
            }
        }
    }
}
