//! What must be known about a binding's uses before the binding is lowered.

use source_core::Span;

use crate::check::{Inference, Reference};
use crate::syntax::tree::{BindingId, ExpressionId, ExpressionKind, Nodes};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    #[default]
    Unused,
    /// Used only by code that runs once.
    TopLevel,
    /// Used inside a function, a loop or a class.
    Nested,
}

#[derive(Clone, Copy, Debug, Default)]
struct Uses {
    reach: Reach,
    first: Option<ExpressionId>,
    is_assigned_nested: bool,
}

#[derive(Debug)]
pub(super) struct Usage {
    /// By the index of the binding.
    uses: Vec<Uses>,
    /// How many structure literals the file has.
    pub(super) structures: usize,
}

impl Usage {
    /// A node follows its parts in the arena, so going backwards meets each outermost function before its contents.
    pub(super) fn of(nodes: &Nodes, inference: &Inference) -> Self {
        let mut usage = Self { uses: vec![Uses::default(); nodes.bindings.len()], structures: 0 };
        let has_classes = !nodes.classes.is_empty();
        let mut outermost: Option<Span> = None;
        for (id, expression) in nodes.expressions.iter().rev() {
            let is_nested = || has_classes || outermost.is_some_and(|outer| outer.encloses(expression.span));
            match expression.kind {
                ExpressionKind::Name(_) => {
                    if let Reference::Local(binding) = inference.reference(id) {
                        let uses = &mut usage.uses[index(binding)];
                        uses.first = Some(id);
                        uses.reach = uses.reach.max(if is_nested() { Reach::Nested } else { Reach::TopLevel });
                    }
                }
                ExpressionKind::Assign { target, .. } => {
                    if let Reference::Local(binding) = inference.reference(target) {
                        usage.uses[index(binding)].is_assigned_nested |= is_nested();
                    }
                }
                ExpressionKind::Lambda { .. } | ExpressionKind::Loop { .. } if !is_nested() => {
                    outermost = Some(expression.span);
                }
                ExpressionKind::Structure(_) => usage.structures += 1,
                _ => {}
            }
        }
        usage
    }

    /// Whether the name of a function is used before the end of its `lambda`: by itself, or by an earlier sibling.
    pub(super) fn is_recursive(&self, binding: BindingId, lambda: ExpressionId) -> bool {
        self.uses[index(binding)].first.is_some_and(|first| first < lambda)
    }

    pub(super) fn reach(&self, binding: BindingId) -> Reach {
        self.uses[index(binding)].reach
    }

    /// Whether a function or a loop assigns to the variable.
    pub(super) fn is_assigned_nested(&self, binding: BindingId) -> bool {
        self.uses[index(binding)].is_assigned_nested
    }
}

pub(super) fn index(binding: BindingId) -> usize {
    binding.into_raw().into_u32() as usize
}
