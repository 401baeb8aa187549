//! Tokens. They carry no text: the grammar's actions read it from the file.

use logos::{Lexer, Logos};
use source_core::{Diagnostic, SourceFile};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\x0c]+")]
pub(crate) enum Token {
    #[token("\"", |lexer| finish_quoted(lexer, '"'))]
    Comment,
    #[token("'", finish_string)]
    String,
    #[regex("[A-Z][A-Za-z0-9_]*")]
    UpperName,
    #[regex("[a-z][A-Za-z0-9_]*")]
    LowerName,
    #[regex("[0-9]+")]
    Integer,
    #[regex(r"[0-9]+\.[0-9]+")]
    Float,
    /// A binary selector that has no other role.
    #[regex("[*/=@&]|<=|>=|~=")]
    Operator,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("|")]
    Bar,
    #[token("^")]
    Caret,
    #[token(":")]
    Colon,
    #[token("::")]
    DoubleColon,
    #[token(":=")]
    Assign,
    #[token("(")]
    OpenRound,
    #[token(")")]
    CloseRound,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("<:")]
    Subtype,
    #[token("!<:")]
    NotSubtype,
    #[token("==")]
    Equal,
    #[token("!=")]
    NotEqual,
    Keyword,
    Arg,
    Assert,
    Boolean,
    Class,
    ClassType,
    End,
    Id,
    InstanceType,
    Nil,
    Protocol,
    ReturnType,
    SelfType,
    SelfValue,
    Super,
    TypeOf,
    /// Tells the parser that a lone type follows. No text produces it.
    StartOfType,
    /// Text that starts no token. The parser stops at it and asks [`complaint`] why.
    Invalid,
}

/// A token between its offsets, as the generated parser takes it.
pub(crate) type Lexeme = (usize, Token, usize);

impl Token {
    /// By how much the token changes the depth of brackets.
    pub(crate) fn nesting(self) -> isize {
        match self {
            Self::OpenRound | Self::OpenSquare => 1,
            Self::CloseRound | Self::CloseSquare => -1,
            _ => 0,
        }
    }

    fn reserved(word: &str) -> Option<Self> {
        Some(match word {
            "arg:" => Self::Arg,
            "assert" => Self::Assert,
            "class" => Self::Class,
            "ClassType" => Self::ClassType,
            "end" => Self::End,
            "false" | "true" => Self::Boolean,
            "id" => Self::Id,
            "InstanceType" => Self::InstanceType,
            "nil" => Self::Nil,
            "protocol" => Self::Protocol,
            "returnType" => Self::ReturnType,
            "Self" => Self::SelfType,
            "self" => Self::SelfValue,
            "super" => Self::Super,
            "typeof" => Self::TypeOf,
            _ => return None,
        })
    }
}

fn finish_quoted(lexer: &mut Lexer<'_, Token>, quote: char) -> bool {
    let rest = lexer.remainder();
    let closing = rest.find(quote);
    lexer.bump(closing.map_or(rest.len(), |closing| closing + 1));
    closing.is_some()
}

fn finish_string(lexer: &mut Lexer<'_, Token>) -> bool {
    while finish_quoted(lexer, '\'') {
        if !lexer.remainder().starts_with('\'') {
            return true;
        }
        lexer.bump(1);
    }
    false
}

pub(crate) fn tokenise(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Vec<Lexeme> {
    let mut lexemes = Vec::with_capacity(file.text().len() / 4);
    let mut comments = Vec::new();
    let mut lexer = Token::lexer(file.text());
    while let Some(token) = lexer.next() {
        let has_colon = lexer.remainder().strip_prefix(':').is_some_and(|after| !after.starts_with(['=', ':']));
        let token = match token {
            Ok(Token::Comment) => {
                comments.push(lexer.span());
                continue;
            }
            Ok(Token::LowerName) if has_colon => {
                lexer.bump(1);
                Token::reserved(lexer.slice()).unwrap_or(Token::Keyword)
            }
            Ok(word @ (Token::LowerName | Token::UpperName)) => Token::reserved(lexer.slice()).unwrap_or(word),
            other => other.unwrap_or(Token::Invalid),
        };
        lexemes.push((lexer.span().start, token, lexer.span().end));
    }
    diagnostics.extend(file.decoding_diagnostics(&comments));
    lexemes
}

/// What is wrong with the [`Invalid`](Token::Invalid) token at `start`, unless decoding has said so already.
pub(crate) fn complaint(file: &SourceFile, start: usize) -> Option<Diagnostic> {
    let (code, message) = match file.text().as_bytes()[start] {
        b'"' => ("syntax/unclosed-comment", "this comment has no closing `\"`"),
        b'\'' => ("syntax/unclosed-literal", "this string has no closing `'`"),
        _ => return file.unexpected_character(start),
    };
    Some(Diagnostic::error(code, message, file.span(start..start + 1)))
}
