//! Lowers functions and curried calls. A call that gives a known callee all its arguments makes no closure.

use codegen_jvm::{Expr, Type, Variable};
use source_core::Span;

use super::Lowering;
use super::runtime::{INLINE_FIELDS, MOST_APPLIED};
use crate::resolve::{BindingKind, BuiltIn, Use};
use crate::syntax::tree::*;

/// A function with more parameters takes them in an array, since a method of the JVM has at most 255.
const MOST_PARAMETERS: usize = 32;

/// A function whose code is known where it is called.
#[derive(Clone)]
pub(super) struct Known {
    code: codegen_jvm::Function,
    parameters: Vec<Variable>,
    arity: usize,
}

enum Callee {
    Known(Known),
    Constructor(TypedefId, usize),
    BuiltIn(BuiltIn, Span),
    /// Any value. It is a function if there are arguments for it.
    Value(Expr),
}

impl Lowering<'_> {
    pub(super) fn declare_function(&self, name: &str, arity: usize) -> Known {
        let types =
            if arity > MOST_PARAMETERS { &[Type::OBJECT_ARRAY] } else { &[Type::OBJECT; MOST_PARAMETERS][..arity] };
        let parameters: Vec<_> = types.iter().map(|&ty| self.builder.variable(ty)).collect();
        Known { code: self.builder.function(name, &parameters, Type::OBJECT), parameters, arity }
    }

    pub(super) fn define_function(&mut self, known: &Known, function: &Function) {
        let arguments = self.arguments_of(known);
        let body = self.clauses(function, &arguments);
        self.builder.define(known.code, body);
    }

    /// The arguments as the function's own body sees them.
    fn arguments_of(&self, known: &Known) -> Vec<Expr> {
        if known.arity > MOST_PARAMETERS {
            return self.elements(known.parameters[0], known.arity);
        }
        known.parameters.iter().map(|&parameter| self.builder.get(parameter)).collect()
    }

    fn elements(&self, array: Variable, count: usize) -> Vec<Expr> {
        let builder = self.builder;
        (0..count).map(|index| builder.get_element(builder.get(array), builder.int(index as i32))).collect()
    }

    pub(super) fn closure(&self, known: &Known) -> Expr {
        let builder = self.builder;
        if let Some(&convention) = self.runtime.conventions.get(known.arity - 1) {
            return builder.closure(known.code, convention);
        }
        let mut code = known.code;
        if known.arity <= MOST_PARAMETERS {
            let array = builder.variable(Type::OBJECT_ARRAY);
            code = builder.function("spread", &[array], Type::OBJECT);
            builder.define(code, builder.call_function(known.code, &self.elements(array, known.arity)));
        }
        let wide = builder.closure(code, self.runtime.wide_convention);
        builder.call(self.runtime.wide_curried, &[wide, builder.int(known.arity as i32)])
    }

    /// Lowers a name, a function or a call. The first two are calls without arguments.
    pub(super) fn call(&mut self, id: ExpressionId) -> Expr {
        let (mut head, mut rounds) = (id, Vec::new());
        while let ExpressionKind::Call(callee, arguments) = &self.tree.expressions[head].kind {
            rounds.push(arguments);
            head = *callee;
        }
        let (mut callee, mut arguments) = (self.callee(head), Vec::new());
        for round in rounds.into_iter().rev() {
            // `f(a)(b)` is `f(a, b)` as long as `f(a)` runs no code, which would have to come before `b`.
            if arguments.len() >= self.arity(&callee).max(1) {
                callee = Callee::Value(self.apply(callee, std::mem::take(&mut arguments)));
            }
            arguments.extend(self.values(round));
        }
        self.apply(callee, arguments)
    }

    pub(super) fn switch(&mut self, arguments: &[ExpressionId], function: &Function) -> Expr {
        let arguments = self.values(arguments);
        if arguments.len() == function.arity() {
            return self.clauses(function, &arguments);
        }
        let callee = self.anonymous(function);
        self.apply(callee, arguments)
    }

    /// `left +` is `fn (x) { left + x }`, so `left` is evaluated at each call.
    pub(super) fn section(&mut self, left: ExpressionId, operator: Operator, span: Span) -> Expr {
        let (section, left) = (self.declare_function(operator.symbol(), 1), self.expression(left));
        let result = self.operate(operator, span, left, self.arguments_of(&section)[0]);
        self.builder.define(section.code, self.builder.boxed(result));
        self.closure(&section)
    }

    fn callee(&mut self, id: ExpressionId) -> Callee {
        let Expression { kind, span } = &self.tree.expressions[id];
        match kind {
            ExpressionKind::Name(_) => self.named(self.resolution.uses[id], *span),
            ExpressionKind::Function(function) => self.anonymous(function),
            _ => Callee::Value(self.expression(id)),
        }
    }

    fn named(&self, Use { binding, is_early }: Use, span: Span) -> Callee {
        let builder = self.builder;
        match (self.resolution.bindings[binding].kind, self.functions.get(binding)) {
            (BindingKind::BuiltIn(built_in), _) => Callee::BuiltIn(built_in, span),
            (BindingKind::Constructor(typedef, index), _) => Callee::Constructor(typedef, index),
            _ if is_early => {
                let name = builder.string(&self.file.text()[span.range()]);
                let arguments = [builder.get(self.variables[binding]), name, self.place(span)];
                Callee::Value(builder.call(self.runtime.defined, &arguments))
            }
            (_, Some(known)) => Callee::Known(known.clone()),
            (_, None) => Callee::Value(builder.get(self.variables[binding])),
        }
    }

    fn anonymous(&mut self, function: &Function) -> Callee {
        if function.arity() == 0 {
            return Callee::Value(self.clauses(function, &[]));
        }
        let known = self.declare_function("fn", function.arity());
        self.define_function(&known, function);
        Callee::Known(known)
    }

    fn arity(&self, callee: &Callee) -> usize {
        match *callee {
            Callee::Known(ref known) => known.arity,
            Callee::Constructor(typedef, index) => self.tree.typedefs[typedef].variants[index].fields.len(),
            Callee::BuiltIn(..) => 1,
            Callee::Value(_) => 0,
        }
    }

    /// Evaluates the callee, then all `arguments` from left to right, and only then calls.
    fn apply(&mut self, mut callee: Callee, mut arguments: Vec<Expr>) -> Expr {
        let (builder, arity) = (self.builder, self.arity(&callee));
        let mut code = Vec::new();
        let is_one_call = arguments.len() == arity || (arity == 0 && arguments.len() <= MOST_APPLIED);
        if !is_one_call {
            if let Callee::Value(function) = &mut callee {
                *function = self.keep(*function, &mut code);
            }
            arguments.iter_mut().for_each(|argument| *argument = self.keep(*argument, &mut code));
        }
        let result = match arguments.split_at_checked(arity) {
            Some((taken, others)) => {
                let result = self.saturated(callee, taken);
                others.chunks(MOST_APPLIED).fold(result, |function, some| {
                    builder.call(self.runtime.apply[some.len() - 1], &[&[function], some].concat())
                })
            }
            None => self.partial(callee, arguments),
        };
        builder.block(&code, result)
    }

    /// Evaluates `value` in `code`, and returns what yields it later.
    fn keep(&self, value: Expr, code: &mut Vec<Expr>) -> Expr {
        let variable = self.builder.variable(Type::OBJECT);
        code.push(self.builder.bind(variable, value));
        self.builder.get(variable)
    }

    /// The function that takes the arguments after `given`.
    fn partial(&mut self, callee: Callee, mut given: Vec<Expr>) -> Expr {
        if let (Callee::Known(known), []) = (&callee, &given[..]) {
            return self.closure(known);
        }
        let rest = self.declare_function("partial", self.arity(&callee) - given.len());
        given.extend(self.arguments_of(&rest));
        self.builder.define(rest.code, self.builder.boxed(self.saturated(callee, &given)));
        self.closure(&rest)
    }

    fn saturated(&mut self, callee: Callee, arguments: &[Expr]) -> Expr {
        let (builder, runtime) = (self.builder, self.runtime);
        match callee {
            Callee::Known(known) if known.arity > MOST_PARAMETERS => {
                builder.call_function(known.code, &[builder.array(Type::OBJECT, arguments)])
            }
            Callee::Known(known) => builder.call_function(known.code, arguments),
            Callee::Constructor(typedef, index) => self.construct(typedef, index, arguments),
            Callee::BuiltIn(BuiltIn::Head, span) => builder.call(runtime.head, &[arguments[0], self.place(span)]),
            Callee::BuiltIn(BuiltIn::Tail, span) => builder.call(runtime.tail, &[arguments[0], self.place(span)]),
            Callee::BuiltIn(BuiltIn::Length, _) => builder.call(runtime.length, arguments),
            Callee::BuiltIn(BuiltIn::Print, _) => builder.call(runtime.print, arguments),
            Callee::Value(value) => value,
        }
    }

    fn construct(&mut self, typedef: TypedefId, index: usize, fields: &[Expr]) -> Expr {
        let (builder, runtime) = (self.builder, self.runtime);
        let data = |constructor| {
            let inline = |index| fields.get(index).copied().unwrap_or_else(|| builder.null());
            let others = fields.get(INLINE_FIELDS..).filter(|others| !others.is_empty());
            let others = others.map_or_else(|| builder.null(), |others| builder.array(Type::OBJECT, others));
            builder.call(runtime.new_data, &[constructor, inline(0), inline(1), inline(2), others])
        };
        let name = self.tree.names.text(self.tree.typedefs[typedef].variants[index].name.name);
        let constant = *self.constructors.entry((typedef, index)).or_insert_with(|| {
            let description = [builder.string(name), builder.int(index as i32), builder.int(fields.len() as i32)];
            let constructor = builder.call(runtime.new_constructor, &description);
            builder.constant(if fields.is_empty() { data(constructor) } else { constructor })
        });
        if fields.is_empty() { constant } else { data(constant) }
    }
}
