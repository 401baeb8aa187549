//! Rewritings of trees.

mod exits;
mod fold;

use crate::builder::Exprs;
use crate::{Builder, Expr};

impl Builder {
    /// `expr` with each child replaced by what `rewrite` makes of it and its position. It is copied only if need be.
    fn map_children(&self, expr: Expr, mut rewrite: impl FnMut(usize, Expr) -> Expr) -> Expr {
        let old = self.children(expr);
        let new: Exprs = source_core::limits::with_stack(|| {
            old.iter().enumerate().map(|(position, &child)| rewrite(position, child)).collect()
        });
        if new == old { expr } else { self.with_children(expr, &new) }
    }

    fn with_children(&self, expr: Expr, children: &[Expr]) -> Expr {
        let node = self.node(expr);
        self.at(node.line.into(), self.push(node.kind, node.type_, children))
    }
}
