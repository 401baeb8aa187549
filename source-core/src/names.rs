//! Interned names.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

/// A name that compares in one instruction. It means something only to the [`Names`] that made it.
///
/// Names are ordered by when they were first interned, not by spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u32);

impl Name {
    /// A dense number from zero, for tables indexed by name.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An interner. Each unit of compilation owns one, so threads never contend for it.
///
/// ```
/// let mut names = source_core::Names::new();
/// let name = names.intern("length");
/// assert_eq!(names.intern("length"), name);
/// assert_eq!(names.text(name), "length");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Names {
    by_text: FxHashMap<SmolStr, Name>,
    texts: Vec<SmolStr>,
}

impl Names {
    /// An interner without names.
    pub fn new() -> Self {
        Self::default()
    }

    /// An interner with room for `capacity` names.
    pub fn with_capacity(capacity: usize) -> Self {
        let by_text = FxHashMap::with_capacity_and_hasher(capacity, Default::default());
        Self { by_text, texts: Vec::with_capacity(capacity) }
    }

    /// The name spelled `text`.
    #[inline]
    pub fn intern(&mut self, text: &str) -> Name {
        self.get(text).unwrap_or_else(|| {
            let (name, text) = (Name(self.texts.len() as u32), SmolStr::new(text));
            self.texts.push(text.clone());
            self.by_text.insert(text, name);
            name
        })
    }

    /// The name spelled `text`, if it has been interned.
    #[inline]
    pub fn get(&self, text: &str) -> Option<Name> {
        self.by_text.get(text).copied()
    }

    /// The spelling of `name`.
    #[inline]
    pub fn text(&self, name: Name) -> &str {
        self.texts.get(name.index()).map_or("<foreign name>", SmolStr::as_str)
    }
}
