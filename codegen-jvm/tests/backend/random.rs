//! Random programs that mix every kind of control flow and capture, checked against an interpreter.

use std::cell::Cell;
use std::rc::Rc;

use codegen_jvm::{Builder, Comparison, Expr, Function, Invoke, Label, Modifiers, Operator, Type, Variable};

use crate::support::{Batch, Shorthand};

/// How many calls a program may make before each further one throws.
const FUEL: i32 = 40;

/// Enough statements to make the function around a few of them too large for one method.
const PADDING: i32 = 150;

/// Every term is an `int`. Variables, labels and functions are numbered from the outermost in scope.
#[derive(Debug)]
enum Term {
    Number(i32),
    Get(usize),
    Set(usize, Box<Term>),
    /// The type in which the variable is kept, its value and its scope.
    Let(Type, Box<[Term; 2]>),
    Subtract(Box<[Term; 2]>),
    /// Leaves a mark on the trace, that many times.
    Trace(i32, Box<Term>),
    /// `if a < b || !(c < 2) then d else e`
    If(Box<[Term; 5]>),
    Switch(Box<[Term; 4]>),
    Twice(Box<Term>),
    Labelled(Box<Term>),
    Exit(usize, Box<Term>),
    Throw,
    Catch(Box<[Term; 2]>),
    Finally(Box<[Term; 2]>),
    Locked(Box<Term>),
    /// Passes through a constructor.
    Wrapped(Box<Term>),
    /// A recursive function of one parameter, and its scope.
    Define(Box<[Term; 2]>),
    Call(usize, Box<Term>),
    /// Keeps a term for later, in a closure or in an object of a local class.
    Save(bool, Box<Term>),
    Force,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    variables: usize,
    labels: usize,
    functions: usize,
}

struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit
    }

    fn terms<const N: usize>(&mut self, size: usize, scopes: [Counts; N]) -> Box<[Term; N]> {
        Box::new(scopes.map(|scope| self.term(size / N, scope)))
    }

    fn term(&mut self, size: usize, scope: Counts) -> Term {
        let Counts { variables, labels, functions } = scope;
        let Some(size) = size.checked_sub(1) else {
            return match self.below(24) {
                0 => Term::Throw,
                1..4 => Term::Force,
                4..18 if variables > 0 => Term::Get(self.below(variables)),
                _ => Term::Number(self.below(7) as i32 - 2),
            };
        };
        let one = |random: &mut Self, scope| Box::new(random.term(size * 3 / 4, scope));
        let nested = Counts { labels: 0, ..scope };
        match self.below(26) {
            0..3 if variables > 0 => Term::Set(self.below(variables), one(self, scope)),
            0..6 => {
                let type_ = [Type::INT, Type::LONG, Type::DOUBLE, Type::OBJECT][self.below(4)];
                Term::Let(type_, self.terms(size, [scope, Counts { variables: variables + 1, ..scope }]))
            }
            6 | 7 => Term::Trace(if self.below(3) == 0 { PADDING } else { 1 }, one(self, scope)),
            8 => Term::If(self.terms(size, [scope; 5])),
            9 => Term::Switch(self.terms(size, [scope; 4])),
            10 => Term::Twice(one(self, scope)),
            11 | 12 if labels > 0 => Term::Exit(self.below(labels), one(self, scope)),
            11..14 => Term::Labelled(one(self, Counts { labels: labels + 1, ..scope })),
            14 | 15 => Term::Catch(self.terms(size, [scope; 2])),
            16 => Term::Finally(self.terms(size, [scope; 2])),
            17 => Term::Locked(one(self, scope)),
            18 => Term::Wrapped(one(self, scope)),
            19 | 20 if functions > 0 => Term::Call(self.below(functions), one(self, scope)),
            19..22 => {
                let rest = Counts { functions: functions + 1, ..scope };
                Term::Define(self.terms(size, [Counts { variables: variables + 1, labels: 0, ..rest }, rest]))
            }
            22 => Term::Save(self.below(2) == 0, one(self, nested)),
            _ => Term::Subtract(self.terms(size, [scope; 2])),
        }
    }
}

#[derive(Clone, Default)]
struct Environment<'a> {
    variables: Vec<Rc<Cell<i32>>>,
    labels: usize,
    functions: Vec<Rc<(&'a Term, Environment<'a>)>>,
}

impl Environment<'_> {
    fn with(&self, value: i32) -> Self {
        let mut inner = self.clone();
        inner.variables.push(Rc::new(Cell::new(value)));
        inner
    }
}

enum Escape {
    Exit(usize, i32),
    Thrown,
}

#[derive(Default)]
struct Interpreter<'a> {
    trace: i32,
    calls: i32,
    saved: Option<(&'a Term, Environment<'a>)>,
}

impl<'a> Interpreter<'a> {
    fn enter(&mut self, body: &'a Term, scope: &Environment<'a>) -> Result<i32, Escape> {
        self.calls += 1;
        if self.calls > FUEL {
            Err(Escape::Thrown)
        } else {
            self.run(body, &Environment { labels: 0, ..scope.clone() })
        }
    }

    fn run(&mut self, term: &'a Term, scope: &Environment<'a>) -> Result<i32, Escape> {
        Ok(match term {
            Term::Number(value) => *value,
            Term::Get(variable) => scope.variables[*variable].get(),
            Term::Set(variable, value) => {
                self.run(value, scope).map(|value| scope.variables[*variable].set(value)).and(Ok(0))?
            }
            Term::Let(_, parts) => {
                let inner = scope.with(self.run(&parts[0], scope)?);
                self.run(&parts[1], &inner)?
            }
            Term::Subtract(parts) => self.run(&parts[0], scope)?.wrapping_sub(self.run(&parts[1], scope)?),
            Term::Trace(times, value) => {
                let value = self.run(value, scope)?;
                self.trace = (0..*times).fold(self.trace, |trace, _| trace.wrapping_mul(31).wrapping_add(value));
                value
            }
            Term::If(parts) => {
                let holds =
                    self.run(&parts[0], scope)? < self.run(&parts[1], scope)? || self.run(&parts[2], scope)? >= 2;
                self.run(&parts[if holds { 3 } else { 4 }], scope)?
            }
            Term::Switch(parts) => match self.run(&parts[0], scope)? {
                0 => self.run(&parts[1], scope)?,
                1 | 3 => self.run(&parts[2], scope)?,
                _ => self.run(&parts[3], scope)?,
            },
            Term::Twice(body) => self.run(body, scope)?.wrapping_add(self.run(body, scope)?),
            Term::Labelled(body) => match self.run(body, &Environment { labels: scope.labels + 1, ..scope.clone() }) {
                Err(Escape::Exit(label, value)) if label == scope.labels => value,
                other => other?,
            },
            Term::Exit(label, value) => return Err(Escape::Exit(*label, self.run(value, scope)?)),
            Term::Throw => return Err(Escape::Thrown),
            Term::Catch(parts) => match self.run(&parts[0], scope) {
                Err(Escape::Thrown) => self.run(&parts[1], scope)?,
                other => other?,
            },
            Term::Finally(parts) => {
                let outcome = self.run(&parts[0], scope);
                self.run(&parts[1], scope).and(outcome)?
            }
            Term::Locked(body) | Term::Wrapped(body) => self.run(body, scope)?,
            Term::Define(parts) => {
                let mut inner = scope.clone();
                inner.functions.push(Rc::new((&parts[0], scope.clone())));
                self.run(&parts[1], &inner)?
            }
            Term::Call(function, argument) => {
                let function = &scope.functions[*function];
                let mut inner = function.1.with(self.run(argument, scope)?);
                inner.functions.push(Rc::clone(function));
                self.enter(function.0, &inner)?
            }
            Term::Save(_, body) => {
                self.saved = Some((body, scope.clone()));
                1
            }
            Term::Force => self.saved.clone().map_or(Ok(0), |(body, scope)| self.enter(body, &scope))?,
        })
    }
}

struct Lowering<'a> {
    builder: &'a Builder,
    globals: [Variable; 3],
    variables: Vec<Variable>,
    labels: Vec<Label>,
    functions: Vec<Function>,
    classes: usize,
}

impl Lowering<'_> {
    fn stored(&mut self, term: &Term, type_: Type) -> Expr {
        let value = self.builder.convert(self.lower(term), Type::INT);
        if type_.is_reference() { self.builder.boxed(value) } else { self.builder.convert(value, type_) }
    }

    fn in_scope(&mut self, variable: Variable, lower: impl FnOnce(&mut Self) -> Expr) -> Expr {
        self.variables.push(variable);
        let body = lower(self);
        self.variables.pop();
        body
    }

    fn body(&mut self, term: &Term) -> Expr {
        let (builder, calls, labels) = (self.builder, self.globals[1], std::mem::take(&mut self.labels));
        let check = builder.when(builder.less(builder.int(FUEL), builder.get(calls)), builder.raise("fuel"));
        let body = builder.block(&[builder.increase(calls, builder.int(1)), check], self.lower(term));
        self.labels = labels;
        body
    }

    fn object(&mut self, body: Expr) -> Expr {
        let builder = self.builder;
        self.classes += 1;
        let class = builder.local_class(&self.classes.to_string());
        builder.define_class(class, Modifiers::FINAL, Type::OBJECT, &[builder.variable_type(self.globals[2])]);
        let method = builder.function("get", &[builder.variable(class)], Type::INT);
        builder.define(method, body);
        builder.define_method(class, Modifiers::PUBLIC, "getAsInt", method);
        let (this, parent) = (builder.variable(class), builder.constructor(Type::OBJECT, &[]));
        builder.call(builder.define_constructor(Modifiers::PUBLIC, this, &[], parent, &[], builder.nothing()), &[])
    }

    fn lower(&mut self, term: &Term) -> Expr {
        let (builder, [trace, _, saved]) = (self.builder, self.globals);
        match term {
            Term::Number(value) => builder.int(*value),
            Term::Get(variable) => match builder.get(self.variables[*variable]) {
                value if builder.type_of(value).is_reference() => builder.unboxed(value, Type::INT),
                value => builder.convert(value, Type::INT),
            },
            Term::Set(variable, value) => {
                let variable = self.variables[*variable];
                builder.block(
                    &[builder.set(variable, self.stored(value, builder.variable_type(variable)))],
                    builder.int(0),
                )
            }
            Term::Let(type_, parts) => {
                let variable = builder.variable(*type_);
                let binding = builder.bind(variable, self.stored(&parts[0], *type_));
                builder.block(&[binding], self.in_scope(variable, |lowering| lowering.lower(&parts[1])))
            }
            Term::Subtract(parts) => builder.binary(Operator::Subtract, self.lower(&parts[0]), self.lower(&parts[1])),
            Term::Trace(times, value) => {
                let kept = builder.variable(Type::INT);
                let scaled = builder.binary(Operator::Multiply, builder.get(trace), builder.int(31));
                let mut statements = vec![builder.set(trace, builder.add(scaled, builder.get(kept))); *times as usize];
                statements.insert(0, builder.bind(kept, self.lower(value)));
                builder.block(&statements, builder.get(kept))
            }
            Term::If(parts) => {
                let [left, right, other, then, otherwise] = parts.each_ref().map(|part| self.lower(part));
                let holds = builder.or(builder.less(left, right), builder.not(builder.less(other, builder.int(2))));
                builder.if_else(Type::INT, holds, then, otherwise)
            }
            Term::Switch(parts) => {
                let [key, zero, odd, otherwise] = parts.each_ref().map(|part| self.lower(part));
                builder.switch(Type::INT, key, &[(3, odd), (0, zero), (1, odd)], otherwise)
            }
            Term::Twice(body) => {
                let [round, sum] = [Type::INT; 2].map(|type_| builder.variable(type_));
                let body =
                    builder.block(&[builder.increase(sum, self.lower(body))], builder.increase(round, builder.int(1)));
                let rounds = builder
                    .repeat_while(builder.compare(Comparison::NotEqual, builder.get(round), builder.int(2)), body);
                builder.block(
                    &[builder.bind(round, builder.int(0)), builder.bind(sum, builder.int(0)), rounds],
                    builder.get(sum),
                )
            }
            Term::Labelled(body) => {
                self.labels.push(builder.label(Type::INT));
                let body = self.lower(body);
                builder.labelled(self.labels.pop().unwrap(), body)
            }
            Term::Exit(label, value) => builder.exit(self.labels[*label], self.lower(value)),
            Term::Throw => builder.raise("thrown"),
            Term::Catch(parts) => catch(builder, self.lower(&parts[0]), self.lower(&parts[1])),
            Term::Finally(parts) => builder.try_finally(self.lower(&parts[0]), self.lower(&parts[1])),
            Term::Locked(body) => builder.synchronized(builder.string("lock"), self.lower(body)),
            Term::Wrapped(body) => {
                let class = builder.class_type("java/util/concurrent/atomic/AtomicInteger");
                let object = builder.call(builder.constructor(class, &[Type::INT]), &[self.lower(body)]);
                builder.call(builder.method(Invoke::Virtual, class, "get", &[], Type::INT), &[object])
            }
            Term::Define(parts) => {
                let parameter = builder.variable(Type::INT);
                let function = builder.function("random", &[parameter], Type::INT);
                self.functions.push(function);
                builder.define(function, self.in_scope(parameter, |lowering| lowering.body(&parts[0])));
                let rest = self.lower(&parts[1]);
                self.functions.pop();
                rest
            }
            Term::Call(function, argument) => builder.call_function(self.functions[*function], &[self.lower(argument)]),
            Term::Save(is_object, body) => {
                let body = self.body(body);
                let value = if *is_object { self.object(body) } else { builder.delay(body) };
                builder.block(&[builder.set(saved, value)], builder.int(1))
            }
            Term::Force => {
                let forced = builder.call(builder.supplier(), &[builder.get(saved)]);
                builder.if_else(Type::INT, builder.is_null(builder.get(saved)), builder.int(0), forced)
            }
        }
    }
}

fn catch(builder: &Builder, body: Expr, handler: Expr) -> Expr {
    builder.try_catch(
        Type::INT,
        body,
        &[(builder.variable(builder.class_type("java/lang/IllegalStateException")), handler)],
    )
}

fn lower(builder: &Builder, term: &Term) -> Expr {
    let supplier = builder.class_type("java/util/function/IntSupplier");
    let globals = [Type::INT, Type::INT, supplier].map(|type_| builder.global(type_));
    let mut lowering = Lowering { builder, globals, variables: vec![], labels: vec![], functions: vec![], classes: 0 };
    builder.list(&[catch(builder, lowering.lower(term), builder.int(-99)), builder.get(globals[0])])
}

/// Set `RANDOM_PROGRAMS` to try more.
#[test]
fn programs_do_what_the_interpreter_does() {
    let mut batch = Batch::new();
    for seed in 0..std::env::var("RANDOM_PROGRAMS").map_or(150, |count| count.parse().unwrap()) {
        let term = Random(seed).term(20 << (seed % 8), Counts::default());
        let mut interpreter = Interpreter::default();
        let value = interpreter.run(&term, &Environment::default()).unwrap_or(-99);
        batch.case(&format!("seed {seed}"), format!("[{value}, {}]", interpreter.trace), |builder| {
            lower(builder, &term)
        });
    }
    batch.run();
}

#[test]
fn the_same_unit_gives_the_same_bytes() {
    let term = Random(1).term(2_000, Counts::default());
    let [first, second] = [(); 2].map(|()| {
        let builder = Builder::new("Same", &codegen_jvm::Options::default());
        builder.define_main(builder.variable(builder.array_type(Type::STRING)), lower(&builder, &term));
        builder.finish().unwrap()
    });
    assert_eq!(first, second);
}
