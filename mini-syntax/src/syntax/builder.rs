//! The grammar's actions: they allocate nodes, decode literals and refuse what the grammar lets through.

use std::ops::Range;

use source_core::{Diagnostic, Names, SourceFile, Span, limits};

use super::tree::{
    Class, Constructor, Expression, ExpressionId, ExpressionKind, Field, Function, Item, Quantifier, Statement, Tree,
    TypeId, VariableId, Word, WrittenKind, WrittenType,
};

pub(crate) struct Builder<'a> {
    pub file: &'a SourceFile,
    pub tree: &'a mut Tree,
    pub names: &'a mut Names,
    /// The first fault that an action found in the current item.
    pub fault: Option<Diagnostic>,
}

pub(crate) enum ClassPart {
    Base(TypeId),
    Interfaces(Vec<TypeId>),
    Field(Field),
    Constructor(Constructor),
}

/// A lambda up to its arrow.
pub(crate) struct Head {
    pub start: usize,
    pub quantifiers: Vec<Quantifier>,
    pub parameters: Vec<(VariableId, TypeId)>,
}

pub(crate) struct LambdaBody {
    pub statements: Vec<Statement>,
    /// What follows a closing brace applies to the lambda that the brace ends.
    pub suffixes: Vec<Suffix>,
}

pub(crate) enum Suffix {
    Call(Vec<ExpressionId>, usize),
    Instantiate(Vec<TypeId>, usize),
    Field(Word),
}

impl Builder<'_> {
    pub(crate) fn span(&self, range: Range<usize>) -> Span {
        self.file.span(range)
    }

    pub(crate) fn word(&mut self, range: Range<usize>) -> Word {
        Word { name: self.names.intern(&self.file.text()[range.clone()]), span: self.span(range) }
    }

    pub(crate) fn expression(&mut self, range: Range<usize>, kind: ExpressionKind) -> ExpressionId {
        self.tree.expressions.alloc(Expression { kind, span: self.file.span(range) })
    }

    pub(crate) fn written(&mut self, range: Range<usize>, kind: WrittenKind) -> TypeId {
        self.tree.types.alloc(WrittenType { kind, span: self.file.span(range) })
    }

    pub(crate) fn bracketed(&mut self, range: Range<usize>, inner: ExpressionId) -> ExpressionId {
        self.tree.expressions[inner].span = self.span(range);
        inner
    }

    pub(crate) fn apply(&mut self, operand: ExpressionId, suffix: Suffix) -> ExpressionId {
        let (kind, end) = match suffix {
            Suffix::Call(arguments, end) => (ExpressionKind::Call { callee: operand, arguments }, end),
            Suffix::Instantiate(arguments, end) => (ExpressionKind::Instantiate { generic: operand, arguments }, end),
            Suffix::Field(field) => (ExpressionKind::Field { owner: operand, field }, field.span.end()),
        };
        self.expression(self.tree.expressions[operand].span.start()..end, kind)
    }

    pub(crate) fn lambda(&mut self, range: Range<usize>, function: Function) -> ExpressionId {
        let function = self.tree.functions.alloc(function);
        self.expression(range, ExpressionKind::Lambda(function))
    }

    /// Nests one lambda for each of `heads`, of which there is at least one, and deals out `results` from the inside.
    pub(crate) fn lambdas(
        &mut self,
        heads: Vec<Head>,
        body: LambdaBody,
        mut end: usize,
        results: Vec<TypeId>,
    ) -> ExpressionId {
        if let Some(head) = heads.get(limits::NESTING) {
            self.refuse(limits::too_deep(self.span(head.start..head.start + 1)));
        }
        let LambdaBody { mut statements, mut suffixes } = body;
        let mut results = results.into_iter();
        let mut outermost = None;
        for Head { start, quantifiers, parameters } in heads.into_iter().rev() {
            let result = if suffixes.is_empty() { results.next() } else { None };
            end = result.map_or(end, |result| self.tree.types[result].span.end());
            let lambda = self.lambda(start..end, Function { quantifiers, parameters, body: statements, result });
            let whole = suffixes.drain(..).fold(lambda, |operand, suffix| self.apply(operand, suffix));
            statements = vec![Statement::Expression(whole)];
            outermost = Some(whole);
        }
        if let Some(extra) = results.next() {
            let message = "there is no lambda left for this result type";
            self.refuse(Diagnostic::error("syntax/unexpected-token", message, self.tree.types[extra].span));
        }
        outermost.unwrap_or_else(|| self.expression(end..end, ExpressionKind::Nil))
    }

    pub(crate) fn assignment(&mut self, target: ExpressionId, value: ExpressionId) -> Statement {
        let Expression { kind, span } = &self.tree.expressions[target];
        if !matches!(kind, ExpressionKind::Variable(_) | ExpressionKind::Field { .. }) {
            self.refuse(Diagnostic::error("syntax/set-target", "only a variable or a field can be set", *span));
        }
        Statement::Set { target, value }
    }

    pub(crate) fn constructor(
        &mut self,
        keyword: Range<usize>,
        function: Function,
        base_call: Option<ExpressionId>,
    ) -> ClassPart {
        let instance = Word { name: self.names.intern("self"), span: self.span(keyword) };
        let (instance, function) = (self.tree.variables.alloc(instance), self.tree.functions.alloc(function));
        ClassPart::Constructor(Constructor { instance, base_call, function })
    }

    pub(crate) fn class(&mut self, name: Word, parents: Vec<ClassPart>, members: Vec<ClassPart>) -> Item {
        let mut class = Class { name, base: None, interfaces: Vec::new(), fields: Vec::new(), constructor: None };
        for part in parents.into_iter().chain(members) {
            match part {
                ClassPart::Interfaces(interfaces) => class.interfaces.extend(interfaces),
                ClassPart::Field(field) => class.fields.push(field),
                ClassPart::Base(base) => {
                    if let Some(first) = class.base.replace(base) {
                        self.refuse_second("base class", self.tree.types[first].span, self.tree.types[base].span);
                    }
                }
                ClassPart::Constructor(constructor) => {
                    let second = self.tree.variables[constructor.instance].span;
                    if let Some(first) = class.constructor.replace(constructor) {
                        self.refuse_second("constructor", self.tree.variables[first.instance].span, second);
                    }
                }
            }
        }
        Item::Class(Box::new(class))
    }

    fn refuse_second(&mut self, what: &str, first: Span, second: Span) {
        let diagnostic = Diagnostic::error("syntax/repeated-part", format!("a class has at most one {what}"), second);
        self.refuse(diagnostic.with_related(first, "this is the first"));
    }

    pub(crate) fn integer(&mut self, range: Range<usize>) -> ExpressionKind {
        ExpressionKind::Int(self.file.text()[range.clone()].parse().unwrap_or_else(|_| {
            self.refuse_literal(range, "this integer does not fit in 32 bits", "write it as a float, with `.0`");
            0
        }))
    }

    pub(crate) fn float(&mut self, range: Range<usize>) -> ExpressionKind {
        ExpressionKind::Float(self.file.text()[range].parse().unwrap_or(f32::NAN))
    }

    pub(crate) fn character(&mut self, range: Range<usize>) -> ExpressionKind {
        let bytes = self.unescape(range.clone());
        if bytes.len() != 1 {
            self.refuse_literal(range, "a character is exactly one byte", "write a string, in double quotes");
        }
        ExpressionKind::Char(bytes.first().copied().unwrap_or(0))
    }

    pub(crate) fn string(&mut self, range: Range<usize>) -> ExpressionKind {
        ExpressionKind::String(self.unescape(range).into())
    }

    fn unescape(&mut self, quoted: Range<usize>) -> Vec<u8> {
        let text = self.file.text();
        let mut bytes = Vec::with_capacity(quoted.len());
        let mut rest = (quoted.start + 1..quoted.end - 1).map(|offset| (offset, text.as_bytes()[offset]));
        while let Some((offset, byte)) = rest.next() {
            bytes.push(match (byte == b'\\').then(|| rest.next()).flatten().map(|(_, escape)| escape) {
                None => byte,
                Some(b'b') => 8,
                Some(b't') => b'\t',
                Some(b'n') => b'\n',
                Some(b'v') => 11,
                Some(b'f') => 12,
                Some(b'r') => b'\r',
                Some(same @ (b'\\' | b'\'' | b'"' | b'?')) => same,
                Some(other) => {
                    let help = r#"the escapes are \b, \t, \n, \v, \f, \r, \\, \', \" and \?"#;
                    self.refuse_literal(offset..text.ceil_char_boundary(offset + 2), "unknown escape", help);
                    other
                }
            });
        }
        bytes
    }

    fn refuse_literal(&mut self, range: Range<usize>, message: &str, help: &str) {
        self.refuse(Diagnostic::error("syntax/bad-literal", message, self.span(range)).with_help(help));
    }

    fn refuse(&mut self, diagnostic: Diagnostic) {
        self.fault.get_or_insert(diagnostic);
    }
}
