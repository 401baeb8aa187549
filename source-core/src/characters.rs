//! Names for characters that look like something else, or like nothing.

/// The character's name and, if it is usually typed by mistake, what was probably meant.
pub(crate) fn identify(character: char) -> Option<(&'static str, Option<&'static str>)> {
    const DELETE: Option<&str> = Some("delete it");
    const SPACE: Option<&str> = Some("replace it with an ordinary space");
    Some(match character {
        '\u{201C}'..='\u{201F}' | '«' | '»' => ("typographic quote", Some("replace it with a plain `\"`")),
        '\u{2018}'..='\u{201B}' | '´' | '\u{2032}' => ("typographic quote", Some("replace it with a plain `'`")),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("typographic dash", Some("replace it with a plain `-`")),
        '\u{2026}' => ("ellipsis", Some("replace it with plain dots")),
        '\u{37E}' => ("Greek question mark", Some("replace it with a plain `;`")),
        '\u{FF01}'..='\u{FF5E}' => ("full-width character", Some("replace it with its ASCII form")),
        '\u{A0}' | '\u{2007}' | '\u{202F}' => ("non-breaking space", SPACE),
        '\u{2000}'..='\u{200A}' | '\u{205F}' | '\u{3000}' => ("typographic space", SPACE),
        '\u{85}' | '\u{2028}' | '\u{2029}' => ("invisible line separator", Some("replace it with a line break")),
        '\u{200B}' => ("invisible zero-width space", DELETE),
        '\u{200C}' | '\u{200D}' | '\u{2060}' => ("invisible zero-width joiner", DELETE),
        '\u{FEFF}' => ("invisible byte-order mark", DELETE),
        '\u{AD}' => ("invisible soft hyphen", DELETE),
        '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            ("invisible text-direction mark", DELETE)
        }
        '\u{FFFD}' => ("replacement character", None),
        _ if character.is_control() => ("invisible control character", DELETE),
        _ => return None,
    })
}
