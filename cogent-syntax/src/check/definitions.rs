//! Type definitions, in the order of their dependencies.

use source_core::{Diagnostic, Span};
use typing_core::dependencies::Dependencies;
use typing_core::operators::Operator;
use typing_core::{Constraints, Constructor, Declaration, Type};

use super::vocabulary::{INTEGERS, Vocabulary};
use super::{Checker, repeats};
use crate::syntax::tree::{Identifier, Item, TypeBody, TypeDefinition, WrittenTypeId, WrittenTypeKind};

#[derive(Clone, Copy)]
pub(super) struct NamedType {
    pub(super) meaning: Meaning,
    pub(super) arity: usize,
    /// Its place and its number among the definitions, unless it is built in.
    pub(super) definition: Option<(Span, usize)>,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// Its definition has been reported as wrong.
    Invalid,
    Primitive(Type),
    Synonym(Constructor),
    Abstract(Constructor),
}

impl<'a> Checker<'a> {
    pub(super) fn define_types(&mut self) {
        let Vocabulary { integers, boolean, string, .. } = self.vocabulary;
        let integers = INTEGERS.iter().map(|&(name, _)| name).zip(integers);
        for (name, ty) in integers.chain([("Bool", boolean), ("String", string)]) {
            let named = NamedType { meaning: Meaning::Primitive(ty), arity: 0, definition: None };
            self.named_types.insert(self.types.names_mut().intern(name), named);
        }
        let definitions = self.name_types();
        let dependencies = self.type_dependencies(&definitions);
        for group in dependencies.groups() {
            if let Some(cycle) = Some(group[0]).filter(|&first| group.len() > 1 || dependencies.uses(first, first)) {
                let cycle = dependencies.shortest_cycle(cycle).unwrap_or_default();
                let names: Vec<Identifier> = cycle.iter().map(|&index| definitions[index].name).collect();
                let diagnostic = self.recursion("type", &names, names[0].span);
                self.report(
                    diagnostic
                        .with_help("only a boxed record may contain itself, as in `rec t { next : <End | More t> }`"),
                );
                continue;
            }
            let definition = definitions[group[0]];
            let meaning = self.define_type(definition);
            self.named_types.entry(definition.name.name).and_modify(|named| named.meaning = meaning);
            if self.has_outgrown_limits(definition.name.span) {
                return;
            }
        }
    }

    /// Enters the name of each type, as yet without a meaning, and gives the definitions that are not duplicates.
    fn name_types(&mut self) -> Vec<&'a TypeDefinition> {
        let mut definitions = Vec::new();
        for item in &self.tree.items {
            let Item::Type(definition @ TypeDefinition { name, parameters, .. }) = item else { continue };
            match self.named_types.get(&name.name).map(|earlier| earlier.definition) {
                Some(Some((first, _))) => self.report(self.duplicate("type", "defined", *name, first)),
                Some(None) => {
                    let message = format!("the type `{}` is built in, and cannot be defined", self.text(name.name));
                    self.report(Diagnostic::error("name/duplicate", message, name.span));
                }
                None => {
                    let place = Some((name.span, definitions.len()));
                    let named = NamedType { meaning: Meaning::Invalid, arity: parameters.len(), definition: place };
                    self.named_types.insert(name.name, named);
                    definitions.push(definition);
                }
            }
        }
        definitions
    }

    fn type_dependencies(&self, definitions: &[&TypeDefinition]) -> Dependencies {
        let mut dependencies = Dependencies::new(definitions.len());
        let mut pending: Vec<WrittenTypeId> = Vec::new();
        for (user, definition) in definitions.iter().enumerate() {
            match &definition.body {
                TypeBody::Invalid => {}
                TypeBody::Synonym(written) => pending.push(*written),
                TypeBody::Abstract { dependencies } => pending.extend(dependencies),
            }
            while let Some(written) = pending.pop() {
                match &self.tree.types[written].kind {
                    WrittenTypeKind::Variable(_) => {}
                    WrittenTypeKind::Named { name, arguments } => {
                        if let Some((_, used)) = self.named_types.get(&name.name).and_then(|named| named.definition) {
                            dependencies.add(user, used);
                        }
                        pending.extend(arguments);
                    }
                    WrittenTypeKind::Tuple(components) => pending.extend(components),
                    WrittenTypeKind::Function { parameter, result } => pending.extend([parameter, result]),
                    WrittenTypeKind::Record { fields: members, .. } | WrittenTypeKind::Variant(members) => {
                        pending.extend(members.iter().map(|member| member.value));
                    }
                    WrittenTypeKind::Unboxed(subject)
                    | WrittenTypeKind::ReadOnly(subject)
                    | WrittenTypeKind::Marked { subject, .. } => pending.push(*subject),
                }
            }
        }
        dependencies
    }

    fn define_type(&mut self, definition: &TypeDefinition) -> Meaning {
        self.type_variables.enter();
        let parameters = self.bind_type_variables(definition.parameters.iter().map(|&name| (name, Constraints::NONE)));
        let name = self.types.names().text(definition.name.name);
        let meaning = match definition.body {
            TypeBody::Invalid => Meaning::Invalid,
            TypeBody::Abstract { ref dependencies } => {
                let constructor = self.types.declare(Vocabulary::abstract_type(name));
                dependencies.iter().for_each(|&written| _ = self.written_type(written));
                Meaning::Abstract(constructor)
            }
            TypeBody::Synonym(written) => {
                let constructor = self.types.declare(Declaration::named(name));
                let body = match &self.tree.types[written].kind {
                    // The record then goes by the synonym's name within itself too.
                    WrittenTypeKind::Record { itself: Some(itself), fields } => {
                        let whole = self.solver.operators_mut().apply(&mut self.types, constructor, &parameters);
                        self.record_within(*itself, whole, fields)
                    }
                    _ => self.written_type(written),
                };
                self.solver.operators_mut().define(constructor, Operator::Synonym { parameters, body });
                Meaning::Synonym(constructor)
            }
        };
        self.type_variables.leave();
        meaning
    }

    /// Brings new rigid variables, with their permissions, into the current scope.
    pub(super) fn bind_type_variables(
        &mut self,
        variables: impl ExactSizeIterator<Item = (Identifier, Constraints)> + Clone,
    ) -> Vec<Type> {
        for (name, first) in repeats(variables.clone().map(|(name, _)| name)) {
            self.report(self.duplicate("type variable", "bound", name, first));
        }
        let bind = |(name, permissions): (Identifier, Constraints)| {
            let rigid = self.types.rigid(name.name, permissions);
            self.type_variables.bind(name.name, rigid);
            rigid
        };
        variables.map(bind).collect()
    }

    /// The error, at `span`, for definitions each of which uses the next, and the last the first.
    pub(super) fn recursion(&self, what: &str, cycle: &[Identifier], span: Span) -> Diagnostic {
        const SHOWN: usize = 4;
        let message = format!("the {what} `{}` is defined in terms of itself", self.text(cycle[0].name));
        let steps = cycle.iter().zip(cycle.iter().cycle().skip(1)).skip(1).take(SHOWN);
        steps.fold(Diagnostic::error("name/recursive", message, span), |diagnostic, (user, used)| {
            diagnostic.with_related(user.span, format!("`{}` uses `{}`", self.text(user.name), self.text(used.name)))
        })
    }

    /// Whether checking must stop because a type has grown too large. The first to ask reports it, at `span`.
    pub(super) fn has_outgrown_limits(&mut self, span: Span) -> bool {
        let is_exhausted = self.solver.operators_mut().is_exhausted();
        if is_exhausted && self.diagnostics.last().is_none_or(|last| last.code() != "limit/type-size") {
            let (effort, depth) = (typing_core::limits::OPERATOR_EFFORT, typing_core::limits::TYPE_DEPTH);
            let diagnostic = Diagnostic::error("limit/type-size", "the types here are too large to check", span);
            self.diagnostics.push(
                diagnostic.with_note(format!("unfolding types may take {effort} steps, and go {depth} levels deep")),
            );
        }
        is_exhausted
    }
}
