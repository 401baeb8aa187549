//! The run-time classes, and handles on their members.

use codegen_jvm::{Builder, ClassFile, Expr, Field, Invoke, Method, Program, Type};

const CLASSES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/classes.rs"));

/// The most arguments that a function value takes in one call.
pub(super) const MOST_APPLIED: usize = 3;

/// How many fields a constructed value holds inline.
pub(super) const INLINE_FIELDS: usize = 3;

/// The classes that every compiled program needs on its class path.
///
/// ```
/// assert!(fnatural_syntax::runtime().class("polyfront/fnatural/List").is_some());
/// ```
pub fn runtime() -> Program {
    CLASSES.iter().map(|&(name, bytes)| ClassFile::new(name, bytes)).collect()
}

pub(super) struct Runtime {
    pub(super) empty: Expr,
    pub(super) nothing: Expr,
    pub(super) int_of: Method,
    pub(super) int_parse: Method,
    pub(super) int_key: Method,
    pub(super) add: Method,
    pub(super) subtract: Method,
    pub(super) multiply: Method,
    pub(super) divide: Method,
    pub(super) remainder: Method,
    pub(super) power: Method,
    pub(super) equal: Method,
    pub(super) compare: Method,
    pub(super) cons: Method,
    pub(super) first: Field,
    pub(super) rest: Field,
    pub(super) list_of_array: Method,
    pub(super) list_of_text: Method,
    pub(super) head: Method,
    pub(super) tail: Method,
    pub(super) length: Method,
    pub(super) append: Method,
    pub(super) new_constructor: Method,
    pub(super) new_data: Method,
    pub(super) tag: Method,
    pub(super) field: Method,
    /// What calls a function value with one, two and three arguments.
    pub(super) apply: [Method; MOST_APPLIED],
    /// What a function of one, two and three parameters implements.
    pub(super) conventions: [Method; MOST_APPLIED],
    pub(super) wide_convention: Method,
    pub(super) wide_curried: Method,
    pub(super) show: Method,
    pub(super) print: Method,
    pub(super) defined: Method,
    pub(super) new_failure: Method,
    pub(super) statements: Method,
    pub(super) start: Method,
}

impl Runtime {
    pub(super) fn new(builder: &Builder) -> Self {
        const OBJECT: Type = Type::OBJECT;
        const STRING: Type = Type::STRING;
        let class = |name: &str| builder.class_type(&format!("polyfront/fnatural/{name}"));
        let [int, list, data, constructor] = ["Int", "List", "Data", "Constructor"].map(class);
        let [order, output, program, wide] = ["Order", "Output", "Program", "Function$Wide"].map(class);
        let functions @ [function, ..] = ["Function", "Function$Binary", "Function$Ternary"].map(class);
        functions.iter().for_each(|&subclass| builder.declare_subtype(subclass, function));
        let of_class =
            |owner, name, parameters: &[Type], result| builder.method(Invoke::Static, owner, name, parameters, result);
        let of_object =
            |owner, name, parameters: &[Type], result| builder.method(Invoke::Virtual, owner, name, parameters, result);
        let apply = |owner, index: usize| of_object(owner, "apply", &[OBJECT; MOST_APPLIED][..=index], OBJECT);
        Self {
            empty: builder.get_static(builder.static_field(list, "EMPTY", list)),
            nothing: builder.get_static(builder.static_field(data, "NOTHING", data)),
            int_of: of_class(int, "of", &[Type::LONG], int),
            int_parse: of_class(int, "parse", &[STRING], int),
            int_key: of_object(int, "key", &[], Type::INT),
            add: of_object(int, "add", &[int], int),
            subtract: of_object(int, "subtract", &[int], int),
            multiply: of_object(int, "multiply", &[int], int),
            divide: of_object(int, "divide", &[int, STRING], int),
            remainder: of_object(int, "remainder", &[int, STRING], int),
            power: of_object(int, "power", &[int, STRING], int),
            equal: of_class(order, "equal", &[OBJECT, OBJECT], Type::BOOLEAN),
            compare: of_class(order, "compare", &[OBJECT, OBJECT, STRING], Type::INT),
            cons: builder.constructor(list, &[OBJECT, list]),
            first: builder.field(list, "first", OBJECT),
            rest: builder.field(list, "rest", list),
            list_of_array: of_class(list, "of", &[Type::OBJECT_ARRAY], list),
            list_of_text: of_class(list, "of", &[STRING], list),
            head: of_object(list, "head", &[STRING], OBJECT),
            tail: of_object(list, "tail", &[STRING], list),
            length: of_object(list, "length", &[], int),
            append: of_object(list, "append", &[list], list),
            new_constructor: builder.constructor(constructor, &[STRING, Type::INT, Type::INT]),
            new_data: builder.constructor(data, &[constructor, OBJECT, OBJECT, OBJECT, Type::OBJECT_ARRAY]),
            tag: of_object(data, "tag", &[], Type::INT),
            field: of_object(data, "field", &[Type::INT], OBJECT),
            apply: std::array::from_fn(|index| apply(function, index)),
            conventions: std::array::from_fn(|index| apply(functions[index], index)),
            wide_convention: of_object(wide, "call", &[Type::OBJECT_ARRAY], OBJECT),
            wide_curried: of_object(wide, "curried", &[Type::INT], function),
            show: of_class(output, "show", &[OBJECT], Type::VOID),
            print: of_class(output, "print", &[OBJECT], OBJECT),
            defined: of_class(program, "defined", &[OBJECT, STRING, STRING], OBJECT),
            new_failure: builder.constructor(class("Failure"), &[STRING, STRING]),
            statements: of_object(program, "statements", &[], Type::VOID),
            start: of_object(program, "start", &[STRING], Type::VOID),
        }
    }
}
