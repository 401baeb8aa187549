//! Literals and arithmetic.

use super::Emitter;
use crate::classfile::opcode;
use crate::ir::{Kind, Node};
use crate::{Operator, Type};

impl Emitter<'_> {
    pub(super) fn int(&mut self, value: i32) {
        self.literal(Kind::Int(value), Type::INT);
    }

    pub(super) fn literal(&mut self, kind: Kind, type_: Type) {
        match kind {
            Kind::Null => self.code.emit([opcode::ACONST_NULL], 0, type_),
            Kind::Int(value @ -1..=5) => self.code.emit([opcode::ICONST_0.wrapping_add(value as u8)], 0, type_),
            Kind::Int(value @ -0x80..0x80) => self.code.emit([opcode::BIPUSH, value as u8], 0, type_),
            Kind::Int(value @ -0x8000..0x8000) => self.code.emit_with(opcode::SIPUSH, value as u16, 0, type_),
            Kind::Long(value @ 0..=1) => self.code.emit([opcode::LCONST_0 + value as u8], 0, type_),
            Kind::Float(0) => self.code.emit([opcode::FCONST_0], 0, type_),
            Kind::Double(0) => self.code.emit([opcode::DCONST_0], 0, type_),
            _ => match self.constant(kind).unwrap_or_default() {
                entry if type_.width() == 2 => self.code.emit_with(opcode::LDC2_W, entry, 0, type_),
                entry @ ..0x100 => self.code.emit([opcode::LDC, entry as u8], 0, type_),
                entry => self.code.emit_with(opcode::LDC_W, entry, 0, type_),
            },
        }
    }

    /// The entry of the constant pool for a literal.
    pub(super) fn constant(&mut self, kind: Kind) -> Option<u16> {
        Some(match kind {
            Kind::Int(value) => self.pool.number(Type::INT, value.cast_unsigned().into()),
            Kind::Long(value) => self.pool.number(Type::LONG, value.cast_unsigned()),
            Kind::Float(bits) => self.pool.number(Type::FLOAT, bits.into()),
            Kind::Double(bits) => self.pool.number(Type::DOUBLE, bits),
            Kind::String(text) => self.pool.string(self.ir, text),
            Kind::Class(class) => self.pool.class(self.ir, class),
            _ => return None,
        })
    }

    pub(super) fn binary(&mut self, node: &Node, operator: Operator) {
        let family = match operator {
            Operator::Add => opcode::IADD,
            Operator::Subtract => opcode::ISUB,
            Operator::Multiply => opcode::IMUL,
            Operator::Divide => opcode::IDIV,
            Operator::Remainder => opcode::IREM,
            Operator::ShiftLeft => opcode::ISHL,
            Operator::ShiftRight => opcode::ISHR,
            Operator::ShiftRightUnsigned => opcode::IUSHR,
            Operator::And => opcode::IAND,
            Operator::Or => opcode::IOR,
            Operator::Xor => opcode::IXOR,
        };
        self.operands(node);
        self.code.emit([family + node.type_.category() as u8], 2, node.type_);
    }

    pub(super) fn convert(&mut self, node: &Node) {
        self.operands(node);
        let (source, target) = (self.ir[self.child(node, 0)].type_.category() as u8, node.type_.category() as u8);
        if source != target {
            // Each source has three opcodes, for the other categories in order.
            self.code.emit([opcode::I2L + 3 * source + target - u8::from(target > source)], 1, node.type_);
        }
        match node.type_ {
            Type::BYTE => self.code.emit([opcode::I2B], 1, node.type_),
            Type::CHAR => self.code.emit([opcode::I2C], 1, node.type_),
            Type::SHORT => self.code.emit([opcode::I2S], 1, node.type_),
            _ => {}
        }
    }
}
