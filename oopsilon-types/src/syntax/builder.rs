//! The grammar's actions.

use std::ops::Range;

use source_core::{Name, Names, SourceFile, Span};

use super::tree::{
    Damage, Declaration, Expression, ExpressionId, ExpressionKind, Reference, Tree, TypeId, Word, WrittenKind,
    WrittenType,
};

pub(crate) struct Builder<'a> {
    pub file: &'a SourceFile,
    pub tree: Tree,
    pub names: &'a mut Names,
}

/// The one name for a sequence of keywords.
pub(crate) fn join_keywords(names: &mut Names, keywords: impl IntoIterator<Item = Name>) -> Name {
    let joined: String = keywords.into_iter().map(|keyword| names.text(keyword)).collect();
    names.intern(&joined)
}

impl Builder<'_> {
    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        self.file.span(range)
    }

    pub(crate) fn word(&mut self, range: Range<usize>) -> Word {
        Word { name: self.names.intern(&self.file.text()[range.clone()]), span: self.span(range) }
    }

    /// A number too large to represent is out of range wherever it is used.
    pub(crate) fn number(&self, range: Range<usize>) -> usize {
        self.file.text()[range].parse().unwrap_or(usize::MAX)
    }

    /// Splits at least one keyword with its argument into a selector, placed at the first keyword, and the arguments.
    pub(crate) fn join<T>(&mut self, parts: Vec<(Word, T)>) -> (Word, Vec<T>) {
        let mut selector = parts[0].0;
        if parts.len() > 1 {
            selector.name = join_keywords(self.names, parts.iter().map(|(keyword, _)| keyword.name));
        }
        (selector, parts.into_iter().map(|(_, argument)| argument).collect())
    }

    pub(crate) fn expression(&mut self, range: Range<usize>, kind: ExpressionKind) -> ExpressionId {
        self.tree.expressions.alloc(Expression { kind, span: self.file.span(range) })
    }

    pub(crate) fn written(&mut self, range: Range<usize>, kind: WrittenKind) -> TypeId {
        self.tree.types.alloc(WrittenType { kind, span: self.file.span(range) })
    }

    pub(crate) fn sum(&mut self, members: Vec<TypeId>) -> TypeId {
        match members[..] {
            [only] => only,
            _ => {
                let span = self.tree.types[members[0]].span.to(self.tree.types[members[members.len() - 1]].span);
                self.written(span.range(), WrittenKind::Sum(members))
            }
        }
    }

    pub(crate) fn reference(&self, name: Word, actuals: Vec<(Word, TypeId)>) -> Reference {
        let span = actuals.last().map_or(name.span, |&(_, last)| name.span.to(self.tree.types[last].span));
        Reference { name, actuals, span }
    }

    /// A declaration with nothing but its name.
    pub(crate) fn declaration(&self, is_protocol: bool, name: Word) -> Declaration {
        let (formals, protocols, variables, methods) = Default::default();
        Declaration {
            is_protocol,
            name,
            formals,
            superclass: None,
            protocols,
            variables,
            methods,
            damage: Damage::None,
        }
    }
}
