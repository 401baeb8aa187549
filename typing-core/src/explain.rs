//! Words a [`Mismatch`] as a diagnostic.

use source_core::{Diagnostic, Name, Span};

use crate::{Form, Marks, Member, Mismatch, Notation, Part, Party, Printer, Reason, TooLarge, Type, Types, View};

/// Only this many steps of a path are spelled out, the innermost ones.
const SHOWN_STEPS: usize = 6;

impl Mismatch {
    /// The diagnostic for this mismatch, in the store's notation. Add the circumstance as a note or a related place.
    ///
    /// Its code is `type/mismatch`, `type/missing-member`, `type/member-mark`, `type/infinite`, `type/constraint`,
    /// `type/escape` or `limit/type-size`.
    pub fn explain(&self, types: &Types) -> Diagnostic {
        self.explain_in(types, types.notation)
    }

    /// As [`explain`](Self::explain), in a notation that knows more than the store's, such as the aliases in scope.
    pub fn explain_in(&self, types: &Types, notation: &dyn Notation) -> Diagnostic {
        // A full store fails at every step, so no time goes to printing types that this error does not show.
        if let Reason::TooLarge = self.reason() {
            return TooLarge.explain(self.span());
        }
        let printer = Printer::new(types, notation).with_limit(crate::limits::QUOTED_LENGTH);
        let mut explainer = Explainer { mismatch: self, types, notation, printer, path: self.path().collect() };
        explainer.explain()
    }
}

struct Explainer<'a> {
    mismatch: &'a Mismatch,
    types: &'a Types,
    notation: &'a dyn Notation,
    printer: Printer<'a>,
    path: Vec<([Type; 2], Part)>,
}

impl Explainer<'_> {
    fn explain(&mut self) -> Diagnostic {
        let wholes = [Party::Expected, Party::Found].map(|party| self.printer.print(self.mismatch.whole(party)));
        let [expected, found] = self.reported_parts().map(|part| self.printer.print(part));
        let diagnostic = match self.mismatch.reason() {
            Reason::Different => self.different(&expected, &found),
            Reason::Missing { member, from } => self.missing(member, from),
            Reason::Unmarked { member, marks, from } => self.unmarked(member, marks, from),
            Reason::Disjoint => {
                let word = self.member_word(self.mismatch.parts()[0]);
                self.different(&expected, &found).with_note(format!("they have no {word} in common"))
            }
            Reason::Infinite => self
                .error("type/infinite", format!("infinite type: `{expected}` would have to equal `{found}`"))
                .with_note("this type would contain itself"),
            Reason::Unmet(constraints) => {
                let message = format!("`{found}` is not {}", self.notation.constraints_name(constraints));
                let place = self.mismatch.origin(Party::Found);
                self.point(self.error("type/constraint", message), place, format!("`{found}` comes from here"))
            }
            Reason::Escape => self.error("type/escape", format!("the type variable `{found}` would escape its scope")),
            Reason::TooLarge => return TooLarge.explain(self.mismatch.span()),
        };
        let [whole_expected, whole_found] = &wholes;
        let diagnostic = match self.describe_path() {
            Some(path) => diagnostic.with_note(format!("the difference is in {path}")),
            None => diagnostic,
        };
        let is_stated = diagnostic.code() == "type/mismatch" && wholes == [expected, found];
        if self.mismatch.whole(Party::Expected) == self.mismatch.whole(Party::Found) || is_stated {
            diagnostic.with_label(format!("this is `{whole_found}`"))
        } else if whole_expected.len() + whole_found.len() <= 60 {
            diagnostic.with_label(format!("expected `{whole_expected}`, found `{whole_found}`"))
        } else {
            diagnostic.with_note(format!("expected `{whole_expected}`\n   found `{whole_found}`"))
        }
    }

    /// The parts to speak of. An argument that the notation does not show is reported through the types that hold it.
    fn reported_parts(&mut self) -> [Type; 2] {
        let mut parts = self.mismatch.parts();
        while let Some(&(holders, Part::Argument(index))) = self.path.last()
            && matches!(self.mismatch.reason(), Reason::Different)
            && self.notation.argument_name(self.types, holders[0], index).is_none()
        {
            parts = holders;
            self.path.pop();
        }
        parts
    }

    fn error(&self, code: &'static str, message: String) -> Diagnostic {
        Diagnostic::error(code, message, self.mismatch.span())
    }

    fn point(&self, diagnostic: Diagnostic, place: Option<Span>, message: String) -> Diagnostic {
        match place {
            Some(span) if span == self.mismatch.span() => diagnostic.with_label(message),
            Some(span) => diagnostic.with_related(span, message),
            None => diagnostic,
        }
    }

    fn different(&self, expected: &str, found: &str) -> Diagnostic {
        let mut diagnostic = self.error("type/mismatch", format!("expected `{expected}`, found `{found}`"));
        if expected == found {
            diagnostic = diagnostic.with_note("these are two different types that are written alike");
        }
        let origin = |party| self.mismatch.origin(party);
        let diagnostic =
            self.point(diagnostic, origin(Party::Expected), format!("`{expected}` is expected because of this"));
        self.point(diagnostic, origin(Party::Found), format!("`{found}` comes from here"))
    }

    fn missing(&self, member: Member, from: Party) -> Diagnostic {
        let [lacking, requiring] = self.ordered_parts(from);
        let (word, name) = (self.member_word(lacking), self.name(member.name()));
        let (message, required, lacked) = match self.form(lacking) {
            Some(Form::Variant) => ("unexpected", "comes from here", "is not among the tags allowed here"),
            _ => ("missing", "is required here", "is not among the fields here"),
        };
        let diagnostic = self.error("type/missing-member", format!("{message} {word} `{name}`"));
        // A tag that starts the faulty expression needs no pointer of its own.
        let own = self.mismatch.span();
        let origin =
            member.origin().map(|span| if span.start() == own.start() && own.encloses(span) { own } else { span });
        let diagnostic = self.point(diagnostic, origin, format!("`{name}` {required}"));
        let diagnostic = self.point(diagnostic, self.mismatch.origin(from), format!("`{name}` {lacked}"));
        // A member that both rows have is not the misspelt one.
        let unmatched: Vec<&str> = self
            .members(lacking)
            .iter()
            .filter(|candidate| self.members(requiring).binary_search_by_key(&candidate.name(), Member::name).is_err())
            .map(|candidate| self.name(candidate.name()))
            .collect();
        match source_core::nearest_name(name, unmatched) {
            Some(near) => diagnostic.with_help(format!("there is a {word} with a similar name: `{near}`")),
            None => diagnostic,
        }
    }

    fn unmarked(&self, member: Member, marks: Marks, from: Party) -> Diagnostic {
        let [lacking, _] = self.ordered_parts(from);
        let (word, name, marks) =
            (self.member_word(lacking), self.name(member.name()), self.notation.marks_name(marks));
        let diagnostic = self.error("type/member-mark", format!("{word} `{name}` is not {marks}"));
        let defined = self.members(lacking).iter().find(|own| own.name() == member.name()).and_then(Member::origin);
        let diagnostic = self.point(diagnostic, member.origin(), format!("`{name}` has to be {marks} because of this"));
        self.point(diagnostic, defined.or(self.mismatch.origin(from)), format!("`{name}` is not {marks} here"))
    }

    fn ordered_parts(&self, first: Party) -> [Type; 2] {
        let [expected, found] = self.mismatch.parts();
        if first == Party::Expected { [expected, found] } else { [found, expected] }
    }

    /// Such as "the result of field `next`".
    fn describe_path(&self) -> Option<String> {
        let mut steps: Vec<String> = (self.path.iter().rev().take(SHOWN_STEPS))
            .filter_map(|&([holder, _], part)| match part {
                Part::Argument(index) => self.notation.argument_name(self.types, holder, index),
                Part::Member(name) => Some(format!("{} `{}`", self.member_word(holder), self.name(name))),
            })
            .collect();
        if self.path.len() > SHOWN_STEPS {
            steps.push("…".to_owned());
        }
        (!steps.is_empty()).then(|| steps.join(" of "))
    }

    fn name(&self, name: Name) -> &str {
        self.types.names().text(name)
    }

    fn members(&self, row: Type) -> &[Member] {
        if let View::Row(row) = self.types.view(row) { row.members() } else { &[] }
    }

    fn form(&self, ty: Type) -> Option<Form> {
        let View::Row(row) = self.types.view(ty) else { return None };
        Some(self.types.declaration(row.constructor()).form())
    }

    fn member_word(&self, row: Type) -> &'static str {
        if self.form(row) == Some(Form::Variant) { "tag" } else { "field" }
    }
}
