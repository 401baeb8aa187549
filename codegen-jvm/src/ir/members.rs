//! References to fields and methods, and definitions of classes.

use smallvec::SmallVec;

use super::{Expr, Field, Function, Ir, Method, Symbol, Type};
use crate::Error;

/// How a [`Method`] is invoked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Invoke {
    /// A static method of a class.
    Static,
    /// A static method of an interface.
    InterfaceStatic,
    /// An instance method of a class.
    Virtual,
    /// An instance method of an interface.
    Interface,
    /// A method of the receiver's superclass, whatever overrides it. The call must lie in a method of the receiver's
    /// class, or in a function that only those use.
    Super,
    /// A constructor: its name is `<init>` and its result `void`. Calling it yields a new object.
    Constructor,
}

impl Invoke {
    /// Whether a call passes a receiver before the parameters.
    pub(crate) fn has_receiver(self) -> bool {
        matches!(self, Self::Virtual | Self::Interface | Self::Super)
    }
}

/// Access and other properties of a class or member. Combine them with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Modifiers(pub(crate) u16);

impl Modifiers {
    /// No modifier: visible in the package.
    pub const PACKAGE: Self = Self(0);
    /// `public`.
    pub const PUBLIC: Self = Self(0x1);
    /// `private`, only for a constant field that is read by reflection: code may be moved to other classes of its
    /// package, so whatever it uses must be visible there.
    pub const PRIVATE: Self = Self(0x2);
    /// `protected`, for members.
    pub const PROTECTED: Self = Self(0x4);
    /// `static`, for members.
    pub const STATIC: Self = Self(0x8);
    /// `final`.
    pub const FINAL: Self = Self(0x10);
    /// `synchronized`, for methods.
    pub const SYNCHRONIZED: Self = Self(0x20);
    /// `volatile`, for fields.
    pub const VOLATILE: Self = Self(0x40);
    /// `transient`, for fields.
    pub const TRANSIENT: Self = Self(0x80);
    /// Makes a class an interface.
    pub const INTERFACE: Self = Self(0x200);
    /// `abstract`, for classes.
    pub const ABSTRACT: Self = Self(0x400);
    /// Hidden from Java source code.
    pub const SYNTHETIC: Self = Self(0x1000);

    /// Whether all of `other` are among these.
    pub fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

impl std::ops::BitOr for Modifiers {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MethodData {
    pub(crate) invoke: Invoke,
    pub(crate) owner: Type,
    pub(crate) name: Symbol,
    /// Without the receiver.
    pub(crate) parameters: SmallVec<[Type; 6]>,
    pub(crate) result: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FieldData {
    pub(crate) is_static: bool,
    pub(crate) owner: Type,
    pub(crate) name: Symbol,
    pub(crate) type_: Type,
}

#[derive(Debug)]
pub(crate) struct ClassData {
    pub(crate) type_: Type,
    pub(crate) modifiers: Modifiers,
    pub(crate) superclass: Type,
    pub(crate) interfaces: Vec<Type>,
    pub(crate) fields: Vec<FieldDefinition>,
    pub(crate) methods: Vec<MethodDefinition>,
    /// The statements of the static initialiser.
    pub(crate) initialiser: Vec<Expr>,
    pub(crate) source_file: Option<Symbol>,
    pub(crate) attributes: Vec<(Symbol, Vec<u8>)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldDefinition {
    pub(crate) field: Field,
    pub(crate) modifiers: Modifiers,
    pub(crate) value: Option<Expr>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct MethodDefinition {
    pub(crate) method: Method,
    pub(crate) modifiers: Modifiers,
    /// An abstract method has none.
    pub(crate) function: Option<Function>,
}

impl Ir {
    pub(crate) fn method(
        &mut self,
        invoke: Invoke,
        owner: Type,
        name: &str,
        parameters: &[Type],
        result: Type,
    ) -> Method {
        let is_special = invoke == Invoke::Constructor || name == "<clinit>";
        let is_valid = if is_special {
            result == Type::VOID && (name == "<init>") == (invoke == Invoke::Constructor)
        } else {
            is_member_name(name) && !name.contains(['<', '>'])
        };
        if !is_valid || !owner.is_reference() || parameters.contains(&Type::VOID) {
            self.fail(Error::Invalid(format!("`{}.{name}` is not a valid {invoke:?} method", self.type_name(owner))));
        }
        let receiver = usize::from(!matches!(invoke, Invoke::Static | Invoke::InterfaceStatic));
        if receiver + parameters.iter().map(|type_| type_.width()).sum::<usize>() > 255 {
            self.fail(Error::Limit(format!("the method `{name}` has more than 255 parameters")));
        }
        let name = self.symbols.intern(name);
        let parameters = parameters.iter().map(|type_| type_.denotable()).collect();
        self.intern_method(MethodData { invoke, owner, name, parameters, result: result.denotable() })
    }

    pub(crate) fn intern_method(&mut self, data: MethodData) -> Method {
        *self.method_index.entry(data).or_insert_with_key(|data| {
            self.methods.push(data.clone());
            Method::at(self.methods.len() - 1)
        })
    }

    pub(crate) fn field(&mut self, is_static: bool, owner: Type, name: &str, type_: Type) -> Field {
        if !is_member_name(name) || !owner.is_reference() || type_ == Type::VOID {
            self.fail(Error::Invalid(format!("`{}.{name}` is not a valid field", self.type_name(owner))));
        }
        let data = FieldData { is_static, owner, name: self.symbols.intern(name), type_: type_.denotable() };
        *self.field_index.entry(data).or_insert_with(|| {
            self.fields.push(data);
            Field::at(self.fields.len() - 1)
        })
    }

    /// Starts the definition of a class, and returns its position.
    pub(crate) fn add_class(
        &mut self,
        type_: Type,
        modifiers: Modifiers,
        superclass: Type,
        interfaces: &[Type],
    ) -> usize {
        let position = self.classes.len();
        if self.types[type_].definition.replace(position).is_some() {
            self.fail(Error::Invalid(format!("the class `{}` is defined twice", self.type_name(type_))));
        }
        self.types[type_].supertypes.extend([superclass].iter().chain(interfaces));
        self.classes.push(ClassData {
            type_,
            modifiers,
            superclass,
            interfaces: interfaces.to_vec(),
            fields: Vec::new(),
            methods: Vec::new(),
            initialiser: Vec::new(),
            source_file: self.source_file,
            attributes: Vec::new(),
        });
        position
    }

    /// Adds a class of the back end's own, named after the unit's.
    pub(crate) fn add_helper_class(&mut self, purpose: &str, superclass: Type, interfaces: &[Type]) -> usize {
        let name = format!("{}$${purpose}{}", self.type_name(self.classes[0].type_), self.classes.len());
        let type_ = self.class_type(&name);
        self.add_class(type_, Modifiers::PUBLIC | Modifiers::FINAL | Modifiers::SYNTHETIC, superclass, interfaces)
    }

    pub(crate) fn add_field(&mut self, class: usize, modifiers: Modifiers, name: &str, type_: Type) -> Field {
        let field = self.field(modifiers.contains(Modifiers::STATIC), self.classes[class].type_, name, type_);
        self.classes[class].fields.push(FieldDefinition { field, modifiers, value: None });
        if modifiers.contains(Modifiers::FINAL) {
            self.final_fields.insert(field);
        }
        field
    }

    /// The static method that boxes a primitive, and the instance method that unboxes it.
    pub(crate) fn boxing(&mut self, primitive: Type) -> (Method, Method) {
        const CLASSES: [&str; 8] = ["Boolean", "Byte", "Character", "Short", "Integer", "Long", "Float", "Double"];
        let class = self.class_type(&["java/lang/", CLASSES[primitive.index() - Type::BOOLEAN.index()]].concat());
        let accessor = self.type_name(primitive) + "Value";
        let wrap = self.method(Invoke::Static, class, "valueOf", &[primitive], class);
        (wrap, self.method(Invoke::Virtual, class, &accessor, &[], primitive))
    }
}

fn is_member_name(name: &str) -> bool {
    !name.is_empty() && !name.bytes().any(|byte| matches!(byte, b'.' | b';' | b'[' | b'/'))
}
