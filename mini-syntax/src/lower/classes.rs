//! Classes, their constructors, and the fields of instances and structs.

use std::collections::BTreeMap;

use codegen_jvm::{Expr, Function, Type, Variable};
use source_core::Name;

use super::Lowering;
use crate::check::Meaning;
use crate::syntax::tree::{self, Class, ExpressionId, ExpressionKind, Word};

/// A Mini constructor is an ordinary function, and runs that of a base class only when told to.
#[derive(Clone)]
pub(super) struct Constructor {
    /// Takes the instance, then the arguments. The default constructor has none.
    initialise: Option<Function>,
    /// Takes the arguments, and gives a new instance.
    pub make: Function,
    pub parameters: Vec<Type>,
}

impl<'a> Lowering<'a> {
    pub(super) fn class(&mut self, class: &'a Class) {
        let (builder, hierarchy, name) = (self.builder, &self.checked.hierarchy, class.name.name);
        let (nominal, _) = self.typing.classes[&name];
        let base = self.layouts.of(hierarchy.parents(nominal)[0]);
        let mut fields = hierarchy.own_features(nominal);
        fields.retain(|field| self.typing.fields[&(nominal, field.name)].home == nominal);
        let fields: Vec<_> = fields.iter().map(|field| (field.name, field.ty)).collect();
        let own = self.layouts.declare_class(nominal, base, &fields);

        let label = format!("new {}", self.text(name));
        let parameters =
            class.constructor.as_ref().map_or(Vec::new(), |constructor| self.signature(constructor.function).0);
        let variables = |types: &[Type]| types.iter().map(|&ty| builder.variable(ty)).collect::<Vec<_>>();
        let (outer, inner) = (variables(&parameters), variables(&[&[own], &parameters[..]].concat()));
        let initialise = class.constructor.as_ref().map(|_| builder.function(&label, &inner, Type::VOID));
        let make = builder.function(&label, &outer, own);
        let instance = builder.variable(own);
        let arguments: Vec<Expr> = [instance].iter().chain(&outer).map(|&variable| builder.get(variable)).collect();
        let mut statements = vec![builder.bind(instance, self.layouts.allocate(own))];
        statements.extend(initialise.map(|initialise| builder.call_function(initialise, &arguments)));
        builder.define(make, builder.block(&statements, builder.get(instance)));
        self.constructors.insert(name, Constructor { initialise, make, parameters });
        if let (Some(constructor), Some(initialise)) = (&class.constructor, initialise) {
            builder.define(initialise, self.constructor_body(constructor, &inner));
        }
    }

    fn constructor_body(&mut self, constructor: &'a tree::Constructor, variables: &[Variable]) -> Expr {
        let function = &self.tree.functions[constructor.function];
        self.frames.push(BTreeMap::new());
        let declared = [constructor.instance].into_iter().chain(function.parameters.iter().map(|&(own, _)| own));
        declared.zip(variables).for_each(|(declared, &variable)| self.declare_local(declared, variable));
        let base_call = constructor.base_call.and_then(|call| self.base_call(call, variables[0]));
        let body = self.body(function, Type::VOID);
        self.frames.pop();
        self.builder.block(base_call.as_slice(), body)
    }

    fn base_call(&mut self, call: ExpressionId, instance: Variable) -> Option<Expr> {
        let expression = &self.tree.expressions[call];
        let ExpressionKind::Call { callee, arguments } = &expression.kind else { return None };
        let ExpressionKind::New(base) = self.kind(*callee) else { return None };
        let Constructor { initialise, parameters, .. } = self.constructors[&base.name].clone();
        let mut values = vec![self.builder.get(instance)];
        values.extend(self.arguments(arguments, &parameters));
        Some(self.builder.at(self.line(expression.span), self.builder.call_function(initialise?, &values)))
    }

    pub(super) fn structure(&mut self, id: ExpressionId, fields: &[(Word, ExpressionId)]) -> Expr {
        let (builder, class) = (self.builder, self.own_type(id));
        let instance = builder.variable(class);
        let mut statements = vec![builder.bind(instance, self.layouts.allocate(class))];
        for &(Word { name, .. }, value) in fields {
            let (field, stored) = self.layouts.field(class, name);
            statements.push(builder.set_field(field, builder.get(instance), self.value(value, stored)));
        }
        builder.block(&statements, builder.get(instance))
    }

    /// Reads the field that `selection` selects from `owner`, or sets it if there is a `value`.
    pub(super) fn access(
        &mut self,
        selection: ExpressionId,
        owner: ExpressionId,
        name: Name,
        value: Option<ExpressionId>,
    ) -> Expr {
        let builder = self.builder;
        let class = match self.typing.meanings[selection] {
            Meaning::ClassField(home) => self.layouts.of(self.checked.hierarchy.own_type(home)),
            Meaning::StructField => self.own_type(owner),
            _ => {
                let erased = self.layouts.erased(self.typing.expressions[selection]);
                let accessor = self.layouts.accessor(name, erased);
                let owner = self.value(owner, Type::OBJECT);
                return match value {
                    Some(value) => builder.call(accessor.set, &[owner, self.value(value, erased)]),
                    None => builder.call(accessor.get, &[owner]),
                };
            }
        };
        let ((field, stored), owner) = (self.layouts.field(class, name), self.value(owner, class));
        match value {
            Some(value) => builder.set_field(field, owner, self.value(value, stored)),
            None => builder.get_field(field, owner),
        }
    }
}
