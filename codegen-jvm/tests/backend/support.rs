//! Runs many small units in one JVM.

use std::process::Command;

use codegen_jvm::output::Bundle;
use codegen_jvm::{Builder, Comparison, Expr, Invoke, Method, Modifiers, Operator, Options, Program, Type, Variable};

/// Units that each compute one value, with the text that it should print as.
pub(crate) struct Batch {
    configurations: Vec<Options>,
    program: Program,
    cases: Vec<(String, String)>,
}

impl Batch {
    /// Builds each case as it is by default, and again unoptimised and with shared closure classes.
    pub(crate) fn new() -> Self {
        Self::with([Options::default(), Options::default().with_optimisation(false).with_closure_classes(0)])
    }

    pub(crate) fn with(configurations: impl Into<Vec<Options>>) -> Self {
        Self { configurations: configurations.into(), program: Program::default(), cases: Vec::new() }
    }

    /// Adds a case. If it throws, it prints as the exception does.
    pub(crate) fn case(&mut self, name: &str, expected: impl ToString, build: impl Fn(&Builder) -> Expr) {
        for options in &self.configurations {
            let builder = Builder::new(&format!("case{}/Unit", self.cases.len()), options);
            let function = builder.function("run", &[], Type::OBJECT);
            builder.define(function, builder.boxed(build(&builder)));
            builder.define_method(builder.unit_class(), Modifiers::PUBLIC | Modifiers::STATIC, "run", function);
            self.program.merge(builder.finish().unwrap_or_else(|error| panic!("{name}: {error}")));
            self.cases.push((format!("{name} (case {}, {options:?})", self.cases.len()), expected.to_string()));
        }
    }

    pub(crate) fn run(mut self) {
        self.program.merge(driver(self.cases.len()));
        let mut bundle = Bundle::new();
        bundle.set_compressed(false);
        self.program.classes().for_each(|class| bundle.add_class(class.name(), class.bytes()));
        let folder = tempfile::tempdir().unwrap();
        let jar = folder.path().join("cases.jar");
        bundle.write_jar(&jar).unwrap();
        let mut java = Command::new(jdk_tools::Jdk::find().unwrap().java());
        let output = java.args(["-Xint", "-XX:+UseSerialGC", "-cp"]).arg(jar).arg("Driver").output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let printed = String::from_utf8_lossy(&output.stdout);
        let results: Vec<_> = printed.split_terminator('\0').collect();
        assert_eq!(results.len(), self.cases.len());
        for ((name, expected), result) in self.cases.iter().zip(results) {
            assert_eq!(result, expected, "{name}");
        }
    }
}

fn driver(cases: usize) -> Program {
    let builder = Builder::new("Driver", &Options::default());
    let stream = builder.class_type("java/io/PrintStream");
    let out = builder.get_static(builder.static_field(builder.class_type("java/lang/System"), "out", stream));
    let print = builder.method(Invoke::Virtual, stream, "print", &[Type::OBJECT], Type::VOID);
    let mut statements = Vec::new();
    for case in 0..cases {
        let run =
            builder.method(Invoke::Static, builder.class_type(&format!("case{case}/Unit")), "run", &[], Type::OBJECT);
        let thrown = builder.variable(Type::THROWABLE);
        let result = builder.try_catch(Type::OBJECT, builder.call(run, &[]), &[(thrown, builder.get(thrown))]);
        statements.extend([result, builder.string("\0")].map(|value| builder.call(print, &[out, value])));
    }
    builder
        .define_main(builder.variable(builder.array_type(Type::STRING)), builder.block(&statements, builder.nothing()));
    builder.finish().unwrap()
}

/// Shorthands for building cases.
pub(crate) trait Shorthand {
    fn add(&self, left: Expr, right: Expr) -> Expr;
    fn less(&self, left: Expr, right: Expr) -> Expr;
    fn increase(&self, variable: Variable, amount: Expr) -> Expr;
    /// `value`, hidden from the optimiser.
    fn opaque(&self, value: Expr) -> Expr;
    /// The values as a list prints them.
    fn list(&self, values: &[Expr]) -> Expr;
    fn raise(&self, message: &str) -> Expr;
    /// `IntSupplier.getAsInt`.
    fn supplier(&self) -> Method;
    /// A closure that yields the `int` `body`.
    fn delay(&self, body: Expr) -> Expr;
    /// A class in the unit's package.
    fn local_class(&self, name: &str) -> Type;
}

impl Shorthand for Builder {
    fn add(&self, left: Expr, right: Expr) -> Expr {
        self.binary(Operator::Add, left, right)
    }

    fn less(&self, left: Expr, right: Expr) -> Expr {
        self.compare(Comparison::Less, left, right)
    }

    fn increase(&self, variable: Variable, amount: Expr) -> Expr {
        self.set(variable, self.add(self.get(variable), amount))
    }

    fn opaque(&self, value: Expr) -> Expr {
        let function = self.function("opaque", &[], self.type_of(value));
        self.define(function, value);
        self.call_function(function, &[])
    }

    fn list(&self, values: &[Expr]) -> Expr {
        let show = self.method(
            Invoke::Static,
            self.class_type("java/util/Arrays"),
            "toString",
            &[Type::OBJECT_ARRAY],
            Type::STRING,
        );
        self.call(show, &[self.array(Type::OBJECT, &values.iter().map(|&value| self.boxed(value)).collect::<Vec<_>>())])
    }

    fn raise(&self, message: &str) -> Expr {
        let constructor = self.constructor(self.class_type("java/lang/IllegalStateException"), &[Type::STRING]);
        self.throw(self.call(constructor, &[self.string(message)]))
    }

    fn supplier(&self) -> Method {
        self.method_by_descriptor(Invoke::Interface, "java/util/function/IntSupplier", "getAsInt", "()I")
    }

    fn delay(&self, body: Expr) -> Expr {
        let function = self.function("delayed", &[], Type::INT);
        self.define(function, body);
        self.closure(function, self.supplier())
    }

    fn local_class(&self, name: &str) -> Type {
        self.class_type(&format!("{}${name}", self.type_name(self.unit_class())))
    }
}
