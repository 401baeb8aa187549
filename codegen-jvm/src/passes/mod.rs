//! Rewritings of trees, which leave every function small enough to be a method.

mod exits;
mod fold;
mod releases;
mod split;
mod tail_calls;

pub(crate) use split::Splitter;

use crate::ir::Kind;
use crate::layout::{CLASS_BUDGET, Captures};
use crate::{Builder, Expr, Function};

/// The guessed size at which a function is split. HotSpot does not compile methods of more than 8,000 bytes.
const METHOD_BUDGET: u32 = 7_000;

/// How often functions are split again because passing captures made them larger than was guessed.
const RETRIES: usize = 4;

impl Builder {
    /// Rewrites every function for the class writer, and finds what each captures.
    pub(crate) fn prepare(&self) -> Captures {
        self.relieve_classes();
        let count = self.ir().functions.len();
        for function in (0..count).map(Function::at) {
            self.rewrite_body(function, |body| {
                Splitter::new(self, function, METHOD_BUDGET).split(self.loop_tail_calls(function, body))
            });
        }
        self.seal_initialisers(METHOD_BUDGET);
        let mut captures = Captures::of(&mut self.ir_mut());
        for _ in 0..RETRIES {
            let oversized = captures.oversized(&self.ir(), 2 * METHOD_BUDGET);
            if oversized.is_empty() {
                break;
            }
            for (function, growth) in oversized {
                let budget = (METHOD_BUDGET / growth).max(100);
                self.rewrite_body(function, |body| Splitter::new(self, function, budget).split(body));
            }
            captures = Captures::of(&mut self.ir_mut());
        }
        let count = self.ir().functions.len();
        for function in (0..count).map(Function::at) {
            self.rewrite_body(function, |body| self.release_transients(function, body, &captures));
        }
        captures
    }

    /// Where the methods of a class could overfill its constant pool, moves their code to pieces, which can go elsewhere.
    fn relieve_classes(&self) {
        let lists: Vec<Vec<_>> = self
            .ir()
            .classes
            .iter()
            .map(|class| class.methods.iter().filter_map(|method| method.function).collect())
            .collect();
        for functions in lists {
            let mut load = 0;
            for function in functions {
                self.rewrite_body(function, |body| {
                    let node = self.node(body);
                    load += node.size.min(METHOD_BUDGET);
                    if load <= CLASS_BUDGET || matches!(node.kind, Kind::Construct(..)) {
                        return body;
                    }
                    Splitter::new(self, function, METHOD_BUDGET).outline(self.loop_tail_calls(function, body))
                });
            }
        }
    }

    fn rewrite_body(&self, function: Function, rewrite: impl FnOnce(Expr) -> Expr) {
        let body = self.ir()[function].body;
        let body = body.map(rewrite);
        self.ir_mut()[function].body = body;
    }

    /// `expr` with each child replaced by what `rewrite` makes of it and its position. It is copied only if need be.
    fn map_children(&self, expr: Expr, mut rewrite: impl FnMut(usize, Expr) -> Expr) -> Expr {
        let mut children = self.children(expr);
        let mut is_changed = false;
        self.node(expr).descend(|| {
            for (position, child) in children.iter_mut().enumerate() {
                let old = std::mem::replace(child, rewrite(position, *child));
                is_changed |= old != *child;
            }
        });
        if is_changed { self.with_children(expr, &children) } else { expr }
    }

    fn with_children(&self, expr: Expr, children: &[Expr]) -> Expr {
        let node = self.node(expr);
        self.at(node.line.into(), self.push(node.kind, node.type_, children))
    }
}
