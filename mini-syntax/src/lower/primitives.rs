//! The `@` functions: instructions where the JVM has them, and else methods of the run-time classes.

use codegen_jvm::{Comparison, Expr, Operator, Type};

use super::{Lowering, Slot};
use crate::primitives::{Primitive, Sort};
use crate::syntax::tree::{ExpressionId, ExpressionKind};

#[derive(Clone, Copy)]
enum Operation {
    Binary(Operator),
    Compare(Comparison),
    Negate,
    IsZero,
    Truth,
    Convert,
    NewArray,
    GetElement,
    SetElement,
    Length,
    Throw,
    /// The method of this run-time class that is named like the primitive.
    Runtime(&'static str),
}

fn operation(primitive: &Primitive) -> Operation {
    match primitive.name {
        "@addi" | "@addf" => Operation::Binary(Operator::Add),
        "@subi" | "@subf" => Operation::Binary(Operator::Subtract),
        "@muli" | "@mulf" => Operation::Binary(Operator::Multiply),
        "@divi" | "@divf" => Operation::Binary(Operator::Divide),
        "@modi" | "@modf" => Operation::Binary(Operator::Remainder),
        "@and" => Operation::Binary(Operator::And),
        "@or" => Operation::Binary(Operator::Or),
        "@xor" => Operation::Binary(Operator::Xor),
        "@eqi" | "@eqf" => Operation::Compare(Comparison::Equal),
        "@nei" | "@nef" => Operation::Compare(Comparison::NotEqual),
        "@lti" | "@ltf" => Operation::Compare(Comparison::Less),
        "@lei" | "@lef" => Operation::Compare(Comparison::LessOrEqual),
        "@gti" | "@gtf" => Operation::Compare(Comparison::Greater),
        "@gei" | "@gef" => Operation::Compare(Comparison::GreaterOrEqual),
        "@negi" | "@negf" => Operation::Negate,
        "@not" => Operation::IsZero,
        "@bool" => Operation::Truth,
        "@ftoi" | "@ftoc" | "@ctoi" | "@ctof" | "@itof" | "@itoc" => Operation::Convert,
        "@array" | "@arrayi" | "@arrayf" | "@alloc" => Operation::NewArray,
        "@aget" | "@ageti" | "@agetf" | "@get" => Operation::GetElement,
        "@aset" | "@aseti" | "@asetf" | "@set" => Operation::SetElement,
        "@len" => Operation::Length,
        "@throw" => Operation::Throw,
        "@cmpi" | "@cmpf" | "@copy" => Operation::Runtime("Memory"),
        "@format" => Operation::Runtime("Format"),
        "@exit" => Operation::Runtime("Program"),
        _ => Operation::Runtime("Files"),
    }
}

fn descriptor(sort: Sort) -> &'static str {
    match sort {
        Sort::Char => "B",
        Sort::Int => "I",
        Sort::Float => "F",
        Sort::Array(Sort::Char) => "[B",
        Sort::Array(Sort::Int) => "[I",
        Sort::Array(Sort::Float) => "[F",
        Sort::Array(_) => "[Ljava/lang/Object;",
        _ => "Ljava/lang/Object;",
    }
}

impl Lowering<'_> {
    /// The result is `void` for `nil`, and `boolean` for a test; [`primitive_result`](Self::primitive_result) mends that.
    pub(super) fn call_primitive(&mut self, primitive: &Primitive, arguments: &[ExpressionId]) -> Expr {
        let operands = arguments.iter().zip(primitive.signature).map(|(&argument, &sort)| {
            // An operand of a wide type keeps its own, which may allow a quicker way.
            let wanted = if matches!(sort, Sort::Top | Sort::List | Sort::Addressable) {
                self.own_type(argument)
            } else {
                self.sort(sort)
            };
            self.value(argument, wanted)
        });
        let operands: Vec<Expr> = operands.collect();
        self.operate(primitive, &operands)
    }

    pub(super) fn primitive_result(&self, result: Expr) -> Expr {
        match self.builder.type_of(result) {
            Type::VOID => self.builder.block(&[result], self.builder.null()),
            Type::BOOLEAN => self.builder.convert(result, Type::INT),
            _ => result,
        }
    }

    /// An `int` expression as a `boolean`, if it can only be 0 or 1.
    pub(super) fn test(&mut self, id: ExpressionId) -> Option<Expr> {
        let ExpressionKind::Call { callee, arguments } = self.kind(id) else { return None };
        let Slot::Primitive(primitive) = self.slot(*callee)? else { return None };
        let is_test = matches!(operation(primitive), Operation::Compare(_) | Operation::IsZero | Operation::Truth);
        is_test.then(|| self.call_primitive(primitive, arguments))
    }

    pub(super) fn primitive_closure(&mut self, primitive: &'static Primitive) -> Expr {
        let builder = self.builder;
        let mut parameters: Vec<Type> = primitive.signature.iter().map(|&sort| self.sort(sort)).collect();
        let result = parameters.pop().unwrap_or(Type::OBJECT);
        let function = self.primitives.get(primitive.name).copied().unwrap_or_else(|| {
            let variables: Vec<_> = parameters.iter().map(|&parameter| builder.variable(parameter)).collect();
            let operands: Vec<Expr> = variables.iter().map(|&variable| builder.get(variable)).collect();
            let function = builder.function(primitive.name, &variables, result);
            builder.define(function, self.primitive_result(self.operate(primitive, &operands)));
            function
        });
        self.primitives.insert(primitive.name, function);
        builder.closure(function, self.layouts.convention(&parameters, result))
    }

    fn sort(&self, sort: Sort) -> Type {
        self.builder.type_by_descriptor(descriptor(sort))
    }

    fn operate(&self, primitive: &Primitive, operands: &[Expr]) -> Expr {
        let builder = self.builder;
        let result = self.sort(primitive.signature[operands.len()]);
        let first = operands.first().map(|&first| builder.type_of(first));
        match (operation(primitive), operands) {
            (Operation::Binary(operator), &[left, right]) => builder.binary(operator, left, right),
            (Operation::Compare(comparison), &[left, right]) => builder.compare(comparison, left, right),
            (Operation::Negate, &[value]) => builder.negate(value),
            (Operation::IsZero, &[value]) => builder.compare(Comparison::Equal, value, builder.int(0)),
            (Operation::Truth, &[value]) if first == Some(Type::INT) => {
                builder.compare(Comparison::NotEqual, value, builder.int(0))
            }
            (Operation::Truth, &[value]) => {
                builder.call(self.runtime_method("Memory", "isTrue", "(Ljava/lang/Object;)Z"), &[builder.boxed(value)])
            }
            (Operation::Convert, &[value]) => builder.convert(value, result),
            (Operation::NewArray, &[length]) => {
                builder.new_array(builder.element_type(result).unwrap_or(result), length)
            }
            (Operation::GetElement, &[array, index]) if first == Some(builder.array_type(result)) => {
                builder.get_element(array, index)
            }
            (Operation::GetElement, &[array, _]) if first == Some(Type::NEVER) => array,
            (Operation::SetElement, &[array, index, value]) => builder.set_element(array, index, value),
            (Operation::Length, &[array]) if first == Some(builder.array_type(Type::BYTE)) => {
                builder.array_length(array)
            }
            (Operation::Throw, &[message]) => builder
                .throw(builder.call(self.runtime_method("Fault", "thrown", "([B)Lpolyfront/mini/Fault;"), &[message])),
            (Operation::Runtime(class), _) => self.call_runtime(class, primitive, operands),
            _ => self.call_runtime("Memory", primitive, operands),
        }
    }

    fn call_runtime(&self, class: &str, primitive: &Primitive, operands: &[Expr]) -> Expr {
        let (parameters, result) = primitive.signature.split_at(operands.len());
        let parameters: String = parameters.iter().map(|&sort| descriptor(sort)).collect();
        let result = if result == [Sort::Nil] { "V" } else { descriptor(result[0]) };
        self.builder
            .call(self.runtime_method(class, &primitive.name[1..], &format!("({parameters}){result}")), operands)
    }
}
