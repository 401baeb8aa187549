//! Decides where everything lives: variables in slots, cells or frames, functions in classes, closures in objects.

mod captures;
mod closures;
mod survey;

pub(crate) use captures::{Captures, Environment, Storage};
pub(crate) use closures::ClosureForm;
pub(crate) use survey::Region;

use rustc_hash::FxHashMap;

use crate::ir::{Ir, MethodData, MethodDefinition, Role, Symbol};
use crate::{Builder, Field, Function, Invoke, Method, Modifiers, Type};

/// How many guessed bytes of code a class takes in a large unit. No byte needs more than two constants.
pub(crate) const CLASS_BUDGET: u32 = 24_000;

/// A unit that cannot have more constants than this needs no further classes.
const POOL_BUDGET: usize = 60_000;

/// What the class writer needs to know besides the trees.
#[derive(Debug)]
pub(crate) struct Layout {
    pub(crate) captures: Captures,
    /// The static method of each function that can be called.
    pub(crate) methods: Vec<Option<Method>>,
    pub(crate) closures: FxHashMap<(Function, Method), ClosureForm>,
    /// For each class of the client, the fields that hold its environment.
    pub(crate) hidden_fields: Vec<Vec<Field>>,
}

impl Layout {
    /// Adds to the unit the methods, fields and classes that its functions and closures need.
    pub(crate) fn new(builder: &Builder, captures: Captures) -> Self {
        let hidden_fields = add_hidden_fields(&mut builder.ir_mut(), &captures);
        let methods = place_functions(&mut builder.ir_mut(), &captures);
        let closures = closures::add_classes(builder, &captures, &methods);
        Self { captures, methods, closures, hidden_fields }
    }

    /// `method` as it is in class files: a constructor also takes the environment of its class.
    pub(crate) fn with_hidden_parameters(&self, ir: &mut Ir, method: Method) -> Method {
        let Some(environment) = self.constructor_environment(ir, method) else { return method };
        let mut data = ir[method].clone();
        data.parameters.extend_from_slice(&environment.carriers);
        ir.intern_method(data)
    }

    /// What a call of `method` passes after its arguments, if it is a constructor of a class that captures.
    pub(crate) fn constructor_environment(&self, ir: &Ir, method: Method) -> Option<&Environment> {
        let class = ir.definition(ir[method].owner).filter(|_| ir[method].invoke == Invoke::Constructor)?;
        Some(self.captures.of_class(class)).filter(|environment| !environment.variables.is_empty())
    }
}

fn add_hidden_fields(ir: &mut Ir, captures: &Captures) -> Vec<Vec<Field>> {
    let fields = |class| {
        let add = |(number, &type_)| ir.add_field(class, Modifiers::SYNTHETIC, &format!("captured${number}"), type_);
        captures.of_class(class).carriers.iter().enumerate().map(add).collect()
    };
    (0..captures.survey.class_count).map(fields).collect()
}

/// Makes each lifted function a static method: of the class that it was written in if that has room and names the same
/// source file, and else of a further class.
fn place_functions(ir: &mut Ir, captures: &Captures) -> Vec<Option<Method>> {
    let survey = &captures.survey;
    let members = ir.methods.len() + ir.fields.len();
    let is_large = 2 * (ir.symbols.len() + survey.numbers) + 3 * members + 8 * survey.reached.len() > POOL_BUDGET;
    let size = |ir: &Ir, function: Function| ir[function].body.filter(|_| is_large).map_or(0, |body| ir[body].size + 4);
    let mut loads: Vec<u32> = Vec::new();
    for class in &ir.classes {
        let code = class.methods.iter().filter_map(|method| method.function).map(|function| size(ir, function));
        loads.push(code.sum::<u32>() + if is_large { class.fields.len() as u32 } else { 0 });
    }
    let mut annexes: FxHashMap<Option<Symbol>, usize> = FxHashMap::default();
    let mut methods = vec![None; ir.functions.len()];
    for reached in &survey.reached {
        let function = reached.function;
        if let Role::Member(method) = ir[function].role {
            methods[function.index()] = Some(method);
            continue;
        }
        let (size, file) = (size(ir, function), ir[function].source_file);
        let has_room = |&class: &usize| !is_large || loads[class] + size <= CLASS_BUDGET;
        let home = Some(reached.home).filter(|&home| file.is_none() || ir.classes[home].source_file == file);
        let host = reached.pin.or(home.filter(has_room)).or(annexes.get(&file).copied().filter(has_room));
        let host = host.unwrap_or_else(|| {
            let annex = ir.add_helper_class("Code", Type::OBJECT, &[]);
            ir.classes[annex].source_file = file;
            annexes.insert(file, annex);
            loads.push(0);
            annex
        });
        loads[host] += size;
        methods[function.index()] = Some(lift(ir, function, host, captures.of_function(function)));
    }
    methods
}

fn lift(ir: &mut Ir, function: Function, host: usize, environment: &Environment) -> Method {
    let text = ir.symbols.text(ir[function].name);
    let is_forbidden = |letter| matches!(letter, '.' | ';' | '[' | '/' | '<' | '>');
    let mut name = String::with_capacity(32);
    name.extend(text.chars().take(100).map(|letter| if is_forbidden(letter) { '_' } else { letter }));
    name.push('$');
    name.push_str(&function.index().to_string());
    let parameters = ir[function].parameters.iter().map(|&parameter| ir[parameter].type_);
    let parameters = parameters.chain(environment.carriers.iter().copied()).collect();
    let (owner, result) = (ir.classes[host].type_, ir[function].result);
    let is_interface = ir.classes[host].modifiers.contains(Modifiers::INTERFACE);
    let invoke = if is_interface { Invoke::InterfaceStatic } else { Invoke::Static };
    let name = ir.symbols.intern(&name);
    let method = ir.intern_method(MethodData { invoke, owner, name, parameters, result });
    let modifiers = Modifiers::PUBLIC | Modifiers::STATIC | Modifiers::SYNTHETIC;
    ir.classes[host].methods.push(MethodDefinition { method, modifiers, function: Some(function) });
    method
}
