//! The stack map of a method: the types of the locals and of the operand stack at each target of a jump.

use std::ops::Range;

use super::{Bytes, Pool};
use crate::Type;
use crate::ir::Ir;

/// Stands for `this` before a constructor has called another. No real value has this type.
pub(super) const UNINITIALISED_THIS: Type = Type::NEVER;

#[derive(Debug)]
struct Frame {
    offset: usize,
    locals: Range<usize>,
    stack: Range<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Frames {
    /// The locals on entry, and then the types of each frame.
    types: Vec<Type>,
    parameters: usize,
    frames: Vec<Frame>,
}

impl Frames {
    pub(super) fn start(&mut self, parameters: &[Type]) {
        self.frames.clear();
        self.types.clear();
        self.types.extend_from_slice(parameters);
        self.parameters = parameters.len();
    }

    /// Records a frame. It replaces one at the same offset, which flows into it and so is at least as precise.
    pub(super) fn add(&mut self, offset: usize, locals: &[Type], stack: impl Iterator<Item = Type>) {
        self.frames.pop_if(|last| last.offset == offset);
        let start = self.types.len();
        self.types.extend_from_slice(locals);
        let middle = self.types.len();
        self.types.extend(stack);
        self.frames.push(Frame { offset, locals: start..middle, stack: middle..self.types.len() });
    }

    pub(super) fn is_empty(&self) -> bool {
        self.frames.is_empty()
    }

    /// Writes each frame in the shortest form that tells it from the one before.
    pub(super) fn write(&self, ir: &Ir, pool: &mut Pool, output: &mut Vec<u8>) {
        let mut put_types =
            |output: &mut Vec<u8>, types: &[Type]| types.iter().for_each(|&type_| put_type(ir, pool, output, type_));
        output.put_u16(self.frames.len() as u16);
        let (mut previous, mut next_offset) = (&self.types[..self.parameters], 0);
        for frame in &self.frames {
            let (locals, stack) = (&self.types[frame.locals.clone()], &self.types[frame.stack.clone()]);
            let delta = (frame.offset - next_offset) as u16;
            let growth = locals.len() as isize - previous.len() as isize;
            let is_related = locals.starts_with(previous) || previous.starts_with(locals);
            let mut put_header = |tag: u8| {
                output.push(tag);
                output.put_u16(delta);
            };
            match (is_related, growth, stack.len()) {
                (true, 0, 0 | 1) if delta < 64 => output.push(64 * stack.len() as u8 + delta as u8),
                (true, 0, 1) => put_header(247),
                (true, -3..=3, 0) => {
                    put_header((251 + growth) as u8);
                    put_types(output, &locals[previous.len().min(locals.len())..]);
                }
                _ => {
                    put_header(255);
                    output.put_u16(locals.len() as u16);
                    put_types(output, locals);
                    output.put_u16(stack.len() as u16);
                }
            }
            put_types(output, stack);
            (previous, next_offset) = (locals, frame.offset + 1);
        }
    }
}

fn put_type(ir: &Ir, pool: &mut Pool, output: &mut Vec<u8>, type_: Type) {
    match type_ {
        Type::FLOAT => output.push(2),
        Type::DOUBLE => output.push(3),
        Type::LONG => output.push(4),
        Type::NULL => output.push(5),
        UNINITIALISED_THIS => output.push(6),
        _ if type_.is_primitive() => output.push(1),
        _ => {
            output.push(7);
            output.put_u16(pool.class(ir, type_));
        }
    }
}
