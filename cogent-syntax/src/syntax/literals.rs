//! The values of number, character and string literals. Escapes are Haskell's.

use std::num::ParseIntError;

/// The ASCII names of the codes from zero.
const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI", "DLE",
    "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US", "SP",
];

pub(crate) fn number(spelling: &str) -> Result<u64, ParseIntError> {
    let (digits, radix) = match spelling.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&spelling[2..], 16),
        [b'0', b'o' | b'O', ..] => (&spelling[2..], 8),
        _ => (spelling, 10),
    };
    u64::from_str_radix(digits, radix)
}

/// The code of a character literal, or what is wrong with it.
pub(crate) fn character(spelling: &str) -> Result<u8, String> {
    match codes(spelling)?[..] {
        [code] => u8::try_from(code).map_err(|_| format!("this character has the code {code}, but a `U8` ends at 255")),
        _ => Err("a character literal holds exactly one character".to_owned()),
    }
}

/// The codes of the characters between the quotes of `spelling`, or what is wrong with them.
pub(crate) fn codes(spelling: &str) -> Result<Vec<u32>, String> {
    let mut rest = spelling.get(1..spelling.len().saturating_sub(1)).unwrap_or_default();
    let mut codes = Vec::with_capacity(rest.len());
    while let Some((plain, escaped)) = rest.split_once('\\') {
        codes.extend(plain.chars().map(u32::from));
        let (code, length) = escape(escaped)
            .ok_or_else(|| format!("`\\{}` starts no valid escape", escaped.chars().next().unwrap_or(' ')))?;
        codes.extend(code);
        rest = &escaped[length..];
    }
    codes.extend(rest.chars().map(u32::from));
    Ok(codes)
}

/// The code, if any, that the escape at the start of `text` stands for, and its length.
fn escape(text: &str) -> Option<(Option<u32>, usize)> {
    let numeric = |skipped: usize, radix: u32| {
        let length = text[skipped..].chars().take_while(|digit| digit.is_digit(radix)).count();
        let code = u32::from_str_radix(&text[skipped..skipped + length], radix).ok();
        Some((Some(code.filter(|&code| code <= char::MAX.into())?), skipped + length))
    };
    match *text.as_bytes() {
        [b'&', ..] => Some((None, 1)),
        [b'x', ..] => numeric(1, 16),
        [b'o', ..] => numeric(1, 8),
        [b'0'..=b'9', ..] => numeric(0, 10),
        [b'^', control @ b'@'..=b'_', ..] => Some((Some(u32::from(control - b'@')), 2)),
        [quoted @ (b'\\' | b'"' | b'\''), ..] => Some((Some(quoted.into()), 1)),
        [b'D', b'E', b'L', ..] => Some((Some(127), 3)),
        [first, ..] if first.is_ascii_whitespace() => {
            let after_gap = text.trim_ascii_start().strip_prefix('\\')?;
            Some((None, text.len() - after_gap.len()))
        }
        [first, ..] => {
            let lettered = (7..).zip(b"abtnvfr").find(|&(_, &letter)| letter == first).map(|(code, _)| (Some(code), 1));
            // `SOH` comes before its prefix `SO`.
            let named = || (0..).zip(CONTROL_NAMES).find(|(_, name)| text.starts_with(name));
            lettered.or_else(|| named().map(|(code, name)| (Some(code), name.len())))
        }
        [] => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_have_their_haskell_values() {
        assert_eq!(
            codes(r#""\n\t\SOH\SO\&H\DEL\^A\x7f\o17\65\&1""#),
            Ok(vec![10, 9, 1, 14, 72, 127, 1, 127, 15, 65, 49])
        );
        assert_eq!(codes("\"a\\  \n  \\b\""), Ok(vec![97, 98]));
        assert!(codes(r#""\q""#).is_err());
        assert!(codes(r#""\99999999999""#).is_err());
    }
}
