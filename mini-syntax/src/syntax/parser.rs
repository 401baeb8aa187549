//! Feeds the generated parser one item at a time, so that an error costs only the item that holds it.

use lalrpop_util::ParseError;
use source_core::{Diagnostic, Names, SourceFile, limits, parsing};

use super::builder::Builder;
use super::grammar::ItemParser;
use super::token::{self, Lexeme, Token};
use super::tree::{Broken, Item, Tree};

/// Parses `file` into `tree`, and returns its items.
pub(crate) fn parse_items(
    file: &SourceFile,
    tree: &mut Tree,
    names: &mut Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Item> {
    let lexemes = token::tokenise(file, diagnostics);
    let mut builder = Builder { file, tree, names, fault: None };
    let mut items = Vec::new();
    let mut rest = &lexemes[..];
    while !rest.is_empty() {
        let (item, after) = rest.split_at(item_length(file, rest));
        rest = after;
        if let [(_, Token::Semicolon, _)] = item {
            continue;
        }
        items.push(parse_item(&mut builder, item).unwrap_or_else(|diagnostic| {
            diagnostics.extend(diagnostic);
            salvage(&mut builder, item)
        }));
    }
    items
}

/// The number of tokens in the first item.
///
/// A semicolon inside brackets is an error. It ends the item only if the next line is not indented, since it may just
/// as well stand for a comma as follow a missing bracket.
fn item_length(file: &SourceFile, lexemes: &[Lexeme]) -> usize {
    let starts_a_line = |&(start, token, _): &Lexeme| token.nesting() >= 0 && file.text()[..start].ends_with('\n');
    let mut depth = 0;
    for (index, &lexeme) in lexemes.iter().enumerate() {
        depth += lexeme.1.nesting();
        if lexeme.1 == Token::Semicolon && (depth <= 0 || lexemes.get(index + 1).is_some_and(starts_a_line)) {
            return index + 1;
        }
    }
    lexemes.len()
}

fn parse_item(builder: &mut Builder<'_>, lexemes: &[Lexeme]) -> Result<Item, Option<Diagnostic>> {
    let file = builder.file;
    limits::check_nesting(lexemes.iter().map(|&(start, token, end)| (file.span(start..end), token.nesting())))?;
    let parsed = ItemParser::new().parse(builder, lexemes.iter().copied().map(Ok));
    match (builder.fault.take(), parsed) {
        (Some(fault), _) => Err(Some(fault)),
        (None, Ok(item)) => Ok(item),
        (None, Err(ParseError::UnrecognizedToken { token, expected })) => {
            Err(unexpected(file, lexemes, token, &expected))
        }
        (None, Err(ParseError::UnrecognizedEof { location, expected })) => {
            Err(Some(parsing::unexpected_end(&describe(&expected), file.span(location..location))))
        }
        // The parser is given no token past the item's end, and no action fails.
        (None, Err(_)) => Err(lexemes.last().and_then(|&last| unexpected(file, lexemes, last, &[]))),
    }
}

fn unexpected(file: &SourceFile, item: &[Lexeme], found: Lexeme, expected: &[String]) -> Option<Diagnostic> {
    let (start, token, end) = found;
    let text = &file.text()[start..end];
    let shown = match token {
        Token::Invalid => return token::complaint(file, found),
        Token::String => "a string".to_owned(),
        _ => parsing::quoted(text),
    };
    let diagnostic = parsing::unexpected_token(&describe(expected), &shown, file.span(start..end));
    let expects = |wanted: &str| expected.iter().any(|name| name.trim_matches('"') == wanted);
    let before = &item[..item.partition_point(|lexeme| lexeme.0 < start)];
    Some(match before.last() {
        _ if before.iter().any(|&(start, _, _)| file.text()[start..].starts_with("//")) => {
            diagnostic.with_help("a comment starts with `#`")
        }
        _ if token == Token::Semicolon && expects("}") && expects(",") => {
            diagnostic.with_help("inside braces, statements are separated by commas")
        }
        Some(&(_, _, end)) if expects(";") && file.text()[end..start].contains('\n') => {
            diagnostic.with_related(file.span(end..end), "a `;` is probably missing here")
        }
        _ if expects("a name") && text.starts_with(char::is_alphabetic) && token != Token::Name => {
            diagnostic.with_note(format!("`{text}` is a keyword"))
        }
        _ => diagnostic,
    })
}

/// Words the terminals that the parser could have taken.
fn describe(expected: &[String]) -> String {
    let mut names: Vec<&str> = expected.iter().map(|name| name.trim_matches('"')).collect();
    for (witness, whole) in [("let", "a statement"), ("an integer", "an expression"), ("forall", "a type")] {
        if names.contains(&witness) {
            return whole.to_owned();
        }
    }
    // Any expression may go on with a call, a field or type arguments; saying so hides the likely token.
    if names.len() > 3 && names.iter().any(|name| [";", ",", ")", "="].contains(name)) {
        names.retain(|name| !["(", "<", "."].contains(name));
    }
    parsing::one_of(names)
}

fn salvage(builder: &mut Builder<'_>, lexemes: &[Lexeme]) -> Item {
    let mut broken = Broken::default();
    let mut depth = 0;
    for pair in lexemes.windows(2) {
        let ((keyword_start, keyword, _), (start, next, end)) = (pair[0], pair[1]);
        depth += keyword.nesting();
        let is_outermost = depth <= 0 || builder.file.text()[..keyword_start].ends_with('\n');
        match keyword {
            Token::Import => broken.has_import = true,
            Token::Class | Token::Interface if next == Token::Name => broken.types.push(builder.word(start..end)),
            Token::Let | Token::Def if next == Token::Name && is_outermost => {
                let word = builder.word(start..end);
                broken.variables.push(builder.tree.variables.alloc(word));
            }
            _ => {}
        }
    }
    Item::Broken(Box::new(broken))
}
