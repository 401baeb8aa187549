//! Structures: literals, field access and `with`.

use smallvec::SmallVec;
use source_core::limits::SUGGESTIONS;
use source_core::{Diagnostic, Name, Span};
use typing_core::{Extent, Marks, Member, Scheme, Type};

use super::Checker;
use crate::syntax::tree::{ExpressionId, ExpressionKind, Field, FieldKind, Identifier};
use crate::types::{COMPUTED, Kind, MUTABLE};

impl Checker<'_> {
    /// Fields that are lambdas see their siblings, monomorphically. The others see only the enclosing scope.
    pub(super) fn structure(&mut self, fields: &[Field], span: Span) -> Type {
        let nodes = self.nodes;
        let sees_siblings = |field: &Field| {
            field.recursive && matches!(nodes.expressions[field.value].kind, ExpressionKind::Lambda { .. })
        };
        let value_types: SmallVec<[Type; 8]> =
            fields.iter().map(|field| self.field_value(field, sees_siblings(field))).collect();
        if fields.iter().any(sees_siblings) {
            self.values.enter();
            for (field, &ty) in fields.iter().zip(&value_types) {
                if field.recursive && matches!(field.kind, FieldKind::Plain | FieldKind::Variable) {
                    self.declare(field.binding, Scheme::of(ty), Some(field.value));
                }
            }
            for (field, &ty) in fields.iter().zip(&value_types).filter(|(field, _)| sees_siblings(field)) {
                self.function_of_type(field.value, ty);
            }
            self.values.leave();
        }
        let members = self.members(fields, &value_types);
        let structure = self.types.row(self.vocabulary.structure, Extent::Closed, members);
        self.types.located(structure, span)
    }

    /// The type of a field's value. A `deferred` value is left unchecked, and only what is declared of it is known.
    fn field_value(&mut self, field: &Field, deferred: bool) -> Type {
        let declared = field.annotation.map(|annotation| self.binding_annotation(annotation));
        let ty = match declared {
            _ if deferred => declared.unwrap_or_else(|| self.types.variable()),
            None => self.infer(field.value),
            Some(declared) => {
                self.function_of_type(field.value, declared);
                declared
            }
        };
        if field.kind == FieldKind::Variable {
            self.allocate_cell(ty, self.span(field.value));
        }
        self.findings.binding_types.set(field.binding, ty);
        ty
    }

    /// One member for each name. Sorting brings a getter and its setter, or a repeated field, together.
    fn members(&mut self, fields: &[Field], value_types: &[Type]) -> SmallVec<[Member; 8]> {
        let nodes = self.nodes;
        let mut sorted: SmallVec<[(Name, &Field, Type); 8]> = fields
            .iter()
            .zip(value_types)
            .map(|(field, &ty)| (nodes.bindings[field.binding].name, field, ty))
            .collect();
        sorted.sort_by_key(|&(name, ..)| name);
        let member = |namesakes: &[(Name, &Field, Type)]| {
            let (name, first, ty) = namesakes[0];
            let origin = nodes.bindings[first.binding].span;
            let (ty, marks) = match (first.kind, namesakes.len()) {
                (FieldKind::Plain, 1) => (ty, Marks::NONE),
                (FieldKind::Variable, 1) => (ty, MUTABLE),
                _ => self.accessors(namesakes),
            };
            Member::allowed(name, ty).with_marks(marks).with_origin(origin)
        };
        sorted.chunk_by(|left, right| left.0 == right.0).map(member).collect()
    }

    /// The type and marks of a field that is not one plain value: a getter, perhaps with a setter.
    fn accessors(&mut self, namesakes: &[(Name, &Field, Type)]) -> (Type, Marks) {
        let place = |field: &Field| self.nodes.bindings[field.binding].span;
        let (name, first, _) = namesakes[0];
        let (getter, setter) = match *namesakes {
            [getter] if getter.1.kind == FieldKind::Getter => (getter, None),
            [getter, setter] | [setter, getter]
                if (getter.1.kind, setter.1.kind) == (FieldKind::Getter, FieldKind::Setter) =>
            {
                (getter, Some(setter))
            }
            [.., _, (_, last, _)] => {
                let message = format!("the field `{}` is given twice", self.text(name));
                let diagnostic = Diagnostic::error("name/duplicate", message, place(last));
                return (self.report(diagnostic.with_related(place(first), "first given here")), MUTABLE);
            }
            _ => {
                let message = format!("the field `{}` has a setter but no getter", self.text(name));
                return (self.report(Diagnostic::error("type/setter-without-getter", message, place(first))), MUTABLE);
            }
        };
        let (ty, unit) = (self.types.variable(), self.vocabulary.unit);
        let reads = self.function(unit, ty);
        self.expect(reads, getter.2, self.span(getter.1.value), "a getter takes `()` and gives the field's value");
        let Some((_, field, found)) = setter else { return (ty, COMPUTED) };
        let writes = self.function(ty, unit);
        self.expect(writes, found, self.span(field.value), "a setter takes what its getter gives, and gives `()`");
        (ty, COMPUTED.union(MUTABLE))
    }

    pub(super) fn field(&mut self, structure: ExpressionId, field: Identifier) -> Type {
        if let Some((scheme, marks)) = self.polymorphic_field(structure, field.name) {
            let ty = self.instantiate(scheme, field.span);
            if marks.contains(COMPUTED) {
                self.effects.push(ty);
            }
            return ty;
        }
        let structure = self.infer(structure);
        self.select(structure, field, Marks::NONE)
    }

    /// The type of `field` in `structure`, which must have it with `marks`.
    pub(super) fn select(&mut self, structure: Type, field: Identifier, marks: Marks) -> Type {
        let may_run_getter = match self.kind(structure) {
            Kind::Error => return Type::ERROR,
            // The full explanation takes time in proportion to the structure, so only the first errors get it.
            Kind::Structure(row)
                if self.diagnostics.len() > SUGGESTIONS
                    && row.extent() == Extent::Closed
                    && row.member(field.name).is_none() =>
            {
                let message = format!("missing field `{}`", self.text(field.name));
                return self.report(Diagnostic::error("type/missing-member", message, field.span));
            }
            Kind::Structure(row) => row.member(field.name).is_some_and(|member| member.marks().contains(COMPUTED)),
            _ => false,
        };
        match self.types.select(structure, self.vocabulary.structure, field.name, marks, field.span) {
            Ok(ty) => {
                if may_run_getter {
                    self.effects.push(ty);
                }
                ty
            }
            Err(mismatch) if matches!(self.kind(structure), Kind::Structure(_)) => self.report(self.explain(&mismatch)),
            Err(_) => self.not_a_structure(structure, field),
        }
    }

    #[cold]
    fn not_a_structure(&mut self, ty: Type, field: Identifier) -> Type {
        let (shown, name) = (self.show(ty), self.text(field.name));
        let message = format!("`{shown}` is not a structure, so it has no field `{name}`");
        let mut diagnostic = Diagnostic::error("type/mismatch", message, field.span);
        if let Some(origin) = self.types.origin(ty) {
            diagnostic = diagnostic.with_related(origin, format!("`{shown}` comes from here"));
        }
        self.report(match self.kind(ty) {
            Kind::JavaClass(_) => diagnostic.with_help(format!("a Java member is reached with `#{name}`")),
            Kind::Function { .. } => diagnostic.with_help("to compose functions, put a space on both sides of the `.`"),
            _ => diagnostic,
        })
    }

    pub(super) fn selector(&mut self, fields: &[Identifier], span: Span) -> Type {
        let parameter = self.types.variable();
        let result = fields.iter().fold(parameter, |structure, &field| self.select(structure, field, Marks::NONE));
        let function = self.function(parameter, result);
        self.types.located(function, span)
    }

    /// Merges two structures whose fields are known, or overrides fields of one whose other fields are not.
    pub(super) fn with(&mut self, id: ExpressionId, base: ExpressionId, replacement: ExpressionId) -> Type {
        let (left, right) = (self.infer(base), self.infer(replacement));
        let Some(replaced) = self.known_fields(right) else {
            if matches!(self.kind(right), Kind::Error) {
                return Type::ERROR;
            }
            let message = "the right side of `with` must be a structure whose fields are all known";
            let diagnostic = Diagnostic::error("type/unknown-fields", message, self.span(replacement))
                .with_label(format!("this is `{}`", self.show(right)))
                .with_help("list its fields, as in `(value is {name is string})`");
            return self.report(diagnostic);
        };
        self.findings.replaced_fields.insert(id, replaced.iter().map(Member::name).collect());
        let Some(kept) = self.known_fields(left) else {
            let required = self.types.row(self.vocabulary.structure, Extent::Open, replaced);
            let rule = "where the fields left of `with` are not all known, it can only override existing ones";
            return if self.expect(required, left, self.span(base), rule) { left } else { Type::ERROR };
        };
        // The result relies on these fields, so a later unification must not drop them from either side.
        let is_kept = |member: &&Member| replaced.binary_search_by_key(&member.name(), Member::name).is_err();
        let relied_on = [
            (left, kept.len(), kept.iter().filter(is_kept).copied().collect()),
            (right, replaced.len(), replaced.clone()),
        ];
        for (side, _, members) in relied_on.into_iter().filter(|&(_, count, _)| count > 1) {
            let required = self.types.row(self.vocabulary.structure, Extent::Open, members);
            if !self.expect(required, side, self.span(id), "`with` takes these fields") {
                return Type::ERROR;
            }
        }
        let merged = self.types.row(self.vocabulary.structure, Extent::Closed, replaced.into_iter().chain(kept));
        self.types.located(merged, self.span(id))
    }

    /// The fields of a structure that can have no others, as a literal would have them.
    fn known_fields(&mut self, ty: Type) -> Option<Vec<Member>> {
        if !matches!(self.kind(ty), Kind::Structure(_)) {
            return None;
        }
        self.types.settle(ty, Extent::Closed);
        let Kind::Structure(row) = self.kind(ty) else { return None };
        let as_allowed = |member: &Member| {
            let allowed = Member::allowed(member.name(), member.ty()).with_marks(member.marks());
            allowed.with_origin(member.origin().unwrap_or_default())
        };
        (row.extent() == Extent::Closed).then(|| row.members().iter().map(as_allowed).collect())
    }
}
