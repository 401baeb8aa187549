//! How values are represented, and the classes that this takes.
//!
//! | Type | Representation |
//! |---|---|
//! | `int`, `float`, `char`, `bool` | `int`, `float`, `byte`, `boolean` |
//! | arrays, tuples | an array of the erased element, and for tuples `Object[]` |
//! | functions | an abstract class for each list of erased parameters |
//! | structs | a class for each set of erased fields |
//! | instances | the class's own |
//!
//! To erase a type is to keep it if it is primitive, and else take `Object`, so that instantiation changes nothing.

use std::collections::BTreeMap;

use codegen_jvm::{Builder, Expr, Field, Method, Modifiers, Type};
use rustc_hash::FxHashMap;
use source_core::Name;
use typing_core::subtyping::{Nominal, Shape};

use super::identifier;
use crate::check::{Checked, Meaning};
use crate::syntax::tree::ExpressionKind;

/// The results that a call of an unknown function can have without boxing. Other atoms box without allocating.
const RESULTS: [(Type, &str); 3] = [(Type::OBJECT, "call"), (Type::INT, "callInt"), (Type::FLOAT, "callFloat")];

pub(super) struct Layouts<'a> {
    builder: &'a Builder,
    checked: &'a Checked,
    /// The name of the program's own class, which starts the names of all others.
    prefix: String,
    count: usize,
    known: FxHashMap<typing_core::Type, Type>,
    classes: FxHashMap<Nominal, Type>,
    structs: FxHashMap<Vec<(Name, Type)>, Type>,
    functions: FxHashMap<Vec<Type>, Calls>,
    /// What closures implement, by their function class and their result.
    conventions: FxHashMap<(Type, Type), Method>,
    fields: FxHashMap<(Type, Name), (Field, Type)>,
    /// By the field's name and its erased type in the bound.
    accessors: FxHashMap<Name, BTreeMap<Type, Accessor>>,
}

/// A class of functions, and its method for each of the [`RESULTS`].
#[derive(Clone, Copy)]
struct Calls {
    class: Type,
    methods: [Method; 3],
}

/// An interface through which a field is reached by its name alone, when the owner's type is a variable.
#[derive(Clone, Copy)]
pub(super) struct Accessor {
    interface: Type,
    pub get: Method,
    pub set: Method,
}

impl<'a> Layouts<'a> {
    pub(super) fn new(builder: &'a Builder, checked: &'a Checked, prefix: String) -> Self {
        let (known, classes, structs, functions, conventions, fields, accessors) = Default::default();
        let mut layouts = Self {
            builder,
            checked,
            prefix,
            count: 0,
            known,
            classes,
            structs,
            functions,
            conventions,
            fields,
            accessors,
        };
        layouts.declare_accessors();
        layouts
    }

    /// Declares an accessor for each field that the program reaches through a bound.
    fn declare_accessors(&mut self) {
        let (builder, Checked { program, typing, .. }) = (self.builder, self.checked);
        for (id, _) in typing.meanings.iter().filter(|(_, meaning)| matches!(meaning, Meaning::BoundField)) {
            let ExpressionKind::Field { field, .. } = program.tree.expressions[id].kind else { continue };
            let erased = self.erased(typing.expressions[id]);
            if !self.accessors.entry(field.name).or_default().contains_key(&erased) {
                let interface = self.new_class("Has");
                builder.define_class(interface, Modifiers::PUBLIC | Modifiers::INTERFACE, Type::OBJECT, &[]);
                let name = self.field_name(field.name);
                let get = builder.define_abstract_method(interface, Modifiers::PUBLIC, &name, &[], erased);
                let set = builder.define_abstract_method(interface, Modifiers::PUBLIC, &name, &[erased], Type::VOID);
                self.accessors.entry(field.name).or_default().insert(erased, Accessor { interface, get, set });
            }
        }
    }

    pub(super) fn accessor(&self, name: Name, erased: Type) -> Accessor {
        self.accessors[&name][&erased]
    }

    pub(super) fn erased(&self, ty: typing_core::Type) -> Type {
        let builtins = &self.checked.builtins;
        let atoms = [
            (builtins.int, Type::INT),
            (builtins.float, Type::FLOAT),
            (builtins.char, Type::BYTE),
            (builtins.bool, Type::BOOLEAN),
        ];
        atoms.into_iter().find(|&(atom, _)| atom == ty).map_or(Type::OBJECT, |(_, primitive)| primitive)
    }

    pub(super) fn of(&mut self, ty: typing_core::Type) -> Type {
        if let Some(&known) = self.known.get(&ty) {
            return known;
        }
        let Checked { hierarchy, builtins, .. } = self.checked;
        let mut body = ty;
        while let Shape::Quantified { body: inner, .. } = hierarchy.shape(body) {
            body = inner;
        }
        let representation = match hierarchy.shape(body) {
            Shape::Nominal(class, _) => self.classes.get(&class).copied().unwrap_or_else(|| self.erased(ty)),
            Shape::Function(parameters, _) => self.calls(&self.all_erased(parameters)).class,
            Shape::Row(row) => {
                self.structure(row.members().iter().map(|field| (field.name(), self.erased(field.ty()))).collect())
            }
            Shape::Structural(..) => match builtins.element(hierarchy, body).map(|element| self.erased(element)) {
                None => Type::OBJECT_ARRAY,
                Some(element) => self.builder.array_type(element),
            },
            _ => Type::OBJECT,
        };
        self.known.insert(ty, representation);
        representation
    }

    pub(super) fn all_erased(&self, types: &[typing_core::Type]) -> Vec<Type> {
        types.iter().map(|&ty| self.erased(ty)).collect()
    }

    /// `value` as a `wanted`: boxed, unboxed or cast. Only a misused `@get` can make that fail.
    pub(super) fn convert(&self, value: Expr, wanted: Type) -> Expr {
        let found = self.builder.type_of(value);
        if found == wanted || found == Type::NEVER || wanted == Type::VOID {
            return value;
        }
        let boxed = self.builder.boxed(value);
        if wanted == Type::OBJECT { boxed } else { self.builder.unboxed(boxed, wanted) }
    }

    /// The method that calls a function value with these erased `parameters`, and best suits the `result`.
    pub(super) fn call(&mut self, parameters: &[Type], result: Type) -> Method {
        self.calls(parameters).methods[RESULTS.iter().position(|&(own, _)| own == result).unwrap_or(0)]
    }

    /// The method that a closure with these `parameters` and this `result` implements.
    pub(super) fn convention(&mut self, parameters: &[Type], result: Type) -> Method {
        let erase = |&parameter: &Type| if parameter.is_primitive() { parameter } else { Type::OBJECT };
        let parameters: Vec<Type> = parameters.iter().map(erase).collect();
        let (builder, calls) = (self.builder, self.calls(&parameters));
        let Some(&(_, name)) = RESULTS[1..].iter().find(|&&(own, _)| own == result) else { return calls.methods[0] };
        if let Some(&known) = self.conventions.get(&(calls.class, result)) {
            return known;
        }
        let class = self.new_class("Function");
        self.define_class(class, Modifiers::ABSTRACT, calls.class, &[]);
        let own = builder.define_abstract_method(class, Modifiers::PUBLIC, name, &parameters, result);
        self.define_method(class, RESULTS[0].1, &parameters, Type::OBJECT, |arguments| builder.call(own, arguments));
        self.conventions.insert((calls.class, result), own);
        own
    }

    /// Starts the class for `nominal`, whose fields are the `own` ones and those of `base`.
    pub(super) fn declare_class(&mut self, nominal: Nominal, base: Type, own: &[(Name, typing_core::Type)]) -> Type {
        let class = self.new_class(self.checked.hierarchy.name(nominal));
        self.classes.insert(nominal, class);
        let fields: Vec<(Name, Type)> = own.iter().map(|&(name, ty)| (name, self.of(ty))).collect();
        self.define_record(class, Modifiers::PACKAGE, base, &fields);
        class
    }

    /// A field that `class` itself declares, and the type that it stores.
    pub(super) fn field(&self, class: Type, name: Name) -> (Field, Type) {
        self.fields[&(class, name)]
    }

    pub(super) fn allocate(&self, class: Type) -> Expr {
        self.builder.call(self.builder.constructor(class, &[]), &[])
    }

    fn structure(&mut self, fields: Vec<(Name, Type)>) -> Type {
        if let Some(&known) = self.structs.get(&fields) {
            return known;
        }
        let class = self.new_class("Struct");
        self.define_record(class, Modifiers::FINAL, Type::OBJECT, &fields);
        self.structs.insert(fields, class);
        class
    }

    fn calls(&mut self, parameters: &[Type]) -> Calls {
        if let Some(&known) = self.functions.get(parameters) {
            return known;
        }
        let (builder, class) = (self.builder, self.new_class("Function"));
        self.define_class(class, Modifiers::ABSTRACT, Type::OBJECT, &[]);
        let boxed = builder.define_abstract_method(class, Modifiers::PUBLIC, RESULTS[0].1, parameters, Type::OBJECT);
        let methods = RESULTS.map(|(result, name)| match result {
            Type::OBJECT => boxed,
            _ => self.define_method(class, name, parameters, result, |arguments| builder.call(boxed, arguments)),
        });
        self.functions.insert(parameters.to_vec(), Calls { class, methods });
        Calls { class, methods }
    }

    fn define_record(&mut self, class: Type, modifiers: Modifiers, base: Type, fields: &[(Name, Type)]) {
        let builder = self.builder;
        let accessors = |name| self.accessors.get(&name).into_iter().flatten();
        let interfaces: Vec<Type> =
            fields.iter().flat_map(|&(name, _)| accessors(name)).map(|(_, own)| own.interface).collect();
        self.define_class(class, modifiers, base, &interfaces);
        for &(name, stored) in fields {
            let spelled = self.field_name(name);
            let field = builder.define_field(class, Modifiers::PUBLIC, &spelled, stored);
            self.fields.insert((class, name), (field, stored));
            for (&erased, _) in accessors(name) {
                self.define_method(class, &spelled, &[], erased, |arguments| builder.get_field(field, arguments[0]));
                self.define_method(class, &spelled, &[erased], Type::VOID, |arguments| {
                    builder.set_field(field, arguments[0], self.convert(arguments[1], stored))
                });
            }
        }
    }

    /// Defines a class with a constructor that does nothing.
    fn define_class(&self, class: Type, modifiers: Modifiers, base: Type, interfaces: &[Type]) {
        let builder = self.builder;
        builder.define_class(class, Modifiers::PUBLIC | modifiers, base, interfaces);
        let (this, parent) = (builder.variable(class), builder.constructor(base, &[]));
        builder.define_constructor(Modifiers::PUBLIC, this, &[], parent, &[], builder.nothing());
    }

    /// `body` is given the receiver and the arguments.
    fn define_method(
        &self,
        class: Type,
        name: &str,
        parameters: &[Type],
        result: Type,
        body: impl FnOnce(&[Expr]) -> Expr,
    ) -> Method {
        let builder = self.builder;
        let variables: Vec<_> = [class].iter().chain(parameters).map(|&ty| builder.variable(ty)).collect();
        let function = builder.function(name, &variables, result);
        let arguments: Vec<Expr> = variables.iter().map(|&variable| builder.get(variable)).collect();
        builder.define(function, self.convert(body(&arguments), result));
        builder.define_method(class, Modifiers::PUBLIC, name, function)
    }

    /// The number keeps apart names that differ only in case or in symbols.
    fn new_class(&mut self, name: &str) -> Type {
        self.count += 1;
        self.builder.class_type(&format!("{}${}${}", self.prefix, identifier(name), self.count))
    }

    fn field_name(&self, name: Name) -> String {
        format!("{}${}", identifier(self.checked.hierarchy.types().names().text(name)), name.index())
    }
}
