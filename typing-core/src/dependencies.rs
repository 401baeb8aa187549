//! Orders definitions or modules so that each comes after those that it uses.
//!
//! This is Tarjan's algorithm for strongly connected components, with an explicit stack. Invariant: an item is pending
//! exactly while it is visited and not yet in a group, and the pending items above one that reaches no earlier
//! pending item form its group. Each edge is followed once, so the time is linear.

use std::collections::VecDeque;

/// Which items use which. Items are numbered from zero.
///
/// ```
/// use typing_core::dependencies::Dependencies;
///
/// let (main, even, odd) = (0, 1, 2);
/// let mut dependencies = Dependencies::new(3);
/// dependencies.add(main, even);
/// dependencies.add(even, odd);
/// dependencies.add(odd, even);
/// assert_eq!(dependencies.groups(), [vec![even, odd], vec![main]]);
/// assert_eq!(dependencies.shortest_cycle(odd), Some(vec![odd, even]));
/// assert_eq!(dependencies.shortest_cycle(main), None);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Dependencies {
    uses: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unvisited,
    /// At this index of the pending stack.
    Pending(usize),
    Grouped,
}

struct Visit {
    item: usize,
    next_use: usize,
    /// The lowest index in the pending stack that the item is known to reach.
    lowest: usize,
}

impl Dependencies {
    /// `count` items that use nothing yet.
    pub fn new(count: usize) -> Self {
        Self { uses: vec![Vec::new(); count] }
    }

    /// Records that `user` depends on `used`. A number past the last item adds items up to it.
    pub fn add(&mut self, user: usize, used: usize) {
        if self.uses.len() <= user.max(used) {
            self.uses.resize(user.max(used) + 1, Vec::new());
        }
        self.uses[user].push(used);
    }

    /// Whether `user` depends directly on `used`. A group of one item is recursive if the item uses itself.
    pub fn uses(&self, user: usize, used: usize) -> bool {
        self.uses.get(user).is_some_and(|uses| uses.contains(&used))
    }

    /// The groups of items that all depend on one another, each after every group that it uses.
    ///
    /// A group's items ascend, and items keep their order unless an earlier one needs a later one.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let mut states = vec![State::Unvisited; self.uses.len()];
        let (mut groups, mut pending, mut path) = (Vec::new(), Vec::new(), Vec::<Visit>::new());
        let mut roots = 0..self.uses.len();
        loop {
            let next = match path.last_mut() {
                Some(visit) => self.uses[visit.item].get(visit.next_use).copied().inspect(|_| visit.next_use += 1),
                None => roots.next(),
            };
            let reached = if let Some(item) = next {
                if states[item] == State::Unvisited {
                    states[item] = State::Pending(pending.len());
                    path.push(Visit { item, next_use: 0, lowest: pending.len() });
                    pending.push(item);
                }
                states[item]
            } else {
                let Some(Visit { item, lowest, .. }) = path.pop() else { return groups };
                if states[item] == State::Pending(lowest) {
                    let mut group = pending.split_off(lowest);
                    group.sort_unstable();
                    group.iter().for_each(|&member| states[member] = State::Grouped);
                    groups.push(group);
                }
                State::Pending(lowest)
            };
            if let (State::Pending(index), Some(visit)) = (reached, path.last_mut()) {
                visit.lowest = visit.lowest.min(index);
            }
        }
    }

    /// A shortest chain that starts at `item`, in which each item uses the next and the last uses `item`.
    pub fn shortest_cycle(&self, item: usize) -> Option<Vec<usize>> {
        let mut reached_from = rustc_hash::FxHashMap::default();
        let mut queue = VecDeque::from([item]);
        while let Some(user) = queue.pop_front() {
            for &used in self.uses.get(user)? {
                if used == item {
                    let backwards = std::iter::successors(Some(user), |step| reached_from.get(step).copied());
                    let mut cycle: Vec<usize> = backwards.collect();
                    cycle.reverse();
                    return Some(cycle);
                }
                reached_from.entry(used).or_insert_with(|| {
                    queue.push_back(used);
                    user
                });
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_graph_of_three_items_is_grouped_by_mutual_reach() {
        for edges in 0..1 << 9 {
            let mut reaches = [[false; 3]; 3];
            let mut dependencies = Dependencies::new(3);
            for edge in (0..9).filter(|edge| edges >> edge & 1 == 1) {
                reaches[edge / 3][edge % 3] = true;
                dependencies.add(edge / 3, edge % 3);
            }
            for (via, from, to) in (0..27).map(|index| (index / 9, index / 3 % 3, index % 3)) {
                reaches[from][to] |= reaches[from][via] && reaches[via][to];
            }
            let groups = dependencies.groups();
            let group_of = |item| groups.iter().position(|group| group.contains(&item)).unwrap();
            for (from, to) in (0..9).map(|index| (index / 3, index % 3)) {
                assert_eq!(group_of(from) == group_of(to), from == to || reaches[from][to] && reaches[to][from]);
                assert!(!reaches[from][to] || group_of(to) <= group_of(from));
                assert_eq!(dependencies.shortest_cycle(from).is_some(), reaches[from][from]);
            }
        }
    }

    #[test]
    fn a_long_ring_is_one_group_and_a_chord_shortens_its_cycle() {
        let mut dependencies = Dependencies::default();
        (0..100_000).for_each(|item| dependencies.add(item, (item + 1) % 100_000));
        dependencies.add(1, 99_999);
        assert_eq!(dependencies.groups().len(), 1);
        assert_eq!(dependencies.shortest_cycle(0), Some(vec![0, 1, 99_999]));
    }
}
