//! Prints a tree as S-expressions, one item a line, so that its grouping can be seen.

use std::fmt::{self, Formatter};

use source_core::limits::with_stack;
use source_core::{Name, Names};

use super::tree::{
    Alternative, Branch, ExpressionId, ExpressionKind, Identifier, Item, Labelled, Observing, PatternId, PatternKind,
    Quantified, Step, Tree, TypeBody, ValueBody, WrittenTypeId, WrittenTypeKind,
};

pub(crate) fn print(tree: &Tree, names: &Names, formatter: &mut Formatter<'_>) -> fmt::Result {
    let mut printer = Printer { tree, names, formatter };
    tree.items.iter().try_for_each(|item| item.print(&mut printer).and_then(|()| printer.formatter.write_str("\n")))
}

struct Printer<'a, 'b> {
    tree: &'a Tree,
    names: &'a Names,
    formatter: &'a mut Formatter<'b>,
}

impl Printer<'_, '_> {
    fn list(&mut self, head: &str, parts: &[&dyn Print]) -> fmt::Result {
        write!(self.formatter, "({head}")?;
        with_stack(|| parts.iter().try_for_each(|part| part.print(self)))?;
        self.formatter.write_str(")")
    }

    fn node(&mut self, head: &str, parts: &[&dyn Print]) -> fmt::Result {
        self.formatter.write_str(" ")?;
        self.list(head, parts)
    }

    fn atom(&mut self, atom: impl fmt::Display) -> fmt::Result {
        write!(self.formatter, " {atom}")
    }
}

/// Prints a part of a list, after a space.
trait Print {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result;
}

impl<T: Print> Print for Box<[T]> {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        self.iter().try_for_each(|element| element.print(printer))
    }
}

impl<T: Print> Print for Option<T> {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        self.iter().try_for_each(|element| element.print(printer))
    }
}

impl Print for &str {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        printer.atom(self)
    }
}

impl Print for Name {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        printer.atom(printer.names.text(*self))
    }
}

impl Print for Identifier {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        self.name.print(printer)
    }
}

impl<T: Print> Print for Labelled<T> {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        printer.node(printer.names.text(self.label.name), &[&self.value])
    }
}

impl Print for Item {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        match self {
            Self::Include(include) if include.system => {
                printer.list("include", &[&format!("<{}>", include.path).as_str()])
            }
            Self::Include(include) => printer.list("include", &[&format!("{:?}", include.path).as_str()]),
            Self::Type(definition) => {
                printer.list("type", &[&definition.name, &definition.parameters, &definition.body])
            }
            Self::Value(definition) => match &definition.signature {
                Some(it) => printer.list("value", &[&definition.name, &it.quantified, &it.written, &definition.body]),
                None => printer.list("value", &[&definition.name, &"<invalid>"]),
            },
        }
    }
}

impl Print for TypeBody {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        match self {
            Self::Invalid => printer.atom("<invalid>"),
            Self::Synonym(written) => printer.node("=", &[written]),
            Self::Abstract { dependencies } => printer.node("abstract", &[dependencies]),
        }
    }
}

impl Print for Quantified {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        printer.node("all", &[&self.name, &self.permissions])
    }
}

impl Print for ValueBody {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        match self {
            Self::Invalid => printer.atom("<invalid>"),
            Self::Abstract => printer.node("abstract", &[]),
            Self::Constant { value, .. } => printer.node("=", &[value]),
            Self::Function { alternatives, .. } => alternatives.print(printer),
        }
    }
}

impl Print for WrittenTypeId {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        match &printer.tree.types[*self].kind {
            WrittenTypeKind::Variable(name) => name.print(printer),
            WrittenTypeKind::Named { name, arguments } if arguments.is_empty() => name.print(printer),
            WrittenTypeKind::Named { name, arguments } => printer.node(printer.names.text(name.name), &[arguments]),
            WrittenTypeKind::Tuple(components) => printer.node("tuple", &[components]),
            WrittenTypeKind::Function { parameter, result } => printer.node("->", &[parameter, result]),
            WrittenTypeKind::Record { itself, fields } => printer.node("record", &[itself, fields]),
            WrittenTypeKind::Variant(tags) => printer.node("variant", &[tags]),
            WrittenTypeKind::Unboxed(subject) => printer.node("#", &[subject]),
            WrittenTypeKind::ReadOnly(subject) => printer.node("!", &[subject]),
            WrittenTypeKind::Marked { subject, taken, members } => printer
                .node(if *taken { "take" } else { "put" }, &[subject, members, &members.is_none().then_some("..")]),
        }
    }
}

impl Print for PatternId {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        match &printer.tree.patterns[*self].kind {
            PatternKind::Wildcard => printer.atom("_"),
            PatternKind::Variable(name) => name.print(printer),
            PatternKind::Tuple(components) => printer.node("tuple", &[components]),
            PatternKind::Record { rest, fields, wildcard } => {
                printer.node(if rest.is_some() { "take" } else { "record" }, &[rest, fields, &wildcard.map(|_| "..")])
            }
            PatternKind::Tag(tag) => tag.print(printer),
            PatternKind::Boolean(value) => printer.atom(if *value { "True" } else { "False" }),
            PatternKind::Character(code) => printer.atom(format_args!("{:?}", char::from(*code))),
            PatternKind::Number { value, negative } => {
                printer.atom(format_args!("{}{value}", if *negative { "-" } else { "" }))
            }
        }
    }
}

impl Print for ExpressionId {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        match &printer.tree.expressions[*self].kind {
            ExpressionKind::Boolean(value) => printer.atom(if *value { "True" } else { "False" }),
            ExpressionKind::Character(code) => printer.atom(format_args!("{:?}", char::from(*code))),
            ExpressionKind::Number(value) => printer.atom(value),
            ExpressionKind::Text(spelling) => spelling.print(printer),
            ExpressionKind::Variable { name, type_arguments } if type_arguments.is_empty() => name.print(printer),
            ExpressionKind::Variable { name, type_arguments } => {
                let arguments =
                    type_arguments.iter().map(|it| it.as_ref().map_or(&"_" as &dyn Print, |written| written));
                printer.node("instance", &std::iter::once(name as &dyn Print).chain(arguments).collect::<Vec<_>>())
            }
            ExpressionKind::Tuple(components) => printer.node("tuple", &[components]),
            ExpressionKind::Tag(tag) => tag.print(printer),
            ExpressionKind::Record { record, fields, wildcard } => printer
                .node(if record.is_some() { "put" } else { "record" }, &[record, fields, &wildcard.map(|_| "..")]),
            ExpressionKind::Member { record, field } => printer.node(".", &[record, field]),
            ExpressionKind::Apply { function, argument } => printer.node("apply", &[function, argument]),
            ExpressionKind::Unary { operator, operand } => printer.node(operator.spelling(), &[operand]),
            ExpressionKind::Binary { operator, left, right } => printer.node(operator.spelling(), &[left, right]),
            ExpressionKind::Annotated { value, written } => printer.node(":", &[value, written]),
            ExpressionKind::Lambda { parameter, annotation, body } => {
                printer.node("lambda", &[parameter, annotation, body])
            }
            ExpressionKind::Block { steps, result } => printer.node("block", &[steps, result]),
            ExpressionKind::If { branches, otherwise } => printer.node("if", &[branches, otherwise]),
            ExpressionKind::Match { subject, alternatives } => printer.node("match", &[subject, alternatives]),
        }
    }
}

impl Print for Observing {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        if self.observed.is_empty() {
            self.value.print(printer)
        } else {
            printer.node("!", &[&self.value, &self.observed])
        }
    }
}

impl Print for Step {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        match self {
            Self::Discard(value) => value.print(printer),
            Self::Bind { pattern, annotation, value, exits } => {
                printer.node("let", &[pattern, annotation, value, exits])
            }
        }
    }
}

impl Print for Branch {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        printer.node("when", &[&self.condition, &self.body])
    }
}

impl Print for Alternative {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        printer.node("case", &[&self.pattern, &self.body])
    }
}
