//! Defining and expanding macros.
//!
//! An argument's tokens keep their own places. A body's tokens take the place of the call, and their columns move to
//! the right of it, so that the bars in a body stay aligned and nest inside the match that holds the call.

use std::rc::Rc;

use source_core::limits::with_stack;
use source_core::{Diagnostic, Name, Sources, Span, counted};

use super::{GaveUp, Preprocessor};
use crate::syntax::findings::Expansion;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Token, TokenKind};

/// The macros, indexed by name.
#[derive(Default)]
pub(super) struct Macros(Vec<Slot>);

#[derive(Clone, Default)]
struct Slot {
    definition: Option<Rc<Macro>>,
    /// Whether its expansion is being read, in which its own name is an ordinary word.
    expanding: bool,
}

struct Macro {
    /// Absent for a macro that the caller defined.
    span: Option<Span>,
    /// Absent for a macro that takes no parentheses.
    parameters: Option<Vec<Name>>,
    body: Vec<Token>,
}

/// Tokens still to be expanded: the results of earlier calls, last first, and then the input.
struct Queue<'a> {
    pending: Vec<Pending>,
    input: std::slice::Iter<'a, Token>,
}

enum Pending {
    Token(Token),
    EndOf(Name),
}

impl Macros {
    pub(super) fn is_defined(&self, name: Name) -> bool {
        self.0.get(name.index()).is_some_and(|slot| slot.definition.is_some())
    }

    pub(super) fn is_called_by(&self, token: &Token) -> bool {
        token.text.is_some_and(|name| self.is_defined(name)) && !token.inert
    }

    fn slot(&mut self, name: Name) -> &mut Slot {
        if self.0.len() <= name.index() {
            self.0.resize(name.index() + 1, Slot::default());
        }
        &mut self.0[name.index()]
    }
}

impl Queue<'_> {
    fn next(&mut self, macros: &mut Macros) -> Option<Token> {
        loop {
            match self.pending.pop() {
                Some(Pending::Token(token)) => return Some(token),
                Some(Pending::EndOf(name)) => macros.slot(name).expanding = false,
                None => return self.input.next().copied(),
            }
        }
    }
}

impl Preprocessor<'_> {
    pub(super) fn predefine(&mut self, name: &str, body: &str) {
        let file = Sources::new().add("", format!("{name} {body}"));
        let mut tokens = Lexer::new(&file).tokens_in(0..file.text().len(), self.names);
        // This text is in no file, so its faults are left for the parser to find at the calls.
        for token in tokens.iter_mut().filter(|token| token.kind == TokenKind::Reported) {
            token.kind = TokenKind::Symbols;
        }
        let reported = self.findings.diagnostics.len();
        self.define(&tokens, Span::default(), false);
        self.findings.diagnostics.truncate(reported);
    }

    pub(super) fn define(&mut self, tokens: &[Token], directive: Span, in_file: bool) {
        let Some(name) = self.macro_name(tokens, directive) else { return };
        let (parameters, body) = match tokens {
            [word, open, rest @ ..]
                if open.kind == TokenKind::OpenParenthesis && open.span.start() == word.span.end() =>
            {
                let Some((parameters, body)) = parameters(rest) else {
                    return self.malformed("a macro's parameters are names, with commas between them", open.span);
                };
                (Some(parameters), body)
            }
            _ => (None, &tokens[1..]),
        };
        let span = in_file.then_some(tokens[0].span);
        self.macros.slot(name).definition = Some(Rc::new(Macro { span, parameters, body: body.to_vec() }));
    }

    pub(super) fn undefine(&mut self, tokens: &[Token], directive: Span) {
        if let Some(name) = self.macro_name(tokens, directive) {
            self.macros.slot(name).definition = None;
        }
    }

    pub(super) fn macro_name(&mut self, tokens: &[Token], directive: Span) -> Option<Name> {
        let name = tokens.first().filter(|token| token.kind.is_word()).and_then(|token| token.text);
        if name.is_none() {
            self.malformed("this directive needs the name of a macro", directive);
        }
        name
    }

    pub(super) fn expand(&mut self, input: &[Token], output: &mut Vec<Token>) -> Result<(), GaveUp> {
        let mut queue = Queue { pending: Vec::new(), input: input.iter() };
        while let Some(token) = queue.next(&mut self.macros) {
            match token.text.filter(|_| self.macros.is_called_by(&token)) {
                Some(name) => output.extend(self.call(name, token, &mut queue)?),
                None => output.push(token),
            }
        }
        Ok(())
    }

    /// Puts the expansion of the macro `name` at the front of `queue`, or gives the token to output in its stead.
    fn call(&mut self, name: Name, word: Token, queue: &mut Queue<'_>) -> Result<Option<Token>, GaveUp> {
        let Slot { definition: Some(called), expanding: false } = self.macros.slot(name).clone() else {
            return Ok(Some(Token { inert: true, ..word }));
        };
        let (mut arguments, mut call) = (Vec::new(), word.span);
        if let Some(parameters) = &called.parameters {
            let next = queue.next(&mut self.macros);
            if next.is_none_or(|next| next.kind != TokenKind::OpenParenthesis) {
                queue.pending.extend(next.map(Pending::Token));
                return Ok(Some(word));
            }
            let Some(written) = self.arguments(queue, &called, parameters.len(), word, &mut call) else {
                return Ok(Some(Token { kind: TokenKind::Reported, text: None, ..word }));
            };
            for argument in written {
                self.spend(argument.len(), call)?;
                let mut expanded = Vec::with_capacity(argument.len());
                with_stack(|| self.expand(&argument, &mut expanded))?;
                arguments.push(expanded);
            }
        }
        self.findings.expansions.extend(called.span.map(|definition| Expansion { call, definition }));
        self.macros.slot(name).expanding = true;
        queue.pending.push(Pending::EndOf(name));
        self.substitute(&called, &arguments, Token { span: call, ..word }, &mut queue.pending)?;
        Ok(None)
    }

    fn substitute(
        &mut self,
        called: &Macro,
        arguments: &[Vec<Token>],
        call: Token,
        pending: &mut Vec<Pending>,
    ) -> Result<(), GaveUp> {
        self.spend(1 + self.weight(&called.body) + called.body.len() * (arguments.len() / 16), call.span)?;
        for token in called.body.iter().rev() {
            match called.parameters.iter().flatten().position(|&parameter| Some(parameter) == token.text) {
                Some(index) => {
                    self.spend(self.weight(&arguments[index]), call.span)?;
                    pending.extend(arguments[index].iter().rev().copied().map(Pending::Token));
                }
                None => {
                    let starts_definition = token.column == 1 && call.column == 1;
                    let column = if starts_definition { 1 } else { call.column.saturating_add(token.column) };
                    pending.push(Pending::Token(Token { span: call.span, column, ..*token }));
                }
            }
        }
        if let Some(Pending::Token(first)) = pending.last_mut() {
            first.column = call.column;
        }
        Ok(())
    }

    /// A long token counts as several, since each copy of a literal is decoded anew.
    fn weight(&self, tokens: &[Token]) -> usize {
        tokens.iter().map(|token| 1 + token.spelling(self.names).len() / 64).sum()
    }

    /// Reads the arguments after the opening parenthesis, and extends `call` over them. It reports its own failure.
    fn arguments(
        &mut self,
        queue: &mut Queue<'_>,
        called: &Macro,
        wanted: usize,
        word: Token,
        call: &mut Span,
    ) -> Option<Vec<Vec<Token>>> {
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0_usize);
        let fault = loop {
            let Some(token) = queue.next(&mut self.macros) else {
                self.findings.incomplete = true;
                break "is never closed".to_owned();
            };
            match token.kind {
                TokenKind::CloseParenthesis if depth == 0 => {
                    *call = call.to(token.span);
                    if wanted > 0 || !current.is_empty() {
                        arguments.push(current);
                    }
                    if arguments.len() == wanted {
                        return Some(arguments);
                    }
                    break format!("has {}, but the macro takes {wanted}", counted(arguments.len(), "argument"));
                }
                TokenKind::Comma if depth == 0 => arguments.push(std::mem::take(&mut current)),
                kind => {
                    depth = depth + usize::from(kind == TokenKind::OpenParenthesis)
                        - usize::from(kind == TokenKind::CloseParenthesis);
                    current.push(token);
                }
            }
        };
        let message = format!("this call of `{}` {fault}", word.spelling(self.names));
        let diagnostic = Diagnostic::error("syntax/macro-call", message, *call);
        self.report(
            called.span.into_iter().fold(diagnostic, |it, span| it.with_related(span, "the macro is defined here")),
        );
        None
    }
}

/// Splits what follows a definition's opening parenthesis into parameters and body.
fn parameters(tokens: &[Token]) -> Option<(Vec<Name>, &[Token])> {
    let close = tokens.iter().position(|token| token.kind == TokenKind::CloseParenthesis)?;
    let names =
        tokens[..close].split(|token| token.kind == TokenKind::Comma).filter(|_| close > 0).map(|part| match part {
            [word] if word.kind.is_word() => word.text,
            _ => None,
        });
    Some((names.collect::<Option<_>>()?, &tokens[close + 1..]))
}
