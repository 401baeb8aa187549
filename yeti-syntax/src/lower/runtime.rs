//! The classes and methods of `yeti-runtime` and the JDK that generated code uses, other than the standard bindings.

use codegen_jvm::{Builder, Expr, Field, Invoke, Method, Type};
use rustc_hash::FxHashMap;

use super::Lowering;

#[derive(Clone, Copy, Debug)]
pub(super) struct Classes {
    pub(super) number: Type,
    pub(super) integer: Type,
    pub(super) float: Type,
    pub(super) function: Type,
    pub(super) list: Type,
    pub(super) array: Type,
    pub(super) structure: Type,
    pub(super) tag: Type,
    pub(super) regex: Type,
    pub(super) tag_name: Field,
    pub(super) tag_value: Field,
    pub(super) unpack: Method,
}

impl Classes {
    pub(super) fn declare(builder: &Builder) -> Self {
        let class = |name| builder.class_type(name);
        let subclass = |name, parent| {
            builder.declare_subtype(class(name), parent);
            class(name)
        };
        let (number, list, tag) = (class("yeti/lang/Num"), class("yeti/lang/AList"), class("yeti/lang/Tag"));
        builder.make_type_transient(list);
        let function = class("yeti/lang/Fun");
        for name in ["yeti/lang/Fun2", "yeti/lang/Fun3", "yeti/lang/TagCon"] {
            subclass(name, function);
        }
        Self {
            number,
            integer: subclass("yeti/lang/IntNum", number),
            float: subclass("yeti/lang/FloatNum", number),
            function,
            list,
            array: subclass("yeti/lang/MList", list),
            structure: class("yeti/lang/AStruct"),
            tag,
            regex: class("yeti/lang/Regex"),
            tag_name: builder.field(tag, "name", Type::STRING),
            tag_value: builder.field(tag, "value", Type::OBJECT),
            unpack: builder.method(Invoke::Static, class("yeti/lang/Packing"), "unpack", &[Type::LONG], number),
        }
    }
}

/// A method that generated code may call. Each is a `static`, and known by its address.
#[derive(Debug)]
pub(super) struct Helper {
    pub(super) invoke: Invoke,
    pub(super) class: &'static str,
    pub(super) name: &'static str,
    pub(super) descriptor: &'static str,
}

/// The helpers that have been declared to the builder.
pub(super) type Helpers = FxHashMap<*const Helper, Method>;

impl Lowering<'_> {
    pub(super) fn method(&mut self, helper: &'static Helper) -> Method {
        let declare = || self.builder.method_by_descriptor(helper.invoke, helper.class, helper.name, helper.descriptor);
        *self.helpers.entry(helper).or_insert_with(declare)
    }

    pub(super) fn call(&mut self, helper: &'static Helper, arguments: &[Expr]) -> Expr {
        let method = self.method(helper);
        self.builder.call(method, arguments)
    }
}

/// The descriptor of a type, by its name in Java.
macro_rules! descriptor {
    (void) => {
        "V"
    };
    (boolean) => {
        "Z"
    };
    (int) => {
        "I"
    };
    (long) => {
        "J"
    };
    (double) => {
        "D"
    };
    ([$element:tt]) => {
        concat!("[", descriptor!($element))
    };
    ($class:ident) => {
        concat!("L", class_name!($class), ";")
    };
}

macro_rules! class_name {
    (Object) => {
        "java/lang/Object"
    };
    (String) => {
        "java/lang/String"
    };
    (StringBuilder) => {
        "java/lang/StringBuilder"
    };
    ($class:ident) => {
        concat!("yeti/lang/", stringify!($class))
    };
}

macro_rules! helpers {
    ($($helper:ident = $invoke:ident $class:ident $name:literal ($($parameter:tt),*) $result:tt;)*) => {$(
        pub(super) static $helper: Helper = Helper {
            invoke: Invoke::$invoke,
            class: class_name!($class),
            name: $name,
            descriptor: concat!("(", $(descriptor!($parameter),)* ")", descriptor!($result)),
        };
    )*};
}

helpers! {
    START_PROGRAM = Static Program "start" ([String]) void;
    FINISH_PROGRAM = Static Program "finish" () void;
    EXIT_PROGRAM = Static Program "exit" (ExitError) void;
    SET_ARGUMENTS = Static Program "setArguments" (MList) void;

    IS_TRUE = Static Core "isTrue" (Object) boolean;
    EQUAL = Static Core "equal" (Object, Object) boolean;
    UNDEFINED_STRING = Static Builtins "undefinedString" () String;
    HASH_CODE = Virtual Object "hashCode" () int;
    BAD_MATCH = Static BadMatch "of" (Object) BadMatch;

    APPLY = Virtual Fun "apply" (Object) Object;
    APPLY_TWO = Virtual Fun "apply" (Object, Object) Object;
    APPLY_THREE = Virtual Fun "apply" (Object, Object, Object) Object;
    BINARY_FUNCTION = Virtual Fun2 "apply" (Object, Object) Object;
    TERNARY_FUNCTION = Virtual Fun3 "apply" (Object, Object, Object) Object;

    NEW_EXIT = Constructor Exit "<init>" () void;
    ESCAPED_VALUE = Virtual Exit "valueOf" (Escape) Object;
    EXPIRE_EXIT = Virtual Exit "expire" () void;

    BOX_INTEGER = Static IntNum "of" (long) Num;
    BOX_FLOAT = Static FloatNum "of" (double) Num;
    IS_SMALL = Static IntNum "isSmall" (Object) boolean;
    IS_SMALL_LONG = Static IntNum "isSmall" (long) boolean;
    PACK = Static Packing "pack" (Num) long;
    PARSE_NUMBER = Static Num "parseNum" (String) Num;
    INT_VALUE = Virtual Num "intValue" () int;
    LONG_VALUE = Virtual Num "longValue" () long;
    DOUBLE_VALUE = Virtual Num "doubleValue" () double;
    ADD = Virtual Num "add" (Num) Num;
    SUBTRACT = Virtual Num "sub" (Num) Num;
    MULTIPLY = Virtual Num "mul" (Num) Num;
    DIVIDE = Virtual Num "div" (Num) Num;
    QUOTIENT = Virtual Num "intDiv" (Num) Num;
    REMAINDER = Virtual Num "rem" (Num) Num;
    COMPARE = Virtual Num "compare" (Num) int;
    NUMBER_EQUALS = Virtual Num "equals" (Object) boolean;
    ADD_LONG = Virtual Num "add" (long) Num;
    SUBTRACT_LONG = Virtual Num "sub" (long) Num;
    SUBTRACT_FROM_LONG = Virtual Num "subFrom" (long) Num;
    MULTIPLY_LONG = Virtual Num "mul" (long) Num;
    QUOTIENT_LONG = Virtual Num "intDiv" (long) Num;
    REMAINDER_LONG = Virtual Num "remainder" (long) long;
    COMPARE_LONG = Virtual Num "compare" (long) int;
    EQUALS_LONG = Virtual Num "equals" (long) boolean;

    STRING_OF = Static String "valueOf" (Object) String;
    STRING_EQUALS = Virtual String "equals" (Object) boolean;
    NEW_TEXT = Constructor StringBuilder "<init>" () void;
    APPEND_STRING = Virtual StringBuilder "append" (String) StringBuilder;
    APPEND_LONG = Virtual StringBuilder "append" (long) StringBuilder;
    FINISH_TEXT = Virtual StringBuilder "toString" () String;
    REGEX = Static Regex "of" (String) Regex;

    TAG = Static Tag "of" (String, Object) Tag;
    TAG_CONSTRUCTOR = Constructor TagCon "<init>" (String) void;

    SHAPE = Static Shape "of" (String) Shape;
    STRUCTURE = Static GenericStruct "of" (Shape, [Object]) AStruct;
    SMALL_STRUCTURE = Static SmallStruct "of" (Shape, Object, Object, Object, Object) AStruct;
    NEW_STRUCTURE = Constructor AStruct "<init>" () void;
    GET_FIELD = Virtual AStruct "get" (String) Object;
    SET_FIELD = Virtual AStruct "set" (String, Object) void;
    GET_UNINTERNED = Virtual AStruct "getUninterned" (String) Object;
    SET_UNINTERNED = Virtual AStruct "setUninterned" (String, Object) void;
    SNAPSHOT = Virtual AStruct "snapshot" (Shape) AStruct;
    ACCESSOR = Static Property "accessor" (Fun, Fun) Object;
    MERGER = Constructor Merger "<init>" (String) void;
    MERGE = Virtual Merger "merge" (AStruct, AStruct) AStruct;

    CONS = Static Lists "cons" (Object, AList) AList;
    PREPEND = Static Lists "prepend" ([Object], AList) AList;
    IS_EMPTY = Static Lists "isEmpty" (AList) boolean;
    TEMPORARY = Static LazyLists "temporary" (AList) AList;
    RANGE = Static ListRange "range" (Num, Num, AList) AList;
    RANGE_LENGTH = Static ListRange "count" (Num, Num) long;
    FIRST = Virtual AList "first" () Object;
    REST = Virtual AList "rest" () AList;
    FOLLOWING = Virtual AList "following" () Cursor;
    FOLLOWING_LAZILY = Virtual AList "followingLazily" () Cursor;
    AS_LIST = Virtual AList "asList" () AList;
    NEXT = Virtual Cursor "next" () Object;

    NEW_ARRAY = Constructor MList "<init>" () void;
    APPEND = Virtual MList "add" (Object) void;
    PUSH = Virtual MList "push" (Object) void;
    STORAGE = Virtual MList "slots" () Slots;
    SLOT = Virtual MList "slot" (long) int;
    GET_SLOT = Virtual Slots "get" (int) Object;
    SET_SLOT = Virtual Slots "set" (int, Object) void;
    HASH = Static Hash "of" ([Object]) Hash;
    AT = Static Containers "at" (Object, Object) Object;
    PUT = Static Containers "put" (Object, Object, Object) void;
}
