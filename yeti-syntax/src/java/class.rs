//! The signatures of a class, whether it was read from a class file or is defined in Yeti.

use smol_str::SmolStr;

use super::{JavaType, simple_name};

/// The name of every constructor.
pub(crate) const CONSTRUCTOR: &str = "<init>";

/// Private members are left out of the model altogether.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Visibility {
    #[default]
    Public,
    Protected,
    Package,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traits {
    pub(crate) visibility: Visibility,
    pub(crate) is_static: bool,
    /// A sealed class counts as final, since Yeti code is never among its permitted subclasses.
    pub(crate) is_final: bool,
    pub(crate) is_abstract: bool,
    /// A bridge, or another member that a compiler made up. It can implement a method, but is not called by name.
    pub(crate) is_synthetic: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Class {
    pub(crate) name: SmolStr,
    pub(crate) traits: Traits,
    pub(crate) is_interface: bool,
    /// It is defined in Yeti and may capture bindings, so only the scope of its definition can construct it.
    pub(crate) is_local: bool,
    pub(crate) superclass: Option<SmolStr>,
    pub(crate) interfaces: Vec<SmolStr>,
    pub(crate) fields: Vec<Field>,
    /// Sorted by name, constructors included.
    pub(super) methods: Vec<Method>,
}

impl Class {
    pub(crate) fn named(name: SmolStr) -> Self {
        Self { name, ..Self::default() }
    }

    pub(crate) fn with_methods(mut self, methods: impl IntoIterator<Item = Method>) -> Self {
        self.methods.extend(methods);
        self.methods.sort_by(|left, right| left.name.cmp(&right.name));
        self
    }

    /// Its own methods and constructors.
    pub(crate) fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// Its own methods of that name.
    pub(crate) fn methods_named(&self, name: &str) -> &[Method] {
        let rest = &self.methods[self.methods.partition_point(|method| method.name.as_str() < name)..];
        &rest[..rest.partition_point(|method| method.name == name)]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) name: SmolStr,
    pub(crate) traits: Traits,
    pub(crate) ty: JavaType,
    pub(crate) constant: Option<Constant>,
}

/// The value of a static field that is a numeric constant. Yeti counts a `char` constant among them.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "jvm"), allow(dead_code, reason = "only the lowering reads the values"))]
pub(crate) enum Constant {
    Integer(i64),
    Float(f64),
}

#[derive(Clone, Debug)]
pub(crate) struct Method {
    pub(crate) name: SmolStr,
    pub(crate) traits: Traits,
    pub(crate) parameters: Box<[JavaType]>,
    pub(crate) result: JavaType,
}

impl Method {
    /// The method as Java source would declare it in `class`, without packages.
    pub(crate) fn signature(&self, class: &str) -> String {
        let short = |ty: &JavaType| simple_name(&ty.to_string()).to_owned();
        let parameters = self.parameters.iter().map(short).collect::<Vec<_>>().join(", ");
        if self.name == CONSTRUCTOR {
            format!("{}({parameters})", simple_name(class))
        } else {
            format!("{} {}({parameters})", short(&self.result), self.name)
        }
    }
}
