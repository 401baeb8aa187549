//! Turns the decisions that led to an empty matrix into patterns that a client can print.

use source_core::Name;

use super::search::Place;
use super::{Head, Label};

/// Witnesses are cut off at this depth, so that clients may print, compare and drop them by plain recursion.
const DEEPEST: usize = 64;

/// A pattern for values that no arm matches. The client prints it in its own syntax.
///
/// It is at most 64 levels deep, so plain recursion over it is safe.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Witness<C> {
    /// Any value.
    Any,
    /// This constructor, with all its fields.
    Constructor(C, Vec<Witness<C>>),
    /// Any member of the family but these, which are sorted and at least one. The client picks an example.
    Except(Vec<C>),
    /// A record with these fields. The others may hold anything.
    Record(Vec<(Name, Witness<C>)>),
    /// A list that has exactly these elements.
    List(Vec<Witness<C>>),
    /// A list that starts with these elements, at least one, and goes on in any way.
    ListPrefix(Vec<Witness<C>>),
    /// A part that lies too deep to show.
    Elided,
}

pub(super) struct Decision<C> {
    pub(super) place: Place,
    pub(super) choice: Choice<C>,
}

pub(super) enum Choice<C> {
    /// This head, which has so many positional parts.
    Is(Head<C>, u32),
    NoneOf(Vec<Head<C>>),
}

/// One witness for each of `columns`.
pub(super) fn build<C: Copy>(columns: u32, decisions: Vec<Decision<C>>) -> Vec<Witness<C>> {
    let mut parts = vec![Vec::new(); decisions.len() + 1];
    for (number, decision) in (1..).zip(&decisions) {
        parts[decision.place.split as usize].push((decision.place.label.0, number));
    }
    Tree { decisions, parts }.positions(0, columns, 0)
}

/// Decisions are numbered from one, as splits are; zero stands for the match itself.
struct Tree<C> {
    decisions: Vec<Decision<C>>,
    /// For each decision, those about its parts, sorted by label.
    parts: Vec<Vec<(Label, usize)>>,
}

impl<C: Copy> Tree<C> {
    fn witness(&self, number: usize, depth: usize) -> Witness<C> {
        if depth == DEEPEST {
            return Witness::Elided;
        }
        match &self.decisions[number - 1].choice {
            &Choice::Is(Head::Constructor(constructor), arity) => {
                Witness::Constructor(constructor, self.positions(number, arity, depth + 1))
            }
            Choice::Is(Head::Record, _) => {
                let field = |&(label, part): &(Label, usize)| match label {
                    Label::Field(name) => Some((name, self.witness(part, depth + 1))),
                    Label::Position(_) => None,
                };
                Witness::Record(self.parts[number].iter().filter_map(field).collect())
            }
            Choice::NoneOf(heads) if matches!(heads[..], [Head::Constructor(_), ..]) => {
                let constructor = |head: &Head<C>| match *head {
                    Head::Constructor(constructor) => Some(constructor),
                    _ => None,
                };
                Witness::Except(heads.iter().filter_map(constructor).collect())
            }
            _ => self.list(number, depth),
        }
    }

    fn list(&self, first: usize, depth: usize) -> Witness<C> {
        let (mut elements, mut rest) = (Vec::new(), Some(first));
        while let Some(number) = rest {
            match &self.decisions[number - 1].choice {
                Choice::Is(Head::Cons, _) => elements.push(self.position(number, 0, depth + 1)),
                Choice::NoneOf(heads) if matches!(heads[..], [Head::EmptyList]) => elements.push(Witness::Any),
                _ => return Witness::List(elements),
            }
            rest = self.part(number, 1);
        }
        Witness::ListPrefix(elements)
    }

    fn positions(&self, number: usize, count: u32, depth: usize) -> Vec<Witness<C>> {
        (0..count).map(|position| self.position(number, position, depth)).collect()
    }

    fn position(&self, number: usize, position: u32, depth: usize) -> Witness<C> {
        self.part(number, position).map_or(Witness::Any, |part| self.witness(part, depth))
    }

    fn part(&self, number: usize, position: u32) -> Option<usize> {
        let parts = &self.parts[number];
        let index = parts.binary_search_by_key(&Label::Position(position), |&(label, _)| label).ok()?;
        Some(parts[index].1)
    }
}
