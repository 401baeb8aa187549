//! The rule for each kind of expression, and those that are too short for a file of their own.

use rustc_hash::FxHashMap;
use source_core::limits::with_stack;
use source_core::{Diagnostic, Span};
use typing_core::Type;

use super::exhaustiveness::Head;
use super::{Checker, Reference};
use crate::syntax::tree::{CastKind, ExpressionId, ExpressionKind, ListItem, Try, WrittenTypeId};
use crate::types::{Kind, MUTABLE, MapFamily};

/// Each link of a chain of operators takes kilobytes of stack in every pass, so their number has to be bounded.
const LONGEST_CHAIN: usize = 60_000;

impl Checker<'_> {
    pub(super) fn infer(&mut self, expression: ExpressionId) -> Type {
        self.infer_with_hint(expression, None)
    }

    /// `hint` is the type that the context will ask for. A lambda takes its parameters' types from it, which Java calls
    /// in its body need. The caller still unifies.
    pub(super) fn infer_with_hint(&mut self, expression: ExpressionId, hint: Option<Type>) -> Type {
        let ty = match self.nodes.expressions[expression].kind {
            ExpressionKind::Name(name) => {
                let value = self.resolve(expression, name);
                self.use_value(value, self.span(expression))
            }
            _ if self.depth == LONGEST_CHAIN => self.chain_too_long(expression),
            _ => {
                self.depth += 1;
                let ty = with_stack(|| self.compound(expression, hint));
                self.depth -= 1;
                ty
            }
        };
        self.findings.expression_types.set(expression, ty);
        ty
    }

    #[cold]
    fn chain_too_long(&mut self, expression: ExpressionId) -> Type {
        let message = format!("this chain of operators has more than {LONGEST_CHAIN} links");
        let diagnostic = Diagnostic::error("limit/chain-length", message, self.span(expression));
        self.report(diagnostic.with_help("name some of its parts"))
    }

    /// Checks that `expression` has the type `expected`, as `rule` demands.
    pub(super) fn check(&mut self, expression: ExpressionId, expected: Type, rule: &str) -> bool {
        let found = self.infer_with_hint(expression, Some(expected));
        self.expect(expected, found, self.result_span(expression), rule)
    }

    /// The part of `expression` that gives it its value.
    pub(super) fn result_span(&self, mut expression: ExpressionId) -> Span {
        while let ExpressionKind::Sequence { result, .. } = self.nodes.expressions[expression].kind {
            expression = result;
        }
        self.span(expression)
    }

    fn compound(&mut self, id: ExpressionId, hint: Option<Type>) -> Type {
        let (nodes, vocabulary) = (self.nodes, &self.vocabulary);
        let span = nodes.expressions[id].span;
        match nodes.expressions[id].kind {
            ExpressionKind::Invalid | ExpressionKind::Name(_) => Type::ERROR,
            ExpressionKind::Unit => self.types.located(vocabulary.unit, span),
            ExpressionKind::Number(_) => self.types.located(vocabulary.number, span),
            ExpressionKind::Text(_) => self.types.located(vocabulary.string, span),
            ExpressionKind::Interpolation(ref parts) => {
                parts.iter().for_each(|&part| _ = self.infer(part));
                self.types.located(self.vocabulary.string, span)
            }
            ExpressionKind::Tag(tag) => self.tag_function(tag, span),
            ExpressionKind::Apply { .. } => self.application(id),
            ExpressionKind::Binary { operator, left, right } => self.binary(operator, left, right, span),
            ExpressionKind::RightSection { operator, operand } => self.right_section(operator, operand, span),
            ExpressionKind::Selector(ref fields) => self.selector(fields, span),
            ExpressionKind::Lambda { ref parameters, body } => self.lambda(parameters, body, hint, None, span),
            ExpressionKind::Recursive { binding, annotation, function } => {
                let declared = annotation.map(|annotation| self.binding_annotation(annotation));
                self.recursive_function(binding, declared, function)
            }
            ExpressionKind::List(ref items) => self.list(items, span),
            ExpressionKind::Hash(ref entries) => self.hash(entries, span),
            ExpressionKind::Structure(ref fields) => self.structure(fields, span),
            ExpressionKind::Field { structure, field } => self.field(structure, field),
            ExpressionKind::Index { map, key } => self.index(map, key),
            ExpressionKind::With { base, replacement } => self.with(id, base, replacement),
            ExpressionKind::Assign { target, value } => self.assignment(target, value, span),
            ExpressionKind::If { ref branches, otherwise } => self.conditional(branches, otherwise, span),
            ExpressionKind::Case { subject, ref arms, partial } => self.case(subject, arms, partial, span),
            ExpressionKind::Try(ref block) => self.try_block(block),
            ExpressionKind::Loop { condition, body } => {
                self.condition(condition);
                body.into_iter().for_each(|body| self.discarded(body, "the body of a loop"));
                self.types.located(self.vocabulary.unit, span)
            }
            ExpressionKind::Sequence { ref statements, result } => self.sequence(id, statements, result, hint),
            ExpressionKind::Load(module) => self.load(module),
            ExpressionKind::Cast { kind, value, target } => self.cast(id, kind, value, target),
            ExpressionKind::Java(ref java) => {
                let ty = self.java_expression(id, java);
                self.effects.push(ty);
                ty
            }
        }
    }

    fn condition(&mut self, condition: ExpressionId) {
        self.argument(self.vocabulary.boolean, condition, |_| "a condition must be a boolean".to_owned());
    }

    /// Checks an expression whose value nobody takes. `role` names it in the error.
    pub(super) fn discarded(&mut self, expression: ExpressionId, role: &str) {
        let (ty, span) = (self.infer(expression), self.result_span(expression));
        if self.types.unify(self.vocabulary.unit, ty, span).is_ok() || self.is_droppable(expression, ty) {
            return;
        }
        let help = match self.kind(ty) {
            Kind::Function { .. } => "this is a function: is an argument missing?",
            _ => "to discard the value on purpose, write `_ = …`",
        };
        let shown = self.show(ty);
        let diagnostic =
            Diagnostic::error("type/unused-value", format!("{role} must have type `()`, not `{shown}`"), span);
        self.report(diagnostic.with_label("this value is never used").with_help(help));
    }

    /// Checks one of several alternatives, whose common type so far is in `common`.
    pub(super) fn alternative(&mut self, common: &mut Option<Type>, expression: ExpressionId, rule: &str) {
        let (found, span) = (self.infer(expression), self.result_span(expression));
        let Some(expected) = common.filter(|&common| common != Type::ERROR) else {
            *common = Some(self.with_origin(found, span));
            return;
        };
        if let Err(mismatch) = self.types.unify(expected, found, span) {
            match self.join_java(expected, found) {
                Some(joined) => *common = Some(joined),
                None => _ = self.report(self.explain(&mismatch).with_note(rule)),
            }
        }
    }

    /// `ty`, which is said to come from `span` unless its origin is known already.
    pub(super) fn with_origin(&mut self, ty: Type, span: Span) -> Type {
        if self.types.origin(ty).is_some() { ty } else { self.types.located(ty, span) }
    }

    fn conditional(
        &mut self,
        branches: &[(ExpressionId, ExpressionId)],
        otherwise: Option<ExpressionId>,
        span: Span,
    ) -> Type {
        const RULE: &str = "all branches of an `if` must have one type";
        let mut common = None;
        for &(condition, value) in branches {
            self.condition(condition);
            self.alternative(&mut common, value, RULE);
        }
        otherwise.into_iter().for_each(|otherwise| self.alternative(&mut common, otherwise, RULE));
        let ty = common.unwrap_or(Type::ERROR);
        if otherwise.is_some() || matches!(self.kind(ty), Kind::String | Kind::JavaClass(_) | Kind::JavaArray(_)) {
            return ty;
        }
        if self.types.unify(self.vocabulary.unit, ty, span).is_ok() {
            return ty;
        }
        let message = format!("this `if` gives `{}`, but has no `else`", self.show(ty));
        let diagnostic = Diagnostic::error("type/missing-else", message, span);
        self.report(diagnostic.with_note("only an `if` of type `()`, `string` or a Java type can do without one"))
    }

    fn try_block(&mut self, block: &Try) -> Type {
        const RULE: &str = "a `try` block and its `catch` sections must have one type";
        let mut common = None;
        self.alternative(&mut common, block.body, RULE);
        for catch in &block.catches {
            let exception = self.caught_exception(catch);
            self.values.enter();
            if let Some(binding) = catch.binding {
                self.declare(binding, typing_core::Scheme::of(exception), None);
            }
            self.alternative(&mut common, catch.body, RULE);
            self.values.leave();
        }
        block.finally.into_iter().for_each(|finally| self.discarded(finally, "a `finally` section"));
        common.unwrap_or(Type::ERROR)
    }

    fn list(&mut self, items: &[ListItem], span: Span) -> Type {
        const RULE: &str = "all elements of a list must have one type";
        let mut element = None;
        for &item in items {
            match item {
                ListItem::Single(value) => self.alternative(&mut element, value, RULE),
                ListItem::Range(from, to) => {
                    let span = self.span(from).to(self.span(to));
                    let number = self.types.located(self.vocabulary.number, span);
                    for bound in [from, to] {
                        self.check(bound, number, "the bounds of a range must be numbers");
                    }
                    self.expect(*element.get_or_insert(number), number, span, RULE);
                }
            }
        }
        let element = element.unwrap_or_else(|| self.types.variable());
        let list = self.vocabulary.collection(&mut self.types, MapFamily::List, element);
        self.types.located(list, span)
    }

    fn hash(&mut self, entries: &[(ExpressionId, ExpressionId)], span: Span) -> Type {
        let (mut key_type, mut value_type) = (None, None);
        let mut constant_keys = FxHashMap::default();
        for &(key, value) in entries {
            self.alternative(&mut key_type, key, "all keys of a hash must have one type");
            self.alternative(&mut value_type, value, "all values of a hash must have one type");
            let constant = match &self.nodes.expressions[key].kind {
                ExpressionKind::Number(number) => Head::number(number),
                ExpressionKind::Text(text) => Head::Text(text),
                ExpressionKind::Name(_) => match self.findings.references.get(key) {
                    Reference::Library(item) if matches!(item.name(), "true" | "false") => Head::Written(item.name()),
                    _ => continue,
                },
                _ => continue,
            };
            if let Some(first) = constant_keys.insert(constant, self.span(key)) {
                let diagnostic = Diagnostic::error("name/duplicate", "this key is given twice", self.span(key));
                self.report(diagnostic.with_related(first, "first given here"));
            }
        }
        let [key, value] = [key_type, value_type].map(|ty| ty.unwrap_or_else(|| self.types.variable()));
        self.allocate_cell(key, span);
        self.allocate_cell(value, span);
        let hash = self.vocabulary.map(&mut self.types, MapFamily::Hash, key, value);
        self.types.located(hash, span)
    }

    fn index(&mut self, map: ExpressionId, key: ExpressionId) -> Type {
        let (found, span) = (self.infer(map), self.span(map));
        let (key_type, value) = match self.kind(found) {
            Kind::Map { family: MapFamily::List, .. } => {
                let diagnostic = Diagnostic::error("type/mismatch", "a list cannot be indexed", span)
                    .with_label(format!("this is `{}`", self.show(found)))
                    .with_help("make an array of it with `array`");
                (self.report(diagnostic), Type::ERROR)
            }
            Kind::Map { key, value, .. } => (key, value),
            Kind::JavaArray(element) => (self.vocabulary.number, self.java_element(element)),
            Kind::Error => (Type::ERROR, Type::ERROR),
            _ => {
                let (key, value) = (self.types.variable(), self.types.variable());
                let expected = self.vocabulary.map(&mut self.types, MapFamily::Any, key, value);
                let fits = self.expect(expected, found, span, "only an array or a hash can be indexed");
                (key, if fits { value } else { Type::ERROR })
            }
        };
        self.check(key, key_type, "an index must have the type of the keys, which for an array are numbers");
        self.effects.push(value);
        value
    }

    fn assignment(&mut self, target: ExpressionId, value: ExpressionId, span: Span) -> Type {
        let cell = match self.nodes.expressions[target].kind {
            ExpressionKind::Name(name) => {
                let value = self.resolve(target, name);
                if value.is_mutable || value.reference == Reference::None {
                    self.use_value(value, self.span(target))
                } else {
                    let message = format!("`{}` is not mutable", self.text(name));
                    let diagnostic = Diagnostic::error("type/not-assignable", message, self.span(target));
                    self.report(match value.reference {
                        Reference::Local(binding) => {
                            diagnostic.with_related(self.nodes.bindings[binding].span, "bound here without `var`")
                        }
                        _ => diagnostic,
                    })
                }
            }
            ExpressionKind::Field { structure, field } => {
                let structure = self.infer(structure);
                self.select(structure, field, MUTABLE)
            }
            ExpressionKind::Index { .. } | ExpressionKind::Invalid => self.infer(target),
            ExpressionKind::Java(_) => return self.java_assignment(target, value),
            _ => {
                self.infer(target);
                let diagnostic =
                    Diagnostic::error("type/not-assignable", "this cannot be assigned to", self.span(target));
                self.report(diagnostic.with_note("left of `:=` stands a `var`, a mutable field or an element"))
            }
        };
        self.findings.expression_types.set(target, cell);
        self.argument(cell, value, |_| "an assigned value must have the type of its target".to_owned());
        self.types.located(self.vocabulary.unit, span)
    }

    fn cast(&mut self, id: ExpressionId, kind: CastKind, value: Option<ExpressionId>, target: WrittenTypeId) -> Type {
        let target = self.annotation(target);
        match (kind, value) {
            (CastKind::Is, Some(value)) => {
                self.check(value, target, "the value must have the type written after `is`");
                target
            }
            (CastKind::Is, None) => self.function(target, target),
            (_, Some(value)) => {
                let source = self.infer(value);
                let opaque = if kind == CastKind::As { self.opaque_cast(source, target, self.span(id)) } else { None };
                opaque.unwrap_or_else(|| self.java_cast(id, kind, source, target))
            }
            (_, None) => self.java_cast_section(id, kind, target),
        }
    }
}
