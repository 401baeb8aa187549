//! Snapshots: trying constraints and taking them back.

use crate::Types;
use crate::node::Node;

impl Types {
    /// Runs `work`, and takes back all that it learned if it fails. Attempts nest.
    ///
    /// Types made meanwhile stay valid, as they were when made.
    ///
    /// ```
    /// use typing_core::{Span, Types};
    ///
    /// let mut types = Types::new();
    /// let [number, string] = ["number", "string"].map(|name| types.declare_constant(name));
    /// let unknown = types.variable();
    /// let both = types.attempt(|types| {
    ///     types.unify(number, unknown, Span::default())?;
    ///     types.unify(string, unknown, Span::default())
    /// });
    /// assert!(both.is_err());
    /// assert_eq!(types.show(unknown), "'a");
    /// ```
    ///
    /// # Errors
    /// Those of `work`.
    pub fn attempt<T, E>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        self.with_snapshot(work, Result::is_ok)
    }

    /// Runs `work`, and takes back all that it learned in any case.
    ///
    /// ```
    /// use typing_core::{Span, Types};
    ///
    /// let mut types = Types::new();
    /// let (number, unknown) = (types.declare_constant("number"), types.variable());
    /// assert!(types.probe(|types| types.unify(number, unknown, Span::default()).is_ok()));
    /// assert_eq!(types.show(unknown), "'a");
    /// ```
    pub fn probe<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.with_snapshot(work, |_| false)
    }

    fn with_snapshot<T>(&mut self, work: impl FnOnce(&mut Self) -> T, keep: impl FnOnce(&T) -> bool) -> T {
        let is_outermost = self.attempted.is_none();
        let made_before = self.attempted.get_or_insert_default().len();
        let (snapshot, level) = (self.graph.snapshot(), self.level);
        let outcome = work(self);
        let attempted = self.attempted.take().unwrap_or_default();
        if keep(&outcome) {
            self.graph.commit(snapshot);
        } else {
            self.graph.roll_back(snapshot);
            self.level = level;
            // Rolling back deletes the new nodes, but the caller may still hold them, in a mismatch for instance.
            for &node in &attempted[made_before..] {
                self.restore(node);
            }
        }
        self.attempted = (!is_outermost).then_some(attempted);
        outcome
    }

    /// The node's parts may be unsolved again, and so younger than they were.
    fn restore(&mut self, node: Node) {
        let parts = (0..).map_while(|index| self.part(node.content, index));
        let level = parts.map(|part| self.graph.resolve(part).1.level).fold(node.level, Ord::max);
        self.graph.add(Node { level, ..node });
    }
}
