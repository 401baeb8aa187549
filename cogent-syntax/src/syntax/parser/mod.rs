//! A recursive-descent parser, since the column of a bar decides which match it belongs to.
//!
//! An error abandons one signature, body or type definition, and parsing goes on at the next definition. What was
//! abandoned keeps its name, so that its users are not blamed.

mod expressions;
mod items;
mod operators;
mod patterns;
mod types;

use std::num::IntErrorKind;

use rustc_hash::FxHashSet;
use source_core::limits::{NESTING, too_deep, with_stack};
use source_core::{Diagnostic, Name, Names, Span};

use super::token::{Token, TokenKind};
use super::tree::{Identifier, Item, Labelled, Tree};
use super::{Findings, literals};

/// An error has been reported, and the definition is given up.
struct Abandoned;

type Parse<T> = Result<T, Abandoned>;

/// Fields, and the place of the `..` among them.
type Fields<T> = (Box<[Labelled<T>]>, Option<Span>);

/// A language extension that is recognised only to be refused.
#[derive(Clone, Copy)]
enum Extension {
    Layouts,
    Arrays,
}

struct Parser<'a> {
    /// It ends in [`TokenKind::End`], which is never passed.
    tokens: Vec<Token>,
    position: usize,
    depth: usize,
    names: &'a Names,
    tree: &'a mut Tree,
    diagnostics: &'a mut Vec<Diagnostic>,
    skipped: &'a mut FxHashSet<Name>,
}

/// The items that `tokens` spell. Their nodes are added to `tree`.
pub(crate) fn parse(tokens: Vec<Token>, names: &Names, tree: &mut Tree, findings: &mut Findings) -> Vec<Item> {
    let Findings { diagnostics, skipped, .. } = findings;
    let tokens = separate_symbols(tokens, names, diagnostics);
    Parser { tokens, position: 0, depth: 0, names, tree, diagnostics, skipped }.items()
}

/// Splits each run of symbols that is several operators. Only an angle bracket may touch the next symbol.
fn separate_symbols(tokens: Vec<Token>, names: &Names, diagnostics: &mut Vec<Diagnostic>) -> Vec<Token> {
    if tokens.iter().all(|token| token.kind != TokenKind::Symbols) {
        return tokens;
    }
    let mut separated = Vec::with_capacity(tokens.len() + 16);
    for token in tokens {
        let split = (token.kind == TokenKind::Symbols).then(|| split_operators(token.spelling(names))).flatten();
        let Some(kinds) = split else {
            separated.push(token);
            continue;
        };
        let is_angle = |kind: &TokenKind| matches!(kind, TokenKind::Less | TokenKind::Greater | TokenKind::ShiftRight);
        if let Some(pair) = kinds.windows(2).find(|pair| !is_angle(&pair[0])) {
            let (first, second) = (pair[0].spelling(), pair[1].spelling());
            let message = format!("`{first}` and `{second}` need a space between them");
            diagnostics.push(
                Diagnostic::error("syntax/joined-symbols", message, token.span)
                    .with_note("symbols that touch are read as one operator"),
            );
        }
        let column = |index: usize| token.column.saturating_add(index as u32);
        separated.extend(kinds.iter().enumerate().map(|(index, &kind)| Token {
            kind,
            text: None,
            column: column(index),
            ..token
        }));
    }
    separated
}

fn split_operators(mut symbols: &str) -> Option<Vec<TokenKind>> {
    // These are operators of other languages, which `unexpected` has advice for.
    if matches!(symbols, "!=" | "::" | "<-" | "/*" | "//" | "##") {
        return None;
    }
    let mut kinds = Vec::new();
    while !symbols.is_empty() {
        let kind = (1..=3).rev().find_map(|length| TokenKind::operator(symbols.get(..length)?))?;
        symbols = &symbols[kind.spelling().len()..];
        kinds.push(kind);
    }
    Some(kinds)
}

impl Parser<'_> {
    fn token(&self) -> &Token {
        &self.tokens[self.position]
    }

    fn kind(&self) -> TokenKind {
        self.token().kind
    }

    fn ahead(&self, distance: usize) -> &Token {
        &self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    fn at(&self, kind: TokenKind) -> bool {
        self.kind() == kind
    }

    /// Whether the token may start an expression, a pattern or a type. The first column is for definitions.
    fn is_indented(&self) -> bool {
        self.token().column > 1
    }

    fn advance(&mut self) -> Span {
        let span = self.token().span;
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        span
    }

    fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, kind: TokenKind) -> Parse<Span> {
        if self.at(kind) { Ok(self.advance()) } else { Err(self.unexpected(&format!("`{}`", kind.spelling()))) }
    }

    /// Expects the token that goes with the one at `opening`.
    fn close(&mut self, kind: TokenKind, opening: Span) -> Parse<Span> {
        if self.at(kind) {
            return Ok(self.advance());
        }
        let wanted = format!("`{}`", kind.spelling());
        let diagnostic = self.describe_unexpected(&wanted);
        self.diagnostics.extend(diagnostic.map(|it| match it.code() {
            "syntax/unexpected-token" => it.with_related(opening, format!("this needs its {wanted}")),
            _ => it,
        }));
        Err(Abandoned)
    }

    fn previous(&self) -> Span {
        self.tokens[self.position.saturating_sub(1)].span
    }

    /// The span from `start` to the last token read.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous())
    }

    fn identifier(&mut self, kind: TokenKind, wanted: &str) -> Parse<Identifier> {
        match self.token().text {
            Some(name) if self.at(kind) => Ok(Identifier { name, span: self.advance() }),
            _ => Err(self.unexpected(wanted)),
        }
    }

    fn separated<T>(&mut self, mut element: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Box<[T]>> {
        let mut elements = vec![element(self)?];
        while self.eat(TokenKind::Comma) {
            elements.push(element(self)?);
        }
        Ok(elements.into())
    }

    /// `()`, `(element)` or `(element, …)`. `tuple` makes the node for the first and the last.
    fn parenthesised<T: Copy>(
        &mut self,
        mut element: impl FnMut(&mut Self) -> Parse<T>,
        tuple: impl FnOnce(&mut Self, Box<[T]>, Span) -> Parse<T>,
    ) -> Parse<T> {
        let opening = self.advance();
        let mut elements = smallvec::SmallVec::<[T; 8]>::new();
        if !self.at(TokenKind::CloseParenthesis) {
            elements.push(element(self)?);
            while self.eat(TokenKind::Comma) {
                elements.push(element(self)?);
            }
        }
        self.close(TokenKind::CloseParenthesis, opening)?;
        if let [only] = elements[..] { Ok(only) } else { tuple(self, elements[..].into(), opening) }
    }

    /// `{a = value, b, ..}`. `pun` makes the value of a field that has none.
    fn fields<T>(
        &mut self,
        mut value: impl FnMut(&mut Self) -> Parse<T>,
        pun: impl Fn(&mut Self, Identifier) -> T,
    ) -> Parse<Fields<T>> {
        let opening = self.expect(TokenKind::OpenBrace)?;
        if self.at(TokenKind::OpenBrace) {
            return Err(self.unsupported(Extension::Layouts));
        }
        let mut fields = Vec::new();
        let wildcard = loop {
            if self.at(TokenKind::Dots) {
                break Some(self.advance());
            }
            let label = self.identifier(TokenKind::Lower, "a field's name")?;
            let value = if self.eat(TokenKind::Equals) { value(self)? } else { pun(self, label) };
            fields.push(Labelled { label, value });
            if !self.eat(TokenKind::Comma) {
                break None;
            }
        };
        self.close(TokenKind::CloseBrace, opening)?;
        Ok((fields.into(), wildcard))
    }

    /// Reads a literal with `value`, which says what is wrong with a bad one.
    fn literal<T>(&mut self, value: impl FnOnce(&str) -> Result<T, String>) -> Parse<T> {
        let value = value(self.token().spelling(self.names));
        self.advance();
        value.map_err(|fault| self.invalid_literal(fault))
    }

    fn invalid_literal(&mut self, fault: String) -> Abandoned {
        self.fail(Diagnostic::error("syntax/bad-literal", fault, self.previous()))
    }

    fn number(&mut self) -> Parse<u64> {
        let (value, span) = (literals::number(self.token().spelling(self.names)), self.advance());
        value.map_err(|error| match error.kind() {
            IntErrorKind::PosOverflow => self.fail(Diagnostic::error(
                "type/literal-range",
                "this number does not fit in `U64`, the widest type",
                span,
            )),
            _ => self.invalid_literal("this is not a decimal, hexadecimal (`0x`) or octal (`0o`) number".to_owned()),
        })
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.depth > NESTING {
            return Err(self.fail(too_deep(self.token().span)));
        }
        self.depth += 1;
        let parsed = with_stack(|| parse(self));
        self.depth -= 1;
        parsed
    }

    fn fail(&mut self, diagnostic: Diagnostic) -> Abandoned {
        self.diagnostics.push(diagnostic);
        Abandoned
    }

    fn needs_parentheses(&mut self, message: impl Into<String>, example: &str) -> Abandoned {
        let diagnostic = Diagnostic::error("syntax/needs-parentheses", message, self.token().span);
        self.fail(diagnostic.with_help(format!("write it as in `{example}`")))
    }

    fn unsupported(&mut self, extension: Extension) -> Abandoned {
        self.fail(extension.refusal(self.token().span))
    }

    fn unexpected(&mut self, wanted: &str) -> Abandoned {
        self.diagnostics.extend(self.describe_unexpected(wanted));
        Abandoned
    }

    fn describe_unexpected(&self, wanted: &str) -> Option<Diagnostic> {
        let token = self.token();
        let found = token.spelling(self.names);
        let plain = |found: &str, span| source_core::parsing::unexpected_token(wanted, found, span);
        Some(match token.kind {
            TokenKind::Reported => return None,
            TokenKind::End => plain("the end of the file", self.previous()),
            TokenKind::OpenBracket => Extension::Arrays.refusal(token.span),
            TokenKind::Matches => Extension::Layouts.refusal(token.span),
            TokenKind::Doc if self.at_array_operator() => Extension::Arrays.refusal(token.span),
            TokenKind::Doc | TokenKind::DocBlock if !self.at_definition() => misplaced_doc(token.span),
            _ if self.position > 0 && self.at_definition() => {
                plain("the next definition", self.previous()).with_label(format!("expected {wanted} after this"))
            }
            TokenKind::Bar | TokenKind::Otherwise if self.follows_alternatives() => {
                Diagnostic::error("syntax/layout", "this bar lines up with no open match", token.span)
                    .with_note("the bars of one match share a column, and those of a nested match stand further right")
            }
            TokenKind::Underscored => {
                plain(&format!("`{found}`"), token.span).with_note("a name cannot start with `_`")
            }
            kind if kind.is_keyword() => plain(&format!("the reserved word `{found}`"), token.span),
            TokenKind::Text => plain("a string", token.span),
            _ => advice(found, self.ahead(1).spelling(self.names))
                .into_iter()
                .fold(plain(&format!("`{found}`"), token.span), Diagnostic::with_help),
        })
    }

    /// Whether an earlier line of this definition holds a bar like the current token.
    fn follows_alternatives(&self) -> bool {
        let mut earlier = self.tokens[..self.position].iter().rev().take_while(|token| token.column > 1);
        earlier.any(|token| token.kind == self.kind() && token.column != self.token().column)
    }

    /// Whether the `@` here is array indexing, taking or putting, rather than the start of a doc block.
    fn at_array_operator(&self) -> bool {
        let text = self.token().spelling(self.names).trim_start_matches('@');
        let touches_operand = self.position > 0 && self.previous().end() == self.token().span.start();
        touches_operand
            || ["take", "put", "{"].iter().any(|operator| text.starts_with(operator)) && self.is_indented()
            || text.trim_start().starts_with(|first: char| first.is_ascii_digit() || first == '(')
                && self.ahead(1).kind != TokenKind::Doc
                && !self.starts_definition(1)
    }
}

impl Extension {
    fn refusal(self, span: Span) -> Diagnostic {
        match self {
            Self::Layouts => Diagnostic::error("unsupported/dargent", "Dargent layouts are not supported", span)
                .with_help("remove the layouts: they decide how values lie in memory, not what a program means"),
            Self::Arrays => Diagnostic::error("unsupported/arrays", "built-in arrays are not supported", span)
                .with_help("use an abstract type, such as `WordArray`"),
        }
    }
}

fn misplaced_doc(span: Span) -> Diagnostic {
    Diagnostic::error("syntax/misplaced-doc", "a doc block cannot stand here", span)
        .with_note("`@` goes before a definition or after a type, and `@@` between definitions")
        .with_help("start a comment with `--`")
}

/// What someone who wrote `found` and then `next` probably meant.
fn advice(found: &str, next: &str) -> Option<&'static str> {
    Some(match (found, next) {
        ("!=", _) => "`/=` tests for inequality",
        ("::", _) => "a single `:` gives a type",
        (":<", _) => "write `: <` with a space, as `:<` gives permissions",
        ("&" | "^", _) => "the bitwise operators are `.&.`, `.^.` and `.|.`",
        ("/*" | "//", _) => "comments are written `-- …` or `{- … -}`",
        ("#", "if" | "ifdef" | "ifndef" | "elif" | "else" | "endif" | "define" | "include") => {
            "a directive starts in the first column"
        }
        _ => return None,
    })
}
