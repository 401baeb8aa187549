//! How F♮ writes types.

use typing_core::{Constraints, Form, Notation, Precedence, Printer, Type, Types, View};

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
        typing_core::StandardNotation.variable_name(index, constraints).replace('\'', "")
    }
}

/// Both names are reserved words, so no typedef can have them.
fn is_string(types: &Types, ty: Type) -> bool {
    let arguments_of = |name, ty| match types.view(ty) {
        View::Apply(constructor, arguments) if types.declaration(constructor).name() == name => Some(arguments),
        _ => None,
    };
    matches!(arguments_of("list", ty), Some(&[element]) if arguments_of("char", element).is_some())
}
