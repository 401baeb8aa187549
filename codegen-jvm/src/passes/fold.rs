//! Simplifies nodes as they are made. The result always has the type that the node would have had.

use std::cmp::Ordering;

use crate::ir::{Kind, Traits};
use crate::{Builder, Comparison, Expr, Operator, Type};

impl Builder {
    /// A node, or something simpler that does the same.
    #[inline(always)]
    pub(crate) fn folded(&self, kind: Kind, type_: Type, children: &[Expr]) -> Expr {
        let simpler = if self.options().optimisation() { self.simplify(kind, type_, children) } else { None };
        match simpler {
            // A binding must not surface in the block around it.
            Some(simpler) => self.widen(self.block(&[], simpler), type_),
            None => self.push(kind, type_, children),
        }
    }

    #[inline(always)]
    fn simplify(&self, kind: Kind, type_: Type, children: &[Expr]) -> Option<Expr> {
        let operand = |position: usize| self.node(children[position]).kind;
        let literal = match (kind, operand(0)) {
            (Kind::If, Kind::Int(condition)) => return Some(children[if condition == 0 { 2 } else { 1 }]),
            (Kind::Switch(table), Kind::Int(key)) => {
                let ir = self.ir();
                let case = ir.switches[table as usize].iter().find(|case| case.0 == key);
                return Some(children[case.map_or(1, |case| case.1 as usize + 2)]);
            }
            (Kind::Labelled(_), _) => {
                return (!self.node(children[0]).traits.contains(Traits::EXITS)).then_some(children[0]);
            }
            (Kind::Not, Kind::Int(value)) => Kind::Int((value == 0).into()),
            (Kind::Negate, value) => negate(value)?,
            (Kind::Convert, value) => convert(value, type_)?,
            (Kind::Binary(operator), left) => binary(operator, left, operand(1))?,
            (Kind::Compare(comparison), left) => Kind::Int(holds(comparison, order(left, operand(1))?).into()),
            _ => return None,
        };
        Some(self.push(literal, type_, &[]))
    }
}

/// The bits of a computed NaN depend on the machine, so it is left to be computed at run time.
fn float(value: f32) -> Option<Kind> {
    (!value.is_nan()).then(|| Kind::Float(value.to_bits()))
}

fn double(value: f64) -> Option<Kind> {
    (!value.is_nan()).then(|| Kind::Double(value.to_bits()))
}

fn negate(value: Kind) -> Option<Kind> {
    match value {
        Kind::Int(value) => Some(Kind::Int(value.wrapping_neg())),
        Kind::Long(value) => Some(Kind::Long(value.wrapping_neg())),
        Kind::Float(bits) => float(-f32::from_bits(bits)),
        Kind::Double(bits) => double(-f64::from_bits(bits)),
        _ => None,
    }
}

/// Rust's casts saturate, truncate and round as the JVM's do.
fn convert(value: Kind, target: Type) -> Option<Kind> {
    macro_rules! cast {
        ($value:expr) => {
            match target {
                Type::BYTE => Some(Kind::Int(($value as i32 as i8).into())),
                Type::CHAR => Some(Kind::Int(($value as i32 as u16).into())),
                Type::SHORT => Some(Kind::Int(($value as i32 as i16).into())),
                Type::LONG => Some(Kind::Long($value as i64)),
                Type::FLOAT => float($value as f32),
                Type::DOUBLE => double($value as f64),
                _ => Some(Kind::Int($value as i32)),
            }
        };
    }
    match value {
        Kind::Int(value) => cast!(i64::from(value)),
        Kind::Long(value) => cast!(value),
        Kind::Float(bits) => cast!(f32::from_bits(bits)),
        Kind::Double(bits) => cast!(f64::from_bits(bits)),
        _ => None,
    }
}

fn binary(operator: Operator, left: Kind, right: Kind) -> Option<Kind> {
    macro_rules! integer {
        ($left:expr, $right:expr) => {
            match operator {
                Operator::Divide | Operator::Remainder if $right == 0 => return None,
                Operator::Add => $left.wrapping_add($right),
                Operator::Subtract => $left.wrapping_sub($right),
                Operator::Multiply => $left.wrapping_mul($right),
                Operator::Divide => $left.wrapping_div($right),
                Operator::Remainder => $left.wrapping_rem($right),
                Operator::ShiftLeft => $left.wrapping_shl($right as u32),
                Operator::ShiftRight => $left.wrapping_shr($right as u32),
                Operator::ShiftRightUnsigned => $left.cast_unsigned().wrapping_shr($right as u32).cast_signed(),
                Operator::And => $left & $right,
                Operator::Or => $left | $right,
                Operator::Xor => $left ^ $right,
            }
        };
    }
    macro_rules! fractional {
        ($left:expr, $right:expr) => {
            match operator {
                Operator::Add => $left + $right,
                Operator::Subtract => $left - $right,
                Operator::Multiply => $left * $right,
                Operator::Divide => $left / $right,
                _ => return None,
            }
        };
    }
    match (left, right) {
        (Kind::Int(left), Kind::Int(right)) => Some(Kind::Int(integer!(left, right))),
        (Kind::Long(left), Kind::Long(right)) => Some(Kind::Long(integer!(left, right))),
        (Kind::Long(left), Kind::Int(right)) => Some(Kind::Long(integer!(left, i64::from(right)))),
        (Kind::Float(left), Kind::Float(right)) => float(fractional!(f32::from_bits(left), f32::from_bits(right))),
        (Kind::Double(left), Kind::Double(right)) => double(fractional!(f64::from_bits(left), f64::from_bits(right))),
        _ => None,
    }
}

fn order(left: Kind, right: Kind) -> Option<Ordering> {
    match (left, right) {
        (Kind::Int(left), Kind::Int(right)) => Some(left.cmp(&right)),
        (Kind::Long(left), Kind::Long(right)) => Some(left.cmp(&right)),
        (Kind::Float(left), Kind::Float(right)) => f32::from_bits(left).partial_cmp(&f32::from_bits(right)),
        (Kind::Double(left), Kind::Double(right)) => f64::from_bits(left).partial_cmp(&f64::from_bits(right)),
        (Kind::Null, Kind::Null) => Some(Ordering::Equal),
        _ => None,
    }
}

fn holds(comparison: Comparison, order: Ordering) -> bool {
    match comparison {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::GreaterOrEqual => order.is_ge(),
        Comparison::Greater => order.is_gt(),
        Comparison::LessOrEqual => order.is_le(),
    }
}
