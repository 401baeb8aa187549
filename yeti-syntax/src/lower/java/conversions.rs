//! The code of conversions, in both directions.

use codegen_jvm::{Comparison, Expr, Invoke, Operator, Type};

use crate::java::{Conversion, JavaType, NUM, Primitive, STRING};
use crate::lower::Lowering;
use crate::lower::values::{LONG_BITS, Value};
use crate::syntax::tree::ExpressionId;

const CONVERSIONS: &str = "yeti/lang/Conversions";

impl Lowering<'_> {
    /// Applies the implicit conversion that the checker found for the expression, if it found one.
    #[inline]
    pub(in crate::lower) fn coerced(&mut self, id: ExpressionId, value: Value) -> Value {
        match self.inference.java().coercions.get(&id) {
            Some(conversion) => self.converted(value, conversion).into(),
            None => value,
        }
    }

    /// `as` or `unsafely_as`, also to or from an opaque type. If `id` is a section, `value` is its argument.
    pub(in crate::lower) fn java_cast(&mut self, id: ExpressionId, value: Value) -> Value {
        let facts = self.inference.java();
        let code = match (facts.conversions.get(&id), facts.types.get(&id)) {
            (Some(conversion), _) => self.converted(value, conversion),
            (_, Some(class)) => self.builder.cast(self.object(value), self.jvm_type(class)),
            (None, None) => return value,
        };
        self.builder.cast(code, Type::OBJECT).into()
    }

    /// The value of an expression, converted for Java.
    pub(super) fn passed(&mut self, id: ExpressionId, conversion: &Conversion) -> Expr {
        let value = self.value(id);
        self.converted(value, conversion)
    }

    /// The Yeti value of `code`, which gives a `ty`.
    pub(super) fn received(&mut self, code: Expr, ty: &JavaType) -> Value {
        let builder = self.builder;
        match ty {
            JavaType::Primitive(Primitive::Char) => {
                self.helper("java/lang/String", "valueOf", code, Type::CHAR, Type::STRING).into()
            }
            JavaType::Primitive(Primitive::Byte) => {
                let unsigned = builder.binary(Operator::And, code, builder.int(u8::MAX.into()));
                Value::Computed(builder.convert(unsigned, Type::LONG), u8::BITS + 1)
            }
            JavaType::Primitive(_) => self.computed(code),
            _ if ty.is_class(STRING) => self.converted(code.into(), &Conversion::DefinedString).into(),
            _ if ty.is_class(NUM) => builder.cast(code, self.classes.number).into(),
            _ => builder.cast(code, Type::OBJECT).into(),
        }
    }

    fn converted(&mut self, value: Value, conversion: &Conversion) -> Expr {
        let (builder, classes) = (self.builder, self.classes);
        let class = |name| builder.class_type(name);
        let (owner, method, parameter, result) = match *conversion {
            Conversion::Same => return self.object(value),
            Conversion::Primitive(primitive) => return self.primitive(value, primitive),
            Conversion::Boxed(primitive) => return builder.boxed(self.primitive(value, primitive)),
            Conversion::Array { ref element, ref each } => return self.array_of_list(value, element, each),
            Conversion::Builder(name) => {
                return builder.call(builder.constructor(self.jvm_class(name), &[Type::STRING]), &[self.object(value)]);
            }
            // A literal is never `undef_str`.
            Conversion::NullableString
                if matches!(value, Value::Constant(_)) && self.type_of(value) == Type::STRING =>
            {
                return self.code(value);
            }
            Conversion::NullableString => (CONVERSIONS, "nullable", Type::STRING, Type::STRING),
            Conversion::BigInteger => (CONVERSIONS, "bigInteger", classes.number, class("java/math/BigInteger")),
            Conversion::BigDecimal => (CONVERSIONS, "bigDecimal", classes.number, class("java/math/BigDecimal")),
            Conversion::Characters => (CONVERSIONS, "characters", Type::STRING, builder.array_type(Type::CHAR)),
            Conversion::List => (CONVERSIONS, "list", classes.list, class("java/util/List")),
            Conversion::Set => (CONVERSIONS, "set", classes.list, class("java/util/Set")),
            Conversion::Hash => (CONVERSIONS, "hash", class("java/util/Map"), class("yeti/lang/Hash")),
            Conversion::DefinedString => ("yeti/lang/Core", "orUndefined", Type::STRING, Type::STRING),
            Conversion::WrapObjects => (CONVERSIONS, "wrapObjects", Type::OBJECT_ARRAY, classes.array),
            Conversion::WrapStrings => (CONVERSIONS, "wrapStrings", Type::OBJECT_ARRAY, classes.array),
            Conversion::WrapPrimitives => ("yeti/lang/PArray", "wrap", Type::OBJECT, classes.list),
        };
        let object = self.object(value);
        self.helper(owner, method, object, parameter, result)
    }

    /// Calls a static method of one parameter.
    fn helper(&self, owner: &str, name: &str, argument: Expr, parameter: Type, result: Type) -> Expr {
        let method = self.builder.method(Invoke::Static, self.builder.class_type(owner), name, &[parameter], result);
        self.builder.call(method, &[argument])
    }

    fn primitive(&mut self, value: Value, primitive: Primitive) -> Expr {
        let target = self.jvm_type(&JavaType::Primitive(primitive));
        match primitive {
            Primitive::Char => {
                let text = self.object(value);
                self.helper(CONVERSIONS, "character", text, Type::STRING, Type::CHAR)
            }
            Primitive::Byte | Primitive::Short => self.builder.convert(self.represented(value, Type::INT), target),
            Primitive::Float => self.builder.convert(self.represented(value, Type::DOUBLE), target),
            _ => self.builder.convert(self.represented(value, target), target),
        }
    }

    /// Copies a list to a new array, in a function of its own.
    fn array_of_list(&mut self, list: Value, element: &JavaType, each: &Conversion) -> Expr {
        let (builder, element) = (self.builder, self.jvm_type(element));
        let list = self.object(list);
        let items = self.helper(CONVERSIONS, "elements", list, self.classes.list, Type::OBJECT_ARRAY);
        if element == Type::OBJECT && *each == Conversion::Same {
            return items;
        }
        let types = [Type::OBJECT_ARRAY, builder.array_type(element), Type::INT, Type::OBJECT];
        let [source, array, index, item] = types.map(|ty| builder.variable(ty));
        let length = || builder.array_length(builder.get(source));
        let converted = self.converted(Value::Variable(item, LONG_BITS), each);
        let step = [
            builder.bind(item, builder.get_element(builder.get(source), builder.get(index))),
            builder.set_element(builder.get(array), builder.get(index), converted),
            builder.set(index, builder.binary(Operator::Add, builder.get(index), builder.int(1))),
        ];
        let has_more = builder.compare(Comparison::Less, builder.get(index), length());
        let statements = [
            builder.bind(array, builder.new_array(element, length())),
            builder.bind(index, builder.int(0)),
            builder.repeat_while(has_more, builder.block(&step, builder.nothing())),
        ];
        let copy = builder.function("toArray", &[source], builder.array_type(element));
        builder.define(copy, builder.block(&statements, builder.get(array)));
        builder.call_function(copy, &[items])
    }
}
