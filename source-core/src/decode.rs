//! Turns bytes, as editors save them, into the one form that lexers see: UTF-8 with `\n` line ends.

use crate::limits;

/// Why a file has no text at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    TooLarge,
    Binary,
    UnmarkedUtf16,
}

#[derive(Debug, Default)]
pub(crate) struct Decoded {
    pub(crate) text: String,
    /// The offsets in `text`, ascending, of each U+FFFD that stands for undecodable bytes.
    pub(crate) malformed: Vec<usize>,
    pub(crate) utf16: bool,
    pub(crate) refusal: Option<Refusal>,
}

pub(crate) fn decode(mut bytes: Vec<u8>) -> Decoded {
    let refused = |refusal| Decoded { refusal: Some(refusal), ..Decoded::default() };
    if bytes.len() > limits::FILE_SIZE {
        return refused(Refusal::TooLarge);
    }
    let mut decoded = match bytes.as_slice() {
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        _ => {
            if bytes.starts_with(b"\xEF\xBB\xBF") {
                bytes.drain(..3);
            }
            if looks_like_utf16(&bytes) {
                return refused(Refusal::UnmarkedUtf16);
            }
            decode_utf8(bytes)
        }
    };
    if looks_binary(&decoded.text) {
        return refused(Refusal::Binary);
    }
    let without_end_mark = decoded.text.trim_end_matches('\n').trim_end_matches('\x1A');
    if decoded.text[without_end_mark.len()..].starts_with('\x1A') {
        decoded.text.truncate(without_end_mark.len());
    }
    decoded
}

fn decode_utf8(bytes: Vec<u8>) -> Decoded {
    let bytes = match String::from_utf8(bytes) {
        Ok(text) if memchr::memchr(b'\r', text.as_bytes()).is_none() => return Decoded { text, ..Decoded::default() },
        Ok(text) => text.into_bytes(),
        Err(error) => error.into_bytes(),
    };
    collect(
        bytes
            .utf8_chunks()
            .flat_map(|chunk| chunk.valid().chars().map(Some).chain((!chunk.invalid().is_empty()).then_some(None))),
    )
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (pairs, rest) = bytes.as_chunks::<2>();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    Decoded { utf16: true, ..collect(characters.chain(rest.first().map(|_| None))) }
}

/// Gathers characters, where `None` stands for undecodable bytes, and unifies the line ends.
fn collect(characters: impl Iterator<Item = Option<char>>) -> Decoded {
    let mut decoded = Decoded::default();
    let mut after_return = false;
    for character in characters {
        match character {
            Some('\n') if after_return => {}
            Some('\r') => decoded.text.push('\n'),
            Some(other) => decoded.text.push(other),
            None => {
                decoded.malformed.push(decoded.text.len());
                decoded.text.push(char::REPLACEMENT_CHARACTER);
            }
        }
        after_return = character == Some('\r');
    }
    decoded
}

/// ASCII saved as UTF-16 has a zero in every other byte.
fn looks_like_utf16(bytes: &[u8]) -> bool {
    let (pairs, _) = bytes[..bytes.len().min(512)].as_chunks::<2>();
    let mostly = |zero: usize| {
        pairs.iter().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() * 10 >= pairs.len() * 9
    };
    pairs.len() >= 2 && (mostly(0) || mostly(1))
}

/// A stray control character in a program is the lexer's to name; many of them mean that this is no program.
fn looks_binary(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(1024)];
    let controls = start.iter().filter(|&&byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)).count();
    controls >= 4 && controls * 50 > start.len()
}
