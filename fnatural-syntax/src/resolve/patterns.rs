//! Tells the constants in a pattern from its variables.

use source_core::limits::with_stack;
use source_core::{Diagnostic, counted};

use super::{BindingId, BindingKind, Resolver};
use crate::syntax::tree::*;

impl Resolver<'_> {
    pub(super) fn patterns(&mut self, patterns: &[PatternId]) {
        patterns.iter().for_each(|&pattern| with_stack(|| self.pattern(pattern)));
    }

    fn pattern(&mut self, id: PatternId) {
        match self.tree.patterns[id].kind {
            PatternKind::Wildcard | PatternKind::Literal(_) => {}
            PatternKind::Name(name) => match self.look_up(name.name).map(|binding| (binding, self.kind(binding))) {
                Some((binding, BindingKind::Constructor(..))) => self.constructor(id, binding, 0),
                // Either may have been meant as a constructor.
                Some((_, BindingKind::Faulty)) => {}
                None if self.is_doubtful(name.name) => {}
                _ => self.variable(id, name),
            },
            PatternKind::Applied(name, ref fields) => {
                match self.look_up(name.name).map(|binding| (binding, self.kind(binding))) {
                    Some((binding, BindingKind::Constructor(..))) => self.constructor(id, binding, fields.len()),
                    Some((_, BindingKind::Faulty)) => {}
                    Some((binding, _)) => self.report_not_a_constructor(name, binding),
                    None => {
                        self.report_unknown(name, "constructor", |kind| matches!(kind, BindingKind::Constructor(..)))
                    }
                }
                self.patterns(fields);
            }
            PatternKind::List(ref elements) => self.patterns(elements),
            PatternKind::Cons(first, rest) => self.patterns(&[first, rest]),
            PatternKind::Alias(name, inner) => {
                self.variable(id, name);
                self.patterns(&[inner]);
            }
            PatternKind::Prototyped(name) => {
                self.refuse(Feature::Prototypes, self.tree.patterns[id].span);
                self.bind(name, BindingKind::Faulty);
            }
        }
    }

    fn variable(&mut self, id: PatternId, name: Identifier) {
        let binding = self.declare(name, BindingKind::Variable);
        // What a repeated variable was meant to match is unknown, so it is no ground for a verdict on coverage.
        if self.look_up(name.name) == Some(binding) {
            self.resolution.patterns.insert(id, binding);
        }
    }

    fn constructor(&mut self, id: PatternId, binding: BindingId, given: usize) {
        let BindingKind::Constructor(typedef, index) = self.kind(binding) else { return };
        let Variant { name, fields } = &self.tree.typedefs[typedef].variants[index];
        if fields.len() == given {
            self.resolution.patterns.insert(id, binding);
            return;
        }
        let text = self.text(*name);
        let message = format!("`{text}` has {}, but this pattern gives {given}", counted(fields.len(), "field"));
        let example =
            if fields.is_empty() { text.to_owned() } else { format!("{text}({})", vec!["_"; fields.len()].join(", ")) };
        let diagnostic = Diagnostic::error("pattern/field-count", message, self.tree.patterns[id].span)
            .with_related(name.span, "declared here")
            .with_help(format!("`{example}` matches every such value"));
        self.diagnostics.push(diagnostic);
    }

    fn report_not_a_constructor(&mut self, name: Identifier, binding: BindingId) {
        let message = format!("`{}` is {}, not a constructor", self.text(name), self.noun(binding));
        let diagnostic = Diagnostic::error("pattern/not-a-constructor", message, name.span)
            .with_note("only a constructor takes arguments in a pattern");
        self.diagnostics.push(self.with_origin(diagnostic, binding, "defined here"));
    }
}
