//! The patterns of one match, taken together: what each binds, and whether they cover the value.

use smallvec::SmallVec;
use source_core::{Diagnostic, Name, Span};
use typing_core::coverage::{Family, Pattern, Witness};
use typing_core::{Member, Type, View};

use super::settle::Question;
use super::vocabulary::{INTEGERS, TAKEN, is_taken};
use super::{Checker, TypeList};
use crate::syntax::tree::{PatternId, PatternKind};
use crate::wording::listed;

pub(super) type Patterns = SmallVec<[PatternId; 4]>;

/// What a pattern that can fail tests for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Case {
    Tag(Name),
    Boolean(bool),
    Number(u64),
}

impl Checker<'_> {
    /// The type that each of `patterns` binds when a value of type `subject`, from `span`, is matched against them.
    pub(super) fn cases(&mut self, subject: Type, span: Span, patterns: Patterns) -> TypeList {
        let errors_before = self.errors;
        let (mut has_tags, mut has_literals) = (false, false);
        for &id in &patterns {
            let pattern = &self.tree.patterns[id];
            match pattern.kind {
                PatternKind::Tag(_) => has_tags = true,
                _ if self.errors > errors_before => {}
                PatternKind::Boolean(_) => has_literals = self.fit(subject, self.vocabulary.boolean, pattern.span),
                PatternKind::Character(_) => {
                    has_literals = self.fit(subject, self.vocabulary.integers[0], pattern.span)
                }
                PatternKind::Number { value, negative } => {
                    has_literals = true;
                    self.number(if negative { 0 } else { value }, subject, pattern.span);
                }
                _ => {}
            }
        }
        let count = patterns.len();
        if self.errors > errors_before {
            return TypeList::from_elem(Type::ERROR, count);
        } else if has_tags {
            return self.ask(subject, Question::Payloads { patterns, span });
        } else if has_literals || count > 1 {
            self.ask(subject, Question::Literals { patterns, span });
        }
        TypeList::from_elem(subject, count)
    }

    /// A tag's pattern binds its payload, and a catch-all the variant with the tags before it taken.
    pub(super) fn payloads(
        &mut self,
        subject: Type,
        head: Type,
        patterns: &[PatternId],
        span: Span,
    ) -> Option<TypeList> {
        if !self.is_variant(head) {
            let is_tag = |&&id: &&PatternId| matches!(self.tree.patterns[id].kind, PatternKind::Tag(_));
            let place = patterns.iter().find(is_tag).map_or(span, |&id| self.tree.patterns[id].span);
            let message = format!("this pattern needs a variant, but the value is `{}`", self.show(subject));
            self.report(
                Diagnostic::error("type/mismatch", message, place)
                    .with_related(span, "this is what is matched")
                    .with_note(
                        "a bar further right than those before it starts a new match, on the expression just before it",
                    ),
            );
            return None;
        }
        let (mut matched, mut rest, mut is_sound) = (Vec::new(), None, true);
        let mut types = TypeList::new();
        for &id in patterns {
            types.push(match self.tree.patterns[id].kind {
                PatternKind::Tag(tag) => {
                    let member = self.member(subject, head, tag.label);
                    is_sound &= member.is_some();
                    matched.extend(member.map(|member| member.with_marks(TAKEN).with_origin(tag.label.span)));
                    self.places.push((tag.label.span, subject));
                    member.map_or(Type::ERROR, |member| member.ty())
                }
                _ => *rest.get_or_insert_with(|| self.remark(subject, &matched)),
            });
        }
        if is_sound {
            self.cover(subject, head, patterns, span);
        }
        Some(types)
    }

    /// Reports the values of `subject` that no pattern matches, and the patterns that match none.
    pub(super) fn cover(&mut self, subject: Type, head: Type, patterns: &[PatternId], span: Span) {
        let family = self.family(head);
        let mut arms = Patterns::new();
        for &id in patterns {
            if let Some(case) = self.case(id, subject, head) {
                let pattern = case.map_or(Pattern::WILDCARD, |case| self.coverage.constructor(case, family, []));
                self.coverage.add_arm([pattern]);
                arms.push(id);
            }
        }
        let report = match self.coverage.check() {
            Ok(report) => report,
            Err(error) => return self.report(error.explain(span)),
        };
        for &arm in report.unreachable() {
            // A catch-all that nothing is left for is a common guard against tags that are added later.
            let is_spare = arm + 1 == arms.len()
                && !self.is_refutable(arms[arm])
                && arms[..arm].iter().all(|&earlier| self.is_refutable(earlier));
            if !is_spare {
                self.unreachable(arms[arm], "the alternatives before it match all that it could");
            }
        }
        if let Some(missing) = report.missing().filter(|_| family != Family::Closed(0)) {
            let message = format!("this match does not cover {}", self.describe_missing(head, missing.first(), &arms));
            let whole = patterns.last().map_or(span, |&last| span.to(self.tree.patterns[last].span));
            let diagnostic = Diagnostic::error("pattern/not-exhaustive", message, whole);
            self.report(diagnostic.with_note(format!("the value's type is `{}`", self.show(subject))));
        }
    }

    fn family(&self, head: Type) -> Family {
        match (self.types.view(head), self.vocabulary.integer_rank(head)) {
            (View::Row(row), _) => Family::Closed(row.members().iter().filter(|tag| !is_taken(tag)).count()),
            (_, Some(rank)) if INTEGERS[rank].1 <= 16 => Family::Closed(1 << INTEGERS[rank].1),
            _ if head == self.vocabulary.boolean => Family::Closed(2),
            _ => Family::Open,
        }
    }

    /// What the pattern tests for, which is nothing for a catch-all. It is `None`, and reported, if it can never match.
    fn case(&mut self, id: PatternId, subject: Type, head: Type) -> Option<Option<Case>> {
        let reason = match self.tree.patterns[id].kind {
            PatternKind::Tag(tag) => match self.types.view(head) {
                View::Row(row) if row.member(tag.label.name).is_some_and(is_taken) => {
                    format!("`{}` is taken in `{}`", self.text(tag.label.name), self.show(subject))
                }
                _ => return Some(Some(Case::Tag(tag.label.name))),
            },
            PatternKind::Boolean(value) => return Some(Some(Case::Boolean(value))),
            PatternKind::Character(code) => return Some(Some(Case::Number(code.into()))),
            PatternKind::Number { value: 1.., negative: true } => "Cogent's numbers are never negative".to_owned(),
            PatternKind::Number { value, .. } => return Some(Some(Case::Number(value))),
            _ => return Some(None),
        };
        self.unreachable(id, &reason);
        None
    }

    fn is_refutable(&self, id: PatternId) -> bool {
        use PatternKind::{Boolean, Character, Number, Tag};
        matches!(self.tree.patterns[id].kind, Tag(_) | Boolean(_) | Character(_) | Number { .. })
    }

    fn unreachable(&mut self, id: PatternId, reason: &str) {
        let diagnostic =
            Diagnostic::warning("pattern/unreachable", "this alternative is never chosen", self.tree.patterns[id].span);
        self.report(diagnostic.with_note(reason));
    }

    fn describe_missing(&self, head: Type, witness: Option<&Witness<Case>>, arms: &[PatternId]) -> String {
        let covered = match witness {
            Some(Witness::Except(covered)) => &covered[..],
            _ => &[],
        };
        let is_missing = |case: Case| covered.binary_search(&case).is_err();
        if let View::Row(row) = self.types.view(head) {
            let tags = row
                .members_as_declared()
                .into_iter()
                .filter(|tag: &Member| !is_taken(tag) && is_missing(Case::Tag(tag.name())));
            listed(tags.map(|tag| self.text(tag.name())))
        } else if head == self.vocabulary.boolean {
            (if is_missing(Case::Boolean(true)) { "`True`" } else { "`False`" }).to_owned()
        } else {
            let example = (0..=arms.len() as u64).find(|&number| is_missing(Case::Number(number))).unwrap_or(0);
            format!("every number: `{example}`, for one, is left out")
        }
    }
}
