//! Tokens, read from any offset.
//!
//! What a character means can depend on the parser's state: `'` opens a string or a type variable, and `>>` is an
//! operator or two closing brackets. So there is no token list; the parser asks for the token at an offset, and reads
//! the insides of strings itself.

use std::cell::Cell;

use logos::{Filter, Lexer, Logos};

/// How tightly a binary operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Loop,
    Assign,
    /// `|>`, and the casts.
    Pipe,
    Cons,
    Concatenate,
    Logical,
    Compare,
    Compose,
    Custom,
    Sum,
    Product,
    /// `->`, which binds tighter than application.
    Reference,
}

impl Level {
    /// The loosest level that this one's right operand takes in.
    pub(super) fn of_right_operand(self) -> Self {
        match self {
            Self::Loop => Self::Loop,
            Self::Assign => Self::Pipe,
            Self::Pipe | Self::Cons => Self::Cons,
            Self::Concatenate => Self::Logical,
            Self::Logical => Self::Compare,
            Self::Compare => Self::Compose,
            Self::Compose => Self::Custom,
            Self::Custom => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product | Self::Reference => Self::Reference,
        }
    }
}

// Any character past ASCII may be in a name, except those that are invisible or imitate punctuation.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x{A0}]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[logos(subpattern foreign = r"[^\x00-\x{A0}«\x{AD}´»\x{37E}\x{61C}\x{2000}-\x{206F}→\x{2212}\x{3000}\x{FEFF}\x{FF01}-\x{FF5E}\x{FFFD}]")]
#[logos(subpattern rest = r"([a-zA-Z0-9_'?$]|(?&foreign))*")]
pub(super) enum Kind {
    #[regex(r"[a-z_?](?&rest)")]
    #[regex(r"(?&foreign)(?&rest)", foreign_word)]
    #[token("→")]
    Name,
    #[regex(r"[A-Z](?&rest)")]
    Tag,
    /// A field name in double backticks.
    #[regex(r"``[^`\n]+``")]
    QuotedName,
    #[regex(r"[0-9]", number)]
    Number,
    /// An operator that is also a name: symbols, a word such as `div`, or a name in backticks.
    #[regex(r"`([a-zA-Z_?]|(?&foreign))(?&rest)`", |_| Level::Custom)]
    #[regex("and|or", |_| Level::Logical, priority = 10)]
    #[token("in", |_| Level::Compare)]
    #[regex("b_or|xor", |_| Level::Sum, priority = 10)]
    #[regex("div|shl|shr|b_and", |_| Level::Product, priority = 10)]
    Operator(Level),
    /// The `.` of a field. Composition is an `Operator`.
    #[regex(r"[!#$%&*+\-./:<=>@^|~]", symbols)]
    Dot,
    Minus,
    Hash,
    Equals,
    Colon,
    Assign,
    Range,
    Ellipsis,
    #[token("\"")]
    Quote,
    #[token("'")]
    Apostrophe,
    #[token("\\")]
    Backslash,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    #[token("(")]
    OpenParenthesis,
    #[token(")")]
    CloseParenthesis,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("as")]
    As,
    #[token("case")]
    Case,
    #[token("catch")]
    Catch,
    #[token("class")]
    Class,
    #[token("classOf")]
    ClassOf,
    #[token("do")]
    Do,
    #[token("done")]
    Done,
    #[token("elif")]
    Elif,
    #[token("else")]
    Else,
    #[token("esac")]
    Esac,
    #[token("fall")]
    Fall,
    #[token("fi")]
    Fi,
    #[token("finally")]
    Finally,
    #[token("if")]
    If,
    #[token("import")]
    Import,
    #[token("instanceof")]
    InstanceOf,
    #[token("is")]
    Is,
    #[token("load")]
    Load,
    #[token("loop")]
    Loop,
    #[token("new")]
    New,
    #[token("norec")]
    NoRec,
    #[token("not")]
    Not,
    #[token("of")]
    Of,
    #[token("then")]
    Then,
    #[token("try")]
    Try,
    #[token("typedef")]
    Typedef,
    #[token("unsafely_as")]
    UnsafelyAs,
    #[token("var")]
    Var,
    #[token("with")]
    With,
    #[token("yrt")]
    Yrt,
    /// The word `end`, directly inside a class. Elsewhere it is a `Name`.
    End,
    #[token("/*", block_comment)]
    UnclosedComment,
    Unknown,
    EndOfFile,
}

impl Kind {
    /// The level of a binary operator.
    pub(super) fn level(self) -> Option<Level> {
        match self {
            Self::Operator(level) => Some(level),
            Self::Minus => Some(Level::Sum),
            Self::Range | Self::Ellipsis => Some(Level::Custom),
            Self::With => Some(Level::Product),
            Self::Assign => Some(Level::Assign),
            Self::Loop => Some(Level::Loop),
            _ => None,
        }
    }

    /// Whether this is a binary operator that names a function.
    pub(super) fn is_named_operator(self) -> bool {
        matches!(self, Self::Operator(_) | Self::Minus | Self::Range | Self::Ellipsis)
    }

    pub(super) fn is_name(self) -> bool {
        matches!(self, Self::Name | Self::Tag)
    }

    /// Whether this can start an argument. A `-` cannot: `f -1` subtracts.
    pub(super) fn starts_argument(self) -> bool {
        use Kind::*;
        matches!(self, Name | Tag | Number | Quote | Apostrophe | OpenParenthesis | OpenBracket | OpenBrace)
            || matches!(self, Backslash | Not | Do | If | Case | Try | New | Load | ClassOf)
    }

    pub(super) fn is_closing_bracket(self) -> bool {
        matches!(self, Self::CloseParenthesis | Self::CloseBracket | Self::CloseBrace)
    }

    pub(super) fn is_closing_word(self) -> bool {
        matches!(self, Self::Fi | Self::Done | Self::Esac | Self::Yrt)
    }

    /// This token's bit in a set of those that end a part of a bracket or block; zero for the others.
    pub(super) const fn delimiter_bit(self) -> u16 {
        let position = match self {
            Self::CloseParenthesis => 0,
            Self::CloseBracket => 1,
            Self::CloseBrace => 2,
            Self::Comma => 3,
            Self::Then => 4,
            Self::Elif => 5,
            Self::Else => 6,
            Self::Fi => 7,
            Self::Done => 8,
            Self::Of => 9,
            Self::Esac => 10,
            Self::Catch => 11,
            Self::Finally => 12,
            Self::Yrt => 13,
            Self::End => 14,
            Self::EndOfFile => 15,
            _ => return 0,
        };
        1 << position
    }

    /// Whether no expression can go on past this.
    pub(super) fn ends_expression(self) -> bool {
        self == Self::Semicolon || self.delimiter_bit() != 0
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) start: usize,
    pub(super) end: usize,
}

/// Remembers the tokens around the parser, which looks at many of them twice, and reads new ones a run at a time.
pub(super) struct Tokens<'a> {
    text: &'a str,
    /// Indexed by the offset from which the token was sought, modulo the length.
    recent: [Cell<Recent>; 128],
}

#[derive(Clone, Copy)]
struct Recent {
    /// One more than the offset, so that zero marks an unused entry.
    key: u32,
    start: u32,
    end: u32,
    kind: Kind,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, recent: [const { Cell::new(Recent { key: 0, start: 0, end: 0, kind: Kind::Name }) }; _] }
    }

    /// The first token at or after `offset`.
    #[inline(always)]
    pub(super) fn at(&self, offset: usize) -> Token {
        let entry = self.entry(offset);
        if entry.get().key != offset as u32 + 1 {
            self.read_run(offset);
        }
        let Recent { start, end, kind, .. } = entry.get();
        Token { kind, start: start as usize, end: end as usize }
    }

    #[inline(always)]
    fn entry(&self, offset: usize) -> &Cell<Recent> {
        &self.recent[offset % self.recent.len()]
    }

    /// Reads at least one token. It stops where the text of a string may follow, and before it could lap itself.
    #[inline(never)]
    fn read_run(&self, mut offset: usize) {
        let limit = offset + self.recent.len() / 2;
        let mut lexer = Kind::lexer(self.text);
        lexer.bump(offset);
        while offset < limit {
            let Token { kind, start, end } = next_token(&mut lexer);
            self.entry(offset).set(Recent { key: offset as u32 + 1, start: start as u32, end: end as u32, kind });
            if matches!(kind, Kind::Quote | Kind::Apostrophe | Kind::CloseParenthesis | Kind::Unknown | Kind::EndOfFile)
            {
                break;
            }
            offset = end;
        }
    }
}

/// The first token of `text` at or after `offset`.
pub(super) fn token_at(text: &str, offset: usize) -> Token {
    let mut lexer = Kind::lexer(text);
    lexer.bump(offset);
    next_token(&mut lexer)
}

#[inline(always)]
fn next_token(lexer: &mut Lexer<'_, Kind>) -> Token {
    let text = lexer.source();
    match lexer.next() {
        Some(Ok(kind)) => Token { kind, start: lexer.span().start, end: lexer.span().end },
        Some(Err(())) => {
            let start = lexer.span().start;
            Token { kind: Kind::Unknown, start, end: text.ceil_char_boundary(start + 1) }
        }
        None => Token { kind: Kind::EndOfFile, start: text.len(), end: text.len() },
    }
}

fn foreign_word(lexer: &mut Lexer<'_, Kind>) -> Kind {
    if lexer.slice().starts_with(char::is_uppercase) { Kind::Tag } else { Kind::Name }
}

/// Takes everything that looks like part of the literal, so that `1x` is one bad number and not an application.
fn number(lexer: &mut Lexer<'_, Kind>) {
    let bytes = &lexer.source().as_bytes()[lexer.span().start..];
    let hexadecimal = matches!(bytes, [b'0', b'x' | b'X', ..]);
    let mut length = 1;
    loop {
        match bytes[length - 1..] {
            [_, b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {}
            [_, b'.', b'.', ..] => break,
            [_, b'.', ..] => {}
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] if !hexadecimal => {}
            _ => break,
        }
        length += 1;
    }
    lexer.bump(length - 1);
}

/// Takes the longest run of symbols that starts no comment.
fn symbols(lexer: &mut Lexer<'_, Kind>) -> Kind {
    let rest = lexer.remainder().as_bytes();
    let mut length = 0;
    loop {
        match rest[length..] {
            [b'/', b'/' | b'*', ..] => break,
            [b'!' | b'#'..=b'&' | b'*' | b'+' | b'-'..=b'/' | b':' | b'<'..=b'>' | b'@' | b'^' | b'|' | b'~', ..] => {}
            _ => break,
        }
        length += 1;
    }
    lexer.bump(length);
    Kind::Operator(match lexer.slice().as_bytes() {
        b"." if !dot_stands_apart(lexer) => return Kind::Dot,
        b"=" => return Kind::Equals,
        b":" => return Kind::Colon,
        b"-" => return Kind::Minus,
        b"#" => return Kind::Hash,
        b":=" => return Kind::Assign,
        b".." => return Kind::Range,
        b"..." => return Kind::Ellipsis,
        b"->" => Level::Reference,
        b"*" | b"/" | b"%" => Level::Product,
        b"+" => Level::Sum,
        b"." => Level::Compose,
        b"==" | b"!=" | b"<" | b"<=" | b">" | b">=" | b"=~" | b"!~" => Level::Compare,
        b"^" => Level::Concatenate,
        b"::" | b":." | b"++" => Level::Cons,
        b"|>" => Level::Pipe,
        _ => Level::Custom,
    })
}

/// A dot composes functions only if no name touches it on either side.
fn dot_stands_apart(lexer: &Lexer<'_, Kind>) -> bool {
    let separates = |character: char| character.is_whitespace() || "(),;\\{}".contains(character);
    lexer.remainder().starts_with(separates) && lexer.source()[..lexer.span().start].ends_with(separates)
}

/// Skips a comment with those nested in it. Only one that never ends becomes a token.
fn block_comment(lexer: &mut Lexer<'_, Kind>) -> Filter<()> {
    let rest = lexer.remainder().as_bytes();
    let (mut length, mut depth) = (0, 1_usize);
    while depth > 0 && length < rest.len() {
        (length, depth) = match rest[length..] {
            [b'*', b'/', ..] => (length + 2, depth - 1),
            [b'/', b'*', ..] => (length + 2, depth + 1),
            _ => (length + 1, depth),
        };
    }
    lexer.bump(length);
    if depth == 0 { Filter::Skip } else { Filter::Emit(()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remembered_tokens_are_those_that_would_be_read_afresh() {
        let gap = " ".repeat(127);
        let text =
            format!("f x = (g 'a' x.y) >>= é“ /* c */ 1.5e3{gap}Tag{gap} `op` \"s\" // d\n").repeat(3) + "/* open";
        let tokens = Tokens::new(&text);
        let offsets = || (0..=text.len()).filter(|&offset| text.is_char_boundary(offset));
        for offset in offsets().chain(offsets().rev()) {
            let [remembered, fresh] =
                [tokens.at(offset), token_at(&text, offset)].map(|it| (it.kind, it.start..it.end));
            assert_eq!(remembered, fresh, "at {offset}");
        }
    }
}
