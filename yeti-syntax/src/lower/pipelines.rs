//! Fuses lazy list functions into the loop that consumes their result.
//!
//! A lazy function computes each element just when its consumer asks for it. So `fold f z (map g (filter p xs))` has
//! the same effects, in the same order, as one loop that tests, maps and folds each element in turn. `map` is lazy only
//! on a list that is not backed by an array, and is fused only where that can be seen.

use codegen_jvm::{Comparison, Expr, Label, Operator, Type, Variable};
use source_core::limits::with_stack;

use super::arithmetic::Arithmetic;
use super::calls::{Argument, Arguments, Callee, Target};
use super::library::Intrinsic;
use super::values::{Bits, Value};
use super::{Lowering, runtime};
use crate::syntax::tree::{ExpressionId, ExpressionKind, ListItem, PatternId};

/// The most lazy functions that are fused into one loop.
const MOST_STAGES: usize = 8;

/// No loop lives to count this far.
pub(super) const COUNTER_BITS: Bits = 56;

/// A standard function that walks its lists once, and whose result starts with a cell that nothing else refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Producer {
    Map,
    Filter,
    TakeWhile,
    Take,
    ConcatMap,
    Iterate,
    /// One that is never fused.
    Other,
}

impl Producer {
    pub(super) fn named(name: &str) -> Option<Self> {
        Some(match name {
            "map" => Self::Map,
            "filter" => Self::Filter,
            "takeWhile" => Self::TakeWhile,
            "take" => Self::Take,
            "concatMap" => Self::ConcatMap,
            "iterate" => Self::Iterate,
            "map2" | "concat" | "catSome" => Self::Other,
            _ => return None,
        })
    }
}

/// How the elements of a list come about.
pub(super) enum Source {
    Range(ExpressionId, ExpressionId),
    /// `iterate function first`.
    Iteration(Argument, Argument),
    /// A lazy function, its first argument, and its list.
    Stage(Producer, Argument, Box<Source>),
    /// A list that has to be made, and whether it is surely lazy.
    List(Argument, bool),
}

impl Source {
    fn is_lazy(&self) -> bool {
        !matches!(self, Self::List(_, false))
    }
}

/// A [`Source`] whose arguments have been evaluated.
pub(super) enum Flow<'a> {
    /// The first element, how many there are, and their size if they are integers.
    Range {
        low: Value,
        length: Value,
        bits: Bits,
    },
    Iteration(Target<'a>, Value),
    Stage(Stage<'a>, Box<Flow<'a>>),
    List(Value),
}

pub(super) enum Stage<'a> {
    Map(Target<'a>),
    Filter(Target<'a>),
    TakeWhile(Target<'a>),
    /// The variable holds how many elements are still wanted.
    Take(Variable),
    ConcatMap(Target<'a>),
    /// `concatMap` of a lambda, by its parameter and body, which is fused in its turn.
    Nested(PatternId, ExpressionId),
}

/// Gives the statement for one element, which is stable. It is called once.
type Sink<'s, 'a> = Box<dyn FnOnce(&mut Lowering<'a>, Value) -> Expr + 's>;

impl<'a> Lowering<'a> {
    /// The lazy function that an argument calls with all its arguments, if it does.
    fn production(&mut self, argument: Argument) -> Option<(Producer, Arguments)> {
        let Argument::Written(id) = argument else { return None };
        let (head, arguments) = self.spine(id);
        let function = self.library_function(head).filter(|function| function.arity() == arguments.len())?;
        if let Some(Intrinsic::Producer(producer)) = function.intrinsic { Some((producer, arguments)) } else { None }
    }

    /// An argument that will be walked once. If it is a new lazy list, that need not keep its elements.
    pub(super) fn walked(&mut self, argument: Argument) -> Value {
        let value = self.argument(argument);
        if self.is_new_list(argument) { self.call(&runtime::TEMPORARY, &[self.code(value)]).into() } else { value }
    }

    /// Whether an expression calls a lazy function, or one that does nothing else, and so alone has the list.
    pub(super) fn is_new_list(&mut self, argument: Argument) -> bool {
        let Some((head, arguments)) = argument.written().map(|id| self.spine(id)) else { return false };
        match self.named_callee(head) {
            Some(Callee::Known(function)) => {
                let known = self.known(function);
                known.gives_new_list && known.lambda.parameters.len() == arguments.len()
            }
            _ => self.production(argument).is_some(),
        }
    }

    pub(super) fn source(&mut self, list: Argument) -> Source {
        self.staged_source(list, MOST_STAGES)
    }

    fn staged_source(&mut self, list: Argument, stages: usize) -> Source {
        if let Argument::Written(id) = list
            && let ExpressionKind::List(items) = self.syntax(id)
            && let [ListItem::Range(low, high)] = **items
        {
            return Source::Range(low, high);
        }
        match self.production(list).filter(|_| stages > 0) {
            None => Source::List(list, false),
            Some((Producer::Other, _)) => Source::List(list, true),
            Some((Producer::Iterate, arguments)) => Source::Iteration(arguments[0], arguments[1]),
            Some((producer, arguments)) => match (producer, self.staged_source(arguments[1], stages - 1)) {
                (Producer::Map | Producer::Take | Producer::ConcatMap, inner) if !inner.is_lazy() => {
                    Source::List(list, producer == Producer::ConcatMap)
                }
                (_, inner) => Source::Stage(producer, arguments[0], Box::new(inner)),
            },
        }
    }

    pub(super) fn flow(&mut self, source: Source, statements: &mut Vec<Expr>) -> Flow<'a> {
        match source {
            Source::Range(low, high) => {
                let [low, high] = [low, high].map(|bound| self.stable_argument(Argument::Written(bound), statements));
                let bounds = [low, high].map(|bound| self.object(bound));
                let length = self.call(&runtime::RANGE_LENGTH, &bounds);
                let length = self.stabilised(length.into(), statements);
                Flow::Range { low, length, bits: low.bits().max(high.bits()) }
            }
            Source::Iteration(function, first) => {
                Flow::Iteration(self.prepared(function, statements), self.stable_argument(first, statements))
            }
            Source::Stage(producer, argument, inner) => {
                Flow::Stage(self.stage(producer, argument, statements), Box::new(self.flow(*inner, statements)))
            }
            Source::List(list, _) => {
                let list = self.walked(list);
                Flow::List(self.stored_list(list, statements))
            }
        }
    }

    fn stored_list(&mut self, list: Value, statements: &mut Vec<Expr>) -> Value {
        let list = self.builder.cast(self.object(list), self.classes.list);
        self.stored(list.into(), false, statements)
    }

    fn stage(&mut self, producer: Producer, argument: Argument, statements: &mut Vec<Expr>) -> Stage<'a> {
        if let (Producer::ConcatMap, Argument::Written(id)) = (producer, argument)
            && let ExpressionKind::Lambda { parameters, body } = self.syntax(id)
            && let [parameter] = **parameters
        {
            return Stage::Nested(parameter, *body);
        }
        match producer {
            Producer::Take => {
                let (wanted, count) = (self.builder.variable(Type::LONG), self.argument(argument));
                statements.push(self.builder.bind(wanted, self.represented(count, Type::LONG)));
                Stage::Take(wanted)
            }
            Producer::Filter => Stage::Filter(self.prepared(argument, statements)),
            Producer::TakeWhile => Stage::TakeWhile(self.prepared(argument, statements)),
            Producer::ConcatMap => Stage::ConcatMap(self.prepared(argument, statements)),
            _ => Stage::Map(self.prepared(argument, statements)),
        }
    }

    /// The loop over a flow. For a lazy function, an array's elements are those that it has as each is read.
    pub(super) fn each(&mut self, flow: Flow<'a>, is_for_lazy: bool, sink: Sink<'_, 'a>) -> Expr {
        match flow {
            Flow::Range { low, length, bits } => self.each_in_range(low, length, bits, sink),
            Flow::Iteration(function, first) => {
                let mut statements = Vec::new();
                let current = self.mutable(first, self.unboxed_kind(first), false, &mut statements);
                let [item, previous] = [(); 2].map(|()| self.read(current));
                let (visit, next) = (self.visit(item, sink), self.applied(function, &[previous]));
                let step = self.builder.block(&[visit], self.write(current, next));
                self.builder.block(&statements, self.builder.repeat(step))
            }
            Flow::Stage(stage, inner) => {
                let (builder, done) = (self.builder, self.builder.label(Type::VOID));
                let step = |this: &mut Self, item| this.through(stage, item, done, sink);
                builder.labelled(done, self.each(*inner, true, Box::new(step)))
            }
            Flow::List(list) => self.each_in_list(list, is_for_lazy, sink),
        }
    }

    fn visit(&mut self, item: Value, sink: Sink<'_, 'a>) -> Expr {
        let mut statements = Vec::new();
        let item = self.stabilised(item, &mut statements);
        statements.push(sink(self, item));
        self.builder.block(&statements, self.builder.nothing())
    }

    fn each_in_range(&mut self, low: Value, length: Value, bits: Bits, sink: Sink<'_, 'a>) -> Expr {
        let (builder, offset) = (self.builder, self.builder.variable(Type::LONG));
        let item = match self.arithmetic(Arithmetic::Add, low, Value::Computed(builder.get(offset), COUNTER_BITS)) {
            Some(Value::Computed(item, sum_bits)) if builder.type_of(item) == Type::LONG => {
                Value::Computed(item, sum_bits.min(bits))
            }
            other => other.unwrap_or(low),
        };
        let body = builder.block(&[self.visit(item, sink)], self.increment(offset, 1));
        let is_inside = builder.compare(Comparison::Less, builder.get(offset), self.code(length));
        builder.block(&[builder.bind(offset, builder.long(0))], builder.repeat_while(is_inside, body))
    }

    fn each_in_list(&mut self, list: Value, is_for_lazy: bool, sink: Sink<'_, 'a>) -> Expr {
        let builder = self.builder;
        let cursor_class = builder.class_type("yeti/lang/Cursor");
        let [cursor, item] = [cursor_class, Type::OBJECT].map(|class| builder.variable(class));
        let following = if is_for_lazy { &runtime::FOLLOWING_LAZILY } else { &runtime::FOLLOWING };
        let start = [
            builder.bind(cursor, self.call(following, &[self.code(list)])),
            builder.bind(item, self.call(&runtime::FIRST, &[self.code(list)])),
        ];
        let visit = self.visit(builder.get(item).into(), sink);
        let body = builder.block(&[visit], builder.set(item, self.call(&runtime::NEXT, &[builder.get(cursor)])));
        let end = builder.get_static(builder.static_field(cursor_class, "END", Type::OBJECT));
        let walk = builder.repeat_while(builder.compare(Comparison::NotEqual, builder.get(item), end), body);
        builder.when(builder.not(self.call(&runtime::IS_EMPTY, &[self.code(list)])), builder.block(&start, walk))
    }

    /// Passes one element through a stage, which leaves `done` when it wants no more.
    fn through(&mut self, stage: Stage<'a>, item: Value, done: Label, sink: Sink<'_, 'a>) -> Expr {
        let builder = self.builder;
        let stop = || builder.exit(done, builder.nothing());
        let mut statements = Vec::new();
        let last = match stage {
            Stage::Map(function) => {
                let mapped = self.applied(function, &[item]);
                self.visit(mapped, sink)
            }
            Stage::Filter(predicate) => builder.when(self.holds(predicate, item), sink(self, item)),
            Stage::TakeWhile(predicate) => {
                builder.if_else(Type::VOID, self.holds(predicate, item), sink(self, item), stop())
            }
            Stage::Take(wanted) => {
                let stop_if_sated = || {
                    builder.when(builder.compare(Comparison::LessOrEqual, builder.get(wanted), builder.long(0)), stop())
                };
                statements.extend([stop_if_sated(), sink(self, item), self.increment(wanted, -1)]);
                stop_if_sated()
            }
            Stage::ConcatMap(function) => {
                let list = self.applied(function, &[item]);
                let list = self.stored_list(list, &mut statements);
                self.each_in_list(list, true, sink)
            }
            Stage::Nested(parameter, body) => with_stack(|| {
                self.destructure(parameter, item, &mut statements);
                let source = self.source(Argument::Written(body));
                let flow = self.flow(source, &mut statements);
                self.each(flow, true, sink)
            }),
        };
        builder.block(&statements, last)
    }

    pub(super) fn holds(&mut self, predicate: Target<'a>, item: Value) -> Expr {
        let verdict = self.applied(predicate, &[item]);
        self.represented(verdict, Type::BOOLEAN)
    }

    pub(super) fn increment(&self, counter: Variable, step: i64) -> Expr {
        let builder = self.builder;
        builder.set(counter, builder.binary(Operator::Add, builder.get(counter), builder.long(step)))
    }
}
