//! The little of Markdown that cases and explanations are written in: headings, list items and fenced blocks.

use polyfront::Language;

/// What follows one `##` heading, or precedes the first.
#[derive(Debug, Default)]
pub struct Section {
    /// The heading.
    pub name: String,
    /// The line of the heading.
    pub line: usize,
    /// Each `- key: value` item.
    pub settings: Vec<(String, String)>,
    /// The fenced blocks.
    pub blocks: Vec<Block>,
}

/// A fenced block.
#[derive(Debug)]
pub struct Block {
    words: Vec<String>,
    /// The bytes that it stands for.
    pub contents: Vec<u8>,
}

impl Block {
    /// The first word after the fence.
    pub fn kind(&self) -> &str {
        self.words.first().map_or("", String::as_str)
    }

    /// Whether `word` follows the fence.
    pub fn has(&self, word: &str) -> bool {
        self.words.iter().any(|candidate| candidate == word)
    }

    /// The name of the file that the block is, if it is one.
    pub fn file_name(&self) -> Option<String> {
        let named = self.words.iter().find_map(|word| word.strip_prefix("file=")).map(str::to_owned);
        let language =
            Language::ALL.iter().find(|language| [language.key(), language.extension()].contains(&self.kind()));
        named.or_else(|| Some(format!("main.{}", language?.extension())))
    }
}

/// Splits `text` at its `##` headings. The first section, which has no name, is what precedes them.
///
/// # Errors
/// If a block is not closed, or is not what its fence says.
pub fn sections(text: &str) -> Result<Vec<Section>, String> {
    let mut finished = Vec::new();
    let mut section = Section::default();
    let mut lines = (1..).zip(text.lines());
    while let Some((number, line)) = lines.next() {
        if let Some(name) = line.strip_prefix("## ") {
            let next = Section { name: name.trim().to_owned(), line: number, ..Section::default() };
            finished.push(std::mem::replace(&mut section, next));
        } else if let Some((key, value)) = line.strip_prefix("- ").and_then(|item| item.split_once(": ")) {
            section.settings.push((key.to_owned(), value.trim().to_owned()));
        } else if line.starts_with("```") {
            let block = block(line, lines.by_ref().map(|(_, line)| line));
            section.blocks.push(block.map_err(|reason| format!("line {number}: {reason}"))?);
        }
    }
    finished.push(section);
    Ok(finished)
}

fn block<'a>(opening: &str, mut lines: impl Iterator<Item = &'a str>) -> Result<Block, String> {
    let words = opening.trim_start_matches('`');
    let fence = &opening[..opening.len() - words.len()];
    let mut block = Block { words: words.split_whitespace().map(str::to_owned).collect(), contents: Vec::new() };
    let mut text = String::new();
    loop {
        match lines.next().ok_or("the block is not closed")? {
            line if line == fence => break,
            line => text.extend([line, "\n"]),
        }
    }
    if block.has("no-final-newline") {
        text.pop();
    }
    if block.has("expand") {
        text = expand(&text).ok_or("a repetition is written «COUNT × text»")?;
    }
    block.contents =
        if block.has("escaped") { unescape(&text).ok_or(r"the escapes are \\ and \xNN")? } else { text.into() };
    Ok(block)
}

/// `text` with each `«N × piece»` written out, or `None` if one is malformed.
pub fn expand(text: &str) -> Option<String> {
    let mut pieces = text.split('«');
    let mut expanded = pieces.next()?.to_owned();
    for piece in pieces {
        let (repetition, after) = piece.split_once('»')?;
        let (count, template) = repetition.split_once(" × ")?;
        for number in 1..=count.parse::<usize>().ok()? {
            expanded += &template.replace("$n", &number.to_string()).replace("$p", &(number - 1).to_string());
        }
        expanded += after;
    }
    Some(expanded)
}

fn unescape(mut text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        bytes.extend(plain.bytes());
        let (byte, rest) = match escape.split_at_checked(1)? {
            ("\\", rest) => (b'\\', rest),
            ("x", rest) => (u8::from_str_radix(rest.get(..2)?, 16).ok()?, &rest[2..]),
            _ => return None,
        };
        bytes.push(byte);
        text = rest;
    }
    bytes.extend(text.bytes());
    Some(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn contents(text: &str) -> Result<Vec<u8>, String> {
        Ok(sections(text)?.remove(0).blocks.remove(0).contents)
    }

    #[test]
    fn blocks_give_exact_bytes() {
        assert_eq!(contents("```\n```").unwrap(), b"");
        assert_eq!(contents("````\n```\n## a\n````").unwrap(), b"```\n## a\n");
        assert_eq!(contents("```x escaped no-final-newline\n\\\\\\x0D\\xE9\n```").unwrap(), b"\\\r\xE9");
        assert_eq!(contents("```x expand\n«2 × $n=$p;»«1 × )»\n```").unwrap(), b"1=0;2=1;)\n");
    }

    #[test]
    fn a_malformed_block_is_refused() {
        assert_eq!(contents("\n```\nopen").unwrap_err(), "line 2: the block is not closed");
        assert!(contents("```x escaped\n\\n\n```").is_err());
        assert!(contents("```x expand\n«many × x»\n```").is_err());
    }
}
