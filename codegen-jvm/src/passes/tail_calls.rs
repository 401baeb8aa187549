//! Turns a function's tail calls to itself into a loop.
//!
//! The function gets new parameters, which a tail call assigns. Each round binds the old ones to them afresh, so a
//! closure keeps the values of the round that made it, and arguments can be assigned one by one.

use rustc_hash::FxHashSet;

use crate::ir::{Kind, Traits};
use crate::{Builder, Expr, Function, Label, Type, Variable};

struct Rewriter<'a> {
    builder: &'a Builder,
    function: Function,
    /// The labels whose value is the function's.
    tail_labels: FxHashSet<Label>,
    /// The label that ends a round and the new parameters, once a tail call is found.
    round: Option<(Label, Vec<Variable>)>,
}

impl Builder {
    pub(super) fn loop_tail_calls(&self, function: Function, body: Expr) -> Expr {
        if !self.ir()[function].may_recurse {
            return body;
        }
        let mut rewriter = Rewriter { builder: self, function, tail_labels: FxHashSet::default(), round: None };
        let body = rewriter.rewrite(body, true);
        let Some((again, parameters)) = rewriter.round else { return body };
        let old = std::mem::replace(&mut self.ir_mut()[function].parameters, parameters.clone());
        let bindings: Vec<_> = old.iter().zip(&parameters).map(|(&old, &new)| self.bind(old, self.get(new))).collect();
        for (&old, &new) in old.iter().zip(&parameters) {
            if self.ir()[old].is_transient {
                self.make_transient(new);
            }
        }
        let result = self.ir()[function].result;
        let done = self.label(result);
        self.labelled(done, self.repeat(self.labelled(again, self.block(&bindings, self.exit(done, body)))))
    }
}

impl Rewriter<'_> {
    #[inline(always)]
    fn rewrite(&mut self, expr: Expr, is_tail: bool) -> Expr {
        let traits = self.builder.node(expr).traits;
        let may_hold_tail_call = traits.contains(Traits::CALLS) && (is_tail || traits.contains(Traits::EXITS));
        if may_hold_tail_call { self.rewrite_node(expr, is_tail) } else { expr }
    }

    fn rewrite_node(&mut self, expr: Expr, is_tail: bool) -> Expr {
        let (builder, node) = (self.builder, self.builder.node(expr));
        let first_tail = match node.kind {
            Kind::Call(callee) if is_tail && callee == self.function => return self.jump(expr),
            Kind::Monitor => return expr,
            Kind::Try => {
                return builder
                    .map_children(expr, |at, child| if at == 0 { child } else { self.rewrite(child, is_tail) });
            }
            Kind::Exit(label) if self.tail_labels.contains(&label) => 0,
            _ if !is_tail => usize::MAX,
            Kind::Labelled(label) => {
                self.tail_labels.insert(label);
                0
            }
            Kind::Widen | Kind::Cast | Kind::Catch(_) => 0,
            Kind::If | Kind::Switch(_) => 1,
            Kind::Block => {
                let ir = builder.ir();
                ir.children(&node).iter().rposition(|&child| ir[child].kind != Kind::Nothing).unwrap_or(0)
            }
            _ => usize::MAX,
        };
        builder.map_children(expr, |position, child| self.rewrite(child, position >= first_tail))
    }

    fn jump(&mut self, call: Expr) -> Expr {
        let builder = self.builder;
        let (again, parameters) = self.round.get_or_insert_with(|| {
            let old = builder.ir()[self.function].parameters.clone();
            (builder.label(Type::VOID), old.iter().map(|&old| builder.variable(builder.variable_type(old))).collect())
        });
        let arguments = builder.children(call);
        let assignments: Vec<_> =
            parameters.iter().zip(arguments).map(|(&new, value)| builder.set(new, value)).collect();
        builder.at(builder.node(call).line.into(), builder.block(&assignments, builder.exit(*again, builder.nothing())))
    }
}
