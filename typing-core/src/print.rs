//! Printing: the core names variables, ties recursive knots and bounds the length; a [`Notation`] does the spelling.
//!
//! It ends, and in time bounded by the limit, because every node either adds text or stops at the depth limit.

use std::fmt;
use std::ops::Range;

use rustc_hash::FxHashMap;
use source_core::limits::with_stack;

use crate::{Constraints, Extent, Form, Marks, Row, Type, Types, View, limits};

const DEEPEST: usize = 500;

/// Where a type stands within another, which decides whether it needs parentheses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Precedence {
    /// Alone, between brackets or right of an arrow.
    Loose,
    /// Left of an arrow.
    Parameter,
    /// After a tag or a prefix constructor.
    Atom,
}

/// How a language writes its types. Every method has a default, which is that of [`StandardNotation`].
///
/// ```
/// use typing_core::{Notation, Precedence, Printer, Type, Types, View};
///
/// struct Shouting;
/// impl Notation for Shouting {
///     fn write(&self, printer: &mut Printer<'_>, ty: Type, precedence: Precedence) {
///         let types = printer.types();
///         match types.view(ty) {
///             View::Apply(constructor, []) => printer.text(&types.declaration(constructor).name().to_uppercase()),
///             _ => printer.standard(ty, precedence),
///         }
///     }
/// }
///
/// let mut types = Types::new().with_notation(&Shouting);
/// let number = types.declare_constant("number");
/// assert_eq!(types.show(number), "NUMBER");
/// ```
pub trait Notation {
    /// Writes the outermost layer of `ty`, and its parts through [`Printer::part`].
    fn write(&self, printer: &mut Printer<'_>, ty: Type, precedence: Precedence) {
        printer.standard(ty, precedence);
    }

    /// The name of the variable that appears `index`th, from zero.
    fn variable_name(&self, index: usize, _constraints: Constraints) -> String {
        let letter = char::from(b'a' + (index % 26) as u8);
        if index < 26 { format!("'{letter}") } else { format!("'{letter}{}", index / 26) }
    }

    /// What goes before and after a type that contains itself under the name `alias`.
    fn recursion_brackets(&self, alias: &str) -> (String, String) {
        ("(".to_owned(), format!(" as {alias})"))
    }

    /// What an explanation calls argument `index` of `holder`; `None` if users never see that argument.
    fn argument_name(&self, types: &Types, holder: Type, index: usize) -> Option<String> {
        let View::Apply(constructor, arguments) = types.view(holder) else { return None };
        let declaration = types.declaration(constructor);
        Some(match (declaration.form(), arguments.len()) {
            (Form::Function, arity) if index + 1 == arity => "the result".to_owned(),
            (Form::Function, 2) => "the parameter".to_owned(),
            (Form::Function, _) => format!("parameter {}", index + 1),
            (Form::Tuple, _) => format!("component {}", index + 1),
            (_, 1) => format!("the argument of `{}`", declaration.name()),
            _ => format!("argument {} of `{}`", index + 1, declaration.name()),
        })
    }

    /// Completes "this type is not …".
    fn constraints_name(&self, constraints: Constraints) -> String {
        crate::linearity::permission_name(constraints).unwrap_or("allowed here").to_owned()
    }

    /// Completes "this field is not …".
    fn marks_name(&self, _marks: Marks) -> String {
        "marked alike on both sides".to_owned()
    }
}

/// An ML-like notation: `list<'a> -> {x: 'a, y?: number} -> [Some 'a | ..]`, where `?` marks an allowed member.
#[derive(Clone, Copy, Debug, Default)]
pub struct StandardNotation;

impl Notation for StandardNotation {}

impl Types {
    /// `ty` in the store's notation. A type too long to read is cut short.
    pub fn show(&self, ty: Type) -> String {
        self.printer().print(ty)
    }

    /// A printer in the store's notation, for several types that should agree on their variables' names.
    pub fn printer(&self) -> Printer<'_> {
        Printer::new(self, self.notation)
    }
}

/// One allowance of text for many types, such as those of a file's definitions. Each might be of the full length.
///
/// ```
/// let mut types = typing_core::Types::new();
/// let number = types.declare_constant("number");
/// assert_eq!(typing_core::Listing::default().print(types.printer(), number), "number");
/// ```
#[derive(Debug, Default)]
pub struct Listing {
    printed: usize,
}

impl Listing {
    /// The text of `ty`, which is brief once [the allowance](limits::LISTING_LENGTH) is spent.
    pub fn print(&mut self, printer: Printer<'_>, ty: Type) -> String {
        const BRIEF_LENGTH: usize = 100;
        let mut printer =
            if self.printed > limits::LISTING_LENGTH { printer.with_limit(BRIEF_LENGTH) } else { printer };
        let text = printer.print(ty);
        self.printed += text.len();
        text
    }
}

/// Prints types. A variable keeps its name through all that one printer prints.
pub struct Printer<'a> {
    types: &'a Types,
    notation: &'a dyn Notation,
    limit: usize,
    output: String,
    is_cut: bool,
    /// The number of each variable, and of each recursive type's alias.
    numbers: FxHashMap<Type, usize>,
    /// The recursive types whose alias has been introduced in the present output.
    aliased: Vec<Type>,
    enclosing: Vec<Type>,
    /// The output of the last call of `parenthesised` that wrote parentheses.
    parentheses: Range<usize>,
}

impl<'a> Printer<'a> {
    /// A printer for `types` in `notation`.
    pub fn new(types: &'a Types, notation: &'a dyn Notation) -> Self {
        let (output, numbers, aliased, enclosing, parentheses) = Default::default();
        let limit = limits::PRINTED_LENGTH;
        Self { types, notation, limit, output, is_cut: false, numbers, aliased, enclosing, parentheses }
    }

    /// Cuts each type short after about `length` characters.
    #[must_use]
    pub fn with_limit(mut self, length: usize) -> Self {
        self.limit = length;
        self
    }

    /// The text of `ty`.
    pub fn print(&mut self, ty: Type) -> String {
        self.is_cut = false;
        self.aliased.clear();
        self.parentheses = 0..0;
        self.part(ty, Precedence::Loose);
        std::mem::take(&mut self.output)
    }

    /// The store that is being printed from.
    pub fn types(&self) -> &'a Types {
        self.types
    }

    /// For a [`Notation`]: appends text.
    pub fn text(&mut self, text: &str) {
        if !self.is_cut {
            self.output.push_str(text);
        }
    }

    /// For a [`Notation`]: appends a type.
    pub fn part(&mut self, ty: Type, precedence: Precedence) {
        let root = self.types.representative(ty);
        if self.is_cut || self.output.len() > self.limit || self.enclosing.len() >= DEEPEST {
            self.text("…");
            self.is_cut = true;
            return;
        }
        if self.enclosing.contains(&root) && !self.aliased.contains(&root) {
            self.aliased.push(root);
        }
        if self.aliased.contains(&root) {
            let alias = self.name(root, Constraints::NONE);
            return self.text(&alias);
        }
        let start = self.output.len();
        self.enclosing.push(root);
        with_stack(|| self.notation.write(self, ty, precedence));
        self.enclosing.pop();
        if self.aliased.contains(&root) {
            let (before, after) = self.notation.recursion_brackets(&self.name(root, Constraints::NONE));
            if !self.is_cut && self.parentheses == (start..self.output.len()) {
                self.output.pop();
                self.output.remove(start);
            }
            self.parentheses = 0..0;
            self.output.insert_str(start, &before);
            self.text(&after);
        }
    }

    /// For a [`Notation`]: appends each of `items` with `write`, and `separator` between them.
    pub fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut write: impl FnMut(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            if self.is_cut {
                break;
            }
            self.text(if index > 0 { separator } else { "" });
            write(self, item);
        }
    }

    /// For a [`Notation`]: appends what `write` does, in parentheses if they are `needed`.
    pub fn parenthesised(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        if !needed {
            return write(self);
        }
        let start = self.output.len();
        self.text("(");
        write(self);
        self.text(")");
        self.parentheses = start..self.output.len();
    }

    /// For a [`Notation`]: appends the outermost layer of `ty` as [`StandardNotation`] does.
    pub fn standard(&mut self, ty: Type, precedence: Precedence) {
        let types = self.types;
        match types.view(ty) {
            View::Error => self.text("?"),
            View::Variable => {
                let name = self.name(types.representative(ty), types.constraints(ty));
                self.text(&name);
            }
            View::Rigid(name) => self.text(types.names().text(name)),
            View::Row(row) => self.standard_row(row),
            View::Apply(constructor, arguments) => match (types.declaration(constructor).form(), arguments) {
                (Form::Function, [parameters @ .., result]) => {
                    self.parenthesised(precedence > Precedence::Loose, |printer| {
                        match parameters {
                            [parameter] => printer.part(*parameter, Precedence::Parameter),
                            _ => printer.list("(", parameters, ")"),
                        }
                        printer.text(" -> ");
                        printer.part(*result, Precedence::Loose);
                    });
                }
                (Form::Tuple, _) => self.list("(", arguments, ")"),
                _ => {
                    self.text(types.declaration(constructor).name());
                    if !arguments.is_empty() {
                        self.list("<", arguments, ">");
                    }
                }
            },
        }
    }

    /// For a [`Notation`]: appends `types`, separated by commas, between `open` and `close`.
    pub fn list(&mut self, open: &str, types: &[Type], close: &str) {
        self.text(open);
        self.separated(types, ", ", |printer, &ty| printer.part(ty, Precedence::Loose));
        self.text(close);
    }

    fn standard_row(&mut self, row: Row<'_>) {
        let names = self.types.names();
        let (open, between, separator, close, precedence) = match self.types.declaration(row.constructor()).form() {
            Form::Variant => ("[", " ", " | ", "]", Precedence::Atom),
            _ => ("{", ": ", ", ", "}", Precedence::Loose),
        };
        let mut members = row.members().to_vec();
        members.sort_by_key(|member| names.text(member.name()));
        self.text(open);
        let rest = (row.extent() == Extent::Open).then_some(None);
        self.separated(members.into_iter().map(Some).chain(rest), separator, |printer, member| match member {
            Some(member) => {
                printer.text(names.text(member.name()));
                printer.text(if member.is_required() { "" } else { "?" });
                printer.text(between);
                printer.part(member.ty(), precedence);
            }
            None => printer.text(".."),
        });
        self.text(close);
    }

    fn name(&mut self, root: Type, constraints: Constraints) -> String {
        let next = self.numbers.len();
        self.notation.variable_name(*self.numbers.entry(root).or_insert(next), constraints)
    }
}

impl fmt::Debug for Printer<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Printer").field("output", &self.output).finish_non_exhaustive()
    }
}
