//! Fitting types, and wording a failure in Cogent's terms.

use source_core::{Diagnostic, Span};
use typing_core::{Member, Mismatch, Party, Reason, Type, View};

use super::Checker;
use super::records::Storage;
use crate::wording::listed;

impl Checker<'_> {
    /// Requires `found` to fit `expected`. Gives `false` if a failure has been reported.
    #[inline]
    pub(super) fn fit(&mut self, expected: Type, found: Type, span: Span) -> bool {
        self.solver.fit(&mut self.types, expected, found, span).map_err(|mismatch| self.mismatch(&mismatch)).is_ok()
    }

    pub(super) fn equate(&mut self, expected: Type, found: Type, span: Span) -> bool {
        self.solver.equate(&mut self.types, expected, found, span).map_err(|mismatch| self.mismatch(&mismatch)).is_ok()
    }

    #[cold]
    pub(super) fn mismatch(&mut self, mismatch: &Mismatch) {
        let general = mismatch.explain(&self.types);
        let particular = match mismatch.reason() {
            Reason::Unmarked { member, from, .. } => self.differently_taken(mismatch, member, from),
            Reason::Missing { member, from: Party::Found } if self.is_variant(mismatch.parts()[0]) => {
                let name = self.text(member.name());
                let message = format!("this variant lacks the tag `{name}`, which the expected one has");
                Diagnostic::error("type/missing-member", message, mismatch.span()).with_help(format!(
                    "variants fit only if they list the same tags: give it the expected type with `take {name}`"
                ))
            }
            Reason::Different => {
                let advice = self.advice(mismatch.parts());
                return self.report(advice.into_iter().fold(general, Diagnostic::with_help));
            }
            _ => return self.report(general),
        };
        let particular = general.label().into_iter().fold(particular, Diagnostic::with_label);
        self.report(general.notes().iter().fold(particular, Diagnostic::with_note));
    }

    pub(super) fn is_variant(&self, head: Type) -> bool {
        matches!(self.types.view(head), View::Row(row) if row.constructor() == self.vocabulary.variant)
    }

    /// `member` is taken on one side, and not in the type of the party `lacking`.
    fn differently_taken(&self, mismatch: &Mismatch, member: Member, lacking: Party) -> Diagnostic {
        let ([expected, _], name, span) = (mismatch.parts(), self.text(member.name()), mismatch.span());
        match (self.is_variant(expected), lacking) {
            (false, Party::Expected) => {
                self.taken_field(member, span).with_help(format!("put it back first, as in `r {{{name} = …}}`"))
            }
            (true, Party::Found) => self.taken_tag(member, expected, span),
            _ => {
                let message = format!("`{name}` is taken in one of these types and not in the other");
                pointing_at_take(Diagnostic::error("type/taken", message, span), member, name).with_note(
                    "a function's parameter varies the other way round, and an abstract type's argument not at all",
                )
            }
        }
    }

    pub(super) fn taken_field(&self, field: Member, span: Span) -> Diagnostic {
        let name = self.text(field.name());
        pointing_at_take(
            Diagnostic::error("type/taken", format!("the field `{name}` is needed, but has been taken"), span),
            field,
            name,
        )
    }

    pub(super) fn taken_tag(&self, tag: Member, expected: Type, span: Span) -> Diagnostic {
        let name = self.text(tag.name());
        let message = format!("this may be `{name}`, which `{}` rules out", self.show(expected));
        pointing_at_take(Diagnostic::error("type/taken", message, span), tag, name)
    }

    /// How to mend one of the usual differences between an expected and a found type.
    fn advice(&mut self, parts: [Type; 2]) -> Option<String> {
        let (expected, found) = (self.head(parts[0])?, self.head(parts[1])?);
        if let Some((wanted, given)) = self.vocabulary.integer_rank(expected).zip(self.vocabulary.integer_rank(found)) {
            return (given < wanted)
                .then(|| "only literals widen by themselves: write `upcast` before the value".to_owned());
        }
        let ((wanted, wanted_contents), (given, given_contents)) = (self.unwrap_box(expected), self.unwrap_box(found));
        let order = match (self.types.view(wanted_contents), self.types.view(given_contents)) {
            (View::Apply(first, _), View::Apply(second, _)) if first == second => None,
            (View::Row(first), View::Row(second))
                if first.members().iter().map(Member::name).eq(second.members().iter().map(Member::name)) =>
            {
                Some(first.members_as_declared())
            }
            _ => return None,
        };
        Some(match (wanted, given) {
            (Storage::ReadOnly, Storage::Boxed) => "observe the variable with `!`, as in `let y = f x !x`".to_owned(),
            (Storage::Boxed, Storage::ReadOnly) => {
                "a read-only value never becomes writable: use the variable outside its `!`".to_owned()
            }
            _ if wanted != given => "a type with `#` is unboxed, and differs from the boxed one".to_owned(),
            _ => format!(
                "the order of fields matters, and should be {}",
                listed(order?.iter().map(|field| self.text(field.name())))
            ),
        })
    }
}

fn pointing_at_take(diagnostic: Diagnostic, member: Member, name: &str) -> Diagnostic {
    member
        .origin()
        .into_iter()
        .fold(diagnostic, |it, origin| it.with_related(origin, format!("`{name}` is taken here")))
}
