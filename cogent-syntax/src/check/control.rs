//! Blocks, branches, observations and lambdas: where variables are bound, and where paths part and meet.

use smallvec::SmallVec;
use source_core::{Diagnostic, Span};
use typing_core::Type;
use typing_core::linearity::{DISCARD, Fork, Observation};

use super::Checker;
use super::settle::{Need, Unknown};
use crate::syntax::tree::{Alternative, Branch, ExpressionId, Identifier, Observing, PatternId, Step, WrittenTypeId};

impl<'a> Checker<'a> {
    /// Checks a block against `expected`, if that is given, and gives its type.
    pub(super) fn block(&mut self, steps: &'a [Step], result: ExpressionId, mut expected: Option<Type>) -> Type {
        // After `<=`, all the rest of the block is one branch, and each exit is another.
        let mut forks: Vec<(Fork, Span)> = Vec::new();
        self.locals.enter();
        for step in steps {
            match *step {
                Step::Discard(value) => {
                    let ty = self.infer(value);
                    self.require(ty, DISCARD, self.tree.expressions[value].span, Need::Statement);
                }
                Step::Bind { pattern, annotation, ref value, ref exits } => {
                    let annotation = annotation.map(|written| self.written_type(written));
                    let mut ty = self.observing(value, annotation);
                    if let Some(exits) = exits {
                        let whole = *expected.get_or_insert_with(|| self.variable());
                        let rest = self.tree.patterns[pattern].span.to(self.tree.expressions[result].span);
                        let fork;
                        (ty, fork) = self.exits(ty, self.tree.expressions[value.value].span, pattern, exits, whole);
                        forks.push((fork, rest));
                    }
                    self.bind_pattern(pattern, ty);
                }
            }
        }
        let ty = self.check_or_infer(result, expected);
        self.locals.leave();
        for (mut fork, rest) in forks.into_iter().rev() {
            self.usage.end_branch(&mut fork, rest);
            self.usage.join(fork);
        }
        ty
    }

    fn check_or_infer(&mut self, id: ExpressionId, expected: Option<Type>) -> Type {
        match expected {
            Some(expected) => {
                self.check(id, expected);
                expected
            }
            None => self.infer(id),
        }
    }

    /// Checks the `exits` of a binding of `main`. Gives the type that `main` binds, and the fork, which is still open.
    fn exits(
        &mut self,
        subject: Type,
        span: Span,
        main: PatternId,
        exits: &[Alternative],
        expected: Type,
    ) -> (Type, Fork) {
        let patterns = std::iter::once(main).chain(exits.iter().map(|exit| exit.pattern));
        let types = self.cases(subject, span, patterns.collect());
        (types[0], self.arms(exits, &types[1..], expected))
    }

    /// Matches a value of type `subject`, from the source at `span`.
    pub(super) fn alternatives(&mut self, subject: Type, span: Span, alternatives: &[Alternative], expected: Type) {
        let types = self.cases(subject, span, alternatives.iter().map(|alternative| alternative.pattern).collect());
        let fork = self.arms(alternatives, &types, expected);
        self.usage.join(fork);
    }

    /// Checks each alternative, whose pattern binds the type at its position in `types`, as a branch of a new fork.
    fn arms(&mut self, alternatives: &[Alternative], types: &[Type], expected: Type) -> Fork {
        let mut fork = self.usage.fork();
        for (&Alternative { pattern, body }, &ty) in alternatives.iter().zip(types) {
            self.locals.enter();
            self.bind_pattern(pattern, ty);
            self.check(body, expected);
            self.locals.leave();
            self.usage.end_branch(&mut fork, self.tree.patterns[pattern].span.to(self.tree.expressions[body].span));
        }
        fork
    }

    pub(super) fn conditional(&mut self, branches: &[Branch], otherwise: ExpressionId, expected: Type) {
        let mut forks = SmallVec::<[Fork; 1]>::new();
        for Branch { condition, body } in branches {
            self.observing(condition, Some(self.vocabulary.boolean));
            let mut fork = self.usage.fork();
            self.check(*body, expected);
            self.usage.end_branch(&mut fork, self.tree.expressions[*body].span);
            forks.push(fork);
        }
        self.check(otherwise, expected);
        // A later condition runs only if the earlier ones fail, so it lies in their second branch.
        let mut rest = self.tree.expressions[otherwise].span;
        for (mut fork, branch) in forks.into_iter().zip(branches).rev() {
            self.usage.end_branch(&mut fork, rest);
            self.usage.join(fork);
            rest = self.tree.expressions[branch.condition.value].span.to(rest);
        }
    }

    /// Checks an expression with its observed variables read-only, and gives its type.
    pub(super) fn observing(&mut self, observing: &Observing, expected: Option<Type>) -> Type {
        if observing.observed.is_empty() {
            return self.check_or_infer(observing.value, expected);
        }
        let observations: SmallVec<[Observation; 4]> =
            observing.observed.iter().filter_map(|&name| self.observe(name)).collect();
        let ty = self.check_or_infer(observing.value, expected);
        for observation in observations.into_iter().rev() {
            self.usage.end_observation(observation, ty, self.tree.expressions[observing.value].span);
        }
        ty
    }

    fn observe(&mut self, name: Identifier) -> Option<Observation> {
        let Some(binding) = self.local(name) else {
            if self.global_indices.contains_key(&name.name) {
                let message = format!("`{}` is not a local variable, so it cannot be observed", self.text(name.name));
                self.report(Diagnostic::error("name/unknown", message, name.span));
            } else {
                self.unknown_name("variable", name, |checker| checker.locals.visible().map(|(name, _)| name).collect());
            }
            return None;
        };
        let view = self.bang(self.usage.type_of(binding.local));
        self.places.push((name.span, view));
        Some(self.usage.observe(binding.local, view, name.span))
    }

    pub(super) fn lambda(
        &mut self,
        pattern: PatternId,
        annotation: Option<WrittenTypeId>,
        body: ExpressionId,
        expected: Type,
        span: Span,
    ) {
        let pushed = self.head(expected).and_then(|head| self.function_parts(head));
        let [mut parameter, result] = pushed.unwrap_or_else(|| [self.variable(), self.variable()]);
        if let Some(written) = annotation {
            let (declared, place) = (self.written_type(written), self.tree.types[written].span);
            if pushed.is_some() {
                self.fit(declared, parameter, place)
            } else {
                self.equate(declared, parameter, place)
            };
            parameter = declared;
        }
        if pushed.is_none() {
            let function = self.types.apply(self.vocabulary.function, &[parameter, result]);
            self.fit(expected, function, span);
        }
        self.body.unknowns.push(Unknown::Parameter { ty: parameter, span: self.tree.patterns[pattern].span });
        self.body.lambda_depth += 1;
        self.locals.enter();
        self.bind_pattern(pattern, parameter);
        self.check(body, result);
        self.locals.leave();
        self.body.lambda_depth -= 1;
    }
}
