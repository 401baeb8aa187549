//! Finding the methods and fields that a class has or inherits.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::{CONSTRUCTOR, Class, Field, Hierarchy, JavaType, Method, Traits, Visibility};

/// A method or a field, and the class that declares it.
#[derive(Debug)]
pub(crate) struct Member<'a, T> {
    pub(crate) class: &'a Arc<Class>,
    pub(crate) declared: &'a T,
}

/// The methods called `name` of the class with this `lineage`, without those that are overridden.
pub(crate) fn methods<'a>(lineage: &'a [Arc<Class>], name: &str) -> Vec<Member<'a, Method>> {
    let mut seen = FxHashSet::default();
    inherited(lineage, name)
        .filter(|method| !method.declared.traits.is_synthetic && seen.insert(&method.declared.parameters))
        .collect()
}

/// Every declaration of a method called `name` that the class with this `lineage` inherits or overrides.
pub(crate) fn inherited<'a>(lineage: &'a [Arc<Class>], name: &str) -> impl Iterator<Item = Member<'a, Method>> {
    lineage.iter().enumerate().flat_map(move |(index, class)| {
        let is_inherited = move |method: &&Method| {
            index == 0 || name != CONSTRUCTOR && !(class.is_interface && method.traits.is_static)
        };
        class.methods_named(name).iter().filter(is_inherited).map(move |declared| Member { class, declared })
    })
}

pub(crate) fn field<'a>(lineage: &'a [Arc<Class>], name: &str) -> Option<Member<'a, Field>> {
    lineage.iter().find_map(|class| {
        class.fields.iter().find(|field| field.name == name).map(|declared| Member { class, declared })
    })
}

/// The names of all public methods and fields, some more than once.
pub(crate) fn names(lineage: &[Arc<Class>]) -> impl Iterator<Item = &str> {
    let members = lineage.iter().flat_map(|class| {
        let methods = class.methods().iter().map(|method| (method.name.as_str(), method.traits));
        methods.chain(class.fields.iter().map(|field| (field.name.as_str(), field.traits)))
    });
    let is_offered = |name: &str, traits: Traits| traits.visibility == Visibility::Public && !name.starts_with('<');
    members.filter(move |&(name, traits)| is_offered(name, traits)).map(|(name, _)| name)
}

/// The abstract methods that the class with this `lineage` has no code for, the nearest first.
pub(crate) fn unimplemented(lineage: &[Arc<Class>]) -> Vec<Member<'_, Method>> {
    fn key(method: &Method) -> (&str, &[JavaType], &JavaType) {
        (&method.name, &method.parameters, &method.result)
    }
    let declarations = || {
        let all =
            lineage.iter().flat_map(|class| class.methods().iter().map(move |declared| Member { class, declared }));
        all.filter(|method| !method.declared.traits.is_static && method.declared.name != CONSTRUCTOR)
    };
    // The nearest declaration in a class decides. Among interfaces, a default method anywhere does.
    let mut deciding: FxHashMap<_, Member<'_, Method>> = FxHashMap::default();
    for method in declarations() {
        let earlier = deciding.get(&key(method.declared));
        if earlier.is_none_or(|earlier| earlier.class.is_interface && !method.declared.traits.is_abstract) {
            deciding.insert(key(method.declared), method);
        }
    }
    let decides = |method: &Method| std::ptr::eq(deciding[&key(method)].declared, method);
    declarations().filter(|method| method.declared.traits.is_abstract && decides(method.declared)).collect()
}

/// Where a member is used from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site<'a> {
    /// The class definitions around the use, outermost first.
    pub(crate) enclosing: &'a [SmolStr],
    /// The class that the member is sought in.
    pub(crate) receiver: &'a Arc<Class>,
    /// It is reached through `super`, or is the constructor after `extends`.
    pub(crate) is_super: bool,
}

impl Hierarchy<'_> {
    /// The class that compiled code must name to reach a member of `declaring`, or `None` if it may not be used.
    pub(crate) fn route(&self, site: Site<'_>, declaring: &Arc<Class>, traits: Traits) -> Option<Arc<Class>> {
        if traits.visibility == Visibility::Public || self.shares_package(declaring) {
            // The JVM finds the methods of `Object` through an interface only by a special rule.
            let first = if site.receiver.is_interface && !declaring.is_interface { declaring } else { site.receiver };
            return [first, declaring].into_iter().find(|class| self.is_accessible(class)).cloned();
        }
        if traits.visibility != Visibility::Protected {
            return None;
        }
        if site.is_super {
            return Some(Arc::clone(site.receiver));
        }
        let inherits = |heir: &&SmolStr| {
            self.is_subclass(heir, &declaring.name) && (traits.is_static || self.is_subclass(&site.receiver.name, heir))
        };
        self.class(site.enclosing.iter().rfind(inherits)?).ok()
    }
}
