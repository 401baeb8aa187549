//! Loops in place of `for`, `fold` and their like, with the code of their function inside.

use codegen_jvm::{Expr, Type};

use super::arithmetic::Arithmetic;
use super::calls::Argument;
use super::library::LENGTH_BITS;
use super::pipelines::Source;
use super::values::Value;
use super::{Lowering, runtime};

/// A standard function that walks a list once, and keeps no cell of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Consumer {
    For,
    Fold,
    Sum,
    Length,
    Array,
    MapStrictly,
    Any,
    All,
    /// One that is always called.
    Other,
}

impl Consumer {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "for" => Self::For,
            "fold" => Self::Fold,
            "sum" => Self::Sum,
            "length" => Self::Length,
            "array" => Self::Array,
            "map'" => Self::MapStrictly,
            "any" => Self::Any,
            "all" => Self::All,
            "strJoin" | "sort" | "sortBy" | "reverse" | "nub" | "hash" | "mapIntoHash" | "groupBy" | "index"
            | "contains?" | "putLines" => Self::Other,
            _ => return None,
        })
    }
}

impl<'a> Lowering<'a> {
    /// A loop that does the work of a consumer, where that is better than calling it.
    pub(super) fn consumer_loop(&mut self, consumer: Consumer, arguments: &[Argument]) -> Option<Value> {
        let list = if consumer == Consumer::For { arguments[0] } else { *arguments.last()? };
        let mut source = self.source(list);
        // The first element of the list is computed before the block is evaluated.
        if consumer == Consumer::For && !self.is_effortless(arguments[1]) && matches!(source, Source::Stage(..)) {
            source = Source::List(list, false);
        }
        let is_worthwhile = match consumer {
            Consumer::For | Consumer::Fold | Consumer::MapStrictly | Consumer::Any | Consumer::All => true,
            Consumer::Sum | Consumer::Length | Consumer::Array => matches!(source, Source::Stage(..)),
            Consumer::Other => false,
        };
        is_worthwhile.then(|| {
            self.looping(|this| {
                let mut statements = Vec::new();
                let result = this.consume(consumer, arguments, source, &mut statements);
                this.after(&statements, result)
            })
        })
    }

    fn consume(
        &mut self,
        consumer: Consumer,
        arguments: &[Argument],
        source: Source,
        statements: &mut Vec<Expr>,
    ) -> Value {
        let builder = self.builder;
        match consumer {
            Consumer::For => {
                let (flow, block) = (self.flow(source, statements), self.prepared(arguments[1], statements));
                let step = |this: &mut Self, item| {
                    let result = this.applied(block, &[item]);
                    this.code(result)
                };
                self.each(flow, false, Box::new(step)).into()
            }
            Consumer::Fold => {
                let function = self.prepared(arguments[0], statements);
                let initial = self.argument(arguments[1]);
                self.accumulate(source, initial, statements, |this, total, item| this.applied(function, &[total, item]))
            }
            Consumer::Sum => self.accumulate(source, Value::Integer(0), statements, |this, total, item| {
                this.arithmetic(Arithmetic::Add, total, item).unwrap_or(total)
            }),
            Consumer::Length => {
                let count = builder.variable(Type::LONG);
                statements.push(builder.bind(count, builder.long(0)));
                self.drain(source, statements, move |this, _| this.increment(count, 1));
                Value::Computed(builder.get(count), LENGTH_BITS)
            }
            Consumer::Any | Consumer::All => self.search(consumer == Consumer::Any, arguments[0], source, statements),
            _ => self.collect((consumer == Consumer::MapStrictly).then(|| arguments[0]), source, statements),
        }
    }

    fn accumulate(
        &mut self,
        source: Source,
        initial: Value,
        statements: &mut Vec<Expr>,
        combine: impl FnOnce(&mut Self, Value, Value) -> Value,
    ) -> Value {
        let total = self.mutable(initial, self.unboxed_kind(initial), false, statements);
        self.drain(source, statements, move |this, item| {
            let so_far = this.read(total);
            let combined = combine(this, so_far, item);
            this.write(total, combined)
        });
        self.read(total)
    }

    /// Gives `wanted` if the predicate does for some element, and else the opposite.
    fn search(&mut self, wanted: bool, predicate: Argument, source: Source, statements: &mut Vec<Expr>) -> Value {
        let builder = self.builder;
        let (predicate, done) = (self.prepared(predicate, statements), builder.label(Type::BOOLEAN));
        let step = move |this: &mut Self, item| {
            let holds = this.holds(predicate, item);
            builder.when(if wanted { holds } else { builder.not(holds) }, builder.exit(done, builder.boolean(wanted)))
        };
        let flow = self.flow(source, statements);
        let walk = self.each(flow, false, Box::new(step));
        builder.labelled(done, builder.block(&[walk], builder.boolean(!wanted))).into()
    }

    /// An array of the elements, or a list of what a function gives for them.
    fn collect(&mut self, function: Option<Argument>, source: Source, statements: &mut Vec<Expr>) -> Value {
        let mapping = function.map(|function| self.prepared(function, statements));
        let array = self.call(&runtime::NEW_ARRAY, &[]);
        let array = self.stabilised(array.into(), statements);
        let step = move |this: &mut Self, item| {
            let item = mapping.map_or(item, |function| this.applied(function, &[item]));
            let operands = [this.code(array), this.object(item)];
            this.call(if function.is_some() { &runtime::APPEND } else { &runtime::PUSH }, &operands)
        };
        self.drain(source, statements, step);
        if function.is_some() { self.call(&runtime::AS_LIST, &[self.code(array)]).into() } else { array }
    }

    fn drain(&mut self, source: Source, statements: &mut Vec<Expr>, step: impl FnOnce(&mut Self, Value) -> Expr) {
        let flow = self.flow(source, statements);
        statements.push(self.each(flow, false, Box::new(step)));
    }
}
