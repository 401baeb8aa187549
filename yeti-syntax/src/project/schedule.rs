//! Works through a graph of files on several threads, while the graph is still being discovered.
//!
//! A file is read, which reveals its dependencies, and is finished once they all are. Finishing comes before reading,
//! so few trees are alive at once. Each file is read once and finished once, which is why this ends. When the threads
//! run dry, what remains waits on a cycle; cycles are then cut in an order that does not depend on timing.

use std::num::NonZero;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Scope};

use rustc_hash::FxHashMap;
use source_core::FileId;

use super::layout::Source;

/// While this many files wait to be finished, a thread reads another only if no other thread is at work.
const READ_AHEAD: usize = 128;

pub(super) trait Job: Sync {
    type Read: Send;
    type Finished: Send;

    /// Reads a file, and lists its dependencies, once each.
    fn read(&self, source: Source) -> (Self::Read, Vec<Source>);

    /// Notes that `read` is the last file of `cycle`, and will be finished before the first, on which it depends.
    fn cut(&self, read: &mut Self::Read, cycle: &mut dyn ExactSizeIterator<Item = &Source>);

    /// Finishes a file. Its dependents go ahead when `release` is called, or else when this returns.
    fn finish(&self, read: Self::Read, release: &mut dyn FnMut()) -> Self::Finished;
}

/// Finishes `entries` and all that they depend on. The results are in order of first mention, dependencies first.
pub(super) fn run<J: Job>(job: &J, entries: &[Source], threads: NonZero<usize>) -> Vec<J::Finished> {
    let mut graph = Graph::default();
    let entries: Vec<_> = entries.iter().map(|entry| graph.node(entry)).collect();
    graph.unread.extend(entries.iter().rev());
    let mut graph = Pool::work_through(job, graph, threads);
    let order = graph.order_and_cut(job, &entries);
    let mut graph = Pool::work_through(job, graph, threads);
    order.into_iter().filter_map(|node| graph.nodes[node].finished.take()).collect()
}

struct Node<J: Job> {
    source: Source,
    is_claimed: bool,
    is_released: bool,
    read: Option<J::Read>,
    finished: Option<J::Finished>,
    dependencies: Vec<usize>,
    /// The nodes that wait for this one, and how many this one waits for.
    dependents: Vec<usize>,
    awaited: usize,
}

struct Graph<J: Job> {
    nodes: Vec<Node<J>>,
    by_file: FxHashMap<FileId, usize>,
    /// A stack, so that what a file needs is read next. It may hold nodes that have been claimed since.
    unread: Vec<usize>,
    ready: Vec<usize>,
    /// How many nodes have been read but not started on.
    held: usize,
    busy_threads: usize,
    idle_threads: usize,
}

impl<J: Job> Default for Graph<J> {
    fn default() -> Self {
        let (nodes, by_file, unread, ready) = Default::default();
        Self { nodes, by_file, unread, ready, held: 0, busy_threads: 0, idle_threads: 0 }
    }
}

enum Task<J: Job> {
    Read(Source),
    Finish(J::Read),
}

impl<J: Job> Graph<J> {
    fn node(&mut self, source: &Source) -> usize {
        *self.by_file.entry(source.file.id()).or_insert_with(|| {
            let (read, finished, dependencies, dependents) = Default::default();
            let (source, is_claimed, is_released) = (source.clone(), false, false);
            self.nodes.push(Node {
                source,
                is_claimed,
                is_released,
                read,
                finished,
                dependencies,
                dependents,
                awaited: 0,
            });
            self.nodes.len() - 1
        })
    }

    fn next_task(&mut self) -> Option<(usize, Task<J>)> {
        if let Some(node) = self.ready.pop() {
            self.held -= 1;
            return Some((node, Task::Finish(self.nodes[node].read.take()?)));
        }
        while self.held < READ_AHEAD || self.busy_threads == 0 {
            let node = self.unread.pop()?;
            if !std::mem::replace(&mut self.nodes[node].is_claimed, true) {
                return Some((node, Task::Read(self.nodes[node].source.clone())));
            }
        }
        None
    }

    fn add_read(&mut self, node: usize, read: J::Read, dependencies: &[Source]) {
        let dependencies: Vec<_> = dependencies.iter().map(|source| self.node(source)).collect();
        for &dependency in dependencies.iter().rev() {
            if !self.nodes[dependency].is_claimed {
                self.unread.push(dependency);
            }
            if !self.nodes[dependency].is_released {
                self.nodes[dependency].dependents.push(node);
                self.nodes[node].awaited += 1;
            }
        }
        (self.nodes[node].read, self.nodes[node].dependencies) = (Some(read), dependencies);
        self.held += 1;
        if self.nodes[node].awaited == 0 {
            self.ready.push(node);
        }
    }

    fn release(&mut self, node: usize) {
        self.nodes[node].is_released = true;
        for dependent in std::mem::take(&mut self.nodes[node].dependents) {
            self.stop_waiting(dependent);
        }
    }

    fn stop_waiting(&mut self, node: usize) {
        self.nodes[node].awaited -= 1;
        if self.nodes[node].awaited == 0 {
            self.ready.push(node);
        }
    }

    /// Walks the graph depth first, cutting each edge that leads back onto the path, and returns the post-order.
    fn order_and_cut(&mut self, job: &J, entries: &[usize]) -> Vec<usize> {
        #[derive(Clone, Copy)]
        enum Visit {
            Never,
            OnPath(usize),
            Over,
        }
        let (mut visits, mut order) = (vec![Visit::Never; self.nodes.len()], Vec::new());
        // Each node of the path, with how many of its dependencies have been followed.
        let mut path: Vec<(usize, usize)> = Vec::new();
        let mut entries = entries.iter().copied();
        loop {
            let next = match path.last_mut() {
                Some((node, followed)) => {
                    self.nodes[*node].dependencies.get(std::mem::replace(followed, *followed + 1)).copied()
                }
                None => entries.next(),
            };
            match next.map(|next| (next, visits[next])) {
                Some((next, Visit::Never)) => {
                    visits[next] = Visit::OnPath(path.len());
                    path.push((next, 0));
                }
                Some((_, Visit::OnPath(depth))) => self.cut(job, &path[depth..]),
                Some((_, Visit::Over)) => {}
                None => {
                    let Some((node, _)) = path.pop() else { return order };
                    visits[node] = Visit::Over;
                    order.push(node);
                }
            }
        }
    }

    fn cut(&mut self, job: &J, cycle: &[(usize, usize)]) {
        let (first, last) = (cycle[0].0, cycle[cycle.len() - 1].0);
        if let Some(mut read) = self.nodes[last].read.take() {
            job.cut(&mut read, &mut cycle.iter().map(|&(node, _)| &self.nodes[node].source));
            self.nodes[last].read = Some(read);
        }
        self.nodes[first].dependents.retain(|&dependent| dependent != last);
        self.stop_waiting(last);
    }
}

struct Pool<'a, J: Job> {
    job: &'a J,
    graph: Mutex<Graph<J>>,
    changed: Condvar,
    most_threads: usize,
}

impl<J: Job> Pool<'_, J> {
    fn work_through(job: &J, graph: Graph<J>, threads: NonZero<usize>) -> Graph<J> {
        let pool = Pool { job, graph: Mutex::new(graph), changed: Condvar::new(), most_threads: threads.get() };
        thread::scope(|scope| pool.work(scope, true));
        pool.graph.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn graph(&self) -> MutexGuard<'_, Graph<J>> {
        self.graph.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does tasks until there are none. The first thread starts the others, as tasks for them turn up.
    fn work<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>, is_first: bool) {
        let mut unstarted = if is_first { self.most_threads - 1 } else { 0 };
        while let Some((node, task, waiting)) = self.claim() {
            let _busy = Busy(self);
            for _ in 0..waiting.min(unstarted) {
                // If the system refuses a thread, the others do its share.
                drop(thread::Builder::new().spawn_scoped(scope, || self.work(scope, false)));
                unstarted -= 1;
            }
            match task {
                Task::Read(source) => {
                    let (read, dependencies) = self.job.read(source);
                    self.graph().add_read(node, read, &dependencies);
                }
                Task::Finish(read) => {
                    let mut release = || self.change(|graph| graph.release(node));
                    let finished = self.job.finish(read, &mut release);
                    let mut graph = self.graph();
                    graph.release(node);
                    graph.nodes[node].finished = Some(finished);
                }
            }
        }
    }

    /// Waits for a task, and returns it with the number of those that are left waiting.
    fn claim(&self) -> Option<(usize, Task<J>, usize)> {
        let mut graph = self.graph();
        loop {
            if let Some((node, task)) = graph.next_task() {
                graph.busy_threads += 1;
                return Some((node, task, graph.ready.len() + graph.unread.len()));
            }
            if graph.busy_threads == 0 {
                return None;
            }
            graph.idle_threads += 1;
            graph = self.changed.wait(graph).unwrap_or_else(PoisonError::into_inner);
            graph.idle_threads -= 1;
        }
    }

    fn change(&self, change: impl FnOnce(&mut Graph<J>)) {
        let mut graph = self.graph();
        change(&mut graph);
        if graph.idle_threads > 0 {
            self.changed.notify_all();
        }
    }
}

/// Marks the end of a task even if it panics, so that no other thread waits for it for ever.
struct Busy<'a, 'b, J: Job>(&'a Pool<'b, J>);

impl<J: Job> Drop for Busy<'_, '_, J> {
    fn drop(&mut self) {
        self.0.change(|graph| graph.busy_threads -= 1);
    }
}
