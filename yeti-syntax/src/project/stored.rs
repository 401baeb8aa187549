//! A module's interface, as an attribute of its class. `docs/yeti.md` describes the format.

use codegen_jvm::class_path::Class;
use smol_str::SmolStr;
use typing_core::{DecodeError, Exported};

use crate::check::Interface;

pub(super) const ATTRIBUTE: &str = "polyfront.YetiModule";

/// What Yeti's own compiler calls its counterpart.
const FOREIGN_ATTRIBUTE: &str = "YetiModuleType";

/// Every earlier version stays readable.
const VERSION: u16 = 1;

const DEPRECATED: u8 = 1;

/// Why a class cannot be loaded as a module. It reads as what the class file is or does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Refusal {
    #[error("is not a Yeti module")]
    NoModule,
    #[error("was compiled by Yeti's own compiler, whose modules need its runtime")]
    Foreign,
    #[error("was compiled by a newer polyfront")]
    Newer,
    #[error("is damaged")]
    Damaged,
}

impl Refusal {
    pub(super) fn remedy(self) -> &'static str {
        match self {
            Self::NoModule => "reach a Java class with `import`; a program cannot be loaded",
            Self::Newer => "update polyfront, or build the module again with this one",
            Self::Foreign | Self::Damaged => "build it from its source with polyfront, or add that source with `-I`",
        }
    }
}

pub(super) fn read(class: &Class) -> Result<Interface, Refusal> {
    match class.attribute(ATTRIBUTE) {
        Some(bytes) => decode(bytes),
        None if class.attribute(FOREIGN_ATTRIBUTE).is_some() => Err(Refusal::Foreign),
        None => Err(Refusal::NoModule),
    }
}

#[cfg(feature = "jvm")]
pub(super) fn encode(interface: &Interface) -> Vec<u8> {
    let mut writer = Writer(VERSION.to_be_bytes().into());
    writer.0.push(if interface.deprecated { DEPRECATED } else { 0 });
    writer.text(&interface.name);
    writer.list(&interface.typedef_names, |writer, name| writer.text(name));
    writer.bytes(&interface.types.to_bytes());
    let sum = checksum(&writer.0);
    writer.0.extend(sum.to_be_bytes());
    writer.0
}

fn decode(bytes: &[u8]) -> Result<Interface, Refusal> {
    let (contents, sum) = bytes.split_last_chunk().ok_or(Refusal::Damaged)?;
    let mut reader = Reader(contents);
    if u16::from_be_bytes(reader.array()?) > VERSION {
        return Err(Refusal::Newer);
    }
    if checksum(contents) != u32::from_be_bytes(*sum) {
        return Err(Refusal::Damaged);
    }
    let [flags] = reader.array()?;
    let name = reader.text()?;
    let typedef_names = reader.list(Reader::text)?;
    let types = Exported::from_bytes(reader.bytes()?).map_err(|error| match error {
        DecodeError::Newer(_) => Refusal::Newer,
        _ => Refusal::Damaged,
    })?;
    let interface = Interface { name, deprecated: flags & DEPRECATED != 0, typedef_names, types, classes: Vec::new() };
    reader.0.is_empty().then_some(interface).ok_or(Refusal::Damaged)
}

/// 32-bit FNV-1a. Without it, a changed byte could spell other types that are just as well formed.
fn checksum(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0x811C_9DC5, |sum, &byte| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

#[cfg(feature = "jvm")]
struct Writer(Vec<u8>);

#[cfg(feature = "jvm")]
impl Writer {
    fn count(&mut self, count: usize) {
        self.0.extend((count as u32).to_be_bytes());
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.count(bytes.len());
        self.0.extend(bytes);
    }

    fn text(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        self.count(items.len());
        items.iter().for_each(|item| write(self, item));
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn array<const N: usize>(&mut self) -> Result<[u8; N], Refusal> {
        let (array, rest) = self.0.split_first_chunk().ok_or(Refusal::Damaged)?;
        self.0 = rest;
        Ok(*array)
    }

    fn count(&mut self) -> Result<usize, Refusal> {
        Ok(u32::from_be_bytes(self.array()?) as usize)
    }

    fn bytes(&mut self) -> Result<&'a [u8], Refusal> {
        let length = self.count()?;
        self.0.split_off(..length).ok_or(Refusal::Damaged)
    }

    fn text(&mut self) -> Result<SmolStr, Refusal> {
        str::from_utf8(self.bytes()?).map(SmolStr::new).map_err(|_| Refusal::Damaged)
    }

    /// Each item takes at least a byte, so a false count soon fails.
    fn list<T>(&mut self, read: impl Fn(&mut Self) -> Result<T, Refusal>) -> Result<Vec<T>, Refusal> {
        (0..self.count()?).map(|_| read(self)).collect()
    }
}
