//! How Yeti writes types.

use typing_core::{
    Constraints, Extent, Marks, Member, Notation, Precedence, Printer, Row, StandardNotation, Type, Types,
};

use super::{Alias, Kind, MUTABLE, MapFamily, ORDERED, TAINTED};

/// Writes a type by the name of a typedef of the same shape, where there is one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct YetiNotation<'a> {
    /// Later ones are preferred.
    pub(crate) aliases: &'a [Alias],
}

impl YetiNotation<'_> {
    pub(crate) const PLAIN: YetiNotation<'static> = YetiNotation { aliases: &[] };

    pub(crate) fn show(self, types: &Types, ty: Type) -> String {
        Printer::new(types, &self).print(ty)
    }
}

impl Notation for YetiNotation<'_> {
    fn write(&self, printer: &mut Printer<'_>, ty: Type, precedence: Precedence) {
        let types = printer.types();
        let mut aliases = self.aliases.iter().rev();
        if let Some((name, arguments)) = aliases.find_map(|alias| Some((alias.name, alias.arguments_for(types, ty)?))) {
            printer.text(types.names().text(name));
            if !arguments.is_empty() {
                printer.list("<", &arguments, ">");
            }
            return;
        }
        match Kind::of(types, ty) {
            Kind::Map { family, key, value } => match family {
                MapFamily::List => printer.list("list<", &[value], ">"),
                MapFamily::Array => printer.list("array<", &[value], ">"),
                MapFamily::ListOrArray => printer.list("list?<", &[value], ">"),
                MapFamily::Hash => printer.list("hash<", &[key, value], ">"),
                MapFamily::Any => printer.list("map<", &[key, value], ">"),
            },
            Kind::Structure(row) => write_structure(printer, row),
            Kind::Variant(row) => {
                printer.parenthesised(precedence == Precedence::Atom, |printer| write_variant(printer, row))
            }
            Kind::JavaArray(element) => printer.list("", &[element], "[]"),
            Kind::Opaque { name, arguments, .. } => printer.list(&format!("[{name}]<"), arguments, ">"),
            _ => printer.standard(ty, precedence),
        }
    }

    fn variable_name(&self, index: usize, constraints: Constraints) -> String {
        let letter = |index: usize| char::from(b'a' + (index % 26) as u8);
        let mut name = String::from(if constraints.contains(ORDERED) { '^' } else { '\'' });
        name.extend(constraints.contains(TAINTED).then_some('_'));
        if index < 26 {
            name.push(letter(index));
        } else {
            name.push('a');
            name.extend(std::iter::successors(Some(index - 25), |&rest| (rest >= 26).then_some(rest / 26)).map(letter));
        }
        name
    }

    fn recursion_brackets(&self, alias: &str) -> (String, String) {
        (format!("({alias} is "), ")".to_owned())
    }

    fn argument_name(&self, types: &Types, holder: Type, index: usize) -> Option<String> {
        let name = match (Kind::of(types, holder), index) {
            (Kind::Map { family: MapFamily::Hash, .. }, 0) => "the keys",
            (Kind::Map { family: MapFamily::Hash | MapFamily::Any, .. }, 1) => "the values",
            (Kind::Map { .. }, 1) => "the elements",
            (Kind::Map { .. } | Kind::JavaArray(_), _) => return None,
            _ => return StandardNotation.argument_name(types, holder, index),
        };
        Some(name.to_owned())
    }

    fn constraints_name(&self, _: Constraints) -> String {
        "ordered, so its values cannot be compared by size".to_owned()
    }

    fn marks_name(&self, _: Marks) -> String {
        "mutable".to_owned()
    }
}

/// What a row says of one member.
enum Presence {
    Required,
    Allowed,
    Both,
}

fn sorted_members<'a>(types: &'a Types, row: Row<'a>) -> Vec<(&'a str, Presence, &'a Member)> {
    let is_closed = row.extent() == Extent::Closed;
    let presence = |member: &Member| match (member.is_required(), is_closed) {
        (true, true) => Presence::Both,
        (true, false) => Presence::Required,
        (false, _) => Presence::Allowed,
    };
    let named = row.members().iter().map(|member| (types.names().text(member.name()), presence(member), member));
    let mut members: Vec<_> = named.collect();
    members.sort_by_key(|&(name, ..)| name);
    members
}

fn write_structure(printer: &mut Printer<'_>, row: Row<'_>) {
    let (open, close) = if row.members().len() > 2 { ("{ ", " }") } else { ("{", "}") };
    printer.text(open);
    printer.separated(sorted_members(printer.types(), row), ", ", |printer, (name, presence, member)| {
        printer.text(if member.marks().contains(MUTABLE) { "var " } else { "" });
        printer.text(match presence {
            Presence::Required => ".",
            Presence::Allowed => "",
            Presence::Both => "`",
        });
        printer.text(name);
        printer.text(" is ");
        printer.part(member.ty(), Precedence::Loose);
    });
    printer.text(close);
}

fn write_variant(printer: &mut Printer<'_>, row: Row<'_>) {
    printer.separated(sorted_members(printer.types(), row), " | ", |printer, (name, presence, member)| {
        printer.text(name);
        printer.text(match presence {
            Presence::Required => " ",
            Presence::Allowed => ". ",
            Presence::Both => "` ",
        });
        printer.part(member.ty(), Precedence::Atom);
    });
}
