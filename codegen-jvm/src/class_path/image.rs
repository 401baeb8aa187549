//! The JDK's module image, `lib/modules`.
//!
//! After a header come four tables and then the resources. The first two tables are a perfect hash from a name, such
//! as `/java.base/java/lang/String.class`, to a record in the third; records name their parts by offsets into the
//! fourth, of strings. A look-up reads a few dozen bytes of the index, so opening an image costs next to nothing.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use flate2::read::ZlibDecoder;

use super::entry::read_whole;
use super::{ClassPathError, LARGEST_FILE};

const MAGIC: u32 = 0xCAFE_DADA;
const HEADER_SIZE: u64 = 28;
const COMPRESSION_HEADER_SIZE: usize = 29;
const HASH_MULTIPLIER: u32 = 0x0100_0193;

pub(super) struct Image {
    path: PathBuf,
    file: Mutex<File>,
    slots: u32,
    records_start: u64,
    strings_start: u64,
    resources_start: u64,
}

/// One resource: offsets of the parts of its name, and where its bytes are.
#[derive(Default)]
struct Record {
    module: u64,
    parent: u64,
    base: u64,
    extension: u64,
    offset: u64,
    compressed_size: u64,
    size: u64,
}

impl Image {
    pub(super) fn open(path: PathBuf) -> Result<Self, ClassPathError> {
        Self::read_header(&path).map_err(|error| ClassPathError::unreadable(&path, error))
    }

    fn read_header(path: &Path) -> io::Result<Self> {
        let mut file = File::open(path)?;
        let mut header = [[0; 4]; 7];
        file.read_exact(header.as_flattened_mut())?;
        // An image is in the byte order of the machine that runs it.
        let [magic, version, _flags, _count, slots, records_size, strings_size] = header.map(u32::from_ne_bytes);
        if magic != MAGIC || version >> 16 != 1 || slots == 0 {
            return Err(io::Error::other("it is not a module image of a known version"));
        }
        let records_start = HEADER_SIZE + 8 * u64::from(slots);
        let strings_start = records_start + u64::from(records_size);
        let resources_start = strings_start + u64::from(strings_size);
        Ok(Self { path: path.to_owned(), file: Mutex::new(file), slots, records_start, strings_start, resources_start })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn class(&self, name: &str) -> Result<Option<Vec<u8>>, ClassPathError> {
        self.search_modules(name).map_err(|error| ClassPathError::unreadable(&self.path, error))
    }

    fn search_modules(&self, name: &str) -> io::Result<Option<Vec<u8>>> {
        let Some((package, _)) = name.rsplit_once('/') else { return Ok(None) };
        let in_module = |module: &str| self.resource(&format!("/{module}/{name}.class"));
        if let Some(bytes) = in_module("java.base")? {
            return Ok(Some(bytes));
        }
        // For each module that has the package, this holds a word of flags and the offset of the module's name.
        let modules = self.resource(&format!("/packages/{}", package.replace('/', ".")))?.unwrap_or_default();
        for &[_, _, _, _, module @ ..] in modules.as_chunks::<8>().0 {
            if let Some(bytes) = in_module(&self.string(u32::from_ne_bytes(module).into())?)? {
                return Ok(Some(bytes));
            }
        }
        Ok(None)
    }

    fn resource(&self, name: &str) -> io::Result<Option<Vec<u8>>> {
        let slot = match self.word(self.hash(name, HASH_MULTIPLIER).into())?.cast_signed() {
            0 => return Ok(None),
            seed @ 1.. => self.hash(name, seed.cast_unsigned()),
            direct => (-1 - direct).cast_unsigned(),
        };
        let record = self.record(self.word(u64::from(self.slots) + u64::from(slot))?)?;
        // A perfect hash sends the names that it does not hold somewhere too.
        if self.name(&record)? == name { self.contents(&record).map(Some) } else { Ok(None) }
    }

    fn hash(&self, name: &str, seed: u32) -> u32 {
        let hash = name.bytes().fold(seed, |hash, byte| hash.wrapping_mul(HASH_MULTIPLIER) ^ u32::from(byte));
        (hash & 0x7FFF_FFFF) % self.slots
    }

    /// Each attribute is a byte that holds its kind and length, and then a big-endian value.
    fn record(&self, offset: u32) -> io::Result<Record> {
        let bytes = self.read_up_to(self.records_start + u64::from(offset), 96)?;
        let mut rest = bytes.as_slice();
        let mut record = Record::default();
        while let Some(&head @ 8..) = rest.split_off_first() {
            let value = rest.split_off(..=usize::from(head & 7)).ok_or(io::ErrorKind::UnexpectedEof)?;
            let attribute = match head >> 3 {
                1 => &mut record.module,
                2 => &mut record.parent,
                3 => &mut record.base,
                4 => &mut record.extension,
                5 => &mut record.offset,
                6 => &mut record.compressed_size,
                7 => &mut record.size,
                _ => continue,
            };
            *attribute = value.iter().fold(0, |value, &byte| value << 8 | u64::from(byte));
        }
        Ok(record)
    }

    fn name(&self, record: &Record) -> io::Result<String> {
        let parts = [('/', record.module), ('/', record.parent), ('/', record.base), ('.', record.extension)];
        let mut name = String::new();
        // Offset zero is the empty string.
        for (separator, offset) in parts.into_iter().filter(|&(_, offset)| offset != 0) {
            name.push(separator);
            name += &self.string(offset)?;
        }
        Ok(name)
    }

    fn contents(&self, record: &Record) -> io::Result<Vec<u8>> {
        let start = self.resources_start.saturating_add(record.offset);
        if record.compressed_size == 0 {
            return self.read_up_to(start, record.size);
        }
        let bytes = self.read_up_to(start, record.compressed_size)?;
        let (header, packed) =
            bytes.split_first_chunk::<COMPRESSION_HEADER_SIZE>().ok_or(io::ErrorKind::UnexpectedEof)?;
        match self.string(u32::from_ne_bytes(header.as_chunks().0[5]).into())?.as_str() {
            "zip" => read_whole(ZlibDecoder::new(packed)),
            other => Err(io::Error::other(format!("its compression, `{other}`, is not supported"))),
        }
    }

    fn string(&self, offset: u64) -> io::Result<String> {
        let bytes = self.read_up_to(self.strings_start.saturating_add(offset), 512)?;
        Ok(String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).into_owned())
    }

    /// A word of the two hash tables.
    fn word(&self, index: u64) -> io::Result<u32> {
        let bytes = self.read_up_to(HEADER_SIZE + 4 * index, 4)?;
        Ok(u32::from_ne_bytes(*bytes.first_chunk().ok_or(io::ErrorKind::UnexpectedEof)?))
    }

    fn read_up_to(&self, start: u64, length: u64) -> io::Result<Vec<u8>> {
        let length = length.min(LARGEST_FILE);
        let mut bytes = Vec::with_capacity(length as usize);
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(start))?;
        Read::by_ref(&mut *file).take(length).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}
