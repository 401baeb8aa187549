//! The rules for Java classes, members and conversions.

mod calls;
mod casts;
mod coercions;
mod definitions;
mod facts;
mod fields;
mod names;
mod signatures;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;
use source_core::{Diagnostic, Span};
use typing_core::scopes::Scopes;
use typing_core::{Declaration, Type};

pub(crate) use self::facts::{Call, DefinedMethod, Definition, FieldUse, JavaFacts};
use super::{Checker, Environment};
use crate::java::{Class, Hierarchy, JavaType, Native, package_of};
use crate::library;
use crate::syntax::tree::{BindingId, Catch, ExpressionId, ExpressionKind, Header, JavaExpression, JavaTypeName, Tree};
use crate::types::{Kind, ORDERED, TAINTED};

const THROWABLE: &str = "java.lang.Throwable";

/// The state of the Java rules within one file.
#[derive(Debug)]
pub(super) struct JavaScope<'a> {
    hierarchy: Hierarchy<'a>,
    names: Scopes<names::ClassName>,
    /// The full name of the file's own class.
    unit: SmolStr,
    is_module: bool,
    /// Where each class of the file is defined, by its full name.
    places: FxHashMap<SmolStr, Span>,
    /// How many local classes have had each name.
    namesakes: FxHashMap<SmolStr, u32>,
    /// The classes whose parents or signatures have errors, so that nobody can tell what members they lack.
    faulty: FxHashSet<SmolStr>,
    /// Why classes could not be read. Each reason is reported once.
    unreadable: FxHashSet<String>,
    /// The class definitions around the present place, outermost first.
    enclosing: Vec<SmolStr>,
    /// The `this` of the innermost class, where it is in scope, and that class.
    instance: Option<(BindingId, Arc<Class>)>,
    /// In source order.
    open_sections: Vec<casts::Section>,
}

impl<'a> JavaScope<'a> {
    pub(super) fn new(tree: &Tree, unit_name: &str, environment: &'a dyn Environment) -> Self {
        let is_module = matches!(tree.header, Header::Module { .. });
        let unit = if is_module { SmolStr::from(unit_name.to_lowercase()) } else { unit_name.into() };
        let hierarchy = Hierarchy::new(environment.classes(), package_of(&unit));
        Self {
            hierarchy,
            names: Scopes::new(),
            unit,
            is_module,
            places: FxHashMap::default(),
            namesakes: FxHashMap::default(),
            faulty: FxHashSet::default(),
            unreadable: FxHashSet::default(),
            enclosing: Vec::new(),
            instance: None,
            open_sections: Vec::new(),
        }
    }

    pub(super) fn enter(&mut self) {
        self.names.enter();
    }

    pub(super) fn leave(&mut self) {
        self.names.leave();
    }

    fn is_faulty(&self, lineage: &[Arc<Class>]) -> bool {
        lineage.iter().any(|class| self.faulty.contains(&class.name))
    }

    /// Makes the classes of a loaded module known.
    pub(super) fn add_classes(&mut self, classes: &[Arc<Class>]) {
        classes.iter().for_each(|class| self.hierarchy.define(Arc::clone(class)));
    }

    /// The classes of this file and of the modules below it, whose instances its value may hand out.
    pub(super) fn classes(&self) -> Vec<Arc<Class>> {
        self.hierarchy.defined().cloned().collect()
    }
}

impl Checker<'_> {
    pub(super) fn java_expression(&mut self, id: ExpressionId, java: &JavaExpression) -> Type {
        let ty = match *java {
            JavaExpression::New { class, ref arguments } => self.new_object(id, class, arguments),
            JavaExpression::NewArray { element, length } => {
                self.check(length, self.vocabulary.number, "the length of an array must be a number");
                let array = JavaTypeName { dimensions: element.dimensions + 1, ..element };
                let Some(JavaType::Array(element)) = self.usable_type(array) else { return Type::ERROR };
                self.findings.java.types.insert(id, (*element).clone());
                self.yeti_type(&JavaType::Array(element))
            }
            JavaExpression::ClassOf(class) => {
                let class = self.usable_type(class);
                self.findings.java.types.extend(class.map(|class| (id, class)));
                self.class_type("java.lang.Class")
            }
            JavaExpression::InstanceOf { value, class } => {
                let tested = value.map(|value| self.infer(value));
                let class = self.usable_type(class).filter(|ty| self.demand_reference(ty, class.name.span));
                self.findings.java.types.extend(class.map(|class| (id, class)));
                let any = self.types.variable();
                if tested.is_some() { self.vocabulary.boolean } else { self.function(any, self.vocabulary.boolean) }
            }
            JavaExpression::Member { receiver, member, arguments: Some(ref arguments) } => {
                self.method_call(id, receiver, member, arguments)
            }
            JavaExpression::Member { receiver, member, arguments: None } => self.java_field_value(id, receiver, member),
        };
        self.types.located(ty, self.span(id))
    }

    /// The type of the exception that `catch` binds.
    pub(super) fn caught_exception(&mut self, catch: &Catch) -> Type {
        let name = self.full_name(catch.class.name);
        // These are known to be exceptions, so that catching one needs no JDK.
        let is_predefined = library::predefined_class(self.text(catch.class.name)) == Some(&name);
        if !(is_predefined && name.ends_with("Exception")) {
            let Some(lineage) = self.usable_class(catch.class) else { return Type::ERROR };
            if !lineage.iter().any(|class| class.name == THROWABLE) {
                let message = format!("`{name}` is not an exception, so it cannot be caught");
                let diagnostic = Diagnostic::error("java/not-an-exception", message, catch.class.span);
                return self.report(diagnostic.with_label(format!("this does not extend `{THROWABLE}`")));
            }
        }
        self.findings.java.exceptions.insert(catch.body, name.clone());
        let ty =
            if is_predefined { self.vocabulary.java_class(&mut self.types, &name) } else { self.class_type(&name) };
        self.types.located(ty, catch.class.span)
    }

    /// Whether a statement may drop the value of `expression`: a Java object, such as the receiver that a builder's
    /// methods return, unless a Yeti function gave it.
    pub(super) fn is_droppable(&self, expression: ExpressionId, ty: Type) -> bool {
        matches!(self.kind(ty), Kind::JavaClass(_) | Kind::JavaArray(_))
            && !matches!(self.nodes.expressions[expression].kind, ExpressionKind::Apply { .. })
    }

    /// The Yeti type of an element of a Java array of `element`.
    pub(super) fn java_element(&mut self, element: Type) -> Type {
        let native = JavaType::of(&self.types, element).and_then(|element| element.native());
        native.map_or(element, |native| self.native_type(native))
    }

    /// `~name`, which is ordered if the class is `Comparable`.
    fn class_type(&mut self, name: &str) -> Type {
        let spelling = format!("~{name}");
        let constructor = self.types.constructor(&spelling).unwrap_or_else(|| {
            let is_ordered = self.java.hierarchy.is_subclass(name, "java.lang.Comparable");
            let constraints = if is_ordered { TAINTED.union(ORDERED) } else { TAINTED };
            self.types.declare(Declaration::named(&spelling).with_constraints(constraints))
        });
        self.types.apply(constructor, &[])
    }

    /// `~ty`.
    fn yeti_type(&mut self, ty: &JavaType) -> Type {
        match ty {
            JavaType::Primitive(primitive) => self.vocabulary.java_class(&mut self.types, primitive.keyword()),
            JavaType::Class(name) => self.class_type(name),
            JavaType::Array(element) => {
                let element = self.yeti_type(element);
                self.vocabulary.java_array(&mut self.types, element)
            }
        }
    }

    /// The type of a value that comes from Java as a `ty`.
    fn received_type(&mut self, ty: &JavaType) -> Type {
        match ty.native() {
            Some(native) => self.native_type(native),
            None => self.yeti_type(ty),
        }
    }

    fn native_type(&self, native: Native) -> Type {
        match native {
            Native::Unit => self.vocabulary.unit,
            Native::Boolean => self.vocabulary.boolean,
            Native::Number => self.vocabulary.number,
            Native::String => self.vocabulary.string,
        }
    }

    /// Records an error, for a rule that then has no result.
    #[cold]
    fn refuse<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }
}
