//! Turning Mini's idiom for choice into jumps.
//!
//! Mini has no `if`. A program picks a lambda from an array and calls it, `@get<…>([\()->a, \()->b], i)()`, often
//! through a small function such as `sel`. Here that becomes a switch with the lambdas' bodies as its cases, so that
//! nothing is allocated and a call at the end of a case is a tail call.
//!
//! A lambda without parameters, a thunk, can be moved to where it is called: making it has no effect, and the locals
//! that it would have copied cannot be set in the middle of an expression. Inlining ends because a function that is
//! defined with `let` can name only earlier ones. It is linear because no thunk is used twice, and because an inlined
//! body is small even with all that is inlined into it.

use codegen_jvm::{Expr, Type};
use source_core::limits::with_stack;

use super::{Lowering, Slot};
use crate::check::Meaning;
use crate::syntax::tree::{ExpressionId, ExpressionKind, FunctionId, Statement, VariableId};

/// The most expressions in a function that is inlined.
const LARGEST_INLINED: usize = 60;

impl Lowering<'_> {
    /// Calls `callee` without arguments.
    pub(super) fn force(&mut self, callee: ExpressionId, wanted: Type) -> Expr {
        let forced = with_stack(|| match self.thunk(callee).map(|thunk| self.kind(thunk)) {
            Some(&ExpressionKind::Lambda(function)) => Some(self.body(&self.tree.functions[function], wanted)),
            _ => (self.select(callee, wanted)).or_else(|| self.inline(callee, |this, body| this.force(body, wanted))),
        });
        let call = forced.unwrap_or_else(|| self.plain_call(callee, &[], wanted));
        self.layouts.convert(call, wanted)
    }

    /// If `call` passes a thunk to a small function, binds the parameters and lets `lower` make code of the body.
    pub(super) fn inline(
        &mut self,
        call: ExpressionId,
        lower: impl FnOnce(&mut Self, ExpressionId) -> Expr,
    ) -> Option<Expr> {
        let ExpressionKind::Call { callee, arguments } = self.kind(call) else { return None };
        let Slot::Function(known, Some(_)) = self.slot(*callee)? else { return None };
        arguments.iter().find_map(|&argument| self.thunk(argument))?;
        let (builder, function) = (self.builder, &self.tree.functions[known.source]);
        let (body, parts) = (function.value()?, self.parts(known.source)?);
        let (mut bindings, mut slots) = (Vec::new(), Vec::new());
        for (&(parameter, _), &argument) in function.parameters.iter().zip(arguments) {
            let uses = parts.iter().filter(|&&part| self.names(part, parameter)).count();
            let slot = self.thunk(argument).filter(|_| uses <= 1).map(Slot::Thunk).unwrap_or_else(|| {
                let variable = builder.variable(self.layouts.of(self.typing.variables[parameter].ty));
                bindings.push(builder.bind(variable, self.value(argument, builder.variable_type(variable))));
                Slot::Shared(variable)
            });
            slots.push((parameter, slot));
        }
        // A thunk may inline the same function again, so the outer use must get its parameters back.
        let outer: Vec<_> =
            slots.into_iter().filter_map(|(id, slot)| Some((id, self.slots.insert(id, slot)?))).collect();
        let line = self.line(self.tree.expressions[call].span);
        let site = std::mem::replace(&mut self.site, line);
        let code = lower(self, body);
        self.site = site;
        self.slots.extend(outer);
        Some(builder.block(&bindings, code))
    }

    /// The size of a function that is one small expression, with all that may be inlined into it.
    pub(super) fn inlined_size(&self, function: FunctionId) -> Option<usize> {
        let [Statement::Expression(_)] = self.tree.functions[function].body[..] else { return None };
        let size = |&part: &ExpressionId| match self.slot(part).filter(|_| self.bare(part) == part) {
            Some(Slot::Function(_, Some(inner))) => inner,
            _ => 1,
        };
        Some(self.parts(function)?.iter().map(size).sum()).filter(|&size| size <= LARGEST_INLINED)
    }

    /// If `callee` is `@get` on a literal array of choices that need no evaluation, the switch that calls one.
    fn select(&mut self, callee: ExpressionId, wanted: Type) -> Option<Expr> {
        let ExpressionKind::Call { callee: get, arguments } = self.kind(callee) else { return None };
        let (Slot::Primitive(primitive), &[array, index]) = (self.slot(*get)?, &arguments[..]) else { return None };
        let (ExpressionKind::Array(choices) | ExpressionKind::Tuple(choices)) = self.kind(array) else { return None };
        if primitive.name != "@get" || !choices.iter().all(|&choice| self.is_inert(choice)) {
            return None;
        }
        let (builder, line) = (self.builder, self.line(self.tree.expressions[callee].span));
        let force = |this: &mut Self, choice| builder.at(line, this.force(choice, wanted));
        if let [no, yes] = choices[..]
            && let Some(condition) = self.test(index)
        {
            let (no, yes) = (force(self, no), force(self, yes));
            return Some(builder.if_else(wanted, condition, yes, no));
        }
        let key = builder.variable(Type::INT);
        let binding = builder.bind(key, self.value(index, Type::INT));
        let cases: Vec<(i32, Expr)> = (0..).zip(choices).map(|(case, &choice)| (case, force(self, choice))).collect();
        let fault = self.runtime_method("Fault", "outOfRange", "(II)Lpolyfront/mini/Fault;");
        let fault = builder.at(line, builder.call(fault, &[builder.get(key), builder.int(cases.len() as i32)]));
        Some(builder.block(&[binding], builder.switch(wanted, builder.get(key), &cases, builder.throw(fault))))
    }

    /// The lambda without parameters that an expression is, or that an inlined parameter stands for.
    fn thunk(&self, id: ExpressionId) -> Option<ExpressionId> {
        match (self.kind(id), self.slot(id)) {
            (&ExpressionKind::Lambda(function), _) => self.tree.functions[function].parameters.is_empty().then_some(id),
            (_, Some(Slot::Thunk(lambda))) => Some(lambda),
            _ => None,
        }
    }

    /// Whether an expression has no effect, and the same value whenever it is evaluated.
    fn is_inert(&self, id: ExpressionId) -> bool {
        match self.typing.meanings.get(self.bare(id)) {
            Some(&Meaning::Variable(variable)) => self.typing.variables[variable].assignments == 0,
            _ => matches!(self.kind(id), ExpressionKind::Lambda(_)),
        }
    }

    fn names(&self, id: ExpressionId, variable: VariableId) -> bool {
        matches!(self.typing.meanings.get(id), Some(&Meaning::Variable(named)) if named == variable)
    }

    /// Every expression in a function, unless there are too many to inline.
    fn parts(&self, function: FunctionId) -> Option<Vec<ExpressionId>> {
        let of_function = |function: FunctionId| {
            self.tree.functions[function].body.iter().flat_map(|statement| match *statement {
                Statement::Let { value, .. } => [value, None],
                Statement::Set { target, value } => [Some(target), Some(value)],
                Statement::Expression(expression) => [Some(expression), None],
            })
        };
        let mut parts: Vec<ExpressionId> = of_function(function).flatten().collect();
        for next in 0..LARGEST_INLINED {
            match parts.get(next).map(|&part| &self.tree.expressions[part].kind) {
                None => return Some(parts),
                Some(ExpressionKind::Tuple(inner) | ExpressionKind::Array(inner)) => parts.extend(inner),
                Some(ExpressionKind::Struct(fields)) => parts.extend(fields.iter().map(|&(_, value)| value)),
                Some(ExpressionKind::Lambda(inner)) => parts.extend(of_function(*inner).flatten()),
                Some(ExpressionKind::Call { callee, arguments }) => parts.extend([callee].into_iter().chain(arguments)),
                Some(
                    ExpressionKind::Instantiate { generic: inner, .. } | ExpressionKind::Field { owner: inner, .. },
                ) => {
                    parts.push(*inner);
                }
                Some(_) => {}
            }
        }
        None
    }
}
