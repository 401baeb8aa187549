//! Assembles the code of one method, and tracks the types that its stack map needs.
//!
//! No data-flow analysis is needed, because code is structured. A local gets its value when it is declared and keeps
//! its declared type, so the locals at a target are those in scope there; and a target states its operand stack when it
//! is made. While the current place cannot be reached, nothing is emitted, so there is no dead code to describe.

use std::ops::Range;

use super::frames::{Frames, UNINITIALISED_THIS};
use super::{Attribute, Bytes, Pool, opcode};
use crate::Type;
use crate::ir::Ir;

/// A place to jump to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target(u32);

/// The locals that were in scope at some point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope {
    locals: usize,
    slots: usize,
}

#[derive(Clone, Copy, Debug)]
struct Operand {
    type_: Type,
    /// The slots that it takes together with those below it.
    depth: u32,
}

#[derive(Clone, Debug)]
struct TargetData {
    /// A run of the saved operands.
    stack: Range<usize>,
    offset: usize,
    is_used: bool,
}

/// A distance to be filled in once its target is placed.
#[derive(Clone, Copy, Debug)]
struct Patch {
    instruction: usize,
    operand: usize,
    is_wide: bool,
    target: Target,
}

#[derive(Debug, Default)]
pub(crate) struct Code {
    bytes: Vec<u8>,
    is_reachable: bool,
    has_long_jumps: bool,
    stack: Vec<Operand>,
    saved_operands: Vec<Operand>,
    most_stack: u32,
    locals: Vec<Type>,
    slots: usize,
    most_slots: usize,
    targets: Vec<TargetData>,
    patches: Vec<Patch>,
    /// Whether the last patch is that of a `goto`, with no target placed since.
    ends_with_goto: bool,
    frames: Frames,
    handlers: Vec<[u16; 4]>,
    lines: Vec<[u16; 2]>,
}

impl Code {
    /// Begins a method. In a constructor, the first of the `parameters` is not initialised yet.
    pub(crate) fn start(&mut self, parameters: impl Iterator<Item = Type>, is_constructor: bool, has_long_jumps: bool) {
        self.bytes.clear();
        self.stack.clear();
        self.saved_operands.clear();
        self.locals.clear();
        self.targets.clear();
        self.patches.clear();
        self.handlers.clear();
        self.lines.clear();
        (self.is_reachable, self.has_long_jumps, self.ends_with_goto) = (true, has_long_jumps, false);
        (self.most_stack, self.slots, self.most_slots) = (0, 0, 0);
        for type_ in parameters {
            self.declare(type_);
        }
        if is_constructor {
            self.locals[0] = UNINITIALISED_THIS;
        }
        self.frames.start(&self.locals);
    }

    pub(crate) fn initialise_this(&mut self, class: Type) {
        self.locals[0] = class;
    }

    pub(crate) fn offset(&self) -> usize {
        self.bytes.len()
    }

    pub(crate) fn is_reachable(&self) -> bool {
        self.is_reachable
    }

    /// The type on top of the operand stack.
    pub(crate) fn top(&self) -> Option<Type> {
        self.stack.last().filter(|_| self.is_reachable).map(|top| top.type_)
    }

    /// Emits an instruction that takes `taken` operands and leaves a `result`, which may be `void`.
    #[inline(always)]
    pub(crate) fn emit<const LENGTH: usize>(&mut self, instruction: [u8; LENGTH], taken: usize, result: Type) {
        if self.is_reachable {
            self.bytes.extend_from_slice(&instruction);
            self.stack.truncate(self.stack.len().saturating_sub(taken));
            if let Some(result) = self.next_operand(result) {
                self.stack.push(result);
            }
        }
    }

    /// Like [`Self::emit`], for an instruction with a two-byte `operand`.
    #[inline]
    pub(crate) fn emit_with(&mut self, opcode: u8, operand: u16, taken: usize, result: Type) {
        let [high, low] = operand.to_be_bytes();
        self.emit([opcode, high, low], taken, result);
    }

    /// Emits a return or a throw.
    pub(crate) fn emit_last(&mut self, opcode: u8) {
        self.emit([opcode], 0, Type::VOID);
        self.ends_with_goto &= !self.is_reachable;
        self.is_reachable = false;
    }

    /// What a value of `type_` would be on top of the stack. The method gets room for it.
    #[inline(always)]
    fn next_operand(&mut self, type_: Type) -> Option<Operand> {
        if type_ == Type::VOID {
            return None;
        }
        let depth = self.stack.last().map_or(0, |top| top.depth) + type_.width() as u32;
        self.most_stack = self.most_stack.max(depth);
        Some(Operand { type_, depth })
    }

    pub(crate) fn pop(&mut self) {
        if let Some(type_) = self.top() {
            self.emit([if type_.width() == 2 { opcode::POP2 } else { opcode::POP }], 1, Type::VOID);
        }
    }

    /// Says that what follows stems from `line`, unless that is zero.
    #[inline]
    pub(crate) fn mark_line(&mut self, line: u16) {
        if line != 0 && self.is_reachable && self.lines.last().is_none_or(|last| last[1] != line) {
            self.lines.push([self.bytes.len() as u16, line]);
        }
    }

    pub(crate) fn scope(&self) -> Scope {
        Scope { locals: self.locals.len(), slots: self.slots }
    }

    /// Frees the locals that were declared since `scope` was taken.
    pub(crate) fn restore(&mut self, scope: Scope) {
        self.locals.truncate(scope.locals);
        self.slots = scope.slots;
    }

    fn declare(&mut self, type_: Type) -> u16 {
        let slot = self.slots;
        self.locals.push(type_);
        self.slots += type_.width();
        self.most_slots = self.most_slots.max(self.slots);
        slot as u16
    }

    /// Moves the top of the stack to a new local.
    pub(crate) fn store_new(&mut self, type_: Type) -> u16 {
        let slot = self.declare(type_);
        self.store(slot, type_);
        slot
    }

    pub(crate) fn store(&mut self, slot: u16, type_: Type) {
        self.access([opcode::ISTORE, opcode::ISTORE_0], slot, type_, 1, Type::VOID);
    }

    pub(crate) fn load(&mut self, slot: u16, type_: Type) {
        self.access([opcode::ILOAD, opcode::ILOAD_0], slot, type_, 0, type_);
    }

    #[inline(always)]
    fn access(&mut self, [general, short]: [u8; 2], slot: u16, type_: Type, taken: usize, result: Type) {
        let category = type_.category() as u8;
        match slot.to_be_bytes() {
            [0, slot @ 0..4] => self.emit([short + 4 * category + slot], taken, result),
            [0, slot] => self.emit([general + category, slot], taken, result),
            [high, low] => self.emit([opcode::WIDE, general + category, high, low], taken, result),
        }
    }

    /// A target at which the stack is the current one with an `extra` value, unless that is `void`.
    pub(crate) fn target(&mut self, extra: Type) -> Target {
        let (start, extra) = (self.saved_operands.len(), self.next_operand(extra));
        for &operand in self.stack.iter().chain(&extra) {
            self.saved_operands.push(operand);
        }
        self.targets.push(TargetData { stack: start..self.saved_operands.len(), offset: 0, is_used: false });
        Target(self.targets.len() as u32 - 1)
    }

    /// Puts `target` here, after all jumps to it.
    pub(crate) fn place(&mut self, target: Target) {
        if self.ends_with_goto
            && !self.is_reachable
            && let Some(needless) = self.patches.pop_if(|patch| patch.target == target)
        {
            self.bytes.truncate(needless.instruction);
        }
        if self.targets[target.0 as usize].is_used {
            self.enter(target);
        }
    }

    /// Puts `target` here, for jumps that are yet to come or for a handler.
    pub(crate) fn enter(&mut self, target: Target) {
        let data = &mut self.targets[target.0 as usize];
        data.offset = self.bytes.len();
        (self.is_reachable, self.ends_with_goto) = (true, false);
        self.stack.clear();
        self.stack.extend(self.saved_operands[data.stack.clone()].iter().copied());
        self.frames.add(self.bytes.len(), &self.locals, self.stack.iter().map(|operand| operand.type_));
    }

    pub(crate) fn jump(&mut self, target: Target) {
        if self.is_reachable {
            self.bytes.push(if self.has_long_jumps { opcode::GOTO_W } else { opcode::GOTO });
            self.refer(self.bytes.len() - 1, target, self.has_long_jumps);
            (self.is_reachable, self.ends_with_goto) = (false, true);
        }
    }

    /// Emits a conditional jump that takes `taken` operands.
    pub(crate) fn branch(&mut self, condition: u8, taken: usize, target: Target) {
        if !self.is_reachable {
            return;
        }
        if !self.has_long_jumps {
            self.emit([condition], taken, Type::VOID);
            return self.refer(self.bytes.len() - 1, target, false);
        }
        self.emit([opposite(condition)], taken, Type::VOID);
        let beyond = self.target(Type::VOID);
        self.refer(self.bytes.len() - 1, beyond, false);
        self.jump(target);
        self.enter(beyond);
    }

    /// Emits a switch on the `int` on the stack. The keys of `cases` rise.
    pub(crate) fn switch(&mut self, cases: &[(i32, Target)], otherwise: Target) {
        let (Some(&(low, _)), Some(&(high, _)), true) = (cases.first(), cases.last(), self.is_reachable) else {
            self.pop();
            return self.jump(otherwise);
        };
        let instruction = self.bytes.len();
        let is_dense = i64::from(high) - i64::from(low) < 2 * cases.len() as i64 + 2;
        self.emit([if is_dense { opcode::TABLESWITCH } else { opcode::LOOKUPSWITCH }], 1, Type::VOID);
        self.bytes.resize(self.bytes.len().next_multiple_of(4), 0);
        self.refer(instruction, otherwise, true);
        if is_dense {
            self.bytes.put_u32(low.cast_unsigned());
            self.bytes.put_u32(high.cast_unsigned());
            let mut cases = cases.iter().peekable();
            for key in low..=high {
                self.refer(instruction, cases.next_if(|case| case.0 == key).map_or(otherwise, |case| case.1), true);
            }
        } else {
            self.bytes.put_u32(cases.len() as u32);
            for &(key, target) in cases {
                self.bytes.put_u32(key.cast_unsigned());
                self.refer(instruction, target, true);
            }
        }
        (self.is_reachable, self.ends_with_goto) = (false, false);
    }

    fn refer(&mut self, instruction: usize, target: Target, is_wide: bool) {
        self.targets[target.0 as usize].is_used = true;
        self.patches.push(Patch { instruction, operand: self.bytes.len(), is_wide, target });
        self.bytes.resize(self.bytes.len() + if is_wide { 4 } else { 2 }, 0);
    }

    /// Begins a handler for the code in `range`. `class` is the constant of what it catches, or zero for everything.
    pub(crate) fn enter_handler(&mut self, range: Range<usize>, class: u16, exception: Type) {
        self.handlers.push([range.start as u16, range.end as u16, self.bytes.len() as u16, class]);
        self.stack.clear();
        let handler = self.target(exception);
        self.enter(handler);
    }

    /// Fills in the jumps, and returns whether all of them reach.
    pub(crate) fn link(&mut self) -> bool {
        self.patches.iter().all(|patch| {
            let distance = self.targets[patch.target.0 as usize].offset as i32 - patch.instruction as i32;
            let width = if patch.is_wide { 4 } else { 2 };
            self.bytes[patch.operand..][..width].copy_from_slice(&distance.to_be_bytes()[4 - width..]);
            patch.is_wide || i16::try_from(distance).is_ok()
        })
    }

    /// Whether the method is within the limits of the format.
    pub(crate) fn fits(&self) -> bool {
        self.bytes.len().max(self.most_slots).max(self.most_stack as usize) <= u16::MAX.into()
    }

    /// Appends the `Code` attribute.
    pub(crate) fn write(&self, ir: &Ir, pool: &mut Pool, output: &mut Vec<u8>) {
        output.put_attribute(pool.attribute(Attribute::Code), |output| {
            output.put_u16(self.most_stack as u16);
            output.put_u16(self.most_slots as u16);
            output.put_u32(self.bytes.len() as u32);
            output.extend_from_slice(&self.bytes);
            put_table(output, &self.handlers);
            output.put_u16(u16::from(!self.frames.is_empty()) + u16::from(!self.lines.is_empty()));
            if !self.frames.is_empty() {
                let name = pool.attribute(Attribute::StackMapTable);
                output.put_attribute(name, |output| self.frames.write(ir, pool, output));
            }
            if !self.lines.is_empty() {
                output
                    .put_attribute(pool.attribute(Attribute::LineNumberTable), |output| put_table(output, &self.lines));
            }
        });
    }
}

fn put_table<const WIDTH: usize>(output: &mut Vec<u8>, rows: &[[u16; WIDTH]]) {
    output.put_u16(rows.len() as u16);
    rows.as_flattened().iter().for_each(|&cell| output.put_u16(cell));
}

/// The conditional jump that is taken exactly when `condition` is not.
pub(crate) fn opposite(condition: u8) -> u8 {
    match condition {
        opcode::IFNULL | opcode::IFNONNULL => condition ^ 1,
        _ => ((condition - opcode::IFEQ) ^ 1) + opcode::IFEQ,
    }
}
