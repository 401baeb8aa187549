//! `map[key]`, read and assigned.
//!
//! Code that may be hot reaches an array's storage itself. The JIT compiler then keeps a profile of the storage's kind
//! for that one site, and needs no box for the index or for a number that is read or written.

use codegen_jvm::{Expr, Type};

use super::values::Value;
use super::{Lowering, runtime};
use crate::syntax::tree::ExpressionId;
use crate::types::{Kind, MapFamily};

impl Lowering<'_> {
    pub(super) fn index(&mut self, map: ExpressionId, key: ExpressionId) -> Value {
        if let Kind::JavaArray(_) = self.kind_of(map) {
            return self.java_element(map, key);
        }
        self.access(map, key, None).into()
    }

    pub(super) fn element_assignment(&mut self, map: ExpressionId, key: ExpressionId, source: ExpressionId) -> Expr {
        if let Kind::JavaArray(_) = self.kind_of(map) {
            return self.java_element_assignment(map, key, source);
        }
        self.access(map, key, Some(source))
    }

    /// Reads an element, or assigns `source` to it.
    fn access(&mut self, map: ExpressionId, key: ExpressionId, source: Option<ExpressionId>) -> Expr {
        let family = if let Kind::Map { family, .. } = self.kind_of(map) { family } else { MapFamily::Any };
        let may_be_array = family != MapFamily::Hash && matches!(self.kind_of(key), Kind::Number | Kind::Unknown);
        let mut operands: Vec<_> = [map, key].into_iter().chain(source).map(|id| self.value(id)).collect();
        if !(self.optimise && self.depth > 0 && may_be_array) {
            return self.access_any(&operands);
        }
        let (builder, mut statements) = (self.builder, Vec::new());
        operands.iter_mut().for_each(|operand| *operand = self.stabilised(*operand, &mut statements));
        let mut access = self.access_array(&operands);
        if family != MapFamily::Array {
            let is_array = builder.instance_of(self.object(operands[0]), self.classes.array);
            access = builder.if_else(builder.type_of(access), is_array, access, self.access_any(&operands));
        }
        builder.block(&statements, access)
    }

    fn access_any(&mut self, operands: &[Value]) -> Expr {
        let operands: Vec<_> = operands.iter().map(|&operand| self.object(operand)).collect();
        self.call(if operands.len() == 2 { &runtime::AT } else { &runtime::PUT }, &operands)
    }

    /// The `operands` are stable.
    fn access_array(&mut self, operands: &[Value]) -> Expr {
        let [array, same_array] = [(); 2].map(|()| self.object(operands[0]));
        let index = self.represented(operands[1], Type::LONG);
        let mut arguments =
            vec![self.call(&runtime::STORAGE, &[array]), self.call(&runtime::SLOT, &[same_array, index])];
        arguments.extend(operands.get(2).map(|&value| self.object(value)));
        self.call(if operands.len() == 2 { &runtime::GET_SLOT } else { &runtime::SET_SLOT }, &arguments)
    }
}
