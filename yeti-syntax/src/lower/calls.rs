//! Application: direct calls, partial applications, and calls of functions that are known only as values.
//!
//! Arguments are evaluated from left to right. Where a function has effects between its arguments, they are evaluated
//! two at a time before it gets them, as in Yeti 1.2.

use codegen_jvm::Expr;
use smallvec::SmallVec;
use source_core::Name;
use source_core::limits::with_stack;

use super::bindings::Local;
use super::functions::{CLOSURE_ARITY, FunctionId, Lambda};
use super::library::{Implementation, Intrinsic};
use super::values::Value;
use super::{Lowering, runtime};
use crate::check::Reference;
use crate::syntax::tree::{BindingId, ExpressionId, ExpressionKind, Identifier, PatternId, PatternKind};

/// An argument, which is left as syntax for as long as possible, so that loops can be built around it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Argument {
    Written(ExpressionId),
    Lowered(Value),
}

impl Argument {
    pub(super) fn written(self) -> Option<ExpressionId> {
        if let Self::Written(id) = self { Some(id) } else { None }
    }
}

pub(super) type Arguments = SmallVec<[Argument; 4]>;

/// A function whose code is in sight, with the arguments that it has so far. Using it consumes it, so the body of a
/// lambda is lowered in one place only.
#[derive(Debug)]
pub(super) struct Callable<'a> {
    callee: Callee<'a>,
    /// They are stable, and fewer than the callee takes.
    supplied: Arguments,
}

#[derive(Debug)]
pub(super) enum Callee<'a> {
    Known(FunctionId),
    Library(Implementation),
    /// With the parameters that have not been bound yet.
    Lambda(Lambda),
    /// The function that `withExit` bound to this name.
    Exit(BindingId),
    Tag(Name),
    Selector(&'a [Identifier]),
    /// An operator and its right operand.
    Section(Box<Target<'a>>, Value),
    Composition(Box<[Target<'a>; 2]>),
}

/// What an expression evaluates to, when it may be applied next.
#[derive(Debug)]
pub(super) enum Target<'a> {
    Callable(Callable<'a>),
    Value(Value),
}

impl<'a> Callable<'a> {
    pub(super) fn of(callee: Callee<'a>) -> Self {
        Self { callee, supplied: Arguments::new() }
    }
}

impl<'a> From<Callee<'a>> for Target<'a> {
    fn from(callee: Callee<'a>) -> Self {
        Self::Callable(Callable::of(callee))
    }
}

impl<'a> Lowering<'a> {
    pub(super) fn application(&mut self, id: ExpressionId) -> Value {
        let mut statements = Vec::new();
        let target = self.target(id, &mut statements);
        let value = self.target_value(target);
        self.after(&statements, value)
    }

    pub(super) fn argument(&mut self, argument: Argument) -> Value {
        match argument {
            Argument::Written(id) => self.value(id),
            Argument::Lowered(value) => value,
        }
    }

    pub(super) fn stable_argument(&mut self, argument: Argument, statements: &mut Vec<Expr>) -> Value {
        let value = self.argument(argument);
        let value = self.stabilised(value, statements);
        if let Argument::Written(id) = argument {
            self.release_if_list(value, self.inference.type_of(id));
        }
        value
    }

    /// Evaluates a function among `statements`, to be applied later by [`applied`](Self::applied).
    pub(super) fn prepared(&mut self, function: Argument, statements: &mut Vec<Expr>) -> Target<'a> {
        let target = match function {
            Argument::Written(id) => with_stack(|| self.target(id, statements)),
            Argument::Lowered(value) => Target::Value(value),
        };
        match target {
            Target::Value(value) => Target::Value(self.stabilised(value, statements)),
            callable => callable,
        }
    }

    pub(super) fn applied(&mut self, function: Target<'a>, arguments: &[Value]) -> Value {
        let arguments: Arguments = arguments.iter().map(|&value| Argument::Lowered(value)).collect();
        let mut statements = Vec::new();
        let result = with_stack(|| self.apply(function, &arguments, &mut statements));
        let value = self.target_value(result);
        self.after(&statements, value)
    }

    /// Splits an application into its function and arguments. `x |> f` counts as `f x`.
    pub(super) fn spine(&mut self, mut id: ExpressionId) -> (ExpressionId, Arguments) {
        let mut arguments = Arguments::new();
        loop {
            match *self.syntax(id) {
                ExpressionKind::Apply { function, argument } => {
                    arguments.push(Argument::Written(argument));
                    id = function;
                }
                ExpressionKind::Binary { operator, left, right } => {
                    if self.intrinsic(operator) == Some(Intrinsic::Pipe) {
                        id = right;
                    } else {
                        arguments.push(Argument::Written(right));
                        id = operator;
                    }
                    arguments.push(Argument::Written(left));
                }
                _ => break,
            }
        }
        arguments.reverse();
        (id, arguments)
    }

    fn target(&mut self, id: ExpressionId, statements: &mut Vec<Expr>) -> Target<'a> {
        let (head, arguments) = self.spine(id);
        let function = match *self.syntax(head) {
            ExpressionKind::Lambda { .. } => Callee::Lambda(self.lambda(head)).into(),
            ExpressionKind::Tag(name) => Callee::Tag(name).into(),
            ExpressionKind::Selector(ref fields) => Callee::Selector(fields).into(),
            ExpressionKind::RightSection { operator, operand } => self.section(operator, operand, statements),
            _ => self.named_callee(head).map_or_else(|| Target::Value(self.value(head)), Target::from),
        };
        let result = self.apply(function, &arguments, statements);
        if let Target::Value(Value::Computed(code, _) | Value::Packed(code)) = result {
            // In a pipeline or a chain of operators, this tells one step from another.
            self.located(self.nodes.expressions[head].span, code);
        }
        result
    }

    pub(super) fn named_callee(&mut self, id: ExpressionId) -> Option<Callee<'a>> {
        let Reference::Local(binding) = self.inference.reference(id) else {
            return self.library_function(id).map(Callee::Library);
        };
        match self.local(binding) {
            Local::Function(function) => Some(Callee::Known(function)),
            Local::Exit(_) => Some(Callee::Exit(binding)),
            _ => None,
        }
    }

    fn section(&mut self, operator: ExpressionId, operand: ExpressionId, statements: &mut Vec<Expr>) -> Target<'a> {
        let operator = self.prepared(Argument::Written(operator), statements);
        let mut operand = self.value(operand);
        if let Target::Callable(Callable { callee: Callee::Library(function), supplied }) = &operator {
            operand = self.library_argument(*function, supplied.len() + 1, operand);
        }
        Callee::Section(Box::new(operator), self.stabilised(operand, statements)).into()
    }

    fn target_value(&mut self, target: Target<'a>) -> Value {
        match target {
            Target::Value(value) => value,
            Target::Callable(Callable { callee: Callee::Known(function), supplied }) if supplied.is_empty() => {
                self.function_value(function)
            }
            Target::Callable(callable) => self.reified(callable).into(),
        }
    }

    fn apply(&mut self, mut function: Target<'a>, arguments: &[Argument], statements: &mut Vec<Expr>) -> Target<'a> {
        let mut arguments = Arguments::from_slice(arguments);
        let mut used = 0;
        while used < arguments.len() {
            let count = match &function {
                Target::Callable(callable) => self.missing(callable).min(arguments.len() - used),
                Target::Value(_) => self.taken_at_once(used, &arguments),
            };
            let end = used + count;
            if end % 2 == 1 && arguments.get(end).is_some_and(|&next| !self.is_effortless(next)) {
                if let Target::Value(value) = function {
                    function = Target::Value(self.stabilised(value, statements));
                }
                self.evaluate_ahead(&mut arguments[used..=end], statements);
            }
            let taken = &arguments[used..end];
            function = match function {
                Target::Value(value) => Target::Value(self.call_value(value, taken).into()),
                Target::Callable(callable) if count < self.missing(&callable) => {
                    self.supply(callable, taken, statements)
                }
                Target::Callable(callable) => self.saturate(callable, taken, statements),
            };
            used = end;
        }
        function
    }

    fn evaluate_ahead(&mut self, arguments: &mut [Argument], statements: &mut Vec<Expr>) {
        for argument in arguments {
            *argument = Argument::Lowered(self.stable_argument(*argument, statements));
        }
    }

    /// Whether it makes no difference when the argument is evaluated.
    pub(super) fn is_effortless(&self, argument: Argument) -> bool {
        let id = match argument {
            Argument::Lowered(value) => return value.is_stable(),
            Argument::Written(id) => id,
        };
        match (self.syntax(id), self.inference.reference(id)) {
            (ExpressionKind::Name(_), Reference::Local(binding)) => !self.nodes.bindings[binding].mutable,
            (ExpressionKind::Name(_), Reference::Library(item)) => !item.is_mutable(),
            (ExpressionKind::Name(_), Reference::Opened { live, .. }) => !live,
            (kind, _) => matches!(
                kind,
                ExpressionKind::Unit
                    | ExpressionKind::Number(_)
                    | ExpressionKind::Text(_)
                    | ExpressionKind::Tag(_)
                    | ExpressionKind::Selector(_)
                    | ExpressionKind::Lambda { .. }
            ),
        }
    }

    /// How many arguments go into one `apply` of a function value: those of the current pair, and any that may follow.
    fn taken_at_once(&self, used: usize, arguments: &[Argument]) -> usize {
        let pair = (2 - used % 2).min(arguments.len() - used);
        let further = arguments[used + pair..].iter().take(CLOSURE_ARITY - pair);
        pair + further.take_while(|&&argument| self.is_effortless(argument)).count()
    }

    fn call_value(&mut self, function: Value, arguments: &[Argument]) -> Expr {
        let mut operands = SmallVec::<[Expr; 4]>::from_elem(self.object(function), 1);
        for &argument in arguments {
            let value = self.argument(argument);
            operands.push(self.object(value));
        }
        self.call([&runtime::APPLY, &runtime::APPLY_TWO, &runtime::APPLY_THREE][arguments.len() - 1], &operands)
    }

    /// How many more arguments it takes before it does anything.
    fn missing(&self, callable: &Callable<'a>) -> usize {
        let arity = match &callable.callee {
            Callee::Known(function) => self.known(*function).lambda.parameters.len(),
            Callee::Library(function) => function.arity(),
            Callee::Lambda(lambda) => lambda.parameters.len(),
            Callee::Exit(_) | Callee::Tag(_) | Callee::Selector(_) | Callee::Section(..) | Callee::Composition(_) => 1,
        };
        arity - callable.supplied.len()
    }

    /// Gives it fewer arguments than it is missing.
    fn supply(&mut self, mut callable: Callable<'a>, arguments: &[Argument], statements: &mut Vec<Expr>) -> Target<'a> {
        if let (Callee::Library(function), [], &[outer, inner]) = (&callable.callee, &*callable.supplied, arguments)
            && function.intrinsic == Some(Intrinsic::Compose)
        {
            let parts = [self.prepared(outer, statements), self.prepared(inner, statements)];
            return Callee::Composition(Box::new(parts)).into();
        }
        if let Callee::Lambda(lambda) = &mut callable.callee {
            self.bind_parameters(lambda, arguments, statements);
            return Target::Callable(callable);
        }
        for &argument in arguments {
            let (value, position) = (self.argument(argument), callable.supplied.len());
            let value = match callable.callee {
                Callee::Known(function) => self.snapshot(self.known(function).lambda.parameters[position], value),
                Callee::Library(function) => self.library_argument(function, position, value),
                _ => value,
            };
            callable.supplied.push(Argument::Lowered(self.stabilised(value, statements)));
        }
        Target::Callable(callable)
    }

    fn bind_parameters(&mut self, lambda: &mut Lambda, arguments: &[Argument], statements: &mut Vec<Expr>) {
        let mut arguments = Arguments::from_slice(arguments);
        self.evaluate_ahead(&mut arguments, statements);
        for (pattern, argument) in lambda.parameters.drain(..arguments.len()).zip(arguments) {
            let value = self.argument(argument);
            self.destructure(pattern, value, statements);
        }
    }

    /// Gives it exactly the arguments that it is missing.
    fn saturate(&mut self, callable: Callable<'a>, rest: &[Argument], statements: &mut Vec<Expr>) -> Target<'a> {
        let Callable { callee, supplied: mut arguments } = callable;
        arguments.extend_from_slice(rest);
        Target::Value(match callee {
            Callee::Known(function) => {
                let values: SmallVec<[Value; 4]> = arguments.iter().map(|&argument| self.argument(argument)).collect();
                self.call_known(function, &values)
            }
            Callee::Library(function) => self.call_library(function, &arguments),
            Callee::Lambda(mut lambda) => {
                self.bind_parameters(&mut lambda, &arguments, statements);
                self.value(lambda.body)
            }
            Callee::Exit(binding) => self.leave(binding, arguments[0]).into(),
            Callee::Tag(name) => self.variant(name, arguments[0]),
            Callee::Selector(fields) => {
                let structure = self.argument(arguments[0]);
                fields.iter().fold(structure, |structure, field| self.get_field(structure, field.name).into())
            }
            Callee::Section(operator, operand) => {
                return self.apply(*operator, &[arguments[0], Argument::Lowered(operand)], statements);
            }
            Callee::Composition(parts) => {
                let ([outer, inner], argument) = (*parts, self.stable_argument(arguments[0], statements));
                self.may_be_lazy(argument);
                let intermediate = self.applied(inner, &[argument]);
                let intermediate = self.stabilised(intermediate, statements);
                self.may_be_lazy(intermediate);
                self.applied(outer, &[intermediate])
            }
        })
    }

    /// Makes a closure. One that takes many arguments takes some, and gives a closure for the rest.
    pub(super) fn reified(&mut self, callable: Callable<'a>) -> Expr {
        let (missing, supplied) = (self.missing(&callable), callable.supplied.len());
        let (name, parameters) = match &callable.callee {
            &Callee::Known(function) => {
                let known = self.known(function);
                (self.text(self.nodes.bindings[known.binding].name), &known.lambda.parameters[supplied..])
            }
            Callee::Lambda(lambda) => ("lambda", &lambda.parameters[..]),
            Callee::Library(function) => (function.item.name(), &[][..]),
            _ => ("lambda", &[][..]),
        };
        // The fields of a structure pattern are read as soon as its argument is given.
        let is_structure =
            |&pattern: &PatternId| matches!(self.nodes.patterns[pattern].kind, PatternKind::Structure(_));
        let first_structure = parameters.iter().take(CLOSURE_ARITY).position(is_structure);
        let arity = first_structure.map_or(missing.min(CLOSURE_ARITY), |position| position + 1);
        match callable.callee {
            Callee::Known(function) if supplied == 0 && arity == missing => {
                self.closure_of(self.known(function).code, arity)
            }
            _ => with_stack(|| {
                self.closure(name, arity, |this, arguments| {
                    // Only the parameters of a lambda have types to go by.
                    if !matches!(callable.callee, Callee::Lambda(_)) {
                        arguments.iter().for_each(|&argument| this.may_be_lazy(argument));
                    }
                    this.applied(Target::Callable(callable), arguments)
                })
            }),
        }
    }
}
