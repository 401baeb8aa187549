//! Literals, operators, arrays, calls and lines.

use codegen_jvm::{Builder, Comparison, Expr, Invoke, Operator, Type};

use crate::support::{Batch, Shorthand};

/// Each case runs folded and unfolded, so these also check the optimiser against the JVM.
fn arithmetic(batch: &mut Batch) {
    use Operator::{
        Add, And, Divide, Multiply, Or, Remainder, ShiftLeft, ShiftRight, ShiftRightUnsigned, Subtract, Xor,
    };
    let operators =
        [Add, Subtract, Multiply, Divide, Remainder, And, Or, Xor, ShiftLeft, ShiftRight, ShiftRightUnsigned];
    batch.case("int", "[-67, -133, -3300, -3, -1, 0, -67, -67, -200, -50, 2147483598]", |b| {
        b.list(&operators.map(|operator| b.binary(operator, b.int(-100), b.int(33))))
    });
    batch.case("long", "[-67, -133, -3300, -3, -1, 0, -67, -67, -858993459200, -1, 2147483647]", |b| {
        let right = |operator| if operators[8..].contains(&operator) { b.int(33) } else { b.long(33) };
        b.list(&operators.map(|operator| b.binary(operator, b.long(-100), right(operator))))
    });
    batch.case("float and double", "[9.5, 5.5, 15.0, 3.75, 1.5, 9.5, 5.5, 15.0, 3.75, 1.5]", |b| {
        let all = |left, right| operators[..5].iter().map(move |&operator| b.binary(operator, left, right));
        b.list(&all(b.float(7.5), b.float(2.0)).chain(all(b.double(7.5), b.double(2.0))).collect::<Vec<_>>())
    });
    batch.case("overflow", "[-2147483648, -2147483648, -0.0, -0.0]", |b| {
        let negations = [b.int(i32::MIN), b.float(0.0), b.double(0.0)].map(|value| b.negate(value));
        b.list(&[&[b.binary(Divide, b.int(i32::MIN), b.int(-1))], &negations[..]].concat())
    });
    batch.case("dropped division", "java.lang.ArithmeticException: / by zero", |b| {
        b.block(&[b.binary(Divide, b.int(1), b.int(0))], b.int(2))
    });
    let converted = "[65, A, 321, 321, 321, 321.0, 321.0]";
    let targets = [Type::BYTE, Type::CHAR, Type::SHORT, Type::INT, Type::LONG, Type::FLOAT, Type::DOUBLE];
    for source in targets[3..].iter().copied() {
        batch.case("conversion", converted, |b| {
            let value = |target| b.convert(b.int(if target == Type::CHAR { 65_601 } else { 321 }), source);
            b.list(&targets.map(|target| b.convert(value(target), target)))
        });
    }
    batch.case("saturation", "[2147483647, -1, 0]", |b| {
        b.list(
            &[(1e30, Type::INT), (1e30, Type::BYTE), (f64::NAN, Type::LONG)]
                .map(|(value, to)| b.convert(b.double(value), to)),
        )
    });
}

fn comparisons(batch: &mut Batch) {
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    let all = |b: &Builder, left: Expr, right: Expr| {
        b.list(&[Equal, NotEqual, Less, GreaterOrEqual, Greater, LessOrEqual].map(|each| b.compare(each, left, right)))
    };
    for type_ in [Type::INT, Type::LONG, Type::FLOAT, Type::DOUBLE] {
        for (left, right) in [(-1, 0), (0, 0), (3, 2), (2, 2)] {
            let expected = [left == right, left != right, left < right, left >= right, left > right, left <= right];
            batch.case("order", format!("{expected:?}"), |b| {
                all(b, b.convert(b.int(left), type_), b.convert(b.int(right), type_))
            });
        }
    }
    let unordered = "[false, true, false, false, false, false]";
    batch.case("float NaN", unordered, |b| all(b, b.float(f32::NAN), b.float(1.0)));
    batch.case("double NaN", unordered, |b| all(b, b.double(1.0), b.double(f64::NAN)));
    batch.case("identity", "[true, false, true]", |b| {
        b.list(&[b.compare(Equal, b.string("a"), b.string("a")), b.is_null(b.string("a")), b.is_null(b.null())])
    });
}

fn objects(batch: &mut Batch) {
    batch.case("integers", "[-1, 5, 6, -128, 128, -32768, 32768, 1, 2]", |b| {
        b.list(&[&[-1, 5, 6, -128, 128, -32768, 32768].map(|value| b.int(value))[..], &[b.long(1), b.long(2)]].concat())
    });
    let units: Vec<u16> = "\0é€😀".encode_utf16().chain([0xD800]).collect();
    let hash = |units: &[u16]| units.iter().fold(0i32, |hash, &unit| hash.wrapping_mul(31).wrapping_add(unit.into()));
    batch.case("strings", format!("[{}, {}]", hash(&units), hash(&units[..5])), |b| {
        let hash = b.method(Invoke::Virtual, Type::OBJECT, "hashCode", &[], Type::INT);
        b.list(&[b.string_utf16(&units), b.string("\0é€😀")].map(|text| b.call(hash, &[text])))
    });
    batch.case("classes", "[int, void, class [Ljava.lang.Object;]", |b| {
        b.list(&[Type::INT, Type::VOID, Type::OBJECT_ARRAY].map(|type_| b.class_literal(type_)))
    });
    batch.case("arrays", "[true, 65, A, 65, 65, 65, 65.0, 65.0, 3]", |b| {
        let numbers = [Type::BYTE, Type::CHAR, Type::SHORT, Type::INT, Type::LONG, Type::FLOAT, Type::DOUBLE];
        let values = [b.boolean(true)].into_iter().chain(numbers.map(|type_| b.convert(b.int(65), type_)));
        let elements = values.map(|value| b.get_element(b.array(b.type_of(value), &[value]), b.int(0)));
        b.list(&elements.chain([b.array_length(b.new_array(Type::OBJECT_ARRAY, b.int(3)))]).collect::<Vec<_>>())
    });
    batch.case("interfaces", 1, |b| {
        let of = b.method_by_descriptor(
            Invoke::InterfaceStatic,
            "java/util/List",
            "of",
            "(Ljava/lang/Object;)Ljava/util/List;",
        );
        b.call(
            b.method_by_descriptor(Invoke::Interface, "java/util/Collection", "size", "()I"),
            &[b.call(of, &[b.string("a")])],
        )
    });
    batch.case("a join of unrelated classes", "[7, true]", |b| {
        let number = b.class_type("java/lang/Number");
        let joined = b.if_else(number, b.opaque(b.boolean(false)), b.boxed(b.int(1)), b.boxed(b.long(7)));
        b.list(&[
            b.call(b.method(Invoke::Virtual, number, "intValue", &[], Type::INT), &[joined]),
            b.instance_of(joined, number),
        ])
    });
    batch.case("a failed cast", "caught", |b| {
        let failure = b.variable(b.class_type("java/lang/ClassCastException"));
        b.try_catch(Type::STRING, b.boxed(b.int(1)), &[(failure, b.string("caught"))])
    });
    batch.case("a sparse switch", "[1, 2, 3, 0]", |b| {
        let cases = [(i32::MIN, b.int(1)), (7, b.int(2)), (i32::MAX, b.int(3))];
        b.list(&[i32::MIN, 7, i32::MAX, 8].map(|key| b.switch(Type::INT, b.int(key), &cases, b.int(0))))
    });
    batch.case("a monitor", "[true, false]", |b| {
        let holds = b.method_by_descriptor(Invoke::Static, "java/lang/Thread", "holdsLock", "(Ljava/lang/Object;)Z");
        let (holds, out) = (b.call(holds, &[b.string("lock")]), b.label(Type::BOOLEAN));
        b.list(&[b.labelled(out, b.synchronized(b.string("lock"), b.exit(out, holds))), holds])
    });
}

fn lines(batch: &mut Batch) {
    batch.case("lines and files", "[inner.src, 12, outer.src, 3]", |b| {
        b.set_source_file("outer.src");
        let (outer, thrown) = (b.function("outer", &[], Type::VOID), b.variable(Type::THROWABLE));
        b.set_source_file("inner.src");
        let inner = b.function("<inner/>", &[], Type::INT);
        b.define(inner, b.at(12, b.binary(Operator::Divide, b.int(1), b.at(13, b.opaque(b.int(0))))));
        b.define(outer, b.at(3, b.block(&[b.call_function(inner, &[])], b.nothing())));
        let element = b.class_type("java/lang/StackTraceElement");
        let trace = b.method(Invoke::Virtual, Type::THROWABLE, "getStackTrace", &[], b.array_type(element));
        let ask = |depth, name, type_| {
            b.call(
                b.method(Invoke::Virtual, element, name, &[], type_),
                &[b.get_element(b.call(trace, &[b.get(thrown)]), b.int(depth))],
            )
        };
        let places =
            [0, 1].map(|depth| [ask(depth, "getFileName", Type::STRING), ask(depth, "getLineNumber", Type::INT)]);
        b.try_catch(
            Type::STRING,
            b.block(&[b.call_function(outer, &[])], b.null()),
            &[(thrown, b.list(places.as_flattened()))],
        )
    });
}

#[test]
fn expressions_mean_what_they_do_in_java() {
    let mut batch = Batch::new();
    for add in [arithmetic, comparisons, objects, lines] {
        add(&mut batch);
    }
    batch.run();
}
