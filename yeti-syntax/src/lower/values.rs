//! Values in their various representations, and the conversions between those.
//!
//! The JVM type of a value's code tells its representation: `boolean`; `long` for an integer; `double` for a float;
//! `void` for unit; and any reference type for the object that stands for the value everywhere else.

use codegen_jvm::{Expr, Type, Variable};
use rustc_hash::FxHashMap;
use source_core::Name;

use super::{Lowering, runtime};
use crate::syntax::tree::Number;

/// How many bits an unboxed integer needs at most, with its sign. It tells when arithmetic cannot overflow.
pub(super) type Bits = u32;

pub(super) const LONG_BITS: Bits = i64::BITS;

#[derive(Clone, Copy, Debug)]
pub(super) enum Value {
    Integer(i64),
    Float(f64),
    /// A literal or a static constant.
    Constant(Expr),
    /// Makes an immutable object out of constants, so it can be made once and kept.
    Closed(Expr),
    /// A variable that is never assigned.
    Variable(Variable, Bits),
    /// Code that must be run exactly once, in its turn.
    Computed(Expr, Bits),
    /// Like `Computed`, for any number in a `long`, so that a function can return an integer without a box. The runtime
    /// keeps any other number aside until it is unpacked, so no other code may run in between.
    Packed(Expr),
}

impl From<Expr> for Value {
    fn from(code: Expr) -> Self {
        Self::Computed(code, LONG_BITS)
    }
}

impl Value {
    /// Whether it needs no variable and has no effect.
    pub(super) fn is_closed(self) -> bool {
        !matches!(self, Self::Variable(..) | Self::Computed(..) | Self::Packed(_))
    }

    /// Whether it is the same whenever it is evaluated, and has no effect.
    pub(super) fn is_stable(self) -> bool {
        !matches!(self, Self::Computed(..) | Self::Packed(_))
    }

    pub(super) fn bits(self) -> Bits {
        match self {
            Self::Integer(value) => LONG_BITS + 1 - (value ^ (value >> 63)).leading_zeros(),
            Self::Variable(_, bits) | Self::Computed(_, bits) => bits,
            _ => LONG_BITS,
        }
    }
}

/// The branches of a conditional, in one representation.
#[derive(Debug)]
pub(super) struct Alternatives {
    pub(super) representation: Type,
    pub(super) code: Vec<Expr>,
    /// Absent if they are packed.
    bits: Option<Bits>,
}

impl Alternatives {
    /// The value of code that chooses among them.
    pub(super) fn chosen_by(&self, choice: Expr) -> Value {
        self.bits.map_or(Value::Packed(choice), |bits| Value::Computed(choice, bits))
    }
}

/// The static constants that are shared by all their uses in a file.
#[derive(Debug, Default)]
pub(super) struct Constants {
    integers: FxHashMap<i64, Expr>,
    /// The literals that spell fields and tags.
    names: FxHashMap<Name, Expr>,
    /// Variants whose value is unit.
    pub(super) tags: FxHashMap<Name, Expr>,
}

impl Lowering<'_> {
    pub(super) fn unit_value(&self) -> Value {
        Value::Constant(self.builder.null())
    }

    pub(super) fn name_string(&mut self, name: Name) -> Expr {
        let spell = || self.builder.string(self.inference.types.names().text(name));
        *self.constants.names.entry(name).or_insert_with(spell)
    }

    pub(super) fn number(&mut self, number: &Number) -> Value {
        match *number {
            Number::Integer(value) => Value::Integer(value),
            Number::Float(value) => Value::Float(value),
            Number::Written(ref text) => Value::Closed(self.call(&runtime::PARSE_NUMBER, &[self.builder.string(text)])),
        }
    }

    pub(super) fn type_of(&self, value: Value) -> Type {
        match value {
            Value::Integer(_) => Type::LONG,
            Value::Float(_) => Type::DOUBLE,
            Value::Packed(_) => self.classes.number,
            Value::Variable(variable, _) => self.builder.variable_type(variable),
            Value::Constant(code) | Value::Closed(code) | Value::Computed(code, _) => self.builder.type_of(code),
        }
    }

    /// The value in the representation that it has.
    pub(super) fn code(&self, value: Value) -> Expr {
        match value {
            Value::Integer(value) => self.builder.long(value),
            Value::Float(value) => self.builder.double(value),
            Value::Variable(variable, _) => self.builder.get(variable),
            Value::Closed(code) => self.hoisted(code),
            Value::Packed(code) => self.builder.call(self.classes.unpack, &[code]),
            Value::Constant(code) | Value::Computed(code, _) => code,
        }
    }

    /// Code that has no effect and needs no variable, evaluated just once.
    pub(super) fn hoisted(&self, code: Expr) -> Expr {
        if self.depth == 0 { code } else { self.builder.constant(code) }
    }

    /// The value as an object, or `null`.
    pub(super) fn object(&mut self, value: Value) -> Expr {
        match value {
            Value::Integer(integer) if self.depth > 0 => {
                if let Some(&constant) = self.constants.integers.get(&integer) {
                    return constant;
                }
                let constant = self.builder.constant(self.unhoisted(value));
                self.constants.integers.insert(integer, constant);
                constant
            }
            Value::Float(_) | Value::Closed(_) => {
                let code = self.unhoisted(value);
                self.hoisted(code)
            }
            Value::Computed(code, _) if self.builder.type_of(code).is_reference() => code,
            _ => self.unhoisted(value),
        }
    }

    /// Like [`object`](Self::object), for a part of a larger constant.
    pub(super) fn unhoisted(&mut self, value: Value) -> Expr {
        let code = if let Value::Closed(code) = value { code } else { self.code(value) };
        match self.builder.type_of(code) {
            Type::LONG => self.call(&runtime::BOX_INTEGER, &[code]),
            Type::DOUBLE => self.call(&runtime::BOX_FLOAT, &[code]),
            Type::VOID => self.builder.block(&[code], self.builder.null()),
            Type::BOOLEAN => self.builder.boxed(code),
            _ => code,
        }
    }

    /// The value in the representation `target`: a reference type, `boolean`, `void`, or `int`, `long` or `double`, to
    /// which a number is cut or rounded.
    pub(super) fn represented(&mut self, value: Value, target: Type) -> Expr {
        let source = self.type_of(value);
        if target.is_reference() {
            return self.object(value);
        }
        if source == target || source == Type::NEVER || target == Type::VOID {
            return self.code(value);
        }
        if source.is_primitive() {
            return self.builder.convert(self.code(value), target);
        }
        let unbox = match target {
            Type::BOOLEAN => &runtime::IS_TRUE,
            Type::INT => &runtime::INT_VALUE,
            Type::LONG => &runtime::LONG_VALUE,
            _ => &runtime::DOUBLE_VALUE,
        };
        self.call(unbox, &[self.code(value)])
    }

    /// The value of code of any primitive type but `char`, or of a reference type.
    pub(super) fn computed(&self, code: Expr) -> Value {
        match self.builder.type_of(code) {
            Type::BYTE | Type::SHORT | Type::INT => Value::Computed(self.builder.convert(code, Type::LONG), i32::BITS),
            Type::FLOAT => self.builder.convert(code, Type::DOUBLE).into(),
            _ => code.into(),
        }
    }

    /// Evaluates `value` among `statements`, if it has to be, and gives a value that can be used any number of times.
    pub(super) fn stabilised(&mut self, value: Value, statements: &mut Vec<Expr>) -> Value {
        match value {
            Value::Closed(code) if self.depth > 0 => Value::Constant(self.builder.constant(code)),
            Value::Closed(_) | Value::Computed(..) | Value::Packed(_) => self.stored(value, false, statements),
            _ => value,
        }
    }

    /// Puts `value` in a new variable.
    pub(super) fn stored(&mut self, value: Value, is_global: bool, statements: &mut Vec<Expr>) -> Value {
        let code = self.code(value);
        if self.type_of(value) == Type::VOID {
            statements.push(code);
            return self.unit_value();
        }
        let variable = self.variable(self.type_of(value), is_global);
        statements.push(self.builder.bind(variable, code));
        Value::Variable(variable, value.bits())
    }

    pub(super) fn variable(&self, representation: Type, is_global: bool) -> Variable {
        if is_global { self.builder.global(representation) } else { self.builder.variable(representation) }
    }

    /// Runs `statements`, then yields `value`.
    pub(super) fn after(&self, statements: &[Expr], value: Value) -> Value {
        match value {
            _ if statements.is_empty() => value,
            Value::Packed(code) => Value::Packed(self.builder.block(statements, code)),
            _ => Value::Computed(self.builder.block(statements, self.code(value)), value.bits()),
        }
    }

    /// The code of a number as it is in [`Value::Packed`].
    pub(super) fn packed(&mut self, value: Value) -> Expr {
        match value {
            Value::Packed(code) => code,
            _ if self.type_of(value) == Type::NEVER => self.code(value),
            _ if self.type_of(value) == Type::LONG && value.bits() < LONG_BITS => self.code(value),
            _ => {
                let number = self.object(value);
                self.call(&runtime::PACK, &[number])
            }
        }
    }

    /// Gives alternative values one representation, in which a call among them keeps its tail position.
    pub(super) fn joined(&mut self, alternatives: &[Value]) -> Alternatives {
        let is_integer = |&value: &Value| self.type_of(value) == Type::LONG;
        let is_mixed = self.is_packing && alternatives.iter().any(is_integer) && !alternatives.iter().all(is_integer);
        if !is_mixed && !alternatives.iter().any(|value| matches!(value, Value::Packed(_))) {
            return self.joined_unpacked(alternatives);
        }
        let code = alternatives.iter().map(|&value| self.packed(value)).collect();
        Alternatives { representation: Type::LONG, code, bits: None }
    }

    /// The representation is unboxed only if every alternative is.
    pub(super) fn joined_unpacked(&mut self, alternatives: &[Value]) -> Alternatives {
        let is_number = |class| class == Type::LONG || class == Type::DOUBLE || class == self.classes.number;
        let join = |first, second| match (first, second) {
            _ if first == second => first,
            (Type::NEVER, other) | (other, Type::NEVER) => other,
            (Type::NULL, other) | (other, Type::NULL) if !other.is_primitive() => other,
            _ if is_number(first) && is_number(second) => self.classes.number,
            _ => Type::OBJECT,
        };
        let representation = match alternatives.iter().map(|&value| self.type_of(value)).fold(Type::NEVER, join) {
            Type::NEVER | Type::NULL => Type::OBJECT,
            common => common,
        };
        let bits = alternatives.iter().map(|value| value.bits()).max().unwrap_or(LONG_BITS);
        let code = alternatives.iter().map(|&value| self.represented(value, representation)).collect();
        Alternatives { representation, code, bits: Some(bits) }
    }
}
