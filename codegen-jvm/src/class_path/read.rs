//! Reads the signatures from a class file (JVM specification, chapter 4), and skips the code.
//!
//! Every read goes through [`Cursor`] or [`Pool`], which check their bounds, and every loop consumes input.

use super::class::{Access, Class, Constant, Field, Method, split_type};
use crate::classfile::is_class_name;

/// Why some bytes are not a class file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MalformedClass {
    /// They do not start as one.
    #[error("it is not a class file")]
    NotAClass,
    /// They stop in the middle of one.
    #[error("it ends too early")]
    Truncated,
    /// A constant is of no known kind, or not of the kind that its use demands.
    #[error("its constant pool is inconsistent")]
    Constant,
    /// The type of a member is not well formed.
    #[error("a member's type is malformed")]
    Descriptor,
}

type Result<T> = std::result::Result<T, MalformedClass>;

impl Class {
    /// Reads a class file of any version.
    ///
    /// # Errors
    /// If the parts that are read are not well formed.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let cursor = &mut Cursor(bytes.strip_prefix(b"\xCA\xFE\xBA\xBE").ok_or(MalformedClass::NotAClass)?);
        let _version = cursor.take(4)?;
        let pool = &Pool::read(cursor)?;
        Ok(Self {
            access: Access(cursor.short()?),
            name: pool.class(cursor.short()?)?,
            superclass: Some(cursor.short()?).filter(|&index| index != 0).map(|index| pool.class(index)).transpose()?,
            interfaces: cursor.table(|cursor| pool.class(cursor.short()?))?,
            fields: cursor.table(|cursor| field(cursor, pool))?,
            methods: cursor.table(|cursor| method(cursor, pool))?,
            attributes: cursor.table(|cursor| {
                let (name, contents) = cursor.attribute()?;
                Ok((pool.text(name)?, contents.to_vec()))
            })?,
        })
    }
}

fn field(cursor: &mut Cursor<'_>, pool: &Pool<'_>) -> Result<Field> {
    let (access, name, descriptor) =
        (Access(cursor.short()?), pool.text(cursor.short()?)?, pool.text(cursor.short()?)?);
    if !is_one_type(&descriptor) {
        return Err(MalformedClass::Descriptor);
    }
    let mut constant = None;
    for (name, contents) in cursor.table(Cursor::attribute)? {
        if pool.get(name)? == (UTF8, b"ConstantValue") {
            constant = Some(pool.constant(Cursor(contents).short()?, &descriptor)?);
        }
    }
    Ok(Field { access, name, descriptor, constant })
}

fn method(cursor: &mut Cursor<'_>, pool: &Pool<'_>) -> Result<Method> {
    let (access, name, descriptor) =
        (Access(cursor.short()?), pool.text(cursor.short()?)?, pool.text(cursor.short()?)?);
    let mut rest = descriptor.strip_prefix('(').ok_or(MalformedClass::Descriptor)?;
    while let Some((_, after)) = split_type(rest).filter(|(parameter, _)| is_one_type(parameter)) {
        rest = after;
    }
    if !rest.strip_prefix(')').is_some_and(|result| result == "V" || is_one_type(result)) {
        return Err(MalformedClass::Descriptor);
    }
    cursor.table(|cursor| cursor.attribute().map(drop))?;
    Ok(Method { access, name, descriptor })
}

fn is_one_type(descriptor: &str) -> bool {
    let class = descriptor.trim_start_matches('[').strip_prefix('L').and_then(|rest| rest.strip_suffix(';'));
    matches!(split_type(descriptor), Some((_, ""))) && class.is_none_or(is_class_name)
}

/// The bytes that are still to be read.
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.0.split_off(..length).ok_or(MalformedClass::Truncated)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.take(N)?.try_into().map_err(|_| MalformedClass::Truncated)
    }

    fn short(&mut self) -> Result<u16> {
        self.array().map(u16::from_be_bytes)
    }

    fn table<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.short()?).map(|_| item(self)).collect()
    }

    /// The index of an attribute's name, and its contents.
    fn attribute(&mut self) -> Result<(u16, &'a [u8])> {
        let (name, length) = (self.short()?, u32::from_be_bytes(self.array()?));
        Ok((name, self.take(length as usize)?))
    }
}

const UTF8: u8 = 1;
const INTEGER: u8 = 3;
const FLOAT: u8 = 4;
const LONG: u8 = 5;
const DOUBLE: u8 = 6;
const CLASS: u8 = 7;
const STRING: u8 = 8;

/// Each constant's tag and contents. Only those that are asked for are decoded.
struct Pool<'a>(Vec<(u8, &'a [u8])>);

impl<'a> Pool<'a> {
    fn read(cursor: &mut Cursor<'a>) -> Result<Self> {
        const UNUSABLE: (u8, &[u8]) = (0, &[]);
        let count = usize::from(cursor.short()?);
        let mut constants = Vec::with_capacity(count);
        constants.push(UNUSABLE);
        while constants.len() < count {
            let [tag] = cursor.array()?;
            let length = match tag {
                UTF8 => usize::from(cursor.short()?),
                LONG | DOUBLE => 8,
                // With member references, name-and-type pairs and dynamic constants.
                INTEGER | FLOAT | 9..=12 | 17 | 18 => 4,
                // A method handle.
                15 => 3,
                // With method types, modules and packages.
                CLASS | STRING | 16 | 19 | 20 => 2,
                _ => return Err(MalformedClass::Constant),
            };
            constants.push((tag, cursor.take(length)?));
            if matches!(tag, LONG | DOUBLE) {
                constants.push(UNUSABLE);
            }
        }
        Ok(Self(constants))
    }

    fn get(&self, index: u16) -> Result<(u8, &'a [u8])> {
        self.0.get(usize::from(index)).copied().ok_or(MalformedClass::Constant)
    }

    fn expect(&self, index: u16, expected: u8) -> Result<Cursor<'a>> {
        let (tag, contents) = self.get(index)?;
        if tag == expected { Ok(Cursor(contents)) } else { Err(MalformedClass::Constant) }
    }

    fn text(&self, index: u16) -> Result<String> {
        decode_modified_utf8(self.expect(index, UTF8)?.0).ok_or(MalformedClass::Constant)
    }

    fn class(&self, index: u16) -> Result<String> {
        let name = self.text(self.expect(index, CLASS)?.short()?)?;
        if is_class_name(&name) { Ok(name) } else { Err(MalformedClass::Constant) }
    }

    fn constant(&self, index: u16, descriptor: &str) -> Result<Constant> {
        Ok(match descriptor {
            "B" | "C" | "I" | "S" | "Z" => Constant::Int(i32::from_be_bytes(self.expect(index, INTEGER)?.array()?)),
            "J" => Constant::Long(i64::from_be_bytes(self.expect(index, LONG)?.array()?)),
            "F" => Constant::Float(f32::from_be_bytes(self.expect(index, FLOAT)?.array()?)),
            "D" => Constant::Double(f64::from_be_bytes(self.expect(index, DOUBLE)?.array()?)),
            _ => Constant::String(self.text(self.expect(index, STRING)?.short()?)?),
        })
    }
}

/// The JVM encodes each UTF-16 unit on its own, and zero in two bytes.
fn decode_modified_utf8(bytes: &[u8]) -> Option<String> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Some(text.to_owned());
    }
    let mut units = Vec::new();
    let mut bytes = bytes.iter().map(|&byte| u16::from(byte));
    while let Some(first) = bytes.next() {
        let mut next = || bytes.next().filter(|byte| byte & 0xC0 == 0x80).map(|byte| byte & 0x3F);
        units.push(match first {
            0..0x80 => first,
            0xC0..0xE0 => (first & 0x1F) << 6 | next()?,
            0xE0..0xF0 => (first & 0x0F) << 12 | next()? << 6 | next()?,
            _ => return None,
        });
    }
    Some(String::from_utf16_lossy(&units))
}
