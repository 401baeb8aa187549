//! Mutable variables and fields.
//!
//! One that holds a number and is assigned often gets a `long` or a `double` beside its object. A `null` object means
//! that the number is there. Reading boxes it and writing unboxes it, in plain sight of the JIT compiler, which then
//! removes both; a number of another kind is simply kept as the object.

use codegen_jvm::{Expr, Field, Type, Variable};

use super::Lowering;
use super::values::Value;

#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    Variable(Variable),
    /// A field of the object in the variable.
    Field(Field, Variable),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Storage {
    pub(super) object: Place,
    /// With its type.
    pub(super) unboxed: Option<(Place, Type)>,
}

impl Lowering<'_> {
    /// The representation in which a variable that starts as `initial` is likely to stay, if that is an unboxed one.
    pub(super) fn unboxed_kind(&self, initial: Value) -> Option<Type> {
        Some(self.type_of(initial)).filter(|&kind| self.optimise && (kind == Type::LONG || kind == Type::DOUBLE))
    }

    /// A new variable, with room for numbers of the `unboxed` kind.
    pub(super) fn mutable(
        &mut self,
        initial: Value,
        unboxed: Option<Type>,
        is_global: bool,
        statements: &mut Vec<Expr>,
    ) -> Storage {
        let builder = self.builder;
        let Some(kind) = unboxed else {
            let object = self.variable(Type::OBJECT, is_global);
            statements.push(builder.bind(object, self.object(initial)));
            return Storage { object: Place::Variable(object), unboxed: None };
        };
        let [object, number] = [self.classes.number, kind].map(|class| {
            let variable = self.variable(class, is_global);
            statements.push(builder.bind(variable, builder.default_value(class)));
            Place::Variable(variable)
        });
        let storage = Storage { object, unboxed: Some((number, kind)) };
        statements.push(self.write(storage, initial));
        storage
    }

    pub(super) fn read(&mut self, storage: Storage) -> Value {
        let (builder, found) = (self.builder, self.get(storage.object));
        let Some((number, _)) = storage.unboxed else { return found.into() };
        let (object, boxed) = (builder.variable(self.classes.number), self.object(self.get(number).into()));
        let value =
            builder.if_else(self.classes.number, builder.is_null(builder.get(object)), boxed, builder.get(object));
        builder.block(&[builder.bind(object, found)], value).into()
    }

    pub(super) fn write(&mut self, storage: Storage, value: Value) -> Expr {
        let builder = self.builder;
        let Some((number, kind)) = storage.unboxed else {
            let object = self.object(value);
            return self.set(storage.object, object);
        };
        // Storing a reference costs the collector something, even if it is `null` again.
        let holds_object = builder.not(builder.is_null(self.get(storage.object)));
        let clear = builder.when(holds_object, self.set(storage.object, builder.null()));
        if self.type_of(value) == kind {
            return builder.block(&[self.set(number, self.code(value))], clear);
        }
        let class = if kind == Type::LONG { self.classes.integer } else { self.classes.float };
        let object = builder.variable(Type::OBJECT);
        let contents = builder.get_field(builder.field(class, "value", kind), builder.get(object));
        let store = builder.if_else(
            Type::VOID,
            builder.instance_of(builder.get(object), class),
            builder.block(&[self.set(number, contents)], clear),
            self.set(storage.object, builder.get(object)),
        );
        builder.block(&[builder.bind(object, self.object(value))], store)
    }

    fn get(&self, place: Place) -> Expr {
        match place {
            Place::Variable(variable) => self.builder.get(variable),
            Place::Field(field, owner) => self.builder.get_field(field, self.builder.get(owner)),
        }
    }

    fn set(&self, place: Place, value: Expr) -> Expr {
        match place {
            Place::Variable(variable) => self.builder.set(variable, value),
            Place::Field(field, owner) => self.builder.set_field(field, self.builder.get(owner), value),
        }
    }
}
