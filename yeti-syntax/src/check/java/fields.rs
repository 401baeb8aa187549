//! Java fields: as values, as targets of `:=` and as patterns.

use source_core::Diagnostic;
use typing_core::Type;

use super::FieldUse;
use super::calls::{Receiver, ReceiverKind, unusable_member};
use crate::check::Checker;
use crate::java::{Field, members};
use crate::syntax::tree::{ExpressionId, Identifier, PatternId};

impl Checker<'_> {
    pub(super) fn java_field_value(&mut self, id: ExpressionId, receiver: ExpressionId, member: Identifier) -> Type {
        let Some(used) = self.receiver(receiver, member).and_then(|receiver| self.java_field(&receiver, member)) else {
            return Type::ERROR;
        };
        let ty = self.field_type(&used.field);
        self.findings.java.fields.insert(id, used);
        ty
    }

    /// `target := value`, where `target` is a Java expression.
    pub(in crate::check) fn java_assignment(&mut self, target: ExpressionId, value: ExpressionId) -> Type {
        let (cell, found, span) = (self.infer(target), self.infer(value), self.span(target));
        match self.findings.java.fields.get(&target).map(|used| used.field.clone()) {
            None if cell == Type::ERROR => {}
            None => {
                let diagnostic = Diagnostic::error("type/not-assignable", "this cannot be assigned to", span);
                self.report(diagnostic.with_note("left of `:=` stands a `var`, a mutable field or an element"));
            }
            Some(field) if field.traits.is_final => {
                self.report(Diagnostic::error("type/not-assignable", format!("`{}` is final", field.name), span));
            }
            Some(field) => {
                let rule = "an assigned value must fit the type of its field";
                let conversion = self.passed_to_java(found, &field.ty, self.result_span(value), rule);
                self.findings.java.conversions.extend(conversion.map(|conversion| (target, conversion)));
            }
        }
        self.types.located(self.vocabulary.unit, span.to(self.span(value)))
    }

    /// Checks the pattern `class#member` against a value of `ty`.
    pub(in crate::check) fn static_pattern(
        &mut self,
        pattern: PatternId,
        class: Identifier,
        member: Identifier,
        ty: Type,
    ) {
        let receiver = self.usable_class(class).map(|lineage| Receiver { lineage, kind: ReceiverKind::Class });
        let Some(used) = receiver.and_then(|receiver| self.java_field(&receiver, member)) else { return };
        if !used.field.traits.is_final {
            let message = format!("`{}` is not final, so it cannot be a pattern", used.field.name);
            self.report(Diagnostic::error("java/not-final", message, member.span).with_help("compare with `==`"));
        }
        let found = self.field_type(&used.field);
        if !self.is_upcast(found, ty) {
            self.expect(
                ty,
                found,
                class.span.to(member.span),
                "a pattern must fit the matched value and the other patterns",
            );
        }
        self.findings.java.patterns.insert(pattern, used);
    }

    fn field_type(&mut self, field: &Field) -> Type {
        if field.constant.is_some() { self.vocabulary.number } else { self.received_type(&field.ty) }
    }

    fn java_field(&mut self, receiver: &Receiver, member: Identifier) -> Option<FieldUse> {
        let (name, class) = (self.text(member.name), &receiver.lineage[0].name);
        if matches!(receiver.kind, ReceiverKind::Super(_)) {
            let diagnostic =
                Diagnostic::error("java/misplaced-super", "`super` is only for calling methods", member.span);
            return self.refuse(diagnostic.with_help(format!("write `this#{name}`")));
        }
        let Some(field) = members::field(&receiver.lineage, name) else {
            if self.java.is_faulty(&receiver.lineage) {
                return None;
            }
            let diagnostic =
                Diagnostic::error("java/unknown-member", format!("`{class}` has no field `{name}`"), member.span);
            return self.refuse(if !members::methods(&receiver.lineage, name).is_empty() {
                diagnostic.with_help(format!("it is a method: call it, as in `#{name}()`"))
            } else if self.java.hierarchy.is_defined(class) {
                diagnostic.with_note("the fields of a class that is defined in Yeti are private")
            } else {
                diagnostic.with_suggestion(name, members::names(&receiver.lineage))
            });
        };
        let traits = field.declared.traits;
        match self.route(receiver, field.class, traits) {
            Some(owner) if traits.is_static == (receiver.kind == ReceiverKind::Class) => {
                let heir = self.heir(receiver, &owner, traits);
                Some(FieldUse { owner: owner.name.clone(), field: field.declared.clone(), heir })
            }
            _ => self.refuse(unusable_member(receiver, name, traits, member.span)),
        }
    }
}
