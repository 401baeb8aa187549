//! Lowers a tiny language with integers and curried closures to the JVM, and runs a program of it.
//!
//! ```text
//! cargo run -p codegen-jvm --example calculator
//! ```

use std::error::Error;
use std::process::Command;

use codegen_jvm::output::Bundle;
use codegen_jvm::{Builder, Comparison, Expr, Function, Invoke, Method, Operator, Options, Type, Variable};

/// The language. Every value is an object: an `Integer` or a `java.util.function.Function`.
enum Term {
    Number(i32),
    Name(&'static str),
    Arithmetic(Operator, &'static Term, &'static Term),
    IfZero(&'static Term, &'static Term, &'static Term),
    Apply(&'static Term, &'static Term),
    /// A function with a name, by which it can call itself, a parameter and a body.
    Lambda(&'static str, &'static str, &'static Term),
}

use Term::{Apply, Arithmetic, IfZero, Lambda, Name, Number};

/// `(base -> power n -> if n == 0 then 1 else base * power (n - 1)) 2 10`
const PROGRAM: Term = {
    const SMALLER: Term = Apply(&Name("power"), &Arithmetic(Operator::Subtract, &Name("n"), &Number(1)));
    const BODY: Term = IfZero(&Name("n"), &Number(1), &Arithmetic(Operator::Multiply, &Name("base"), &SMALLER));
    Apply(&Apply(&Lambda("powers", "base", &Lambda("power", "n", &BODY)), &Number(2)), &Number(10))
};

#[derive(Clone, Copy)]
enum Meaning {
    Variable(Variable),
    Function(Function),
}

struct Lowering<'a> {
    builder: &'a Builder,
    /// The calling convention of closures.
    apply: Method,
    scope: Vec<(&'static str, Meaning)>,
}

impl Lowering<'_> {
    fn object(&mut self, term: &Term) -> Expr {
        let builder = self.builder;
        match *term {
            Number(_) | Arithmetic(..) => builder.boxed(self.int(term)),
            Name(name) => match self.meaning(name) {
                Meaning::Variable(variable) => builder.get(variable),
                Meaning::Function(function) => builder.closure(function, self.apply),
            },
            IfZero(test, then, otherwise) => {
                let is_zero = builder.compare(Comparison::Equal, self.int(test), builder.int(0));
                builder.if_else(Type::OBJECT, is_zero, self.object(then), self.object(otherwise))
            }
            // A known function needs no closure.
            Apply(&Name(name), argument) if let Meaning::Function(function) = self.meaning(name) => {
                builder.call_function(function, &[self.object(argument)])
            }
            Apply(function, argument) => builder.call(self.apply, &[self.object(function), self.object(argument)]),
            Lambda(name, parameter, body) => {
                let variable = builder.variable(Type::OBJECT);
                let function = builder.function(name, &[variable], Type::OBJECT);
                self.scope.extend([(name, Meaning::Function(function)), (parameter, Meaning::Variable(variable))]);
                builder.define(function, self.object(body));
                self.scope.truncate(self.scope.len() - 2);
                builder.closure(function, self.apply)
            }
        }
    }

    fn int(&mut self, term: &Term) -> Expr {
        match *term {
            Number(value) => self.builder.int(value),
            Arithmetic(operator, left, right) => self.builder.binary(operator, self.int(left), self.int(right)),
            _ => self.builder.unboxed(self.object(term), Type::INT),
        }
    }

    fn meaning(&self, name: &str) -> Meaning {
        self.scope.iter().rfind(|entry| entry.0 == name).expect("a checker has resolved the names").1
    }
}

/// Compiles `term` to a jar, and returns what that prints.
fn run(term: &Term) -> Result<String, Box<dyn Error>> {
    let builder = Builder::new("Calculator", &Options::default());
    let closure = builder.class_type("java/util/function/Function");
    let apply = builder.method(Invoke::Interface, closure, "apply", &[Type::OBJECT], Type::OBJECT);
    let value = Lowering { builder: &builder, apply, scope: Vec::new() }.object(term);

    let stream = builder.class_type("java/io/PrintStream");
    let out = builder.get_static(builder.static_field(builder.class_type("java/lang/System"), "out", stream));
    let print = builder.method(Invoke::Virtual, stream, "print", &[Type::OBJECT], Type::VOID);
    builder.define_main(builder.variable(builder.array_type(Type::STRING)), builder.call(print, &[out, value]));
    let program = builder.finish()?;

    let mut bundle = Bundle::new();
    program.classes().for_each(|class| bundle.add_class(class.name(), class.bytes()));
    bundle.set_main_class("Calculator");
    let folder = tempfile::tempdir()?;
    let jar = folder.path().join("calculator.jar");
    bundle.write_jar(&jar)?;
    let output = Command::new(jdk_tools::Jdk::find()?.java()).arg("-jar").arg(jar).output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", run(&PROGRAM)?);
    Ok(())
}

#[test]
fn prints_the_tenth_power_of_two() {
    assert_eq!(run(&PROGRAM).unwrap(), "1024");
}
