//! Turns trees into instructions, and classes into files.

mod class;
mod conditions;
mod control;
mod objects;
mod primitives;
mod variables;

use crate::classfile::{Code, Pool, Target, opcode};
use crate::ir::{Ir, Kind, Node, Traits};
use crate::layout::Layout;
use crate::{Error, Expr, Function, Program, Type, Variable};

/// Where control goes after an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Next {
    FallThrough,
    Jump(Target),
    Return,
}

/// What becomes of an expression's value. Handing this down to the leaves avoids jumps to jumps and to returns.
#[derive(Clone, Copy, Debug)]
struct Sink {
    /// What is left on the stack: `void` to drop the value.
    type_: Type,
    next: Next,
}

impl Sink {
    const DISCARD: Self = Self::value(Type::VOID);

    const fn value(type_: Type) -> Self {
        Self { type_, next: Next::FallThrough }
    }
}

struct Emitter<'a> {
    ir: &'a mut Ir,
    layout: &'a Layout,
    is_optimising: bool,
    pool: Pool,
    code: Code,
    function: Function,
    line: u16,
    /// The slot of each variable that is in scope.
    slots: Vec<Option<u16>>,
    /// The variables that are in scope, innermost last.
    bound: Vec<Variable>,
    /// The sink of each label that is in scope.
    labels: Vec<Option<Sink>>,
}

/// Writes every class of the unit.
pub(crate) fn program(ir: &mut Ir, layout: &Layout, is_optimising: bool) -> Result<Program, Error> {
    let mut emitter = Emitter {
        slots: vec![None; ir.variables.len()],
        labels: vec![None; ir.labels.len()],
        ir,
        layout,
        is_optimising,
        pool: Pool::default(),
        code: Code::default(),
        function: Function::at(0),
        line: 0,
        bound: Vec::new(),
    };
    let mut program = Program::default();
    for position in 0..emitter.ir.classes.len() {
        program.add(emitter.class(position)?);
        emitter.ir.check()?;
    }
    Ok(program)
}

impl Emitter<'_> {
    fn emit(&mut self, expr: Expr, sink: Sink) {
        let node = self.ir[expr];
        if !self.code.is_reachable() {
            return;
        }
        if self.is_idle(&node, sink) {
            return self.proceed(sink);
        }
        node.descend(|| self.at_line(&node, |emitter| emitter.emit_node(&node, sink)));
    }

    /// Leaves the value of `expr` on the stack.
    fn value(&mut self, expr: Expr) {
        // Most operands are these, which need no sink.
        let node = &self.ir[expr];
        match node.kind {
            Kind::Get(variable) => self.get(variable),
            Kind::Int(_) | Kind::String(_) => self.literal(node.kind, node.type_),
            Kind::Invoke(_) | Kind::Cast | Kind::GetField(_) if self.code.is_reachable() => {
                let node = *node;
                node.descend(|| self.at_line(&node, |emitter| emitter.operation(&node)));
            }
            _ => self.emit(expr, Sink::value(node.type_)),
        }
    }

    /// Leaves the values of all children on the stack, and marks the line for the instruction that takes them.
    fn operands(&mut self, node: &Node) -> usize {
        node.children().for_each(|position| self.value(self.ir.children[position]));
        if node.traits.contains(Traits::EFFECTS) {
            self.code.mark_line(self.line);
        }
        node.children().len()
    }

    fn child(&self, node: &Node, position: usize) -> Expr {
        self.ir.children(node)[position]
    }

    /// Whether `node` needs no code at all.
    fn is_idle(&self, node: &Node, sink: Sink) -> bool {
        node.kind == Kind::Nothing
            || self.is_optimising && sink.type_ == Type::VOID && !node.traits.contains(Traits::EFFECTS)
    }

    #[inline(always)]
    fn at_line(&mut self, node: &Node, emit: impl FnOnce(&mut Self)) {
        let outer = self.line;
        if node.line != 0 {
            self.line = node.line;
        }
        emit(self);
        self.line = outer;
    }

    fn emit_node(&mut self, node: &Node, sink: Sink) {
        match node.kind {
            Kind::Block => self.block(node, |emitter, value| emitter.emit(value, sink)),
            Kind::Widen => self.emit(self.child(node, 0), sink),
            Kind::If => self.if_else(node, sink),
            Kind::Not | Kind::Compare(_) if sink.type_ != Type::VOID => self.truth_value(node, sink),
            Kind::Not | Kind::Compare(_) => {
                node.children().for_each(|position| self.emit(self.ir.children[position], Sink::DISCARD));
                self.proceed(sink);
            }
            Kind::Switch(table) => self.switch(node, table, sink),
            Kind::Loop(number) => self.repeat(node, number),
            Kind::Labelled(label) => self.labelled(node, label, sink),
            Kind::Exit(label) => self.exit(node, label),
            Kind::Try => self.try_catch(node, sink),
            Kind::Monitor => self.monitor(node, sink),
            Kind::Throw => {
                self.operands(node);
                self.code.emit_last(opcode::ATHROW);
            }
            Kind::Construct(parent, this) => self.construct(node, parent, this, sink),
            _ => {
                self.operation(node);
                if sink.type_ == Type::VOID && node.type_ != Type::VOID {
                    self.code.pop();
                }
                self.proceed(sink);
            }
        }
    }

    /// Emits a node that ends by falling through with its value.
    fn operation(&mut self, node: &Node) {
        match node.kind {
            Kind::Get(variable) => self.get(variable),
            Kind::LastGet(variable) => {
                self.get(variable);
                self.release(&[variable]);
            }
            Kind::Set(variable) => self.set(variable, self.child(node, 0)),
            // Outside a block's statements, nothing is in the scope of the variable.
            Kind::Bind(_) => self.emit(self.child(node, 0), Sink::DISCARD),
            Kind::Binary(operator) => self.binary(node, operator),
            Kind::Negate => {
                self.operands(node);
                self.code.emit([opcode::INEG + node.type_.category() as u8], 1, node.type_);
            }
            Kind::Convert => self.convert(node),
            Kind::Invoke(method) => self.invoke(node, method),
            Kind::Call(function) | Kind::LastCall(function) => self.call(node, function),
            Kind::Closure(function, convention) => self.closure(function, convention),
            Kind::Array => self.array(node),
            kind if kind.is_literal() || matches!(kind, Kind::Class(_)) => self.literal(kind, node.type_),
            _ => self.access(node),
        }
    }

    /// Goes where `sink` says, with its value already on the stack.
    #[inline]
    fn proceed(&mut self, sink: Sink) {
        match sink.next {
            Next::FallThrough => {}
            Next::Jump(target) => self.code.jump(target),
            Next::Return if sink.type_ == Type::VOID => self.code.emit_last(opcode::RETURN),
            Next::Return => self.code.emit_last(opcode::IRETURN + sink.type_.category() as u8),
        }
    }

    #[cold]
    fn fail(&mut self, predicate: &str) {
        let name = self.ir.function_name(self.function);
        let line = if self.line == 0 { String::new() } else { format!(" on line {}", self.line) };
        self.ir.fail(Error::Invalid(format!("{name} {predicate}{line}")));
        self.code.emit_last(opcode::ATHROW);
    }
}
