//! Literals of lists, hashes, variants and strings.

use codegen_jvm::{Expr, Type};
use source_core::Name;

use super::calls::Argument;
use super::values::Value;
use super::{Lowering, runtime};
use crate::syntax::tree::{ExpressionId, ListItem};

/// A longer run of list items goes through an array, instead of nested calls.
const NESTED_ITEMS: usize = 4;

/// A string of more parts than this is built by statements, instead of a chain of calls.
const CHAINED_PARTS: usize = 16;

#[derive(Clone, Copy)]
enum Item {
    Single(Value),
    Range(Value, Value),
}

impl Lowering<'_> {
    pub(super) fn list(&mut self, items: &[ListItem]) -> Value {
        let lower = |item: &ListItem| match *item {
            ListItem::Single(value) => Item::Single(self.value(value)),
            ListItem::Range(low, high) => Item::Range(self.value(low), self.value(high)),
        };
        let items: Vec<_> = items.iter().map(lower).collect();
        if items.is_empty() {
            return self.unit_value();
        }
        let is_closed = items.iter().all(|&item| match item {
            Item::Single(value) => value.is_closed(),
            Item::Range(low, high) => low.is_closed() && high.is_closed(),
        });
        let runs = items.chunk_by(|first, second| matches!((first, second), (Item::Single(_), Item::Single(_))));
        let list = runs.rev().fold(self.builder.null(), |rest, run| self.prepended(run, rest, is_closed));
        if is_closed { Value::Closed(list) } else { list.into() }
    }

    /// `run` is one range, or any number of single items.
    fn prepended(&mut self, run: &[Item], rest: Expr, is_closed: bool) -> Expr {
        let mut object = |value| if is_closed { self.unhoisted(value) } else { self.object(value) };
        let mut objects = Vec::with_capacity(run.len());
        for &item in run {
            match item {
                Item::Single(value) => objects.push(object(value)),
                Item::Range(low, high) => {
                    let operands = [object(low), object(high), rest];
                    return self.call(&runtime::RANGE, &operands);
                }
            }
        }
        if objects.len() > NESTED_ITEMS {
            return self.call(&runtime::PREPEND, &[self.builder.array(Type::OBJECT, &objects), rest]);
        }
        objects.into_iter().rfold(rest, |rest, first| self.call(&runtime::CONS, &[first, rest]))
    }

    pub(super) fn hash(&mut self, entries: &[(ExpressionId, ExpressionId)]) -> Value {
        let parts: Vec<_> =
            entries.iter().flat_map(|&(key, value)| [key, value]).map(|id| self.object_of(id)).collect();
        self.call(&runtime::HASH, &[self.builder.array(Type::OBJECT, &parts)]).into()
    }

    pub(super) fn tag_constructor(&mut self, name: Name) -> Value {
        let name = self.name_string(name);
        Value::Closed(self.call(&runtime::TAG_CONSTRUCTOR, &[name]))
    }

    pub(super) fn variant(&mut self, name: Name, payload: Argument) -> Value {
        let payload = self.argument(payload);
        let is_bare = payload.is_closed() && self.type_of(payload) == Type::NULL;
        if is_bare && let Some(&constant) = self.constants.tags.get(&name) {
            return Value::Constant(constant);
        }
        let object = if payload.is_closed() { self.unhoisted(payload) } else { self.object(payload) };
        let operands = [self.name_string(name), object];
        let tag = self.call(&runtime::TAG, &operands);
        if is_bare {
            return Value::Constant(*self.constants.tags.entry(name).or_insert(self.builder.constant(tag)));
        }
        if payload.is_closed() { Value::Closed(tag) } else { tag.into() }
    }

    pub(super) fn interpolation(&mut self, parts: &[ExpressionId]) -> Value {
        if let &[only] = parts {
            let value = self.object_of(only);
            return self.call(&runtime::STRING_OF, &[value]).into();
        }
        let mut statements = Vec::new();
        let mut text: Value = self.call(&runtime::NEW_TEXT, &[]).into();
        if parts.len() > CHAINED_PARTS {
            text = self.stabilised(text, &mut statements);
        }
        for &part in parts {
            let longer = self.appended(self.code(text), part);
            if text.is_stable() { statements.push(longer) } else { text = longer.into() }
        }
        let result = self.call(&runtime::FINISH_TEXT, &[self.code(text)]);
        self.builder.block(&statements, result).into()
    }

    fn appended(&mut self, text: Expr, part: ExpressionId) -> Expr {
        let value = self.value(part);
        match self.type_of(value) {
            Type::LONG => self.call(&runtime::APPEND_LONG, &[text, self.code(value)]),
            Type::STRING => self.call(&runtime::APPEND_STRING, &[text, self.code(value)]),
            _ => {
                let object = self.object(value);
                let string = self.call(&runtime::STRING_OF, &[object]);
                self.call(&runtime::APPEND_STRING, &[text, string])
            }
        }
    }
}
