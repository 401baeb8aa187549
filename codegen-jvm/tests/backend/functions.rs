//! Calls, closures and tail calls.

use codegen_jvm::{Builder, Comparison, Expr, Invoke, Options, Type};

use crate::support::{Batch, Shorthand};

/// The values of the first three closures in `array`, each asked twice.
fn force_all(b: &Builder, array: Expr) -> Expr {
    b.list(&[0, 0, 1, 1, 2, 2].map(|index| b.call(b.supplier(), &[b.get_element(array, b.int(index))])))
}

fn cells(batch: &mut Batch) {
    let expected = "[10, 20, 11, 21, 12, 22]";
    batch.case("a fresh cell in each round", expected, |b| {
        let [array, index, own] = [Type::OBJECT_ARRAY, Type::INT, Type::INT].map(|type_| b.variable(type_));
        let counter = b.delay(b.block(&[b.increase(own, b.int(10))], b.get(own)));
        let round = [b.bind(own, b.get(index)), b.set_element(b.get(array), b.get(index), counter)];
        let rounds = b.repeat_while(b.less(b.get(index), b.int(3)), b.block(&round, b.increase(index, b.int(1))));
        b.block(
            &[b.bind(array, b.new_array(Type::OBJECT, b.int(3))), b.bind(index, b.int(0)), rounds],
            force_all(b, b.get(array)),
        )
    });
    batch.case("a fresh cell in each tail call", expected, |b| {
        let [array, index] = [Type::OBJECT_ARRAY, Type::INT].map(|type_| b.variable(type_));
        let fill = b.function("fill", &[index], Type::VOID);
        let store =
            b.set_element(b.get(array), b.get(index), b.delay(b.block(&[b.increase(index, b.int(10))], b.get(index))));
        b.define(
            fill,
            b.when(
                b.less(b.get(index), b.int(3)),
                b.block(&[store], b.call_function(fill, &[b.add(b.get(index), b.int(1))])),
            ),
        );
        b.block(
            &[b.bind(array, b.new_array(Type::OBJECT, b.int(3))), b.call_function(fill, &[b.int(0)])],
            force_all(b, b.get(array)),
        )
    });
}

fn recursion(batch: &mut Batch) {
    batch.case("a million tail calls that swap their arguments", "[2, 1]", |b| {
        let [count, left, right] = [Type::INT, Type::LONG, Type::LONG].map(|type_| b.variable(type_));
        let swap = b.function("swap", &[count, left, right], Type::STRING);
        let again = b.call_function(swap, &[b.add(b.get(count), b.int(-1)), b.get(right), b.get(left)]);
        let done = b.label(Type::STRING);
        let step = b.when(b.less(b.int(0), b.get(count)), b.exit(done, again));
        b.define(swap, b.labelled(done, b.block(&[step], b.list(&[b.get(left), b.get(right)]))));
        b.call_function(swap, &[b.int(1_000_001), b.long(1), b.long(2)])
    });
    batch.case("mutual recursion that captures", "[even, odd]", |b| {
        let names = [Type::STRING; 2].map(|type_| b.variable(type_));
        let counts = [Type::INT; 2].map(|type_| b.variable(type_));
        let functions = counts.map(|count| b.function("parity", &[count], Type::STRING));
        for (own, other) in [(0, 1), (1, 0)] {
            let next = b.call_function(functions[other], &[b.add(b.get(counts[own]), b.int(-1))]);
            b.define(
                functions[own],
                b.if_else(Type::STRING, b.less(b.int(0), b.get(counts[own])), next, b.get(names[own])),
            );
        }
        let answers = [10, 7].map(|number| b.call_function(functions[0], &[b.int(number)]));
        b.block(&[b.bind(names[0], b.string("even")), b.bind(names[1], b.string("odd"))], b.list(&answers))
    });
}

fn values(batch: &mut Batch) {
    batch.case("one object for what captures nothing", "[true, true]", |b| {
        let object = b.constant(b.call(b.constructor(Type::OBJECT, &[]), &[]));
        b.list(&[b.delay(b.int(1)), object].map(|value| b.compare(Comparison::Equal, value, value)))
    });
    batch.case("a convention of other types", "[42, null]", |b| {
        let interface = b.class_type("java/util/function/Function");
        let apply = b.method(Invoke::Interface, interface, "apply", &[Type::OBJECT], Type::OBJECT);
        b.list(&[Type::INT, Type::VOID].map(|result| {
            let number = b.variable(Type::INT);
            let function = b.function("next", &[number], result);
            b.define(function, b.add(b.get(number), b.int(1)));
            b.call(apply, &[b.closure(function, apply), b.boxed(b.int(41))])
        }))
    });
    batch.case("a convention of a class", "first", |b| {
        let (local, text) = (b.class_type("java/lang/ThreadLocal"), b.variable(Type::STRING));
        let function = b.function("initial", &[], Type::STRING);
        b.define(function, b.get(text));
        let [initial, get] =
            ["initialValue", "get"].map(|name| b.method(Invoke::Virtual, local, name, &[], Type::OBJECT));
        b.block(&[b.bind(text, b.string("first"))], b.call(get, &[b.closure(function, initial)]))
    });
}

#[test]
fn functions_share_the_variables_around_them() {
    let mut batch = Batch::new();
    for add in [cells, recursion, values] {
        add(&mut batch);
    }
    batch.run();
}

#[test]
fn many_closures_share_classes() {
    let classes = |closures: i32| {
        let b = Builder::new("Unit", &Options::default());
        let closures: Vec<_> = (0..closures).map(|number| b.delay(b.int(number))).collect();
        b.define_main(b.variable(b.array_type(Type::STRING)), b.list(&closures));
        b.finish().unwrap().classes().len()
    };
    assert_eq!([0, 24, 25, 640].map(classes), [1, 25, 3, 11]);
}
