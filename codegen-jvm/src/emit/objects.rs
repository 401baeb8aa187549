//! Calls, objects, fields and arrays.

use std::ops::Range;

use smallvec::SmallVec;

use super::{Emitter, Sink};
use crate::classfile::opcode;
use crate::ir::{Kind, Node, Traits};
use crate::layout::ClosureForm;
use crate::{Field, Function, Invoke, Method, Type, Variable};

impl Emitter<'_> {
    pub(super) fn invoke(&mut self, node: &Node, method: Method) {
        if self.ir[method].invoke == Invoke::Constructor {
            return self.run_constructor(method, node.children(), |emitter| emitter.allocate(node.type_));
        }
        self.operands(node);
        self.invoke_instruction(method);
    }

    pub(super) fn call(&mut self, node: &Node, function: Function) {
        self.operands(node);
        let environment = self.layout.captures.of_function(function);
        self.supply(environment);
        if node.kind == Kind::LastCall(function) {
            self.release(&environment.variables);
        }
        if let Some(method) = self.layout.methods[function.index()] {
            self.invoke_instruction(method);
        }
    }

    pub(super) fn closure(&mut self, function: Function, convention: Method) {
        match self.layout.closures[&(function, convention)] {
            ClosureForm::Constant(field) => self.get_field(field),
            ClosureForm::New(constructor, number) => {
                self.allocate(self.ir[constructor].owner);
                number.into_iter().for_each(|number| self.int(number));
                self.supply(self.layout.captures.of_function(function));
                self.invoke_instruction(constructor);
                // A stack map that named the closure's own class would make the verifier load it.
                self.code.emit([], 1, self.ir[convention].owner);
            }
        }
    }

    /// Emits the body of a constructor.
    pub(super) fn construct(&mut self, node: &Node, parent: Method, this: Variable, sink: Sink) {
        let (class, children) = (self.ir[this].type_, node.children());
        self.run_constructor(parent, children.start..children.end - 1, |emitter| emitter.code.load(0, class));
        self.code.initialise_this(class);
        self.adopt(this, 0);
        self.emit(self.ir.children[children.end - 1], sink);
    }

    /// Calls `constructor` on what `receiver` pushes. Arguments that jump are evaluated before that, so no stack map
    /// ever has an uninitialised object on its stack.
    fn run_constructor(&mut self, constructor: Method, arguments: Range<usize>, receiver: impl FnOnce(&mut Self)) {
        if self.ir.children[arguments.clone()]
            .iter()
            .any(|&argument| self.ir[argument].traits.contains(Traits::BRANCHES))
        {
            let scope = self.code.scope();
            let evaluate = |position: usize| {
                let argument = self.ir.children[position];
                let type_ = self.ir[argument].type_;
                self.value(argument);
                (self.code.store_new(type_), type_)
            };
            let saved: SmallVec<[_; 8]> = arguments.map(evaluate).collect();
            receiver(self);
            saved.into_iter().for_each(|(slot, type_)| self.code.load(slot, type_));
            self.code.restore(scope);
        } else {
            receiver(self);
            arguments.for_each(|position| self.value(self.ir.children[position]));
        }
        if let Some(environment) = self.layout.constructor_environment(self.ir, constructor) {
            self.supply(environment);
        }
        self.code.mark_line(self.line);
        let constructor = self.layout.with_hidden_parameters(self.ir, constructor);
        self.invoke_instruction(constructor);
    }

    /// Pushes a new object twice: for its constructor, and to keep.
    fn allocate(&mut self, class: Type) {
        self.code.emit_with(opcode::NEW, self.pool.class(self.ir, class), 0, class);
        self.code.emit([opcode::DUP], 0, class);
    }

    pub(super) fn invoke_instruction(&mut self, method: Method) {
        let entry = self.pool.method(self.ir, method);
        let data = &self.ir[method];
        let (count, result) = (data.parameters.len(), data.result);
        match data.invoke {
            Invoke::Static | Invoke::InterfaceStatic => self.code.emit_with(opcode::INVOKESTATIC, entry, count, result),
            Invoke::Virtual => self.code.emit_with(opcode::INVOKEVIRTUAL, entry, count + 1, result),
            Invoke::Super | Invoke::Constructor => self.code.emit_with(opcode::INVOKESPECIAL, entry, count + 1, result),
            Invoke::Interface => {
                let slots = 1 + data.parameters.iter().map(|type_| type_.width()).sum::<usize>();
                let [high, low] = entry.to_be_bytes();
                self.code.emit([opcode::INVOKEINTERFACE, high, low, slots as u8, 0], count + 1, result);
            }
        }
    }

    /// Emits a node that is its operands and then one instruction on an object or array.
    pub(super) fn access(&mut self, node: &Node) {
        self.operands(node);
        let element = |emitter: &Self, array: Type| emitter.ir.types[array].element.unwrap_or(Type::OBJECT);
        let operand = |emitter: &Self| emitter.ir[emitter.child(node, 0)].type_;
        match node.kind {
            Kind::Cast => self.cast(node.type_),
            Kind::InstanceOf(class) => {
                self.code.emit_with(opcode::INSTANCEOF, self.pool.class(self.ir, class), 1, node.type_)
            }
            Kind::GetField(field) => self.get_field(field),
            Kind::SetField(field) => self.set_field(field),
            Kind::NewArray => self.new_array(element(self, node.type_)),
            Kind::Length => self.code.emit([opcode::ARRAYLENGTH], 1, Type::INT),
            Kind::GetElement => self.get_element(node.type_),
            Kind::SetElement => self.set_element(element(self, operand(self))),
            _ => self.fail("has a node where none of its kind can be"),
        }
    }

    pub(super) fn cast(&mut self, class: Type) {
        if class != Type::OBJECT {
            self.code.emit_with(opcode::CHECKCAST, self.pool.class(self.ir, class), 1, class);
        }
    }

    pub(super) fn get_field(&mut self, field: Field) {
        let data = self.ir[field];
        let instruction = if data.is_static { opcode::GETSTATIC } else { opcode::GETFIELD };
        self.code.emit_with(instruction, self.pool.field(self.ir, field), usize::from(!data.is_static), data.type_);
    }

    pub(super) fn set_field(&mut self, field: Field) {
        let (instruction, taken) =
            if self.ir[field].is_static { (opcode::PUTSTATIC, 1) } else { (opcode::PUTFIELD, 2) };
        self.code.emit_with(instruction, self.pool.field(self.ir, field), taken, Type::VOID);
    }

    pub(super) fn array(&mut self, node: &Node) {
        let element = self.ir.types[node.type_].element.unwrap_or(Type::OBJECT);
        self.fill_array(element, node.children().len(), |emitter, index| emitter.value(emitter.child(node, index)));
    }

    /// Pushes a new array, whose elements `push` supplies.
    pub(super) fn fill_array(&mut self, element: Type, length: usize, mut push: impl FnMut(&mut Self, usize)) {
        let array = self.ir.array_type(element);
        self.int(length as i32);
        self.new_array(element);
        for index in 0..length {
            self.code.emit([opcode::DUP], 0, array);
            self.int(index as i32);
            push(self, index);
            self.set_element(element);
        }
    }

    pub(super) fn new_array(&mut self, element: Type) {
        let array = self.ir.array_type(element);
        let code = match element {
            Type::BOOLEAN => 4,
            Type::CHAR => 5,
            Type::FLOAT => 6,
            Type::DOUBLE => 7,
            Type::BYTE => 8,
            Type::SHORT => 9,
            Type::INT => 10,
            Type::LONG => 11,
            _ => return self.code.emit_with(opcode::ANEWARRAY, self.pool.class(self.ir, element), 1, array),
        };
        self.code.emit([opcode::NEWARRAY, code], 1, array);
    }

    pub(super) fn get_element(&mut self, element: Type) {
        self.code.emit([opcode::IALOAD + element_offset(element)], 2, element);
    }

    pub(super) fn set_element(&mut self, element: Type) {
        self.code.emit([opcode::IASTORE + element_offset(element)], 3, Type::VOID);
    }
}

fn element_offset(element: Type) -> u8 {
    match element {
        Type::BOOLEAN | Type::BYTE => 5,
        Type::CHAR => 6,
        Type::SHORT => 7,
        _ => element.category() as u8,
    }
}
