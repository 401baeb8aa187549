//! Tokens. They carry no text: the grammar's actions read it from the file.

use logos::{Lexer, Logos};
use source_core::{Diagnostic, SourceFile};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\x0b\x0c]+", extras = Searched)]
pub(crate) enum Token {
    #[regex(r"#[^\n]*", allow_greedy = true)]
    Comment,
    #[regex(r"[A-Za-z_!$%&*/?@^`|~]", finish_word)]
    Name,
    #[regex(r"[+-]?[0-9]+")]
    Int,
    #[regex(r"[+-]?(([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+)")]
    Float,
    #[token("'", |lexer| finish_quoted(lexer, b'\''))]
    Char,
    #[token("\"", |lexer| finish_quoted(lexer, b'"'))]
    String,
    #[token("(")]
    OpenRound,
    #[token(")")]
    CloseRound,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("<")]
    OpenAngle,
    #[token(">")]
    CloseAngle,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    #[token("->")]
    Arrow,
    #[token("\\")]
    Backslash,
    Class,
    Def,
    Extends,
    False,
    Forall,
    Implements,
    Import,
    Interface,
    Let,
    New,
    Nil,
    Set,
    True,
    Virtual,
    /// Text that starts no token. The parser stops at it and asks [`complaint`] why.
    Invalid,
}

/// A token between its offsets, as the generated parser takes it.
pub(crate) type Lexeme = (usize, Token, usize);

impl Token {
    /// By how much the token changes the depth of brackets.
    pub(crate) fn nesting(self) -> isize {
        match self {
            Self::OpenRound | Self::OpenSquare | Self::OpenBrace | Self::OpenAngle => 1,
            Self::CloseRound | Self::CloseSquare | Self::CloseBrace | Self::CloseAngle => -1,
            _ => 0,
        }
    }

    pub(crate) fn of_word(word: &str) -> Self {
        match word {
            "class" => Self::Class,
            "def" => Self::Def,
            "extends" => Self::Extends,
            "false" => Self::False,
            "forall" => Self::Forall,
            "implements" => Self::Implements,
            "import" => Self::Import,
            "interface" => Self::Interface,
            "let" => Self::Let,
            "new" => Self::New,
            "nil" => Self::Nil,
            "set" => Self::Set,
            "true" => Self::True,
            "virtual" => Self::Virtual,
            _ => Self::Name,
        }
    }
}

/// Done by hand, as a pattern for every letter of Unicode would make the automaton many times larger.
fn finish_word(lexer: &mut Lexer<'_, Token>) {
    let is_symbol = |next| matches!(next, '_' | '!' | '$' | '%' | '&' | '*' | '/' | '?' | '@' | '^' | '`' | '|' | '~');
    let rest = lexer.remainder();
    lexer.bump(rest.find(|next: char| !next.is_alphanumeric() && !is_symbol(next)).unwrap_or(rest.len()));
}

/// How far the search for a closing quote on a later line has gone, so that no text is searched twice.
#[derive(Default)]
pub(crate) struct Searched(usize);

/// Takes the rest of a quoted literal, or fails at the end of its line.
///
/// A string may span lines, but only if what follows it could follow a string. Otherwise one forgotten quote would
/// turn the rest of the file inside out.
fn finish_quoted(lexer: &mut Lexer<'_, Token>, quote: u8) -> bool {
    let (start, rest) = (lexer.span().end, lexer.remainder());
    let search = |stops_at_line_end: bool| {
        let mut escaped = false;
        let stop = rest.bytes().position(|byte| {
            let stops = byte == b'\n' && stops_at_line_end || byte == quote && !escaped;
            escaped = byte == b'\\' && !escaped;
            stops
        });
        stop.unwrap_or(rest.len())
    };
    let mut stop = search(true);
    if quote == b'"' && rest[stop..].starts_with('\n') && start > lexer.extras.0 {
        let later = search(false);
        lexer.extras.0 = start + later;
        if rest.get(later + 1..).is_some_and(|after| after.trim_start().starts_with([',', ';', ':', ')', ']', '}'])) {
            stop = later;
        }
    }
    let closed = rest.as_bytes().get(stop) == Some(&quote);
    lexer.bump(stop + usize::from(closed));
    closed
}

pub(crate) fn tokenise(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Vec<Lexeme> {
    let mut lexemes = Vec::with_capacity(file.text().len() / 4);
    let mut comments = Vec::new();
    let mut lexer = Token::lexer(file.text());
    while let Some(token) = lexer.next() {
        let token = match token {
            Ok(Token::Comment) => {
                comments.push(lexer.span());
                continue;
            }
            Ok(Token::Name) => Token::of_word(lexer.slice()),
            Ok(token) => token,
            Err(()) if lexer.slice().starts_with(char::is_alphabetic) => {
                finish_word(&mut lexer);
                Token::Name
            }
            Err(()) => Token::Invalid,
        };
        lexemes.push((lexer.span().start, token, lexer.span().end));
    }
    diagnostics.extend(file.decoding_diagnostics(&comments));
    lexemes
}

/// What is wrong with an [`Invalid`](Token::Invalid) token, unless decoding has said so already.
pub(crate) fn complaint(file: &SourceFile, (start, _, end): Lexeme) -> Option<Diagnostic> {
    let span = file.span(start..end);
    match file.text().as_bytes()[start] {
        b'"' => Some(Diagnostic::error("syntax/unclosed-literal", "this string has no closing `\"`", span)),
        b'\'' => Some(Diagnostic::error("syntax/unclosed-literal", "this character has no closing `'`", span)),
        b'+' | b'-' => file.unexpected_character(start).map(|diagnostic| {
            diagnostic.with_help("Mini has no operators: call a primitive such as `@addi` or `@subf`")
        }),
        _ => file.unexpected_character(start),
    }
}
