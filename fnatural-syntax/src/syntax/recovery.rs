//! Finds the statement that a syntax error lies in, from braces, semicolons and indentation.
//!
//! The parser's own recovery drops tokens without regard to brackets, which turns one mistake into several errors.

use std::ops::Range;

use logos::Logos;

use super::token::{Lexeme, Token};

/// The lexemes, at least one, of the statement that holds `lexemes[culprit]`. `culprit` may be the end of the file.
///
/// `lexemes` start at a top-level statement. If their braces pair up, the answer is the innermost statement.
pub(super) fn broken_statement(text: &str, lexemes: &[Lexeme], culprit: usize) -> Range<usize> {
    let final_depth =
        lexemes.iter().try_fold(0, |depth, lexeme| Some(depth + nesting(lexeme)).filter(|&depth| depth >= 0));
    let balanced = final_depth == Some(0);
    // The grammar refuses a placeholder among clauses or constructors; then the statement around those is broken.
    let refused = matches!(lexemes.get(culprit), Some((_, Token::Broken, _)));
    let mut braces = enclosing_braces(&lexemes[..culprit]).skip(usize::from(refused));
    let mut start = braces.next().filter(|_| balanced).map_or(0, |brace| brace + 1);
    let (mut previous, culprit) = (start, culprit.min(lexemes.len() - 1));
    loop {
        let end = statement_end(text, lexemes, start, culprit, balanced);
        if end == start && start > 0 && balanced {
            // The culprit is the closing brace, so what came before it is unfinished.
            return if previous < start { previous..start } else { broken_statement(text, lexemes, start - 1) };
        }
        if end > culprit || end == start || (end == culprit && !is_finished(&lexemes[start..end])) {
            return start..end.max(start + 1);
        }
        (previous, start) = (start, end);
    }
}

/// Where in the text of a broken `statement` the names are that it may have been meant to define.
pub(super) fn possibly_defined(statement: &str) -> Vec<Range<usize>> {
    use Token::*;
    // A stray quote would hide the rest of its line.
    let unquoted = statement.replace('"', " ");
    let lexed = Token::lexer(&unquoted).spanned().map(|(token, range)| (token.unwrap_or(Invalid), range));
    let (tokens, ranges): (Vec<_>, Vec<_>) = lexed.unzip();
    // Two names in a row may be a misspelt keyword and what it defines.
    let may_be_typedef = tokens.contains(&Typedef) || tokens.contains(&Bar) || tokens.starts_with(&[Name, Name]);
    let is_candidate = |index: usize| {
        may_be_typedef || index < 3 || tokens.get(index + 1) == Some(&Equals) || matches!(tokens[index - 1], Fn | As)
    };
    let candidates = (0..tokens.len()).filter(|&index| tokens[index] == Name && is_candidate(index));
    candidates.map(|index| ranges[index].clone()).collect()
}

/// The indices of the opening braces that `lexemes` leave unclosed, innermost first.
pub(super) fn enclosing_braces(lexemes: &[Lexeme]) -> impl Iterator<Item = usize> {
    let mut closed = 0;
    (0..lexemes.len()).rev().filter(move |&index| {
        let is_unclosed = closed == 0 && lexemes[index].1 == Token::OpenBrace;
        closed = (closed - nesting(&lexemes[index])).max(0);
        is_unclosed
    })
}

fn statement_end(text: &str, lexemes: &[Lexeme], start: usize, culprit: usize, balanced: bool) -> usize {
    let margin = indentation(text, lexemes[start].0);
    let ends_with_brace = ends_with_brace(&lexemes[start..]);
    let mut depth = 0;
    for (index, lexeme @ &(offset, token, _)) in lexemes.iter().enumerate().skip(start) {
        let is_dedented = || text[lexemes[index - 1].2..offset].contains('\n') && indentation(text, offset) <= margin;
        let may_be_over = index > start && index >= culprit && (depth == 0 || !balanced);
        if may_be_over && !continues_statement(token) && is_dedented() {
            return index;
        }
        depth += nesting(lexeme);
        // Where braces do not pair up, only indentation tells the end of the broken statement.
        let is_over = match token {
            _ if !balanced && index >= culprit => false,
            _ if depth < 0 => return index,
            Token::Semicolon if index == culprit => text[offset + 1..].trim_start_matches(' ').starts_with('\n'),
            Token::Semicolon => true,
            Token::Broken => index == start,
            Token::CloseBrace => ends_with_brace && lexemes.get(index + 1).is_none_or(|next| next.1 != Token::Else),
            _ => false,
        };
        if is_over && depth == 0 {
            return index + 1;
        }
    }
    lexemes.len()
}

/// Whether `statement` could be whole, so that an error just after it belongs to the next one.
fn is_finished(statement: &[Lexeme]) -> bool {
    let has = |wanted| statement.iter().any(|&(_, token, _)| token == wanted);
    match statement {
        [(_, Token::If, _), ..] if !has(Token::Else) => false,
        _ if unclosed_braces(statement) != 0 => false,
        [.., (_, Token::CloseBrace, _)] => ends_with_brace(statement),
        _ => matches!(statement, [.., (_, Token::Semicolon | Token::Broken, _)]),
    }
}

fn ends_with_brace(statement: &[Lexeme]) -> bool {
    use Token::*;
    matches!(
        statement,
        [(_, Typedef | If | Switch | OpenBrace | Prototype, _), ..] | [(_, Fn | Env, _), (_, Name, _), ..]
    )
}

fn continues_statement(token: Token) -> bool {
    use Token::*;
    matches!(token, Else | OpenBrace | CloseBrace | CloseParenthesis | CloseBracket | Bar)
}

/// How many more braces open than close.
pub(super) fn unclosed_braces(lexemes: &[Lexeme]) -> isize {
    lexemes.iter().map(nesting).sum()
}

fn nesting(&(_, token, _): &Lexeme) -> isize {
    isize::from(token == Token::OpenBrace) - isize::from(token == Token::CloseBrace)
}

/// The indentation of the line that holds `offset`. Looks back only so far, since a line may be a whole huge file.
fn indentation(text: &str, offset: usize) -> usize {
    let before = &text.as_bytes()[offset.saturating_sub(200)..offset];
    let line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    line.iter().take_while(|byte| byte.is_ascii_whitespace()).count()
}
