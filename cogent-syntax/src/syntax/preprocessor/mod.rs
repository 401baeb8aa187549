//! The preprocessor: `#include`, conditionals and macros.
//!
//! It works on tokens, not text, so every token keeps its true file, line and column. It ends because each expansion
//! and each `#include` spends from one budget, and gives up for good once that or the include depth is exceeded.

mod condition;
mod macros;

use std::ops::Range;
use std::path::Path;

use rustc_hash::FxHashMap;
use source_core::limits::{INCLUDE_DEPTH, with_stack};
use source_core::{Diagnostic, FileId, LoadError, Names, SourceFile, Sources, Span};

use self::macros::Macros;
use super::Findings;
use super::lexer::Lexer;
use super::token::{Token, TokenKind};
use crate::limits::MACRO_EXPANSION;

/// What one `#include` spends of the budget, for the search alone.
const INCLUDE_COST: usize = 200;

/// A limit was exceeded, and that has been reported.
struct GaveUp;

/// An `#if` whose `#endif` has not been reached.
struct Conditional {
    opening: Span,
    active: bool,
    /// Whether no later branch may become active.
    settled: bool,
    after_else: bool,
}

struct Directive<'a> {
    name: &'a str,
    /// The place of `#name`.
    span: Span,
    rest: Range<usize>,
}

struct Preprocessor<'a> {
    /// Without it, `#include` is passed over.
    sources: Option<&'a Sources>,
    names: &'a mut Names,
    findings: &'a mut Findings,
    macros: Macros,
    /// The files that have been read.
    files: FxHashMap<FileId, SourceFile>,
    /// Tokens read since the macros last changed, and not yet expanded.
    unexpanded: Vec<Token>,
    output: Vec<Token>,
}

/// The tokens of `file`, ending in [`TokenKind::End`]. `definitions` are the names and bodies of the macros it starts
/// with.
pub(crate) fn preprocess(
    sources: Option<&Sources>,
    file: &SourceFile,
    definitions: &[(String, String)],
    names: &mut Names,
    findings: &mut Findings,
) -> Vec<Token> {
    let mut preprocessor = Preprocessor {
        sources,
        names,
        findings,
        macros: Macros::default(),
        files: FxHashMap::from_iter([(file.id(), file.clone())]),
        unexpanded: Vec::with_capacity(file.text().len() / 5),
        output: Vec::new(),
    };
    for (name, body) in definitions {
        preprocessor.predefine(name, body);
    }
    if preprocessor.file(file, 0).and_then(|()| preprocessor.flush()).is_err() {
        preprocessor.output.clear();
        preprocessor.findings.incomplete = true;
    }
    preprocessor.fill_in_places();
    let mut tokens = preprocessor.output;
    let end =
        tokens.last().map_or(file.span(0..0), |last| Span::new(last.span.file(), last.span.end()..last.span.end()));
    tokens.push(Token { kind: TokenKind::End, text: None, span: end, column: 1, inert: false });
    tokens
}

impl Preprocessor<'_> {
    fn file(&mut self, file: &SourceFile, depth: usize) -> Result<(), GaveUp> {
        let mut lexer = Lexer::new(file);
        let mut open = Vec::new();
        loop {
            let token = lexer.next(self.names);
            match token.kind {
                TokenKind::End => break,
                TokenKind::Directive => {
                    let directive = Directive::read(file, token.span.start(), lexer.directive_line());
                    self.directive(file, &mut lexer, &directive, &mut open, depth)?;
                    if !is_active(&open) {
                        lexer.skip_to_directive();
                    }
                }
                _ => self.unexpanded.push(token),
            }
        }
        if let Some(conditional) = open.last() {
            self.malformed("this conditional has no `#endif`", conditional.opening);
        }
        self.findings.incomplete |= !is_active(&open) || lexer.has_lost_text();
        self.findings.diagnostics.extend(lexer.finish());
        Ok(())
    }

    fn directive(
        &mut self,
        file: &SourceFile,
        lexer: &mut Lexer<'_>,
        directive: &Directive<'_>,
        open: &mut Vec<Conditional>,
        depth: usize,
    ) -> Result<(), GaveUp> {
        let Directive { name, span, ref rest } = *directive;
        let text = file.text()[rest.clone()].trim();
        match name {
            "if" | "ifdef" | "ifndef" => {
                let reached = is_active(open);
                let active = reached && self.holds(lexer, directive)?;
                open.push(Conditional { opening: span, active, settled: active || !reached, after_else: false });
            }
            "elif" | "else" => match open.last_mut() {
                Some(conditional) if !conditional.after_else => {
                    conditional.active = !conditional.settled && (name == "else" || self.holds(lexer, directive)?);
                    conditional.settled |= conditional.active;
                    conditional.after_else = name == "else";
                }
                Some(_) => self.malformed(format!("`#{name}` cannot follow `#else`"), span),
                None => self.malformed(format!("this `#{name}` has no `#if`"), span),
            },
            "endif" if open.pop().is_none() => self.malformed("this `#endif` has no `#if`", span),
            "endif" | "line" | "pragma" => {}
            _ if !is_active(open) => {}
            "define" | "undef" => {
                self.flush()?;
                let tokens = lexer.tokens_in(rest.clone(), self.names);
                if name == "define" { self.define(&tokens, span, true) } else { self.undefine(&tokens, span) }
            }
            "include" => self.include(file, text, span.to(file.span(rest.clone())), depth)?,
            "error" => self.report(Diagnostic::error("syntax/error-directive", format!("#error {text}"), span)),
            "warning" => self.report(Diagnostic::warning("syntax/error-directive", format!("#warning {text}"), span)),
            _ => self.report(
                Diagnostic::error("syntax/directive", format!("there is no directive `#{name}`"), span)
                    .with_suggestion(
                        name,
                        ["if", "ifdef", "ifndef", "elif", "else", "endif", "define", "undef", "include"],
                    ),
            ),
        }
        Ok(())
    }

    fn holds(&mut self, lexer: &mut Lexer<'_>, directive: &Directive<'_>) -> Result<bool, GaveUp> {
        let tokens = lexer.tokens_in(directive.rest.clone(), self.names);
        if matches!(directive.name, "if" | "elif") {
            return self.condition(&tokens, directive.span);
        }
        let name = self.macro_name(&tokens, directive.span);
        Ok(name.is_some_and(|name| self.macros.is_defined(name) == (directive.name == "ifdef")))
    }

    fn include(&mut self, from: &SourceFile, operand: &str, span: Span, depth: usize) -> Result<(), GaveUp> {
        let between = |open: char, close: char| Some(operand.strip_prefix(open)?.split_once(close)?.0);
        let Some(path) = between('"', '"').or_else(|| between('<', '>')) else {
            self.malformed("`#include` needs a path in quotes or angle brackets", span);
            return Ok(());
        };
        let Some(sources) = self.sources else { return Ok(()) };
        if depth >= INCLUDE_DEPTH {
            self.report(
                too_many_includes(span).with_note("`#include` reads a file each time; guard it with `#ifndef`"),
            );
            return Err(GaveUp);
        }
        self.spend(INCLUDE_COST, span)?;
        match sources.search(&[from.path().parent().unwrap_or(Path::new(""))], &[path]) {
            Ok(file) => {
                if self.files.insert(file.id(), file.clone()).is_some() {
                    self.spend(file.text().len(), span)?;
                }
                with_stack(|| self.file(&file, depth + 1))?;
            }
            Err(error @ LoadError::NotFound { .. }) => self.report(
                Diagnostic::warning("module/not-found", format!("cannot find `{path}`, so it is left out"), span)
                    .with_note(error.to_string()),
            ),
            Err(error) => {
                self.findings.incomplete = true;
                self.report(Diagnostic::error("module/unreadable", error.to_string(), span));
            }
        }
        Ok(())
    }

    /// Expands what has been read so far, with the macros as they are now.
    fn flush(&mut self) -> Result<(), GaveUp> {
        let mut output = std::mem::take(&mut self.output);
        let mut unexpanded = std::mem::take(&mut self.unexpanded);
        if output.is_empty() && !unexpanded.iter().any(|token| self.macros.is_called_by(token)) {
            std::mem::swap(&mut output, &mut unexpanded);
        }
        output.reserve(unexpanded.len());
        self.expand(&unexpanded, &mut output)?;
        unexpanded.clear();
        (self.output, self.unexpanded) = (output, unexpanded);
        Ok(())
    }

    /// Replaces `__LINE__` and `__FILE__`. This comes last, so that within a macro they speak of its call.
    fn fill_in_places(&mut self) {
        for token in self.output.iter_mut().filter(|token| token.kind == TokenKind::Underscored) {
            let (kind, text) = match (token.spelling(self.names), self.files.get(&token.span.file())) {
                ("__LINE__", Some(file)) => (TokenKind::Number, file.line(token.span.start()).to_string()),
                ("__FILE__", Some(file)) => {
                    (TokenKind::Text, format!("\"{}\"", file.path().to_string_lossy().replace('\\', "/")))
                }
                _ => continue,
            };
            (token.kind, token.text) = (kind, Some(self.names.intern(&text)));
        }
    }

    fn spend(&mut self, amount: usize, span: Span) -> Result<(), GaveUp> {
        let already_over = self.findings.spent > MACRO_EXPANSION;
        self.findings.spent += amount;
        if self.findings.spent <= MACRO_EXPANSION {
            return Ok(());
        }
        if !already_over {
            let message = format!("macros and `#include` expand to more than {MACRO_EXPANSION} tokens");
            self.report(
                Diagnostic::error("limit/macro-expansion", message, span).with_label("the limit is reached here"),
            );
        }
        Err(GaveUp)
    }

    fn malformed(&mut self, message: impl Into<String>, span: Span) {
        self.report(Diagnostic::error("syntax/directive", message, span));
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.findings.diagnostics.push(diagnostic);
    }
}

impl<'a> Directive<'a> {
    /// The directive whose `#` is at `hash`, followed by `line`.
    fn read(file: &'a SourceFile, hash: usize, line: Range<usize>) -> Self {
        let text = file.text()[line.clone()].trim_start();
        let name = text.split(|letter: char| !letter.is_alphanumeric()).next().unwrap_or_default();
        let name_end = line.end - text.len() + name.len();
        Self { name, span: file.span(hash..name_end), rest: name_end..line.end }
    }
}

fn is_active(open: &[Conditional]) -> bool {
    open.last().is_none_or(|conditional| conditional.active)
}

pub(crate) fn too_many_includes(span: Span) -> Diagnostic {
    Diagnostic::error("limit/include-depth", format!("files include one another more than {INCLUDE_DEPTH} deep"), span)
}
