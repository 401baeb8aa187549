//! The outside of a class definition: its name, its parents and the signatures of its methods.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};
use source_core::{Diagnostic, Name, Span};

use crate::check::Checker;
use crate::java::{Class, JavaType, Lineage, Method, OBJECT, Primitive, Traits, Visibility, members};
use crate::syntax::tree::{self, Identifier, JavaParameter, Parent};

/// The JVM allows 255 slots of parameters, and `this` takes one.
const MOST_SLOTS: usize = 254;
/// The JVM loads a class's ancestors by recursion, and the work on each class here grows with their number.
const MOST_ANCESTORS: usize = 1_000;

#[derive(Default)]
pub(super) struct Parents<'a> {
    /// Absent if `Object` is implied.
    pub(super) superclass: Option<(&'a Parent, Lineage)>,
    pub(super) interfaces: Vec<SmolStr>,
    /// Those that were refused. What the class inherits is then not known.
    pub(super) faulty: Vec<&'a Parent>,
}

impl Parents<'_> {
    /// The class without its members.
    pub(super) fn outline(&self, name: SmolStr, is_public: bool) -> Class {
        let superclass = self.superclass.as_ref().map_or(OBJECT, |(_, lineage)| &lineage[0].name);
        let visibility = if is_public { Visibility::Public } else { Visibility::Package };
        let mut class = Class::named(name);
        (class.superclass, class.interfaces) = (Some(superclass.into()), self.interfaces.clone());
        (class.traits.visibility, class.is_local) = (visibility, !is_public);
        class
    }
}

impl Checker<'_> {
    /// The full name of a new class. Local classes are named after their file, and numbered if need be.
    pub(super) fn defined_name(&mut self, name: Identifier, is_public: bool) -> SmolStr {
        let mut full = self.java.hierarchy.in_package(self.text(name.name));
        let is_taken =
            |checker: &Self, full: &str| full == checker.java.unit || checker.java.hierarchy.is_defined(full);
        if is_public && is_taken(self, &full) {
            let diagnostic =
                Diagnostic::error("name/duplicate", format!("there are two classes called `{full}`"), name.span);
            self.report(match self.java.places.get(&full) {
                Some(&first) => diagnostic.with_related(first, "first defined here"),
                None if full == self.java.unit => diagnostic.with_note("the module itself is compiled to that class"),
                None => diagnostic.with_note("a module that this one loads defines the other"),
            });
        }
        if !is_public || is_taken(self, &full) {
            let plain = format_smolstr!("{}${}", self.java.unit, self.text(name.name));
            full = plain.clone();
            while is_taken(self, &full) {
                let count = self.java.namesakes.entry(plain.clone()).or_default();
                full = format_smolstr!("{plain}{count}");
                *count += 1;
            }
        }
        self.java.places.insert(full.clone(), name.span);
        full
    }

    pub(super) fn parents<'a>(&mut self, written: &'a [Parent]) -> Parents<'a> {
        let mut parents = Parents::default();
        for parent in written {
            match self.constructible_class(parent.class).filter(|lineage| self.can_extend(&parents, parent, lineage)) {
                Some(lineage) if lineage[0].is_interface => parents.interfaces.push(lineage[0].name.clone()),
                Some(lineage) => parents.superclass = Some((parent, lineage)),
                None => parents.faulty.push(parent),
            }
        }
        parents
    }

    fn can_extend(&mut self, earlier: &Parents<'_>, parent: &Parent, lineage: &Lineage) -> bool {
        let (class, span) = (&lineage[0], parent.class.span);
        let error = |fault| Diagnostic::error("java/bad-parent", format!("`{}` {fault}", class.name), span);
        let diagnostic = match &earlier.superclass {
            _ if class.traits.is_final => error("is final or sealed, so it cannot be extended"),
            _ if earlier.interfaces.contains(&class.name) => error("is listed twice"),
            _ if class.is_interface && parent.arguments.as_ref().is_some_and(|arguments| !arguments.is_empty()) => {
                error("is an interface, so it takes no arguments")
            }
            Some((first, _)) if !class.is_interface => error("would be a second superclass")
                .with_related(first.class.span, "this is the first")
                .with_note("a class extends one class, and any number of interfaces"),
            _ if lineage.len() > MOST_ANCESTORS => Diagnostic::error(
                "limit/jvm",
                format!("a class cannot have more than {MOST_ANCESTORS} ancestors"),
                span,
            ),
            _ => return true,
        };
        self.report(diagnostic);
        false
    }

    /// The declared types, each absent if it has been reported. `span` is that of the name before them.
    pub(super) fn parameter_types(&mut self, parameters: &[JavaParameter], span: Span) -> Vec<Option<JavaType>> {
        let mut places: FxHashMap<Name, Span> = FxHashMap::default();
        let mut types = Vec::with_capacity(parameters.len());
        for parameter in parameters {
            let binding = self.nodes.bindings[parameter.binding];
            let text = self.text(binding.name);
            if let Some(first) = places.insert(binding.name, binding.span).filter(|_| !matches!(text, "" | "_")) {
                let diagnostic =
                    Diagnostic::error("name/duplicate", format!("two parameters are called `{text}`"), binding.span);
                self.report(diagnostic.with_related(first, "this is the first"));
            }
            types.push(match self.usable_type(parameter.declared) {
                Some(JavaType::Primitive(Primitive::Void)) => {
                    let span = parameter.declared.name.span;
                    self.refuse(Diagnostic::error("java/primitive-type", "a parameter cannot be `void`", span))
                }
                ty => ty,
            });
        }
        if types.iter().flatten().map(JavaType::slots).sum::<usize>() > MOST_SLOTS {
            let diagnostic =
                Diagnostic::error("limit/jvm", format!("this has more than {MOST_SLOTS} parameters"), span);
            self.report(diagnostic.with_note("a `long` or a `double` counts as two"));
        }
        types
    }

    /// The signatures of a class's methods, in order.
    pub(super) fn signatures(&mut self, methods: &[tree::Method], is_public: bool) -> Vec<Signature> {
        let mut places = FxHashMap::default();
        let mut signatures = Vec::with_capacity(methods.len());
        for method in methods {
            let (name, span) = (SmolStr::from(self.text(method.name.name)), method.name.span);
            if method.is_static && !is_public {
                let diagnostic = Diagnostic::error("java/static", "only a public class can have static methods", span);
                self.report(diagnostic.with_note("a class is public if it stands at the top level of a module"));
            }
            let (result, parameters) =
                (self.usable_type(method.result), self.parameter_types(&method.parameters, span));
            let is_known = !name.is_empty() && parameters.iter().all(Option::is_some);
            if let Some(first) = places.insert((name.clone(), parameters.clone()), span).filter(|_| is_known) {
                let message = format!("`{name}` is defined twice with the same parameter types");
                self.report(
                    Diagnostic::error("name/duplicate", message, span).with_related(first, "first defined here"),
                );
            }
            let traits =
                Traits { is_static: method.is_static, is_abstract: method.body.is_none(), ..Traits::default() };
            signatures.push(Signature { name, traits, parameters, result });
        }
        signatures
    }

    /// Checks `method` against those that its class, of this `lineage`, inherits, and returns the result types that need bridges.
    pub(super) fn overridden_results(&mut self, method: &Method, lineage: &[Arc<Class>], span: Span) -> Vec<JavaType> {
        let mut bridges = Vec::new();
        for inherited in members::inherited(lineage, &method.name) {
            let (old, hierarchy) = (inherited.declared, &self.java.hierarchy);
            let is_visible = old.traits.visibility != Visibility::Package || hierarchy.shares_package(inherited.class);
            if !is_visible || old.parameters != method.parameters || !hierarchy.is_subtype(&method.result, &old.result)
            {
                continue;
            }
            let fault = match (old.traits.is_static, method.traits.is_static) {
                (true, true) => continue,
                (true, false) => "static",
                (false, true) => "not static",
                _ if old.traits.is_final => "final",
                _ => {
                    bridges.extend(
                        (old.result != method.result && !bridges.contains(&old.result)).then(|| old.result.clone()),
                    );
                    continue;
                }
            };
            let message =
                format!("this cannot override `{}` of `{}`, which is {fault}", old.name, inherited.class.name);
            self.report(Diagnostic::error("java/bad-override", message, span));
            break;
        }
        bridges
    }
}

/// A method as it is declared. A type is absent if it has been reported.
pub(super) struct Signature {
    pub(super) name: SmolStr,
    pub(super) traits: Traits,
    pub(super) parameters: Vec<Option<JavaType>>,
    pub(super) result: Option<JavaType>,
}

impl Signature {
    pub(super) fn method(&self) -> Option<Method> {
        let parameters = self.parameters.iter().cloned().collect::<Option<_>>()?;
        Some(Method { name: self.name.clone(), traits: self.traits, parameters, result: self.result.clone()? })
    }
}
