//! Prints a tree as S-expressions, one item a line.

use std::fmt::{Formatter, Result};

use source_core::Names;
use source_core::limits::with_stack;

use super::tree::{
    Class, ExpressionId, ExpressionKind, Field, FunctionId, Item, Quantifier, Statement, Tree, TypeId, Word,
    WrittenKind,
};

pub(crate) struct Printer<'a, 'f> {
    pub tree: &'a Tree,
    pub names: &'a Names,
    pub out: &'a mut Formatter<'f>,
}

impl Printer<'_, '_> {
    pub(crate) fn item(&mut self, item: &Item) -> Result {
        match item {
            Item::Import { path, .. } => self.list("import", path, Self::word)?,
            Item::Class(class) => self.group("class", |printer| printer.class(class))?,
            Item::Interface(interface) => self.group("interface", |printer| {
                printer.spaced([&interface.name].into_iter().chain(&interface.parameters), Self::word)?;
                printer.parents("extends", &interface.parents)?;
                printer.spaced(&interface.fields, Self::field)
            })?,
            Item::Statement(statement) => self.statement(statement)?,
            Item::Broken(_) => self.out.write_str("(error)")?,
        }
        self.out.write_str("\n")
    }

    fn class(&mut self, class: &Class) -> Result {
        self.spaced([&class.name], Self::word)?;
        self.parents("extends", class.base.as_slice())?;
        self.parents("implements", &class.interfaces)?;
        self.spaced(&class.fields, Self::field)?;
        self.spaced(&class.constructor, |printer, constructor| {
            printer.group("constructor", |printer| {
                printer.spaced(&constructor.base_call, Self::expression)?;
                printer.spaced([constructor.function], Self::function)
            })
        })
    }

    fn parents(&mut self, keyword: &str, parents: &[TypeId]) -> Result {
        self.spaced(parents, |printer, parent| printer.list(keyword, [parent], Self::written))
    }

    fn field(&mut self, field: &Field) -> Result {
        self.group(if field.is_virtual { "virtual" } else { "field" }, |printer| {
            printer.spaced([&field.name], Self::word)?;
            printer.spaced([&field.written], Self::written)
        })
    }

    fn statement(&mut self, statement: &Statement) -> Result {
        match statement {
            Statement::Let { variable, written, value } => self.group("let", |printer| {
                printer.spaced([&printer.tree.variables[*variable]], Self::word)?;
                printer.spaced(written, |printer, written| printer.list(":", [written], Self::written))?;
                printer.spaced(value, Self::expression)
            }),
            Statement::Set { target, value } => self.list("set", [target, value], Self::expression),
            Statement::Expression(expression) => self.expression(expression),
        }
    }

    fn function(&mut self, function: FunctionId) -> Result {
        let function = &self.tree.functions[function];
        self.group("lambda", |printer| {
            printer.spaced(&function.quantifiers, Self::quantifier)?;
            printer.spaced(&function.parameters, |printer, (variable, written)| {
                printer.list(printer.names.text(printer.tree.variables[*variable].name), [written], Self::written)
            })?;
            printer.spaced(&function.result, |printer, result| printer.list("->", [result], Self::written))?;
            printer.spaced([&function.body], |printer, body| printer.list("do", body, Self::statement))
        })
    }

    fn expression(&mut self, expression: &ExpressionId) -> Result {
        match &self.tree.expressions[*expression].kind {
            ExpressionKind::Nil => self.out.write_str("nil"),
            ExpressionKind::Bool(value) => write!(self.out, "{value}"),
            ExpressionKind::Char(byte) => write!(self.out, "'{}'", byte.escape_ascii()),
            ExpressionKind::Int(value) => write!(self.out, "{value}"),
            ExpressionKind::Float(value) => write!(self.out, "{value:?}"),
            ExpressionKind::String(bytes) => write!(self.out, "{:?}", String::from_utf8_lossy(bytes)),
            ExpressionKind::Variable(name) => self.out.write_str(self.names.text(*name)),
            ExpressionKind::Tuple(components) => self.list("tuple", components, Self::expression),
            ExpressionKind::Array(elements) => self.list("array", elements, Self::expression),
            ExpressionKind::Struct(fields) => self.list("struct", fields, |printer, (field, value)| {
                printer.list(printer.names.text(field.name), [value], Self::expression)
            }),
            ExpressionKind::Lambda(function) => self.function(*function),
            ExpressionKind::New(class) => self.list("new", [class], Self::word),
            ExpressionKind::Call { callee, arguments } => {
                self.list("call", [callee].into_iter().chain(arguments), Self::expression)
            }
            ExpressionKind::Instantiate { generic, arguments } => self.group("instantiate", |printer| {
                printer.spaced([generic], Self::expression)?;
                printer.spaced(arguments, Self::written)
            }),
            ExpressionKind::Field { owner, field } => self.group(".", |printer| {
                printer.spaced([owner], Self::expression)?;
                printer.spaced([field], Self::word)
            }),
        }
    }

    fn written(&mut self, written: &TypeId) -> Result {
        match &self.tree.types[*written].kind {
            WrittenKind::Named { name, arguments, .. } if arguments.is_empty() => self.word(name),
            WrittenKind::Named { name, arguments, .. } => {
                self.list(self.names.text(name.name), arguments, Self::written)
            }
            WrittenKind::Forall { quantifiers, body } => self.group("forall", |printer| {
                printer.spaced(quantifiers, Self::quantifier)?;
                printer.spaced([body], Self::written)
            }),
        }
    }

    fn quantifier(&mut self, quantifier: &Quantifier) -> Result {
        self.group("type", |printer| {
            printer.spaced([&quantifier.name], Self::word)?;
            printer.spaced(&quantifier.bound, Self::written)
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
