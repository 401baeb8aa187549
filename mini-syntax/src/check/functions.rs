//! Statements and functions.

use source_core::Diagnostic;
use typing_core::Type;

use super::{Checker, Checking, Meaning};
use crate::syntax::tree::{ExpressionId, ExpressionKind, Function, FunctionId, Statement, TypeId, VariableId};

/// What a function's type is made of, but for its result.
pub(super) struct Head {
    pub variables: Vec<Type>,
    pub parameters: Vec<Type>,
}

impl Checker<'_> {
    pub(super) fn statement(&mut self, statement: &Statement) {
        match *statement {
            Statement::Let { variable, written, value } => self.definition(variable, written, value),
            Statement::Set { target, value } => self.assignment(target, value),
            Statement::Expression(expression) => _ = self.expression(expression),
        }
    }

    fn definition(&mut self, variable: VariableId, written: Option<TypeId>, value: Option<ExpressionId>) {
        let declared = written.map(|written| (self.resolve(written), self.tree.types[written].span));
        self.being_defined.push(self.tree.variables[variable].name);
        let found = value.map(|value| self.expression(value));
        self.being_defined.pop();
        if let (Some(value), Some((declared, written))) = (value, declared) {
            let fitted = self.fit(value, declared);
            self.require(fitted, |_, diagnostic| diagnostic.with_related(written, "the declared type"));
        }
        let is_lambda = |value: ExpressionId| matches!(self.tree.expressions[value].kind, ExpressionKind::Lambda(_));
        let ty = declared.map(|(ty, _)| ty).or(found).unwrap_or(Type::ERROR);
        self.declare_variable(variable, ty, written.is_none() && value.is_some_and(is_lambda));
    }

    fn assignment(&mut self, target: ExpressionId, value: ExpressionId) {
        let expected = self.expression(target);
        self.expression(value);
        let meaning = self.typing.meanings.get(target).copied();
        let fitted =
            meaning.map_or(Ok(()), |meaning| self.assign(target, meaning)).and_then(|()| self.fit(value, expected));
        self.require(fitted, |checker, diagnostic| match meaning {
            Some(Meaning::Variable(variable)) => {
                diagnostic.with_related(checker.tree.variables[variable].span, "the variable is declared here")
            }
            _ => diagnostic,
        });
    }

    /// Notes that `target` is assigned, if it may be.
    fn assign(&mut self, target: ExpressionId, meaning: Meaning) -> Checking<()> {
        let span = self.span(target);
        let refuse = |message: &str| Diagnostic::error("type/not-assignable", message, span);
        match meaning {
            Meaning::Primitive(_) => return Err(Some(refuse("a primitive cannot be set"))),
            Meaning::Variable(variable) => {
                let word = self.tree.variables[variable];
                let depth = self.variables.get(word.name).map_or(0, |entry| entry.depth);
                if self.instance == Some(variable) {
                    return Err(Some(refuse("`self` cannot be set")));
                }
                if depth != 0 && depth != self.variables.depth() {
                    let diagnostic = refuse(&format!("`{}` is captured, so it cannot be set", self.text(word.name)));
                    return Err(Some(
                        diagnostic.with_help("a closure holds a copy; keep the value in a field to share it"),
                    ));
                }
                self.typing.variables[variable].assignments += 1;
            }
            Meaning::BoundField => self.note_write_through_bound(target),
            Meaning::ClassField(_) | Meaning::StructField => {}
        }
        Ok(())
    }

    pub(super) fn lambda(&mut self, id: FunctionId) -> Type {
        let function = &self.tree.functions[id];
        let head = self.enter_function(function, None);
        let declared = function.result.map(|written| (self.resolve(written), self.tree.types[written].span));
        function.body.iter().for_each(|statement| self.statement(statement));
        self.leave_function();
        let result = match (declared, function.value()) {
            (None, value) => value.map_or(self.builtins.nil, |value| self.typing.expressions[value]),
            (Some((declared, written)), Some(value)) => {
                let fitted = self.fit(value, declared);
                self.require(fitted, |_, diagnostic| diagnostic.with_related(written, "the function's result type"));
                declared
            }
            (Some((declared, written)), None) => {
                if ![self.builtins.nil, Type::ERROR].contains(&declared) {
                    let message =
                        format!("expected {}, but the body does not end with an expression", self.quote(declared));
                    let diagnostic = Diagnostic::error("type/mismatch", message, written);
                    self.report(
                        diagnostic.with_note("only a function that gives `nil` can end with `let`, `def` or `set`"),
                    );
                }
                declared
            }
        };
        self.function_type(id, &head, result)
    }

    /// Opens the scope of a function's type variables and parameters. A constructor has an `instance` among them.
    pub(super) fn enter_function(&mut self, function: &Function, instance: Option<(VariableId, Type)>) -> Head {
        self.type_names.enter();
        self.variables.enter();
        if let Some((variable, ty)) = instance {
            self.instance = Some(variable);
            self.declare_variable(variable, ty, false);
        }
        let variables = self.quantifiers(&function.quantifiers);
        let parameters = function.parameters.iter().map(|&(variable, written)| {
            let ty = self.resolve(written);
            self.declare_variable(variable, ty, false);
            ty
        });
        Head { variables, parameters: parameters.collect() }
    }

    pub(super) fn leave_function(&mut self) {
        self.variables.leave();
        self.type_names.leave();
    }

    pub(super) fn function_type(&mut self, id: FunctionId, head: &Head, result: Type) -> Type {
        let ty = self.hierarchy.apply(self.builtins.function, &[&head.parameters[..], &[result]].concat());
        self.typing.functions.insert(id, ty);
        self.hierarchy.quantify(&head.variables, ty)
    }
}
