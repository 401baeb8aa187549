//! The usefulness algorithm of Maranget's "Warnings for pattern matching" (2007), run for all arms at once.
//!
//! The search splits the set of all values by the constructor at one place, depth first.
//!
//! Invariant: the current matrix holds, in order, the arms that agree with every decision on the stack of splits, each
//! with the tests that it has yet to pass. So a first row without tests is reachable, and an empty matrix means that
//! the decisions describe missing values. Each split uses up a test of some row and adds only that test's parts, so
//! the search ends.
//!
//! Two things keep it near linear on real matches. Rows are sparse: a wildcard is stored nowhere and costs nothing to
//! expand. And when a split leaves some constructor unnamed, whatever a row that ignores the place could reach, it
//! reaches under that constructor; in the other branches such a row only hides later ones.

use std::cmp::Reverse;
use std::ops::Range;

use super::witness::{self, Choice, Decision};
use super::{Family, Head, Label, Parts, Pattern, Patterns, Report, TooComplex};

/// A place in the matched values. The greatest is split first: the newest, and of those the leftmost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    /// The number, from one, of the split that exposed the place; zero for a column of the match.
    pub(super) split: u32,
    pub(super) label: Reverse<Label>,
}

/// A link in a list of tests, sorted by descending place. Lists share their tails.
#[derive(Clone, Copy, Debug)]
struct Test {
    place: Place,
    pattern: Pattern,
    next: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Row {
    arm: u32,
    tests: Option<u32>,
    /// Whether this branch could be the only one to reach the arm.
    relevant: bool,
}

/// A matrix whose branches are being visited.
#[derive(Clone, Debug)]
struct Split {
    place: Place,
    /// The rows that do not test the place.
    ignoring: Range<usize>,
    /// The rows that do, grouped by head. They follow `ignoring`.
    testing: Range<usize>,
    /// Where the next group starts.
    next_group: usize,
    /// Whether the groups name every constructor of the family.
    complete: bool,
    /// Whether missing values could lie here and nowhere easier.
    seeks_missing: bool,
    /// The pattern whose head the current branch assumes; `None` in the branch of the unnamed constructors.
    chosen: Option<Pattern>,
    tests_length: usize,
}

/// The buffers of the search. Rows and tests grow and shrink with the stack of splits.
#[derive(Clone, Debug, Default)]
pub(super) struct Search {
    rows: Vec<Row>,
    tests: Vec<Test>,
    splits: Vec<Split>,
    reached: Vec<bool>,
    steps: usize,
}

impl Search {
    pub(super) fn run<C: Copy + Ord>(
        &mut self,
        patterns: &Patterns<C>,
        effort: usize,
    ) -> Result<Report<C>, TooComplex> {
        self.start(patterns);
        let mut missing = None;
        let mut branch = Some((0, true));
        while let Some((start, seeks_missing)) = branch {
            let seeks_missing = seeks_missing && missing.is_none();
            if seeks_missing && self.rows.len() == start {
                missing = Some(witness::build(patterns.columns, self.decisions(patterns)));
            }
            self.steps += self.rows.len() - start + 1;
            if self.steps > effort {
                return Err(TooComplex);
            }
            branch = self.visit(patterns, start, seeks_missing).or_else(|| self.next_group(patterns));
        }
        let unreachable = (0..self.reached.len()).filter(|&arm| !self.reached[arm]).collect();
        Ok(Report { unreachable, missing })
    }

    fn start<C>(&mut self, patterns: &Patterns<C>) {
        self.rows.clear();
        self.tests.clear();
        self.splits.clear();
        self.reached.clear();
        self.reached.resize(patterns.arms.len(), false);
        self.steps = 0;
        for (arm, parts) in (0..).zip(&patterns.arms) {
            let tests = self.prepend(patterns, parts, None);
            self.rows.push(Row { arm, tests, relevant: true });
        }
    }

    /// Puts the tests of `parts`, which the innermost split has exposed, before the list `rest`.
    fn prepend<C>(&mut self, patterns: &Patterns<C>, parts: &Parts, rest: Option<u32>) -> Option<u32> {
        let split = self.splits.len() as u32;
        self.steps += parts.len();
        patterns.parts[parts.clone()].iter().rfold(rest, |next, &(label, pattern)| {
            self.tests.push(Test { place: Place { split, label: Reverse(label) }, pattern, next });
            Some(self.tests.len() as u32 - 1)
        })
    }

    /// Settles or splits the matrix `rows[start..]`. If the split leaves constructors unnamed, enters their branch.
    fn visit<C: Copy + Ord>(
        &mut self,
        patterns: &Patterns<C>,
        start: usize,
        mut seeks_missing: bool,
    ) -> Option<(usize, bool)> {
        if let Some(catch_all) = self.rows[start..].iter().position(|row| row.tests.is_none()) {
            self.rows.truncate(start + catch_all + 1);
            self.reached[self.rows[start].arm as usize] |= catch_all == 0;
            seeks_missing = false;
        }
        if !seeks_missing {
            let in_question = |row: &Row| row.relevant && !self.reached[row.arm as usize];
            self.rows.truncate(start + self.rows[start..].iter().rposition(in_question)? + 1);
        }
        let split = self.split(patterns, start, seeks_missing)?;
        let branch = (!split.complete).then_some((self.rows.len(), seeks_missing));
        if branch.is_some() {
            self.rows.extend_from_within(split.ignoring.clone());
        }
        self.splits.push(split);
        branch
    }

    /// Picks a place and groups the matrix `rows[start..]` by what its rows demand there.
    fn split<C: Copy + Ord>(&mut self, patterns: &Patterns<C>, start: usize, seeks_missing: bool) -> Option<Split> {
        let (tests, end) = (&self.tests, self.rows.len());
        let rows = &mut self.rows[start..];
        let place = rows.iter().filter_map(|row| Some(tests[row.tests? as usize].place)).max()?;
        let node = |row: &Row| test_at(tests, row, place).map(|test| patterns.node(test.pattern));
        let head = |row: &Row| node(row).map(|node| node.head);
        rows.sort_unstable_by_key(|row| (head(row), row.arm));
        let ignoring = rows.partition_point(|row| node(row).is_none());
        let complete = match node(&rows[ignoring])?.family {
            Family::Closed(size) => rows[ignoring..].chunk_by(|left, right| head(left) == head(right)).count() >= size,
            Family::Open => false,
        };
        let middle = start + ignoring;
        Some(Split {
            place,
            ignoring: start..middle,
            testing: middle..end,
            next_group: middle,
            complete,
            seeks_missing,
            chosen: None,
            tests_length: tests.len(),
        })
    }

    /// Leaves the current branch and builds the matrix of the next one, if any is left.
    fn next_group<C: Copy + Ord>(&mut self, patterns: &Patterns<C>) -> Option<(usize, bool)> {
        while self.splits.pop_if(|split| split.next_group == split.testing.end).is_some() {}
        let split = self.splits.last()?.clone();
        self.rows.truncate(split.testing.end);
        self.tests.truncate(split.tests_length);

        let chosen = test_at(&self.tests, &self.rows[split.next_group], split.place)?.pattern;
        let (mut member, mut ignoring) = (split.next_group, split.ignoring.start);
        while member < split.testing.end
            && let row = self.rows[member]
            && let Some(test) = test_at(&self.tests, &row, split.place)
            && patterns.node(test.pattern).head == patterns.node(chosen).head
        {
            while ignoring < split.ignoring.end && self.rows[ignoring].arm < row.arm {
                let earlier = self.rows[ignoring];
                self.rows.push(Row { relevant: earlier.relevant && split.complete, ..earlier });
                ignoring += 1;
            }
            let tests = self.prepend(patterns, &patterns.node(test.pattern).parts, test.next);
            self.rows.push(Row { tests, ..row });
            member += 1;
        }
        if split.complete {
            self.rows.extend_from_within(ignoring..split.ignoring.end);
        }
        let branch = (split.testing.end, split.seeks_missing && split.complete);
        *self.splits.last_mut()? = Split { next_group: member, chosen: Some(chosen), ..split };
        Some(branch)
    }

    /// What the current branch assumes at each split, outermost first.
    fn decisions<C: Copy + Ord>(&self, patterns: &Patterns<C>) -> Vec<Decision<C>> {
        let decision = |split: &Split| {
            let choice = match split.chosen.map(|pattern| patterns.node(pattern)) {
                Some(node) => Choice::Is(node.head, node.arity),
                None => {
                    let rows = self.rows[split.testing.clone()].iter();
                    let tests = rows.filter_map(|row| test_at(&self.tests, row, split.place));
                    let mut heads: Vec<Head<C>> = tests.map(|test| patterns.node(test.pattern).head).collect();
                    heads.dedup();
                    Choice::NoneOf(heads)
                }
            };
            Decision { place: split.place, choice }
        };
        self.splits.iter().map(decision).collect()
    }
}

/// The row's test of `place`, which is the greatest place of its matrix.
fn test_at(tests: &[Test], row: &Row, place: Place) -> Option<Test> {
    Some(tests[row.tests? as usize]).filter(|test| test.place == place)
}
