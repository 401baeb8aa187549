//! Interned strings in modified UTF-8, so that writing a class neither hashes nor encodes text.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Symbol;

#[derive(Debug, Default)]
pub(crate) struct Symbols {
    texts: Vec<Arc<[u8]>>,
    index: FxHashMap<Arc<[u8]>, Symbol>,
}

impl Symbols {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self {
            texts: Vec::with_capacity(capacity),
            index: FxHashMap::with_capacity_and_hasher(capacity, FxBuildHasher),
        }
    }

    pub(crate) fn intern(&mut self, text: &str) -> Symbol {
        if text.is_ascii() && !text.as_bytes().contains(&0) {
            self.intern_encoded(text.as_bytes())
        } else {
            self.intern_encoded(&encode(text.encode_utf16()))
        }
    }

    pub(crate) fn intern_encoded(&mut self, bytes: &[u8]) -> Symbol {
        if let Some(&symbol) = self.index.get(bytes) {
            return symbol;
        }
        let symbol = Symbol::at(self.texts.len());
        let text: Arc<[u8]> = bytes.into();
        self.texts.push(Arc::clone(&text));
        self.index.insert(text, symbol);
        symbol
    }

    pub(crate) fn bytes(&self, symbol: Symbol) -> &[u8] {
        &self.texts[symbol.index()]
    }

    pub(crate) fn text(&self, symbol: Symbol) -> Cow<'_, str> {
        let bytes = self.bytes(symbol);
        str::from_utf8(bytes).map_or_else(|_| String::from_utf16_lossy(&decode(bytes)).into(), Cow::from)
    }

    pub(crate) fn len(&self) -> usize {
        self.texts.len()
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
