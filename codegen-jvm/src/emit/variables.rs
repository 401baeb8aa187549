//! Variables, wherever the layout has put them, and the passing of environments.

use super::{Emitter, Sink};
use crate::classfile::opcode;
use crate::ir::Kind;
use crate::layout::{Environment, Region, Storage};
use crate::{Expr, Operator, Type, Variable};

impl Emitter<'_> {
    /// Runs `emit`, and ends the scope of the variables and slots that it brings in.
    pub(super) fn scoped(&mut self, emit: impl FnOnce(&mut Self)) {
        let (scope, depth) = (self.code.scope(), self.bound.len());
        emit(self);
        for variable in self.bound.drain(depth..) {
            self.slots[variable.index()] = None;
        }
        self.code.restore(scope);
    }

    fn storage(&self, variable: Variable) -> Storage {
        self.layout.captures.storage(variable)
    }

    fn place(&mut self, variable: Variable, slot: u16) {
        self.slots[variable.index()] = Some(slot);
        self.bound.push(variable);
    }

    /// Moves the top of the stack to a new slot for `variable`.
    fn place_new(&mut self, variable: Variable) {
        let slot = self.code.store_new(self.layout.captures.slot_type(self.ir, variable));
        self.place(variable, slot);
    }

    fn slot(&mut self, variable: Variable) -> u16 {
        self.slots[variable.index()].unwrap_or_else(|| {
            if self.code.is_reachable() {
                self.fail("needs a variable that is not in scope");
            }
            0
        })
    }

    /// Pushes what the slot of `variable` holds: its value or its cell.
    #[inline]
    fn load_slot(&mut self, variable: Variable) -> Type {
        let (slot, type_) = (self.slot(variable), self.layout.captures.slot_type(self.ir, variable));
        self.code.load(slot, type_);
        type_
    }

    /// If `variable` is an element of an array, pushes the array and the index, and returns the type of the elements.
    #[inline(always)]
    fn locate(&mut self, variable: Variable) -> Option<Type> {
        let (array, index) = match self.storage(variable) {
            Storage::Cell => (variable, 0),
            Storage::Framed(frame, index) => (frame, index),
            Storage::Mutable | Storage::Fixed | Storage::Unused => return None,
        };
        self.load_slot(array);
        self.int(index as i32);
        Some(self.ir[variable].type_.category().widest())
    }

    pub(super) fn get(&mut self, variable: Variable) {
        let Some(element) = self.locate(variable) else {
            self.load_slot(variable);
            return;
        };
        self.get_element(element);
        if element == Type::OBJECT {
            self.cast(self.ir[variable].type_);
        }
    }

    /// Clears the slots of those `variables` that are transient.
    pub(super) fn release(&mut self, variables: &[Variable]) {
        for &variable in variables {
            if self.ir[variable].is_transient {
                let slot = self.slot(variable);
                self.literal(Kind::Null, Type::NULL);
                self.code.store(slot, self.ir[variable].type_);
            }
        }
    }

    pub(super) fn set(&mut self, variable: Variable, value: Expr) {
        if let Some(element) = self.locate(variable) {
            self.value(value);
            return self.set_element(element);
        }
        let slot = self.slot(variable);
        if let (Ok(slot), Some(step)) = (u8::try_from(slot), self.increment(variable, value)) {
            return self.code.emit([opcode::IINC, slot, step.cast_unsigned()], 0, Type::VOID);
        }
        self.value(value);
        self.code.store(slot, self.ir[variable].type_);
    }

    /// The small number that `value` adds to `variable`, if that is all it does.
    fn increment(&self, variable: Variable, value: Expr) -> Option<i8> {
        let node = &self.ir[value];
        let operand = |position| self.ir[self.child(node, position)].kind;
        let is_sum = self.is_optimising && node.kind == Kind::Binary(Operator::Add) && node.type_ == Type::INT;
        match is_sum.then(|| (operand(0), operand(1)))? {
            (Kind::Get(same), Kind::Int(step)) if same == variable => step.try_into().ok(),
            _ => None,
        }
    }

    pub(super) fn bind(&mut self, variable: Variable, value: Expr) {
        let type_ = self.ir[variable].type_;
        match (self.storage(variable), self.ir[value].kind) {
            (Storage::Framed(..), _) => self.set(variable, value),
            (Storage::Unused, _) if self.is_optimising => self.emit(value, Sink::DISCARD),
            // Two names for a value that never changes can share its slot.
            (Storage::Fixed, Kind::Get(other))
                if self.is_optimising
                    && self.storage(other) == Storage::Fixed
                    && !self.ir[variable].is_transient
                    && !self.ir[other].is_transient =>
            {
                let slot = self.slot(other);
                self.place(variable, slot);
            }
            _ => {
                self.emit(value, Sink::value(type_));
                let slot = self.code.store_new(type_);
                self.adopt(variable, slot);
            }
        }
    }

    /// Binds `variable` to the value that has arrived in `slot`.
    pub(super) fn adopt(&mut self, variable: Variable, slot: u16) {
        let type_ = self.ir[variable].type_;
        if self.storage(variable) == Storage::Cell {
            self.fill_array(type_.category().widest(), 1, |emitter, _| emitter.code.load(slot, type_));
            self.place_new(variable);
        } else if let Some(element) = self.locate(variable) {
            self.code.load(slot, type_);
            self.set_element(element);
        } else {
            self.place(variable, slot);
        }
    }

    pub(super) fn make_frames(&mut self, region: Region) {
        for &(frame, length) in self.layout.captures.frames(region) {
            self.int(length as i32);
            self.new_array(self.ir.types[self.ir[frame].type_].element.unwrap_or(Type::OBJECT));
            self.place_new(frame);
        }
    }

    /// Pushes the arguments that pass `environment`.
    pub(super) fn supply(&mut self, environment: &Environment) {
        if !environment.is_packed {
            for &variable in &environment.variables {
                self.load_slot(variable);
            }
            return;
        }
        self.fill_array(Type::OBJECT, environment.variables.len(), |emitter, index| {
            let type_ = emitter.load_slot(environment.variables[index]);
            if type_.is_primitive() {
                let (wrap, _) = emitter.ir.boxing(type_.category().widest());
                emitter.invoke_instruction(wrap);
            }
        });
    }

    /// Brings into scope an `environment` whose arguments start at `slot`.
    pub(super) fn receive(&mut self, environment: &Environment, mut slot: u16) {
        for (index, &variable) in environment.variables.iter().enumerate() {
            if environment.is_packed {
                self.code.load(slot, Type::OBJECT_ARRAY);
                self.unpack(variable, index);
            } else {
                self.place(variable, slot);
                slot += environment.carriers[index].width() as u16;
            }
        }
    }

    /// Takes `variable` out of the packed environment on the stack.
    fn unpack(&mut self, variable: Variable, index: usize) {
        self.int(index as i32);
        self.get_element(Type::OBJECT);
        match self.layout.captures.slot_type(self.ir, variable) {
            type_ if type_.is_reference() => self.cast(type_),
            type_ => {
                let (_, unwrap) = self.ir.boxing(type_.category().widest());
                self.cast(self.ir[unwrap].owner);
                self.invoke_instruction(unwrap);
            }
        }
        self.place_new(variable);
    }

    /// Stores the hidden arguments of a constructor first of all, as the superclass may already call methods.
    pub(super) fn save_environment(&mut self, class: usize, mut slot: u16) {
        for &field in &self.layout.hidden_fields[class] {
            let data = self.ir[field];
            self.code.load(0, data.owner);
            self.code.load(slot, data.type_);
            self.set_field(field);
            slot += data.type_.width() as u16;
        }
    }

    /// Brings into scope what an instance method `needs` of its class's environment.
    pub(super) fn fetch_environment(&mut self, class: usize, needs: &Environment) {
        let environment = self.layout.captures.of_class(class);
        for (index, &variable) in environment.variables.iter().enumerate() {
            // Variables enter all environments in the order of their handles.
            if needs.variables.binary_search(&variable).is_err() {
                continue;
            }
            let field = self.layout.hidden_fields[class][if environment.is_packed { 0 } else { index }];
            self.code.load(0, self.ir[field].owner);
            self.get_field(field);
            if environment.is_packed { self.unpack(variable, index) } else { self.place_new(variable) }
        }
    }
}
