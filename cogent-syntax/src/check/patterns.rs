//! Binding the variables of a pattern.

use smallvec::SmallVec;
use source_core::limits::with_stack;
use source_core::{Diagnostic, Span};
use typing_core::Type;
use typing_core::linearity::DISCARD;

use super::settle::{Need, Question};
use super::vocabulary::NOT_LINEAR;
use super::{Binding, Checker, TypeList, repeats};
use crate::syntax::tree::{Identifier, PatternId, PatternKind};

type Bound = SmallVec<[Identifier; 8]>;

impl Checker<'_> {
    /// Binds the variables of a pattern in the current scope. For a tag's pattern, `ty` is the type of the payload.
    pub(super) fn bind_pattern(&mut self, id: PatternId, ty: Type) {
        let mut bound = Bound::new();
        self.bind_part(id, ty, &mut bound);
        for (name, first) in repeats(bound.into_iter()) {
            self.report(self.duplicate("variable", "bound", name, first));
        }
    }

    fn bind_part(&mut self, id: PatternId, ty: Type, bound: &mut Bound) {
        let pattern = &self.tree.patterns[id];
        match pattern.kind {
            PatternKind::Variable(name) => {
                return self.bind_variable(Identifier { name, span: pattern.span }, ty, bound);
            }
            PatternKind::Tag(tag) => return self.bind_part(tag.value, ty, bound),
            PatternKind::Boolean(_) | PatternKind::Character(_) | PatternKind::Number { .. } => {}
            PatternKind::Wildcard => self.require(ty, DISCARD, pattern.span, Need::Wildcard),
            PatternKind::Tuple(ref components) => {
                let types = self.tuple_parts(ty, components.len(), pattern.span);
                with_stack(|| {
                    components.iter().zip(types).for_each(|(&component, ty)| self.bind_part(component, ty, bound))
                });
            }
            PatternKind::Record { rest, ref fields, wildcard } => {
                let subject = wildcard.map_or(ty, |wildcard| self.record_wildcard(wildcard));
                let types =
                    self.ask(subject, Question::Take { fields, keeps_rest: rest.is_some(), span: pattern.span });
                if let Some(rest) = rest {
                    self.bind_variable(rest, types[fields.len()], bound);
                }
                with_stack(|| fields.iter().zip(types).for_each(|(field, ty)| self.bind_part(field.value, ty, bound)));
            }
        }
        self.places.push((pattern.span, ty));
    }

    fn bind_variable(&mut self, name: Identifier, ty: Type, bound: &mut Bound) {
        // Its value is finished, and solving its type now keeps one use from widening it for the others.
        let head = self.shape(ty);
        let local = self.usage.bind(name.name, ty, name.span);
        if head.is_some_and(|head| self.types.constraints(head).contains(NOT_LINEAR)) {
            self.usage.exempt(local);
        }
        self.locals.bind(
            name.name,
            Binding { local, span: name.span, lambda_depth: self.body.lambda_depth, is_blamed: false },
        );
        self.places.push((name.span, ty));
        bound.push(name);
    }

    /// The types of the `count` components that the pattern at `span` takes `ty` apart into.
    fn tuple_parts(&mut self, ty: Type, count: usize, span: Span) -> TypeList {
        let Some(head) = self.shape(ty) else {
            let components: TypeList = (0..count).map(|_| self.variable()).collect();
            let tuple = self.tuple(&components);
            self.equate(tuple, ty, span);
            return components;
        };
        self.components(head, count).unwrap_or_else(|| {
            let wanted = if count == 0 { "`()`".to_owned() } else { format!("a tuple of {count}") };
            let message = format!("this pattern needs {wanted}, but the value is `{}`", self.show(ty));
            let origin = self.types.origin(ty).into_iter();
            let diagnostic = origin.fold(Diagnostic::error("type/mismatch", message, span), |it, origin| {
                it.with_related(origin, "the value's type comes from here")
            });
            TypeList::from_elem(self.refuse(diagnostic), count)
        })
    }
}
