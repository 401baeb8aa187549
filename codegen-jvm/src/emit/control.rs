//! Blocks, switches, loops, labels and handlers.
//!
//! The operand stack is empty at every label, loop and handler: a handler loses it anyway, an exit then knows what to
//! leave, and HotSpot enters compiled code from a running loop only if it is.

use smallvec::SmallVec;

use super::{Emitter, Next, Sink};
use crate::classfile::{Target, opcode};
use crate::ir::{Kind, Node};
use crate::layout::Region;
use crate::{Expr, Label, Type};

impl Emitter<'_> {
    /// Emits the statements of a block, then lets `last` emit its value in their scope.
    pub(super) fn block(&mut self, node: &Node, last: impl FnOnce(&mut Self, Expr)) {
        self.scoped(|emitter| {
            let children = node.children();
            for position in children.start..children.end - 1 {
                let expr = emitter.ir.children[position];
                let statement = emitter.ir[expr];
                match statement.kind {
                    Kind::Bind(variable) => {
                        emitter.at_line(&statement, |it| it.bind(variable, it.child(&statement, 0)))
                    }
                    _ => emitter.emit(expr, Sink::DISCARD),
                }
            }
            last(emitter, emitter.ir.children[children.end - 1]);
        });
    }

    /// Runs `emit` with a version of `sink` that does not fall through, as paths other than the last need.
    pub(super) fn joining(&mut self, sink: Sink, emit: impl FnOnce(&mut Self, Sink)) {
        if sink.next != Next::FallThrough {
            return emit(self, sink);
        }
        let join = self.code.target(sink.type_);
        emit(self, Sink { next: Next::Jump(join), ..sink });
        self.code.place(join);
    }

    /// Like [`Self::joining`], with the operand stack kept in locals for the while.
    fn with_empty_stack(&mut self, sink: Sink, emit: impl FnOnce(&mut Self, Sink)) {
        if self.code.top().is_none() {
            return self.joining(sink, emit);
        }
        let scope = self.code.scope();
        let mut saved: SmallVec<[(u16, Type); 8]> = SmallVec::new();
        while let Some(type_) = self.code.top() {
            saved.push((self.code.store_new(type_), type_));
        }
        saved.reverse();
        self.joining(Sink::value(sink.type_), emit);
        if sink.type_ != Type::VOID {
            saved.push((self.code.store_new(sink.type_), sink.type_));
        }
        saved.into_iter().for_each(|(slot, type_)| self.code.load(slot, type_));
        self.code.restore(scope);
        self.proceed(sink);
    }

    pub(super) fn switch(&mut self, node: &Node, table: u32, sink: Sink) {
        self.joining(sink, |emitter, sink| {
            let branches = node.children().start + 1..node.children().end;
            let target = |position: usize| match emitter.shortcut(emitter.ir.children[position], sink) {
                Some(target) => (target, false),
                None => (emitter.code.target(Type::VOID), true),
            };
            let targets: Vec<(Target, bool)> = branches.clone().map(target).collect();
            emitter.value(emitter.child(node, 0));
            let table = emitter.ir.switches[table as usize].iter();
            let cases: Vec<_> = table.map(|&(key, case)| (key, targets[case as usize + 1].0)).collect();
            emitter.code.switch(&cases, targets[0].0);
            for (position, (target, has_code)) in branches.zip(targets) {
                if has_code {
                    emitter.code.place(target);
                    emitter.emit(emitter.ir.children[position], sink);
                }
            }
        });
    }

    /// The target that `expr` amounts to a jump to, if it does.
    pub(super) fn shortcut(&self, expr: Expr, sink: Sink) -> Option<Target> {
        let (mut node, mut sink) = (&self.ir[expr], sink);
        if let Kind::Exit(label) = node.kind
            && self.code.top().is_none()
        {
            (node, sink) = (&self.ir[self.child(node, 0)], self.labels[label.index()]?);
        }
        match sink.next {
            Next::Jump(target) if self.is_optimising && self.is_idle(node, sink) => Some(target),
            _ => None,
        }
    }

    pub(super) fn repeat(&mut self, node: &Node, number: u32) {
        self.drop_stack();
        let head = self.code.target(Type::VOID);
        self.code.enter(head);
        self.scoped(|emitter| {
            emitter.make_frames(Region::Loop(emitter.function, number));
            emitter.emit(emitter.child(node, 0), Sink { type_: Type::VOID, next: Next::Jump(head) });
        });
    }

    pub(super) fn labelled(&mut self, node: &Node, label: Label, sink: Sink) {
        self.with_empty_stack(sink, |emitter, sink| {
            let outer = emitter.labels[label.index()].replace(sink);
            emitter.emit(emitter.child(node, 0), sink);
            emitter.labels[label.index()] = outer;
        });
    }

    pub(super) fn exit(&mut self, node: &Node, label: Label) {
        let Some(sink) = self.labels[label.index()] else {
            return self.fail("exits a label that is not around the exit");
        };
        self.drop_stack();
        self.emit(self.child(node, 0), sink);
    }

    /// Drops operands that nothing will take, since control does not come back.
    fn drop_stack(&mut self) {
        while self.code.top().is_some() {
            self.code.pop();
        }
    }

    pub(super) fn try_catch(&mut self, node: &Node, sink: Sink) {
        self.with_empty_stack(sink, |emitter, sink| {
            let start = emitter.code.offset();
            emitter.emit(emitter.child(node, 0), sink);
            let covered = start..emitter.code.offset();
            for position in node.children().skip(1) {
                let handler = emitter.ir[emitter.ir.children[position]];
                let Kind::Catch(variable) = handler.kind else { continue };
                let type_ = emitter.ir[variable].type_;
                let class = if type_ == Type::THROWABLE { 0 } else { emitter.pool.class(emitter.ir, type_) };
                emitter.code.enter_handler(covered.clone(), class, type_);
                emitter.scoped(|emitter| {
                    let slot = emitter.code.store_new(type_);
                    emitter.adopt(variable, slot);
                    emitter.emit(emitter.child(&handler, 0), sink);
                });
            }
        });
    }

    pub(super) fn monitor(&mut self, node: &Node, sink: Sink) {
        self.with_empty_stack(sink, |emitter, sink| {
            let scope = emitter.code.scope();
            emitter.value(emitter.child(node, 0));
            let lock = emitter.code.store_new(Type::OBJECT);
            let with_lock = |emitter: &mut Self, instruction: u8| {
                emitter.code.load(lock, Type::OBJECT);
                emitter.code.emit([instruction], 1, Type::VOID);
            };
            emitter.code.mark_line(emitter.line);
            with_lock(emitter, opcode::MONITORENTER);
            let start = emitter.code.offset();
            emitter.emit(emitter.child(node, 1), Sink::value(sink.type_));
            with_lock(emitter, opcode::MONITOREXIT);
            let covered = start..emitter.code.offset();
            emitter.proceed(sink);
            if !covered.is_empty() {
                emitter.code.enter_handler(covered, 0, Type::THROWABLE);
                with_lock(emitter, opcode::MONITOREXIT);
                emitter.code.emit_last(opcode::ATHROW);
            }
            emitter.code.restore(scope);
        });
    }
}
