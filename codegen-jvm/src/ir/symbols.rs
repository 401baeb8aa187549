//! Interned strings in modified UTF-8, so that writing a class neither hashes nor encodes text.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::mem;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Symbol;

#[derive(Debug, Default)]
pub(crate) struct Symbols {
    /// All texts, one after another.
    bytes: Vec<u8>,
    /// The start and end of each.
    ranges: Vec<(usize, usize)>,
    index: HashTable<Symbol>,
}

impl Symbols {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self {
            bytes: Vec::with_capacity(24 * capacity),
            ranges: Vec::with_capacity(capacity),
            index: HashTable::with_capacity(capacity),
        }
    }

    pub(crate) fn intern(&mut self, text: &str) -> Symbol {
        if text.bytes().all(|byte| matches!(byte, 1..0x80)) {
            self.intern_encoded(text.as_bytes())
        } else {
            self.intern_encoded(&encode(text.encode_utf16()))
        }
    }

    pub(crate) fn intern_encoded(&mut self, bytes: &[u8]) -> Symbol {
        let hash = FxBuildHasher.hash_one(bytes);
        if let Some(&symbol) = self.index.find(hash, |&symbol| self.bytes(symbol) == bytes) {
            return symbol;
        }
        let symbol = Symbol::at(self.ranges.len());
        self.ranges.push((self.bytes.len(), self.bytes.len() + bytes.len()));
        self.bytes.extend_from_slice(bytes);
        let mut index = mem::take(&mut self.index);
        index.insert_unique(hash, symbol, |&symbol| FxBuildHasher.hash_one(self.bytes(symbol)));
        self.index = index;
        symbol
    }

    #[inline]
    pub(crate) fn bytes(&self, symbol: Symbol) -> &[u8] {
        let (start, end) = self.ranges[symbol.index()];
        &self.bytes[start..end]
    }

    pub(crate) fn text(&self, symbol: Symbol) -> Cow<'_, str> {
        let bytes = self.bytes(symbol);
        str::from_utf8(bytes).map_or_else(|_| String::from_utf16_lossy(&decode(bytes)).into(), Cow::from)
    }

    pub(crate) fn len(&self) -> usize {
        self.ranges.len()
    }
}

/// Encodes UTF-16 code units as modified UTF-8.
pub(crate) fn encode(units: impl Iterator<Item = u16>) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(units.size_hint().0);
    for unit in units {
        let tail = |shift: u16| 0x80 | (unit >> shift & 0x3F) as u8;
        match unit {
            1..0x80 => bytes.push(unit as u8),
            0 | 0x80..0x800 => bytes.extend([0xC0 | (unit >> 6) as u8, tail(0)]),
            _ => bytes.extend([0xE0 | (unit >> 12) as u8, tail(6), tail(0)]),
        }
    }
    bytes
}

fn decode(bytes: &[u8]) -> Vec<u16> {
    let mut units: Vec<u16> = Vec::new();
    for &byte in bytes {
        match (byte, units.last_mut()) {
            (0x80..0xC0, Some(unit)) => *unit = *unit << 6 | u16::from(byte & 0x3F),
            (0xC0.., _) => units.push(u16::from(byte & 0x1F)),
            _ => units.push(u16::from(byte)),
        }
    }
    units
}
