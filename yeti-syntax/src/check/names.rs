//! Names of values: binding them, finding them and instantiating their types.

use rustc_hash::FxHashMap;
use source_core::limits::SUGGESTIONS;
use source_core::{Diagnostic, Name, Span};
use typing_core::{Extent, Marks, Scheme, Type, View};

use super::{Checker, Reference};
use crate::library;
use crate::syntax::tree::{BindingId, ExpressionId, ExpressionKind};
use crate::types::Kind;

/// An instance with more nodes than this is shared within a binding, if that can only narrow rows.
pub(super) const LARGE_INSTANCE: usize = 5_000;

/// The instances that uses within the present binding share; see [`Checker::instantiate`].
#[derive(Default)]
pub(super) struct LargeInstances {
    of_schemes: FxHashMap<Scheme, Type>,
    /// The latest use of each typedef that has parameters.
    pub(super) of_typedefs: FxHashMap<Scheme, Type>,
}

impl LargeInstances {
    /// Due whenever the level changes: an instance that has been generalised must not be used as it stands.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.of_schemes.clear();
        self.of_typedefs.clear();
    }
}

/// What a name in scope stands for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Value {
    pub(super) reference: Reference,
    pub(super) scheme: Scheme,
    /// A call with fewer arguments than this is known to make no mutable cell.
    pub(super) arity: u8,
    pub(super) is_mutable: bool,
    /// The module that it was bound to, whose typedefs `name.typedef` reaches.
    pub(super) module: Option<u32>,
}

impl Value {
    pub(super) fn new(reference: Reference, scheme: Scheme) -> Self {
        Self { reference, scheme, arity: 0, is_mutable: false, module: None }
    }
}

impl Checker<'_> {
    /// Brings `binding` into the present scope. `value` is the expression that it is bound to, if there is just one.
    pub(super) fn declare(&mut self, binding: BindingId, scheme: Scheme, value: Option<ExpressionId>) {
        let declared = self.nodes.bindings[binding];
        let mut entry = Value { is_mutable: declared.mutable, ..Value::new(Reference::Local(binding), scheme) };
        match value.filter(|_| !declared.mutable).map(|value| &self.nodes.expressions[value].kind) {
            Some(ExpressionKind::Lambda { parameters, .. }) => entry.arity = parameters.len().try_into().unwrap_or(0),
            Some(ExpressionKind::Load(module)) => entry.module = self.module_indices.get(&module.name).copied(),
            _ => {}
        }
        self.findings.binding_types.set(binding, scheme.body());
        self.values.bind(declared.name, entry);
    }

    /// What `name` means here. It reports nothing.
    #[inline]
    pub(super) fn look_up(&mut self, name: Name) -> Option<Value> {
        self.values.get(name).copied().or_else(|| self.prelude_value(name))
    }

    /// Resolves the name at `expression`, and reports it if it is unknown.
    #[inline]
    pub(super) fn resolve(&mut self, expression: ExpressionId, name: Name) -> Value {
        let value = self.look_up(name).unwrap_or_else(|| self.unknown_name(name, self.span(expression)));
        self.findings.references.set(expression, value.reference);
        value
    }

    /// The type of one use of `value`.
    #[inline]
    pub(super) fn use_value(&mut self, value: Value, span: Span) -> Type {
        let ty = self.instantiate(value.scheme, span);
        if let Reference::Opened { live: true, .. } = value.reference {
            self.effects.push(ty);
        }
        ty
    }

    /// Every use of a structure gets its own rows, so a chain of bindings that each hold the last one twice would
    /// double in size at each step. Past a size that no real program reaches, uses in one binding share an instance.
    #[inline]
    pub(super) fn instantiate(&mut self, scheme: Scheme, span: Span) -> Type {
        if !self.large_instances.of_schemes.is_empty()
            && let Some(&shared) = self.large_instances.of_schemes.get(&scheme)
        {
            return shared;
        }
        let size_before = self.types.size();
        match self.types.instantiate(scheme, span) {
            Ok(instance) => {
                if self.types.size() - size_before > LARGE_INSTANCE && self.quantifies_only(scheme, &[]) {
                    self.large_instances.of_schemes.insert(scheme, instance);
                }
                instance
            }
            Err(too_large) => self.report(too_large.explain(span)),
        }
    }

    /// Whether `scheme` quantifies no variables but the `allowed` ones. It may quantify any rows.
    pub(super) fn quantifies_only(&self, scheme: Scheme, allowed: &[Type]) -> bool {
        let is_allowed = |variable| allowed.iter().any(|&other| self.types.representative(other) == variable);
        self.variables(scheme.body()).all(|variable| !self.types.is_quantified(variable) || is_allowed(variable))
    }

    pub(super) fn variables(&self, ty: Type) -> impl Iterator<Item = Type> {
        self.types.nodes(ty).filter(|&node| matches!(self.types.view(node), View::Variable))
    }

    /// The scheme and marks of `field`, if `structure` is a polymorphic name or module that has it.
    ///
    /// A module can have thousands of fields, and a use of one need not copy the types of the rest.
    pub(super) fn polymorphic_field(&mut self, structure: ExpressionId, field: Name) -> Option<(Scheme, Marks)> {
        let (scheme, reference) = match self.nodes.expressions[structure].kind {
            ExpressionKind::Name(name) => self.values.get(name).map(|value| (value.scheme, value.reference))?,
            ExpressionKind::Load(module) => (self.loaded(module.name)?.scheme, Reference::None),
            _ => return None,
        };
        let Kind::Structure(row) = self.kind(scheme.body()) else { return None };
        let is_live = matches!(reference, Reference::Opened { live: true, .. });
        if !self.types.is_quantified(scheme.body()) || row.extent() != Extent::Closed || is_live {
            return None;
        }
        let member = *row.member(field)?;
        self.findings.references.set(structure, reference);
        self.findings.expression_types.set(structure, scheme.body());
        Some((Scheme::of(member.ty()), member.marks()))
    }

    #[cold]
    fn unknown_name(&mut self, name: Name, span: Span) -> Value {
        if let Some(diagnostic) = self.unknown_in_class(self.text(name), span) {
            self.report(diagnostic);
        } else if !self.has_unknown_names {
            let text = self.text(name);
            let is_word = text.starts_with(|first: char| first.is_alphabetic() || first == '_');
            let message = format!("unknown {} `{text}`", if is_word { "name" } else { "operator" });
            let mut diagnostic = Diagnostic::error("name/unknown", message, span).with_label("not bound here");
            if !is_word && text.len() > 1 {
                diagnostic = diagnostic.with_note("operator characters without a space between them form one operator");
            } else if self.diagnostics.len() < SUGGESTIONS {
                let local = self.values.visible().map(|(name, _)| self.text(name));
                diagnostic =
                    diagnostic.with_suggestion(text, local.chain(library::prelude_items().map(|item| item.name())));
            }
            self.report(diagnostic);
        }
        Value::new(Reference::None, Scheme::of(Type::ERROR))
    }
}
