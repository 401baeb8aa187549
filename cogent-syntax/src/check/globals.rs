//! Top-level values: their signatures, their bodies, their instances, and the bans on recursion.

use source_core::{Diagnostic, Span, counted};
use typing_core::dependencies::Dependencies;
use typing_core::linearity::SHARE;
use typing_core::{Constraints, Listing, Type, Types, View};

use super::settle::{Need, Unknown};
use super::vocabulary::PERMISSION_LETTERS;
use super::{Checker, TypeList};
use crate::syntax::tree::{Identifier, Item, Quantified, Signature, ValueBody, ValueDefinition, WrittenTypeId};

#[derive(Debug)]
pub(crate) struct Global {
    pub(crate) name: Identifier,
    /// Rigid variables, which carry their permissions.
    pub(super) parameters: Vec<Type>,
    ty: Type,
    /// The parameters that the signature's type does not mention.
    unmentioned: Vec<Identifier>,
}

impl Global {
    /// Its type as a signature has it.
    pub(crate) fn show(&self, types: &Types, listing: &mut Listing) -> String {
        let parameter = |&parameter: &Type| match permission_letters(types.constraints(parameter)) {
            letters if letters.is_empty() => types.show(parameter),
            letters => format!("{} :< {letters}", types.show(parameter)),
        };
        let parameters: Vec<String> = self.parameters.iter().map(parameter).collect();
        let body = listing.print(types.printer(), self.ty);
        match &parameters[..] {
            [] => body,
            [only] if !only.contains(' ') => format!("all {only}. {body}"),
            _ => format!("all ({}). {body}", parameters.join(", ")),
        }
    }
}

pub(super) fn permission_letters(permissions: Constraints) -> String {
    PERMISSION_LETTERS.iter().filter(|&&(_, it)| permissions.contains(it)).map(|&(letter, _)| letter).collect()
}

impl<'a> Checker<'a> {
    pub(super) fn define_values(&mut self) {
        let values =
            self.tree.items.iter().filter_map(|item| if let Item::Value(value) = item { Some(value) } else { None });
        let definitions: Vec<&ValueDefinition> = values.collect();
        for definition in &definitions {
            self.declare_value(definition);
            if self.has_outgrown_limits(definition.name.span) {
                return;
            }
        }
        // A wrong declaration leaves gaps in the types of its users, which they are not to be blamed for.
        let declarations_are_sound = self.errors == 0;
        let mut references = Vec::new();
        for (index, definition) in definitions.iter().enumerate() {
            self.check_definition(index, definition, declarations_are_sound);
            references.extend(self.body.references.drain(..).map(|(used, span)| (index, used, span)));
            if self.has_outgrown_limits(definition.name.span) {
                return;
            }
        }
        references
            .retain(|&(user, used, _)| user != used || !matches!(definitions[user].body, ValueBody::Function { .. }));
        self.forbid_recursion(&references);
    }

    fn declare_value(&mut self, definition: &ValueDefinition) {
        let name = definition.name;
        let first = *self.global_indices.entry(name.name).or_insert(self.globals.len());
        let global = match &definition.signature {
            Some(signature) => self.signature(name, signature),
            None => Global { name, parameters: Vec::new(), ty: Type::ERROR, unmentioned: Vec::new() },
        };
        if let Some(first) = self.globals.get(first).filter(|_| definition.signature.is_some()) {
            self.report(self.duplicate("value", "defined", name, first.name.span));
        }
        self.globals.push(global);
    }

    fn signature(&mut self, name: Identifier, signature: &Signature) -> Global {
        let permissions = |quantified: &Quantified| {
            let letters = quantified.permissions.map_or("", |letters| self.text(letters));
            let given = PERMISSION_LETTERS.iter().filter(|&&(letter, _)| letters.contains(letter));
            (quantified.name, given.fold(Constraints::NONE, |all, &(_, permission)| all.union(permission)))
        };
        let variables: Vec<_> = signature.quantified.iter().map(permissions).collect();
        self.type_variables.enter();
        self.body.mentioned_type_variables.clear();
        let parameters = self.bind_type_variables(variables.iter().copied());
        let ty = self.written_type(signature.written);
        self.type_variables.leave();
        let names = variables.iter().map(|&(name, _)| name);
        let unmentioned = names.filter(|it| !self.body.mentioned_type_variables.contains(&it.name)).collect();
        Global { name, parameters, ty, unmentioned }
    }

    fn check_definition(&mut self, index: usize, definition: &'a ValueDefinition, declarations_are_sound: bool) {
        let Some(signature) = &definition.signature else { return };
        let (ty, errors_before) = (self.globals[index].ty, self.errors);
        self.type_variables.enter();
        self.body.mentioned_type_variables.clear();
        for (quantified, &rigid) in signature.quantified.iter().zip(&self.globals[index].parameters) {
            self.type_variables.bind(quantified.name.name, rigid);
        }
        match definition.body {
            ValueBody::Invalid | ValueBody::Abstract => {}
            ValueBody::Constant { name, value } => {
                self.places.push((name, ty));
                self.check_constant(
                    Identifier { span: definition.name.span.to(name), ..definition.name },
                    signature,
                    ty,
                );
                self.check(value, ty);
            }
            ValueBody::Function { name, ref alternatives } => {
                self.places.push((name, ty));
                let [parameter, result] = self.declared_function(ty, name, signature.written);
                self.alternatives(parameter, name, alternatives, result);
            }
        }
        self.settle(definition.name.span, errors_before, declarations_are_sound);
        self.type_variables.leave();
        if self.errors == errors_before && !matches!(definition.body, ValueBody::Invalid) {
            self.forbid_unused_variables(index);
        }
    }

    /// The span of `name` reaches from the signature to the body.
    fn check_constant(&mut self, name: Identifier, signature: &Signature, ty: Type) {
        if !signature.quantified.is_empty() {
            let message = format!("the constant `{}` cannot be polymorphic", self.text(name.name));
            let diagnostic = Diagnostic::error("type/polymorphic-constant", message, name.span);
            self.report(diagnostic.with_help(format!("give it a parameter, as in `{} x = …`", self.text(name.name))));
        }
        self.require(ty, SHARE, name.span, Need::Constant(name.name));
    }

    /// The parameter and result types of a definition that has a parameter.
    fn declared_function(&mut self, ty: Type, name: Span, written: WrittenTypeId) -> [Type; 2] {
        let head = self.head(ty).unwrap_or(Type::ERROR);
        self.function_parts(head).unwrap_or_else(|| {
            let message =
                format!("this definition has a parameter, but its type `{}` is not a function", self.show(ty));
            let diagnostic = Diagnostic::error("type/not-a-function", message, name);
            [self.refuse(diagnostic.with_related(self.tree.types[written].span, "its type is declared here")); 2]
        })
    }

    /// The parameter and the result of `head`, if it is a function type, or has been reported.
    pub(super) fn function_parts(&self, head: Type) -> Option<[Type; 2]> {
        match self.types.view(head) {
            View::Apply(constructor, &[parameter, result]) if constructor == self.vocabulary.function => {
                Some([parameter, result])
            }
            View::Error => Some([Type::ERROR; 2]),
            _ => None,
        }
    }

    fn forbid_unused_variables(&mut self, index: usize) {
        for variable in std::mem::take(&mut self.globals[index].unmentioned) {
            if !self.body.mentioned_type_variables.contains(&variable.name) {
                let message = format!(
                    "the type variable `{}` occurs neither in the type nor in the body",
                    self.text(variable.name)
                );
                self.report(Diagnostic::error("type/unused-variable", message, variable.span).with_help("remove it"));
            }
        }
    }

    /// `references` are each user, what it uses, and where.
    fn forbid_recursion(&mut self, references: &[(usize, usize, Span)]) {
        let mut dependencies = Dependencies::new(self.globals.len());
        references.iter().for_each(|&(user, used, _)| dependencies.add(user, used));
        for group in dependencies.groups() {
            if group.len() == 1 && !dependencies.uses(group[0], group[0]) {
                continue;
            }
            let cycle = dependencies.shortest_cycle(group[0]).unwrap_or(group);
            let place = |position: usize| {
                let (user, used) = (cycle[position], cycle[(position + 1) % cycle.len()]);
                let own = &references[references.partition_point(|reference| reference.0 < user)..];
                let span = own.iter().find(|reference| reference.1 == used).map(|reference| reference.2);
                Identifier { span: span.unwrap_or(self.globals[user].name.span), ..self.globals[user].name }
            };
            let uses: Vec<Identifier> = (0..cycle.len()).map(place).collect();
            let diagnostic = self.recursion("value", &uses, uses[0].span);
            self.report(diagnostic.with_note("the only recursion allowed is that of a function which calls itself"));
        }
    }

    /// The type of the global number `index`, named at `span` with the type arguments `written`.
    pub(super) fn instance(&mut self, index: usize, written: &[Option<WrittenTypeId>], span: Span) -> Type {
        self.body.references.push((index, span));
        let Global { name, ty, ref parameters, .. } = self.globals[index];
        let parameters = TypeList::from_slice(parameters);
        if written.len() > parameters.len() && ty != Type::ERROR {
            return self.too_many_type_arguments(name, parameters.len(), span);
        }
        if parameters.is_empty() {
            return ty;
        }
        let mut arguments = TypeList::new();
        for (position, &parameter) in parameters.iter().enumerate() {
            let argument = match written.get(position) {
                Some(&Some(written)) => self.written_type(written),
                _ => {
                    let argument = self.variable();
                    self.body.unknowns.push(Unknown::TypeArgument { ty: argument, global: index, position, span });
                    argument
                }
            };
            self.require(
                argument,
                self.types.constraints(parameter),
                span,
                Need::TypeArgument { global: index, position },
            );
            arguments.push(argument);
        }
        self.solver.instantiate(&mut self.types, ty, &parameters, &arguments, span)
    }

    pub(super) fn too_many_type_arguments(&mut self, definition: Identifier, wanted: usize, span: Span) -> Type {
        let message = format!("`{}` takes {}", self.text(definition.name), counted(wanted, "type argument"));
        let diagnostic = Diagnostic::error("type/arity", message, span).with_label("it is given more here");
        self.refuse(diagnostic.with_related(definition.span, "defined here"))
    }
}
