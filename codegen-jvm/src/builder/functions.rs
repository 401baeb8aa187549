//! Functions, closures, globals and constants.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Builder;
use crate::ir::{FunctionData, Kind, Role};
use crate::{Expr, Field, Function, Invoke, Method, Modifiers, Type, Variable};

/// How much one class holds of globals and constants, in bytes of the code that initialises them.
const CLASS_CAPACITY: u32 = 16_000;

/// The most slots of parameters that leave one for an environment.
const PARAMETER_LIMIT: usize = 254;

/// Larger constants are computed by functions of their own.
const INLINE_CONSTANT_SIZE: u32 = 300;

/// Where the unit's globals and constants go.
#[derive(Debug, Default)]
pub(super) struct Statics {
    class: usize,
    load: u32,
    count: u32,
    /// For each class, the assignments of its constants.
    pub(super) constants: FxHashMap<usize, Vec<Expr>>,
}

impl Builder {
    /// Declares a function, which can be used at once and is given its body by [`define`](Self::define).
    ///
    /// A function has no place in the tree. It may use any variable that is in scope wherever it is called or made a
    /// closure, and other functions, itself included. It becomes a static method that takes what it captures as
    /// further arguments, or nothing if it is never used. `name` shows in stack traces; it can be any text.
    pub fn function(&self, name: &str, parameters: &[Variable], result: Type) -> Function {
        let mut ir = self.ir_mut();
        let (name, source_file, result) = (ir.symbols.intern(name), ir.source_file, result.denotable());
        let (mut parameters, mut packed) = (parameters.to_vec(), Vec::new());
        if parameters.iter().map(|&parameter| ir[parameter].type_.width()).sum::<usize>() > PARAMETER_LIMIT {
            packed = std::mem::replace(&mut parameters, vec![ir.variable(Type::OBJECT_ARRAY)]);
        }
        ir.functions.push(FunctionData {
            name,
            parameters,
            packed,
            result,
            body: None,
            role: Role::Lifted,
            may_recurse: false,
            source_file,
        });
        Function::at(ir.functions.len() - 1)
    }

    /// Gives `function` its body. Where it calls itself in tail position, it loops instead.
    pub fn define(&self, function: Function, body: Expr) {
        let result = self.ir()[function].result;
        let body = self.fit_described(body, result, || format!("the body of {}", self.function_name(function)));
        let body = self.block(&self.unpack_parameters(function), body);
        if self.ir_mut()[function].body.replace(body).is_some() {
            self.invalid(format!("{} is defined twice", self.function_name(function)));
        }
    }

    fn unpack_parameters(&self, function: Function) -> Vec<Expr> {
        let packed = self.ir()[function].packed.clone();
        let unpack = |(index, parameter)| {
            let array = self.ir()[function].parameters[0];
            let element = self.get_element(self.get(array), self.int(index));
            self.bind(parameter, self.unboxed(element, self.variable_type(parameter)))
        };
        (0..).zip(packed).map(unpack).collect()
    }

    /// Calls `function` directly, with all of its arguments. No object is made.
    pub fn call_function(&self, function: Function, arguments: &[Expr]) -> Expr {
        let types = self.parameter_types(function);
        let arguments =
            self.fit_all(arguments, |position| types.get(position).copied(), || self.function_name(function));
        let result = {
            let data = &mut self.ir_mut()[function];
            data.may_recurse |= data.body.is_none();
            data.result
        };
        if self.ir()[function].packed.is_empty() {
            return self.push(Kind::Call(function), result, &arguments);
        }
        let boxed = arguments.into_iter().zip(types);
        let boxed: Vec<_> = boxed.map(|(argument, type_)| self.boxed(self.widen(argument, type_))).collect();
        self.push(Kind::Call(function), result, &[self.array(Type::OBJECT, &boxed)])
    }

    /// Makes `function` a value: an object that implements the instance method `convention` by calling it.
    ///
    /// The object's type is the owner of `convention`, which is an interface or a class with an accessible constructor
    /// of no parameters. Both must have equally many parameters. Where their types differ, references are cast and
    /// primitives boxed or unboxed; a `void` function yields `null`.
    ///
    /// Each evaluation makes a new object, unless the function captures nothing. A function that needs itself as a
    /// value uses `closure` again in its own body, as the variable that will hold the object is not yet bound.
    pub fn closure(&self, function: Function, convention: Method) -> Expr {
        let data = self.ir()[convention].clone();
        let is_overridable = matches!(data.invoke, Invoke::Virtual | Invoke::Interface);
        if !is_overridable || data.parameters.len() != self.parameter_types(function).len() {
            let method = self.ir().symbols.text(data.name).into_owned();
            return self.invalid(format!("{} cannot implement `{method}`", self.function_name(function)));
        }
        self.push(Kind::Closure(function, convention), data.owner, &[])
    }

    /// A variable in a static field, which is always in scope and never captured. It starts with its default value.
    ///
    /// Only this unit can reach it; other units need a field from [`define_field`](Self::define_field).
    pub fn global(&self, type_: Type) -> Variable {
        let variable = self.variable(type_);
        let (_, field) = self.add_static(Modifiers::STATIC, type_, 4);
        self.ir_mut()[variable].global = Some(field);
        variable
    }

    /// Has `value` evaluated once, before its first use, and returns an expression that yields the result.
    ///
    /// The JIT compiler treats it as a constant. `value` may use earlier constants and closures that capture nothing,
    /// but no variable from outside, and should have no visible effect.
    pub fn constant(&self, mut value: Expr) -> Expr {
        let node = self.node(value);
        if node.kind.is_literal() {
            return value;
        }
        if node.size > INLINE_CONSTANT_SIZE {
            let function = self.function("constant", &[], node.type_);
            self.define(function, value);
            value = self.call_function(function, &[]);
        }
        let (class, field) =
            self.add_static(Modifiers::STATIC | Modifiers::FINAL, node.type_, self.node(value).size + 3);
        let assignment = self.set_static(field, value);
        self.statics.borrow_mut().constants.entry(class).or_default().push(assignment);
        self.get_static(field)
    }

    fn add_static(&self, modifiers: Modifiers, type_: Type, load: u32) -> (usize, Field) {
        let (mut ir, mut statics) = (self.ir_mut(), self.statics.borrow_mut());
        if statics.load + load > CLASS_CAPACITY {
            statics.class = ir.add_helper_class("Data", Type::OBJECT, &[]);
            statics.load = 0;
        }
        statics.load += load;
        statics.count += 1;
        let modifiers = modifiers | Modifiers::PUBLIC | Modifiers::SYNTHETIC;
        (statics.class, ir.add_field(statics.class, modifiers, &format!("${}", statics.count), type_))
    }

    pub(crate) fn parameter_types(&self, function: Function) -> SmallVec<[Type; 8]> {
        let ir = self.ir();
        let FunctionData { parameters, packed, .. } = &ir[function];
        if packed.is_empty() { parameters } else { packed }.iter().map(|&parameter| ir[parameter].type_).collect()
    }

    pub(super) fn function_name(&self, function: Function) -> String {
        self.ir().function_name(function)
    }
}
