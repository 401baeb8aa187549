//! Whether a match covers every value, and which of its arms can never be chosen.
//!
//! A client restates its patterns in a [`Coverage`], adds the arms in order and calls [`Coverage::check`]. No types
//! are involved: each constructor pattern says how large its [`Family`] is, and that is all the algorithm needs.
//!
//! | Pattern | Restated as |
//! |---|---|
//! | variable, `_` | [`Pattern::WILDCARD`] |
//! | declared constructor, boolean, tag of a closed variant | [`Coverage::constructor`] in a [`Family::Closed`] |
//! | number, string, tag of an open variant | [`Coverage::constructor`] in the [`Family::Open`] |
//! | tuple, unit | [`Coverage::constructor`] in `Family::Closed(1)` |
//! | record that names some of its fields | [`Coverage::record`] |
//! | `[a, b]`, `a :: rest` | [`Coverage::list`] |
//!
//! ```
//! use typing_core::coverage::{Coverage, Family, Pattern, Witness};
//!
//! let mut coverage = Coverage::new();
//! let zero = coverage.constructor("0", Family::Open, []);
//! let some_zero = coverage.constructor("some", Family::Closed(2), [zero]);
//! let none = coverage.constructor("none", Family::Closed(2), []);
//! coverage.add_arm([some_zero]);
//! coverage.add_arm([none]);
//! coverage.add_arm([none]);
//!
//! let report = coverage.check()?;
//! assert_eq!(report.unreachable(), [2]);
//! let some_other_number = Witness::Constructor("some", vec![Witness::Except(vec!["0"])]);
//! assert_eq!(report.missing(), Some(&[some_other_number][..]));
//! # Ok::<(), typing_core::coverage::TooComplex>(())
//! ```

mod search;
mod witness;

use std::ops::Range;

use source_core::{Diagnostic, Name, Span};

use search::Search;
pub use witness::Witness;

/// The steps that any match may take, each about one look at one arm.
const BASE_EFFORT: usize = 8_000_000;

/// The further steps allowed for each pattern and arm, so that size alone never exhausts the effort.
const EFFORT_PER_PATTERN: usize = 16;

/// A pattern in a [`Coverage`]. It is valid until the next [`Coverage::check`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pattern(u32);

impl Pattern {
    /// The pattern that matches every value.
    pub const WILDCARD: Self = Self(u32::MAX);
}

/// The constructors that a value could have at some place in a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// There are this many, so naming them all covers the place.
    Closed(usize),
    /// There are always more, so only a wildcard covers the place.
    Open,
}

/// What a pattern demands of the outermost layer of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Head<C> {
    Constructor(C),
    Record,
    EmptyList,
    Cons,
}

/// Selects a part of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Label {
    Position(u32),
    Field(Name),
}

/// The parts of a pattern or arm that are not wildcards, as a range of [`Patterns::parts`] sorted by label.
type Parts = Range<usize>;

#[derive(Clone, Debug)]
struct Node<C> {
    head: Head<C>,
    family: Family,
    arity: u32,
    parts: Parts,
}

#[derive(Clone, Debug)]
struct Patterns<C> {
    nodes: Vec<Node<C>>,
    parts: Vec<(Label, Pattern)>,
    arms: Vec<Parts>,
    columns: u32,
}

impl<C> Patterns<C> {
    fn node(&self, pattern: Pattern) -> &Node<C> {
        &self.nodes[pattern.0 as usize]
    }
}

/// Checks one match after another. Keep it between matches: once its buffers have grown, a match without faults
/// allocates nothing.
///
/// `C` is the client's name for a constructor or literal. Two patterns test for the same thing if their `C` is equal.
#[derive(Clone, Debug)]
pub struct Coverage<C> {
    patterns: Patterns<C>,
    search: Search,
}

impl<C> Default for Coverage<C> {
    fn default() -> Self {
        let patterns = Patterns { nodes: Vec::new(), parts: Vec::new(), arms: Vec::new(), columns: 0 };
        Self { patterns, search: Search::default() }
    }
}

impl<C: Copy + Ord> Coverage<C> {
    /// A checker with no patterns yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// The pattern of a constructor and its fields, or of a literal, which has none.
    pub fn constructor(
        &mut self,
        constructor: C,
        family: Family,
        fields: impl IntoIterator<Item = Pattern>,
    ) -> Pattern {
        self.positional(Head::Constructor(constructor), family, fields)
    }

    /// The pattern of a record. The fields may come in any order, and those left out match anything.
    pub fn record(&mut self, fields: impl IntoIterator<Item = (Name, Pattern)>) -> Pattern {
        let parts = self.add_parts(fields.into_iter().map(|(name, pattern)| (Label::Field(name), pattern)));
        self.patterns.parts[parts.clone()].sort_unstable_by_key(|&(label, _)| label);
        if parts.is_empty() {
            return Pattern::WILDCARD;
        }
        self.add_node(Node { head: Head::Record, family: Family::Closed(1), arity: 0, parts })
    }

    /// The pattern of a list that starts with `elements` and goes on as `rest`, or ends there if `rest` is `None`.
    pub fn list(&mut self, elements: &[Pattern], rest: Option<Pattern>) -> Pattern {
        let end = rest.unwrap_or_else(|| self.positional(Head::EmptyList, Family::Closed(2), []));
        elements.iter().rfold(end, |rest, &first| self.positional(Head::Cons, Family::Closed(2), [first, rest]))
    }

    /// Adds the next arm, with one pattern for each value that is matched. Arms are numbered from zero.
    pub fn add_arm(&mut self, columns: impl IntoIterator<Item = Pattern>) {
        let (parts, count) = self.add_positions(columns);
        self.patterns.arms.push(parts);
        self.patterns.columns = self.patterns.columns.max(count);
    }

    /// Judges the arms added since the last check, then forgets them and their patterns.
    ///
    /// The verdict on patterns that disagree about the type of a place is arbitrary, so leave such a match unchecked.
    ///
    /// # Errors
    /// If the answer takes more than some eight million steps. The problem is NP-hard, but matches that people write
    /// stay far below that.
    pub fn check(&mut self) -> Result<Report<C>, TooComplex> {
        let patterns = &mut self.patterns;
        let effort = BASE_EFFORT + EFFORT_PER_PATTERN * (patterns.nodes.len() + patterns.parts.len());
        let outcome = self.search.run(patterns, effort);
        patterns.nodes.clear();
        patterns.parts.clear();
        patterns.arms.clear();
        patterns.columns = 0;
        outcome
    }

    fn positional(&mut self, head: Head<C>, family: Family, fields: impl IntoIterator<Item = Pattern>) -> Pattern {
        let (parts, arity) = self.add_positions(fields);
        self.add_node(Node { head, family, arity, parts })
    }

    fn add_node(&mut self, node: Node<C>) -> Pattern {
        self.patterns.nodes.push(node);
        Pattern(self.patterns.nodes.len() as u32 - 1)
    }

    fn add_positions(&mut self, patterns: impl IntoIterator<Item = Pattern>) -> (Parts, u32) {
        let mut count = 0;
        let parts = self.add_parts(patterns.into_iter().map(|pattern| {
            count += 1;
            (Label::Position(count - 1), pattern)
        }));
        (parts, count)
    }

    /// Keeps only parts that exist already. That drops wildcards, and a stale handle can never close a cycle.
    fn add_parts(&mut self, parts: impl Iterator<Item = (Label, Pattern)>) -> Parts {
        let (start, existing) = (self.patterns.parts.len(), self.patterns.nodes.len());
        self.patterns.parts.extend(parts.filter(|&(_, pattern)| (pattern.0 as usize) < existing));
        start..self.patterns.parts.len()
    }
}

/// What [`Coverage::check`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report<C> {
    unreachable: Vec<usize>,
    missing: Option<Vec<Witness<C>>>,
}

impl<C> Report<C> {
    /// The arms that match no value which the arms before them leave, in ascending order.
    pub fn unreachable(&self) -> &[usize] {
        &self.unreachable
    }

    /// Values that no arm matches, one for each column, or `None` if the match is exhaustive.
    pub fn missing(&self) -> Option<&[Witness<C>]> {
        self.missing.as_deref()
    }
}

/// A match has too many combinations to judge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("these patterns have too many combinations to check")]
#[non_exhaustive]
pub struct TooComplex;

impl TooComplex {
    /// The diagnostic, with the code `limit/coverage`, for the match at `span`.
    pub fn explain(self, span: Span) -> Diagnostic {
        Diagnostic::error("limit/coverage", self.to_string(), span)
    }
}
