//! The names that a typedef declares, and those in the types of its fields.

use source_core::limits::with_stack;
use source_core::{Diagnostic, counted};

use super::{BindingId, BindingKind, Resolver, TypeName};
use crate::syntax::tree::*;

/// The parameters of the typedef being read, by name.
type Parameters = rustc_hash::FxHashMap<source_core::Name, usize>;

impl Resolver<'_> {
    pub(super) fn declare_typedef(&mut self, id: TypedefId) {
        let typedef = &self.tree.typedefs[id];
        self.declare(typedef.name, BindingKind::Type(id));
        let constructors = typedef.variants.iter().enumerate().map(|(index, variant)| {
            // A constructor is new to every scope, though it may share the name of its own type.
            let is_allowed = |kind| kind == BindingKind::Type(id) || kind == BindingKind::Faulty;
            let clash = self.look_up(variant.name.name).filter(|&earlier| !is_allowed(self.kind(earlier)));
            let binding = self.bind(variant.name, BindingKind::Constructor(id, index));
            if let Some(earlier) = clash {
                self.report_clash(earlier, binding);
                self.bind(variant.name, BindingKind::Faulty);
            }
            binding
        });
        let constructors = constructors.collect();
        self.resolution.constructors.insert(id, constructors);
    }

    pub(super) fn field_types(&mut self, id: TypedefId) {
        let typedef = &self.tree.typedefs[id];
        let mut parameters = Parameters::default();
        for (index, &parameter) in typedef.parameters.iter().enumerate() {
            if let Some(earlier) = parameters.insert(parameter.name, index) {
                let message = format!("the type parameter `{}` is declared twice", self.text(parameter));
                let diagnostic = Diagnostic::error("name/duplicate", message, parameter.span);
                self.diagnostics.push(diagnostic.with_related(typedef.parameters[earlier].span, "first declared here"));
            }
        }
        for variant in &typedef.variants {
            self.annotations(&variant.fields, &parameters);
        }
    }

    fn annotations(&mut self, annotations: &[AnnotationId], parameters: &Parameters) {
        for &id in annotations {
            with_stack(|| match self.tree.annotations[id].kind {
                AnnotationKind::List(element) => self.annotations(&[element], parameters),
                AnnotationKind::Function(from, to) => self.annotations(&[from, to], parameters),
                AnnotationKind::Named(name, ref arguments) => {
                    let parameter = parameters.get(&name.name).map(|&index| TypeName::Parameter(index));
                    if let Some(meaning) = parameter.or_else(|| self.declared_type(name, parameters)) {
                        self.apply_type(id, name, meaning, arguments.len());
                    }
                    self.annotations(arguments, parameters);
                }
                _ => {}
            });
        }
    }

    /// The innermost type of this name, leaving aside any whose typedef is still to come.
    fn declared_type(&mut self, name: Identifier, parameters: &Parameters) -> Option<TypeName> {
        let Some(innermost) = self.look_up(name.name) else {
            self.report_unknown_type(name, parameters.keys().copied());
            return None;
        };
        let bindings = &self.resolution.bindings;
        let is_transparent = |binding: BindingId| match self.kind(binding) {
            BindingKind::Type(_) => bindings[binding].name.span > name.span,
            BindingKind::Constructor(typedef, _) => self.tree.typedefs[typedef].name.name == name.name,
            _ => false,
        };
        let mut candidates = std::iter::successors(Some(innermost), |&binding| bindings[binding].hidden);
        let diagnostic =
            match candidates.find(|&binding| !is_transparent(binding)).map(|found| (found, self.kind(found))) {
                Some((_, BindingKind::Type(typedef))) => return Some(TypeName::Declared(typedef)),
                Some((_, BindingKind::Faulty)) => return None,
                Some((binding, _)) => {
                    let message = format!("`{}` is {}, not a type", self.text(name), self.noun(binding));
                    self.with_origin(Diagnostic::error("name/not-a-type", message, name.span), binding, "defined here")
                }
                None => self.type_declared_later(name, bindings[innermost].name.span),
            };
        self.diagnostics.push(diagnostic);
        None
    }

    fn apply_type(&mut self, id: AnnotationId, name: Identifier, meaning: TypeName, given: usize) {
        let declaration = match meaning {
            TypeName::Parameter(_) => None,
            TypeName::Declared(typedef) => Some(&self.tree.typedefs[typedef]),
        };
        let wanted = declaration.map_or(0, |typedef| typedef.parameters.len());
        if wanted == given {
            self.resolution.types.insert(id, meaning);
            return;
        }
        let message = format!("`{}` takes {}, but is given {given}", self.text(name), counted(wanted, "type argument"));
        let diagnostic = Diagnostic::error("type/arity", message, self.tree.annotations[id].span);
        self.diagnostics.push(match declaration {
            Some(typedef) => diagnostic.with_related(typedef.name.span, "declared here"),
            None => diagnostic.with_note("a type parameter stands for a whole type"),
        });
    }
}
