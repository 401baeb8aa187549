//! The classes that one file sees, and how they are related.
//!
//! Class files may be damaged and inherit in a circle, so every walk upwards visits a class once, which is why it ends.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{Absence, Class, JavaType, Library, OBJECT, Visibility, package_of};

/// A class, then its superclasses from the nearest, then all of their interfaces from the nearest.
pub(crate) type Lineage = Rc<[Arc<Class>]>;

/// What every array is, besides an `Object`.
const ARRAY_INTERFACES: [&str; 2] = ["java.lang.Cloneable", "java.io.Serializable"];

#[derive(Debug)]
pub(crate) struct Hierarchy<'a> {
    library: &'a Library,
    /// The file's own package.
    package: SmolStr,
    /// Those that the file and the modules that it loads define. They hide older builds of them on the class path.
    defined: FxHashMap<SmolStr, Arc<Class>>,
    lineages: RefCell<FxHashMap<SmolStr, Lineage>>,
}

impl<'a> Hierarchy<'a> {
    pub(crate) fn new(library: &'a Library, package: &str) -> Self {
        Self { library, package: package.into(), defined: FxHashMap::default(), lineages: RefCell::default() }
    }

    /// Adds a class that is defined in Yeti, or replaces what was known of it.
    pub(crate) fn define(&mut self, class: Arc<Class>) {
        self.lineages.get_mut().remove(&class.name);
        self.defined.insert(class.name.clone(), class);
    }

    pub(crate) fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }

    pub(crate) fn defined(&self) -> impl Iterator<Item = &Arc<Class>> {
        self.defined.values()
    }

    pub(crate) fn class(&self, name: &str) -> Result<Arc<Class>, Absence> {
        self.defined.get(name).map_or_else(|| self.library.class(name), |class| Ok(Arc::clone(class)))
    }

    /// The full name of a class of the file's own package.
    pub(crate) fn in_package(&self, name: &str) -> SmolStr {
        if self.package.is_empty() { name.into() } else { smol_str::format_smolstr!("{}.{name}", self.package) }
    }

    pub(crate) fn shares_package(&self, class: &Class) -> bool {
        package_of(&class.name) == self.package
    }

    pub(crate) fn is_accessible(&self, class: &Class) -> bool {
        class.traits.visibility == Visibility::Public || self.shares_package(class)
    }

    pub(crate) fn lineage(&self, name: &str) -> Result<Lineage, Absence> {
        if let Some(known) = self.lineages.borrow().get(name) {
            return Ok(Rc::clone(known));
        }
        let (mut lineage, mut seen) = (Vec::new(), FxHashSet::default());
        let mut next = Some(SmolStr::from(name));
        while let Some(name) = next.filter(|name| seen.insert(name.clone())) {
            let class = self.class(&name)?;
            next = class.superclass.clone();
            lineage.push(class);
        }
        let mut visited = 0;
        while let Some(class) = lineage.get(visited).cloned() {
            for interface in class.interfaces.iter().filter(|&interface| seen.insert(interface.clone())) {
                lineage.push(self.class(interface)?);
            }
            visited += 1;
        }
        let lineage = Lineage::from(lineage);
        self.lineages.borrow_mut().insert(name.into(), Rc::clone(&lineage));
        Ok(lineage)
    }

    /// A class that cannot be read is only itself and an `Object`.
    pub(crate) fn is_subclass(&self, class: &str, ancestor: &str) -> bool {
        class == ancestor
            || ancestor == OBJECT
            || self.lineage(class).is_ok_and(|lineage| lineage.iter().any(|class| class.name == ancestor))
    }

    pub(crate) fn is_subtype(&self, source: &JavaType, target: &JavaType) -> bool {
        match (source, target) {
            (JavaType::Class(source), JavaType::Class(target)) => self.is_subclass(source, target),
            (JavaType::Array(source), JavaType::Array(target)) => self.is_subtype(source, target),
            (JavaType::Array(_), JavaType::Class(target)) => target == OBJECT || ARRAY_INTERFACES.contains(&&**target),
            _ => source == target,
        }
    }

    /// Whether a checked cast from `source` to `target` is allowed.
    pub(crate) fn is_castable(&self, source: &JavaType, target: &JavaType) -> bool {
        match (source, target) {
            _ if self.is_subtype(source, target) || self.is_subtype(target, source) => true,
            (JavaType::Class(source), JavaType::Class(_)) => self.class(source).is_ok_and(|class| class.is_interface),
            _ => false,
        }
    }

    /// The nearest accessible superclass of both; where that is `Object`, the nearest interface of both, if any.
    pub(crate) fn common_ancestor(&self, first: &str, second: &str) -> Option<SmolStr> {
        if self.is_subclass(first, second) {
            return Some(second.into());
        }
        let lineage = self.lineage(first).ok()?;
        let is_common = |class: &&Arc<Class>| class.name == first || class.name != OBJECT && self.is_accessible(class);
        let common = lineage.iter().filter(is_common).find(|class| self.is_subclass(second, &class.name));
        Some(common.map_or(SmolStr::new_static(OBJECT), |class| class.name.clone()))
    }
}
