//! Arithmetic and comparison that is better than a call of the standard function.
//!
//! A float on either side makes the result a float, whatever the other side is. Integers are added and multiplied as
//! `long`s where their sizes rule out overflow. The rest is a virtual call on the left operand, for which the JIT
//! compiler keeps a profile at each site, so it inlines the one kind that occurs there and removes the boxes.

use codegen_jvm::{Comparison, Expr, Operator, Type};

use super::Lowering;
use super::runtime::{self, Helper};
use super::values::{Bits, LONG_BITS, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
}

impl Arithmetic {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" => Self::Multiply,
            "/" => Self::Divide,
            "div" => Self::Quotient,
            "%" => Self::Remainder,
            "b_and" => Self::And,
            "b_or" => Self::Or,
            "xor" => Self::Xor,
            "shl" => Self::ShiftLeft,
            "shr" => Self::ShiftRight,
            _ => return None,
        })
    }

    pub(super) fn operator(self) -> Operator {
        match self {
            Self::Add => Operator::Add,
            Self::Subtract => Operator::Subtract,
            Self::Multiply => Operator::Multiply,
            Self::Divide | Self::Quotient => Operator::Divide,
            Self::Remainder => Operator::Remainder,
            Self::And => Operator::And,
            Self::Or => Operator::Or,
            Self::Xor => Operator::Xor,
            Self::ShiftLeft => Operator::ShiftLeft,
            Self::ShiftRight => Operator::ShiftRightUnsigned,
        }
    }

    /// Whether a float operand gives a float.
    pub(super) fn keeps_floats(self) -> bool {
        matches!(self, Self::Add | Self::Subtract | Self::Multiply | Self::Divide)
    }

    /// The size of the result for two integers, if it is an integer.
    pub(super) fn result_bits(self, left: Value, right: Value) -> Option<Bits> {
        let (widest, narrowest) = (left.bits().max(right.bits()), left.bits().min(right.bits()));
        Some(match (self, right) {
            (Self::Add | Self::Subtract, _) => widest + 1,
            (Self::Multiply, _) => left.bits() + right.bits(),
            (Self::Quotient, Value::Integer(1..)) => left.bits(),
            (Self::Quotient, _) => left.bits() + 1,
            (Self::Remainder, _) => narrowest,
            (Self::And, Value::Integer(0..)) => right.bits(),
            (Self::And | Self::Or | Self::Xor, _) => widest,
            (Self::ShiftLeft, Value::Integer(count @ 0..64)) => left.bits() + count as Bits,
            (Self::ShiftRight, Value::Integer(count @ 1..64)) => LONG_BITS + 1 - count as Bits,
            (Self::Divide | Self::ShiftLeft | Self::ShiftRight, _) => return None,
        })
    }

    fn folded(self, left: Value, right: Value) -> Option<Value> {
        match (self, left, right) {
            (Self::Add, Value::Integer(left), Value::Integer(right)) => left.checked_add(right).map(Value::Integer),
            (Self::Subtract, Value::Integer(left), Value::Integer(right)) => {
                left.checked_sub(right).map(Value::Integer)
            }
            (Self::Multiply, Value::Integer(left), Value::Integer(right)) => {
                left.checked_mul(right).map(Value::Integer)
            }
            (Self::Subtract, Value::Integer(0), Value::Float(right)) => Some(Value::Float(0.0 - right)),
            _ => None,
        }
    }
}

/// The comparison that gives the same answer with its operands exchanged.
fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::Greater => Comparison::Less,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        symmetric => symmetric,
    }
}

impl Lowering<'_> {
    pub(super) fn arithmetic(&mut self, operator: Arithmetic, left: Value, right: Value) -> Option<Value> {
        if let Some(value) = operator.folded(left, right) {
            return Some(value);
        }
        let types = [self.type_of(left), self.type_of(right)];
        if types.contains(&Type::DOUBLE) && operator.keeps_floats() {
            let [left, right] = [left, right].map(|operand| self.represented(operand, Type::DOUBLE));
            return Some(self.builder.binary(operator.operator(), left, right).into());
        }
        if types == [Type::LONG; 2]
            && let Some(bits @ ..=LONG_BITS) = operator.result_bits(left, right)
        {
            return Some(Value::Computed(self.on_longs(operator, left, right), bits));
        }
        let with_integer = match types {
            [_, Type::LONG] => self.with_integer(operator, left, right),
            [Type::LONG, _] if left.is_stable() || right.is_stable() => self.with_integer_first(operator, left, right),
            _ => None,
        };
        with_integer.or_else(|| self.on_objects(operator, left, right))
    }

    pub(super) fn on_longs(&mut self, operator: Arithmetic, left: Value, right: Value) -> Expr {
        let is_shift = matches!(operator, Arithmetic::ShiftLeft | Arithmetic::ShiftRight);
        let left = self.represented(left, Type::LONG);
        let right = self.represented(right, if is_shift { Type::INT } else { Type::LONG });
        self.builder.binary(operator.operator(), left, right)
    }

    fn with_integer(&mut self, operator: Arithmetic, number: Value, integer: Value) -> Option<Value> {
        let helper = match (operator, integer) {
            (Arithmetic::Add, _) => &runtime::ADD_LONG,
            (Arithmetic::Subtract, _) => &runtime::SUBTRACT_LONG,
            (Arithmetic::Multiply, _) => &runtime::MULTIPLY_LONG,
            (Arithmetic::Quotient, _) => &runtime::QUOTIENT_LONG,
            (Arithmetic::Remainder, _) => &runtime::REMAINDER_LONG,
            // A mask needs only the low bits, even of a big integer.
            (Arithmetic::And, Value::Integer(0..)) => {
                return Some(Value::Computed(self.on_longs(operator, number, integer), integer.bits()));
            }
            _ => return None,
        };
        let bits = if operator == Arithmetic::Remainder { integer.bits() } else { LONG_BITS };
        Some(Value::Computed(self.mixed_call(helper, number, integer), bits))
    }

    /// The operands are evaluated in the other order.
    fn with_integer_first(&mut self, operator: Arithmetic, integer: Value, number: Value) -> Option<Value> {
        match operator {
            Arithmetic::Add | Arithmetic::Multiply | Arithmetic::And => self.with_integer(operator, number, integer),
            Arithmetic::Subtract => {
                let is_closed = number.is_closed() && integer.is_closed();
                let operands =
                    [if is_closed { self.unhoisted(number) } else { self.object(number) }, self.code(integer)];
                let difference = self.call(&runtime::SUBTRACT_FROM_LONG, &operands);
                Some(if is_closed { Value::Closed(difference) } else { difference.into() })
            }
            _ => None,
        }
    }

    fn mixed_call(&mut self, helper: &'static Helper, number: Value, integer: Value) -> Expr {
        let operands = [self.object(number), self.code(integer)];
        self.call(helper, &operands)
    }

    fn on_objects(&mut self, operator: Arithmetic, left: Value, right: Value) -> Option<Value> {
        let helper = match operator {
            Arithmetic::Add => &runtime::ADD,
            Arithmetic::Subtract => &runtime::SUBTRACT,
            Arithmetic::Multiply => &runtime::MULTIPLY,
            Arithmetic::Divide => &runtime::DIVIDE,
            Arithmetic::Quotient => &runtime::QUOTIENT,
            Arithmetic::Remainder => &runtime::REMAINDER,
            _ => return None,
        };
        let operands = [self.object(left), self.object(right)];
        Some(self.call(helper, &operands).into())
    }

    /// Compares two values of which at least one is known to be a number.
    pub(super) fn comparison(&mut self, comparison: Comparison, left: Value, right: Value) -> Option<Expr> {
        let types = [self.type_of(left), self.type_of(right)];
        Some(match types {
            [Type::DOUBLE, _] | [_, Type::DOUBLE] => self.float_comparison(comparison, left, right),
            [Type::LONG, Type::LONG] => self.builder.compare(comparison, self.code(left), self.code(right)),
            [_, Type::LONG] => self.boxed_comparison(comparison, left, self.code(right)),
            [Type::LONG, _] if left.is_stable() || right.is_stable() => {
                self.boxed_comparison(mirrored(comparison), right, self.code(left))
            }
            _ if types[0] == Type::LONG || types.contains(&self.classes.number) => {
                let right = self.object(right);
                self.boxed_comparison(comparison, left, right)
            }
            _ => return None,
        })
    }

    /// NaN is neither below nor above anything, and `a <= b` means that `a` is not above `b`.
    fn float_comparison(&mut self, comparison: Comparison, left: Value, right: Value) -> Expr {
        let [left, right] = [left, right].map(|operand| self.represented(operand, Type::DOUBLE));
        let builder = self.builder;
        match comparison {
            Comparison::LessOrEqual => builder.not(builder.compare(Comparison::Greater, left, right)),
            Comparison::GreaterOrEqual => builder.not(builder.compare(Comparison::Less, left, right)),
            _ => builder.compare(comparison, left, right),
        }
    }

    /// `right` is a `long` or an object.
    pub(super) fn boxed_comparison(&mut self, comparison: Comparison, left: Value, right: Expr) -> Expr {
        let (equals, compare) = match self.builder.type_of(right) {
            Type::LONG => (&runtime::EQUALS_LONG, &runtime::COMPARE_LONG),
            _ => (&runtime::NUMBER_EQUALS, &runtime::COMPARE),
        };
        let (builder, operands) = (self.builder, [self.object(left), right]);
        match comparison {
            Comparison::Equal => self.call(equals, &operands),
            Comparison::NotEqual => builder.not(self.call(equals, &operands)),
            _ => builder.compare(comparison, self.call(compare, &operands), builder.int(0)),
        }
    }
}
