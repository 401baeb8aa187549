//! Interned JVM types.

use rustc_hash::FxHashMap;

use super::{Ir, Symbol, Type};
use crate::Error;

impl Type {
    /// No value. Any expression may stand where this is expected: its value is dropped.
    pub const VOID: Type = Type(0);
    /// `boolean`.
    pub const BOOLEAN: Type = Type(1);
    /// `byte`.
    pub const BYTE: Type = Type(2);
    /// `char`.
    pub const CHAR: Type = Type(3);
    /// `short`.
    pub const SHORT: Type = Type(4);
    /// `int`.
    pub const INT: Type = Type(5);
    /// `long`.
    pub const LONG: Type = Type(6);
    /// `float`.
    pub const FLOAT: Type = Type(7);
    /// `double`.
    pub const DOUBLE: Type = Type(8);
    /// `java.lang.Object`.
    pub const OBJECT: Type = Type(9);
    /// `java.lang.String`.
    pub const STRING: Type = Type(10);
    /// `java.lang.Throwable`.
    pub const THROWABLE: Type = Type(11);
    /// `java.lang.Object[]`.
    pub const OBJECT_ARRAY: Type = Type(12);
    /// The type of `null`, which fits every reference type.
    pub const NULL: Type = Type(13);
    /// The type of an expression that never yields, such as a `throw`. It fits every type.
    pub const NEVER: Type = Type(14);

    /// Whether this is one of the eight primitive types.
    pub fn is_primitive(self) -> bool {
        (Self::BOOLEAN..=Self::DOUBLE).contains(&self)
    }

    /// Whether values of this type are objects, arrays or `null`.
    pub fn is_reference(self) -> bool {
        self >= Self::OBJECT
    }

    pub(crate) fn category(self) -> Category {
        match self {
            Self::LONG => Category::Long,
            Self::FLOAT => Category::Float,
            Self::DOUBLE => Category::Double,
            _ if self.is_reference() => Category::Reference,
            _ => Category::Int,
        }
    }

    /// How many slots a value takes.
    pub(crate) fn width(self) -> usize {
        match self {
            Self::VOID => 0,
            Self::LONG | Self::DOUBLE => 2,
            _ => 1,
        }
    }

    /// The type that can be written down in place of this one.
    pub(crate) fn denotable(self) -> Type {
        if matches!(self, Self::NULL | Self::NEVER) { Self::OBJECT } else { self }
    }
}

/// The kinds of value that instructions tell apart, in the order of their opcodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Category {
    Int,
    Long,
    Float,
    Double,
    Reference,
}

impl Category {
    /// The type that holds every value of the category.
    pub(crate) fn widest(self) -> Type {
        [Type::INT, Type::LONG, Type::FLOAT, Type::DOUBLE, Type::OBJECT][self as usize]
    }
}

#[derive(Debug)]
pub(crate) struct TypeData {
    pub(crate) descriptor: Symbol,
    /// What a constant pool calls it: the internal name of a class, or else the descriptor.
    pub(crate) name: Symbol,
    pub(crate) element: Option<Type>,
    pub(crate) array: Option<Type>,
    /// Those that happen to be known. A missing one costs a cast.
    pub(crate) supertypes: Vec<Type>,
    pub(crate) definition: Option<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Types {
    data: Vec<TypeData>,
    /// The classes and interfaces.
    by_name: FxHashMap<Symbol, Type>,
}

impl Types {
    /// Whether a `source` is known to be a `target`. The search is bounded, as clients can declare any hierarchy.
    #[inline]
    pub(crate) fn is_subtype(&self, source: Type, target: Type) -> bool {
        match (source, target) {
            (_, Type::OBJECT) => source.is_reference(),
            (Type::OBJECT, _) => false,
            _ => source == target || self.reaches(source, target, &mut 64),
        }
    }

    fn reaches(&self, source: Type, target: Type, effort: &mut u32) -> bool {
        if source == target || source == Type::NEVER {
            return true;
        }
        if !source.is_reference() || !target.is_reference() || *effort == 0 {
            return false;
        }
        *effort -= 1;
        match (self[source].element, self[target].element) {
            _ if target == Type::OBJECT || source == Type::NULL => true,
            (Some(source), Some(target)) => self.reaches(source, target, effort),
            _ => self[source].supertypes.iter().any(|&parent| self.reaches(parent, target, effort)),
        }
    }

    fn push(&mut self, descriptor: Symbol, name: Symbol, element: Option<Type>) -> Type {
        let type_ = Type::at(self.data.len());
        self.data.push(TypeData { descriptor, name, element, array: None, supertypes: Vec::new(), definition: None });
        type_
    }
}

impl std::ops::Index<Type> for Types {
    type Output = TypeData;

    fn index(&self, type_: Type) -> &TypeData {
        &self.data[type_.index()]
    }
}

impl std::ops::IndexMut<Type> for Types {
    fn index_mut(&mut self, type_: Type) -> &mut TypeData {
        &mut self.data[type_.index()]
    }
}

const PRIMITIVES: &str = "VZBCSIJFD";

impl Ir {
    /// Makes the types that have constants, in the order of those.
    pub(super) fn add_fixed_types(&mut self) {
        for letter in PRIMITIVES.bytes() {
            let symbol = self.symbols.intern_encoded(&[letter]);
            self.types.push(symbol, symbol, None);
        }
        for name in ["java/lang/Object", "java/lang/String", "java/lang/Throwable"] {
            self.class_type(name);
        }
        self.array_type(Type::OBJECT);
        let (descriptor, name) = (self.types[Type::OBJECT].descriptor, self.types[Type::OBJECT].name);
        for _ in [Type::NULL, Type::NEVER] {
            self.types.push(descriptor, name, None);
        }
    }

    pub(crate) fn class_type(&mut self, name: &str) -> Type {
        let symbol = self.symbols.intern(name);
        if let Some(&known) = self.types.by_name.get(&symbol) {
            return known;
        }
        if !crate::classfile::is_class_name(name) {
            self.fail(Error::Invalid(format!("`{name}` is not an internal class name such as `java/lang/String`")));
        }
        let descriptor = self.symbols.intern(&["L", name, ";"].concat());
        let class = self.types.push(descriptor, symbol, None);
        self.types.by_name.insert(symbol, class);
        class
    }

    pub(crate) fn array_type(&mut self, element: Type) -> Type {
        let element = element.denotable();
        if let Some(known) = self.types[element].array {
            return known;
        }
        let descriptor = [b"[", self.symbols.bytes(self.types[element].descriptor)].concat();
        if element == Type::VOID {
            self.fail(Error::Invalid("there are no arrays of `void`".into()));
        } else if descriptor.get(255) == Some(&b'[') {
            self.fail(Error::Limit("an array type has more than 255 dimensions".into()));
            return element;
        }
        let descriptor = self.symbols.intern_encoded(&descriptor);
        let array = self.types.push(descriptor, descriptor, Some(element));
        self.types[element].array = Some(array);
        array
    }

    /// Reads one type off the front of `descriptor`.
    pub(crate) fn parse_type(&mut self, descriptor: &mut &str) -> Option<Type> {
        let rest = descriptor.trim_start_matches('[');
        let dimensions = descriptor.len() - rest.len();
        let (element, rest) = match rest.strip_prefix('L') {
            Some(class) => class.split_once(';').map(|(name, rest)| (self.class_type(name), rest))?,
            None => (Type::at(PRIMITIVES.find(rest.chars().next()?)?), &rest[1..]),
        };
        *descriptor = rest;
        Some((0..dimensions).fold(element, |element, _| self.array_type(element)))
    }

    /// The type as a message shows it.
    pub(crate) fn type_name(&self, type_: Type) -> String {
        const KEYWORDS: [&str; 9] = ["void", "boolean", "byte", "char", "short", "int", "long", "float", "double"];
        match (KEYWORDS.get(type_.index()), self.types[type_].element) {
            (Some(&keyword), _) => keyword.into(),
            (_, Some(element)) => self.type_name(element) + "[]",
            _ if type_ == Type::NULL => "null".into(),
            _ => self.symbols.text(self.types[type_].name).into(),
        }
    }
}
