//! Hands clauses to the back end's match compiler, and tells it how values are laid out.

use codegen_jvm::{Builder, Comparison, Expr, Key, Match, Representation, Type};
use source_core::limits::with_stack;

use super::Lowering;
use crate::resolve::BindingKind;
use crate::syntax::tree::*;

/// What a pattern can ask of a value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Test {
    Literal(Literal),
    /// The constructor at this index of its typedef.
    Constructor(usize),
    Empty,
    Cons,
}

impl Lowering<'_> {
    /// Evaluates `arguments`, one for each parameter, and runs the first clause that matches them.
    pub(super) fn clauses(&mut self, function: &Function, arguments: &[Expr]) -> Expr {
        let builder = self.builder;
        let mut arms = Match::new();
        for clause in &function.clauses {
            let mut patterns = self.patterns(&mut arms, &clause.patterns);
            let mut body = self.value(clause.body);
            // A short clause matches any further arguments, and passes them to its value.
            while patterns.len() < arguments.len() {
                let further = builder.variable(Type::OBJECT);
                patterns.push(arms.bind(further, arms.any()));
                body = builder.call(self.runtime.apply[0], &[body, builder.get(further)]);
            }
            arms.arm(&patterns, None, body);
        }
        // The clauses are exhaustive, but the verifier cannot know that.
        let failure =
            builder.call(self.runtime.new_failure, &[builder.string("no clause matches"), self.place(function.head)]);
        arms.compile(builder, self, Type::OBJECT, arguments, builder.throw(failure))
    }

    fn patterns(&mut self, arms: &mut Match<Test>, patterns: &[PatternId]) -> Vec<codegen_jvm::Pattern> {
        patterns.iter().map(|&pattern| with_stack(|| self.pattern(arms, pattern))).collect()
    }

    fn pattern(&mut self, arms: &mut Match<Test>, id: PatternId) -> codegen_jvm::Pattern {
        match self.tree.patterns[id].kind {
            PatternKind::Wildcard | PatternKind::Prototyped(_) => arms.any(),
            PatternKind::Literal(literal) => arms.constructor(Test::Literal(literal), &[]),
            PatternKind::Name(_) => self.named_pattern(arms, id, &[]),
            PatternKind::Applied(_, ref fields) => self.named_pattern(arms, id, fields),
            PatternKind::Alias(_, inner) => self.named_pattern(arms, id, &[inner]),
            PatternKind::List(ref elements) => {
                let (elements, end) = (self.patterns(arms, elements), arms.constructor(Test::Empty, &[]));
                elements.into_iter().rfold(end, |rest, first| arms.constructor(Test::Cons, &[first, rest]))
            }
            PatternKind::Cons(first, rest) => {
                let parts = self.patterns(arms, &[first, rest]);
                arms.constructor(Test::Cons, &parts)
            }
        }
    }

    /// A constructor with its fields, or a variable with the pattern that it names, if any.
    fn named_pattern(&mut self, arms: &mut Match<Test>, id: PatternId, parts: &[PatternId]) -> codegen_jvm::Pattern {
        let parts = self.patterns(arms, parts);
        if let BindingKind::Constructor(_, index) = self.resolution.pattern_kind(id) {
            return arms.constructor(Test::Constructor(index), &parts);
        }
        let variable = self.builder.variable(Type::OBJECT);
        self.variables.insert(self.resolution.patterns[id], variable);
        arms.bind(variable, parts.first().copied().unwrap_or(arms.any()))
    }
}

impl Representation for Lowering<'_> {
    type Constructor = Test;

    fn test(&mut self, builder: &Builder, test: &Test, subject: Expr) -> Expr {
        match (*test, self.key(test)) {
            (_, Some(Key::Tag(key))) => {
                builder.compare(Comparison::Equal, self.subject_key(builder, test, subject), builder.int(key))
            }
            (Test::Literal(Literal::Boolean(true)), _) => self.truth(subject),
            (Test::Literal(Literal::Boolean(false)), _) => builder.not(self.truth(subject)),
            (Test::Literal(literal), _) => builder.call(self.runtime.equal, &[subject, self.literal(literal)]),
            (Test::Empty, _) => builder.compare(Comparison::Equal, subject, self.runtime.empty),
            _ => builder.compare(Comparison::NotEqual, subject, self.runtime.empty),
        }
    }

    fn part(&mut self, builder: &Builder, test: &Test, index: usize, subject: Expr) -> Expr {
        match test {
            Test::Cons => builder.get_field([self.runtime.first, self.runtime.rest][index], subject),
            _ => builder.call(self.runtime.field, &[subject, builder.int(index as i32)]),
        }
    }

    fn key(&mut self, test: &Test) -> Option<Key> {
        match *test {
            Test::Constructor(index) => Some(Key::Tag(index as i32)),
            Test::Literal(Literal::Character(character)) => Some(Key::Tag(character as i32)),
            Test::Literal(Literal::Integer(digits)) => self.tree.names.text(digits).parse().ok().map(Key::Tag),
            _ => None,
        }
    }

    fn subject_key(&mut self, builder: &Builder, test: &Test, subject: Expr) -> Expr {
        match test {
            Test::Constructor(_) => builder.call(self.runtime.tag, &[subject]),
            Test::Literal(Literal::Character(_)) => builder.unboxed(subject, Type::INT),
            _ => builder.call(self.runtime.int_key, &[subject]),
        }
    }
}
