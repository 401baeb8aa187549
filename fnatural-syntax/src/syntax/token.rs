//! Tokens.

use std::ops::Range;

use logos::Logos;
use source_core::{Diagnostic, SourceFile};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\x0B\x0C]+")]
#[rustfmt::skip]
pub(crate) enum Token {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex("#[A-Za-z_][A-Za-z0-9_]*")] TypeVariable,
    #[regex("[0-9]+")] Integer,
    #[regex(r"'[^\n]'")] Character,
    /// A backslash stays in the text, but keeps the quote after it from ending the string if a later one can.
    #[regex(r#""(\\[^\n]|[^"\\\n])*\\?""#)] Text,

    #[token("and")] And,
    #[token("as")] As,
    #[token("back")] Back,
    #[token("bool")] Bool,
    #[token("char")] Char,
    #[token("define")] Define,
    #[token("else")] Else,
    #[token("env")] Env,
    #[token("extends")] Extends,
    #[token("false")] False,
    #[token("fn")] Fn,
    #[token("if")] If,
    #[token("int")] Int,
    #[token("list")] List,
    #[token("load")] Load,
    #[token("not")] Not,
    #[token("nothing")] Nothing,
    #[token("or")] Or,
    #[token("prototype")] Prototype,
    #[token("spawn")] Spawn,
    #[token("string")] String,
    #[token("switch")] Switch,
    #[token("then")] Then,
    #[token("true")] True,
    #[token("typedef")] Typedef,
    #[token("unknown")] Unknown,
    #[token("xor")] Xor,
    #[token("_", priority = 3)] Underscore,

    #[token("(")] OpenParenthesis,
    #[token(")")] CloseParenthesis,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token(".")] Dot,
    #[token("|")] Bar,
    #[token("=")] Equals,
    #[token("->")] Arrow,
    #[token("==")] EqualEqual,
    #[token("!=")] NotEqual,
    #[token("<")] Less,
    #[token("<=")] LessEqual,
    #[token(">")] Greater,
    #[token(">=")] GreaterEqual,
    #[token("@")] At,
    #[token("@@")] AtAt,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("**")] StarStar,
    #[token("/")] Slash,
    #[token("%")] Percent,

    #[regex(r"//[^\n]*", allow_greedy = true)] Comment,
    /// Text that is no token. It is reported when the parser meets it.
    Invalid,
    /// Stands for a statement that did not parse.
    Broken,
}

/// A token between its offsets, as the generated parser takes it.
pub(crate) type Lexeme = (usize, Token, usize);

impl Token {
    /// By how much the token changes the depth of brackets.
    pub(crate) fn nesting(self) -> isize {
        match self {
            Self::OpenParenthesis | Self::OpenBracket | Self::OpenBrace => 1,
            Self::CloseParenthesis | Self::CloseBracket | Self::CloseBrace => -1,
            _ => 0,
        }
    }
}

/// The tokens of `file`, and what went wrong in decoding it.
pub(crate) fn tokenise(file: &SourceFile) -> (Vec<Lexeme>, Vec<Diagnostic>) {
    let mut lexemes = Vec::with_capacity(file.text().len() / 4);
    let mut comments: Vec<Range<usize>> = Vec::new();
    for (token, range) in Token::lexer(file.text()).spanned() {
        match token.unwrap_or(Token::Invalid) {
            Token::Comment if file.is_well_formed() => {}
            Token::Comment => comments.push(range),
            token => lexemes.push((range.start, token, range.end)),
        }
    }
    (lexemes, file.decoding_diagnostics(&comments))
}
