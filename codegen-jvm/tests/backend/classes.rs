//! Classes that the client defines.

use codegen_jvm::{Builder, Expr, Invoke, Method, Modifiers, Type};

use crate::support::{Batch, Shorthand};

const PUBLIC: Modifiers = Modifiers::PUBLIC;

/// A class with a constructor that only calls that of `superclass`.
pub(crate) fn plain_class(b: &Builder, name: &str, superclass: Type, interfaces: &[Type]) -> (Type, Method) {
    let class = b.local_class(name);
    b.define_class(class, PUBLIC, superclass, interfaces);
    (class, b.define_constructor(PUBLIC, b.variable(class), &[], b.constructor(superclass, &[]), &[], b.nothing()))
}

/// A method without parameters, whose body is given `this`.
pub(crate) fn getter(b: &Builder, class: Type, name: &str, result: Type, body: impl FnOnce(Expr) -> Expr) -> Method {
    let this = b.variable(class);
    let function = b.function(name, &[this], result);
    b.define(function, body(b.get(this)));
    b.define_method(class, PUBLIC, name, function)
}

fn members(batch: &mut Batch) {
    batch.case("an interface", "[7, 8]", |b| {
        let interface = b.local_class("Sized");
        b.define_class(interface, PUBLIC | Modifiers::INTERFACE, Type::OBJECT, &[]);
        let size = b.define_abstract_method(interface, PUBLIC, "size", &[], Type::INT);
        let next = getter(b, interface, "next", Type::INT, |this| b.add(b.call(size, &[this]), b.opaque(b.int(1))));
        let (class, new) = plain_class(b, "Seven", Type::OBJECT, &[interface]);
        getter(b, class, "size", Type::INT, |_| b.int(7));
        b.list(&[size, next].map(|method| b.call(method, &[b.call(new, &[])])))
    });
    batch.case("static fields", "[77, 5]", |b| {
        let (class, _) = plain_class(b, "Saved", Type::OBJECT, &[b.class_type("java/io/Serializable")]);
        b.define_constant_field(class, Modifiers::PRIVATE, "serialVersionUID", b.long(77));
        b.define_attribute(class, "demo.Types", b"ignored");
        let field = b.define_field(class, Modifiers::STATIC | Modifiers::FINAL, "five", Type::INT);
        b.define_initialiser(class, b.set_static(field, b.int(5)));
        let stream = "java/io/ObjectStreamClass";
        let look_up =
            b.method_by_descriptor(Invoke::Static, stream, "lookup", "(Ljava/lang/Class;)Ljava/io/ObjectStreamClass;");
        let version = b.method_by_descriptor(Invoke::Virtual, stream, "getSerialVersionUID", "()J");
        b.list(&[b.call(version, &[b.call(look_up, &[b.class_literal(class)])]), b.get_static(field)])
    });
    batch.case("loops and branches before the superclass's constructor", "[5, 5]", |b| {
        let (class, atomic) = (b.local_class("Counter"), b.class_type("java/util/concurrent/atomic/AtomicInteger"));
        b.define_class(class, PUBLIC, atomic, &[]);
        let field = b.define_field(class, Modifiers::FINAL, "start", Type::INT);
        let [this, start] = [class, Type::INT].map(|type_| b.variable(type_));
        let counted =
            b.block(&[b.repeat_while(b.less(b.get(start), b.int(5)), b.increase(start, b.int(1)))], b.get(start));
        let body = b.set_field(field, b.get(this), b.get(start));
        let first = b.define_constructor(PUBLIC, this, &[start], b.constructor(atomic, &[Type::INT]), &[counted], body);
        let choice = b.if_else(Type::INT, b.opaque(b.boolean(true)), b.int(2), b.int(9));
        let object = b.call(b.define_constructor(PUBLIC, b.variable(class), &[], first, &[choice], b.nothing()), &[]);
        b.list(&[object, b.get_field(field, object)])
    });
}

fn captures(batch: &mut Batch) {
    batch.case("a subclass of a class that captures", "[111, 11]", |b| {
        let [count, step] = [Type::INT; 2].map(|type_| b.variable(type_));
        let (base, _) = plain_class(b, "Base", Type::OBJECT, &[]);
        let next = getter(b, base, "next", Type::INT, |_| b.block(&[b.increase(count, b.int(1))], b.get(count)));
        let (derived, new) = plain_class(b, "Derived", base, &[]);
        getter(b, derived, "next", Type::INT, |this| {
            let inherited = b.call(b.method(Invoke::Super, base, "next", &[], Type::INT), &[this]);
            b.add(b.call(b.supplier(), &[b.delay(inherited)]), b.get(step))
        });
        b.block(
            &[b.bind(count, b.int(10)), b.bind(step, b.int(100))],
            b.list(&[b.call(next, &[b.call(new, &[])]), b.get(count)]),
        )
    });
    batch.case("a method that the superclass's constructor calls", 1, |b| {
        let count = b.variable(Type::INT);
        let (class, new) = plain_class(b, "Quiet", Type::THROWABLE, &[]);
        getter(b, class, "fillInStackTrace", Type::THROWABLE, |this| b.block(&[b.increase(count, b.int(1))], this));
        b.block(&[b.bind(count, b.int(0)), b.call(new, &[])], b.get(count))
    });
    batch.case("a protected field from a closure", 0, |b| {
        let (class, new) = plain_class(b, "Items", b.class_type("java/util/ArrayList"), &[]);
        let changes = |this| b.call(b.supplier(), &[b.delay(b.get_field(b.field(class, "modCount", Type::INT), this))]);
        b.call(getter(b, class, "changes", Type::INT, changes), &[b.call(new, &[])])
    });
}

#[test]
fn an_attribute_is_stored_with_its_length() {
    let b = Builder::new("Unit", &codegen_jvm::Options::default());
    b.define_attribute(b.unit_class(), "demo.Types", b"abc");
    assert!(b.finish().unwrap().class("Unit").unwrap().bytes().ends_with(b"\0\0\0\x03abc"));
}

#[test]
fn classes_work_with_java() {
    let mut batch = Batch::new();
    members(&mut batch);
    captures(&mut batch);
    batch.run();
}
