//! Methods, fields, arrays and casts.

use super::{Builder, Exprs};
use crate::ir::{Kind, MethodData};
use crate::{Expr, Field, Invoke, Method, Type};

/// Longer array literals become blocks of assignments, which can be split.
const ARRAY_LITERAL_LIMIT: usize = 64;

impl Builder {
    /// Refers to a method. `parameters` leaves out the receiver. This hashes the name, so keep what it returns.
    ///
    /// To call a protected method that a class of this unit inherits, give that class as the `owner`.
    pub fn method(&self, invoke: Invoke, owner: Type, name: &str, parameters: &[Type], result: Type) -> Method {
        self.ir_mut().method(invoke, owner, name, parameters, result)
    }

    /// Refers to a method by the internal name of its class and a descriptor such as `(ILjava/lang/String;)V`.
    pub fn method_by_descriptor(&self, invoke: Invoke, owner: &str, name: &str, descriptor: &str) -> Method {
        let parse = || {
            let (mut rest, result) = descriptor.strip_prefix('(')?.split_once(')')?;
            let mut parameters = Vec::new();
            while !rest.is_empty() {
                parameters.push(self.ir_mut().parse_type(&mut rest)?);
            }
            Some((parameters, self.type_by_descriptor(result)))
        };
        let (parameters, result) = parse().unwrap_or_else(|| {
            self.invalid(format!("`{descriptor}` is not the descriptor of a method"));
            (Vec::new(), Type::VOID)
        });
        let owner = if owner.starts_with('[') { self.type_by_descriptor(owner) } else { self.class_type(owner) };
        self.method(invoke, owner, name, &parameters, result)
    }

    /// Refers to a constructor, of any class, also one that is defined later.
    pub fn constructor(&self, class: Type, parameters: &[Type]) -> Method {
        self.method(Invoke::Constructor, class, "<init>", parameters, Type::VOID)
    }

    /// Calls `method`; a receiver comes first among the `arguments`. A constructor yields a new object.
    pub fn call(&self, method: Method, arguments: &[Expr]) -> Expr {
        let type_ = match &self.ir()[method] {
            data if data.invoke == Invoke::Constructor => data.owner,
            data => data.result,
        };
        self.push(Kind::Invoke(method), type_, &self.fit_arguments(method, arguments))
    }

    #[inline(always)]
    pub(super) fn fit_arguments(&self, method: Method, arguments: &[Expr]) -> Exprs {
        let name = || {
            let ir = self.ir();
            format!("`{}.{}`", ir.type_name(ir[method].owner), ir.symbols.text(ir[method].name))
        };
        let MethodData { invoke, owner, .. } = self.ir()[method];
        // Casting the receiver up would hide from the verifier that it is of the calling class.
        let receiver = if invoke == Invoke::Super { Type::OBJECT } else { owner };
        let parameter = |position: usize| match position.checked_sub(invoke.has_receiver().into()) {
            Some(position) => self.ir()[method].parameters.get(position).copied(),
            None => Some(receiver),
        };
        self.fit_all(arguments, parameter, name)
    }

    /// Fits `arguments` to the callee that `name` describes. `parameter` gives the type at each position that it has.
    #[inline(always)]
    pub(super) fn fit_all(
        &self,
        arguments: &[Expr],
        parameter: impl Fn(usize) -> Option<Type>,
        name: impl Fn() -> String,
    ) -> Exprs {
        let mut fitted = Exprs::new();
        for (position, &argument) in arguments.iter().enumerate() {
            let Some(type_) = parameter(position) else { break };
            fitted.push(self.fit_described(argument, type_, || format!("argument {} of {}", position + 1, name())));
        }
        if fitted.len() < arguments.len() || parameter(arguments.len()).is_some() {
            let count = (0..).map_while(parameter).count();
            self.invalid(format!("{} takes {count} arguments, but is given {}", name(), arguments.len()));
        }
        fitted
    }

    /// Refers to an instance field.
    pub fn field(&self, owner: Type, name: &str, type_: Type) -> Field {
        self.ir_mut().field(false, owner, name, type_)
    }

    /// Refers to a static field.
    pub fn static_field(&self, owner: Type, name: &str, type_: Type) -> Field {
        self.ir_mut().field(true, owner, name, type_)
    }

    /// The value of an instance field.
    pub fn get_field(&self, field: Field, object: Expr) -> Expr {
        self.access(field, Some(object), None)
    }

    /// The statement that assigns an instance field.
    pub fn set_field(&self, field: Field, object: Expr, value: Expr) -> Expr {
        self.access(field, Some(object), Some(value))
    }

    /// The value of a static field.
    pub fn get_static(&self, field: Field) -> Expr {
        self.access(field, None, None)
    }

    /// The statement that assigns a static field.
    pub fn set_static(&self, field: Field, value: Expr) -> Expr {
        self.access(field, None, Some(value))
    }

    fn access(&self, field: Field, object: Option<Expr>, value: Option<Expr>) -> Expr {
        let data = self.ir()[field];
        if data.is_static == object.is_some() {
            let name = self.ir().symbols.text(data.name).into_owned();
            return self.invalid(format!("the field `{name}` is {}static", if data.is_static { "" } else { "not " }));
        }
        let object = object.map(|object| self.fit(object, data.owner, "the owner of a field"));
        let Some(value) = value else { return self.push(Kind::GetField(field), data.type_, object.as_slice()) };
        let children: Exprs = object.into_iter().chain([self.fit(value, data.type_, "the value of a field")]).collect();
        self.push(Kind::SetField(field), Type::VOID, &children)
    }

    /// A new array of `length` default values.
    pub fn new_array(&self, element: Type, length: Expr) -> Expr {
        self.push(Kind::NewArray, self.array_type(element), &[self.fit(length, Type::INT, "the length of an array")])
    }

    /// A new array that holds `values`, of which there may be any number.
    pub fn array(&self, element: Type, values: &[Expr]) -> Expr {
        if values.len() <= ARRAY_LITERAL_LIMIT {
            let values: Exprs =
                values.iter().map(|&value| self.fit(value, element.denotable(), "an element")).collect();
            return self.push(Kind::Array, self.array_type(element), &values);
        }
        let (create, array) = self.keep(self.new_array(element, self.int(values.len() as i32)));
        let stores = (0..).zip(values).map(|(index, &value)| self.set_element(array, self.int(index), value));
        self.block(&[create].into_iter().chain(stores).collect::<Vec<_>>(), array)
    }

    /// The length of `array`, which must have an array type.
    pub fn array_length(&self, array: Expr) -> Expr {
        self.with_element_type(array, |_| self.push(Kind::Length, Type::INT, &[array]))
    }

    /// An element of `array`, which must have an array type.
    pub fn get_element(&self, array: Expr, index: Expr) -> Expr {
        let index = self.fit(index, Type::INT, "an index");
        self.with_element_type(array, |element| self.push(Kind::GetElement, element, &[array, index]))
    }

    /// The statement that assigns an element of `array`, which must have an array type.
    pub fn set_element(&self, array: Expr, index: Expr, value: Expr) -> Expr {
        let index = self.fit(index, Type::INT, "an index");
        self.with_element_type(array, |element| {
            self.push(
                Kind::SetElement,
                Type::VOID,
                &[array, index, self.fit(value, element.category().widest(), "an element")],
            )
        })
    }

    fn with_element_type(&self, array: Expr, build: impl FnOnce(Type) -> Expr) -> Expr {
        match self.element_type(self.type_of(array)) {
            Some(element) => build(element),
            None if self.type_of(array) == Type::NEVER => array,
            None => self.mismatch("the operand of an array operation", "an array", array),
        }
    }

    /// Gives a reference the type `target`, with a check at run time unless it is known to fit.
    pub fn cast(&self, value: Expr, target: Type) -> Expr {
        if !self.type_of(value).is_reference() || !target.is_reference() {
            return self.mismatch("the operand of a cast, like its target,", "a reference", value);
        }
        self.cast_reference(value, target.denotable())
    }

    #[inline]
    pub(super) fn cast_reference(&self, value: Expr, target: Type) -> Expr {
        let inner = if self.options.optimisation() { self.without_widening(value) } else { value };
        if self.ir().types.is_subtype(self.type_of(inner), target) {
            return self.widen(inner, target);
        }
        self.push(Kind::Cast, target, &[value])
    }

    /// Whether a reference is a `class`, and not `null`.
    pub fn instance_of(&self, value: Expr, class: Type) -> Expr {
        if !class.is_reference() {
            return self.invalid("only reference types have instances".into());
        }
        self.push(Kind::InstanceOf(class), Type::BOOLEAN, &[self.fit(value, Type::OBJECT, "what is tested")])
    }

    #[inline]
    pub(super) fn without_widening(&self, mut value: Expr) -> Expr {
        while self.node(value).kind == Kind::Widen && self.type_of(value).is_reference() {
            value = self.children(value)[0];
        }
        value
    }
}
