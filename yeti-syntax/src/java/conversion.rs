//! The conversions between Yeti's values and Java's.

use typing_core::{Type, Types};

use super::{BOOLEAN, Hierarchy, JavaType, NUM, OBJECT, Primitive, STRING};
use crate::types::{Kind, MapFamily};

const BIG_INTEGER: &str = "java.math.BigInteger";
const BIG_DECIMAL: &str = "java.math.BigDecimal";
const NUMBER: &str = "java.lang.Number";
const CHAR_SEQUENCE: &str = "java.lang.CharSequence";

/// What must be done to a value at run time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Conversion {
    /// Nothing: the same object serves.
    Same,
    /// A number, a boolean or the first character of a string becomes a primitive.
    Primitive(Primitive),
    /// The same, in its class from `java.lang`.
    Boxed(Primitive),
    BigInteger,
    BigDecimal,
    /// `undef_str` becomes `null`.
    NullableString,
    Characters,
    /// A string becomes a new object of this class, whose constructor takes it.
    Builder(&'static str),
    /// A list is copied to a `java.util.List`.
    List,
    /// A list is copied to a `java.util.Set`.
    Set,
    /// A hash becomes a `yeti.lang.Hash`, which one with a custom implementation is not.
    Hash,
    /// A list is copied to an array of `element`.
    Array {
        element: JavaType,
        each: Box<Conversion>,
    },
    /// A `null` string from Java becomes `undef_str`.
    DefinedString,
    /// An array of objects is wrapped as a Yeti array.
    WrapObjects,
    /// The same, after each `null` in it has become `undef_str`.
    WrapStrings,
    /// An array of primitives is wrapped as a list.
    WrapPrimitives,
}

/// The Yeti types that some Java types turn into by themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Native {
    Unit,
    Boolean,
    Number,
    String,
}

impl JavaType {
    /// What a result, a field, an element or a parameter of this type is in Yeti, unless it keeps its Java type.
    pub(crate) fn native(&self) -> Option<Native> {
        match self {
            Self::Primitive(Primitive::Void) => Some(Native::Unit),
            Self::Primitive(Primitive::Boolean) => Some(Native::Boolean),
            Self::Primitive(Primitive::Char) => Some(Native::String),
            Self::Primitive(_) => Some(Native::Number),
            Self::Class(name) => match name.as_str() {
                BOOLEAN => Some(Native::Boolean),
                NUM => Some(Native::Number),
                STRING => Some(Native::String),
                _ => None,
            },
            Self::Array(_) => None,
        }
    }

    /// What a value of unknown type is taken for when it must become this type, unless it is taken for this type.
    pub(crate) fn presumed_source(&self) -> Option<Native> {
        match self {
            Self::Class(name) if name == CHAR_SEQUENCE => Some(Native::String),
            Self::Class(name) if name == NUMBER || Primitive::boxed_by(name).is_some_and(Primitive::is_numeric) => {
                Some(Native::Number)
            }
            _ => self.native(),
        }
    }
}

/// How far a conversion is from an exact fit. Overloads are ranked by the sums over their arguments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost {
    pub(super) distance: u32,
    /// Decides between equal distances, for the conversion that loses least.
    pub(super) loss: u32,
}

impl Cost {
    const OBJECT: Self = Self::new(10, 0);

    const fn new(distance: u32, loss: u32) -> Self {
        Self { distance, loss }
    }
}

/// A way to give a Yeti value to Java.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) conversion: Conversion,
    pub(crate) cost: Cost,
    /// A part of the source that is not known yet, and the Java type that it must be made to fit first.
    pub(crate) presumption: Option<(Type, JavaType)>,
}

impl Hierarchy<'_> {
    /// How a value of type `source` becomes a `target`, if it can. This changes no type.
    pub(crate) fn plan(&self, types: &Types, source: Type, target: &JavaType) -> Option<Plan> {
        let class = match target {
            JavaType::Class(name) => name.as_str(),
            _ => "",
        };
        let same = |fits: bool, distance| fits.then_some((Conversion::Same, Cost::new(distance, 0)));
        let (conversion, cost) = match Kind::of(types, source) {
            Kind::Error => (Conversion::Same, Cost::default()),
            Kind::JavaClass(OBJECT) | Kind::Unit if class == OBJECT => (Conversion::Same, Cost::default()),
            Kind::String if class == OBJECT => (Conversion::NullableString, Cost::OBJECT),
            _ if class == OBJECT => (Conversion::Same, Cost::OBJECT),
            Kind::Unknown => {
                let presumption = Some((source, target.clone()));
                return Some(Plan { conversion: Conversion::Same, cost: Cost::OBJECT, presumption });
            }
            Kind::Unit => same(target.is_reference(), 1)?,
            Kind::Boolean if class == BOOLEAN => (Conversion::Same, Cost::new(0, 1)),
            Kind::Boolean if *target == JavaType::Primitive(Primitive::Boolean) => {
                (Conversion::Primitive(Primitive::Boolean), Cost::default())
            }
            Kind::Number => from_number(target)?,
            Kind::String => from_string(target)?,
            Kind::Function { .. } => same(class == "yeti.lang.Fun", 0)?,
            Kind::Structure(_) => same(class == "yeti.lang.Struct", 0)?,
            Kind::Variant(_) => same(class == "yeti.lang.Tag", 0)?,
            Kind::Map { family: MapFamily::Hash, .. } if class == "yeti.lang.Hash" => {
                (Conversion::Hash, Cost::new(1, 0))
            }
            Kind::Map { family: MapFamily::Hash, .. } => same(class == "java.util.Map", 0)?,
            Kind::Map { family: MapFamily::Any, .. } => return None,
            Kind::Map { family, value, .. } => match target {
                JavaType::Array(element) => return self.plan_array(types, value, element),
                _ => from_list(family, class)?,
            },
            Kind::JavaClass(_) | Kind::JavaArray(_) => {
                let source = JavaType::of(types, source)?;
                same(self.is_subtype(&source, target), u32::from(source != *target))?
            }
            Kind::Boolean | Kind::Opaque { .. } | Kind::Marker => return None,
        };
        Some(Plan { conversion, cost, presumption: None })
    }

    fn plan_array(&self, types: &Types, source: Type, element: &JavaType) -> Option<Plan> {
        let each = self.plan(types, source, element)?;
        // An array of objects takes the elements as they are, so only an exact fit is better.
        let loss = match each.cost.distance {
            _ if element.is_class(OBJECT) => 1,
            0 => 0,
            distance => distance * 16 + each.cost.loss,
        };
        let conversion = Conversion::Array { element: element.clone(), each: Box::new(each.conversion) };
        Some(Plan { conversion, cost: Cost::new(3, loss), presumption: each.presumption })
    }
}

fn from_number(target: &JavaType) -> Option<(Conversion, Cost)> {
    const BY_LOSS: [Primitive; 6] =
        [Primitive::Double, Primitive::Long, Primitive::Int, Primitive::Float, Primitive::Short, Primitive::Byte];
    let cost = |primitive, extra| {
        let loss = BY_LOSS.iter().position(|&other| other == primitive)? as u32;
        Some(Cost::new(if primitive == Primitive::Double { 2 } else { 4 }, loss + extra))
    };
    Some(match target {
        &JavaType::Primitive(primitive) => (Conversion::Primitive(primitive), cost(primitive, 0)?),
        JavaType::Class(name) => match name.as_str() {
            NUM => (Conversion::Same, Cost::new(0, 0)),
            NUMBER => (Conversion::Same, Cost::new(1, 0)),
            BIG_DECIMAL => (Conversion::BigDecimal, Cost::new(4, 12)),
            BIG_INTEGER => (Conversion::BigInteger, Cost::new(4, 13)),
            name => {
                let primitive = Primitive::boxed_by(name)?;
                (Conversion::Boxed(primitive), cost(primitive, 6)?)
            }
        },
        JavaType::Array(_) => return None,
    })
}

fn from_string(target: &JavaType) -> Option<(Conversion, Cost)> {
    const CHAR: JavaType = JavaType::Primitive(Primitive::Char);
    const BUILDERS: [&str; 2] = ["java.lang.StringBuilder", "java.lang.StringBuffer"];
    Some(match target {
        JavaType::Class(name) if name == STRING => (Conversion::NullableString, Cost::new(0, 0)),
        JavaType::Class(name) if name == CHAR_SEQUENCE => (Conversion::NullableString, Cost::new(1, 0)),
        JavaType::Array(element) if **element == CHAR => (Conversion::Characters, Cost::new(2, 0)),
        JavaType::Class(name) => (Conversion::Builder(BUILDERS.iter().find(|&class| class == name)?), Cost::new(3, 0)),
        _ if *target == CHAR => (Conversion::Primitive(Primitive::Char), Cost::new(5, 0)),
        _ => return None,
    })
}

fn from_list(family: MapFamily, class: &str) -> Option<(Conversion, Cost)> {
    Some(match class {
        "yeti.lang.MList" if family == MapFamily::Array => (Conversion::Same, Cost::new(0, 0)),
        "yeti.lang.AList" => (Conversion::Same, Cost::new(1, 0)),
        "yeti.lang.AIter" => (Conversion::Same, Cost::new(1, 1)),
        "java.util.List" => (Conversion::List, Cost::new(2, 0)),
        "java.util.Collection" => (Conversion::List, Cost::new(2, 1)),
        "java.lang.Iterable" => (Conversion::List, Cost::new(4, 0)),
        "java.util.Set" => (Conversion::Set, Cost::new(4, 1)),
        _ => return None,
    })
}

/// The class that all values of the Yeti type `ty` are instances of.
pub(crate) fn representation(types: &Types, ty: Type) -> JavaType {
    JavaType::of(types, ty).unwrap_or_else(|| {
        JavaType::class(match Kind::of(types, ty) {
            Kind::Boolean => BOOLEAN,
            Kind::Number => NUM,
            Kind::String => STRING,
            Kind::Function { .. } => "yeti.lang.Fun",
            Kind::Structure(_) => "yeti.lang.Struct",
            Kind::Variant(_) => "yeti.lang.Tag",
            Kind::Map { family: MapFamily::Array, .. } => "yeti.lang.MList",
            Kind::Map { family: MapFamily::List | MapFamily::ListOrArray, .. } => "yeti.lang.AList",
            Kind::Map { family: MapFamily::Hash, .. } => "java.util.Map",
            _ => OBJECT,
        })
    })
}
