//! `as` and `unsafely_as`, and giving values to Java.

use source_core::{Diagnostic, Span};
use typing_core::{Member, Type};

use crate::check::Checker;
use crate::java::{Conversion, JavaType, Native, OBJECT, representation};
use crate::syntax::tree::{CastKind, ExpressionId};
use crate::types::{Kind, MUTABLE, MapFamily};

/// A cast section whose argument's type is still to come from its context.
#[derive(Debug)]
pub(super) struct Section {
    id: ExpressionId,
    kind: CastKind,
    source: Type,
    target: Type,
}

impl Checker<'_> {
    /// The type of the `as` or `unsafely_as` at `id`, when no opaque type of this file is involved.
    pub(in crate::check) fn java_cast(&mut self, id: ExpressionId, kind: CastKind, source: Type, target: Type) -> Type {
        if matches!(self.kind(source), Kind::Error) || matches!(self.kind(target), Kind::Error) {
            return target;
        }
        if kind == CastKind::As {
            let conversion = self.safe_cast(source, target, self.span(id));
            self.findings.java.conversions.extend(conversion.map(|conversion| (id, conversion)));
        } else if let Some(class) = self.checked_cast(source, target, self.span(id)) {
            self.findings.java.types.insert(id, class);
        }
        target
    }

    pub(in crate::check) fn java_cast_section(&mut self, id: ExpressionId, kind: CastKind, target: Type) -> Type {
        let source = self.types.variable();
        self.java.open_sections.push(Section { id, kind, source, target });
        self.function(source, target)
    }

    /// Decides the sections from `offset` on. It is done before their binding is generalised, after which each use
    /// could want a conversion of its own.
    #[inline]
    pub(in crate::check) fn settle_sections(&mut self, offset: usize) {
        if self.java.open_sections.is_empty() {
            return;
        }
        let earlier = self.java.open_sections.iter().rposition(|section| self.span(section.id).start() < offset);
        for Section { id, kind, source, target } in self.java.open_sections.split_off(earlier.map_or(0, |it| it + 1)) {
            match (kind == CastKind::As).then(|| self.opaque_cast(source, target, self.span(id))).flatten() {
                Some(result) => _ = self.expect(target, result, self.span(id), "a cast gives the type after `as`"),
                None => _ = self.java_cast(id, kind, source, target),
            }
        }
    }

    /// Makes a value of type `source` a `target` of Java's, or reports that it breaks `rule`.
    pub(super) fn passed_to_java(
        &mut self,
        source: Type,
        target: &JavaType,
        span: Span,
        rule: &str,
    ) -> Option<Conversion> {
        self.conversion_to_java(source, target, span).or_else(|| {
            let diagnostic = self.no_conversion(source, &target.to_string(), span);
            self.refuse(diagnostic.with_note(rule))
        })
    }

    fn conversion_to_java(&mut self, source: Type, target: &JavaType, span: Span) -> Option<Conversion> {
        let plan = self.java.hierarchy.plan(&self.types, source, target)?;
        let Some((unknown, wanted)) = plan.presumption else { return Some(plan.conversion) };
        let presumed = match wanted.presumed_source() {
            Some(native) => self.native_type(native),
            None => self.yeti_type(&wanted),
        };
        self.types.unify(presumed, unknown, span).ok()?;
        Some(self.java.hierarchy.plan(&self.types, source, target)?.conversion)
    }

    fn safe_cast(&mut self, source: Type, target: Type, span: Span) -> Option<Conversion> {
        let conversion = match JavaType::of(&self.types, target) {
            Some(class) => {
                let conversion = self.conversion_to_java(source, &class, span);
                if !matches!(conversion, Some(Conversion::Same)) {
                    self.demand_usable(&class, span)?;
                }
                conversion
            }
            None => match self.types.unify(target, source, span) {
                Ok(()) => Some(Conversion::Same),
                Err(_) if matches!(self.kind(source), Kind::Unit) => Some(Conversion::Same),
                Err(mismatch) if JavaType::of(&self.types, source).is_none() && !self.widens(source, target, span) => {
                    let diagnostic = self.explain(&mismatch);
                    return self.refuse(diagnostic.with_note("`as` knows no conversion between these types"));
                }
                Err(_) => self.conversion_from_java(source, target, span),
            },
        };
        conversion.or_else(|| self.refuse(self.no_conversion(source, &self.show(target), span)))
    }

    fn conversion_from_java(&mut self, source: Type, target: Type, span: Span) -> Option<Conversion> {
        let Some(class) = JavaType::of(&self.types, source) else { return Some(Conversion::Same) };
        match (class.native(), self.kind(target)) {
            (Some(Native::Boolean), Kind::Boolean) => Some(Conversion::Same),
            (_, Kind::Number) => {
                self.java.hierarchy.is_subtype(&class, &representation(&self.types, target)).then_some(Conversion::Same)
            }
            _ => self.implicit_conversion(source, target, span),
        }
    }

    /// Checks `unsafely_as`, and returns the class that the value is tested for.
    fn checked_cast(&mut self, source: Type, target: Type, span: Span) -> Option<JavaType> {
        let to = representation(&self.types, target);
        if matches!(self.kind(source), Kind::Unknown) && !to.is_class(OBJECT) {
            let object = self.class_type(OBJECT);
            self.expect(object, source, span, "`unsafely_as` takes a value of unknown type for an `Object`");
        }
        self.demand_usable(&to, span)?;
        let is_java = |ty| JavaType::of(&self.types, ty).is_some();
        let from = representation(&self.types, source);
        let is_unknown = |ty| matches!(self.kind(ty), Kind::Unknown);
        let is_between_objects = is_unknown(source) && is_unknown(target);
        let note = if !is_java(source) && !is_java(target) && !is_between_objects {
            "one side of `unsafely_as` must be a Java type"
        } else if !self.java.hierarchy.is_castable(&from, &to) {
            "neither class extends the other, so the cast would always fail"
        } else {
            self.taint_containers(target, span);
            return Some(to);
        };
        let message = format!("`{}` cannot be cast to `{}`", self.show(source), self.show(target));
        self.refuse(Diagnostic::error("java/impossible-cast", message, span).with_note(note))
    }

    /// Treats the arrays, hashes and mutable fields of a value that a cast has made as new cells.
    fn taint_containers(&mut self, ty: Type, span: Span) {
        let mut stored = Vec::new();
        for node in self.types.nodes(ty) {
            match self.kind(node) {
                Kind::Map { family: MapFamily::List, .. } => {}
                Kind::Map { key, value, .. } => stored.extend([key, value]),
                Kind::Structure(row) => {
                    stored.extend(row.members().iter().filter(|field| field.marks().contains(MUTABLE)).map(Member::ty));
                }
                _ => {}
            }
        }
        stored.into_iter().for_each(|ty| self.allocate_cell(ty, span));
    }

    /// Reports it if compiled code could not name `ty`.
    fn demand_usable(&mut self, ty: &JavaType, span: Span) -> Option<()> {
        let Some(name) = ty.innermost_class().filter(|&name| name != OBJECT) else { return Some(()) };
        match self.java.hierarchy.class(name) {
            Ok(class) if self.java.hierarchy.is_accessible(&class) => Some(()),
            Ok(_) => {
                let message = format!("`{name}` is not public, so only its own package can use it");
                self.refuse(Diagnostic::error("java/inaccessible", message, span))
            }
            Err(absence) => self.unavailable(name, absence, span),
        }
    }

    #[cold]
    fn no_conversion(&self, source: Type, target: &str, span: Span) -> Diagnostic {
        let message = format!("`{}` cannot be converted to `{target}`", self.show(source));
        let diagnostic = Diagnostic::error("java/no-conversion", message, span);
        let origin = self.types.origin(source).filter(|&origin| !span.encloses(origin));
        let diagnostic =
            origin.into_iter().fold(diagnostic, |it, origin| it.with_related(origin, "it gets its type here"));
        match self.kind(source) {
            Kind::JavaClass(class) if self.java.hierarchy.is_subclass(class, "java.lang.Number") => {
                diagnostic.with_help("a boxed number gives its value by `#longValue()` or `#doubleValue()`")
            }
            Kind::JavaClass(_) => diagnostic.with_help("a cast to a subclass can fail, so it is written `unsafely_as`"),
            _ => diagnostic,
        }
    }
}
