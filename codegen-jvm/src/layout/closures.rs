//! Makes the classes of closures. Their methods only fetch the environment and call the lifted function.
//!
//! With a class of its own, a closure's call sites tell the JIT compiler what to inline. But each class is a file to
//! write and to load, so in a unit with many closures they share classes, and carry a number to switch on.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::Captures;
use crate::ir::Kind;
use crate::{Builder, Expr, Field, Function, Invoke, Method, Modifiers, Type, Variable};

/// How many closures share a class: so few that HotSpot still inlines its method, unless that takes many classes.
const CLOSURES_PER_CLASS: RangeInclusive<usize> = 16..=64;

/// The most arguments, over all of its closures, that one class passes on.
const ARGUMENTS_PER_CLASS: usize = 600;

/// How a closure is obtained.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ClosureForm {
    /// It captures nothing, and is read from a static field.
    Constant(Field),
    /// It is made by a constructor, which takes its number if it has one, and then its environment.
    New(Method, Option<i32>),
}

/// A function that is used as a value.
#[derive(Clone, Copy)]
struct Member<'a> {
    function: Function,
    method: Method,
    carriers: &'a [Type],
}

struct ClosureClass<'a> {
    builder: &'a Builder,
    position: usize,
    type_: Type,
    superclass: Type,
    is_shared: bool,
    /// The n-th field of each type. In a shared class, the first `int` is the closure's number.
    fields: FxHashMap<(Type, usize), Field>,
    /// For each list of field types, the constructor and the fields that it fills.
    shapes: FxHashMap<Vec<Type>, (Method, Vec<Field>)>,
}

pub(super) fn add_classes(
    builder: &Builder,
    captures: &Captures,
    methods: &[Option<Method>],
) -> FxHashMap<(Function, Method), ClosureForm> {
    let member = |&(function, convention): &(Function, Method)| {
        let carriers = &captures.of_function(function).carriers;
        Some((convention, Member { function, method: methods[function.index()]?, carriers }))
    };
    let mut members: Vec<_> = captures.survey.closures.iter().filter_map(member).collect();
    // An object has the fields of the largest closure of its class, so like goes with like.
    members.sort_by_key(|(convention, member)| (*convention, member.carriers.len()));
    let shared = (members.len() / 8).clamp(*CLOSURES_PER_CLASS.start(), *CLOSURES_PER_CLASS.end());
    let per_class = if members.len() <= builder.closure_class_limit() { 1 } else { shared };
    let mut forms = FxHashMap::default();
    let mut rest = &members[..];
    while let Some(&(convention, _)) = rest.first() {
        let mut arguments = 0;
        let belongs = |(other, member): &&(Method, Member)| {
            arguments += builder.ir()[member.method].parameters.len();
            *other == convention && arguments <= ARGUMENTS_PER_CLASS
        };
        let group: Vec<_> = rest.iter().take(per_class).take_while(belongs).map(|&(_, member)| member).collect();
        rest = &rest[group.len()..];
        let made = ClosureClass::new(builder, convention, group.len() > 1).fill(convention, &group);
        forms.extend(group.iter().map(|member| (member.function, convention)).zip(made));
    }
    forms
}

impl<'a> ClosureClass<'a> {
    fn new(builder: &'a Builder, convention: Method, is_shared: bool) -> Self {
        let mut ir = builder.ir_mut();
        let owner = [ir[convention].owner];
        let (superclass, interfaces) =
            if ir[convention].invoke == Invoke::Interface { (Type::OBJECT, &owner[..]) } else { (owner[0], &[][..]) };
        let position = ir.add_helper_class("Closure", superclass, interfaces);
        ir.classes[position].source_file = None;
        let type_ = ir.classes[position].type_;
        Self {
            builder,
            position,
            type_,
            superclass,
            is_shared,
            fields: FxHashMap::default(),
            shapes: FxHashMap::default(),
        }
    }

    fn fill(mut self, convention: Method, members: &[Member]) -> Vec<ClosureForm> {
        let builder = self.builder;
        let signature = builder.ir()[convention].clone();
        let types = [self.type_].into_iter().chain(signature.parameters.iter().copied());
        let parameters: Vec<_> = types.map(|type_| builder.variable(type_)).collect();
        let (mut forms, mut cases, mut constants) = (Vec::new(), Vec::new(), Vec::new());
        for (number, member) in (0..).zip(members) {
            let (constructor, fields) = self.shape(member.carriers);
            let call = self.forward(member, &parameters, &fields[usize::from(self.is_shared)..]);
            cases.push((number, adapt(builder, call, signature.result)));
            let tag = self.is_shared.then_some(number);
            if !member.carriers.is_empty() {
                forms.push(ClosureForm::New(constructor, tag));
                continue;
            }
            let modifiers = Modifiers::PUBLIC | Modifiers::STATIC | Modifiers::FINAL;
            let field = builder.ir_mut().add_field(self.position, modifiers, &format!("${number}"), signature.owner);
            constants
                .push(builder.set_static(field, builder.call(constructor, tag.map(|tag| builder.int(tag)).as_slice())));
            forms.push(ClosureForm::Constant(field));
        }
        let body = match cases.split_last() {
            Some((&(_, last), others)) if self.is_shared => {
                let number = builder.get_field(self.field(Type::INT, 0), builder.get(parameters[0]));
                builder.switch(signature.result, number, others, last)
            }
            _ => cases[0].1,
        };
        let name = builder.ir().symbols.text(signature.name).into_owned();
        let function = builder.function(&name, &parameters, signature.result);
        builder.define(function, body);
        builder.define_method(self.type_, Modifiers::PUBLIC, &name, function);
        builder.add_initialiser(self.position, &constants, &[], u32::MAX);
        forms
    }

    /// Calls the member's method with the `parameters` after the receiver, and then the receiver's `fields`.
    fn forward(&self, member: &Member, parameters: &[Variable], fields: &[Field]) -> Expr {
        let (builder, method) = (self.builder, member.method);
        let receivers = builder.ir()[member.function].parameters.clone();
        let given = parameters[1..].iter().zip(receivers).map(|(&parameter, receiver)| {
            let type_ = builder.variable_type(parameter);
            let kind = if builder.ir()[receiver].is_transient && type_.is_reference() {
                builder.make_transient(parameter);
                Kind::LastGet(parameter)
            } else {
                Kind::Get(parameter)
            };
            adapt(builder, builder.push(kind, type_, &[]), builder.variable_type(receiver))
        });
        let captured = fields.iter().map(|&field| builder.get_field(field, builder.get(parameters[0])));
        builder.call(method, &given.chain(captured).collect::<Vec<_>>())
    }

    fn shape(&mut self, carriers: &[Type]) -> (Method, Vec<Field>) {
        let types: Vec<_> = match self.is_shared {
            true => [Type::INT].iter().chain(carriers).map(|type_| type_.category().widest()).collect(),
            false => carriers.to_vec(),
        };
        if let Some(known) = self.shapes.get(&types) {
            return known.clone();
        }
        let builder = self.builder;
        let ordinal = |position: usize| types[..position].iter().filter(|&&earlier| earlier == types[position]).count();
        let fields: Vec<_> = (0..types.len()).map(|position| self.field(types[position], ordinal(position))).collect();
        let this = builder.variable(self.type_);
        let parameters: Vec<_> = types.iter().map(|&type_| builder.variable(type_)).collect();
        let assign = |(&field, &parameter)| builder.set_field(field, builder.get(this), builder.get(parameter));
        let body = builder.block(&fields.iter().zip(&parameters).map(assign).collect::<Vec<_>>(), builder.nothing());
        let parent = builder.constructor(self.superclass, &[]);
        let constructor = builder.define_constructor(Modifiers::PUBLIC, this, &parameters, parent, &[], body);
        self.shapes.insert(types, (constructor, fields.clone()));
        (constructor, fields)
    }

    fn field(&mut self, type_: Type, ordinal: usize) -> Field {
        let count = self.fields.len();
        let add = || self.builder.ir_mut().add_field(self.position, Modifiers::FINAL, &format!("_{count}"), type_);
        *self.fields.entry((type_, ordinal)).or_insert_with(add)
    }
}

/// Bridges the gap between a function's own types and those of its calling convention.
fn adapt(builder: &Builder, value: Expr, target: Type) -> Expr {
    match builder.type_of(value) {
        _ if target == Type::VOID => value,
        Type::VOID => builder.block(&[value], builder.default_value(target)),
        source if source.is_primitive() && target.is_reference() => builder.boxed(value),
        source if source.is_reference() && target.is_primitive() => builder.unboxed(value, target),
        _ => value,
    }
}
