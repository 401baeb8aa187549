//! Records: building them, and taking, putting and reading their fields.

use source_core::{Diagnostic, Span};
use typing_core::linearity::DISCARD;
use typing_core::{Constructor, Extent, Marks, Member, Type, View};

use super::settle::{Need, Question};
use super::vocabulary::{NOT_LINEAR, TAKEN, is_taken};
use super::{Checker, TypeList, repeats};
use crate::syntax::tree::{ExpressionId, ExpressionKind, Identifier, Labelled, PatternId};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Storage {
    Unboxed,
    Boxed,
    ReadOnly,
}

impl<'a> Checker<'a> {
    /// How a type whose head is `constructor` holds its contents.
    pub(super) fn storage(&self, constructor: Constructor) -> Storage {
        match constructor {
            _ if constructor == self.vocabulary.boxed => Storage::Boxed,
            _ if constructor == self.vocabulary.read_only => Storage::ReadOnly,
            _ => Storage::Unboxed,
        }
    }

    /// The box of `head`, if it has one, and the head of what is within.
    pub(super) fn unwrap_box(&mut self, head: Type) -> (Storage, Type) {
        match self.types.view(head) {
            View::Apply(constructor, &[contents]) if self.storage(constructor) != Storage::Unboxed => {
                (self.storage(constructor), self.shape(contents).unwrap_or(contents))
            }
            _ => (Storage::Unboxed, head),
        }
    }

    /// The member `label` of `row`, which is the row of `subject`. Its absence is reported.
    pub(super) fn member(&mut self, subject: Type, row: Type, label: Identifier) -> Option<Member> {
        let View::Row(row) = self.types.view(row) else { return None };
        if let Some(&member) = row.member(label.name) {
            return Some(member);
        }
        let (word, text) =
            (if row.constructor() == self.vocabulary.variant { "tag" } else { "field" }, self.text(label.name));
        let candidates = row.members().iter().filter(|_| self.errors < source_core::limits::SUGGESTIONS);
        let message = format!("`{}` has no {word} `{text}`", self.show(subject));
        let diagnostic = Diagnostic::error("type/missing-member", message, label.span);
        self.report(diagnostic.with_suggestion(text, candidates.map(|member| self.text(member.name()))));
        None
    }

    pub(super) fn record_wildcard(&mut self, span: Span) -> Type {
        let diagnostic = Diagnostic::error("unsupported/record-wildcard", "record wildcards are not supported", span);
        self.refuse(diagnostic.with_help("name each field"))
    }

    /// The type of `#{fields}`.
    pub(super) fn record(&mut self, fields: &[Labelled<ExpressionId>]) -> Type {
        for (field, first) in repeats(fields.iter().map(|field| field.label)) {
            self.report(self.duplicate("field", "given", field, first));
        }
        let member =
            |it: &Labelled<_>| Member::required(it.label.name, self.infer(it.value)).with_origin(it.label.span);
        let members: Vec<Member> = fields.iter().map(member).collect();
        self.types.row(self.vocabulary.record, Extent::Closed, members)
    }

    /// Checks `#{fields}` field by field, if `expected` has just those. Otherwise it does nothing, and gives `false`.
    pub(super) fn check_record(&mut self, fields: &[Labelled<ExpressionId>], expected: Type) -> bool {
        let Some(View::Row(row)) = self.head(expected).map(|head| self.types.view(head)) else { return false };
        let members = row.members_as_declared();
        if members.iter().any(is_taken)
            || !members.iter().map(Member::name).eq(fields.iter().map(|field| field.label.name))
        {
            return false;
        }
        fields.iter().zip(members).for_each(|(field, member)| self.check(field.value, member.ty()));
        true
    }

    pub(super) fn select(&mut self, record: ExpressionId, field: Identifier) -> Type {
        let (subject, errors_before) = (self.infer(record), self.errors);
        let ty = self.ask(subject, Question::Read { record, field })[0];
        if self.errors > errors_before
            && self.diagnostics.last().is_some_and(|last| last.code() != "type/missing-member")
        {
            self.blame_variable(record);
        }
        ty
    }

    pub(super) fn put(&mut self, record: ExpressionId, fields: &'a [Labelled<ExpressionId>]) -> Type {
        let subject = self.infer(record);
        let types = self.ask(subject, Question::Put { fields, span: self.tree.expressions[record].span });
        fields.iter().zip(&types).for_each(|(field, &ty)| self.check(field.value, ty));
        types[fields.len()]
    }

    /// The type of `record.field`.
    pub(super) fn read_field(
        &mut self,
        subject: Type,
        head: Type,
        record: ExpressionId,
        field: Identifier,
    ) -> Option<TypeList> {
        let record = &self.tree.expressions[record];
        let (storage, row) = self.record_row(subject, head, record.span)?;
        let member = self.present_field(subject, row, field)?;
        if storage == Storage::Boxed {
            let message = format!("a field of `{}` cannot be read while it is writable", self.show(subject));
            let (owner, text) = match record.kind {
                ExpressionKind::Variable { name, .. } => (self.text(name.name), self.text(field.name)),
                _ => ("r", self.text(field.name)),
            };
            let help = format!(
                "observe it, as in `let x = {owner}.{text} !{owner}`, or take the field with `{owner} {{{text}}}`"
            );
            self.report(
                Diagnostic::error("type/needs-observation", message, record.span.to(field.span)).with_help(help),
            );
            return None;
        }
        if storage == Storage::Unboxed {
            self.require(subject, NOT_LINEAR, record.span.to(field.span), Need::Read(field.name));
        }
        Some(TypeList::from_elem(member.ty(), 1))
    }

    /// The types of `fields`, and then that of what is left of the record.
    pub(super) fn take_fields(
        &mut self,
        subject: Type,
        head: Type,
        fields: &[Labelled<PatternId>],
        keeps_rest: bool,
        span: Span,
    ) -> Option<TypeList> {
        let (storage, row) = self.record_row(subject, head, span)?;
        if storage != Storage::Unboxed && !keeps_rest {
            let message = format!("`#{{…}}` matches an unboxed record, but `{}` is boxed", self.show(subject));
            self.report(Diagnostic::error("type/mismatch", message, span).with_help("keep the box, as in `r {…}`"));
            return None;
        }
        self.require_writable(subject, storage, "taken from", span)?;
        for (field, first) in repeats(fields.iter().map(|field| field.label)) {
            self.report(self.duplicate("field", "taken", field, first));
        }
        let taken = |field: &Labelled<_>| {
            Some(self.present_field(subject, row, field.label)?.with_marks(TAKEN).with_origin(field.label.span))
        };
        let taken: smallvec::SmallVec<[Member; 8]> = fields.iter().map(taken).collect::<Option<_>>()?;
        let mut types: TypeList = taken.iter().map(Member::ty).collect();
        let is_emptied = matches!(self.types.view(row), View::Row(row) if row.members().len() == fields.len());
        let rest = if is_emptied && !keeps_rest { self.vocabulary.unit } else { self.remark(subject, &taken) };
        if !keeps_rest {
            self.require(rest, DISCARD, span, Need::OmittedFields);
        }
        types.push(rest);
        Some(types)
    }

    /// The types of `fields`, and then that of the record with them put.
    pub(super) fn put_fields(
        &mut self,
        subject: Type,
        head: Type,
        fields: &[Labelled<ExpressionId>],
        span: Span,
    ) -> Option<TypeList> {
        let (storage, row) = self.record_row(subject, head, span)?;
        self.require_writable(subject, storage, "put into", span)?;
        let mut put = smallvec::SmallVec::<[Member; 8]>::new();
        for &Labelled { label, .. } in fields {
            let member = self.member(subject, row, label)?;
            if !is_taken(&member) {
                self.require(member.ty(), DISCARD, label.span, Need::Overwrite(label.name));
            }
            put.push(member.with_marks(Marks::NONE).with_origin(label.span));
        }
        for (label, _) in repeats(fields.iter().map(|field| field.label)) {
            let member = self.member(subject, row, label)?;
            self.require(member.ty(), DISCARD, label.span, Need::Overwrite(label.name));
        }
        Some(put.iter().map(Member::ty).chain([self.remark(subject, &put)]).collect())
    }

    /// The box and the row of `subject`, which the source at `span` needs to be a record.
    fn record_row(&mut self, subject: Type, head: Type, span: Span) -> Option<(Storage, Type)> {
        let (storage, row) = self.unwrap_box(head);
        match self.types.view(row) {
            View::Row(found) if found.constructor() == self.vocabulary.record => return Some((storage, row)),
            View::Error => {}
            _ => self.report(Diagnostic::error(
                "type/not-a-record",
                format!("expected a record, found `{}`", self.show(subject)),
                span,
            )),
        }
        None
    }

    fn require_writable(&mut self, subject: Type, storage: Storage, action: &str, span: Span) -> Option<()> {
        if storage == Storage::ReadOnly {
            let message = format!("a field cannot be {action} `{}`, which is read-only", self.show(subject));
            self.report(
                Diagnostic::error("type/read-only", message, span)
                    .with_note("its fields can only be read, as in `r.field`"),
            );
        }
        (storage != Storage::ReadOnly).then_some(())
    }

    fn present_field(&mut self, subject: Type, row: Type, label: Identifier) -> Option<Member> {
        let member = self.member(subject, row, label)?;
        if is_taken(&member) {
            let diagnostic = self.taken_field(member, label.span);
            self.report(diagnostic.with_note(format!("the record's type is `{}`", self.show(subject))));
        }
        Some(member)
    }
}
