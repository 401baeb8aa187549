//! From written types to types.

use source_core::limits::with_stack;
use source_core::{Diagnostic, Name, Span};
use typing_core::Type;
use typing_core::subtyping::{Inference, Kind, Nominal};

use super::{Checker, Place};
use crate::Side;
use crate::syntax::tree::{Mapping, Reference, SelfWord, TypeId, Word, WrittenKind};
use crate::system::Checking;

impl Checker<'_> {
    /// An omitted type is `id`.
    pub(super) fn declared_type(&mut self, written: Option<TypeId>) -> Type {
        written.map_or(self.system.id(), |written| self.resolve(written))
    }

    pub(super) fn resolve(&mut self, written: TypeId) -> Type {
        let written = &self.tree.types[written];
        let outcome = with_stack(|| self.resolve_kind(&written.kind, written.span));
        self.recover(outcome)
    }

    fn resolve_kind(&mut self, kind: &WrittenKind, span: Span) -> Checking<Type> {
        Ok(match kind {
            WrittenKind::Dynamic => self.system.id(),
            WrittenKind::Broken => Type::ERROR,
            WrittenKind::Named(reference) => {
                let ty = self.reference(reference)?;
                if self
                    .system
                    .hierarchy
                    .nominal(ty)
                    .is_some_and(|own| self.system.hierarchy.kind(own) == Kind::Protocol)
                {
                    let shown = self.system.show(ty);
                    let diagnostic =
                        Diagnostic::error("type/kind", format!("the protocol `{shown}` is not a type"), span);
                    return Err(Some(
                        diagnostic.with_help(format!("write `id <{shown}>` for any object that implements it")),
                    ));
                }
                ty
            }
            WrittenKind::SelfType(word, actuals) => self.self_type(*word, actuals, span)?,
            WrittenKind::Constrained(base, protocols) => {
                let base = self.resolve(*base);
                let protocols: Vec<Type> =
                    protocols.iter().map(|protocol| self.parent(protocol, Kind::Protocol)).collect();
                self.system.hierarchy.constrain(base, &protocols)
            }
            WrittenKind::Lambda { result, parameters, clause } => {
                let parameters = parameters.iter().map(|&parameter| Some(parameter));
                self.lambda(parameters, clause, |checker, _| checker.resolve(*result))
            }
            WrittenKind::Sum(members) => {
                let members: Vec<Type> = members.iter().map(|&member| self.resolve(member)).collect();
                self.system.sum(&members)
            }
            WrittenKind::ClassOf(instance) => {
                let instance = self.resolve(*instance);
                self.system.class_of(instance)
            }
        })
    }

    /// A reference that must be to a declaration of the `wanted` kind.
    pub(super) fn parent(&mut self, reference: &Reference, wanted: Kind) -> Type {
        let outcome =
            self.reference(reference).and_then(|ty| Ok(self.system.require_kind(ty, wanted, reference.span)?));
        self.recover(outcome)
    }

    /// The lambda of a written type, a signature or a block. `result` is given the parameters' types, and runs with
    /// the variables of the clause in scope.
    pub(super) fn lambda(
        &mut self,
        parameters: impl Iterator<Item = Option<TypeId>>,
        mappings: &[Mapping],
        result: impl FnOnce(&mut Self, &[Type]) -> Type,
    ) -> Type {
        self.type_variables.enter();
        let declare = |mapping: &Mapping| (self.declare_type_variable(mapping.variable), mapping.inference.clone());
        let clause: Vec<(Type, Inference)> = mappings.iter().map(declare).collect();
        let mut parameters: Vec<Type> = parameters.map(|parameter| self.declared_type(parameter)).collect();
        let read = self.system.read_clause(&mut parameters, &clause, |index| mappings[index].span);
        let result = result(self, &parameters);
        self.type_variables.leave();
        let lambda = self.system.lambda(result, &parameters);
        match read {
            Ok(()) => self.system.hierarchy.quantify_inferred(&clause, lambda),
            Err(diagnostic) => self.report(diagnostic),
        }
    }

    pub(super) fn declare_type_variable(&mut self, word: Word) -> Type {
        if let Err(diagnostic) = self.system.require_unused(word) {
            self.report(diagnostic.with_note("a type variable cannot reuse such a name"));
        } else if self.type_variables.get(word.name).is_some() {
            let message = format!("the type variable `{}` is already in scope", self.system.text(word.name));
            self.report(Diagnostic::error("name/duplicate", message, word.span));
        }
        let variable = self.system.hierarchy.variable_named(word.name);
        self.type_variables.bind(word.name, variable);
        variable
    }

    /// The class or protocol that `word` names.
    pub(super) fn nominal(&mut self, word: Word) -> Checking<Nominal> {
        if let Some(declared) = self.system.declared.get(&word.name) {
            return declared.nominal.ok_or(None);
        }
        let may_suggest = self.system.may_suggest();
        let name = self.system.text(word.name);
        let diagnostic =
            Diagnostic::error("name/unknown", format!("there is no class or protocol `{name}`"), word.span);
        let known = self.system.declared.keys().copied().chain(self.type_variables.visible().map(|(name, _)| name));
        let known = known.take_while(|_| may_suggest).map(|name| self.system.text(name));
        Err(Some(diagnostic.with_suggestion(name, known)))
    }

    fn reference(&mut self, reference: &Reference) -> Checking<Type> {
        let actuals = self.actuals(&reference.actuals);
        if let Some(&variable) = self.type_variables.get(reference.name.name) {
            if actuals.is_empty() {
                return Ok(variable);
            }
            let message = format!("the type variable {} has no constructor", self.system.quote(variable));
            return Err(Some(Diagnostic::error("type/constructor", message, reference.span)));
        }
        let nominal = self.nominal(reference.name)?;
        if self.place == Place::Header && !actuals.is_empty() {
            let keywords = self.system.keywords(&actuals);
            if self.system.hierarchy.keywords(nominal) != Some(keywords) {
                let diagnostic = self.system.no_constructor(nominal, keywords, reference.span);
                return Err(Some(diagnostic.with_note("a header cannot use an inherited constructor")));
            }
        }
        let base = self.system.hierarchy.instance(nominal, &[]);
        self.system.construct(base, &actuals, reference.span)
    }

    fn actuals(&mut self, actuals: &[(Word, TypeId)]) -> Vec<(Name, Type)> {
        actuals.iter().map(|&(keyword, argument)| (keyword.name, self.resolve(argument))).collect()
    }

    pub(super) fn self_type(&mut self, word: SelfWord, actuals: &[(Word, TypeId)], span: Span) -> Checking<Type> {
        let Place::Member(owner, side) = self.place else {
            let place = if self.place == Place::Header { "in a header" } else { "outside a declaration" };
            return Err(Some(Diagnostic::error(
                "type/self",
                format!("`{}` has no meaning {place}", word.spelling()),
                span,
            )));
        };
        let actuals = self.actuals(actuals);
        let instance = self.system.construct(self.system.hierarchy.own_type(owner), &actuals, span)?;
        let instance = self.system.hierarchy.self_type(instance);
        let is_class = word == SelfWord::Class || word == SelfWord::Receiver && side == Side::Class;
        Ok(if is_class { self.system.class_of(instance) } else { instance })
    }
}
