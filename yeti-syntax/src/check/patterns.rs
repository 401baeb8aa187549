//! `case`: the types of patterns.
//!
//! Whether a variant is closed depends on all the patterns that stand at its place, so patterns are typed a column at
//! a time, not an arm at a time. Each pattern is in one column, so the work is linear but for sorting.

use smallvec::SmallVec;
use source_core::limits::with_stack;
use source_core::{Diagnostic, Name, Span};
use typing_core::coverage::Family;
use typing_core::{Extent, Member, Scheme, Type};

use super::Checker;
use crate::syntax::tree::{Arm, ExpressionId, FieldPattern, Identifier, PatternId, PatternKind};
use crate::types::{Kind, MapFamily};

const RULE: &str = "a pattern must fit the matched value and the other patterns";

type Column = SmallVec<[PatternId; 8]>;

/// What the patterns around a column say about it.
#[derive(Clone, Copy)]
struct Place {
    /// Only tags lead here. An option that follows a wildcard at such a place is an error.
    is_under_tags_only: bool,
    is_in_list: bool,
    /// Some arm matches whatever stands here, through a wildcard further out.
    is_covered: bool,
    /// The last arm that reaches this place does so with an unwritten wildcard: `...`, or a field left out.
    ends_open: bool,
}

/// What typing a match's patterns tells the coverage check.
#[derive(Default)]
pub(super) struct Survey {
    /// For each variant pattern: the first one of its column, and their family. Sorted once complete.
    pub(super) families: SmallVec<[(PatternId, PatternId, Family); 8]>,
    pub(super) has_lists: bool,
}

impl Checker<'_> {
    pub(super) fn case(&mut self, subject: ExpressionId, arms: &[Arm], partial: bool, span: Span) -> Type {
        let subject_type = self.infer(subject);
        if !self.types.is_ground(subject_type) {
            // Matching may run the subject's getters.
            self.effects.push(subject_type);
        }
        let (column, mut survey) = (arms.iter().map(|arm| arm.pattern).collect::<Column>(), Survey::default());
        let errors_before = self.diagnostics.len();
        let place = Place { is_under_tags_only: true, is_in_list: false, is_covered: partial, ends_open: partial };
        self.column(&column, subject_type, place, &mut survey);
        if self.diagnostics.len() == errors_before {
            self.check_coverage(arms, partial, survey, Span::new(span.file(), span.start()..self.span(subject).end()));
        }
        let mut common = None;
        for arm in arms {
            self.values.enter();
            self.declare_pattern(arm.pattern);
            self.alternative(&mut common, arm.body, "all options of a `case` must give one type");
            self.values.leave();
        }
        common.unwrap_or(Type::ERROR)
    }

    /// Adds the names of a pattern that has been typed to the present scope.
    pub(super) fn declare_pattern(&mut self, pattern: PatternId) {
        let nodes = self.nodes;
        let mut declare = |part| with_stack(|| self.declare_pattern(part));
        match nodes.patterns[pattern].kind {
            PatternKind::Bind(binding) => {
                self.declare(binding, Scheme::of(self.findings.binding_types.get(binding)), None)
            }
            PatternKind::Variant { payload, .. } => declare(payload),
            PatternKind::List(ref elements) => elements.iter().copied().for_each(declare),
            PatternKind::Cons { head, tail } => [head, tail].into_iter().for_each(declare),
            PatternKind::Structure(ref fields) => fields.iter().map(|field| field.pattern).for_each(declare),
            _ => {}
        }
    }

    /// The type of a field in a pattern, once its annotation has been applied.
    pub(super) fn annotated_field(&mut self, field: &FieldPattern, ty: Type) -> Type {
        let Some(annotation) = field.annotation else { return ty };
        let declared = self.annotation(annotation);
        self.expect(declared, ty, field.field.span, "a field must have the type that is declared for it");
        declared
    }

    pub(super) fn is_wildcard(&self, pattern: PatternId) -> bool {
        matches!(self.nodes.patterns[pattern].kind, PatternKind::Wildcard | PatternKind::Bind(_))
    }

    /// Types the patterns that stand at one place, where the value has the type `ty`.
    fn column(&mut self, column: &[PatternId], ty: Type, place: Place, survey: &mut Survey) {
        let nodes = self.nodes;
        let (mut variants, mut structures, mut elements) = (Column::new(), Column::new(), Column::new());
        let mut element_type = None;
        let mut wildcard = None;
        for &first in column {
            if let Some(earlier) = wildcard.filter(|_| place.is_under_tags_only) {
                self.unreachable_option(nodes.patterns[first].span, earlier);
            }
            wildcard = wildcard.or(self.is_wildcard(first).then_some(first));
            // The tail of a list has the list's type, so it stays in this column.
            let mut next = Some(first);
            while let Some(pattern) = next.take() {
                let span = nodes.patterns[pattern].span;
                match nodes.patterns[pattern].kind {
                    PatternKind::Invalid | PatternKind::Wildcard => {}
                    PatternKind::Bind(binding) => self.findings.binding_types.set(binding, ty),
                    PatternKind::Unit => _ = self.expect(ty, self.vocabulary.unit, span, RULE),
                    PatternKind::Number(_) => _ = self.expect(ty, self.vocabulary.number, span, RULE),
                    PatternKind::Text(_) => _ = self.expect(ty, self.vocabulary.string, span, RULE),
                    PatternKind::Static { class, field } => self.static_pattern(pattern, class, field, ty),
                    PatternKind::Variant { .. } => variants.push(pattern),
                    PatternKind::Structure(_) => structures.push(pattern),
                    PatternKind::List(ref items) => {
                        self.list_pattern(MapFamily::ListOrArray, ty, &mut element_type, span);
                        elements.extend_from_slice(items);
                    }
                    PatternKind::Cons { head, tail } => {
                        self.list_pattern(MapFamily::List, ty, &mut element_type, span);
                        elements.push(head);
                        next = Some(tail);
                    }
                }
            }
        }
        let is_covered = place.is_covered || wildcard.is_some();
        let inner = Place { is_covered, ends_open: false, ..place };
        if !variants.is_empty() {
            let ends_open = place.ends_open || column.last().is_some_and(|&last| self.is_wildcard(last));
            let is_open = if place.is_in_list { is_covered } else { ends_open };
            self.variant_column(&variants, ty, is_open, inner, survey);
        }
        if !structures.is_empty() {
            self.structure_column(&structures, ty, Place { is_under_tags_only: false, ..inner }, survey);
        }
        if let Some(element_type) = element_type {
            survey.has_lists = true;
            let inner = Place { is_under_tags_only: false, is_in_list: true, ..inner };
            with_stack(|| self.column(&elements, element_type, inner, survey));
        }
    }

    fn list_pattern(&mut self, family: MapFamily, ty: Type, element_type: &mut Option<Type>, span: Span) {
        if let Kind::Map { family: MapFamily::List, value, .. } = self.kind(ty) {
            *element_type = Some(value);
            return;
        }
        let element = *element_type.get_or_insert_with(|| self.types.variable());
        let list = self.vocabulary.collection(&mut self.types, family, element);
        if !self.expect(ty, list, span, RULE) || ty == Type::ERROR {
            *element_type = Some(Type::ERROR);
        }
    }

    fn variant_column(&mut self, variants: &[PatternId], ty: Type, is_open: bool, inner: Place, survey: &mut Survey) {
        let nodes = self.nodes;
        let parts = variants.iter().filter_map(|&pattern| match nodes.patterns[pattern].kind {
            PatternKind::Variant { tag, payload } => Some((tag, payload)),
            _ => None,
        });
        let groups = Groups::new(parts);
        let members: SmallVec<[Member; 8]> = groups
            .iter()
            .map(|(tag, _)| Member::allowed(tag.name, self.types.variable()).with_origin(tag.span))
            .collect();
        let (extent, family) =
            if is_open { (Extent::Open, Family::Open) } else { (Extent::Closed, Family::Closed(members.len())) };
        survey.families.extend(variants.iter().map(|&pattern| (pattern, variants[0], family)));
        let row = self.types.row(self.vocabulary.variant, extent, members.iter().copied());
        let span = nodes.patterns[variants[0]].span;
        let fits = self.expect(row, ty, span, RULE) && ty != Type::ERROR;
        for ((_, payloads), member) in groups.iter().zip(members) {
            with_stack(|| self.column(&payloads, if fits { member.ty() } else { Type::ERROR }, inner, survey));
        }
    }

    fn structure_column(&mut self, structures: &[PatternId], mut ty: Type, inner: Place, survey: &mut Survey) {
        let nodes = self.nodes;
        let fields_of = |pattern: &PatternId| match &nodes.patterns[*pattern].kind {
            PatternKind::Structure(fields) => &fields[..],
            _ => &[],
        };
        structures.iter().for_each(|pattern| self.distinct_fields(fields_of(pattern)));
        let groups = Groups::new(structures.iter().flat_map(fields_of).map(|field| (field.field, field.pattern)));
        let last_start = structures.last().map_or(0, |&last| nodes.patterns[last].span.start());
        for (field, patterns) in groups.iter() {
            let field_type = self.select(ty, field, typing_core::Marks::NONE);
            if !matches!(self.kind(ty), Kind::Structure(_)) {
                ty = Type::ERROR;
            }
            let is_in_last = patterns.last().is_some_and(|&last| nodes.patterns[last].span.start() >= last_start);
            let place = Place {
                ends_open: !is_in_last,
                is_covered: inner.is_covered || patterns.len() < structures.len(),
                ..inner
            };
            with_stack(|| self.column(&patterns, field_type, place, survey));
        }
        for field in structures.iter().flat_map(fields_of).filter(|field| field.annotation.is_some()) {
            if let Kind::Structure(row) = self.kind(ty)
                && let Some(member) = row.member(field.field.name)
            {
                self.annotated_field(field, member.ty());
            }
        }
    }

    fn distinct_fields(&mut self, fields: &[FieldPattern]) {
        let mut names: SmallVec<[(Name, Span); 8]> =
            fields.iter().map(|field| (field.field.name, field.field.span)).collect();
        names.sort_unstable();
        for pair in names.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let message = format!("the field `{}` is matched twice", self.text(pair[0].0));
            self.report(
                Diagnostic::error("name/duplicate", message, pair[1].1).with_related(pair[0].1, "first matched here"),
            );
        }
    }

    #[cold]
    pub(super) fn unreachable_option(&mut self, span: Span, wildcard: PatternId) {
        let diagnostic = Diagnostic::error("pattern/unreachable", "this option can never be chosen", span);
        self.report(diagnostic.with_related(self.nodes.patterns[wildcard].span, "this matches every value first"));
    }
}

/// Patterns grouped by the tag or field that they stand under, each group in source order.
struct Groups(SmallVec<[(Identifier, PatternId); 8]>);

impl Groups {
    fn new(parts: impl Iterator<Item = (Identifier, PatternId)>) -> Self {
        let mut parts: SmallVec<[_; 8]> = parts.collect();
        parts.sort_by_key(|(label, _): &(Identifier, PatternId)| label.name);
        Self(parts)
    }

    fn iter(&self) -> impl Iterator<Item = (Identifier, Column)> {
        let groups = self.0.chunk_by(|left, right| left.0.name == right.0.name);
        groups.map(|group| (group[0].0, group.iter().map(|&(_, pattern)| pattern).collect()))
    }
}
