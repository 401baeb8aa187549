//! The constant pool of the class that is being written. Entries are found by handle, without hashing.

use rustc_hash::FxHashMap;

use super::Bytes;
use crate::ir::{Ir, Symbol};
use crate::{Field, Invoke, Method, Type};

/// The kinds of entry that a handle of the IR stands for.
#[derive(Clone, Copy)]
enum Table {
    Text,
    String,
    Class,
    Field,
    Method,
    Descriptor,
    Attribute,
}

/// The attributes that are written.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Attribute {
    Code,
    ConstantValue,
    LineNumberTable,
    SourceFile,
    StackMapTable,
}

#[derive(Debug, Default)]
pub(crate) struct Pool {
    bytes: Vec<u8>,
    count: usize,
    has_long_text: bool,
    /// For each [`Table`], the entry of each handle, or zero.
    tables: [Vec<u16>; 7],
    /// What to clear for the next class.
    filled: Vec<(u8, u32)>,
    numbers: FxHashMap<(u8, u64), u16>,
    scratch: Vec<u8>,
}

impl Pool {
    pub(crate) fn clear(&mut self) {
        for (table, index) in self.filled.drain(..) {
            self.tables[table as usize][index as usize] = 0;
        }
        self.numbers.clear();
        self.bytes.clear();
        self.count = 0;
    }

    pub(crate) fn size(&self) -> usize {
        self.bytes.len()
    }

    /// Appends the pool to `output`, or says what there is too much of.
    pub(crate) fn write(&self, output: &mut Vec<u8>) -> Result<(), &'static str> {
        if self.has_long_text {
            return Err("a name of more than 65,535 bytes");
        }
        output.put_u16(u16::try_from(self.count + 1).map_err(|_| "more than 65,534 constants")?);
        output.extend_from_slice(&self.bytes);
        Ok(())
    }

    pub(crate) fn text(&mut self, ir: &Ir, symbol: Symbol) -> u16 {
        self.cached(Table::Text, symbol.index(), |pool| pool.add_text(ir.symbols.bytes(symbol)))
    }

    pub(crate) fn attribute(&mut self, attribute: Attribute) -> u16 {
        const NAMES: [&str; 5] = ["Code", "ConstantValue", "LineNumberTable", "SourceFile", "StackMapTable"];
        self.cached(Table::Attribute, attribute as usize, |pool| pool.add_text(NAMES[attribute as usize].as_bytes()))
    }

    pub(crate) fn string(&mut self, ir: &Ir, symbol: Symbol) -> u16 {
        self.cached(Table::String, symbol.index(), |pool| {
            let text = pool.text(ir, symbol);
            pool.add(8, &[text])
        })
    }

    pub(crate) fn class(&mut self, ir: &Ir, type_: Type) -> u16 {
        self.cached(Table::Class, type_.index(), |pool| {
            let name = pool.text(ir, ir.types[type_].name);
            pool.add(7, &[name])
        })
    }

    pub(crate) fn field(&mut self, ir: &Ir, field: Field) -> u16 {
        self.cached(Table::Field, field.index(), |pool| {
            let data = ir[field];
            let descriptor = pool.text(ir, ir.types[data.type_].descriptor);
            pool.member(ir, 9, data.owner, data.name, descriptor)
        })
    }

    pub(crate) fn method(&mut self, ir: &mut Ir, method: Method) -> u16 {
        self.cached(Table::Method, method.index(), |pool| {
            let descriptor = pool.descriptor(ir, method);
            let data = &ir[method];
            let tag = if matches!(data.invoke, Invoke::Interface | Invoke::InterfaceStatic) { 11 } else { 10 };
            pool.member(ir, tag, data.owner, data.name, descriptor)
        })
    }

    pub(crate) fn descriptor(&mut self, ir: &mut Ir, method: Method) -> u16 {
        self.cached(Table::Descriptor, method.index(), |pool| {
            let descriptor = |type_: Type| ir.symbols.bytes(ir.types[type_].descriptor);
            pool.scratch.clear();
            pool.scratch.push(b'(');
            ir[method].parameters.iter().for_each(|&parameter| pool.scratch.extend_from_slice(descriptor(parameter)));
            pool.scratch.push(b')');
            pool.scratch.extend_from_slice(descriptor(ir[method].result));
            let symbol = ir.symbols.intern_encoded(&pool.scratch);
            pool.text(ir, symbol)
        })
    }

    /// The entry for a number of a primitive type, given as its bits.
    pub(crate) fn number(&mut self, type_: Type, bits: u64) -> u16 {
        let tag = match type_ {
            Type::FLOAT => 4,
            Type::LONG => 5,
            Type::DOUBLE => 6,
            _ => 3,
        };
        if let Some(&known) = self.numbers.get(&(tag, bits)) {
            return known;
        }
        let entry = self.add(tag, &[]);
        self.bytes.extend_from_slice(&bits.to_be_bytes()[8 - 4 * type_.width()..]);
        self.count += type_.width() - 1;
        self.numbers.insert((tag, bits), entry);
        entry
    }

    fn member(&mut self, ir: &Ir, tag: u8, owner: Type, name: Symbol, descriptor: u16) -> u16 {
        let (owner, name) = (self.class(ir, owner), self.text(ir, name));
        let name_and_type = self.add(12, &[name, descriptor]);
        self.add(tag, &[owner, name_and_type])
    }

    #[inline(always)]
    fn cached(&mut self, table: Table, index: usize, add: impl FnOnce(&mut Self) -> u16) -> u16 {
        match self.tables[table as usize].get(index) {
            Some(&entry @ 1..) => entry,
            _ => self.fill(table, index, add),
        }
    }

    #[inline(never)]
    fn fill(&mut self, table: Table, index: usize, add: impl FnOnce(&mut Self) -> u16) -> u16 {
        let entry = add(self);
        let entries = &mut self.tables[table as usize];
        if entries.len() <= index {
            entries.resize(2 * index + 64, 0);
        }
        entries[index] = entry;
        self.filled.push((table as u8, index as u32));
        entry
    }

    fn add_text(&mut self, text: &[u8]) -> u16 {
        self.has_long_text |= text.len() > u16::MAX.into();
        let entry = self.add(1, &[text.len() as u16]);
        self.bytes.extend_from_slice(text);
        entry
    }

    /// The number of an entry beyond the limit is meaningless, but [`Self::write`] then fails.
    fn add(&mut self, tag: u8, operands: &[u16]) -> u16 {
        self.bytes.push(tag);
        operands.iter().for_each(|&operand| self.bytes.put_u16(operand));
        self.count += 1;
        self.count as u16
    }
}
