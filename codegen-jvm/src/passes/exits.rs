//! Turns the exits that leave an expression into data, so that it can be wrapped in something that no jump may cross.
//!
//! Such an exit notes its number and value and ends the expression normally. A switch after the wrapper then repeats
//! it. This serves `finally`, monitors and the splitting of methods alike, and copies no code.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Kind, Traits};
use crate::{Builder, Expr, Label, Type, Variable};

struct Interceptor<'a> {
    builder: &'a Builder,
    /// The labels of the expression itself.
    inner: FxHashSet<Label>,
    /// The number of each label that is left for, from 1, and the variable for its value.
    outer: FxHashMap<Label, (i32, Option<Variable>)>,
    taken: Variable,
    end: Label,
}

impl Builder {
    /// `wrap(body)`, where `wrap` is given a version of `body` that no exit leaves.
    pub(crate) fn intercept_exits(&self, body: Expr, wrap: impl FnOnce(Expr) -> Expr) -> Expr {
        let node = self.node(body);
        if !node.traits.contains(Traits::EXITS) {
            return self.with_type(wrap(body), node.type_);
        }
        let (taken, end) = (self.variable(Type::INT), self.label(node.type_.denotable()));
        let mut interceptor = Interceptor { builder: self, inner: <_>::default(), outer: <_>::default(), taken, end };
        let closed = interceptor.rewrite(body);
        if interceptor.outer.is_empty() {
            return self.with_type(wrap(body), node.type_);
        }
        let mut outer: Vec<_> = interceptor.outer.into_iter().collect();
        outer.sort_unstable();
        let mut statements = vec![self.bind(taken, self.int(0))];
        let mut cases = Vec::new();
        for (label, (number, value)) in outer {
            statements.extend(value.map(|value| self.bind(value, self.default_value(self.variable_type(value)))));
            cases.push((number, self.exit(label, value.map_or_else(|| self.nothing(), |value| self.get(value)))));
        }
        let (keep, value) = self.keep(wrap(self.labelled(end, closed)));
        statements.extend([keep, self.switch(Type::VOID, self.get(taken), &cases, self.nothing())]);
        self.with_type(self.block(&statements, value), node.type_)
    }

    /// Restores a `type_` that was lost because no variable or function can have it.
    fn with_type(&self, value: Expr, type_: Type) -> Expr {
        match type_ {
            _ if self.type_of(value) == type_ => value,
            Type::NULL => self.block(&[value], self.null()),
            Type::NEVER => self.block(&[value], self.throw(self.null())),
            _ => value,
        }
    }
}

impl Interceptor<'_> {
    fn rewrite(&mut self, expr: Expr) -> Expr {
        let (builder, node) = (self.builder, self.builder.node(expr));
        if !node.traits.contains(Traits::EXITS) {
            return expr;
        }
        if let Kind::Labelled(label) = node.kind {
            self.inner.insert(label);
        }
        let expr = builder.map_children(expr, |_, child| self.rewrite(child));
        match node.kind {
            Kind::Exit(label) if !self.inner.contains(&label) => self.note(label, builder.children(expr)[0]),
            _ => expr,
        }
    }

    fn note(&mut self, label: Label, value: Expr) -> Expr {
        let builder = self.builder;
        let (type_, result) = (builder.ir()[label], builder.ir()[self.end]);
        let next = self.outer.len() as i32 + 1;
        let has_value = type_ != Type::VOID && type_.denotable() == type_;
        let (number, variable) =
            *self.outer.entry(label).or_insert_with(|| (next, has_value.then(|| builder.variable(type_))));
        let save = variable.map_or(value, |variable| builder.set(variable, value));
        let leave = builder.exit(self.end, builder.default_value(result));
        builder.block(&[save, builder.set(self.taken, builder.int(number))], leave)
    }
}
