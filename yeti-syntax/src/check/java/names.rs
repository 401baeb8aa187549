//! The names of classes: imports, and finding the class that a name means.

use smol_str::SmolStr;
use source_core::limits::SUGGESTIONS;
use source_core::{Diagnostic, Name, Span};
use typing_core::Type;

use crate::check::Checker;
use crate::java::{Absence, JavaType, Lineage, NUM, Primitive, package_of, simple_name};
use crate::library;
use crate::syntax::tree::{Identifier, JavaTypeName};

/// Where a class that was not imported most probably is.
const USUAL_PACKAGES: [&str; 10] = [
    "java.lang",
    "java.util",
    "java.io",
    "java.math",
    "java.net",
    "java.text",
    "java.time",
    "java.nio",
    "java.nio.file",
    "java.util.concurrent",
];

/// What a short class name in scope stands for.
#[derive(Clone, Debug)]
pub(super) struct ClassName {
    pub(super) full: SmolStr,
    /// The place of the `import`, unless the name comes from a class definition.
    pub(super) import: Option<Span>,
}

impl Checker<'_> {
    pub(in crate::check) fn import_classes(&mut self, classes: &[Identifier]) {
        for class in classes {
            let full = SmolStr::from(self.text(class.name));
            let short = self.types.names_mut().intern(simple_name(&full));
            self.java.names.bind(short, ClassName { full, import: Some(class.span) });
        }
    }

    /// The type `~name`. As with an import, its class need not exist until something is asked of it.
    pub(in crate::check) fn java_type(&mut self, name: JavaTypeName) -> Type {
        let ty = self.spelled_type(name).filter(|ty| self.demand_reference(ty, name.name.span));
        ty.map_or(Type::ERROR, |ty| self.yeti_type(&ty))
    }

    /// A name without dots that is neither in scope nor predefined is sought in the file's package, then in none.
    pub(super) fn full_name(&self, name: Name) -> SmolStr {
        let (text, hierarchy) = (self.text(name), &self.java.hierarchy);
        if let Some(class) = self.java.names.get(name) {
            return class.full.clone();
        }
        if let Some(full) = library::predefined_class(text).or(text.contains('.').then_some(text)) {
            return full.into();
        }
        let own = hierarchy.in_package(text);
        if own == text || hierarchy.class(&own).is_ok() || hierarchy.class(text).is_err() { own } else { text.into() }
    }

    fn spelled_type(&mut self, JavaTypeName { name, dimensions }: JavaTypeName) -> Option<JavaType> {
        let base = match self.text(name.name) {
            "" => return None,
            "number" => JavaType::class(NUM),
            text => {
                Primitive::named(text).map_or_else(|| JavaType::Class(self.full_name(name.name)), JavaType::Primitive)
            }
        };
        if dimensions > JavaType::MOST_DIMENSIONS {
            let message = format!("an array cannot have more than {} dimensions", JavaType::MOST_DIMENSIONS);
            return self.refuse(Diagnostic::error("limit/jvm", message, name.span));
        }
        if dimensions > 0 && base == JavaType::VOID {
            return self.refuse(Diagnostic::error("java/primitive-type", "there are no arrays of `void`", name.span));
        }
        Some(base.with_dimensions(dimensions))
    }

    /// A type that compiled code is to name: its class must exist, and be accessible.
    pub(super) fn usable_type(&mut self, name: JavaTypeName) -> Option<JavaType> {
        let ty = self.spelled_type(name)?;
        if let Some(class) = ty.innermost_class() {
            self.accessible_class(name.name, class)?;
        }
        Some(ty)
    }

    pub(super) fn usable_class(&mut self, name: Identifier) -> Option<Lineage> {
        self.accessible_class(name, &self.full_name(name.name))
    }

    fn accessible_class(&mut self, name: Identifier, full: &str) -> Option<Lineage> {
        let lineage = match self.java.hierarchy.lineage(full) {
            Ok(lineage) => lineage,
            Err(_) if self.text(name.name).is_empty() => return None,
            Err(Absence::Missing(missing)) if missing == full && !self.has_unknown_names => {
                return self.refuse(self.unknown_class(name, full));
            }
            Err(absence) => return self.unavailable(full, absence, name.span),
        };
        if !self.java.hierarchy.is_accessible(&lineage[0]) {
            let message = format!("`{full}` is not public, so only its own package can use it");
            return self.refuse(Diagnostic::error("java/inaccessible", message, name.span));
        }
        Some(lineage)
    }

    pub(super) fn demand_reference(&mut self, ty: &JavaType, span: Span) -> bool {
        if !ty.is_reference() {
            let diagnostic = Diagnostic::error("java/primitive-type", format!("`{ty}` is not a class"), span);
            self.report(diagnostic.with_note("primitive types stand only in signatures and as the elements of arrays"));
        }
        ty.is_reference()
    }

    /// Reports that a `class` which is needed at `span`, or one of its ancestors, cannot be had.
    #[cold]
    pub(super) fn unavailable<T>(&mut self, class: &str, absence: Absence, span: Span) -> Option<T> {
        let diagnostic = match absence {
            // It may be a class of a module that could not be loaded.
            Absence::Missing(_) if self.has_unknown_names => return None,
            Absence::Missing(missing) if missing == class => {
                Diagnostic::error("java/unknown-class", format!("unknown class `{class}`"), span)
                    .with_label("this is of that class, which is not in the JDK or on the class path")
            }
            Absence::Missing(missing) => {
                let message = format!("`{class}` inherits from `{missing}`, which is not on the class path");
                Diagnostic::error("java/unknown-class", message, span)
            }
            Absence::Unreadable(reason) if !self.java.unreadable.insert(reason.clone()) => return None,
            Absence::Unreadable(reason) => {
                let message = format!("cannot read the class `{class}`");
                Diagnostic::error("java/unreadable-class", message, span).with_note(reason)
            }
        };
        self.refuse(diagnostic)
    }

    #[cold]
    fn unknown_class(&self, name: Identifier, full: &str) -> Diagnostic {
        let text = self.text(name.name);
        let import = self.java.names.get(name.name).and_then(|class| class.import);
        let message = format!("unknown class `{}`", if import.is_some() { full } else { text });
        let diagnostic = Diagnostic::error("java/unknown-class", message, name.span);
        let exists = |class: &String| self.java.hierarchy.class(class).is_ok();
        if import.is_some() || text.contains('.') {
            let diagnostic = diagnostic.with_label("not in the JDK or on the class path");
            let diagnostic = import.into_iter().fold(diagnostic, |it, span| it.with_related(span, "imported here"));
            let nested = Some(format!("{}${}", package_of(full), simple_name(full))).filter(exists);
            let help = nested.map(|nested| format!("a nested class is written with `$`: `{nested}`"));
            return help.into_iter().fold(diagnostic, Diagnostic::with_help);
        }
        let diagnostic = diagnostic.with_label("not imported or defined here");
        if self.diagnostics.len() >= SUGGESTIONS {
            return diagnostic;
        }
        let mut usual = USUAL_PACKAGES.iter().map(|package| format!("{package}.{text}"));
        let defined = self.java.hierarchy.defined().filter(|class| !class.is_local && simple_name(&class.name) == text);
        match defined.map(|class| class.name.to_string()).min().or_else(|| usual.find(exists)) {
            Some(class) => diagnostic.with_help(format!("add `import {class};`")),
            None => {
                let in_scope = self.java.names.visible().map(|(name, _)| self.text(name));
                diagnostic.with_suggestion(text, in_scope.chain(library::predefined_classes()))
            }
        }
    }
}
