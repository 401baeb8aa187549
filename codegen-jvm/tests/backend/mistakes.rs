//! What would not verify is refused, with a reason.

use codegen_jvm::{Builder, Expr, Invoke, Modifiers, Options, Type};

use crate::classes::{getter, plain_class};
use crate::support::Shorthand;

#[track_caller]
fn refused(reason: &str, build: impl FnOnce(&Builder) -> Expr) {
    let builder = Builder::new("Unit", &Options::default());
    builder.define_main(builder.variable(builder.array_type(Type::STRING)), build(&builder));
    let message = builder.finish().unwrap_err().to_string();
    assert!(message.contains(reason), "{message}");
}

#[test]
fn wrong_types() {
    refused("the right operand must be `int`, but is `long` on line 4", |b| b.add(b.int(1), b.at(4, b.long(1))));
    refused("a condition must be `boolean`, but is `java/lang/String`", |b| b.when(b.string(""), b.nothing()));
    refused("a branch must be `java/lang/Object`, but is `void`", |b| {
        b.if_else(Type::OBJECT, b.boolean(true), b.null(), b.nothing())
    });
    refused("argument 1 of `java/util/function/IntSupplier.getAsInt` must be", |b| b.call(b.supplier(), &[b.int(1)]));
    refused("takes 1 arguments, but is given 0", |b| b.call(b.supplier(), &[]));
    refused("must be an array, but is `java/lang/String`", |b| b.array_length(b.string("")));
    refused("must be a reference", |b| b.cast(b.int(1), Type::STRING));
    refused("cannot be `void`", |b| b.get(b.variable(Type::VOID)));
    refused("two cases for 1", |b| b.switch(Type::VOID, b.int(0), &[(1, b.int(1)), (1, b.int(2))], b.nothing()));
}

#[test]
fn wrong_names() {
    refused("`java.lang.String` is not an internal class name", |b| b.class_literal(b.class_type("java.lang.String")));
    refused("`Lx` is not the descriptor of a type", |b| b.class_literal(b.type_by_descriptor("Lx")));
    refused("not the descriptor of a method", |b| {
        b.call(b.method_by_descriptor(Invoke::Static, "A", "b", "(é)V"), &[])
    });
    refused("is not a valid Static method", |b| {
        b.call(b.method_by_descriptor(Invoke::Static, "A", "<init>", "()V"), &[])
    });
    refused("too large for the JVM", |b| {
        b.call(b.method_by_descriptor(Invoke::Static, "A", &"b".repeat(70_000), "()V"), &[])
    });
}

#[test]
fn wrong_scopes() {
    refused("the function `main`, or something that it uses, needs a variable", |b| {
        b.list(&[b.get(b.variable(Type::INT))])
    });
    refused("needs a variable that is not in scope", |b| {
        let variable = b.variable(Type::INT);
        b.block(&[b.block(&[b.bind(variable, b.int(1))], b.nothing())], b.list(&[b.delay(b.get(variable))]))
    });
    refused("bound elsewhere too", |b| {
        let binding = b.bind(b.variable(Type::INT), b.int(1));
        b.block(&[binding, binding], b.nothing())
    });
    refused("exits a label that is not around the exit", |b| {
        let label = b.label(Type::VOID);
        b.labelled(label, b.opaque(b.exit(label, b.nothing())))
    });
    refused("the function `missing` is used but never defined", |b| {
        b.call_function(b.function("missing", &[], Type::INT), &[])
    });
    refused("needs a variable that is not in scope", |b| {
        let variable = b.variable(Type::INT);
        b.block(&[b.bind(variable, b.int(1))], b.constant(b.boxed(b.get(variable))))
    });
}

#[test]
fn wrong_classes() {
    refused("has two members `size`", |b| {
        let (class, new) = plain_class(b, "Twice", Type::OBJECT, &[]);
        (0..2).for_each(|size| _ = getter(b, class, "size", Type::INT, |_| b.int(size)));
        b.call(new, &[])
    });
    refused("must be defined before its member", |b| {
        b.get_static(b.define_field(Type::STRING, Modifiers::STATIC, "a", Type::INT))
    });
    refused("cannot have these modifiers", |b| {
        let interface = b.local_class("Interface");
        b.define_class(interface, Modifiers::INTERFACE, Type::OBJECT, &[]);
        b.get_field(b.define_field(interface, Modifiers::PUBLIC, "a", Type::INT), b.null())
    });
    refused("assigns a final field of another class", |b| {
        let (class, _) = plain_class(b, "Fixed", Type::OBJECT, &[]);
        b.set_static(b.define_field(class, Modifiers::STATIC | Modifiers::FINAL, "a", Type::INT), b.int(1))
    });
    refused("on a receiver that is not of its own class", |b| {
        b.call(b.method(Invoke::Super, Type::OBJECT, "hashCode", &[], Type::INT), &[b.string("")])
    });
    refused("needs a variable that is not in scope", |b| {
        let (class, this) = (b.local_class("Early"), b.variable(b.local_class("Early")));
        b.define_class(class, Modifiers::PUBLIC, Type::THROWABLE, &[]);
        let parent = b.constructor(Type::THROWABLE, &[Type::THROWABLE]);
        b.call(b.define_constructor(Modifiers::PUBLIC, this, &[], parent, &[b.get(this)], b.nothing()), &[])
    });
}
