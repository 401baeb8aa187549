//! Yeti's types, as declared to `typing-core`.

mod aliases;
mod notation;

use source_core::Names;
use typing_core::{Constraints, Constructor, Declaration, Form, Marks, Row, Type, Types, Variance, View};

pub(crate) use self::aliases::Alias;
pub(crate) use self::notation::YetiNotation;

/// `^a`: the type can be compared with `<`.
pub(crate) const ORDERED: Constraints = Constraints::flag::<0>();
/// `'_a`: values of the type may be kept in mutable storage. Every type meets this; it only spreads to variables.
pub(crate) const TAINTED: Constraints = Constraints::flag::<1>();

/// The field can be assigned.
pub(crate) const MUTABLE: Marks = Marks::flag::<0>();
/// Reading the field may run a getter.
pub(crate) const COMPUTED: Marks = Marks::flag::<1>();

/// The constructors that every store starts with, in the order of their indices.
#[derive(Clone, Copy)]
enum Builtin {
    Unit,
    Boolean,
    Number,
    String,
    NoKey,
    ListKind,
    HashKind,
    Function,
    Map,
    Structure,
    Variant,
    JavaArray,
    Typedef,
}

impl Builtin {
    const ALL: [Self; 13] = [
        Self::Unit,
        Self::Boolean,
        Self::Number,
        Self::String,
        Self::NoKey,
        Self::ListKind,
        Self::HashKind,
        Self::Function,
        Self::Map,
        Self::Structure,
        Self::Variant,
        Self::JavaArray,
        Self::Typedef,
    ];

    fn of(constructor: Constructor) -> Option<Self> {
        Self::ALL.get(constructor.index()).copied()
    }

    /// Compiled modules refer to constructors by these names.
    fn declaration(self) -> Declaration {
        let ordered = |name| Declaration::named(name).with_constraints(ORDERED);
        let declaration = match self {
            Self::Unit => Declaration::named("()"),
            Self::Boolean => Declaration::named("boolean"),
            Self::Number => ordered("number"),
            Self::String => ordered("string"),
            Self::NoKey => ordered("none"),
            Self::ListKind => ordered("list"),
            Self::HashKind => Declaration::named("hash"),
            Self::Function => Declaration::new("->", Form::Function),
            Self::Map => ordered("map"),
            Self::Structure => Declaration::new("structure", Form::Record).with_recursion().with_capabilities(MUTABLE),
            Self::Variant => Declaration::new("variant", Form::Variant).with_recursion().with_constraints(ORDERED),
            Self::JavaArray => Declaration::named("[]"),
            Self::Typedef => Declaration::named("typedef").with_variances([Variance::Covariant]),
        };
        declaration.with_constraints(TAINTED)
    }
}

/// What a type is, in Yeti's terms.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind<'a> {
    /// Already reported.
    Error,
    Unknown,
    Unit,
    Boolean,
    Number,
    String,
    Function {
        parameter: Type,
        result: Type,
    },
    Map {
        family: MapFamily,
        key: Type,
        value: Type,
    },
    Structure(Row<'a>),
    Variant(Row<'a>),
    /// A class by its full dotted name or, as the element of an array, a primitive type.
    JavaClass(&'a str),
    JavaArray(Type),
    /// `name` is the module's, with slashes, then a colon and the typedef's.
    Opaque {
        name: &'a str,
        arguments: &'a [Type],
    },
    /// A hidden argument of a map.
    Marker,
}

/// The most specific alias of the map type that fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MapFamily {
    List,
    Array,
    ListOrArray,
    Hash,
    Any,
}

impl<'a> Kind<'a> {
    #[inline]
    pub(crate) fn of(types: &'a Types, ty: Type) -> Self {
        match types.view(ty) {
            View::Variable => Self::Unknown,
            View::Row(row) => match Builtin::of(row.constructor()) {
                Some(Builtin::Structure) => Self::Structure(row),
                Some(Builtin::Variant) => Self::Variant(row),
                _ => Self::Error,
            },
            View::Apply(constructor, arguments) => match (Builtin::of(constructor), arguments) {
                (Some(Builtin::Unit), _) => Self::Unit,
                (Some(Builtin::Boolean), _) => Self::Boolean,
                (Some(Builtin::Number), _) => Self::Number,
                (Some(Builtin::String), _) => Self::String,
                (Some(Builtin::Function), &[parameter, result]) => Self::Function { parameter, result },
                (Some(Builtin::Map), &[key, value, kind]) => Self::Map { family: family(types, key, kind), key, value },
                (Some(Builtin::JavaArray), &[element]) => Self::JavaArray(element),
                (Some(_), _) => Self::Marker,
                (None, _) => {
                    let name = types.declaration(constructor).name();
                    name.strip_prefix('~').map_or(Self::Opaque { name, arguments }, Self::JavaClass)
                }
            },
            _ => Self::Error,
        }
    }
}

fn family(types: &Types, key: Type, kind: Type) -> MapFamily {
    let builtin = |ty| if let View::Apply(constructor, _) = types.view(ty) { Builtin::of(constructor) } else { None };
    let key_is_unknown = matches!(types.view(key), View::Variable);
    match (builtin(key), builtin(kind)) {
        (Some(Builtin::NoKey), _) => MapFamily::List,
        (Some(Builtin::Number), Some(Builtin::ListKind)) => MapFamily::Array,
        (_, Some(Builtin::ListKind)) if key_is_unknown => MapFamily::ListOrArray,
        (_, Some(Builtin::ListKind)) | (Some(Builtin::Number), None) => MapFamily::Any,
        (_, None) if key_is_unknown => MapFamily::Any,
        _ => MapFamily::Hash,
    }
}

/// The built-in types and constructors of one store.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vocabulary {
    pub(crate) unit: Type,
    pub(crate) boolean: Type,
    pub(crate) number: Type,
    pub(crate) string: Type,
    pub(crate) structure: Constructor,
    pub(crate) variant: Constructor,
    /// Bundles a typedef's definition with its parameters, so that they are instantiated together.
    pub(crate) typedef: Constructor,
    no_key: Type,
    list_kind: Type,
    hash_kind: Type,
    function: Constructor,
    map: Constructor,
    java_array: Constructor,
}

impl Vocabulary {
    /// A new store that knows Yeti's constructors and notation.
    pub(crate) fn with_store(names: Names) -> (Self, Types) {
        let mut types = Types::new().with_names(names).with_notation(&YetiNotation::PLAIN);
        let constructors = Builtin::ALL.map(|builtin| types.declare(builtin.declaration()));
        let constructor = |builtin: Builtin| constructors[builtin as usize];
        let mut constant = |builtin| types.apply(constructor(builtin), &[]);
        let vocabulary = Self {
            unit: constant(Builtin::Unit),
            boolean: constant(Builtin::Boolean),
            number: constant(Builtin::Number),
            string: constant(Builtin::String),
            no_key: constant(Builtin::NoKey),
            list_kind: constant(Builtin::ListKind),
            hash_kind: constant(Builtin::HashKind),
            structure: constructor(Builtin::Structure),
            variant: constructor(Builtin::Variant),
            typedef: constructor(Builtin::Typedef),
            function: constructor(Builtin::Function),
            map: constructor(Builtin::Map),
            java_array: constructor(Builtin::JavaArray),
        };
        (vocabulary, types)
    }

    #[inline]
    pub(crate) fn function(&self, types: &mut Types, parameter: Type, result: Type) -> Type {
        types.apply(self.function, &[parameter, result])
    }

    /// A list or an array of `value`, as `family` says; any other family gives a map whose key is unknown.
    pub(crate) fn collection(&self, types: &mut Types, family: MapFamily, value: Type) -> Type {
        let key = match family {
            MapFamily::List => self.no_key,
            MapFamily::Array => self.number,
            _ => types.variable(),
        };
        self.map(types, family, key, value)
    }

    pub(crate) fn map(&self, types: &mut Types, family: MapFamily, key: Type, value: Type) -> Type {
        let kind = match family {
            MapFamily::Hash => self.hash_kind,
            MapFamily::Any => types.variable(),
            _ => self.list_kind,
        };
        types.apply(self.map, &[key, value, kind])
    }

    /// `name` is a full dotted class name, or a primitive type.
    pub(crate) fn java_class(&self, types: &mut Types, name: &str) -> Type {
        let constructor = nominal(types, &format!("~{name}"));
        types.apply(constructor, &[])
    }

    pub(crate) fn java_array(&self, types: &mut Types, element: Type) -> Type {
        types.apply(self.java_array, &[element])
    }
}

/// The constructor of a Java class or an opaque type. Its name alone identifies it, across modules too.
pub(crate) fn nominal(types: &mut Types, name: &str) -> Constructor {
    types.constructor(name).unwrap_or_else(|| types.declare(Declaration::named(name).with_constraints(TAINTED)))
}
