//! Functions, and what they capture.
//!
//! A closure holds copies of the locals that it uses, while the back end shares them. The two differ only for a local
//! that is set, so just those are copied, where the outermost closure that uses them is made.

use std::collections::BTreeMap;

use codegen_jvm::{Expr, Type, Variable};
use typing_core::subtyping::Shape;

use super::{Known, Lowering, Slot};
use crate::syntax::tree::{FunctionId, VariableId};

impl Lowering<'_> {
    /// Lowers a lambda, and adds to `copies` the statements that must run where it is made.
    ///
    /// With `itself`, that variable stands for the function from now on, in its own body too.
    pub(super) fn function(
        &mut self,
        source: FunctionId,
        name: &str,
        itself: Option<VariableId>,
        copies: &mut Vec<Expr>,
    ) -> Known {
        let (builder, syntax) = (self.builder, &self.tree.functions[source]);
        let (parameters, result) = self.signature(source);
        let variables: Vec<Variable> = parameters.iter().map(|&parameter| builder.variable(parameter)).collect();
        let known = Known { function: builder.function(name, &variables, result), source };
        self.slots.extend(itself.map(|variable| (variable, Slot::Function(known, None))));
        self.frames.push(BTreeMap::new());
        syntax.parameters.iter().zip(variables).for_each(|(&(id, _), variable)| self.declare_local(id, variable));
        builder.define(known.function, self.body(syntax, result));
        let copied = self.frames.pop().unwrap_or_default();
        copies.extend(copied.into_iter().map(|(original, copy)| builder.bind(copy, builder.get(original))));
        known
    }

    /// The representations of a function's parameters and of its result.
    pub(super) fn signature(&mut self, function: FunctionId) -> (Vec<Type>, Type) {
        match self.checked.hierarchy.shape(self.typing.functions[function]) {
            Shape::Function(parameters, result) => {
                (parameters.iter().map(|&parameter| self.layouts.of(parameter)).collect(), self.layouts.of(result))
            }
            _ => (Vec::new(), Type::OBJECT),
        }
    }

    pub(super) fn closure(&mut self, known: Known) -> Expr {
        let (parameters, result) = self.signature(known.source);
        self.builder.closure(known.function, self.layouts.convention(&parameters, result))
    }

    pub(super) fn declare_local(&mut self, id: VariableId, variable: Variable) {
        let is_set = self.typing.variables[id].assignments > 0;
        self.slots.insert(id, if is_set { Slot::Mutable(variable, self.frames.len()) } else { Slot::Shared(variable) });
    }

    /// What stands here for a mutable local that `depth` functions enclose: itself, or a closure's copy.
    pub(super) fn captured(&mut self, variable: Variable, depth: usize) -> Variable {
        let Some(copies) = self.frames.get_mut(depth) else { return variable };
        *copies.entry(variable).or_insert_with(|| self.builder.variable(self.builder.variable_type(variable)))
    }
}
