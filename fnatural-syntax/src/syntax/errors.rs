//! The wording of syntax errors.

use source_core::{Diagnostic, SourceFile, listed, parsing};

use super::recovery::{enclosing_braces, unclosed_braces};
use super::token::{Lexeme, Token};

/// The error for `lexemes[culprit]`, or for the end of the file, where the parser wanted one of `expected`.
///
/// It is `None` if the fault has been reported already.
pub(super) fn unexpected(
    file: &SourceFile,
    lexemes: &[Lexeme],
    culprit: usize,
    expected: &[String],
) -> Option<Diagnostic> {
    let expected = Expected(expected);
    let Some(&(start, token, end)) = lexemes.get(culprit) else { return unexpected_end(file, lexemes, &expected) };
    let found = match token {
        Token::Broken => return None,
        Token::Invalid => return invalid(file, start),
        Token::Text => "a string".to_owned(),
        Token::Character => "a character".to_owned(),
        Token::Integer => "a number".to_owned(),
        _ => parsing::quoted(&file.text()[start..end]),
    };
    let diagnostic = parsing::unexpected_token(&expected.describe(), &found, file.span(start..end));
    let previous = lexemes[..culprit].last();
    let is_reserved =
        token != Token::Name && file.text()[start..].starts_with(|first: char| first.is_ascii_lowercase());
    Some(match (advice(previous.map(|previous| previous.1), token, &expected), previous) {
        (Some(advice), _) => diagnostic.with_help(advice),
        _ if expected.has("}")
            && unclosed_braces(lexemes) > 0
            && let Some(brace) = enclosing_braces(&lexemes[..culprit]).next() =>
        {
            diagnostic.with_related(file.span(lexemes[brace].0..lexemes[brace].2), "this is still open")
        }
        (_, Some(&(from, _, to))) if expected.has(";") && file.text()[to..start].contains('\n') => {
            diagnostic.with_related(file.span(from..to), "a `;` is probably missing after this")
        }
        _ if is_reserved && expected.has("name") => diagnostic.with_note(format!("{found} is a reserved word")),
        _ => diagnostic,
    })
}

pub(super) fn gave_up(file: &SourceFile, offset: usize) -> Diagnostic {
    let message = "too many syntax errors: the rest of the file is not checked";
    Diagnostic::error("syntax/too-many-errors", message, file.span(offset..offset))
}

fn advice(previous: Option<Token>, token: Token, expected: &Expected<'_>) -> Option<&'static str> {
    use Token::*;
    Some(match (previous, token) {
        _ if expected.is_only("else") => "an `if` has a value, so it needs an `else`",
        (Some(CloseBrace), Semicolon) => "no `;` follows a statement that ends with its own `}`",
        (_, Minus) if expected.has("if") => "there is no unary minus: write `0 - 1`",
        (_, OpenBrace) if expected.has("if") => "a block is not an expression, but `fn () { … }` has its value",
        (_, Nothing) if expected.has("_") => "`nothing` is the only value of its type: match it with `_`",
        (_, EqualEqual | NotEqual | Less | LessEqual | Greater | GreaterEqual) if expected.has("and") => {
            "comparisons do not chain: join them with `and`"
        }
        (_, Equals) if expected.has("==") => "`=` defines a name; `==` compares",
        (Some(Slash), Star | StarStar) | (_, Slash) if expected.has("if") => "comments start with `//`",
        (Some(List), _) if expected.is_only("(") => "`list` takes the type of its elements, as in `list(int)`",
        (Some(OpenParenthesis), CloseParenthesis) if expected.has("list") => "leave out the empty parentheses",
        (Some(OpenBrace), CloseBrace) if expected.is_only("(") => "a function needs a clause, such as `(x) { x }`",
        _ => return None,
    })
}

fn unexpected_end(file: &SourceFile, lexemes: &[Lexeme], expected: &Expected<'_>) -> Option<Diagnostic> {
    let &(start, _, end) = lexemes.last()?;
    let (wanted, label, span) = match enclosing_braces(lexemes).next() {
        Some(brace) => ("`}`".to_owned(), "this is never closed", lexemes[brace].0..lexemes[brace].2),
        None => (expected.describe(), "the file ends after this", start..end),
    };
    Some(parsing::unexpected_end(&wanted, file.span(span)).with_label(label))
}

fn invalid(file: &SourceFile, start: usize) -> Option<Diagnostic> {
    let line = file.text()[start..].lines().next().unwrap_or_default();
    let span = |length| file.span(start..start + length);
    if line.starts_with('"') {
        let message = "this string has no closing `\"` on its line";
        return Some(Diagnostic::error("syntax/unclosed-literal", message, span(line.len())));
    }
    if let Some(rest) = line.strip_prefix('\'') {
        let length = rest.find('\'').map_or(1, |closing| closing + 2);
        let help = if rest.starts_with('\\') { "escapes are not decoded" } else { "a string goes in double quotes" };
        let message = "single quotes hold exactly one character";
        return Some(Diagnostic::error("syntax/bad-literal", message, span(length)).with_help(help));
    }
    let diagnostic = file.unexpected_character(start)?;
    Some(if line.starts_with(['&', '!']) {
        diagnostic.with_help("logic is spelled `and`, `or`, `not`")
    } else {
        diagnostic
    })
}

/// The terminals that the parser could have taken, each in double quotes.
struct Expected<'a>(&'a [String]);

impl Expected<'_> {
    fn terminals(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|terminal| terminal.trim_matches('"'))
    }

    fn has(&self, terminal: &str) -> bool {
        self.terminals().any(|expected| expected == terminal)
    }

    fn is_only(&self, terminal: &str) -> bool {
        self.0.len() == 1 && self.has(terminal)
    }

    /// Names the construct that could start here, and the punctuation that could end one.
    fn describe(&self) -> String {
        let constructs = [
            ("typedef", "a statement"),
            ("if", "an expression"),
            ("_", "a pattern"),
            ("list", "a type"),
            ("name", "a name"),
        ];
        let is_after_else = self.has("if") && !self.has("name");
        let construct = constructs.iter().find(|(first, _)| self.has(first) && !is_after_else);
        let enders = [";", ",", "|", ")", "]", "}"];
        let is_open_ended = self.0.len() > 3 || enders.iter().any(|ender| self.has(ender));
        let is_shown = |terminal: &&str| match terminal {
            &"name" | &"type variable" | &"broken" => false,
            _ => !is_open_ended || enders.contains(terminal),
        };
        let punctuation = self.terminals().filter(is_shown).map(parsing::quoted);
        let choices = listed(construct.map(|&(_, name)| name.to_owned()).into_iter().chain(punctuation), "or");
        if choices.is_empty() { "something else".to_owned() } else { choices }
    }
}
