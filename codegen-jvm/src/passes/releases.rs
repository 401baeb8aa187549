//! Finds the last use of each transient variable, where its slot is then cleared.
//!
//! The interpreter keeps alive whatever a slot holds, needed or not. A walk goes backwards through a function with the
//! set of variables that later code reads; a read of a variable outside that set is its last. A read inside a loop is
//! never the last for a variable from outside it, so one walk is enough and no fixed point is needed.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::ir::{Kind, Traits};
use crate::layout::{Captures, Storage};
use crate::{Builder, Expr, Function, Invoke, Label, Variable};

type Variables = SmallVec<[Variable; 4]>;

struct Releaser<'a> {
    builder: &'a Builder,
    captures: &'a Captures,
    /// The transient variables that are read after the current point.
    live: Variables,
    /// Those that a handler of an enclosing `try` reads.
    pinned: Variables,
    live_after: FxHashMap<Label, Variables>,
    /// For the innermost loop, the transient variables that it binds.
    bound_in_loop: Option<Variables>,
}

impl Builder {
    pub(super) fn release_transients(&self, function: Function, body: Expr, captures: &Captures) -> Expr {
        let is_transient = |&variable: &Variable| self.ir()[variable].is_transient;
        let mut given = self.ir()[function].parameters.clone();
        given.extend_from_slice(&captures.of_function(function).variables);
        if !self.node(body).traits.contains(Traits::TRANSIENT) && !given.iter().any(is_transient) {
            return body;
        }
        let (live, pinned, live_after) = Default::default();
        Releaser { builder: self, captures, live, pinned, live_after, bound_in_loop: None }.rewrite(body)
    }
}

fn add(set: &mut Variables, more: &[Variable]) {
    for &variable in more {
        if !set.contains(&variable) {
            set.push(variable);
        }
    }
}

impl Releaser<'_> {
    fn rewrite(&mut self, expr: Expr) -> Expr {
        let (builder, node) = (self.builder, self.builder.node(expr));
        let kind = self.before_children(node.kind);
        if node.children().is_empty() && kind == node.kind {
            return expr;
        }
        let mut children = builder.children(expr);
        node.descend(|| self.rewrite_children(node.kind, &mut children));
        if kind == node.kind && children[..] == *builder.ir().children(&node) {
            return expr;
        }
        builder.at(node.line.into(), builder.push(kind, node.type_, &children))
    }

    /// Accounts for what a node does once its children have run, and gives the kind that it is to have.
    fn before_children(&mut self, kind: Kind) -> Kind {
        let captures = self.captures;
        match kind {
            Kind::Get(variable) if self.reads_last(&[variable]) => return Kind::LastGet(variable),
            Kind::Call(callee) if self.reads_last(&captures.of_function(callee).variables) => {
                return Kind::LastCall(callee);
            }
            Kind::Closure(function, _) => _ = self.reads_last(&captures.of_function(function).variables),
            Kind::Invoke(method) | Kind::Construct(method, _) => {
                let ir = self.builder.ir();
                let class = ir.definition(ir[method].owner).filter(|_| ir[method].invoke == Invoke::Constructor);
                self.reads_last(class.map_or(&[], |class| &captures.of_class(class).variables));
            }
            Kind::Bind(variable) => self.live.retain(|live| *live != variable),
            Kind::Labelled(label) => _ = self.live_after.insert(label, self.live.clone()),
            Kind::Exit(label) => self.live = self.live_after.get(&label).cloned().unwrap_or_default(),
            Kind::Throw => self.live.clear(),
            _ => {}
        }
        kind
    }

    /// Notes a read of `variables`, and tells whether it is the last of each transient one, if there is any.
    fn reads_last(&mut self, variables: &[Variable]) -> bool {
        let ir = self.builder.ir();
        let transient: Variables = variables.iter().copied().filter(|&variable| ir[variable].is_transient).collect();
        let is_last = |variable: &Variable| {
            matches!(self.captures.storage(*variable), Storage::Fixed | Storage::Mutable)
                && !self.live.contains(variable)
                && !self.pinned.contains(variable)
                && self.bound_in_loop.as_ref().is_none_or(|bound| bound.contains(variable))
        };
        let are_last = !transient.is_empty() && transient.iter().all(is_last);
        add(&mut self.live, &transient);
        are_last
    }

    fn rewrite_children(&mut self, kind: Kind, children: &mut [Expr]) {
        match (kind, children) {
            (Kind::If | Kind::Switch(_), [first, branches @ ..]) => {
                self.live = self.alternatives(branches);
                *first = self.rewrite(*first);
            }
            (Kind::Try, [body, handlers @ ..]) => {
                let (handled, outer) = (self.alternatives(handlers), self.pinned.clone());
                add(&mut self.pinned, &handled);
                *body = self.rewrite(*body);
                self.pinned = outer;
                add(&mut self.live, &handled);
            }
            (Kind::Loop(_), [body]) => {
                let outer = self.bound_in_loop.replace(Variables::new());
                *body = self.rewrite(*body);
                self.bound_in_loop = outer;
            }
            (_, children) => {
                self.note_bindings(children);
                children.iter_mut().rev().for_each(|child| *child = self.rewrite(*child));
            }
        }
    }

    /// Rewrites code of which one part runs, and gives what is live before any. It leaves `live` as it was.
    fn alternatives(&mut self, branches: &mut [Expr]) -> Variables {
        let (after, mut before) = (self.live.clone(), Variables::new());
        for branch in branches {
            *branch = self.rewrite(*branch);
            add(&mut before, &std::mem::replace(&mut self.live, after.clone()));
        }
        before
    }

    fn note_bindings(&mut self, statements: &[Expr]) {
        let (Some(bound), ir) = (&mut self.bound_in_loop, self.builder.ir()) else { return };
        bound.extend(statements.iter().filter_map(|&statement| match ir[statement].kind {
            Kind::Bind(variable) if ir[variable].is_transient => Some(variable),
            _ => None,
        }));
    }
}
