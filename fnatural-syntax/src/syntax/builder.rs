//! What the grammar's actions build the tree with.

use std::ops::Range;

use source_core::{SourceFile, Span};

use super::tree::*;

pub(crate) struct Builder<'a> {
    file: &'a SourceFile,
    pub(super) tree: Tree,
    /// The offset after the last top-level statement that is in the tree.
    pub(super) parsed_until: usize,
}

impl<'a> Builder<'a> {
    pub(super) fn new(file: &'a SourceFile) -> Self {
        Self { file, tree: Tree::default(), parsed_until: 0 }
    }

    pub(super) fn span(&self, range: Range<usize>) -> Span {
        self.file.span(range)
    }

    pub(super) fn add_top_level(&mut self, statement: Statement, end: usize) {
        self.tree.top_level.push(statement);
        self.parsed_until = end;
    }

    pub(super) fn expression(&mut self, range: Range<usize>, kind: ExpressionKind) -> ExpressionId {
        self.tree.expressions.alloc(Expression { kind, span: self.file.span(range) })
    }

    pub(super) fn unsupported(&mut self, keyword: Span, feature: Feature) -> ExpressionId {
        self.expression(keyword.range(), ExpressionKind::Unsupported(feature))
    }

    pub(super) fn pattern(&mut self, range: Range<usize>, kind: PatternKind) -> PatternId {
        self.tree.patterns.alloc(Pattern { kind, span: self.file.span(range) })
    }

    pub(super) fn annotation(&mut self, range: Range<usize>, kind: AnnotationKind) -> AnnotationId {
        self.tree.annotations.alloc(Annotation { kind, span: self.file.span(range) })
    }

    pub(super) fn function(&self, head: Range<usize>, name: Option<Identifier>, clauses: Vec<Clause>) -> Function {
        Function { head: self.span(head), name: name.map(|identifier| identifier.name), clauses }
    }

    pub(super) fn identifier(&mut self, span: Span) -> Identifier {
        Identifier { name: self.tree.names.intern(&self.file.text()[span.range()]), span }
    }

    pub(super) fn integer(&mut self, span: Span) -> Literal {
        let digits = self.file.text()[span.range()].trim_start_matches('0');
        Literal::Integer(self.tree.names.intern(if digits.is_empty() { "0" } else { digits }))
    }

    pub(super) fn character(&self, span: Span) -> Literal {
        Literal::Character(self.unquote(span).chars().next().unwrap_or_default())
    }

    pub(super) fn string(&mut self, span: Span) -> Literal {
        Literal::String(self.tree.names.intern(self.unquote(span)))
    }

    fn unquote(&self, span: Span) -> &'a str {
        &self.file.text()[span.start() + 1..span.end() - 1]
    }
}
