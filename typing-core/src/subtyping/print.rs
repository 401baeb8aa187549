//! Printing the types of a hierarchy through the core's [`Printer`].

use super::{Hierarchy, Relation, Shape};
use crate::{Notation, Precedence, Printer, StandardNotation, Type};

/// How a language writes its types: as [`Notation::write`], but with the hierarchy at hand for [`Hierarchy::shape`].
pub type Spelling = fn(&Hierarchy, &mut Printer<'_>, Type, Precedence);

impl Notation for Hierarchy {
    fn write(&self, printer: &mut Printer<'_>, ty: Type, precedence: Precedence) {
        (self.rules.spelling)(self, printer, ty, precedence);
    }
}

impl Hierarchy {
    /// `ty` in the hierarchy's [spelling](super::Rules::with_spelling). A type too long to read is cut short.
    pub fn show(&self, ty: Type) -> String {
        self.printer().print(ty)
    }

    /// A printer in the hierarchy's spelling.
    pub fn printer(&self) -> Printer<'_> {
        Printer::new(&self.types, self)
    }

    /// As [`show`](Self::show), cut to a length that suits a message.
    pub fn show_briefly(&self, ty: Type) -> String {
        self.printer().with_limit(crate::limits::QUOTED_LENGTH).print(ty)
    }

    pub(super) fn show_goal(&self, lower: Type, relation: Relation, upper: Type) -> String {
        let symbol = match relation {
            Relation::Subtype | Relation::StrictSubtype => "<:",
            Relation::Equal => "==",
            Relation::Matches => "matches",
        };
        format!("{} {symbol} {}", self.show_briefly(lower), self.show_briefly(upper))
    }

    pub(super) fn argument_name(&self, holder: Type, index: usize) -> String {
        StandardNotation.argument_name(&self.types, holder, index).unwrap_or_default()
    }
}

/// Extends [`StandardNotation`] with `A | B`, `A & P`, `class<A>`, `Self<A>` and `forall X <: B. A`.
pub(super) fn standard(hierarchy: &Hierarchy, printer: &mut Printer<'_>, ty: Type, precedence: Precedence) {
    let mut infix = |separator| {
        printer.parenthesised(precedence > Precedence::Loose, |printer| {
            printer
                .separated(hierarchy.parts(ty), separator, |printer, part| printer.part(part, Precedence::Parameter));
        });
    };
    match hierarchy.shape(ty) {
        Shape::Sum(_) => infix(" | "),
        Shape::Constrained(..) => infix(" & "),
        Shape::SelfType(instance) => printer.list("Self<", &[instance], ">"),
        Shape::Quantified { variables, clause, body } => {
            printer.parenthesised(precedence > Precedence::Loose, |printer| {
                printer.text("forall ");
                printer.separated(variables.iter().enumerate(), ", ", |printer, (index, &variable)| {
                    printer.part(variable, Precedence::Atom);
                    let bounds = hierarchy.bounds(variable);
                    for (word, bound) in [(" <: ", bounds.upper()), (" matches ", bounds.matching())] {
                        if let Some(bound) = bound {
                            printer.text(word);
                            printer.part(bound, Precedence::Parameter);
                        }
                    }
                    clause.get(index).into_iter().for_each(|inference| printer.text(&format!(" = {inference}")));
                });
                printer.text(". ");
                printer.part(body, Precedence::Loose);
            })
        }
        _ => printer.standard(ty, precedence),
    }
}
