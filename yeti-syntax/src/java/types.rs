//! Types as the JVM has them.

use std::fmt;

use smol_str::{SmolStr, StrExt};
use typing_core::{Type, Types};

use crate::types::Kind;

pub(crate) const OBJECT: &str = "java.lang.Object";
pub(crate) const STRING: &str = "java.lang.String";
pub(crate) const BOOLEAN: &str = "java.lang.Boolean";
pub(crate) const NUM: &str = "yeti.lang.Num";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Primitive {
    Void,
    Boolean,
    Char,
    Byte,
    Short,
    Int,
    Long,
    Float,
    Double,
}

impl Primitive {
    /// Each type with its keyword, its descriptor and the class that boxes it, in the order of declaration.
    const TABLE: [(Self, &'static str, char, &'static str); 9] = [
        (Self::Void, "void", 'V', "java.lang.Void"),
        (Self::Boolean, "boolean", 'Z', BOOLEAN),
        (Self::Char, "char", 'C', "java.lang.Character"),
        (Self::Byte, "byte", 'B', "java.lang.Byte"),
        (Self::Short, "short", 'S', "java.lang.Short"),
        (Self::Int, "int", 'I', "java.lang.Integer"),
        (Self::Long, "long", 'J', "java.lang.Long"),
        (Self::Float, "float", 'F', "java.lang.Float"),
        (Self::Double, "double", 'D', "java.lang.Double"),
    ];

    pub(crate) fn named(keyword: &str) -> Option<Self> {
        Self::TABLE.iter().find(|row| row.1 == keyword).map(|row| row.0)
    }

    pub(crate) fn boxed_by(class: &str) -> Option<Self> {
        Self::TABLE.iter().find(|row| row.3 == class).map(|row| row.0)
    }

    pub(crate) fn keyword(self) -> &'static str {
        Self::TABLE[self as usize].1
    }

    /// A `char` is not: Yeti sees it as a string.
    pub(crate) fn is_numeric(self) -> bool {
        !matches!(self, Self::Void | Self::Boolean | Self::Char)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum JavaType {
    Primitive(Primitive),
    /// The full name, with dots: `java.util.Map$Entry`.
    Class(SmolStr),
    /// It is nested no more than [`Self::MOST_DIMENSIONS`] deep.
    Array(Box<JavaType>),
}

impl JavaType {
    pub(crate) const VOID: Self = Self::Primitive(Primitive::Void);
    pub(crate) const MOST_DIMENSIONS: u32 = 255;

    pub(crate) fn class(name: &str) -> Self {
        Self::Class(name.into())
    }

    pub(crate) fn with_dimensions(self, dimensions: u32) -> Self {
        (0..dimensions).fold(self, |element, _| Self::Array(Box::new(element)))
    }

    /// The Java type that `ty` is, if it is one.
    pub(crate) fn of(types: &Types, mut ty: Type) -> Option<Self> {
        for dimensions in 0..=Self::MOST_DIMENSIONS {
            match Kind::of(types, ty) {
                Kind::JavaArray(element) => ty = element,
                Kind::JavaClass(name) => {
                    let base = Primitive::named(name).map_or_else(|| Self::class(name), Self::Primitive);
                    return Some(base.with_dimensions(dimensions));
                }
                _ => break,
            }
        }
        None
    }

    /// Reads a well-formed descriptor, such as `[Ljava/lang/String;`.
    pub(super) fn from_descriptor(descriptor: &str) -> Self {
        let element = descriptor.trim_start_matches('[');
        let base = match Primitive::TABLE.iter().find(|row| element.starts_with(row.2)) {
            Some(row) => Self::Primitive(row.0),
            None => Self::Class(dotted(&element[1..element.len() - 1])),
        };
        base.with_dimensions((descriptor.len() - element.len()) as u32)
    }

    pub(crate) fn is_class(&self, name: &str) -> bool {
        matches!(self, Self::Class(own) if own == name)
    }

    pub(crate) fn is_reference(&self) -> bool {
        !matches!(self, Self::Primitive(_))
    }

    /// The class that this is, or is an array of.
    pub(crate) fn innermost_class(&self) -> Option<&SmolStr> {
        match self {
            Self::Primitive(_) => None,
            Self::Class(name) => Some(name),
            Self::Array(element) => element.innermost_class(),
        }
    }

    /// How many of a method's slots a parameter of this type takes.
    pub(crate) fn slots(&self) -> usize {
        if matches!(self, Self::Primitive(Primitive::Long | Primitive::Double)) { 2 } else { 1 }
    }
}

impl fmt::Display for JavaType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Primitive(primitive) => formatter.write_str(primitive.keyword()),
            Self::Class(name) => formatter.write_str(name),
            Self::Array(element) => write!(formatter, "{element}[]"),
        }
    }
}

/// The part of a class's full name before its last dot.
pub(crate) fn package_of(class: &str) -> &str {
    class.rsplit_once('.').map_or("", |(package, _)| package)
}

pub(crate) fn simple_name(class: &str) -> &str {
    class.rsplit('.').next().unwrap_or(class)
}

/// The full name of the class with an internal name such as `java/util/List`.
pub(super) fn dotted(internal_name: &str) -> SmolStr {
    internal_name.replace_smolstr("/", ".")
}
