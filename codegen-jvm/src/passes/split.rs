//! Splits a function that is too large by moving parts of it to functions of their own, called pieces.
//!
//! A piece is an ordinary nested function, so the analysis of captures passes it the variables that it needs. Trees are
//! shrunk from the leaves up, and a part is moved only if the call is much smaller, so each node is moved once and the
//! pass ends. Shrinking is best effort: the class writer reports what is still too large.

use crate::ir::{Kind, Role, Traits};
use crate::{Builder, Expr, Function, Type};

/// Parts smaller than this are not worth a call.
const SMALLEST_PIECE: u32 = 24;

#[derive(Clone, Copy)]
pub(crate) struct Splitter<'a> {
    builder: &'a Builder,
    function: Function,
    budget: u32,
    line: u16,
}

impl<'a> Splitter<'a> {
    /// Prepares to bring the code of `function`, and of each piece, within `budget` bytes.
    pub(crate) fn new(builder: &'a Builder, function: Function, budget: u32) -> Self {
        Self { builder, function, budget, line: 0 }
    }

    pub(crate) fn split(mut self, expr: Expr) -> Expr {
        let node = self.builder.node(expr);
        if node.size <= self.budget {
            return expr;
        }
        if node.line != 0 {
            self.line = node.line;
        }
        let expr = self.builder.map_children(expr, |_, child| self.split(child));
        let shrunk = match node.kind {
            _ if self.size(expr) <= self.budget => expr,
            Kind::Block => self.split_block(expr),
            Kind::Switch(table) => self.split_switch(expr, table),
            _ => self.move_largest(expr),
        };
        self.builder.at(node.line.into(), shrunk)
    }

    /// Moves `expr` to a piece, and returns the call.
    pub(crate) fn outline(self, expr: Expr) -> Expr {
        let builder = self.builder;
        builder.intercept_exits(expr, |body| {
            let piece = builder.function("", &[], builder.type_of(body));
            builder.define(piece, builder.at(self.line.into(), body));
            {
                let mut ir = builder.ir_mut();
                (ir[piece].name, ir[piece].source_file) = (ir[self.function].name, ir[self.function].source_file);
                ir[piece].role = Role::Piece;
            }
            builder.call_function(piece, &[])
        })
    }

    /// Like [`Self::outline`], but only where that pays.
    fn shrink(self, expr: Expr) -> Option<Expr> {
        let node = self.builder.node(expr);
        match node.kind {
            _ if node.size < SMALLEST_PIECE => None,
            // It exits to so many labels that it could not be split. Trying again at each level would be quadratic.
            _ if node.size > self.budget + self.budget / 8 && node.traits.contains(Traits::EXITS) => None,
            Kind::Catch(_) => Some(self.builder.with_children(expr, &[self.shrink(self.builder.children(expr)[0])?])),
            _ => Some(self.outline(expr)).filter(|&call| self.size(call) < node.size / 2),
        }
    }

    fn move_largest(self, expr: Expr) -> Expr {
        let mut size = self.size(expr);
        let mut children = self.builder.children(expr);
        let mut order: Vec<_> = (0..children.len()).collect();
        order.sort_by_key(|&position| std::cmp::Reverse(self.size(children[position])));
        for position in order {
            if size <= self.budget {
                break;
            }
            if let Some(call) = self.shrink(children[position]) {
                size -= self.size(children[position]) - self.size(call);
                children[position] = call;
            }
        }
        self.builder.with_children(expr, &children)
    }

    fn split_block(self, mut block: Expr) -> Expr {
        let builder = self.builder;
        while self.size(block) > self.budget {
            let children = builder.children(block);
            let Some((&value, statements)) = children.split_last() else { break };
            let mut shorter = Vec::new();
            for run in self.runs(statements, |&statement| self.size(statement)) {
                match self.shrink(builder.block(run, builder.nothing())) {
                    Some(call) => {
                        run.iter().for_each(|&statement| self.widen_scope(statement));
                        shorter.push(call);
                    }
                    None => shorter.extend(run),
                }
            }
            let is_large = self.size(value) > self.budget / 2;
            shorter.push(is_large.then(|| self.shrink(value)).flatten().unwrap_or(value));
            if shorter[..] == children[..] {
                break;
            }
            block = builder.with_children(block, &shorter);
        }
        block
    }

    fn widen_scope(self, statement: Expr) {
        if let Kind::Bind(variable) = self.builder.node(statement).kind {
            self.builder.ir_mut()[variable].outlives_piece = true;
        }
    }

    /// Makes a chain of switches, each the default of the one before.
    fn split_switch(self, switch: Expr, table: u32) -> Expr {
        let builder = self.builder;
        let (children, type_) = (builder.children(switch), builder.type_of(switch));
        let mut cases: Vec<(Expr, Vec<i32>)> = children[2..].iter().map(|&case| (case, Vec::new())).collect();
        for &(key, number) in &builder.ir().switches[table as usize] {
            cases[number as usize].1.push(key);
        }
        let runs = self.runs(&cases, |(case, keys)| self.size(*case) + 3 + 8 * keys.len() as u32);
        if runs.len() < 2 {
            return self.move_largest(switch);
        }
        let key = builder.variable(Type::INT);
        let chain = runs.into_iter().rfold(children[1], |rest, run| {
            let cases: Vec<_> = run.iter().flat_map(|(case, keys)| keys.iter().map(|&key| (key, *case))).collect();
            self.move_largest(builder.switch(type_, builder.get(key), &cases, rest))
        });
        self.split_block(builder.block(&[builder.bind(key, children[0])], chain))
    }

    /// Cuts `items` into runs of half the budget, which leaves room for what it costs to reach outer variables.
    fn runs<T>(self, mut items: &[T], size: impl Fn(&T) -> u32) -> Vec<&[T]> {
        let mut runs = Vec::new();
        while !items.is_empty() {
            let mut total = 0;
            let fitting = items.iter().take_while(|item| {
                total = size(item).saturating_add(total);
                total <= self.budget / 2
            });
            let (run, rest) = items.split_at(fitting.count().max(1));
            runs.push(run);
            items = rest;
        }
        runs
    }

    fn size(self, expr: Expr) -> u32 {
        self.builder.node(expr).size
    }
}
