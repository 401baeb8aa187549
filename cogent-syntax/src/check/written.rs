//! From written types to types.

use source_core::limits::with_stack;
use source_core::{Diagnostic, Span, counted};
use typing_core::operators::Operator;
use typing_core::{Constraints, Constructor, Declaration, Extent, Marks, Member, Type, View};

use super::definitions::Meaning;
use super::records::Storage;
use super::vocabulary::{TAKEN, is_taken};
use super::{Checker, TypeList, repeats};
use crate::syntax::tree::{Identifier, Labelled, WrittenType, WrittenTypeId, WrittenTypeKind};

impl Checker<'_> {
    /// The type that is written at `id`. It remembers that place, for a mismatch to point at.
    pub(super) fn written_type(&mut self, id: WrittenTypeId) -> Type {
        let written = &self.tree.types[id];
        let ty = with_stack(|| self.meaning_of(written));
        self.types.located(ty, written.span)
    }

    fn meaning_of(&mut self, written: &WrittenType) -> Type {
        let vocabulary = self.vocabulary;
        match written.kind {
            WrittenTypeKind::Variable(name) => self.type_variable(Identifier { name, span: written.span }),
            WrittenTypeKind::Named { name, ref arguments } => self.named_type(name, arguments, written.span),
            WrittenTypeKind::Tuple(ref components) => {
                let components = self.written_types(components);
                self.tuple(&components)
            }
            WrittenTypeKind::Function { parameter, result } => {
                let parts = self.written_types(&[parameter, result]);
                self.types.apply(vocabulary.function, &parts)
            }
            WrittenTypeKind::Record { itself: None, ref fields } => self.boxed_record(fields),
            WrittenTypeKind::Record { itself: Some(itself), ref fields } => self.recursive_record(itself, fields),
            WrittenTypeKind::Variant(ref tags) => self.variant_type(tags, written.span),
            WrittenTypeKind::Unboxed(subject) => {
                let subject = self.written_type(subject);
                match self.types.view(subject) {
                    View::Apply(constructor, &[contents]) if constructor == vocabulary.boxed => contents,
                    _ => self.solver.operators_mut().apply(&mut self.types, vocabulary.unbox, &[subject]),
                }
            }
            WrittenTypeKind::ReadOnly(subject) => {
                let subject = self.written_type(subject);
                self.bang(subject)
            }
            WrittenTypeKind::Marked { subject, taken, ref members } => {
                let subject = self.written_type(subject);
                self.marked_type(subject, taken, members.as_deref(), written.span)
            }
        }
    }

    pub(super) fn tuple(&mut self, components: &[Type]) -> Type {
        if components.is_empty() { self.vocabulary.unit } else { self.types.apply(self.vocabulary.tuple, components) }
    }

    pub(super) fn bang(&mut self, ty: Type) -> Type {
        self.solver.operators_mut().apply(&mut self.types, self.vocabulary.bang, &[ty])
    }

    pub(super) fn remark(&mut self, ty: Type, changes: &[Member]) -> Type {
        self.solver.operators_mut().remark(&mut self.types, self.vocabulary.remark, ty, changes)
    }

    fn written_types(&mut self, written: &[WrittenTypeId]) -> TypeList {
        written.iter().map(|&id| self.written_type(id)).collect()
    }

    fn type_variable(&mut self, name: Identifier) -> Type {
        self.body.mentioned_type_variables.insert(name.name);
        self.type_variables.get(name.name).copied().unwrap_or_else(|| {
            let text = self.text(name.name);
            let diagnostic =
                Diagnostic::error("name/unknown", format!("the type variable `{text}` is not bound"), name.span)
                    .with_help(format!(
                        "bind it with `all {text}.` in a signature, or as a parameter of a type definition"
                    ));
            self.type_variables.bind(name.name, Type::ERROR);
            self.refuse(diagnostic)
        })
    }

    fn named_type(&mut self, name: Identifier, arguments: &[WrittenTypeId], span: Span) -> Type {
        let arguments = self.written_types(arguments);
        let Some(&named) = self.named_types.get(&name.name) else {
            return self.unknown_name("type", name, |checker| checker.named_types.keys().copied().collect());
        };
        match named.meaning {
            Meaning::Invalid => Type::ERROR,
            _ if named.arity != arguments.len() => {
                let (text, wanted) = (self.text(name.name), counted(named.arity, "argument"));
                let message = format!("the type `{text}` takes {wanted}, but is given {}", arguments.len());
                let diagnostic = Diagnostic::error("type/arity", message, span);
                self.refuse(
                    named.definition.iter().fold(diagnostic, |it, &(place, _)| it.with_related(place, "defined here")),
                )
            }
            Meaning::Primitive(ty) => ty,
            Meaning::Synonym(constructor) => {
                self.solver.operators_mut().apply(&mut self.types, constructor, &arguments)
            }
            Meaning::Abstract(constructor) => {
                let unboxed = self.solver.operators_mut().apply(&mut self.types, constructor, &arguments);
                self.solver.operators_mut().apply(&mut self.types, self.vocabulary.boxed, &[unboxed])
            }
        }
    }

    fn written_row(&mut self, kind: Constructor, members: &[Labelled<WrittenTypeId>]) -> Type {
        let member =
            |it: &Labelled<_>| Member::required(it.label.name, self.written_type(it.value)).with_origin(it.label.span);
        let members: Vec<Member> = members.iter().map(member).collect();
        self.types.row(kind, Extent::Closed, members)
    }

    fn boxed_record(&mut self, fields: &[Labelled<WrittenTypeId>]) -> Type {
        for (field, first) in repeats(fields.iter().map(|field| field.label)) {
            self.report(self.duplicate("field", "declared", field, first));
        }
        let row = self.written_row(self.vocabulary.record, fields);
        self.types.apply(self.vocabulary.boxed, &[row])
    }

    /// The boxed record of `fields`, in which `itself` stands for `whole`.
    pub(super) fn record_within(
        &mut self,
        itself: Identifier,
        whole: Type,
        fields: &[Labelled<WrittenTypeId>],
    ) -> Type {
        self.type_variables.enter();
        self.type_variables.bind(itself.name, whole);
        let record = self.boxed_record(fields);
        self.type_variables.leave();
        record
    }

    /// `rec t {…}` is a synonym of its own, over the type variables that it uses, whose body mentions itself.
    fn recursive_record(&mut self, itself: Identifier, fields: &[Labelled<WrittenTypeId>]) -> Type {
        let placeholder = self.types.rigid(itself.name, Constraints::NONE);
        let body = self.record_within(itself, placeholder, fields);
        let is_parameter = |&node: &Type| node != placeholder && matches!(self.types.view(node), View::Rigid(_));
        let parameters: Vec<Type> = self.types.nodes(body).filter(is_parameter).collect();
        let name = format!("rec {} {}", self.text(itself.name), self.show(body));
        let constructor = self.types.declare(Declaration::named(&name));
        let operators = self.solver.operators_mut();
        let whole = operators.apply(&mut self.types, constructor, &parameters);
        let body = operators.substitute(&mut self.types, body, &[placeholder], &[whole]);
        operators.define(constructor, Operator::Synonym { parameters, body });
        whole
    }

    fn variant_type(&mut self, tags: &[Labelled<WrittenTypeId>], span: Span) -> Type {
        if tags.is_empty() {
            self.report(Diagnostic::warning("type/odd-variant", "this variant has no tags, and so no values", span));
        }
        for (tag, first) in repeats(tags.iter().map(|tag| tag.label)) {
            let message = format!("the tag `{}` is listed twice", self.text(tag.name));
            self.report(
                Diagnostic::warning("type/odd-variant", message, tag.span).with_related(first, "only this one counts"),
            );
        }
        self.written_row(self.vocabulary.variant, tags)
    }

    /// `subject take labels`, or `put`. No `labels` means all.
    fn marked_type(&mut self, subject: Type, taken: bool, labels: Option<&[Identifier]>, span: Span) -> Type {
        let (operator, marks) = if taken { ("take", TAKEN) } else { ("put", Marks::NONE) };
        let head = self.head(subject).unwrap_or(Type::ERROR);
        let (_, row) = self.unwrap_box(head);
        let View::Row(members) = self.types.view(row) else {
            return if row == Type::ERROR {
                row
            } else {
                self.refuse(self.without_members(operator, subject, head, span))
            };
        };
        let Some(labels) = labels else {
            let changes: Vec<Member> =
                members.members().iter().map(|it| it.with_marks(marks).with_origin(span)).collect();
            return self.remark(subject, &changes);
        };
        let mut changes = Vec::new();
        for &label in labels {
            let Some(member) = self.member(subject, row, label) else { return Type::ERROR };
            if is_taken(&member) == taken {
                let message =
                    format!("`{}` is {} already", self.text(label.name), if taken { "taken" } else { "present" });
                self.report(Diagnostic::warning("type/redundant-take", message, label.span));
            }
            changes.push(member.with_marks(marks).with_origin(label.span));
        }
        self.remark(subject, &changes)
    }

    fn without_members(&self, operator: &str, subject: Type, head: Type, span: Span) -> Diagnostic {
        let message = format!("`{operator}` needs a record or a variant, but `{}` is neither", self.show(subject));
        let diagnostic = Diagnostic::error("type/not-a-record", message, span);
        match self.types.view(head) {
            View::Rigid(_) => diagnostic.with_note("a type variable has no known fields"),
            View::Apply(constructor, _) if self.storage(constructor) != Storage::Unboxed => {
                diagnostic.with_note("an abstract type has no fields that Cogent can see")
            }
            _ => diagnostic,
        }
    }
}
