//! The rules for functions, `switch` and patterns.

use source_core::limits::with_stack;
use typing_core::{Scheme, Type};

use super::{Checker, Expected, Reason};
use crate::resolve::BindingKind;
use crate::syntax::tree::*;

impl Checker<'_> {
    /// Gives `expected` the function's shape before the clauses are read, so that a wrong recursive call is blamed.
    pub(super) fn function(&mut self, function: &Function, expected: Expected) -> Option<Type> {
        let parameters: Vec<Type> = (0..function.arity()).map(|_| self.types().variable()).collect();
        if parameters.is_empty() {
            self.clauses(function, &[], expected);
            return None;
        }
        let result = self.types().variable();
        let ty = self.curried(&parameters, result);
        let fits = self.types().unify(expected.ty, ty, function.head).is_ok();
        let reason = if fits { expected.reason } else { Reason::Plain };
        self.clauses(function, &parameters, Expected { ty: result, reason });
        // A misfit is reported only now, when there is more to say about the function's own type.
        (!fits).then_some(ty)
    }

    pub(super) fn switch(
        &mut self,
        id: ExpressionId,
        arguments: &[ExpressionId],
        function: &Function,
        expected: Expected,
    ) -> Option<Type> {
        let matched = function.arity().min(arguments.len());
        let mut parameters: Vec<Type> = arguments[..matched].iter().map(|&argument| self.infer(argument)).collect();
        if function.arity() == arguments.len() {
            self.clauses(function, &parameters, expected);
            return None;
        }
        parameters.resize_with(function.arity(), || self.types().variable());
        let result = self.types().variable();
        self.clauses(function, &parameters, Expected::plain(result));
        let rest = self.curried(&parameters[matched..], result);
        Some(self.apply(id, rest, arguments, matched))
    }

    fn clauses(&mut self, function: &Function, parameters: &[Type], result: Expected) {
        let others = self.after_first(result, Reason::OtherClause);
        let longest = function.clauses.iter().find(|clause| clause.patterns.len() == parameters.len());
        let mut is_sound = true;
        // All patterns come first, as they say what the arguments are more plainly than the bodies do.
        for clause in &function.clauses {
            for (&pattern, &ty) in clause.patterns.iter().zip(parameters) {
                is_sound &= self.pattern(pattern, ty);
            }
        }
        let errors = self.diagnostics.len();
        for (index, clause) in function.clauses.iter().enumerate() {
            let expected = match (&parameters[clause.patterns.len()..], longest) {
                (rest @ [_, ..], Some(longest)) => {
                    Expected { ty: self.curried(rest, result.ty), reason: Reason::ShortClause(longest.span) }
                }
                _ if index == 0 => result,
                _ => others,
            };
            self.expect(clause.body, expected);
        }
        // A clause that is too short by mistake would seem to hide those after it.
        let is_ragged = function.clauses.iter().any(|clause| clause.patterns.len() < parameters.len());
        if is_sound && !(is_ragged && self.diagnostics.len() > errors) {
            self.check_coverage(function);
        }
    }

    /// Holds a pattern to `ty` and types its variables. Tells whether it is free of errors.
    fn pattern(&mut self, id: PatternId, ty: Type) -> bool {
        self.typing.patterns.insert(id, ty);
        let &Pattern { ref kind, span } = &self.tree.patterns[id];
        with_stack(|| match *kind {
            PatternKind::Wildcard => true,
            PatternKind::Literal(literal) => self.unify(Expected::plain(ty), self.literal(literal), span),
            PatternKind::Name(_) => self.named_pattern(id, &[], ty),
            PatternKind::Applied(_, ref fields) => self.named_pattern(id, fields, ty),
            PatternKind::Alias(_, inner) => self.named_pattern(id, &[], ty) & self.pattern(inner, ty),
            PatternKind::List(ref elements) => self.list_pattern(id, elements, None, ty),
            PatternKind::Cons(first, rest) => self.list_pattern(id, &[first], Some(rest), ty),
            PatternKind::Prototyped(_) => false,
        })
    }

    fn list_pattern(&mut self, id: PatternId, elements: &[PatternId], rest: Option<PatternId>, ty: Type) -> bool {
        let element = self.types().variable();
        let list = self.list_of(element);
        let fits = self.unify(Expected::plain(ty), list, self.tree.patterns[id].span);
        let is_sound = elements.iter().fold(fits, |is_sound, &pattern| is_sound & self.pattern(pattern, element));
        is_sound & rest.is_none_or(|rest| self.pattern(rest, if fits { ty } else { list }))
    }

    fn named_pattern(&mut self, id: PatternId, fields: &[PatternId], ty: Type) -> bool {
        let span = self.tree.patterns[id].span;
        let binding = self.resolution.patterns.get(id).copied();
        let mut rest = match binding.map(|binding| (binding, self.resolution.bindings[binding].kind)) {
            Some((variable, BindingKind::Variable)) => {
                self.typing.bindings.insert(variable, Scheme::of(ty));
                return true;
            }
            Some((constructor, _)) => self.instantiate(constructor, span),
            None => Type::ERROR,
        };
        let mut field_types = Vec::with_capacity(fields.len());
        for _ in fields {
            let [field, result] = self.take_apart(self.predefined.function, rest, span).unwrap_or([Type::ERROR; 2]);
            field_types.push(field);
            rest = result;
        }
        let fits = binding.is_some() && self.unify(Expected::plain(ty), rest, span);
        fields.iter().zip(field_types).fold(fits, |is_sound, (&field, ty)| is_sound & self.pattern(field, ty))
    }
}
