//! Types as they are written in a `.oop` file.

use typing_core::subtyping::{Hierarchy, Shape};
use typing_core::{Precedence, Printer, Type};

pub(super) fn spell(hierarchy: &Hierarchy, printer: &mut Printer<'_>, ty: Type, precedence: Precedence) {
    let is_argument = precedence == Precedence::Atom;
    match hierarchy.shape(ty) {
        Shape::Nominal(nominal, _) => applied(hierarchy, printer, hierarchy.name(nominal), ty, is_argument),
        Shape::SelfType(instance) => self_type(hierarchy, printer, "InstanceType", instance, is_argument),
        Shape::ClassObject(instance) => match hierarchy.shape(instance) {
            Shape::SelfType(instance) => self_type(hierarchy, printer, "ClassType", instance, is_argument),
            _ => printer.parenthesised(is_argument, |printer| {
                printer.part(instance, Precedence::Atom);
                printer.text(" class");
            }),
        },
        Shape::Sum(members) => printer.parenthesised(is_argument, |printer| {
            printer.separated(members, " | ", |printer, &member| printer.part(member, Precedence::Loose));
        }),
        Shape::Constrained(base, protocols) => printer.parenthesised(is_argument, |printer| {
            printer.part(if base == hierarchy.top() { hierarchy.dynamic() } else { base }, Precedence::Loose);
            printer.list(" <", protocols, ">");
        }),
        Shape::Function(..) => {
            lambda(hierarchy, printer, ty);
            printer.text("]");
        }
        Shape::Quantified { variables, clause, body } => {
            lambda(hierarchy, printer, body);
            printer.text(" :: ");
            printer.separated(variables.iter().zip(clause), " ", |printer, (&variable, inference)| {
                printer.part(variable, Precedence::Atom);
                printer.text(&format!(": {inference}"));
            });
            printer.text("]");
        }
        _ => printer.standard(ty, precedence),
    }
}

/// Writes a lambda up to its clause.
fn lambda(hierarchy: &Hierarchy, printer: &mut Printer<'_>, ty: Type) {
    if let Shape::Function(parameters, result) = hierarchy.shape(ty) {
        printer.text("[^");
        printer.separated([&result].into_iter().chain(parameters), ", ", |printer, &part| {
            printer.part(part, Precedence::Loose);
        });
    }
}

fn self_type(hierarchy: &Hierarchy, printer: &mut Printer<'_>, word: &str, instance: Type, is_argument: bool) {
    match hierarchy.nominal(instance) {
        Some(nominal) if hierarchy.own_type(nominal) != instance => {
            applied(hierarchy, printer, word, instance, is_argument)
        }
        _ => printer.text(word),
    }
}

/// Writes `head` with the keywords and arguments of `instance`.
fn applied(hierarchy: &Hierarchy, printer: &mut Printer<'_>, head: &str, instance: Type, is_argument: bool) {
    let Shape::Nominal(nominal, arguments) = hierarchy.shape(instance) else { return };
    let keywords = hierarchy.keywords(nominal).map_or("", |keywords| hierarchy.types().names().text(keywords));
    printer.parenthesised(is_argument && !arguments.is_empty(), |printer| {
        printer.text(head);
        printer.separated(keywords.split_inclusive(':').zip(arguments), "", |printer, (keyword, &argument)| {
            printer.text(&format!(" {keyword} "));
            printer.part(argument, Precedence::Atom);
        });
    });
}
