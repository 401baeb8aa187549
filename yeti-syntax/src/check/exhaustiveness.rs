//! `case`: restates its patterns for the coverage checker, and words the verdict.

use smallvec::SmallVec;
use source_core::limits::with_stack;
use source_core::{Diagnostic, Name, Span};
use typing_core::coverage::{Family, Pattern, Witness};

use super::Checker;
use super::patterns::Survey;
use crate::syntax::tree::{Arm, Number, PatternId, PatternKind};

/// What a pattern tests for. Constants that are equal when run are equal here, as far as can be told cheaply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Head<'a> {
    /// The tag, and the first pattern of its column.
    Tag(Name, PatternId),
    Integer(i64),
    Float(u64),
    Written(&'a str),
    Text(&'a [u16]),
    Static(Name, Name),
}

impl<'a> Head<'a> {
    pub(super) fn number(number: &'a Number) -> Self {
        match *number {
            Number::Integer(value) => Self::Integer(value),
            Number::Float(value) if value.fract() == 0.0 && value.abs() < 1e15 => Self::Integer(value as i64),
            Number::Float(value) => Self::Float(value.to_bits()),
            Number::Written(ref text) => match text.split_once('.').map(|(whole, rest)| (whole.parse(), rest)) {
                Some((Ok(whole), fraction)) if fraction.bytes().all(|digit| digit == b'0') => Self::Integer(whole),
                _ => Self::Written(text),
            },
        }
    }
}

impl Checker<'_> {
    /// `span` is that of `case` and its subject.
    pub(super) fn check_coverage(&mut self, arms: &[Arm], partial: bool, mut survey: Survey, span: Span) {
        survey.families.sort_unstable_by_key(|&(pattern, ..)| pattern);
        let mut is_broken = false;
        for arm in arms {
            let pattern = self.restate(arm.pattern, &survey, &mut is_broken);
            self.coverage.add_arm([pattern]);
        }
        let report = match self.coverage.check() {
            _ if is_broken => return,
            Ok(report) => report,
            Err(too_complex) => {
                let diagnostic = too_complex.explain(span);
                self.report(diagnostic.with_help("split the `case` into nested ones"));
                return;
            }
        };
        if let Some(last) = arms.last().filter(|last| partial && self.is_wildcard(last.pattern)) {
            let diagnostic =
                Diagnostic::error("pattern/unreachable", "the `...` of this `case` can never be chosen", span);
            self.report(
                diagnostic.with_related(self.nodes.patterns[last.pattern].span, "this matches every value first"),
            );
        }
        // Code written for Yeti's own compiler has to end every match on lists with an option that cannot be reached.
        for &index in report.unreachable().iter().filter(|_| !survey.has_lists) {
            let span = self.nodes.patterns[arms[index].pattern].span;
            let warning = Diagnostic::warning("pattern/unreachable", "this option can never be chosen", span);
            self.diagnostics.push(warning.with_label("the options before it match all that it does"));
        }
        if let Some([witness]) = report.missing().filter(|_| !partial) {
            let example = self.witness(witness, &survey, false);
            let diagnostic =
                Diagnostic::error("pattern/not-exhaustive", format!("this `case` does not match `{example}`"), span)
                    .with_help("add an option for it, or end with `...` to fail at run time");
            self.report(diagnostic);
        }
    }

    fn restate(&mut self, id: PatternId, survey: &Survey, is_broken: &mut bool) -> Pattern {
        let nodes = self.nodes;
        let mut part = |checker: &mut Self, part| with_stack(|| checker.restate(part, survey, is_broken));
        match nodes.patterns[id].kind {
            PatternKind::Invalid => {
                *is_broken = true;
                Pattern::WILDCARD
            }
            PatternKind::Wildcard | PatternKind::Bind(_) | PatternKind::Unit => Pattern::WILDCARD,
            PatternKind::Number(ref number) => self.coverage.constructor(Head::number(number), Family::Open, []),
            PatternKind::Text(ref text) => self.coverage.constructor(Head::Text(text), Family::Open, []),
            PatternKind::Static { class, field } => {
                self.coverage.constructor(Head::Static(class.name, field.name), Family::Open, [])
            }
            PatternKind::Variant { tag, payload } => {
                let found = survey.families.binary_search_by_key(&id, |&(pattern, ..)| pattern);
                let (_, column, family) = found.map_or((id, id, Family::Open), |index| survey.families[index]);
                let payload = part(self, payload);
                self.coverage.constructor(Head::Tag(tag.name, column), family, [payload])
            }
            PatternKind::List(ref elements) => {
                let elements: SmallVec<[Pattern; 8]> = elements.iter().map(|&element| part(self, element)).collect();
                self.coverage.list(&elements, None)
            }
            PatternKind::Cons { head, tail } => {
                let (head, tail) = (part(self, head), part(self, tail));
                self.coverage.list(&[head], Some(tail))
            }
            PatternKind::Structure(ref fields) => {
                let fields: SmallVec<[_; 8]> =
                    fields.iter().map(|field| (field.field.name, part(self, field.pattern))).collect();
                self.coverage.record(fields)
            }
        }
    }

    /// The pattern of a witness; in parentheses if it is `nested` and has parts.
    fn witness(&self, witness: &Witness<Head<'_>>, survey: &Survey, nested: bool) -> String {
        let all = |parts: &[Witness<Head<'_>>], nested| {
            parts.iter().map(|part| self.witness(part, survey, nested)).collect::<Vec<_>>()
        };
        let compound = |text: String| if nested { format!("({text})") } else { text };
        match witness {
            Witness::Elided => "…".to_owned(),
            Witness::Constructor(Head::Tag(tag, _), payload) => {
                compound(format!("{} {}", self.text(*tag), all(payload, true).concat()))
            }
            Witness::Constructor(constant, _) => self.constant(*constant),
            Witness::Except(taken) => match self.tag_outside(taken, survey) {
                Some(tag) => compound(format!("{} _", self.text(tag))),
                None => self.example_outside(taken),
            },
            Witness::List(elements) => format!("[{}]", all(elements, false).join(", ")),
            Witness::ListPrefix(elements) => compound(format!("{} :: _", all(elements, true).join(" :: "))),
            Witness::Record(fields) => {
                let field =
                    |(name, part): &(Name, _)| format!("{} = {}", self.text(*name), self.witness(part, survey, false));
                format!("{{{}}}", fields.iter().map(field).collect::<Vec<_>>().join(", "))
            }
            _ => "_".to_owned(),
        }
    }

    fn constant(&self, head: Head<'_>) -> String {
        match head {
            Head::Tag(tag, _) => self.text(tag).to_owned(),
            Head::Integer(value) => value.to_string(),
            Head::Float(bits) => format!("{:e}", f64::from_bits(bits)),
            Head::Written(text) => text.to_owned(),
            Head::Text(text) => format!("{:?}", String::from_utf16_lossy(text)),
            Head::Static(class, field) => format!("{}#{}", self.text(class), self.text(field)),
        }
    }

    /// A tag that other options have in the same column as the sorted tags `taken`.
    fn tag_outside(&self, taken: &[Head<'_>], survey: &Survey) -> Option<Name> {
        let [Head::Tag(_, column), ..] = *taken else { return None };
        survey.families.iter().filter(|entry| entry.1 == column).find_map(|entry| {
            match self.nodes.patterns[entry.0].kind {
                PatternKind::Variant { tag, .. } if taken.binary_search(&Head::Tag(tag.name, column)).is_err() => {
                    Some(tag.name)
                }
                _ => None,
            }
        })
    }

    /// A value of the same sort as the sorted constants `taken`, but none of them.
    fn example_outside(&self, taken: &[Head<'_>]) -> String {
        let is_free = |head: Head<'_>| taken.binary_search(&head).is_err();
        let example = match taken {
            [Head::Tag(..), ..] | [.., Head::Static(..)] => None,
            [Head::Text(_), ..] => (0..)
                .map(|length| vec![u16::from(b'a'); length])
                .find(|text| is_free(Head::Text(text)))
                .map(|text| self.constant(Head::Text(&text))),
            _ => (0..).map(Head::Integer).find(|&head| is_free(head)).map(|head| self.constant(head)),
        };
        example.unwrap_or_else(|| "_".to_owned())
    }
}
