//! Writes types as Cogent does. Synonyms stay folded, and a type that is not known is `_`.

use typing_core::{Constraints, Extent, Form, Member, Notation, Precedence, Printer, Row, Type, Types, View};

use super::vocabulary::spelling::{BANG, BOXED, READ_ONLY, REMARK, UNBOX};
use super::vocabulary::{INTEGERS, is_taken};

pub(super) struct CogentNotation;

/// Whether a record or an abstract type is being written with its `#`.
#[derive(Clone, Copy, PartialEq)]
enum Boxing {
    Boxed,
    Unboxed,
}

impl Notation for CogentNotation {
    fn write(&self, printer: &mut Printer<'_>, ty: Type, precedence: Precedence) {
        write(printer, ty, precedence, Boxing::Unboxed);
    }

    fn variable_name(&self, _: usize, _: Constraints) -> String {
        "_".to_owned()
    }

    fn argument_name(&self, types: &Types, holder: Type, index: usize) -> Option<String> {
        let View::Apply(constructor, arguments) = types.view(holder) else { return None };
        let declaration = types.declaration(constructor);
        Some(match (declaration.form(), declaration.name().trim_start_matches('#')) {
            (Form::Function, _) => (if index == 0 { "the parameter" } else { "the result" }).to_owned(),
            (Form::Tuple, _) => format!("component {}", index + 1),
            (_, BOXED | READ_ONLY | BANG | "") => return None,
            (_, name) if arguments.len() == 1 => format!("the argument of `{name}`"),
            (_, name) => format!("argument {} of `{name}`", index + 1),
        })
    }
}

/// The name of the constructor of `ty`, and its arguments.
fn application(types: &Types, ty: Type) -> Option<(&str, &[Type])> {
    let View::Apply(constructor, arguments) = types.view(ty) else { return None };
    Some((types.declaration(constructor).name(), arguments))
}

fn write(printer: &mut Printer<'_>, ty: Type, precedence: Precedence, boxing: Boxing) {
    let types = printer.types();
    let Some((name, arguments)) = application(types, ty) else {
        return match types.view(ty) {
            View::Row(row) => write_row(printer, row, precedence, boxing),
            _ => printer.standard(ty, precedence),
        };
    };
    match (name, arguments) {
        (",", _) => printer.list("(", arguments, ")"),
        ("->", &[parameter, result]) => printer.parenthesised(precedence > Precedence::Loose, |printer| {
            printer.part(parameter, Precedence::Parameter);
            printer.text(" -> ");
            printer.part(result, Precedence::Parameter);
        }),
        (BOXED, &[contents]) => write(printer, contents, precedence, Boxing::Boxed),
        (READ_ONLY, &[contents]) => {
            write(printer, contents, Precedence::Atom, Boxing::Boxed);
            printer.text("!");
        }
        // Within a box, the box says whether it is read-only.
        (BANG, &[subject]) if boxing == Boxing::Boxed => write(printer, subject, precedence, boxing),
        (BANG, &[subject]) if is_unchanged_by_bang(types, subject) => printer.part(subject, precedence),
        (BANG, &[subject]) => {
            write_operand(printer, subject);
            printer.text("!");
        }
        (UNBOX, &[subject]) => {
            printer.text("#");
            write_operand(printer, subject);
        }
        (REMARK, &[subject, changes]) => write_remark(printer, subject, changes, precedence, boxing),
        _ => write_named(printer, name, arguments, precedence, boxing),
    }
}

fn is_unchanged_by_bang(types: &Types, ty: Type) -> bool {
    application(types, ty).is_some_and(|(name, _)| {
        matches!(name, "()" | "Bool" | "String" | "->" | BANG | READ_ONLY)
            || INTEGERS.iter().any(|&(integer, _)| integer == name)
    })
}

/// `#` and `!` do not combine without parentheses.
fn write_operand(printer: &mut Printer<'_>, ty: Type) {
    let types = printer.types();
    let has_operator = match types.view(ty) {
        View::Row(row) => types.declaration(row.constructor()).form() == Form::Record,
        _ => application(types, ty).is_some_and(|(name, _)| name.starts_with('#') || matches!(name, BANG | READ_ONLY)),
    };
    let precedence = if has_operator { Precedence::Loose } else { Precedence::Atom };
    printer.parenthesised(has_operator, |printer| printer.part(ty, precedence));
}

fn write_named(printer: &mut Printer<'_>, name: &str, arguments: &[Type], precedence: Precedence, boxing: Boxing) {
    // A recursive record's name is its text, which already holds the type variables.
    let is_variable = |&argument: &Type| matches!(printer.types().view(argument), View::Rigid(_));
    let arguments = if name.starts_with("rec ") && arguments.iter().all(is_variable) { &[] } else { arguments };
    let has_hash = name.starts_with('#') && boxing == Boxing::Unboxed;
    printer.text(if has_hash { "#" } else { "" });
    printer.parenthesised(!arguments.is_empty() && (has_hash || precedence == Precedence::Atom), |printer| {
        printer.text(name.trim_start_matches('#'));
        for &argument in arguments {
            printer.text(" ");
            printer.part(argument, Precedence::Atom);
        }
    });
}

fn write_row(printer: &mut Printer<'_>, row: Row<'_>, precedence: Precedence, boxing: Boxing) {
    let (types, members) = (printer.types(), row.members_as_declared());
    let taken: Vec<&Member> = members.iter().filter(|member| is_taken(member)).collect();
    printer.parenthesised(!taken.is_empty() && precedence == Precedence::Atom, |printer| {
        if types.declaration(row.constructor()).form() == Form::Record {
            printer.text(if boxing == Boxing::Unboxed { "#{" } else { "{" });
            printer.separated(&members, ", ", |printer, field| {
                printer.text(types.names().text(field.name()));
                printer.text(" : ");
                printer.part(field.ty(), Precedence::Loose);
            });
            printer.text("}");
        } else {
            printer.text("<");
            printer.separated(&members, " | ", write_tag);
            let ends_in_bang = |last: &Member| matches!(application(types, last.ty()), Some((BANG | READ_ONLY, _)));
            printer.text(match row.extent() {
                Extent::Open => " | ..>",
                _ if members.last().is_some_and(ends_in_bang) => " >",
                _ => ">",
            });
        }
        write_marks(printer, " take ", &taken);
    });
}

fn write_tag(printer: &mut Printer<'_>, tag: &Member) {
    printer.text(printer.types().names().text(tag.name()));
    if !matches!(application(printer.types(), tag.ty()), Some(("()", _))) {
        printer.text(" ");
        printer.part(tag.ty(), Precedence::Atom);
    }
}

fn write_remark(printer: &mut Printer<'_>, subject: Type, changes: Type, precedence: Precedence, boxing: Boxing) {
    let View::Row(changes) = printer.types().view(changes) else { return };
    let (taken, put): (Vec<&Member>, Vec<&Member>) = changes.members().iter().partition(|member| is_taken(member));
    printer.parenthesised(precedence == Precedence::Atom, |printer| {
        printer.parenthesised(!taken.is_empty() && !put.is_empty(), |printer| {
            match boxing {
                Boxing::Boxed => write(printer, subject, Precedence::Atom, boxing),
                Boxing::Unboxed => printer.part(subject, Precedence::Atom),
            }
            write_marks(printer, " take ", &taken);
        });
        write_marks(printer, " put ", &put);
    });
}

fn write_marks(printer: &mut Printer<'_>, operator: &str, members: &[&Member]) {
    if !members.is_empty() {
        printer.text(operator);
        printer.parenthesised(members.len() > 1, |printer| {
            printer
                .separated(members, ", ", |printer, member| printer.text(printer.types().names().text(member.name())));
        });
    }
}
