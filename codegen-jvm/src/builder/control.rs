//! Blocks, branches, loops and exceptions. Wherever paths join, the client states the type.

use super::Builder;
use crate::ir::Kind;
use crate::{Expr, Label, Type, Variable};

impl Builder {
    /// Runs `statements`, dropping their values, then yields `value`. Variables bound here go out of scope at the end.
    pub fn block(&self, statements: &[Expr], value: Expr) -> Expr {
        if statements.is_empty() && !matches!(self.node(value).kind, Kind::Bind(_)) {
            return value;
        }
        let type_ = self.type_of(value);
        self.ir_mut().push_parts(Kind::Block, type_, statements, &[value])
    }

    /// Yields `then` if `condition` holds, and else `otherwise`.
    pub fn if_else(&self, type_: Type, condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        let condition = self.fit(condition, Type::BOOLEAN, "a condition");
        let (then, otherwise) = (self.fit(then, type_, "a branch"), self.fit(otherwise, type_, "a branch"));
        self.folded(Kind::If, type_, &[condition, then, otherwise])
    }

    /// The statement that runs `body` if `condition` holds.
    pub fn when(&self, condition: Expr, body: Expr) -> Expr {
        self.if_else(Type::VOID, condition, body, self.nothing())
    }

    /// Whether both hold. `right` is evaluated only if `left` holds.
    pub fn and(&self, left: Expr, right: Expr) -> Expr {
        self.if_else(Type::BOOLEAN, left, right, self.boolean(false))
    }

    /// Whether either holds. `right` is evaluated only if `left` does not hold.
    pub fn or(&self, left: Expr, right: Expr) -> Expr {
        self.if_else(Type::BOOLEAN, left, self.boolean(true), right)
    }

    /// Whether `condition` does not hold.
    pub fn not(&self, condition: Expr) -> Expr {
        self.folded(Kind::Not, Type::BOOLEAN, &[self.fit(condition, Type::BOOLEAN, "a condition")])
    }

    /// Yields the case for the `int` `key`, or `otherwise`. Cases that have the same [`Expr`] share their code.
    pub fn switch(&self, type_: Type, key: Expr, cases: &[(i32, Expr)], otherwise: Expr) -> Expr {
        let mut children = vec![self.fit(key, Type::INT, "the key of a switch"), self.fit(otherwise, type_, "a case")];
        let mut cases: Vec<_> = cases.iter().filter(|case| case.1 != otherwise).collect();
        cases.sort_by_key(|case| case.1);
        let mut table = Vec::with_capacity(cases.len());
        for (number, same) in (0..).zip(cases.chunk_by(|first, second| first.1 == second.1)) {
            table.extend(same.iter().map(|case| (case.0, number)));
            children.push(self.fit(same[0].1, type_, "a case"));
        }
        table.sort_unstable();
        if let Some(pair) = table.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return self.invalid(format!("a switch has two cases for {}", pair[0].0));
        }
        let number = self.ir().switches.len() as u32;
        self.ir_mut().switches.push(table);
        self.folded(Kind::Switch(number), type_, &children)
    }

    /// A new label, for one [`labelled`](Self::labelled) expression of type `type_`.
    pub fn label(&self, type_: Type) -> Label {
        let mut ir = self.ir_mut();
        ir.labels.push(type_);
        Label::at(ir.labels.len() - 1)
    }

    /// Yields the value of `body`, or the one that an [`exit`](Self::exit) inside it gives to `label`.
    ///
    /// Around a loop this is `break`, around the body of a loop `continue`, and around that of a function `return`.
    pub fn labelled(&self, label: Label, body: Expr) -> Expr {
        let type_ = self.ir()[label];
        self.folded(Kind::Labelled(label), type_, &[self.fit(body, type_, "a labelled expression")])
    }

    /// Leaves the enclosing expression of the same function that has `label`, which then yields `value`.
    pub fn exit(&self, label: Label, value: Expr) -> Expr {
        let type_ = self.ir()[label];
        self.push(Kind::Exit(label), Type::NEVER, &[self.fit(value, type_, "the value of an exit")])
    }

    /// Runs `body` again and again, until it exits or throws.
    pub fn repeat(&self, body: Expr) -> Expr {
        let number = self.ir().loops;
        self.ir_mut().loops += 1;
        self.push(Kind::Loop(number), Type::NEVER, &[body])
    }

    /// The statement that runs `body` for as long as `condition` holds.
    pub fn repeat_while(&self, condition: Expr, body: Expr) -> Expr {
        let end = self.label(Type::VOID);
        self.labelled(end, self.repeat(self.if_else(Type::VOID, condition, body, self.exit(end, self.nothing()))))
    }

    /// Throws `exception`.
    pub fn throw(&self, exception: Expr) -> Expr {
        self.push(Kind::Throw, Type::NEVER, &[self.fit(exception, Type::THROWABLE, "what is thrown")])
    }

    /// Yields `body`, or the first handler whose variable has the type of what `body` throws and is bound to that.
    ///
    /// The variables' types must be subclasses of `Throwable`.
    pub fn try_catch(&self, type_: Type, body: Expr, handlers: &[(Variable, Expr)]) -> Expr {
        let mut children = vec![self.fit(body, type_, "the body of a try")];
        for &(variable, handler) in handlers {
            let caught = self.variable_type(variable);
            if caught.is_primitive()
                || matches!(caught, Type::OBJECT | Type::STRING)
                || self.element_type(caught).is_some()
            {
                return self.mismatch("the variable of a handler", "an exception", self.get(variable));
            }
            children.push(self.push(Kind::Catch(variable), type_, &[self.fit(handler, type_, "a handler")]));
        }
        self.push(Kind::Try, type_, &children)
    }

    /// Yields `body`, and runs `cleanup` however `body` ends: with a value, an exit or an exception.
    pub fn try_finally(&self, body: Expr, cleanup: Expr) -> Expr {
        self.intercept_exits(body, |body| {
            let type_ = self.type_of(body);
            let [pending, caught] = [Type::THROWABLE; 2].map(|type_| self.variable(type_));
            let handler = self.block(&[self.set(pending, self.get(caught))], self.default_value(type_));
            let guarded = self.try_catch(type_.denotable(), body, &[(caught, handler)]);
            let (keep, value) = self.keep(guarded);
            let rethrow = self.when(self.not(self.is_null(self.get(pending))), self.throw(self.get(pending)));
            self.block(&[self.bind(pending, self.null()), keep, self.widen(cleanup, Type::VOID), rethrow], value)
        })
    }

    /// Yields `body`, which runs while the monitor of `lock` is held.
    pub fn synchronized(&self, lock: Expr, body: Expr) -> Expr {
        let lock = self.fit(lock, Type::OBJECT, "a lock");
        self.intercept_exits(body, |body| self.push(Kind::Monitor, self.type_of(body), &[lock, body]))
    }

    /// A statement that evaluates `value`, and an expression that yields it later in the same block.
    pub(crate) fn keep(&self, value: Expr) -> (Expr, Expr) {
        match self.type_of(value) {
            Type::VOID => (value, self.nothing()),
            type_ => {
                let variable = self.variable(type_);
                (self.bind(variable, value), self.get(variable))
            }
        }
    }
}
