//! Input beyond each limit of the JVM, built on the small stack of a test thread.

use codegen_jvm::{Builder, Comparison, Expr, Invoke, Match, Modifiers, Options, Type, Variable};

use crate::classes::{getter, plain_class};
use crate::matching::{Digits, Test};
use crate::support::{Batch, Shorthand};

fn run(add: impl FnOnce(&mut Batch)) {
    let mut batch = Batch::with([Options::default()]);
    add(&mut batch);
    batch.run();
}

fn triangle(count: i32) -> i32 {
    (0..count).sum()
}

fn variables(b: &Builder, count: i32) -> Vec<Variable> {
    (0..count as usize).map(|index| b.variable([Type::INT, Type::LONG, Type::OBJECT][index % 3])).collect()
}

fn stored(b: &Builder, variable: Variable, number: i32) -> Expr {
    match b.variable_type(variable) {
        Type::OBJECT => b.boxed(b.int(number)),
        type_ => b.convert(b.int(number), type_),
    }
}

fn sum(b: &Builder, variables: &[Variable]) -> Expr {
    let int = |&variable: &Variable| match b.variable_type(variable) {
        Type::OBJECT => b.unboxed(b.get(variable), Type::INT),
        _ => b.convert(b.get(variable), Type::INT),
    };
    variables.iter().map(int).fold(b.int(0), |sum, value| b.add(sum, value))
}

/// Binds the variables to 0, 1, 2 and so on around `body`.
fn numbered(b: &Builder, variables: &[Variable], body: Expr) -> Expr {
    b.block(
        &(0..).zip(variables).map(|(number, &each)| b.bind(each, stored(b, each, number))).collect::<Vec<_>>(),
        body,
    )
}

#[test]
fn long_code_is_split() {
    run(|batch| {
        for count in [300, 20_000] {
            batch.case("locals that stay live", triangle(count), |b| {
                let all = variables(b, count);
                numbered(b, &all, sum(b, &all))
            });
        }
        batch.case("nested scopes", triangle(5_000), |b| {
            let all = variables(b, 5_000);
            (0..)
                .zip(&all)
                .fold(sum(b, &all), |body, (number, &each)| b.block(&[b.bind(each, stored(b, each, number))], body))
        });
        batch.case("chains", "[50000, 50000]", |b| {
            let one = b.opaque(b.int(1));
            b.list(&[
                (1..50_000).fold(one, |rest, _| b.add(rest, one)),
                (1..50_000).fold(one, |rest, _| b.add(one, rest)),
            ])
        });
        batch.case("else-if", 9_999, |b| {
            let key = b.opaque(b.int(9_999));
            (0..10_000).rfold(b.int(-1), |rest, number| {
                b.if_else(Type::INT, b.compare(Comparison::Equal, key, b.int(number)), b.int(number), rest)
            })
        });
        batch.case("a match whose arms are tail calls", 2_000, |b| {
            let state = b.variable(Type::INT);
            let (step, mut arms) = (b.function("step", &[state], Type::INT), Match::new());
            for number in 0..2_000 {
                let pattern = arms.constructor(Test::Equals(number), &[]);
                arms.arm(&[pattern], None, b.call_function(step, &[b.int(number + 1)]));
            }
            b.define(step, arms.compile(b, &mut Digits, Type::INT, &[b.get(state)], b.get(state)));
            b.call_function(step, &[b.int(0)])
        });
        batch.case("jumps that cannot be split", 2_501, |b| {
            let (count, labels) = (b.variable(Type::INT), (0..3_200).map(|_| b.label(Type::VOID)).collect::<Vec<_>>());
            let cases: Vec<_> = (0..).zip(&labels).map(|(key, &label)| (7 * key, b.exit(label, b.nothing()))).collect();
            let switch = b.switch(Type::VOID, b.opaque(b.int(7 * 699)), &cases, b.nothing());
            let nest = labels
                .iter()
                .fold(switch, |inner, &label| b.block(&[b.labelled(label, inner)], b.increase(count, b.int(1))));
            b.block(&[b.bind(count, b.int(0)), b.when(b.opaque(b.boolean(true)), nest)], b.get(count))
        });
    });
}

#[test]
fn constants_spill_into_further_classes() {
    run(|batch| {
        batch.case("an array of strings", "49999", |b| {
            let texts: Vec<_> = (0..50_000).map(|number| b.string(&number.to_string())).collect();
            b.get_element(b.array(Type::STRING, &texts), b.int(49_999))
        });
        batch.case("globals, constants and closures", 19_999, |b| {
            let globals: Vec<_> = (0..20_000).map(|_| b.global(Type::OBJECT)).collect();
            let value = |number| b.delay(b.unboxed(b.constant(b.boxed(b.int(number))), Type::INT));
            let bindings: Vec<_> = (0..).zip(&globals).map(|(number, &global)| b.bind(global, value(number))).collect();
            b.block(&bindings, b.call(b.supplier(), &[b.get(globals[19_999])]))
        });
        batch.case("the methods of one class", "99 499", |b| {
            let (class, new) = plain_class(b, "Large", Type::OBJECT, &[]);
            let method = |method| {
                let texts: Vec<_> = (0..100).map(|number| b.string(&format!("{number} {method}"))).collect();
                getter(b, class, &format!("m{method}"), Type::STRING, |_| {
                    b.get_element(b.array(Type::STRING, &texts), b.int(99))
                })
            };
            b.call((0..500).map(method).collect::<Vec<_>>()[499], &[b.call(new, &[])])
        });
        batch.case("a megabyte of text", "[600000, true]", |b| {
            let [first, second] = [(); 2].map(|()| b.string(&"a€😀\0é".repeat(100_000)));
            let length = b.method(Invoke::Virtual, Type::STRING, "length", &[], Type::INT);
            b.list(&[b.call(length, &[first]), b.compare(Comparison::Equal, first, second)])
        });
    });
}

#[test]
fn parameters_and_captures_are_unlimited() {
    run(|batch| {
        for count in [189, 190, 191, 1_000] {
            batch.case("parameters and captures", 2 * triangle(count), |b| {
                let (parameters, captured) = (variables(b, count), variables(b, count));
                let function = b.function("wide", &parameters, Type::INT);
                b.define(function, b.add(sum(b, &parameters), sum(b, &captured)));
                let arguments: Vec<_> = (0..).zip(&parameters).map(|(number, &each)| stored(b, each, number)).collect();
                numbered(b, &captured, b.call_function(function, &arguments))
            });
        }
        batch.case("captures from 300 functions", triangle(300), |b| {
            let all = variables(b, 300);
            let (class, new) = plain_class(b, "Sum", Type::OBJECT, &[]);
            let total = b.call(getter(b, class, "sum", Type::INT, |_| sum(b, &all)), &[b.call(new, &[])]);
            (0..).zip(&all).fold(total, |body, (number, &each)| {
                b.block(&[b.bind(each, stored(b, each, number))], b.call(b.supplier(), &[b.delay(body)]))
            })
        });
        batch.case("many calls that pass many captures", 1_000 * triangle(39), |b| {
            let all = variables(b, 39);
            let function = b.function("sum", &[], Type::INT);
            b.define(function, sum(b, &all));
            numbered(b, &all, (0..1_000).fold(b.int(0), |total, _| b.add(total, b.call_function(function, &[]))))
        });
        batch.case("a chain of functions that each capture", triangle(2_000), |b| {
            let all = variables(b, 2_000);
            numbered(b, &all, all.iter().fold(b.int(0), |previous, &each| b.opaque(b.add(previous, sum(b, &[each])))))
        });
    });
}

#[test]
fn the_size_of_a_match_is_linear() {
    let bytes = |count: i32| {
        let (b, mut arms) = (Builder::new("Unit", &Options::default()), Match::new());
        let subjects: Vec<_> = (0..count).map(|number| b.opaque(b.int(number))).collect();
        // A diagonal of pairs, which makes a decision tree exponential.
        for row in 0..count / 2 {
            let mut pattern =
                |column| if column / 2 == row { arms.constructor(Test::Digit(1), &[]) } else { arms.any() };
            let patterns: Vec<_> = (0..count).map(&mut pattern).collect();
            arms.arm(&patterns, None, b.int(row));
        }
        let function = b.function("run", &[], Type::INT);
        b.define(function, arms.compile(&b, &mut Digits, Type::INT, &subjects, b.int(-1)));
        b.define_method(b.unit_class(), Modifiers::STATIC, "run", function);
        b.finish().unwrap().classes().map(|class| class.bytes().len()).sum::<usize>()
    };
    assert!(bytes(120) < 3 * bytes(60));
}
