//! The class-file format: constant pools, instructions and stack maps. Nothing here knows of trees.

mod code;
mod frames;
pub(crate) mod opcode;
mod pool;

pub(crate) use code::{Code, Target, opposite};
pub(crate) use pool::{Attribute, Pool};

/// Appends big-endian numbers.
pub(crate) trait Bytes {
    fn put_u16(&mut self, value: u16);
    fn put_u32(&mut self, value: u32);

    /// Appends an attribute named by the constant `name`, whose contents `write` appends.
    fn put_attribute(&mut self, name: u16, write: impl FnOnce(&mut Self));
}

impl Bytes for Vec<u8> {
    fn put_u16(&mut self, value: u16) {
        self.extend_from_slice(&value.to_be_bytes());
    }

    fn put_u32(&mut self, value: u32) {
        self.extend_from_slice(&value.to_be_bytes());
    }

    fn put_attribute(&mut self, name: u16, write: impl FnOnce(&mut Self)) {
        self.put_u16(name);
        self.put_u32(0);
        let start = self.len();
        write(self);
        let length = (self.len() - start) as u32;
        self[start - 4..start].copy_from_slice(&length.to_be_bytes());
    }
}

/// Whether the JVM takes `name` as the internal name of a class.
pub(crate) fn is_class_name(name: &str) -> bool {
    let is_word = |word: &[u8]| !word.is_empty() && !word.iter().any(|byte| matches!(byte, b'.' | b';' | b'['));
    name.as_bytes().split(|&byte| byte == b'/').all(is_word)
}
