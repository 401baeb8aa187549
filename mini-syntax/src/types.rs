//! Mini's built-in types, where they stand in the hierarchy, and how types are written.

use typing_core::subtyping::{Bounds, Hierarchy, Kind, Nominal, Rules, Shape};
use typing_core::{Constructor, Declaration, Form, Precedence, Printer, Type, Types, Variance};

use crate::primitives::{Primitive, Sort};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Builtins {
    pub nil: Type,
    pub bool: Type,
    pub char: Type,
    pub int: Type,
    pub float: Type,
    pub addressable: Type,
    pub list: Type,
    pub object: Type,
    pub array: Constructor,
    pub tuple: Constructor,
    pub function: Constructor,
    pub structure: Constructor,
}

impl Builtins {
    /// A hierarchy with Mini's type graph.
    pub(crate) fn declare(types: Types) -> (Hierarchy, Self) {
        let rules = Rules::default().with_parameter_variance(Variance::Invariant).with_spelling(spell);
        let mut hierarchy = Hierarchy::new(types, rules);
        let mut class = |name| hierarchy.declare(name, Kind::Class, &[]);
        let atoms = ["nil", "bool", "char", "int", "float"].map(&mut class);
        let references @ [above_all, above_data, _] = ["Addressable", "list", "object"].map(class);
        let [nil, bool, char, int, float] = atoms.map(|atom| hierarchy.own_type(atom));
        let [addressable, list, object] = references.map(|class| hierarchy.own_type(class));
        let errors = hierarchy.inherit(&[(above_data, vec![addressable]), (references[2], vec![list])]);
        debug_assert_eq!(errors, []);
        hierarchy.place_quantified(above_all);
        // Arrays and structs can be written to, so they are invariant.
        let [array, tuple, function, structure] = [
            Declaration::named("array"),
            Declaration::new("tuple", Form::Tuple),
            Declaration::new("function", Form::Function),
            Declaration::new("struct", Form::Record).with_variances([Variance::Invariant]),
        ]
        .map(|declaration| {
            let constructor = hierarchy.types_mut().declare(declaration);
            hierarchy.place_constructor(constructor, above_data);
            constructor
        });
        (hierarchy, Self { nil, bool, char, int, float, addressable, list, object, array, tuple, function, structure })
    }

    /// Whether `class` is one that the program declares.
    pub(crate) fn is_declared(&self, hierarchy: &Hierarchy, class: Nominal) -> bool {
        hierarchy.nominal(self.object).is_some_and(|object| class > object)
    }

    /// The element type, if `ty` is an array type.
    pub(crate) fn element(&self, hierarchy: &Hierarchy, ty: Type) -> Option<Type> {
        match hierarchy.shape(ty) {
            Shape::Structural(constructor, &[element]) if constructor == self.array => Some(element),
            _ => None,
        }
    }

    pub(crate) fn primitive_type(&self, hierarchy: &mut Hierarchy, primitive: &Primitive) -> Type {
        let variable = primitive.is_generic().then(|| hierarchy.variable("X"));
        variable.inspect(|&variable| hierarchy.bound(variable, Bounds::default().with_upper(self.addressable)));
        let sorts = primitive.signature.iter();
        let parts: Vec<Type> = sorts.map(|&sort| self.sort_type(hierarchy, sort, variable)).collect();
        let function = hierarchy.apply(self.function, &parts);
        hierarchy.quantify(variable.as_slice(), function)
    }

    fn sort_type(&self, hierarchy: &mut Hierarchy, sort: Sort, variable: Option<Type>) -> Type {
        match sort {
            Sort::Nil => self.nil,
            Sort::Char => self.char,
            Sort::Int => self.int,
            Sort::Float => self.float,
            Sort::Top => hierarchy.top(),
            Sort::Bottom => hierarchy.bottom(),
            Sort::List => self.list,
            Sort::Addressable => self.addressable,
            Sort::Any => variable.unwrap_or(Type::ERROR),
            Sort::Array(&element) => {
                let element = self.sort_type(hierarchy, element, variable);
                hierarchy.apply(self.array, &[element])
            }
        }
    }
}

fn spell(hierarchy: &Hierarchy, printer: &mut Printer<'_>, ty: Type, precedence: Precedence) {
    let types = hierarchy.types();
    match hierarchy.shape(ty) {
        Shape::Function(parameters, result) => printer.list("function(", &[parameters, &[result]].concat(), ")"),
        Shape::Structural(constructor, arguments) => {
            printer.text(types.declaration(constructor).name());
            printer.list("(", arguments, ")");
        }
        Shape::Row(row) => {
            let mut fields = row.members().to_vec();
            fields.sort_by_key(|field| types.names().text(field.name()));
            printer.text("{");
            printer.separated(fields, ", ", |printer, field| {
                printer.text(types.names().text(field.name()));
                printer.text("=");
                printer.part(field.ty(), Precedence::Loose);
            });
            printer.text("}");
        }
        Shape::Quantified { variables, body, .. } => {
            printer.text("forall<");
            printer.separated(variables, ", ", |printer, &variable| {
                printer.part(variable, Precedence::Loose);
                if let Some(bound) = hierarchy.bounds(variable).matching() {
                    printer.text(":");
                    printer.part(bound, Precedence::Loose);
                }
            });
            printer.text(">.");
            printer.part(body, Precedence::Loose);
        }
        _ => printer.standard(ty, precedence),
    }
}
