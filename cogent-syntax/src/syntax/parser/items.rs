//! Includes and definitions, and recovery between them.

use source_core::{Diagnostic, Name, Span};

use super::{Abandoned, Extension, Parse, Parser, misplaced_doc};
use crate::syntax::literals;
use crate::syntax::token::TokenKind;
use crate::syntax::tree::{
    Alternative, Identifier, Include, Item, Quantified, Signature, TypeBody, TypeDefinition, ValueBody, ValueDefinition,
};

impl Parser<'_> {
    pub(super) fn items(mut self) -> Vec<Item> {
        let mut items = Vec::new();
        while !self.at(TokenKind::End) {
            let start = self.position;
            if self.item(&mut items).is_err() {
                self.position = start;
                self.skip();
                self.recover(None);
            }
        }
        items
    }

    fn item(&mut self, items: &mut Vec<Item>) -> Parse<()> {
        let starts_item = matches!(self.kind(), TokenKind::Type | TokenKind::Include)
            || self.at(TokenKind::Lower) && self.ahead(1).kind == TokenKind::Colon;
        if starts_item && self.is_indented() {
            self.diagnostics.push(indented_definition(self.token().span));
        }
        match self.kind() {
            TokenKind::Doc | TokenKind::DocBlock => return self.docs(),
            TokenKind::Include => items.push(Item::Include(self.include()?)),
            TokenKind::Type => items.push(Item::Type(self.type_definition()?)),
            _ if self.at_untitled_type() => {
                let diagnostic = Diagnostic::error(
                    "syntax/unexpected-token",
                    "a type definition starts with `type`",
                    self.token().span,
                );
                return Err(self.fail(diagnostic));
            }
            TokenKind::Lower => items.push(Item::Value(self.value_definition(items.last())?)),
            TokenKind::Layout => return Err(self.unsupported(Extension::Layouts)),
            _ => return Err(self.unexpected("a definition")),
        }
        Ok(())
    }

    /// Whether what is `distance` tokens ahead can be nothing but the start of a definition.
    pub(super) fn starts_definition(&self, distance: usize) -> bool {
        let token = self.ahead(distance);
        token.column == 1
            && match token.kind {
                TokenKind::Lower => self.ahead(distance + 1).kind == TokenKind::Colon,
                TokenKind::Type | TokenKind::Include | TokenKind::Layout => true,
                TokenKind::Doc | TokenKind::DocBlock => self.ahead(distance + self.docs_ahead(distance)).column == 1,
                _ => false,
            }
    }

    /// Whether this is `T = …` or `typedef T`.
    fn at_untitled_type(&self) -> bool {
        match self.ahead(1).kind {
            TokenKind::Equals => self.at(TokenKind::Upper),
            next => next == TokenKind::Upper && self.token().spelling(self.names) == "typedef",
        }
    }

    pub(super) fn at_definition(&self) -> bool {
        self.starts_definition(0)
    }

    /// Passes over tokens up to the next definition, or up to the body of `defining`.
    fn recover(&mut self, defining: Option<Name>) {
        while !self.at(TokenKind::End) && !self.at_definition() && !defining.is_some_and(|name| self.at_body_of(name)) {
            self.skip();
        }
    }

    /// Passes over a token. At the start of a line, it or one just after it may be the name of a definition.
    fn skip(&mut self) {
        if !self.is_indented() {
            let words: Vec<Name> = (0..3).filter_map(|distance| self.ahead(distance).text).collect();
            self.skipped.extend(words);
        }
        self.advance();
    }

    /// How many doc blocks come next, `distance` tokens ahead. The count is capped, to keep recovery linear.
    fn docs_ahead(&self, distance: usize) -> usize {
        const MOST: usize = 200;
        let is_doc = |index: &usize| matches!(self.ahead(distance + index).kind, TokenKind::Doc | TokenKind::DocBlock);
        (0..MOST).take_while(is_doc).count()
    }

    fn at_body_of(&self, name: Name) -> bool {
        self.token().text == Some(name) && !self.is_indented() && self.ahead(1).kind != TokenKind::Colon
    }

    /// Checks that the definition just read is not followed by more of itself.
    fn end_of_item(&mut self) -> Parse<()> {
        let next_item =
            matches!(self.kind(), TokenKind::End | TokenKind::Lower | TokenKind::Underscored | TokenKind::Reported)
                || self.at_definition()
                || self.at_untitled_type();
        let doc = self.at(TokenKind::Doc) && !self.at_array_operator() && self.ahead(self.docs_ahead(0)).column == 1;
        if next_item && !self.is_indented() || doc {
            return Ok(());
        }
        if matches!(self.kind(), TokenKind::Type | TokenKind::Include) {
            // `item` reports its indentation.
            return Ok(());
        }
        if self.starts_term() {
            self.require_indented("expression")?;
        }
        Err(self.unexpected("the end of the definition"))
    }

    pub(super) fn require_indented(&mut self, what: &str) -> Parse<()> {
        if self.is_indented() || self.at(TokenKind::End) || self.at(TokenKind::Reported) || self.at_definition() {
            return Ok(());
        }
        let message = format!("this {what} cannot start in the first column");
        let diagnostic = Diagnostic::error("syntax/layout", message, self.token().span);
        Err(self.fail(diagnostic.with_help("indent it, as only definitions start there")))
    }

    fn docs(&mut self) -> Parse<()> {
        let (kind, span) = (self.kind(), self.advance());
        if kind == TokenKind::Doc && self.at(TokenKind::End) {
            return Err(self.fail(misplaced_doc(span)));
        }
        Ok(())
    }

    fn include(&mut self) -> Parse<Include> {
        let start = self.advance();
        let system = self.at(TokenKind::SystemPath);
        let path = match self.kind() {
            TokenKind::SystemPath => self.literal(|spelling| Ok(spelling[1..spelling.len() - 1].trim().to_owned()))?,
            TokenKind::Text => self.literal(literals::codes)?.into_iter().filter_map(char::from_u32).collect(),
            _ => return Err(self.unexpected("a path in quotes or angle brackets")),
        };
        Ok(Include { path, system, span: self.since(start) })
    }

    fn type_definition(&mut self) -> Parse<TypeDefinition> {
        self.advance();
        let name = self.identifier(TokenKind::Upper, "a type's name, which starts with a capital")?;
        let mut parameters = Vec::new();
        while self.at(TokenKind::Lower) && self.is_indented() {
            parameters.push(self.identifier(TokenKind::Lower, "a type variable")?);
        }
        let body = self.type_body().and_then(|body| self.end_of_item().map(|()| body)).unwrap_or_else(|Abandoned| {
            self.recover(None);
            TypeBody::Invalid
        });
        Ok(TypeDefinition { name, parameters: parameters.into(), body })
    }

    fn type_body(&mut self) -> Parse<TypeBody> {
        if self.eat(TokenKind::Equals) {
            return Ok(TypeBody::Synonym(self.written_type()?));
        }
        let dependencies =
            if self.eat(TokenKind::DependsOn) { self.separated(Self::written_type)? } else { Box::default() };
        Ok(TypeBody::Abstract { dependencies })
    }

    fn value_definition(&mut self, previous: Option<&Item>) -> Parse<ValueDefinition> {
        let name = self.identifier(TokenKind::Lower, "a name")?;
        let signature = self.signature(name, previous).inspect_err(|Abandoned| self.recover(Some(name.name))).ok();
        let docs = self.docs_ahead(0);
        if self.ahead(docs).text == Some(name.name) {
            self.position += docs;
        }
        let body = if self.at_body_of(name.name) {
            self.value_body().and_then(|body| self.end_of_item().map(|()| body)).unwrap_or_else(|Abandoned| {
                self.recover(None);
                ValueBody::Invalid
            })
        } else {
            ValueBody::Abstract
        };
        Ok(ValueDefinition { name, signature, body })
    }

    fn signature(&mut self, name: Identifier, previous: Option<&Item>) -> Parse<Signature> {
        if self.at(TokenKind::Permits) || self.at(TokenKind::Symbols) || self.at(TokenKind::Reported) {
            return Err(self.unexpected("`:`"));
        }
        if !self.eat(TokenKind::Colon) {
            return Err(self.fail(self.missing_signature(name, previous)));
        }
        let quantified = if self.eat(TokenKind::All) { self.quantifiers()? } else { Box::default() };
        let start = self.position;
        let written = self.written_type()?;
        // An indented body may have been read as more arguments of the signature's last type.
        if let Some(body) = self.tokens[start..=self.position].iter().rfind(|token| token.text == Some(name.name))
            && self.is_indented()
            && matches!(self.kind(), TokenKind::Equals | TokenKind::Bar | TokenKind::Lower)
        {
            return Err(self.fail(indented_definition(body.span)));
        }
        self.end_of_item()?;
        Ok(Signature { quantified, written })
    }

    fn missing_signature(&self, name: Identifier, previous: Option<&Item>) -> Diagnostic {
        let text = self.names.text(name.name);
        let message = format!("`{text}` has no signature just before it");
        let diagnostic = Diagnostic::error("syntax/missing-signature", message, name.span);
        match previous {
            Some(Item::Value(ValueDefinition { name: other, body: ValueBody::Abstract, .. })) => {
                diagnostic.with_related(other.span, format!("this signature is for `{}`", self.names.text(other.name)))
            }
            Some(Item::Value(other)) if other.name.name == name.name => {
                diagnostic.with_help(format!("a function has one body: give it cases as in `{text} | A -> … | B -> …`"))
            }
            _ => diagnostic.with_help(format!("write `{text} : …` on the line above")),
        }
    }

    fn quantifiers(&mut self) -> Parse<Box<[Quantified]>> {
        let opening = self.token().span;
        let quantified = if self.eat(TokenKind::OpenParenthesis) {
            let quantified = self.separated(Self::quantified)?;
            self.close(TokenKind::CloseParenthesis, opening)?;
            quantified
        } else {
            Box::new([self.quantified()?])
        };
        self.expect(TokenKind::Dot)?;
        Ok(quantified)
    }

    fn quantified(&mut self) -> Parse<Quantified> {
        const WANTED: &str = "permissions, written with the letters `D`, `S` and `E`";
        let name = self.identifier(TokenKind::Lower, "a type variable")?;
        if !self.eat(TokenKind::Permits) {
            return Ok(Quantified { name, permissions: None });
        }
        if !self.token().spelling(self.names).chars().all(|letter| "DSE".contains(letter)) {
            return Err(self.unexpected(WANTED));
        }
        Ok(Quantified { name, permissions: Some(self.identifier(TokenKind::Upper, WANTED)?.name) })
    }

    fn value_body(&mut self) -> Parse<ValueBody> {
        let name = self.advance();
        if self.eat(TokenKind::Equals) {
            return Ok(ValueBody::Constant { name, value: self.enclosed_expression()? });
        }
        if self.at(TokenKind::Bar) {
            return Ok(ValueBody::Function { name, alternatives: self.alternatives()? });
        }
        let pattern = self.irrefutable_pattern()?;
        if self.starts_pattern() {
            return Err(self.needs_parentheses("a function takes one argument, which may be a tuple", "f (a, b) = …"));
        }
        self.expect(TokenKind::Equals)?;
        let body = self.enclosed_expression()?;
        Ok(ValueBody::Function { name, alternatives: Box::new([Alternative { pattern, body }]) })
    }
}

fn indented_definition(span: Span) -> Diagnostic {
    Diagnostic::error("syntax/layout", "a definition starts in the first column", span)
}
