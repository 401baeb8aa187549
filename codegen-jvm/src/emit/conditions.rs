//! Conditions, which become jumps without ever being values.

use super::{Emitter, Sink};
use crate::classfile::{Target, opcode, opposite};
use crate::ir::{Category, Kind, Node};
use crate::{Comparison, Expr, Type};

impl Emitter<'_> {
    pub(super) fn if_else(&mut self, node: &Node, sink: Sink) {
        let [condition, then, otherwise] = [0, 1, 2].map(|position| self.child(node, position));
        self.joining(sink, |emitter, sink| {
            for (outcome, taken, other) in [(false, otherwise, then), (true, then, otherwise)] {
                if let Some(target) = emitter.shortcut(taken, sink) {
                    emitter.branch(condition, outcome, target);
                    return emitter.emit(other, sink);
                }
            }
            let target = emitter.code.target(Type::VOID);
            emitter.branch(condition, false, target);
            emitter.emit(then, sink);
            emitter.code.place(target);
            emitter.emit(otherwise, sink);
        });
    }

    /// Makes a `boolean` of a comparison or negation.
    pub(super) fn truth_value(&mut self, node: &Node, sink: Sink) {
        self.joining(sink, |emitter, sink| {
            let target = emitter.code.target(Type::VOID);
            emitter.test(node, false, target);
            emitter.int(1);
            emitter.proceed(sink);
            emitter.code.place(target);
            emitter.int(0);
            emitter.proceed(sink);
        });
    }

    /// Jumps to `target` if `condition` has the value `outcome`, and else falls through.
    fn branch(&mut self, condition: Expr, outcome: bool, target: Target) {
        let node = self.ir[condition];
        match node.kind {
            _ if !self.code.is_reachable() => {}
            Kind::Int(value) if (value != 0) == outcome => self.code.jump(target),
            Kind::Int(_) => {}
            Kind::Not | Kind::Compare(_) | Kind::If | Kind::Block | Kind::Widen => {
                node.descend(|| self.at_line(&node, |emitter| emitter.test(&node, outcome, target)));
            }
            _ => {
                self.value(condition);
                self.code.branch(if outcome { opcode::IFNE } else { opcode::IFEQ }, 1, target);
            }
        }
    }

    fn test(&mut self, node: &Node, outcome: bool, target: Target) {
        match node.kind {
            Kind::Not => self.branch(self.child(node, 0), !outcome, target),
            Kind::Block => self.block(node, |emitter, value| emitter.branch(value, outcome, target)),
            Kind::If => self.test_branches(node, outcome, target),
            Kind::Compare(comparison) => {
                let (condition, taken) = self.compare(comparison, self.child(node, 0), self.child(node, 1));
                self.code.branch(if outcome { condition } else { opposite(condition) }, taken, target);
            }
            _ => self.branch(self.child(node, 0), outcome, target),
        }
    }

    /// A conditional as a condition. One with a constant branch is an `and` or an `or`.
    fn test_branches(&mut self, node: &Node, outcome: bool, target: Target) {
        let [condition, then, otherwise] = [0, 1, 2].map(|position| self.child(node, position));
        let end = self.code.target(Type::VOID);
        let destination = |value: i32| if (value != 0) == outcome { target } else { end };
        match (self.ir[then].kind, self.ir[otherwise].kind) {
            (Kind::Int(value), _) => {
                self.branch(condition, true, destination(value));
                self.branch(otherwise, outcome, target);
            }
            (_, Kind::Int(value)) => {
                self.branch(condition, false, destination(value));
                self.branch(then, outcome, target);
            }
            _ => {
                let second = self.code.target(Type::VOID);
                self.branch(condition, false, second);
                self.branch(then, outcome, target);
                self.code.jump(end);
                self.code.place(second);
                self.branch(otherwise, outcome, target);
            }
        }
        self.code.place(end);
    }

    /// Emits the operands, and returns the jump that is taken if the comparison holds, and how many it takes.
    fn compare(&mut self, comparison: Comparison, left: Expr, right: Expr) -> (u8, usize) {
        let (category, offset) = (self.ir[left].type_.category(), comparison as u8);
        self.value(left);
        match self.ir[right].kind {
            Kind::Int(0) => return (opcode::IFEQ + offset, 1),
            Kind::Null => return (opcode::IFNULL + offset, 1),
            _ => self.value(right),
        }
        // A NaN must compare as greater where less is asked for, and the other way round.
        let nan_is_greater = u8::from(matches!(comparison, Comparison::Less | Comparison::LessOrEqual));
        let instruction = match category {
            Category::Int => return (opcode::IF_ICMPEQ + offset, 2),
            Category::Reference => return (opcode::IF_ACMPEQ + offset, 2),
            Category::Long => opcode::LCMP,
            Category::Float => opcode::FCMPL + nan_is_greater,
            Category::Double => opcode::DCMPL + nan_is_greater,
        };
        self.code.emit([instruction], 2, Type::INT);
        (opcode::IFEQ + offset, 1)
    }
}
