//! Small edits of a program, most of which keep its syntax and break its types.

use super::{Random, source};
use crate::Case;
use crate::case::Verdict;

/// Programs with these words reach outside the JVM or depend on timing, which a mutant must not.
const UNSAFE_WORDS: [&str; 16] = [
    "File",
    "Path",
    "Directory",
    "URL",
    "java.io",
    "java.net",
    "java.nio",
    "System",
    "Runtime",
    "Thread",
    "sleep",
    "Exit",
    "random",
    "xml",
    "@open",
    "@exit",
];
const KEYWORDS: &str = "= : := -> | if then elif else fi do done case of esac try catch finally yrt class end new import \
    load typedef fn switch let set def interface extends implements";
const LONGEST: usize = 4_000;

/// Whether `case` is a program whose mutants are safe to run.
pub fn is_mutable(case: &Case) -> bool {
    let is_plain = |(name, contents): &(String, Vec<u8>)| {
        str::from_utf8(contents).is_ok_and(|text| {
            !name.ends_with(".java") && text.len() < LONGEST && !UNSAFE_WORDS.iter().any(|word| text.contains(word))
        })
    };
    let is_module = source(case).trim_start().starts_with("module");
    let runs_if_mended = case.verdict == Verdict::Run || case.verdict == Verdict::Reject && !is_module;
    runs_if_mended && case.roots.is_empty() && case.stdin.is_empty() && case.files.iter().all(is_plain)
}

/// `case` with one or two tokens of its first file replaced, swapped or dropped.
pub fn mutant(case: &Case, random: &mut Random) -> Case {
    let text = source(case);
    let mut tokens = tokens(&text);
    let solid: Vec<usize> = (0..tokens.len()).filter(|&index| class(tokens[index]) != Class::Frame).collect();
    for _ in (0..=usize::from(random.one_in(4))).filter(|_| !solid.is_empty()) {
        let place = *random.pick(&solid);
        let alike: Vec<usize> =
            solid.iter().copied().filter(|&other| class(tokens[other]) == class(tokens[place])).collect();
        match random.below(10) {
            0 => tokens[place] = " ",
            1 => tokens[place] = tokens[*random.pick(&solid)],
            2 => tokens[place] = random.pick::<&str>(&["0", "1", "\"s\"", "[]", "()", "true"]),
            3 | 4 => tokens.swap(place, *random.pick(&alike)),
            _ => tokens[place] = tokens[*random.pick(&alike)],
        }
    }
    let mut files = case.files.clone();
    files[0].1 = tokens.concat().into_bytes();
    Case { files, arguments: case.arguments.clone(), ..Case::default() }
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    /// Space, punctuation and keywords, without which hardly any mutant would parse.
    Frame,
    Word,
    Capitalised,
    Literal,
    Operator,
}

fn class(token: &str) -> Class {
    match token.chars().next().unwrap_or(' ') {
        _ if KEYWORDS.split(' ').any(|keyword| keyword == token) => Class::Frame,
        '"' | '0'..='9' if token != "\"" => Class::Literal,
        first if first.is_uppercase() => Class::Capitalised,
        first if is_word(first) => Class::Word,
        first if is_operator(first) => Class::Operator,
        _ => Class::Frame,
    }
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || "_?@".contains(character)
}

fn is_operator(character: char) -> bool {
    "+-*/%<>=!^:|".contains(character)
}

/// A rough split that suits all the languages.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let run = |is_part: fn(char) -> bool| text.find(|next| !is_part(next)).unwrap_or(text.len());
        let length = match first {
            '"' => text[1..].find(['"', '\\']).filter(|&end| text[1 + end..].starts_with('"')).map_or(1, |end| end + 2),
            _ if is_word(first) => run(is_word),
            _ if is_operator(first) => run(is_operator),
            _ => first.len_utf8(),
        };
        let token;
        (token, text) = text.split_at(length);
        tokens.push(token);
    }
    tokens
}
