//! How structures are laid out.
//!
//! A field is read by `get`, with its name as a literal. A shape that is likely to be hot gets a class whose `get`
//! compares that literal with its own, which the JIT compiler folds away. The class is named after its layout, so all
//! files share it and a site that meets one shape meets one class. Other structures use the runtime's classes, because
//! each class takes time to write and to load.

use codegen_jvm::{Comparison, Expr, Field, Method, Modifiers, Type, Variable};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::storage::{Place, Storage};
use super::values::Value;
use super::{Lowering, runtime};
use crate::syntax::tree::FieldKind;

const PACKAGE: &str = "yeti/shapes/";

/// In a file with no more structure literals than this, all that can run twice count as hot.
const FEW_LITERALS: usize = 40;

/// The most classes that one file defines for shapes.
const MOST_CLASSES: usize = 48;

/// The most fields of a shape that has a class. Its `get` must stay small enough to be inlined.
const MOST_FIELDS: usize = 16;

/// How many fields the runtime's `SmallStruct` has room for.
const SMALL_STRUCTURE: usize = 4;

/// A field of a new structure. The value of a getter is the runtime's accessor.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot<'a> {
    pub(super) name: &'a str,
    pub(super) kind: FieldKind,
    pub(super) value: Value,
}

/// By layout.
#[derive(Debug, Default)]
pub(super) struct Shapes {
    constants: FxHashMap<String, Expr>,
    factories: FxHashMap<String, Method>,
}

/// The text from which the runtime makes a shape, for sorted names that each say whether they are `var`.
pub(super) fn layout<'a>(fields: impl Iterator<Item = (&'a str, bool)>) -> String {
    let mut layout = String::with_capacity(64);
    for (name, is_variable) in fields {
        layout.push_str(name);
        layout.push_str(if is_variable { "``" } else { "`" });
    }
    layout
}

/// Whether any number of files may define the class with this internal name, since all define it alike.
pub(crate) fn is_shared_class(name: &str) -> bool {
    name.starts_with(PACKAGE)
}

/// FNV-1a, since the names of classes must not change with the version of a library.
fn fingerprint(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

/// Where a class keeps a field, and the type of its unboxed part.
#[derive(Clone, Copy)]
struct Member {
    object: Field,
    unboxed: Option<(Field, Type)>,
}

impl Member {
    fn of(self, owner: Variable) -> Storage {
        let unboxed = self.unboxed.map(|(field, kind)| (Place::Field(field, owner), kind));
        Storage { object: Place::Field(self.object, owner), unboxed }
    }
}

impl Lowering<'_> {
    pub(super) fn shape(&mut self, layout: String) -> Expr {
        if let Some(&shape) = self.shapes.constants.get(&layout) {
            return shape;
        }
        let shape = self.builder.constant(self.call(&runtime::SHAPE, &[self.builder.string(&layout)]));
        self.shapes.constants.insert(layout, shape);
        shape
    }

    /// The `slots` are sorted by name.
    pub(super) fn new_structure(&mut self, slots: &[Slot<'_>]) -> Expr {
        let layout = layout(slots.iter().map(|slot| (slot.name, slot.kind == FieldKind::Variable)));
        let has_accessors = slots.iter().any(|slot| slot.kind == FieldKind::Getter);
        let factory = if has_accessors { None } else { self.factory(slots, &layout) };
        let mut values: SmallVec<[Expr; 8]> = slots.iter().map(|slot| self.object(slot.value)).collect();
        if let Some(factory) = factory {
            return self.builder.call(factory, &values);
        }
        let shape = self.shape(layout);
        if has_accessors || slots.len() > SMALL_STRUCTURE {
            return self.call(&runtime::STRUCTURE, &[shape, self.builder.array(Type::OBJECT, &values)]);
        }
        values.resize_with(SMALL_STRUCTURE, || self.builder.null());
        values.insert(0, shape);
        self.call(&runtime::SMALL_STRUCTURE, &values)
    }

    fn unboxed_part(&self, slot: &Slot<'_>) -> Option<Type> {
        self.unboxed_kind(slot.value).filter(|_| slot.kind == FieldKind::Variable)
    }

    /// The constructor of the shape's own class, if it has or deserves one.
    fn factory(&mut self, slots: &[Slot<'_>], layout: &str) -> Option<Method> {
        if !self.optimise || slots.len() > MOST_FIELDS {
            return None;
        }
        let mut key = String::with_capacity(layout.len() + slots.len());
        key.push_str(layout);
        key.extend(slots.iter().map(|slot| match self.unboxed_part(slot) {
            Some(Type::LONG) => 'J',
            Some(_) => 'D',
            None => 'L',
        }));
        if let Some(&factory) = self.shapes.factories.get(&key) {
            return Some(factory);
        }
        let is_hot = slots.iter().any(|slot| slot.kind == FieldKind::Variable)
            || self.depth > 0 && (self.usage.structures <= FEW_LITERALS || self.is_in_cycle);
        if !is_hot || self.shapes.factories.len() == MOST_CLASSES {
            return None;
        }
        let factory = self.define_shape_class(&format!("{PACKAGE}S{:016x}", fingerprint(&key)), slots, layout);
        self.shapes.factories.insert(key, factory);
        Some(factory)
    }

    fn define_shape_class(&mut self, name: &str, slots: &[Slot<'_>], layout: &str) -> Method {
        let builder = self.builder;
        let class = builder.class_type(name);
        builder.define_class(class, Modifiers::PUBLIC | Modifiers::FINAL, self.classes.structure, &[]);
        let define =
            |name: String, representation| builder.define_field(class, Modifiers::PACKAGE, &name, representation);
        let member = |(index, slot)| Member {
            object: define(format!("object{index}"), Type::OBJECT),
            unboxed: self.unboxed_part(slot).map(|kind| (define(format!("number{index}"), kind), kind)),
        };
        let members: Vec<_> = slots.iter().enumerate().map(member).collect();

        let shape = self.call(&runtime::SHAPE, &[builder.string(layout)]);
        let shape = builder.define_constant_field(class, Modifiers::PACKAGE, "SHAPE", shape);
        self.override_method(class, "shape", [builder.variable(class)], builder.get_static(shape));
        self.define_get(class, slots, &members);
        self.define_set(class, slots, &members);

        let this = builder.variable(class);
        let parameters: Vec<_> = slots.iter().map(|_| builder.variable(Type::OBJECT)).collect();
        let stores: Vec<_> =
            members.iter().zip(&parameters).map(|(&field, &value)| self.store(field, this, value)).collect();
        let (parent, body) = (self.method(&runtime::NEW_STRUCTURE), builder.block(&stores, builder.nothing()));
        builder.define_constructor(Modifiers::PUBLIC, this, &parameters, parent, &[], body)
    }

    fn define_get(&mut self, class: Type, slots: &[Slot<'_>], members: &[Member]) {
        let builder = self.builder;
        let [this, name] = [class, Type::STRING].map(|class| builder.variable(class));
        let tests: Vec<_> = slots.iter().map(|slot| self.is_named(name, slot)).collect();
        let mut values: Vec<_> = members.iter().map(|&member| self.fetch(member, this)).collect();
        values.push(self.call(&runtime::GET_UNINTERNED, &[builder.get(this), builder.get(name)]));
        self.override_method(class, "get", [this, name], self.first_that_holds(Type::OBJECT, &tests, &values));
    }

    fn define_set(&mut self, class: Type, slots: &[Slot<'_>], members: &[Member]) {
        let builder = self.builder;
        let parameters @ [this, name, value] = [class, Type::STRING, Type::OBJECT].map(|class| builder.variable(class));
        let assignable = slots.iter().zip(members).filter(|(slot, _)| slot.kind == FieldKind::Variable);
        let (tests, mut stores): (Vec<_>, Vec<_>) =
            assignable.map(|(slot, &field)| (self.is_named(name, slot), self.store(field, this, value))).unzip();
        if !tests.is_empty() {
            stores.push(self.call(&runtime::SET_UNINTERNED, &parameters.map(|parameter| builder.get(parameter))));
            self.override_method(class, "set", parameters, self.first_that_holds(Type::VOID, &tests, &stores));
        }
    }

    fn is_named(&self, name: Variable, slot: &Slot<'_>) -> Expr {
        self.builder.compare(Comparison::Equal, self.builder.get(name), self.builder.string(slot.name))
    }

    fn fetch(&mut self, member: Member, this: Variable) -> Expr {
        let value = self.read(member.of(this));
        self.code(value)
    }

    fn store(&mut self, member: Member, this: Variable, value: Variable) -> Expr {
        self.write(member.of(this), self.builder.get(value).into())
    }

    fn override_method<const N: usize>(&self, class: Type, name: &str, parameters: [Variable; N], body: Expr) {
        let function = self.builder.function(name, &parameters, self.builder.type_of(body));
        self.builder.define(function, body);
        self.builder.define_method(class, Modifiers::PUBLIC, name, function);
    }
}
