//! Finds the statement that a syntax error lies in, from braces, semicolons and indentation.
//!
//! The parser's own recovery drops tokens without regard to brackets, which turns one mistake into several errors.

use std::ops::Range;

use super::token::{Lexeme, Token};

/// The lexemes, at least one, of the statement that holds `lexemes[culprit]`. `culprit` may be the end of the file.
///
/// `lexemes` start at a top-level statement. If their braces pair up, the answer is the innermost statement.
pub(super) fn broken_statement(text: &str, lexemes: &[Lexeme], culprit: usize) -> Range<usize> {
    let culprit = culprit.min(lexemes.len() - 1);
    let balanced = lexemes.iter().map(nesting).sum::<isize>() == 0;
    // The grammar refuses a placeholder among clauses or constructors; then the statement around those is broken.
    let refused = lexemes[culprit].1 == Token::Broken;
    let mut braces = enclosing_braces(&lexemes[..culprit]).skip(usize::from(refused));
    let mut start = braces.next().filter(|_| balanced).map_or(0, |brace| brace + 1);
    let mut previous = start;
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

/// The names that a broken statement may have been meant to define.
pub(super) fn possibly_defined(statement: &[Lexeme]) -> impl Iterator<Item = Lexeme> {
    use Token::*;
    let token_at = |index: usize| statement.get(index).map(|&(_, token, _)| token);
    // Two names in a row may be a misspelt keyword and what it defines.
    let may_be_typedef = statement.iter().any(|(_, token, _)| matches!(token, Typedef | Bar))
        || matches!(statement, [(_, Name, _), (_, Name, _), ..]);
    let is_candidate = move |index: usize| {
        may_be_typedef
            || token_at(index + 1) == Some(Equals)
            || matches!(index.checked_sub(1).and_then(token_at), None | Some(Fn | Define | Env | Prototype | Load | As | Invalid))
    };
    (0..statement.len()).filter(move |&index| token_at(index) == Some(Name) && is_candidate(index)).map(|index| statement[index])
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

fn nesting(&(_, token, _): &Lexeme) -> isize {
    isize::from(token == Token::OpenBrace) - isize::from(token == Token::CloseBrace)
}

/// The indentation of the line that holds `offset`. Looks back only so far, since a line may be a whole huge file.
fn indentation(text: &str, offset: usize) -> usize {
    let before = &text.as_bytes()[offset.saturating_sub(200)..offset];
    let line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    line.iter().take_while(|byte| byte.is_ascii_whitespace()).count()
}
