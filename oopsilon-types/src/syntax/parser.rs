//! Cuts a file into pieces for the generated parser, so that a syntax error costs one method or one assertion.

use lalrpop_util::ParseError;
use source_core::{Diagnostic, Names, SourceFile, limits, parsing};

use super::builder::Builder;
use super::grammar::PieceParser;
use super::token::{self, Lexeme, Token};
use super::tree::{Damage, Declaration, Piece, Tree, TypeId, Variable, WrittenKind};

pub(crate) fn parse_file(file: &SourceFile, names: &mut Names, diagnostics: &mut Vec<Diagnostic>) -> Tree {
    let lexemes = token::tokenise(file, diagnostics);
    let builder = Builder { file, tree: Tree::default(), names };
    let mut parser = Parser { builder, rest: &lexemes, diagnostics, is_recovering: false };
    while !parser.rest.is_empty() {
        parser.item();
    }
    parser.builder.tree
}

/// Parses a file that holds one type.
pub(crate) fn parse_type(
    file: &SourceFile,
    names: &mut Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Tree, Option<TypeId>) {
    let mut lexemes = vec![(0, Token::StartOfType, 0)];
    lexemes.extend(token::tokenise(file, diagnostics));
    let builder = Builder { file, tree: Tree::default(), names };
    let mut parser = Parser { builder, rest: &[], diagnostics, is_recovering: false };
    let written = if let Some(Piece::Type(written)) = parser.parse(&lexemes) { Some(written) } else { None };
    (parser.builder.tree, written)
}

struct Parser<'a> {
    builder: Builder<'a>,
    rest: &'a [Lexeme],
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The last piece had an error, so stray tokens are probably what is left of it.
    is_recovering: bool,
}

impl<'a> Parser<'a> {
    fn item(&mut self) {
        let is_item = matches!(self.rest[0].1, Token::Class | Token::Protocol | Token::Assert | Token::Bar);
        let piece = self.next_piece();
        if !is_item {
            return self.stray(piece[0], "`class`, `protocol`, `assert` or `|`");
        }
        match (self.parse(piece), piece[0].1) {
            (Some(Piece::Header(declaration)), _) => self.members(declaration),
            (Some(Piece::Variables(variables)), _) => self.builder.tree.variables.extend(variables),
            (Some(Piece::Assertion(assertion)), _) => self.builder.tree.assertions.push(assertion),
            (_, Token::Bar) => self.salvage_variables(piece),
            (_, keyword @ (Token::Class | Token::Protocol)) => {
                let (start, _, end) = *piece.get(1).unwrap_or(&piece[0]);
                let name = self.builder.word(start..end);
                let declaration = self.builder.declaration(keyword == Token::Protocol, name);
                self.members(Declaration { damage: Damage::Header, ..declaration });
            }
            _ => {}
        }
    }

    fn members(&mut self, mut declaration: Declaration) {
        loop {
            match self.rest {
                [(_, Token::End, _), after @ ..] => {
                    self.rest = after;
                    break;
                }
                [(_, Token::Minus | Token::Plus, _), ..] => self.method(&mut declaration),
                [first, ..] if !starts_item(self.rest) => {
                    self.next_piece();
                    self.stray(*first, "`-`, `+` or `end`");
                    declaration.damage = declaration.damage.max(Damage::Members);
                    // A bracket too many may have cut the last body short.
                    declaration.methods.last_mut().into_iter().for_each(|method| method.body = None);
                }
                _ if self.is_recovering => break,
                _ => {
                    let diagnostic = self.unexpected(self.rest.first().copied(), "a method or `end`");
                    let related = |diagnostic: Diagnostic| diagnostic.with_related(declaration.name.span, "not ended");
                    self.diagnostics.extend(diagnostic.map(related));
                    break;
                }
            }
        }
        self.builder.tree.declarations.push(declaration);
    }

    fn method(&mut self, declaration: &mut Declaration) {
        let was_recovering = self.is_recovering;
        let reported = self.diagnostics.len();
        let piece = self.next_piece();
        let body = outermost(piece).find(|&(_, lexeme)| lexeme.1 == Token::OpenSquare);
        let parsed = self.parse(piece).or_else(|| {
            // After an error, a `-` or `+` in the middle of a line may well be a binary selector.
            if was_recovering && !self.builder.file.text()[..piece[0].0].trim_end_matches([' ', '\t']).ends_with('\n') {
                self.diagnostics.truncate(reported);
            }
            let (length, (start, _, end)) = body?;
            let signature = piece[..length].iter().copied().chain([(start, Token::Dot, end)]);
            PieceParser::new().parse(&mut self.builder, signature.map(Ok)).ok()
        });
        if self.is_recovering {
            declaration.damage = declaration.damage.max(Damage::Members);
        }
        let Some(Piece::Method(mut method)) = parsed else { return };
        if let Some((_, (start, _, end))) = body.filter(|_| declaration.is_protocol && method.body.take().is_some()) {
            let span = self.builder.span(start..end);
            let diagnostic = parsing::unexpected_token("`.`", "`[`", span);
            self.diagnostics.push(diagnostic.with_note("a protocol has signatures only"));
        }
        declaration.methods.push(method);
    }

    /// Takes the tokens up to the end of the piece that the first one starts.
    fn next_piece(&mut self) -> &'a [Lexeme] {
        let first = self.rest[0].1;
        let is_method = matches!(first, Token::Minus | Token::Plus);
        // Only a method or an assertion can hold a sign, or ends at a full stop.
        let has_signs = is_method || first == Token::Assert;
        let (mut length, mut depth) = (1, first.nesting().max(0));
        while let rest @ [(_, token, _), after @ ..] = &self.rest[length..] {
            let ends_declaration = *token == Token::End && (depth <= 0 || after.is_empty() || starts_item(after));
            let starts_method = matches!(token, Token::Minus | Token::Plus) && depth <= 0 && !has_signs;
            if starts_item(rest) || ends_declaration || starts_method {
                break;
            }
            length += 1;
            depth += token.nesting();
            let is_last = match token {
                // No statement starts with a sign, so a method ends here even if a bracket is missing.
                Token::Dot if is_method && matches!(after, [(_, Token::Minus | Token::Plus, _), ..]) => true,
                Token::Dot => has_signs && depth <= 0,
                Token::CloseSquare => is_method && depth <= 0,
                Token::Bar => first == Token::Bar && depth <= 0,
                _ => false,
            };
            if is_last {
                break;
            }
        }
        let (piece, rest) = self.rest.split_at(length);
        self.rest = rest;
        piece
    }

    fn parse(&mut self, piece: &[Lexeme]) -> Option<Piece> {
        let brackets = piece.iter().map(|&(start, token, end)| (self.builder.span(start..end), token.nesting()));
        let diagnostic = match limits::check_nesting(brackets) {
            Err(too_deep) => Some(too_deep),
            Ok(()) => match PieceParser::new().parse(&mut self.builder, piece.iter().copied().map(Ok)) {
                Ok(parsed) => {
                    self.is_recovering = false;
                    return Some(parsed);
                }
                Err(ParseError::UnrecognizedToken { token, expected }) => {
                    self.unexpected(Some(token), &describe(&expected))
                }
                Err(ParseError::UnrecognizedEof { expected, .. }) => {
                    self.unexpected(self.rest.first().copied(), &describe(&expected))
                }
                // No action fails, so a token is left over.
                Err(_) => self.unexpected(piece.last().copied(), "nothing more"),
            },
        };
        self.diagnostics.extend(diagnostic);
        self.is_recovering = true;
        None
    }

    fn stray(&mut self, found: Lexeme, expected: &str) {
        if !std::mem::replace(&mut self.is_recovering, true) {
            self.diagnostics.extend(self.unexpected(Some(found), expected));
        }
    }

    fn unexpected(&self, found: Option<Lexeme>, expected: &str) -> Option<Diagnostic> {
        let file = self.builder.file;
        let Some((start, token, end)) = found else {
            let end = file.text().trim_end().len();
            return Some(parsing::unexpected_end(expected, file.span(end..end)));
        };
        let shown = match token {
            Token::Invalid => return token::complaint(file, start),
            Token::String => "a string".to_owned(),
            _ => parsing::quoted(&file.text()[start..end]),
        };
        Some(parsing::unexpected_token(expected, &shown, file.span(start..end)))
    }

    fn salvage_variables(&mut self, piece: &[Lexeme]) {
        for &(start, _, end) in piece.iter().filter(|lexeme| lexeme.1 == Token::LowerName) {
            let (name, written) =
                (self.builder.word(start..end), self.builder.written(start..end, WrittenKind::Broken));
            self.builder.tree.variables.push(Variable { name, written: Some(written) });
        }
    }
}

/// Whether the tokens can only be the start of an item, however many brackets are open.
fn starts_item(lexemes: &[Lexeme]) -> bool {
    match lexemes {
        [(_, Token::Class | Token::Protocol, _), (_, next, _), ..] => *next == Token::UpperName,
        // Otherwise the word is probably meant as a name.
        [(_, Token::Assert, _), (_, next, _), ..] => {
            next.nesting() >= 0 && !matches!(next, Token::Bar | Token::Dot | Token::Assign)
        }
        _ => false,
    }
}

/// The tokens before which every bracket is closed.
fn outermost(piece: &[Lexeme]) -> impl Iterator<Item = (usize, Lexeme)> {
    let mut depth = 0;
    piece.iter().copied().enumerate().filter(move |(_, lexeme)| {
        let is_outermost = depth == 0;
        depth += lexeme.1.nesting();
        is_outermost
    })
}

/// Words the terminals that the parser could have taken.
fn describe(expected: &[String]) -> String {
    let mut names: Vec<&str> = expected.iter().map(|name| name.trim_matches('"')).collect();
    for (witness, whole) in [("a float", "an expression"), ("id", "a type")] {
        if names.contains(&witness) {
            return whole.to_owned();
        }
    }
    if names.contains(&"an operator") {
        names.retain(|name| [".", ")", "]"].contains(name));
        names.insert(0, "a selector");
    }
    parsing::one_of(names)
}
