//! Literals, variables and operations on primitives.

use super::Builder;
use crate::ir::{Category, Kind, encode};
use crate::{Comparison, Expr, Invoke, Operator, Type, Variable};

/// The most bytes in one string of a constant pool.
const STRING_LIMIT: usize = u16::MAX as usize;

impl Builder {
    /// The expression that does nothing, of type `void`.
    pub fn nothing(&self) -> Expr {
        self.push(Kind::Nothing, Type::VOID, &[])
    }

    /// `null`.
    pub fn null(&self) -> Expr {
        self.push(Kind::Null, Type::NULL, &[])
    }

    /// A `boolean`.
    pub fn boolean(&self, value: bool) -> Expr {
        self.push(Kind::Int(value.into()), Type::BOOLEAN, &[])
    }

    /// An `int`.
    pub fn int(&self, value: i32) -> Expr {
        self.push(Kind::Int(value), Type::INT, &[])
    }

    /// A `long`.
    pub fn long(&self, value: i64) -> Expr {
        self.push(Kind::Long(value), Type::LONG, &[])
    }

    /// A `float`.
    pub fn float(&self, value: f32) -> Expr {
        self.push(Kind::Float(value.to_bits()), Type::FLOAT, &[])
    }

    /// A `double`.
    pub fn double(&self, value: f64) -> Expr {
        self.push(Kind::Double(value.to_bits()), Type::DOUBLE, &[])
    }

    /// An interned `String` of any length.
    pub fn string(&self, text: &str) -> Expr {
        // Encoding at most doubles the length.
        if text.len() > STRING_LIMIT / 2 {
            return self.encoded_string(&encode(text.encode_utf16()));
        }
        let symbol = self.ir_mut().symbols.intern(text);
        self.push(Kind::String(symbol), Type::STRING, &[])
    }

    /// An interned `String` of any length, from code units that may include lone surrogates.
    pub fn string_utf16(&self, units: &[u16]) -> Expr {
        self.encoded_string(&encode(units.iter().copied()))
    }

    fn encoded_string(&self, mut bytes: &[u8]) -> Expr {
        if bytes.len() <= STRING_LIMIT {
            let symbol = self.ir_mut().symbols.intern_encoded(bytes);
            return self.push(Kind::String(symbol), Type::STRING, &[]);
        }
        let mut pieces = Vec::new();
        while !bytes.is_empty() {
            let is_boundary = |&end: &usize| bytes.get(end).is_none_or(|byte| byte & 0xC0 != 0x80);
            let end = (0..=bytes.len().min(STRING_LIMIT)).rfind(is_boundary).unwrap_or(bytes.len());
            pieces.push(self.encoded_string(&bytes[..end]));
            bytes = &bytes[end..];
        }
        let text = self.class_type("java/lang/CharSequence");
        let join = self.method(Invoke::Static, Type::STRING, "join", &[text, self.array_type(text)], Type::STRING);
        let intern = self.method(Invoke::Virtual, Type::STRING, "intern", &[], Type::STRING);
        self.constant(self.call(intern, &[self.call(join, &[self.string(""), self.array(text, &pieces)])]))
    }

    /// The `Class` object of any type.
    pub fn class_literal(&self, type_: Type) -> Expr {
        let class = self.class_type("java/lang/Class");
        let wrapper = match type_ {
            _ if type_.is_reference() => return self.push(Kind::Class(type_), class, &[]),
            Type::VOID => self.class_type("java/lang/Void"),
            _ => {
                let mut ir = self.ir_mut();
                let (wrap, _) = ir.boxing(type_);
                ir[wrap].owner
            }
        };
        self.get_static(self.static_field(wrapper, "TYPE", class))
    }

    /// The zero, `false` or `null` of a type; for `void`, nothing.
    pub fn default_value(&self, type_: Type) -> Expr {
        let kind = match type_.category() {
            _ if type_ == Type::VOID => Kind::Nothing,
            Category::Int => Kind::Int(0),
            Category::Long => Kind::Long(0),
            Category::Float => Kind::Float(0),
            Category::Double => Kind::Double(0),
            Category::Reference => Kind::Null,
        };
        self.push(kind, type_.denotable(), &[])
    }

    /// A new local variable, to be bound once: by [`bind`](Self::bind), as a parameter, or by a handler or pattern.
    ///
    /// Any variable can be assigned, and any can be used by nested functions, which then share it.
    pub fn variable(&self, type_: Type) -> Variable {
        if type_ == Type::VOID {
            self.invalid("a variable cannot be `void`".into());
        }
        self.ir_mut().variable(type_.denotable())
    }

    /// Has `variable` let go of its object where it is last read, instead of where its scope ends.
    ///
    /// This is for the head of a lazy sequence, which would keep every element that a long call goes on to compute. Say
    /// it before the variable is read. It does nothing for a global, or for the copy that a closure keeps.
    pub fn make_transient(&self, variable: Variable) {
        let data = &mut self.ir_mut()[variable];
        data.is_transient = data.type_.is_reference();
    }

    /// Makes every variable of this reference type [transient](Self::make_transient), from now on.
    pub fn make_type_transient(&self, type_: Type) {
        self.ir_mut().transient_types.extend(type_.is_reference().then_some(type_));
    }

    /// The type that `variable` was made with.
    pub fn variable_type(&self, variable: Variable) -> Type {
        self.ir()[variable].type_
    }

    /// The statement that makes a fresh `variable` hold `value`.
    ///
    /// It must stand directly in a [`block`](Self::block), and the variable is in scope for the rest of that block.
    /// For a global this is the same as [`set`](Self::set).
    pub fn bind(&self, variable: Variable, value: Expr) -> Expr {
        self.store(Kind::Bind(variable), variable, value)
    }

    /// The value of `variable`.
    pub fn get(&self, variable: Variable) -> Expr {
        let data = self.ir()[variable];
        self.push(data.global.map_or(Kind::Get(variable), Kind::GetField), data.type_, &[])
    }

    /// The statement that assigns `value` to `variable`.
    pub fn set(&self, variable: Variable, value: Expr) -> Expr {
        self.store(Kind::Set(variable), variable, value)
    }

    fn store(&self, kind: Kind, variable: Variable, value: Expr) -> Expr {
        let data = self.ir()[variable];
        let value = self.fit(value, data.type_, "the value of a variable");
        self.push(data.global.map_or(kind, Kind::SetField), Type::VOID, &[value])
    }

    /// Arithmetic on two `int`s, `long`s, `float`s or `double`s, or a bitwise operation on integers or `boolean`s.
    pub fn binary(&self, operator: Operator, left: Expr, right: Expr) -> Expr {
        use Operator::{And, Or, ShiftLeft, ShiftRight, ShiftRightUnsigned, Xor};
        let is_shift = matches!(operator, ShiftLeft | ShiftRight | ShiftRightUnsigned);
        let is_bitwise = matches!(operator, And | Or | Xor);
        let type_ = match self.type_of(left) {
            Type::NEVER => return left,
            Type::BOOLEAN if is_bitwise && self.type_of(right) == Type::BOOLEAN => Type::BOOLEAN,
            Type::FLOAT | Type::DOUBLE if is_shift || is_bitwise => {
                return self.mismatch("the operand of a bitwise operator", "an integer", left);
            }
            type_ if type_.is_primitive() => type_.category().widest(),
            _ => return self.mismatch("the operand of an operator", "a primitive", left),
        };
        let right = self.fit(right, if is_shift { Type::INT } else { type_ }, "the right operand");
        self.folded(Kind::Binary(operator), type_, &[left, right])
    }

    /// The negation of a number.
    pub fn negate(&self, value: Expr) -> Expr {
        match self.type_of(value) {
            Type::NEVER => value,
            type_ if type_.is_primitive() => self.folded(Kind::Negate, type_.category().widest(), &[value]),
            _ => self.mismatch("the operand of a negation", "a primitive", value),
        }
    }

    /// Compares two primitives of one kind, or two references for identity.
    pub fn compare(&self, comparison: Comparison, left: Expr, right: Expr) -> Expr {
        let type_ = self.type_of(left);
        let is_identity = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        if type_ == Type::NEVER {
            return self.widen(left, Type::BOOLEAN);
        }
        if !(type_.is_primitive() || type_.is_reference() && is_identity) {
            return self.mismatch("the operand of a comparison", "a primitive", left);
        }
        let right = self.fit(right, type_.category().widest(), "the right operand");
        self.folded(Kind::Compare(comparison), Type::BOOLEAN, &[left, right])
    }

    /// Whether a reference is `null`.
    pub fn is_null(&self, value: Expr) -> Expr {
        self.compare(Comparison::Equal, value, self.null())
    }

    /// Converts a primitive to a numeric type, as a cast does in Java. A `boolean` counts as 0 or 1.
    pub fn convert(&self, value: Expr, target: Type) -> Expr {
        match self.type_of(value) {
            source if source == target || source == Type::NEVER => self.widen(value, target),
            source if !source.is_primitive() => self.mismatch("the operand of a conversion", "a primitive", value),
            _ if !target.is_primitive() || target == Type::BOOLEAN => {
                self.invalid("a conversion must yield a number".into())
            }
            _ => self.folded(Kind::Convert, target, &[value]),
        }
    }

    /// Wraps a primitive in its class from `java.lang`. A reference is left as it is.
    pub fn boxed(&self, value: Expr) -> Expr {
        match self.type_of(value) {
            Type::VOID => self.mismatch("what is boxed", "a value", value),
            type_ if type_.is_reference() => value,
            type_ => {
                let (wrap, _) = self.ir_mut().boxing(type_);
                self.call(wrap, &[value])
            }
        }
    }

    /// Undoes [`boxed`](Self::boxed): unwraps a primitive of type `target`, or casts if that is a reference type.
    pub fn unboxed(&self, value: Expr, target: Type) -> Expr {
        if !target.is_primitive() {
            return self.cast(value, target);
        }
        let (wrap, unwrap) = self.ir_mut().boxing(target);
        let inner = self.without_widening(value);
        if self.options.optimisation() && self.node(inner).kind == Kind::Invoke(wrap) {
            return self.widen(self.children(inner)[0], target);
        }
        self.call(unwrap, &[value])
    }
}
