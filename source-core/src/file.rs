//! One decoded source file.

use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::decode::{Decoded, Refusal, decode};
use crate::lines::Lines;
use crate::{Diagnostic, FileId, Span, characters, limits};

/// A line and a column, both from 1. Columns count characters, so a tab is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

/// A cheap handle to a file's decoded text: UTF-8 with `\n` line ends and no byte-order mark, however it was saved.
#[derive(Clone)]
pub struct SourceFile(Arc<Contents>);

struct Contents {
    id: FileId,
    path: PathBuf,
    decoded: Decoded,
    /// Computed on demand: checking a correct program never asks for a line.
    lines: OnceLock<Lines>,
    /// How many characters start before each multiple of [`BLOCK`], so that a column on a huge line is quick to find.
    block_characters: OnceLock<Vec<u32>>,
}

const BLOCK: usize = 512;

impl SourceFile {
    pub(crate) fn new(id: FileId, path: PathBuf, bytes: Vec<u8>) -> Self {
        let (lines, block_characters) = Default::default();
        Self(Arc::new(Contents { id, path, decoded: decode(bytes), lines, block_characters }))
    }

    /// The id that this file's spans carry.
    #[inline]
    pub fn id(&self) -> FileId {
        self.0.id
    }

    /// The path that the file was added or loaded under.
    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// The text. It is empty for a file that is binary or too large.
    #[inline]
    pub fn text(&self) -> &str {
        &self.0.decoded.text
    }

    /// The span of `range` in this file.
    #[inline]
    pub fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.id(), range)
    }

    /// The line, from 1, that holds the byte at `offset`.
    #[inline]
    pub fn line(&self, offset: usize) -> u32 {
        self.lines().at(offset)
    }

    /// The line and column of the byte at `offset`, or of the end if that lies beyond it.
    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text().floor_char_boundary(offset);
        let line = self.line(offset);
        let start = self.lines().start(line).unwrap_or_default();
        let before = if offset - start <= BLOCK {
            count_characters(&self.text().as_bytes()[start..offset])
        } else {
            self.characters_before(offset) - self.characters_before(start)
        };
        Position { line, column: before + 1 }
    }

    fn characters_before(&self, offset: usize) -> u32 {
        let bytes = self.text().as_bytes();
        let totals = self.0.block_characters.get_or_init(|| {
            let add = |total: &mut u32, block| {
                *total += count_characters(block);
                Some(*total)
            };
            std::iter::once(0).chain(bytes.chunks(BLOCK).scan(0, add)).collect()
        });
        totals[offset / BLOCK] + count_characters(&bytes[offset - offset % BLOCK..offset])
    }

    /// The offset of `position`, if the file has such a place.
    pub fn offset(&self, position: Position) -> Option<usize> {
        let start = self.lines().start(position.line)?;
        let line = self.text()[start..].split('\n').next()?;
        let mut boundaries = line.char_indices().map(|(index, _)| index).chain([line.len()]);
        Some(start + boundaries.nth(position.column.checked_sub(1)? as usize)?)
    }

    #[inline]
    fn lines(&self) -> &Lines {
        self.0.lines.get_or_init(|| Lines::of(self.text()))
    }

    /// Whether every byte was decoded. If not, a lexer owes its caller [`decoding_diagnostics`].
    ///
    /// [`decoding_diagnostics`]: Self::decoding_diagnostics
    pub fn is_well_formed(&self) -> bool {
        self.0.decoded.refusal.is_none() && self.0.decoded.malformed.is_empty()
    }

    /// What went wrong in decoding: at most one warning for bad bytes in `comments`, and one error for the rest.
    ///
    /// `comments` are in source order.
    pub fn decoding_diagnostics(&self, comments: &[Range<usize>]) -> Vec<Diagnostic> {
        let decoded = &self.0.decoded;
        if let Some(refusal) = decoded.refusal {
            return vec![self.refusal(refusal)];
        }
        let (harmless, harmful): (Vec<usize>, Vec<usize>) = decoded.malformed.iter().partition(|&&offset| {
            let candidate = comments.partition_point(|comment| comment.end <= offset);
            comments.get(candidate).is_some_and(|comment| comment.contains(&offset))
        });
        let encoding = if decoded.utf16 { "UTF-16" } else { "UTF-8" };
        let place = |offset: usize| self.span(offset..offset + char::REPLACEMENT_CHARACTER.len_utf8());
        let warning = harmless.first().map(|&offset| {
            let message = format!("this comment holds bytes that are not valid {encoding}");
            (Diagnostic::warning("syntax/encoding", message, place(offset)), harmless.len())
        });
        let error = harmful.first().map(|&offset| {
            let message = format!("these bytes are not valid {encoding}: the file has another encoding");
            (Diagnostic::error("syntax/encoding", message, place(offset)), harmful.len())
        });
        let finish = |(diagnostic, count): (Diagnostic, usize)| {
            let diagnostic = diagnostic.with_help("save the file as UTF-8");
            if count > 1 {
                diagnostic.with_note(format!("this is the first of {count} such places"))
            } else {
                diagnostic
            }
        };
        warning.into_iter().chain(error).map(finish).collect()
    }

    fn refusal(&self, refusal: Refusal) -> Diagnostic {
        let start = self.span(0..0);
        match refusal {
            Refusal::TooLarge => {
                let message = format!("this file is larger than {} MiB", limits::FILE_SIZE >> 20);
                Diagnostic::error("syntax/file-too-large", message, start)
            }
            Refusal::Binary => Diagnostic::error("syntax/binary-file", "this is a binary file, not source text", start),
            Refusal::UnmarkedUtf16 => {
                Diagnostic::error("syntax/encoding", "this file's encoding is UTF-16 without a byte-order mark", start)
                    .with_help("save the file as UTF-8")
            }
        }
    }

    /// The error for a character at `offset` that starts no token. Look-alike and invisible characters are named.
    ///
    /// It is `None` for undecodable bytes, which [`decoding_diagnostics`](Self::decoding_diagnostics) reports.
    pub fn unexpected_character(&self, offset: usize) -> Option<Diagnostic> {
        if self.0.decoded.malformed.binary_search(&offset).is_ok() {
            return None;
        }
        let character = self.text().get(offset..)?.chars().next()?;
        let (message, help) = match characters::identify(character) {
            Some((name, help)) => (format!("unexpected {name} (U+{:04X})", u32::from(character)), help),
            None => (format!("unexpected character `{character}`"), None),
        };
        let span = self.span(offset..offset + character.len_utf8());
        let diagnostic = Diagnostic::error("syntax/unexpected-character", message, span);
        Some(help.into_iter().fold(diagnostic, Diagnostic::with_help))
    }
}

/// How many characters start in `bytes`, which may begin or end inside one.
fn count_characters(bytes: &[u8]) -> u32 {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32
}

impl fmt::Debug for SourceFile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("SourceFile").field(&self.path()).finish()
    }
}
