//! Classes, fields and methods.

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Emitter, Next, Sink};
use crate::classfile::{Attribute, Bytes};
use crate::ir::{FieldDefinition, Ir, MethodDefinition, Role};
use crate::layout::Region;
use crate::{ClassFile, Error, Function, Invoke, Method, Modifiers};

/// The version of Java 8: the first with static methods in interfaces, and the last in which any method of a class,
/// such as a piece of its constructor, may assign a final field.
const VERSION: u32 = 52;

/// The flag that every modern class has.
const SUPER: u16 = 0x20;

impl Emitter<'_> {
    pub(super) fn class(&mut self, position: usize) -> Result<ClassFile, Error> {
        self.pool.clear();
        let name = self.ir.type_name(self.ir.classes[position].type_);
        let too_many = |what: &str| Error::Limit(format!("the class `{name}` has {what}"));
        let mut body = Vec::with_capacity(256 * self.ir.classes[position].methods.len());
        self.header(position, &mut body);
        self.members(position, &mut body)?;
        self.attributes(position, &mut body);
        let class = &self.ir.classes[position];
        if class.fields.len().max(class.methods.len()) > u16::MAX.into() {
            return Err(too_many("more than 65,535 members"));
        }
        let mut bytes = Vec::with_capacity(10 + self.pool.size() + body.len());
        bytes.put_u32(0xCAFE_BABE);
        bytes.put_u32(VERSION);
        self.pool.write(&mut bytes).map_err(too_many)?;
        bytes.extend_from_slice(&body);
        Ok(ClassFile::new(name, bytes))
    }

    fn header(&mut self, position: usize, output: &mut Vec<u8>) {
        let class = &self.ir.classes[position];
        output.put_u16(class.modifiers.0 | if class.modifiers.contains(Modifiers::INTERFACE) { 0 } else { SUPER });
        output.put_u16(self.pool.class(self.ir, class.type_));
        output.put_u16(self.pool.class(self.ir, class.superclass));
        output.put_u16(class.interfaces.len() as u16);
        class.interfaces.iter().for_each(|&interface| output.put_u16(self.pool.class(self.ir, interface)));
    }

    fn attributes(&mut self, position: usize, output: &mut Vec<u8>) {
        let class = &self.ir.classes[position];
        output.put_u16(class.attributes.len() as u16 + u16::from(class.source_file.is_some()));
        if let Some(file) = class.source_file {
            let file = self.pool.text(self.ir, file);
            output.put_attribute(self.pool.attribute(Attribute::SourceFile), |output| output.put_u16(file));
        }
        for (name, contents) in &class.attributes {
            output.put_attribute(self.pool.text(self.ir, *name), |output| output.extend_from_slice(contents));
        }
    }

    fn members(&mut self, position: usize, output: &mut Vec<u8>) -> Result<(), Error> {
        let class = &self.ir.classes[position];
        let (fields, methods) = (class.fields.clone(), class.methods.clone());
        let mut seen = FxHashSet::with_capacity_and_hasher(fields.len() + methods.len(), FxBuildHasher);
        let mut put_head = |emitter: &mut Self, output: &mut Vec<u8>, modifiers: Modifiers, name, descriptor| {
            [modifiers.0, emitter.pool.text(emitter.ir, name), descriptor]
                .into_iter()
                .for_each(|part| output.put_u16(part));
            if seen.insert((name, descriptor)) {
                return Ok(());
            }
            let (class, name) =
                (emitter.ir.type_name(emitter.ir.classes[position].type_), emitter.ir.symbols.text(name));
            Err(Error::Invalid(format!("the class `{class}` has two members `{name}` of the same type")))
        };
        output.put_u16(fields.len() as u16);
        for FieldDefinition { field, modifiers, value } in fields {
            let data = self.ir[field];
            let descriptor = self.pool.text(self.ir, self.ir.types[data.type_].descriptor);
            put_head(self, output, modifiers, data.name, descriptor)?;
            let constant = value.and_then(|value| self.constant(self.ir[value].kind));
            output.put_u16(constant.is_some().into());
            if let Some(constant) = constant {
                output.put_attribute(self.pool.attribute(Attribute::ConstantValue), |output| output.put_u16(constant));
            }
        }
        output.put_u16(methods.len() as u16);
        for MethodDefinition { method, modifiers, function } in methods {
            let method = self.layout.with_hidden_parameters(self.ir, method);
            let descriptor = self.pool.descriptor(self.ir, method);
            put_head(self, output, modifiers, self.ir[method].name, descriptor)?;
            output.put_u16(function.is_some().into());
            if let Some(function) = function {
                self.method(position, method, function)?;
                self.code.write(self.ir, &mut self.pool, output);
            }
        }
        Ok(())
    }

    fn method(&mut self, class: usize, method: Method, function: Function) -> Result<(), Error> {
        self.function = function;
        for has_long_jumps in [false, true] {
            let data = &self.ir[method];
            let is_constructor = data.invoke == Invoke::Constructor;
            let receiver = (is_constructor || data.invoke.has_receiver()).then_some(data.owner);
            self.code.start(
                receiver.into_iter().chain(data.parameters.iter().copied()),
                is_constructor,
                has_long_jumps,
            );
            self.scoped(|emitter| emitter.method_body(class, is_constructor));
            if self.code.fits() && self.code.link() {
                return Ok(());
            }
        }
        Err(Error::Limit(format!("{} cannot be split into methods of 65,535 bytes", self.ir.function_name(function))))
    }

    fn method_body(&mut self, class: usize, is_constructor: bool) {
        let (layout, function) = (self.layout, self.function);
        let width = |ir: &Ir, position: usize| ir[ir[function].parameters[position]].type_.width() as u16;
        let count = self.ir[function].parameters.len();
        let mut slot = u16::from(is_constructor);
        let after_parameters = slot + (0..count).map(|position| width(self.ir, position)).sum::<u16>();
        let (needed, of_class) = (layout.captures.of_function(function), layout.captures.of_class(class));
        match self.ir[function].role {
            Role::Lifted | Role::Piece => self.receive(needed, after_parameters),
            Role::Member(_) if is_constructor && !of_class.variables.is_empty() => {
                self.save_environment(class, after_parameters);
                self.receive(of_class, after_parameters);
            }
            Role::Member(_) => self.fetch_environment(class, needed),
        }
        self.make_frames(Region::Function(function));
        for position in 0..count {
            self.adopt(self.ir[function].parameters[position], slot);
            slot += width(self.ir, position);
        }
        let data = &self.ir[function];
        if let Some(body) = data.body {
            self.emit(body, Sink { type_: data.result, next: Next::Return });
        }
    }
}
