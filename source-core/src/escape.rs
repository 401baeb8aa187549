//! Keeps echoed text from acting on the terminal, or from showing as something that it is not.

use std::borrow::Cow;

/// `text` with its control, invisible and text-direction characters written as escapes such as `\u{1b}`.
///
/// ```
/// assert_eq!(source_core::printable("red\x1b[31m\n"), r"red\u{1b}[31m\n");
/// ```
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(needs_escape) {
        return Cow::Borrowed(text);
    }
    let mut escaped = String::new();
    text.chars().for_each(|character| push_printable(&mut escaped, character));
    Cow::Owned(escaped)
}

pub(crate) fn push_printable(text: &mut String, character: char) {
    if needs_escape(character) { text.extend(character.escape_default()) } else { text.push(character) }
}

pub(crate) fn needs_escape(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}'
        )
}
