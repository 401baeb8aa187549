//! The implicit conversions within Yeti code, which are tried only where unification has failed.

use source_core::Span;
use source_core::limits::with_stack;
use typing_core::{Type, Types};

use crate::check::Checker;
use crate::java::{Conversion, Hierarchy, JavaType, Native, STRING};
use crate::syntax::tree::ExpressionId;
use crate::types::{Kind, MapFamily};

impl Checker<'_> {
    /// Tries an implicit conversion of `value`, whose type `found` does not unify with `expected`.
    pub(in crate::check) fn coerce(&mut self, value: ExpressionId, found: Type, expected: Type) -> bool {
        match self.implicit_conversion(found, expected, self.span(value)) {
            Some(Conversion::Same) => {}
            Some(conversion) => _ = self.findings.java.coercions.insert(value, conversion),
            None => return false,
        }
        true
    }

    /// Whether a value of `ty` might be converted where a function takes it.
    pub(in crate::check) fn is_coercible(&self, mut ty: Type) -> bool {
        if let Kind::Map { family: MapFamily::List, value, .. } = self.kind(ty) {
            ty = value;
        }
        matches!(self.kind(ty), Kind::JavaClass(_) | Kind::JavaArray(_))
    }

    pub(super) fn implicit_conversion(&mut self, found: Type, expected: Type, span: Span) -> Option<Conversion> {
        match (self.kind(found), self.kind(expected)) {
            (Kind::JavaClass(STRING), Kind::String) => Some(Conversion::DefinedString),
            (Kind::JavaArray(element), Kind::Map { family, value, .. }) => {
                self.wrapped_array(element, expected, family, value, span)
            }
            _ => self.widens(found, expected, span).then_some(Conversion::Same),
        }
    }

    /// An array of objects becomes a Yeti array, or a list if one is wanted. An array of primitives is only a list.
    fn wrapped_array(
        &mut self,
        element: Type,
        expected: Type,
        family: MapFamily,
        wanted: Type,
        span: Span,
    ) -> Option<Conversion> {
        let class = JavaType::of(&self.types, element)?;
        let wants_native = !matches!(self.kind(wanted), Kind::Unknown | Kind::JavaClass(_));
        let (conversion, element) = match class.native() {
            Some(native) if !class.is_reference() => (Conversion::WrapPrimitives, self.native_type(native)),
            Some(Native::String) if wants_native => (Conversion::WrapStrings, self.vocabulary.string),
            Some(native) if wants_native => (Conversion::WrapObjects, self.native_type(native)),
            _ if self.is_upcast(element, wanted) => (Conversion::WrapObjects, wanted),
            _ => (Conversion::WrapObjects, element),
        };
        let is_list = family == MapFamily::List || !class.is_reference();
        // The elements' type has no variables, so there is nothing to taint in the new array.
        let family = if is_list { MapFamily::List } else { MapFamily::Array };
        let wrapped = self.vocabulary.collection(&mut self.types, family, element);
        self.types.unify(expected, wrapped, span).ok().map(|()| conversion)
    }

    pub(super) fn is_upcast(&self, found: Type, expected: Type) -> bool {
        is_upcast(&self.java.hierarchy, &self.types, found, expected)
    }

    /// Unifies, but lets a class stand for its superclass: also as the element of a list or the result of a function.
    pub(super) fn widens(&mut self, found: Type, expected: Type, span: Span) -> bool {
        let (hierarchy, vocabulary) = (&self.java.hierarchy, &self.vocabulary);
        let widen = |types: &mut Types| {
            let (mut found, mut expected) = (found, expected);
            loop {
                match (Kind::of(types, found), Kind::of(types, expected)) {
                    (Kind::Map { family: MapFamily::List, value, .. }, Kind::Map { value: wanted, .. }) => {
                        let list = vocabulary.collection(types, MapFamily::List, wanted);
                        types.unify(expected, list, span).ok()?;
                        (found, expected) = (value, wanted);
                    }
                    (Kind::Function { parameter, result }, Kind::Function { parameter: given, result: wanted }) => {
                        types.unify(given, parameter, span).ok()?;
                        (found, expected) = (result, wanted);
                    }
                    _ => return is_upcast(hierarchy, types, found, expected).then_some(()),
                }
            }
        };
        self.types.attempt(|types| widen(types).ok_or(())).is_ok()
    }

    /// The common type of the alternatives so far and the next one, when their types do not unify.
    pub(in crate::check) fn join_java(&mut self, earlier: Type, found: Type) -> Option<Type> {
        match (self.kind(earlier), self.kind(found)) {
            (Kind::JavaClass(_) | Kind::JavaArray(_), Kind::Unit) => Some(earlier),
            (Kind::Unit, Kind::JavaClass(_) | Kind::JavaArray(_)) => Some(found),
            (Kind::JavaClass(first), Kind::JavaClass(second)) => {
                let ancestor = self.java.hierarchy.common_ancestor(first, second)?;
                Some(self.class_type(&ancestor))
            }
            (
                Kind::Map { family: MapFamily::List, value: first, .. },
                Kind::Map { family: MapFamily::List, value: second, .. },
            ) => {
                let element = with_stack(|| self.join_java(first, second))?;
                Some(self.vocabulary.collection(&mut self.types, MapFamily::List, element))
            }
            _ => None,
        }
    }
}

fn is_upcast(hierarchy: &Hierarchy<'_>, types: &Types, found: Type, expected: Type) -> bool {
    let classes = JavaType::of(types, found).zip(JavaType::of(types, expected));
    classes.is_some_and(|(found, expected)| hierarchy.is_subtype(&found, &expected))
}
