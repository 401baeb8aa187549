//! Modules: loading others, and the rules for a file's own top level.

use source_core::{Diagnostic, Name, Span};
use typing_core::{Member, Scheme, Type, View};

use super::names::Value;
use super::state::StateRows;
use super::typedefs::Definition;
use super::{Checker, Interface, Reference};
use crate::library::LibraryModule;
use crate::syntax::tree::{ExpressionId, ExpressionKind, Identifier};
use crate::types::{COMPUTED, Kind, MUTABLE};

/// A loaded module's types, in this file's store.
#[derive(Debug)]
pub(super) struct Module {
    pub(super) scheme: Scheme,
    pub(super) typedefs: Vec<(Name, Scheme)>,
    pub(super) library: Option<LibraryModule>,
}

impl Checker<'_> {
    /// Imports every module that the file loads. It is done first, since a module's state is older than any binding.
    pub(super) fn import_modules(&mut self) {
        for expression in self.nodes.expressions.values() {
            let ExpressionKind::Load(Identifier { name, span }) = expression.kind else { continue };
            if self.module_indices.contains_key(&name) {
                continue;
            }
            let module = match LibraryModule::named(self.text(name)) {
                Some(library) => self.library_module(library),
                None => match self.environment.module(self.text(name)) {
                    Some(interface) => self.import_module(interface, span),
                    None => continue,
                },
            };
            self.module_indices.insert(name, self.modules.len() as u32);
            self.modules.push(module);
        }
    }

    fn import_module(&mut self, interface: &Interface, span: Span) -> Module {
        self.effects.any_taint = true;
        self.java.add_classes(&interface.classes);
        let mut schemes = self.types.import(&interface.types).into_iter();
        let scheme = schemes.next().unwrap_or(Scheme::of(Type::ERROR));
        let names = interface.typedef_names.iter().map(|name| self.types.names_mut().intern(name));
        let typedefs = names.zip(schemes.by_ref()).collect();
        let state: Vec<Scheme> = schemes.map(|row| self.types.monomorphic(row.body())).collect();
        self.state.extend((!state.is_empty()).then(|| StateRows::new(&interface.name, span, state)));
        Module { scheme, typedefs, library: None }
    }

    pub(super) fn loaded(&self, name: Name) -> Option<&Module> {
        self.module_indices.get(&name).map(|&index| &self.modules[index as usize])
    }

    pub(super) fn load(&mut self, name: Identifier) -> Type {
        self.loaded(name.name)
            .map(|module| module.scheme)
            .map_or(Type::ERROR, |scheme| self.instantiate(scheme, name.span))
    }

    /// The statement `load name`, which brings the module's fields and typedefs into scope.
    pub(super) fn open(&mut self, load: ExpressionId, name: Identifier) {
        let Some(module) = self.loaded(name.name) else {
            self.has_unknown_names = true;
            return;
        };
        let (ty, library) = (module.scheme.body(), module.library);
        for (name, bundle) in module.typedefs.clone() {
            self.typedefs.bind(name, Definition::Copied(bundle));
            self.add_alias(name, bundle);
        }
        self.findings.expression_types.set(load, ty);
        let members: Vec<Member> = match self.kind(ty) {
            Kind::Structure(row) => row.members().to_vec(),
            Kind::Unit => return,
            Kind::Error => {
                self.has_unknown_names = true;
                return;
            }
            _ => {
                let (text, shown) = (self.text(name.name), self.show(ty));
                let message = format!("`{text}` has no fields to bring into scope: its value is `{shown}`");
                let diagnostic = Diagnostic::error("module/not-a-structure", message, name.span);
                self.report(diagnostic.with_help(format!("bind its value: `value = load {text};`")));
                return;
            }
        };
        for member in members {
            let value = match library.and_then(|library| library.item(self.text(member.name()))) {
                Some(item) => self.library_value(item),
                None => {
                    let live = !member.marks().intersection(MUTABLE.union(COMPUTED)).is_empty();
                    let value = Value::new(Reference::Opened { load, live }, Scheme::of(member.ty()));
                    Value { is_mutable: member.marks().contains(MUTABLE), ..value }
                }
            };
            self.values.bind(member.name(), value);
        }
    }

    pub(super) fn program(&mut self, body: ExpressionId) {
        self.discarded(body, "a program");
        self.settle_sections(0);
    }

    pub(super) fn module(&mut self, name: Identifier, deprecated: bool, body: ExpressionId) -> Interface {
        let (mark, span) = (self.start_binding(), self.result_span(body));
        let mut ty = self.infer(body);
        self.settle_sections(0);
        self.finish_binding(ty, mark, span);
        let is_weak = |&node: &Type| !self.types.is_quantified(node) && !self.types.is_ground(node);
        let weak: Vec<Type> = self.types.nodes(ty).filter(is_weak).collect();
        if let Some(&variable) = weak.iter().find(|&&node| matches!(self.types.view(node), View::Variable)) {
            // An earlier error may have kept the variable from being solved.
            let is_alone = !self.diagnostics.iter().any(Diagnostic::is_error);
            let diagnostic = self.undetermined(ty, variable, body);
            ty = if is_alone { self.report(diagnostic) } else { Type::ERROR };
        }
        let rows = weak.into_iter().filter(|&node| matches!(self.types.view(node), View::Row(_)));
        let state: Vec<Scheme> = rows.map(Scheme::of).collect();
        if !self.state.is_empty() {
            self.state.push(StateRows::new(self.text(name.name), name.span, state.clone()));
        }
        let typedefs = self.exported_typedefs.iter().map(|&(_, bundle)| bundle);
        let schemes: Vec<Scheme> = [Scheme::of(ty)].into_iter().chain(typedefs).chain(state).collect();
        Interface {
            name: self.text(name.name).into(),
            deprecated,
            typedef_names: self.exported_typedefs.iter().map(|&(name, _)| self.text(name).into()).collect(),
            types: self.types.export(&schemes),
            classes: self.java.classes(),
        }
    }

    /// Each loader could otherwise choose its own type for the one mutable cell.
    #[cold]
    fn undetermined(&self, ty: Type, variable: Type, body: ExpressionId) -> Diagnostic {
        let holds_it = |part: Type| self.types.nodes(part).any(|node| node == variable);
        let field = match self.kind(ty) {
            Kind::Structure(row) => row.members().iter().find(|member| holds_it(member.ty())),
            _ => None,
        };
        let span = field.and_then(Member::origin).unwrap_or_else(|| self.result_span(body));
        let diagnostic =
            Diagnostic::error("module/undetermined-type", "this module's type is not fully determined", span)
                .with_label(format!("this is `{}`", self.show(field.map_or(ty, Member::ty))))
                .with_note("a variable in it belongs to mutable state, so it stands for one type, which nothing fixes")
                .with_help("declare that type with `is`");
        let first_holder =
            self.nodes.bindings.iter().take(10_000).find(|&(id, _)| holds_it(self.findings.binding_types.get(id)));
        match first_holder.map(|(_, binding)| binding.span).filter(|&place| place != span) {
            Some(place) => diagnostic.with_related(place, "the variable first appears here"),
            None => diagnostic,
        }
    }
}
