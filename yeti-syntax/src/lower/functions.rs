//! Named functions, which are called directly, and closures.

use codegen_jvm::{Expr, Function, Type, Variable};
use smallvec::SmallVec;

use super::bindings::{Block, Deferred, Local};
use super::calls::{Argument, Callable, Callee};
use super::values::{LONG_BITS, Value};
use super::versions::Versions;
use super::{Lowering, runtime};
use crate::syntax::tree::{BindingId, ExpressionId, ExpressionKind, PatternId};

/// The most parameters of a direct function. What it captures must fit the JVM's 255 beside them.
const MOST_PARAMETERS: usize = 64;

/// The most parameters that one `apply` method of a closure takes.
pub(super) const CLOSURE_ARITY: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct FunctionId(usize);

/// A lambda, with the parameters of the lambdas that are its whole body.
#[derive(Clone, Debug)]
pub(super) struct Lambda {
    pub(super) parameters: SmallVec<[PatternId; 4]>,
    pub(super) body: ExpressionId,
}

/// A function that is bound to an immutable name.
#[derive(Debug)]
pub(super) struct KnownFunction {
    pub(super) binding: BindingId,
    pub(super) lambda: Lambda,
    pub(super) code: Function,
    variables: SmallVec<[Variable; 4]>,
    /// Holds its one closure, if it is used as a value.
    closure: Option<Variable>,
    is_top_level: bool,
    /// Whether its group is still being lowered.
    is_open: bool,
    /// Whether its own group uses the closure, which must then be declared before it can be made.
    is_used_early: bool,
    is_recursive: bool,
    /// Whether its body [is a new list](Lowering::is_new_list).
    pub(super) gives_new_list: bool,
    /// Set while those are being lowered. Other callers leave the choice to the function.
    pub(super) versions: Option<Versions>,
}

impl Lowering<'_> {
    pub(super) fn lambda(&self, mut body: ExpressionId) -> Lambda {
        let mut all = SmallVec::new();
        while let ExpressionKind::Lambda { parameters, body: inner } = self.syntax(body) {
            all.extend_from_slice(parameters);
            body = *inner;
        }
        Lambda { parameters: all, body }
    }

    pub(super) fn known(&self, function: FunctionId) -> &KnownFunction {
        &self.functions[function.0]
    }

    pub(super) fn known_mut(&mut self, function: FunctionId) -> &mut KnownFunction {
        &mut self.functions[function.0]
    }

    /// `(name parameters = body)`.
    pub(super) fn recursive(&mut self, binding: BindingId, function: ExpressionId) -> Value {
        let mut block = Block::default();
        self.bind_functions(&[(binding, function)], &mut block);
        let value = self.local_value(binding);
        let statements = self.finished(block);
        self.after(&statements, value)
    }

    /// Binds names to lambdas that may use one another.
    pub(super) fn bind_functions(&mut self, group: &[(BindingId, ExpressionId)], block: &mut Block) {
        let first = self.functions.len();
        let mut indirect = Vec::new();
        for &(binding, value) in group {
            let lambda = self.lambda(value);
            if self.nodes.bindings[binding].mutable || lambda.parameters.len() > MOST_PARAMETERS {
                let storage = self.mutable(self.unit_value(), None, self.is_global(binding), &mut block.statements);
                self.set_local(binding, Local::Mutable(storage));
                indirect.push((storage, value));
            } else {
                self.declare_function(binding, lambda, self.usage.is_recursive(binding, value));
            }
        }
        let direct = (first..self.functions.len()).map(FunctionId);
        direct.clone().for_each(|function| block.defer(Deferred::Declaration(function)));
        direct.clone().for_each(|function| self.define_function(function));
        for (storage, lambda) in indirect {
            let closure = self.value(lambda);
            block.statements.push(self.write(storage, closure));
        }
        for function in direct {
            self.known_mut(function).is_open = false;
            block.defer(Deferred::Closure(function));
        }
    }

    fn declare_function(&mut self, binding: BindingId, lambda: Lambda, is_recursive: bool) {
        let variables: SmallVec<_> = lambda.parameters.iter().map(|_| self.builder.variable(Type::OBJECT)).collect();
        let code = self.builder.function(self.text(self.nodes.bindings[binding].name), &variables, Type::OBJECT);
        self.set_local(binding, Local::Function(FunctionId(self.functions.len())));
        self.functions.push(KnownFunction {
            binding,
            lambda,
            code,
            variables,
            closure: None,
            is_top_level: self.depth == 0,
            is_open: true,
            is_used_early: false,
            is_recursive,
            gives_new_list: false,
            versions: None,
        });
    }

    fn define_function(&mut self, function: FunctionId) {
        let KnownFunction { lambda, variables, code, binding, .. } = self.known(function);
        let (lambda, variables, code, binding) = (lambda.clone(), variables.clone(), *code, *binding);
        let arguments: SmallVec<[_; 4]> =
            variables.iter().map(|&variable| Value::Variable(variable, LONG_BITS)).collect();
        let is_recursive = self.known(function).is_recursive;
        let body = self.repeatedly(is_recursive, |this| {
            let choice = (this.optimise && is_recursive).then(|| this.define_versions(function, &arguments)).flatten();
            let result = choice.unwrap_or_else(|| this.body(&lambda, &arguments));
            this.object(result)
        });
        self.known_mut(function).gives_new_list = self.is_new_list(Argument::Written(lambda.body));
        self.builder.define(code, self.located(self.nodes.bindings[binding].span, body));
    }

    pub(super) fn body(&mut self, lambda: &Lambda, arguments: &[Value]) -> Value {
        let mut statements = Vec::new();
        for (&pattern, &argument) in lambda.parameters.iter().zip(arguments) {
            self.destructure(pattern, argument, &mut statements);
        }
        let result = self.value(lambda.body);
        self.after(&statements, result)
    }

    pub(super) fn call_known(&mut self, function: FunctionId, arguments: &[Value]) -> Value {
        if let Some(versions) = self.known(function).versions.clone() {
            return self.call_versions(&versions, arguments);
        }
        let arguments: SmallVec<[Expr; 4]> = arguments.iter().map(|&argument| self.object(argument)).collect();
        self.builder.call_function(self.known(function).code, &arguments).into()
    }

    /// All uses of a function as a value share one closure, since programs can compare it and lock it.
    pub(super) fn function_value(&mut self, function: FunctionId) -> Value {
        let KnownFunction { closure, is_top_level, .. } = *self.known(function);
        let closure = closure.unwrap_or_else(|| self.variable(self.classes.function, is_top_level));
        let known = self.known_mut(function);
        known.closure = Some(closure);
        known.is_used_early |= known.is_open;
        Value::Variable(closure, LONG_BITS)
    }

    pub(super) fn closure_declaration(&mut self, function: FunctionId) -> Option<Expr> {
        let known = self.known(function);
        let closure = known.closure.filter(|_| known.is_used_early && !known.is_top_level)?;
        Some(self.builder.bind(closure, self.builder.null()))
    }

    pub(super) fn closure_binding(&mut self, function: FunctionId) -> Option<Expr> {
        let KnownFunction { closure, is_used_early, binding, .. } = *self.known(function);
        let variable = closure?;
        let closure = self.reified(Callable::of(Callee::Known(function)));
        let closure = self.located(self.nodes.bindings[binding].span, closure);
        Some(if is_used_early { self.builder.set(variable, closure) } else { self.builder.bind(variable, closure) })
    }

    /// A function value of one to [`CLOSURE_ARITY`] parameters.
    pub(super) fn closure(
        &mut self,
        name: &str,
        arity: usize,
        body: impl FnOnce(&mut Self, &[Value]) -> Value,
    ) -> Expr {
        let variables: SmallVec<[_; CLOSURE_ARITY]> = (0..arity).map(|_| self.builder.variable(Type::OBJECT)).collect();
        let arguments: SmallVec<[_; CLOSURE_ARITY]> =
            variables.iter().map(|&variable| Value::Variable(variable, LONG_BITS)).collect();
        let function = self.builder.function(name, &variables, Type::OBJECT);
        let result = self.repeatedly(false, |this| {
            let result = body(this, &arguments);
            this.object(result)
        });
        self.builder.define(function, result);
        self.closure_of(function, arity)
    }

    pub(super) fn closure_of(&mut self, function: Function, arity: usize) -> Expr {
        let convention = [&runtime::APPLY, &runtime::BINARY_FUNCTION, &runtime::TERNARY_FUNCTION][arity - 1];
        self.builder.closure(function, self.method(convention))
    }
}
