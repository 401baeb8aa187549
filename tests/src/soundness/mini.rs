//! Generates well-typed Mini programs that end without a failure, by building each expression for a chosen type.
//!
//! Generation ends because every part gets less fuel than its whole. The programs end because no function or field is
//! set from within a function, so nothing can come to call itself.

use std::fmt;

use super::{Generate, Random, single_file};
use crate::Case;

const PRELUDE: &str = r#"import std;
interface Sized {size:int};
class Base {size:int, virtual get:function(int), new(n:int)->{set self.size = n, set self.get = \()->self.size}};
class Derived extends Base {
    weight:float,
    new(n:int, w:float) extends Base(n)->{set self.weight = w, set self.get = \()->@negi(n)}
};
def sizeOf<T:Sized>(item:T)->int {item.size};
def note(n:int)->int {@write(1, @format("%d,", [n])), n};
def show(n:int, x:float)->nil {note(n), @write(1, @format("%f\n", [x])), nil};
"#;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Type {
    Int,
    Float,
    Base,
    Derived,
    /// Never empty, so that its first element can be read.
    Array(Box<Type>),
    Tuple(Box<[Type; 2]>),
    Struct(Box<[Type; 2]>),
    Function(Vec<Type>, Box<Type>),
}

impl Type {
    fn is_addressable(&self) -> bool {
        !matches!(self, Self::Int | Self::Float)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int => write!(formatter, "int"),
            Self::Float => write!(formatter, "float"),
            Self::Base | Self::Derived => write!(formatter, "{self:?}"),
            Self::Array(element) => write!(formatter, "array({element})"),
            Self::Tuple(parts) => write!(formatter, "tuple({}, {})", parts[0], parts[1]),
            Self::Struct(parts) => write!(formatter, "Pair<{}, {}>", parts[0], parts[1]),
            Self::Function(parameters, result) => {
                let parameters: String = parameters.iter().map(|parameter| format!("{parameter}, ")).collect();
                write!(formatter, "function({parameters}{result})")
            }
        }
    }
}

/// A program that must be accepted, and must run to its end.
pub fn mini_program(random: &mut Random) -> Case {
    let mut generator = Generator { random, scope: Vec::new(), names: 0 };
    let mut text = format!("{PRELUDE}interface Pair<A, B> {{a:A, b:B}};\n");
    for _ in 0..5 {
        text += &format!("{};\n", generator.definition(4));
        let (name, ty) = generator.random.pick(&generator.scope).clone();
        if !ty.is_addressable() {
            text += &format!("set {name} = {};\n", generator.value(&ty, 3));
        }
        text += &generator.template(4, &[("show($, $);\n", &[&Type::Int, &Type::Float])]);
    }
    single_file("main.mini", text)
}

struct Generator<'a> {
    random: &'a mut Random,
    scope: Vec<(String, Type)>,
    names: usize,
}

impl Generate for Generator<'_> {
    type Type = Type;

    fn random(&mut self) -> &mut Random {
        self.random
    }

    fn value(&mut self, ty: &Type, fuel: usize) -> String {
        let fits = |found: &Type| found == ty || (found, ty) == (&Type::Derived, &Type::Base);
        let variables: Vec<&String> =
            self.scope.iter().filter(|(_, found)| fits(found)).map(|(name, _)| name).collect();
        if !variables.is_empty() && (fuel == 0 || self.random.one_in(4)) {
            return (*self.random.pick(&variables)).clone();
        }
        match self.random.below(if fuel == 0 { 1 } else { 4 }) {
            0 | 1 => self.literal(ty, fuel),
            2 => self.call(ty, fuel - 1),
            _ => self.operation(ty, fuel - 1),
        }
    }
}

impl Generator<'_> {
    fn any_type(&mut self, depth: usize) -> Type {
        match self.random.below(if depth == 0 { 4 } else { 8 }) {
            0 => Type::Int,
            1 => Type::Float,
            2 => Type::Base,
            3 => Type::Derived,
            4 => Type::Array(Box::new(self.addressable(depth - 1))),
            5 => Type::Tuple(Box::new([self.addressable(depth - 1), self.addressable(depth - 1)])),
            6 => Type::Struct(Box::new([self.addressable(depth - 1), self.addressable(depth - 1)])),
            _ => Type::Function(self.parameters(depth - 1), Box::new(self.any_type(depth - 1))),
        }
    }

    fn addressable(&mut self, depth: usize) -> Type {
        Some(self.any_type(depth)).filter(Type::is_addressable).unwrap_or(Type::Base)
    }

    fn parameters(&mut self, depth: usize) -> Vec<Type> {
        (0..self.random.below(4)).map(|_| self.any_type(depth)).collect()
    }

    /// `name:type`, for a new variable.
    fn declare(&mut self, ty: &Type) -> String {
        self.names += 1;
        self.scope.push((format!("v{}", self.names), ty.clone()));
        format!("v{}:{ty}", self.names)
    }

    fn definition(&mut self, fuel: usize) -> String {
        let ty = self.any_type(2);
        let value = self.value(&ty, fuel);
        format!("let {} = {value}", self.declare(&ty))
    }

    fn literal(&mut self, ty: &Type, fuel: usize) -> String {
        let (less, int) = (fuel.saturating_sub(1), &Type::Int);
        match ty {
            Type::Int => self.random.pick(&[0, 1, 2, 7, 1000, i32::MAX]).to_string(),
            Type::Float => format!("{}.5", self.random.below(10)),
            Type::Base if self.random.one_in(2) => self.template(less, &[("new Base($)", &[int])]),
            Type::Base | Type::Derived => self.template(less, &[("new Derived($, $)", &[int, &Type::Float])]),
            Type::Array(element) => self.template(less, &[(&format!("[id<{element}>($), $]"), &[element, element])]),
            Type::Tuple(parts) => self.template(less, &[("($, $)", &[&parts[0], &parts[1]])]),
            Type::Struct(parts) => {
                let [a, b] = &**parts;
                self.template(less, &[("{a=$, b=$}", &[a, b]), ("{b=$, a=$}", &[b, a])])
            }
            Type::Function(parameters, result) => {
                let outer = self.scope.len();
                let parameters: Vec<String> = parameters.iter().map(|ty| self.declare(ty)).collect();
                let count = self.random.below(fuel.min(3));
                let mut statements: Vec<String> = (0..count).map(|_| self.definition(less)).collect();
                if self.random.one_in(3) {
                    statements.push(self.template(less, &[("set id<Base>($).size = $", &[&Type::Base, int])]));
                }
                statements.push(self.value(result, less));
                self.scope.truncate(outer);
                format!("\\({})->{{{}}}:{result}", parameters.join(", "), statements.join(", "))
            }
        }
    }

    fn call(&mut self, ty: &Type, fuel: usize) -> String {
        let known =
            self.scope.iter().rev().find(|(_, found)| matches!(found, Type::Function(_, result) if **result == *ty));
        let (callee, parameters) = if let Some((name, Type::Function(parameters, _))) = known.cloned() {
            (name, parameters)
        } else {
            let parameters = self.parameters(1);
            let function = Type::Function(parameters.clone(), Box::new(ty.clone()));
            (format!("id<{function}>({})", self.value(&function, fuel)), parameters)
        };
        let arguments: Vec<String> = parameters.iter().map(|ty| self.value(ty, fuel)).collect();
        format!("{callee}({})", arguments.join(", "))
    }

    fn operation(&mut self, ty: &Type, fuel: usize) -> String {
        let (int, float, base, derived) = (&Type::Int, &Type::Float, &Type::Base, &Type::Derived);
        let templates: &[(&str, &[&Type])] = match ty {
            Type::Int => &[
                ("@addi($, $)", &[int, int]),
                ("@muli($, $)", &[int, int]),
                ("@divi($, @or($, 1))", &[int, int]),
                ("@ltf($, $)", &[float, float]),
                ("@ftoi($)", &[float]),
                ("note($)", &[int]),
                ("id<Base>($).get()", &[base]),
                ("sizeOf<Derived>($)", &[derived]),
                ("sizeOf<Sized>({size=$})", &[int]),
            ],
            Type::Float => {
                &[("@subf($, $)", &[float, float]), ("@itof($)", &[int]), ("id<Derived>($).weight", &[derived])]
            }
            _ => &[
                (&format!("sel<{ty}>(new Bool($), $, $)"), &[int, ty, ty]),
                (&format!("aget<{ty}>($, 0)"), &[&Type::Array(Box::new(ty.clone()))]),
                (&format!("snd<Base, {ty}>($)"), &[&Type::Tuple(Box::new([Type::Base, ty.clone()]))]),
                (&format!("id<Pair<{ty}, Base>>($).a"), &[&Type::Struct(Box::new([ty.clone(), Type::Base]))]),
            ],
        };
        self.template(fuel, templates)
    }
}
