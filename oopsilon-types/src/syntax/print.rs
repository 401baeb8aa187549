//! Prints a tree as S-expressions: declarations, then variables, then assertions.

use std::fmt::{Formatter, Result};

use source_core::limits::with_stack;
use source_core::{Names, SourceFile};

use super::tree::{
    Body, Declaration, ExpressionId, ExpressionKind, Mapping, Method, Operand, Reference, Tree, TypeId, Variable, Word,
    WrittenKind,
};

pub(crate) struct Printer<'a, 'f> {
    pub file: &'a SourceFile,
    pub tree: &'a Tree,
    pub names: &'a Names,
    pub out: &'a mut Formatter<'f>,
}

impl Printer<'_, '_> {
    pub(crate) fn file(&mut self) -> Result {
        for declaration in &self.tree.declarations {
            let keyword = if declaration.is_protocol { "protocol" } else { "class" };
            self.group(keyword, |printer| printer.declaration(declaration))?;
            self.out.write_str("\n")?;
        }
        for variable in &self.tree.variables {
            self.variable(variable)?;
            self.out.write_str("\n")?;
        }
        for assertion in &self.tree.assertions {
            let head = format!("assert {}", assertion.relation.symbol());
            self.list(&head, [assertion.left, assertion.right], |printer, operand| match operand {
                Operand::Type(written) => printer.written(&written),
                Operand::TypeOf(expression) => printer.list("typeof", [&expression], Self::expression),
            })?;
            self.out.write_str("\n")?;
        }
        Ok(())
    }

    fn declaration(&mut self, declaration: &Declaration) -> Result {
        let formals = declaration.formals.iter().flat_map(|(keyword, variable)| [keyword, variable]);
        self.spaced([&declaration.name].into_iter().chain(formals), Self::word)?;
        let parents = declaration.superclass.iter().chain(&declaration.protocols);
        self.spaced(parents, |printer, parent| printer.list("parent", [parent], Self::reference))?;
        self.spaced(&declaration.variables, Self::variable)?;
        declaration.methods.iter().try_for_each(|method| self.out.write_str("\n  ").and_then(|()| self.method(method)))
    }

    fn method(&mut self, method: &Method) -> Result {
        self.group(method.side.sign(), |printer| {
            printer.spaced([&method.selector], Self::word)?;
            printer.spaced(&method.result, |printer, result| printer.list("^", [result], Self::written))?;
            printer.spaced(&method.parameters, Self::variable)?;
            printer.spaced(&method.clause, Self::mapping)?;
            printer.spaced(&method.body, Self::body)
        })
    }

    fn body(&mut self, body: &Body) -> Result {
        self.group("do", |printer| {
            printer.spaced(&body.variables, Self::variable)?;
            printer.spaced(&body.statements, Self::expression)?;
            printer.spaced(&body.returned, |printer, returned| printer.list("^", [returned], Self::expression))
        })
    }

    fn variable(&mut self, variable: &Variable) -> Result {
        self.group("var", |printer| {
            printer.spaced([&variable.name], Self::word)?;
            printer.spaced(&variable.written, Self::written)
        })
    }

    fn mapping(&mut self, mapping: &Mapping) -> Result {
        write!(self.out, "(infer {} {})", self.names.text(mapping.variable.name), mapping.inference)
    }

    fn expression(&mut self, expression: &ExpressionId) -> Result {
        let expression = &self.tree.expressions[*expression];
        match &expression.kind {
            ExpressionKind::Literal(_) if self.file.text()[expression.span.range()].starts_with('\'') => {
                write!(self.out, "{:?}", &self.file.text()[expression.span.start() + 1..expression.span.end() - 1])
            }
            ExpressionKind::Assign { target, value } => self.group(":=", |printer| {
                printer.spaced([target], Self::word)?;
                printer.spaced([value], Self::expression)
            }),
            ExpressionKind::Send { receiver, selector, arguments } => {
                self.list(self.names.text(selector.name), [receiver].into_iter().chain(arguments), Self::expression)
            }
            ExpressionKind::Block(block) => self.group("block", |printer| {
                printer.spaced(&block.parameters, Self::variable)?;
                printer.spaced(&block.clause, Self::mapping)?;
                printer.spaced([&block.body], Self::body)
            }),
            _ => self.out.write_str(&self.file.text()[expression.span.range()]),
        }
    }

    fn written(&mut self, written: &TypeId) -> Result {
        match &self.tree.types[*written].kind {
            WrittenKind::Dynamic => self.out.write_str("id"),
            WrittenKind::Broken => self.out.write_str("(error)"),
            WrittenKind::Named(reference) => self.reference(reference),
            WrittenKind::SelfType(word, actuals) => self.applied(word.spelling(), actuals),
            WrittenKind::Constrained(base, protocols) => self.group("constrained", |printer| {
                printer.spaced([base], Self::written)?;
                printer.spaced(protocols, Self::reference)
            }),
            WrittenKind::Lambda { result, parameters, clause } => self.group("lambda", |printer| {
                printer.spaced([result].into_iter().chain(parameters), Self::written)?;
                printer.spaced(clause, Self::mapping)
            }),
            WrittenKind::Sum(members) => self.list("|", members, Self::written),
            WrittenKind::ClassOf(instance) => self.list("class", [instance], Self::written),
        }
    }

    fn reference(&mut self, reference: &Reference) -> Result {
        self.applied(self.names.text(reference.name.name), &reference.actuals)
    }

    fn applied(&mut self, head: &str, actuals: &[(Word, TypeId)]) -> Result {
        if actuals.is_empty() {
            return self.out.write_str(head);
        }
        self.list(head, actuals, |printer, (keyword, argument)| {
            printer.word(keyword)?;
            printer.spaced([argument], Self::written)
        })
    }

    fn word(&mut self, word: &Word) -> Result {
        self.out.write_str(self.names.text(word.name))
    }

    fn list<T>(&mut self, head: &str, parts: impl IntoIterator<Item = T>, print: fn(&mut Self, T) -> Result) -> Result {
        self.group(head, |printer| printer.spaced(parts, print))
    }

    fn group(&mut self, head: &str, contents: impl FnOnce(&mut Self) -> Result) -> Result {
        write!(self.out, "({head}")?;
        with_stack(|| contents(self))?;
        self.out.write_str(")")
    }

    fn spaced<T>(&mut self, parts: impl IntoIterator<Item = T>, print: impl Fn(&mut Self, T) -> Result) -> Result {
        parts.into_iter().try_for_each(|part| self.out.write_str(" ").and_then(|()| print(self, part)))
    }
}
