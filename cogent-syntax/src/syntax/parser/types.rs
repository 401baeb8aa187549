//! Written types.

use source_core::Span;

use super::{Extension, Parse, Parser};
use crate::syntax::token::TokenKind;
use crate::syntax::tree::{Identifier, Labelled, WrittenType, WrittenTypeId, WrittenTypeKind};

impl Parser<'_> {
    pub(super) fn written_type(&mut self) -> Parse<WrittenTypeId> {
        let start = self.token().span;
        let parameter = self.applied_type()?;
        if !self.eat(TokenKind::Arrow) {
            return Ok(parameter);
        }
        let result = self.applied_type()?;
        if self.at(TokenKind::Arrow) {
            return Err(self.needs_parentheses("function types do not chain without parentheses", "A -> (B -> C)"));
        }
        Ok(self.add_type(WrittenTypeKind::Function { parameter, result }, start))
    }

    fn add_type(&mut self, kind: WrittenTypeKind, start: Span) -> WrittenTypeId {
        let span = self.since(start);
        self.tree.types.alloc(WrittenType { kind, span })
    }

    fn starts_type(&self) -> bool {
        use TokenKind::{Hash, Less, Lower, OpenBrace, OpenParenthesis, Rec, Upper};
        self.is_indented() && matches!(self.kind(), Upper | Lower | OpenParenthesis | OpenBrace | Less | Hash | Rec)
    }

    /// A type with arguments, or with `take` or `put`.
    fn applied_type(&mut self) -> Parse<WrittenTypeId> {
        let (start, named) = (self.token().span, self.at(TokenKind::Upper));
        let mut written = self.argument_type()?;
        if let WrittenTypeKind::Named { name, .. } = self.tree.types[written].kind
            && named
            && self.starts_type()
        {
            let arguments = self.argument_types()?;
            self.tree.types[written] =
                WrittenType { kind: WrittenTypeKind::Named { name, arguments }, span: self.since(start) };
        } else if matches!(self.kind(), TokenKind::Take | TokenKind::Put) {
            let taken = self.at(TokenKind::Take);
            self.advance();
            let members = self.marked_members()?;
            written = self.add_type(WrittenTypeKind::Marked { subject: written, taken, members }, start);
        }
        match self.kind() {
            TokenKind::Take | TokenKind::Put => {
                let operator = self.kind().spelling();
                let message = format!("the type before `{operator}` needs parentheses");
                Err(self.needs_parentheses(message, &format!("(T a) {operator} field")))
            }
            TokenKind::Layout if self.is_indented() => Err(self.unsupported(Extension::Layouts)),
            _ => self.trailing_docs().map(|()| written),
        }
    }

    fn trailing_docs(&mut self) -> Parse<()> {
        while self.at(TokenKind::Doc) && self.is_indented() {
            if ["@take", "@put"].iter().any(|operator| self.token().spelling(self.names).starts_with(operator)) {
                return Err(self.unsupported(Extension::Arrays));
            }
            self.advance();
        }
        Ok(())
    }

    fn argument_types(&mut self) -> Parse<Box<[WrittenTypeId]>> {
        let mut arguments = Vec::new();
        while self.starts_type() {
            arguments.push(self.argument_type()?);
        }
        Ok(arguments.into())
    }

    /// What follows `take` or `put`. `(..)` is `None`.
    fn marked_members(&mut self) -> Parse<Option<Box<[Identifier]>>> {
        let member = |parser: &mut Self| {
            let kind = if parser.at(TokenKind::Upper) { TokenKind::Upper } else { TokenKind::Lower };
            parser.identifier(kind, "a field or a tag")
        };
        let opening = self.token().span;
        if self.at(TokenKind::Dots) {
            return Err(self.needs_parentheses("`..` needs parentheses", "T take (..)"));
        }
        if !self.eat(TokenKind::OpenParenthesis) {
            return Ok(Some(Box::new([member(self)?])));
        }
        let members = match self.kind() {
            TokenKind::CloseParenthesis => Some(Box::default()),
            _ if self.eat(TokenKind::Dots) => None,
            _ => Some(self.separated(member)?),
        };
        self.close(TokenKind::CloseParenthesis, opening)?;
        Ok(members)
    }

    /// A type that can be an argument without parentheses.
    fn argument_type(&mut self) -> Parse<WrittenTypeId> {
        let start = self.token().span;
        self.require_indented("type")?;
        let unboxed = self.eat(TokenKind::Hash);
        let atom = self.nested(Self::atomic_type)?;
        let written = if unboxed {
            self.add_type(WrittenTypeKind::Unboxed(atom), start)
        } else if self.eat(TokenKind::Bang) {
            self.add_type(WrittenTypeKind::ReadOnly(atom), start)
        } else {
            atom
        };
        match self.kind() {
            TokenKind::OpenBracket => Err(self.unsupported(Extension::Arrays)),
            TokenKind::Bang if unboxed && self.ahead(1).kind != TokenKind::Lower => {
                Err(self.needs_parentheses("a type with both `#` and `!` needs parentheses", "(#T)!"))
            }
            _ => Ok(written),
        }
    }

    fn atomic_type(&mut self) -> Parse<WrittenTypeId> {
        let start = self.token().span;
        let kind = match self.kind() {
            _ if !self.is_indented() => return Err(self.unexpected("a type")),
            TokenKind::Lower => WrittenTypeKind::Variable(self.identifier(TokenKind::Lower, "a type")?.name),
            TokenKind::Upper => {
                WrittenTypeKind::Named { name: self.identifier(TokenKind::Upper, "a type")?, arguments: Box::default() }
            }
            TokenKind::OpenParenthesis => {
                return self.parenthesised(Self::written_type, |parser, components, start| {
                    Ok(parser.add_type(WrittenTypeKind::Tuple(components), start))
                });
            }
            TokenKind::Rec | TokenKind::OpenBrace => self.record_type()?,
            TokenKind::Less => self.variant_type()?,
            _ => return Err(self.unexpected("a type")),
        };
        Ok(self.add_type(kind, start))
    }

    fn record_type(&mut self) -> Parse<WrittenTypeKind> {
        let recursive = self.eat(TokenKind::Rec);
        let itself = recursive.then(|| self.identifier(TokenKind::Lower, "a type variable")).transpose()?;
        let opening = self.expect(TokenKind::OpenBrace)?;
        let fields = self.separated(|parser| {
            let label = parser.identifier(TokenKind::Lower, "a field's name")?;
            parser.expect(TokenKind::Colon)?;
            Ok(Labelled { label, value: parser.written_type()? })
        })?;
        self.close(TokenKind::CloseBrace, opening)?;
        Ok(WrittenTypeKind::Record { itself, fields })
    }

    fn variant_type(&mut self) -> Parse<WrittenTypeKind> {
        let opening = self.advance();
        let mut tags = Vec::new();
        let mut has_more = !self.at(TokenKind::Greater);
        while has_more {
            let label = self.identifier(TokenKind::Upper, "a tag, which starts with a capital")?;
            let value = match self.argument_types()? {
                payloads if payloads.len() == 1 => payloads[0],
                payloads => self.add_type(WrittenTypeKind::Tuple(payloads), label.span),
            };
            self.trailing_docs()?;
            tags.push(Labelled { label, value });
            has_more = self.eat(TokenKind::Bar);
        }
        if matches!(self.kind(), TokenKind::Take | TokenKind::Put | TokenKind::Arrow) {
            return Err(self.needs_parentheses("this payload needs parentheses", "<Tag (T take field)>"));
        }
        // The closing bracket may be the first half of an operator.
        match self.kind() {
            TokenKind::ShiftRight => self.tokens[self.position].kind = TokenKind::Greater,
            TokenKind::GreaterOrEqual => self.tokens[self.position].kind = TokenKind::Equals,
            _ => drop(self.close(TokenKind::Greater, opening)?),
        }
        Ok(WrittenTypeKind::Variant(tags.into()))
    }
}
