//! How F♮ writes types.

use typing_core::{Constraints, Form, Notation, Precedence, Printer, StandardNotation, Type, Types, View};

/// `(a -> b) -> either(a, string)`.
pub(super) struct Natural;

impl Notation for Natural {
    fn write(&self, printer: &mut Printer<'_>, ty: Type, precedence: Precedence) {
        let types = printer.types();
        match types.view(ty) {
            _ if is_string(types, ty) => printer.text("string"),
            View::Apply(constructor, arguments @ [_, ..]) if types.declaration(constructor).form() == Form::Named => {
                printer.text(types.declaration(constructor).name());
                printer.list("(", arguments, ")");
            }
            _ => printer.standard(ty, precedence),
        }
    }

    fn variable_name(&self, index: usize, constraints: Constraints) -> String {
        StandardNotation.variable_name(index, constraints).replace('\'', "")
    }

    fn argument_name(&self, types: &Types, holder: Type, index: usize) -> Option<String> {
        match arguments_of(types, "list", holder) {
            Some(_) => Some("the elements".to_owned()),
            None => StandardNotation.argument_name(types, holder, index),
        }
    }
}

fn is_string(types: &Types, ty: Type) -> bool {
    matches!(arguments_of(types, "list", ty), Some(&[element]) if arguments_of(types, "char", element).is_some())
}

/// The arguments of `ty`, if it is the predefined type `name`. Such a name is reserved, so no typedef has it.
fn arguments_of<'a>(types: &'a Types, name: &str, ty: Type) -> Option<&'a [Type]> {
    match types.view(ty) {
        View::Apply(constructor, arguments) if types.declaration(constructor).name() == name => Some(arguments),
        _ => None,
    }
}
