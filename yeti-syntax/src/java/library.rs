//! The compiled classes that a build can see.

use std::sync::{Arc, PoisonError, RwLock};

use codegen_jvm::class_path::{self, Access, ClassPath};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::types::dotted;
use super::{Class, Constant, Field, JavaType, Method, Traits, Visibility};

/// Why a class cannot be had.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Absence {
    /// There is no class of this name.
    Missing(SmolStr),
    /// There is no JDK, or a class file or a jar is damaged, as this says.
    Unreadable(String),
}

/// The classes of the run time, the JDK and the class path. All of a build's threads share one.
///
/// Nothing is opened until a class is asked for, and each class is read once.
#[derive(Debug)]
pub(crate) struct Library {
    class_path: Arc<ClassPath>,
    known: RwLock<FxHashMap<SmolStr, Arc<Class>>>,
}

impl Library {
    pub(crate) fn new(class_path: Arc<ClassPath>) -> Self {
        Self { class_path, known: RwLock::default() }
    }

    /// Adds classes that are defined in Yeti.
    pub(crate) fn with_classes<'a>(self, classes: impl Iterator<Item = &'a Arc<Class>>) -> Self {
        let known = classes.map(|class| (class.name.clone(), Arc::clone(class))).collect();
        Self { known: RwLock::new(known), ..self }
    }

    pub(super) fn class(&self, name: &str) -> Result<Arc<Class>, Absence> {
        if let Some(known) = self.known.read().unwrap_or_else(PoisonError::into_inner).get(name) {
            return Ok(Arc::clone(known));
        }
        let class = Arc::new(runtime_class(name).unwrap_or_else(|| self.read(name))?);
        self.known.write().unwrap_or_else(PoisonError::into_inner).insert(name.into(), Arc::clone(&class));
        Ok(class)
    }

    fn read(&self, name: &str) -> Result<Class, Absence> {
        match self.class_path.class(&name.replace('.', "/")) {
            Ok(Some(file)) => Ok(class(&file)),
            Ok(None) => Err(Absence::Missing(name.into())),
            Err(error) => Err(Absence::Unreadable(error.to_string())),
        }
    }
}

#[cfg(feature = "jvm")]
fn runtime_class(name: &str) -> Option<Result<Class, Absence>> {
    let internal = name.starts_with("yeti.").then(|| name.replace('.', "/"))?;
    let (_, bytes) = yeti_runtime::classes().iter().find(|(candidate, _)| *candidate == internal)?;
    let file = class_path::Class::read(bytes).map_err(|error| Absence::Unreadable(error.to_string()));
    Some(file.map(|file| class(&file)))
}

/// Without the run time's class files, only its exceptions are known, and only by what they inherit.
#[cfg(not(feature = "jvm"))]
fn runtime_class(name: &str) -> Option<Result<Class, Absence>> {
    let class = Class { superclass: Some("java.lang.RuntimeException".into()), ..Class::named(name.into()) };
    let unavailable = || Absence::Unreadable("the run time's classes come with the `jvm` feature".to_owned());
    name.strip_prefix("yeti.lang.").map(|name| name.ends_with("Exception").then_some(class).ok_or_else(unavailable))
}

fn class(file: &class_path::Class) -> Class {
    let is_final = file.access().is_final() || file.attribute("PermittedSubclasses").is_some();
    let class = Class {
        traits: Traits { is_final, ..traits(file.access()) },
        is_interface: file.access().is_interface(),
        superclass: file.superclass().map(dotted),
        interfaces: file.interfaces().iter().map(|name| dotted(name)).collect(),
        fields: file.fields().iter().filter(|field| !field.access().is_private()).map(field).collect(),
        ..Class::named(dotted(file.name()))
    };
    class.with_methods(file.methods().iter().filter(|method| !method.access().is_private()).map(method))
}

fn field(field: &class_path::Field) -> Field {
    let traits = traits(field.access());
    let constant = match field.constant().filter(|_| traits.is_static && traits.is_final) {
        Some(&class_path::Constant::Int(value)) => Some(Constant::Integer(value.into())),
        Some(&class_path::Constant::Long(value)) => Some(Constant::Integer(value)),
        Some(&class_path::Constant::Float(value)) => Some(Constant::Float(value.into())),
        Some(&class_path::Constant::Double(value)) => Some(Constant::Float(value)),
        _ => None,
    };
    let constant = constant.filter(|_| field.descriptor() != "Z");
    Field { name: field.name().into(), traits, ty: JavaType::from_descriptor(field.descriptor()), constant }
}

fn method(method: &class_path::Method) -> Method {
    Method {
        name: method.name().into(),
        traits: traits(method.access()),
        parameters: method.parameters().map(JavaType::from_descriptor).collect(),
        result: JavaType::from_descriptor(method.result()),
    }
}

fn traits(access: Access) -> Traits {
    let visibility = match (access.is_public(), access.is_protected()) {
        (true, _) => Visibility::Public,
        (_, true) => Visibility::Protected,
        _ => Visibility::Package,
    };
    Traits {
        visibility,
        is_static: access.is_static(),
        is_final: access.is_final(),
        is_abstract: access.is_abstract(),
        is_synthetic: access.is_synthetic(),
    }
}
