//! Places in source text.

use std::ops::Range;

/// Identifies a file within one [`Sources`](crate::Sources).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub(crate) u32);

/// A range of bytes in the decoded text of one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    file: FileId,
    start: u32,
    end: u32,
}

impl Span {
    /// The bytes `range` of `file`. Offsets saturate at `u32::MAX`, far above the limit on file size.
    #[inline]
    pub fn new(file: FileId, range: Range<usize>) -> Self {
        let narrow = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { file, start: narrow(range.start), end: narrow(range.end.max(range.start)) }
    }

    /// The file that the span lies in.
    #[inline]
    pub fn file(self) -> FileId {
        self.file
    }

    /// The offset of the first byte.
    #[inline]
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The offset after the last byte.
    #[inline]
    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The span as a range that indexes the file's text.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The smallest span that holds both, or `self` if `other` lies in another file.
    #[inline]
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        if self.file != other.file {
            return self;
        }
        Self { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// Whether the byte at `offset` lies in the span.
    pub fn contains(self, offset: usize) -> bool {
        self.range().contains(&offset)
    }

    /// Whether all of `other` lies in the span.
    pub fn encloses(self, other: Self) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }
}

/// The value of the shortest of `places` that holds the byte at `offset` of `file`. Of equal ones, the first counts.
///
/// ```
/// let file = source_core::Sources::new().add("call", "f(x)");
/// let places = [(file.span(0..4), "call"), (file.span(2..3), "argument")];
/// assert_eq!(source_core::innermost(places, file.id(), 2), Some("argument"));
/// assert_eq!(source_core::innermost(places, file.id(), 4), None);
/// ```
pub fn innermost<T>(places: impl IntoIterator<Item = (Span, T)>, file: FileId, offset: usize) -> Option<T> {
    let around = places.into_iter().filter(|(span, _)| span.file == file && span.contains(offset));
    around.min_by_key(|(span, _)| span.range().len()).map(|(_, value)| value)
}
