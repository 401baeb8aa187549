//! Shows a tree as nested lists, with a line for each statement, option and class member.

use std::fmt::{self, Formatter};

use source_core::{Name, Names, limits};

use super::tree::{
    Bind, BindingId, CastKind, Class, ExpressionId, ExpressionKind, Field, FieldKind, FieldPattern, Header, Identifier,
    JavaExpression, JavaParameter, JavaTypeName, ListItem, Method, Nodes, Number, PatternId, PatternKind, Statement,
    Tree, Try, TypedefKind, WrittenMember, WrittenTypeId, WrittenTypeKind,
};

/// Deeper lines are indented no further, which keeps the output linear in the tree.
const DEEPEST_INDENT: usize = 40;

pub(crate) fn print_tree(tree: &Tree, names: &Names, formatter: &mut Formatter<'_>) -> fmt::Result {
    let mut printer = Printer { nodes: &tree.nodes, names, formatter, indent: 0 };
    match tree.header {
        Header::Program { name } => printer.list("program", &[&name, &Line(tree.body)])?,
        Header::Module { name, deprecated } => {
            printer.list("module", &[&name, &deprecated.then_some("deprecated"), &Line(tree.body)])?;
        }
    }
    formatter.write_str("\n")
}

struct Printer<'a, 'b> {
    nodes: &'a Nodes,
    names: &'a Names,
    formatter: &'a mut Formatter<'b>,
    indent: usize,
}

impl Printer<'_, '_> {
    fn list(&mut self, head: &str, items: &[&dyn Print]) -> fmt::Result {
        write!(self.formatter, "({head}")?;
        limits::with_stack(|| items.iter().try_for_each(|item| item.print_item(self)))?;
        self.formatter.write_str(")")
    }
}

trait Print {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result;

    /// Prints this as part of a list, after whatever sets it apart.
    fn print_item(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        printer.formatter.write_str(" ")?;
        self.print(printer)
    }
}

/// An item on a line of its own.
struct Line<T>(T);

/// A list without a node of its own.
struct List<A, B>(&'static str, A, B);

/// Any number of items, in the enclosing list.
struct Each<I>(I);

impl<T: Print> Print for Line<T> {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        printer.indent += 1;
        write!(printer.formatter, "\n{:1$}", "", 2 * printer.indent.min(DEEPEST_INDENT))?;
        self.0.print(printer)?;
        printer.indent -= 1;
        Ok(())
    }

    fn print_item(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        self.print(printer)
    }
}

impl<A: Print, B: Print> Print for List<A, B> {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        printer.list(self.0, &[&self.1, &self.2])
    }
}

impl<I: IntoIterator<Item: Print> + Clone> Print for Each<I> {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        self.0.clone().into_iter().try_for_each(|item| item.print_item(printer))
    }

    fn print_item(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        self.print(printer)
    }
}

impl<T: Print> Print for Option<T> {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        Each(self).print(printer)
    }

    fn print_item(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        self.print(printer)
    }
}

impl<T: Print + ?Sized> Print for &T {
    fn print(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        T::print(self, printer)
    }

    fn print_item(&self, printer: &mut Printer<'_, '_>) -> fmt::Result {
        T::print_item(self, printer)
    }
}

/// Implements [`Print`] from a list of `type => |value, printer| body`.
macro_rules! print_as {
    ($($type:ty => |$value:ident, $printer:ident| $body:expr;)*) => {
        $(impl Print for $type {
            fn print(&self, $printer: &mut Printer<'_, '_>) -> fmt::Result {
                let $value = self;
                $body
            }
        })*
    };
}

print_as! {
    str => |text, printer| printer.formatter.write_str(text);
    [u16] => |units, printer| write!(printer.formatter, "{:?}", String::from_utf16_lossy(units));
    Name => |name, printer| name_text(printer.names.text(*name), printer);
    Identifier => |identifier, printer| identifier.name.print(printer);
    BindingId => |id, printer| binding(*id, printer);
    Number => |value, printer| number(value, printer);
    ExpressionId => |id, printer| expression(*id, printer);
    Field => |value, printer| field(value, printer);
    ListItem => |item, printer| list_item(*item, printer);
    Statement => |value, printer| statement(value, printer);
    Bind => |bind, printer| printer.list("let", &[&bind.pattern, &annotation(bind.annotation), &bind.value]);
    PatternId => |id, printer| pattern(*id, printer);
    FieldPattern => |it, printer| printer.list("=", &[&it.field, &annotation(it.annotation), &it.pattern]);
    WrittenTypeId => |id, printer| written_type(*id, printer);
    WrittenMember => |value, printer| member(value, printer);
    JavaTypeName => |value, printer| java_type(*value, printer);
    JavaParameter => |parameter, printer| printer.list("parameter", &[&parameter.declared, &parameter.binding]);
    Method => |value, printer| method(value, printer);
}

/// A name in double backticks may hold any character, and must not reach a terminal as it is.
fn name_text(text: &str, printer: &mut Printer<'_, '_>) -> fmt::Result {
    if text.contains(|character: char| character.is_control() || character.is_whitespace()) {
        return write!(printer.formatter, "``{}``", text.escape_debug());
    }
    text.print(printer)
}

fn binding(id: BindingId, printer: &mut Printer<'_, '_>) -> fmt::Result {
    let binding = &printer.nodes.bindings[id];
    if binding.mutable { printer.list("var", &[&binding.name]) } else { binding.name.print(printer) }
}

fn number(number: &Number, printer: &mut Printer<'_, '_>) -> fmt::Result {
    match number {
        Number::Integer(value) => write!(printer.formatter, "{value}"),
        Number::Float(value) => write!(printer.formatter, "{value:e}"),
        Number::Written(text) => text.print(printer),
    }
}

fn annotation(written: Option<WrittenTypeId>) -> impl Print {
    written.map(|written| List("is", written, None::<Name>))
}

fn expression(id: ExpressionId, printer: &mut Printer<'_, '_>) -> fmt::Result {
    use ExpressionKind as Kind;
    match &printer.nodes.expressions[id].kind {
        Kind::Invalid => "<invalid>".print(printer),
        Kind::Unit => "()".print(printer),
        Kind::Number(number) => number.print(printer),
        Kind::Text(text) => text.print(printer),
        Kind::Name(name) | Kind::Tag(name) => name.print(printer),
        Kind::Interpolation(parts) => printer.list("interpolate", &[&Each(parts)]),
        Kind::Apply { function, argument } => printer.list("apply", &[function, argument]),
        Kind::Binary { operator, left, right } => printer.list("infix", &[left, operator, right]),
        Kind::RightSection { operator, operand } => printer.list("section", &[operator, operand]),
        Kind::Selector(fields) => printer.list("select", &[&Each(fields)]),
        Kind::Lambda { parameters, body } => printer.list("lambda", &[&Each(parameters), body]),
        Kind::Recursive { binding, annotation: written, function } => {
            printer.list("recursive", &[binding, &annotation(*written), function])
        }
        Kind::List(items) => printer.list("list", &[&Each(items)]),
        Kind::Hash(items) => printer.list("hash", &[&Each(items.iter().map(|(key, value)| List(":", key, value)))]),
        Kind::Structure(fields) => printer.list("structure", &[&Each(fields)]),
        Kind::Field { structure, field } => printer.list("field", &[structure, field]),
        Kind::Index { map, key } => printer.list("index", &[map, key]),
        Kind::With { base, replacement } => printer.list("with", &[base, replacement]),
        Kind::Assign { target, value } => printer.list("assign", &[target, value]),
        Kind::If { branches, otherwise } => {
            let branches = branches.iter().map(|(condition, value)| List("when", condition, value));
            printer.list("if", &[&Each(branches), otherwise])
        }
        Kind::Case { subject, arms, partial } => {
            let arms = arms.iter().map(|arm| Line(List("option", arm.pattern, arm.body)));
            printer.list("case", &[subject, &Each(arms), &partial.then_some("...")])
        }
        Kind::Try(block) => try_block(block, printer),
        Kind::Loop { condition, body } => printer.list("loop", &[condition, body]),
        Kind::Sequence { statements, result } => {
            printer.list("sequence", &[&Each(statements.iter().map(Line)), &Line(result)])
        }
        Kind::Load(module) => printer.list("load", &[module]),
        Kind::Cast { kind: CastKind::Is, value, target } => printer.list("is", &[value, target]),
        Kind::Cast { kind: CastKind::As, value, target } => printer.list("as", &[value, target]),
        Kind::Cast { kind: CastKind::UnsafelyAs, value, target } => printer.list("unsafely_as", &[value, target]),
        Kind::Java(java) => java_expression(java, printer),
    }
}

fn list_item(item: ListItem, printer: &mut Printer<'_, '_>) -> fmt::Result {
    match item {
        ListItem::Single(value) => value.print(printer),
        ListItem::Range(first, last) => printer.list("range", &[&first, &last]),
    }
}

fn field(field: &Field, printer: &mut Printer<'_, '_>) -> fmt::Result {
    let head = match field.kind {
        FieldKind::Plain | FieldKind::Variable => "=",
        FieldKind::Getter => "get",
        FieldKind::Setter => "set",
    };
    let norec = (!field.recursive).then_some("norec");
    printer.list(head, &[&norec, &field.binding, &annotation(field.annotation), &field.value])
}

fn try_block(block: &Try, printer: &mut Printer<'_, '_>) -> fmt::Result {
    let catches = block.catches.iter().map(|it| Line(List("catch", List("class", it.class, it.binding), it.body)));
    let finally = block.finally.map(|body| Line(List("finally", body, None::<Name>)));
    printer.list("try", &[&block.body, &Each(catches), &finally])
}

fn statement(statement: &Statement, printer: &mut Printer<'_, '_>) -> fmt::Result {
    match statement {
        Statement::Expression(value) => value.print(printer),
        Statement::Bind(bind) => bind.print(printer),
        Statement::Import(classes) => printer.list("import", &[&Each(classes)]),
        Statement::Typedef(typedef) => {
            let head = match typedef.kind {
                TypedefKind::Alias => "typedef",
                TypedefKind::Shared => "typedef shared",
                TypedefKind::Opaque => "typedef opaque",
            };
            printer.list(head, &[&typedef.name, &Each(&typedef.parameters), &typedef.definition])
        }
        Statement::Unshare(name) => printer.list("typedef unshare", &[name]),
        Statement::Class(id) => class(&printer.nodes.classes[*id], printer),
    }
}

fn pattern(id: PatternId, printer: &mut Printer<'_, '_>) -> fmt::Result {
    match &printer.nodes.patterns[id].kind {
        PatternKind::Invalid => "<invalid>".print(printer),
        PatternKind::Wildcard => "_".print(printer),
        PatternKind::Unit => "()".print(printer),
        PatternKind::Bind(binding) => binding.print(printer),
        PatternKind::Number(number) => number.print(printer),
        PatternKind::Text(text) => text.print(printer),
        PatternKind::Variant { tag, payload } => printer.list("variant", &[tag, payload]),
        PatternKind::List(items) => printer.list("list", &[&Each(items)]),
        PatternKind::Cons { head, tail } => printer.list("::", &[head, tail]),
        PatternKind::Structure(fields) => printer.list("structure", &[&Each(fields)]),
        PatternKind::Static { class, field } => printer.list("member", &[class, field]),
    }
}

fn written_type(id: WrittenTypeId, printer: &mut Printer<'_, '_>) -> fmt::Result {
    let names = printer.names;
    match &printer.nodes.types[id].kind {
        WrittenTypeKind::Invalid => "<invalid>".print(printer),
        WrittenTypeKind::Unit => "()".print(printer),
        WrittenTypeKind::Variable { name, ordered } => {
            write!(printer.formatter, "{}{}", if *ordered { '^' } else { '\'' }, names.text(*name))
        }
        WrittenTypeKind::Function { parameter, result } => printer.list("->", &[parameter, result]),
        WrittenTypeKind::Named { module, name, exact, arguments } => {
            let module = module.map_or_else(String::new, |module| format!("{}.", names.text(module.name)));
            let head = format!("{module}{}{}", names.text(name.name), if *exact { "!" } else { "" });
            if arguments.is_empty() { head.print(printer) } else { printer.list(&head, &[&Each(arguments)]) }
        }
        WrittenTypeKind::Structure(fields) => printer.list("structure", &[&Each(fields)]),
        WrittenTypeKind::Variant(tags) => printer.list("variant", &[&Each(tags)]),
        WrittenTypeKind::Java(java) => "~".print(printer).and_then(|()| java.print(printer)),
    }
}

fn member(member: &WrittenMember, printer: &mut Printer<'_, '_>) -> fmt::Result {
    let head = if member.required { "required" } else { "allowed" };
    printer.list(head, &[&member.mutable.then_some("var"), &member.name, &member.written])
}

fn java_type(java: JavaTypeName, printer: &mut Printer<'_, '_>) -> fmt::Result {
    java.name.print(printer)?;
    (0..java.dimensions).try_for_each(|_| "[]".print(printer))
}

fn java_expression(java: &JavaExpression, printer: &mut Printer<'_, '_>) -> fmt::Result {
    match java {
        JavaExpression::New { class, arguments } => printer.list("new", &[class, &Each(arguments)]),
        JavaExpression::NewArray { element, length } => printer.list("new-array", &[element, length]),
        JavaExpression::ClassOf(class) => printer.list("classOf", &[class]),
        JavaExpression::InstanceOf { value, class } => printer.list("instanceof", &[value, class]),
        JavaExpression::Member { receiver, member, arguments: None } => printer.list("member", &[receiver, member]),
        JavaExpression::Member { receiver, member, arguments: Some(arguments) } => {
            printer.list("call", &[receiver, member, &Each(arguments)])
        }
    }
}

fn class(class: &Class, printer: &mut Printer<'_, '_>) -> fmt::Result {
    let parents = Each(class.parents.iter().map(|it| List("extends", it.class, it.arguments.as_ref().map(Each))));
    let (fields, methods) = (Each(class.fields.iter().map(Line)), Each(class.methods.iter().map(Line)));
    printer.list("class", &[&class.name, &Each(&class.parameters), &parents, &fields, &methods])
}

fn method(method: &Method, printer: &mut Printer<'_, '_>) -> fmt::Result {
    let head = match (method.is_static, method.body) {
        (true, _) => "static method",
        (false, None) => "abstract method",
        (false, Some(_)) => "method",
    };
    printer.list(head, &[&method.result, &method.name, &Each(&method.parameters), &method.body])
}
