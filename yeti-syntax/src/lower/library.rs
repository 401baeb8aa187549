//! Uses of the standard bindings. Each is a static method of the runtime; some have better code than a call of it.

use codegen_jvm::{Comparison, Invoke, Method, Type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::arithmetic::Arithmetic;
use super::calls::{Argument, Callable, Callee};
use super::loops::Consumer;
use super::pipelines::Producer;
use super::values::{Bits, Value};
use super::{Lowering, runtime};
use crate::check::Reference;
use crate::library::{LibraryItem, LibraryModule};
use crate::syntax::tree::{ExpressionId, ExpressionKind};
use crate::types::Kind;

/// The most parameters of any standard function.
const MOST_PARAMETERS: usize = 4;

/// The longest collection is a range, which the runtime cuts at 2⁶⁰ elements.
pub(super) const LENGTH_BITS: Bits = 62;

/// A standard function that lowering knows more about than its signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Intrinsic {
    And,
    Or,
    Not,
    Pipe,
    Compose,
    Truth(bool),
    /// It never returns.
    Fail,
    WithExit,
    Negate,
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Consumer(Consumer),
    Producer(Producer),
}

impl Intrinsic {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "and" => Self::And,
            "or" => Self::Or,
            "not" => Self::Not,
            "|>" => Self::Pipe,
            "." => Self::Compose,
            "true" => Self::Truth(true),
            "false" => Self::Truth(false),
            "failWith" | "throw" => Self::Fail,
            "withExit" => Self::WithExit,
            "negate" => Self::Negate,
            "==" => Self::Compare(Comparison::Equal),
            "!=" => Self::Compare(Comparison::NotEqual),
            "<" => Self::Compare(Comparison::Less),
            "<=" => Self::Compare(Comparison::LessOrEqual),
            ">" => Self::Compare(Comparison::Greater),
            ">=" => Self::Compare(Comparison::GreaterOrEqual),
            _ => {
                return (Arithmetic::named(name).map(Self::Arithmetic))
                    .or_else(|| Consumer::named(name).map(Self::Consumer))
                    .or_else(|| Producer::named(name).map(Self::Producer));
            }
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Implementation {
    pub(super) item: LibraryItem,
    pub(super) intrinsic: Option<Intrinsic>,
    /// Its representation.
    pub(super) result: Type,
    method: Method,
    parameters: [Type; MOST_PARAMETERS],
    arity: u8,
}

impl Implementation {
    /// It is 0 for a binding that is not a function.
    pub(super) fn arity(&self) -> usize {
        self.arity.into()
    }
}

/// The standard bindings that a file has used.
#[derive(Debug, Default)]
pub(super) struct Implementations {
    methods: FxHashMap<LibraryItem, Implementation>,
    closures: FxHashMap<LibraryItem, Value>,
}

fn export(item: LibraryItem) -> &'static yeti_runtime::Export {
    yeti_runtime::export(item.module().name(), item.name())
        .or_else(|| yeti_runtime::export(LibraryModule::Std.name(), item.name()))
        .expect("a test checks that the runtime has every standard binding")
}

/// The descriptor of each parameter in a method's. No standard function takes an array.
fn parameter_descriptors(method: &str) -> impl Iterator<Item = &str> {
    let mut rest = &method[1..];
    std::iter::from_fn(move || {
        let length = if rest.starts_with('L') { rest.find(';')? + 1 } else { 1 };
        let parameter;
        (parameter, rest) = rest.split_at(length);
        (parameter != ")").then_some(parameter)
    })
}

impl Lowering<'_> {
    fn implementation(&mut self, item: LibraryItem) -> Implementation {
        let builder = self.builder;
        *self.library.methods.entry(item).or_insert_with(|| {
            let export = export(item);
            let (mut parameters, mut arity) = ([Type::VOID; MOST_PARAMETERS], 0);
            for (parameter, descriptor) in parameters.iter_mut().zip(parameter_descriptors(export.descriptor())) {
                *parameter = builder.type_by_descriptor(descriptor);
                arity += 1;
            }
            let method =
                builder.method_by_descriptor(Invoke::Static, export.class(), export.method(), export.descriptor());
            let result = builder.type_by_descriptor(export.descriptor().rsplit(')').next().unwrap_or_default());
            Implementation { item, intrinsic: Intrinsic::named(item.name()), result, method, parameters, arity }
        })
    }

    /// The standard function that an expression names, if it does: directly, or as a field of its module.
    pub(super) fn library_function(&mut self, id: ExpressionId) -> Option<Implementation> {
        let item = match (self.syntax(id), self.inference.reference(id)) {
            (ExpressionKind::Name(_), Reference::Library(item)) => item,
            (&ExpressionKind::Field { structure, field }, _) => self.library_field(structure, field.name)?,
            _ => return None,
        };
        Some(self.implementation(item)).filter(|function| function.arity > 0)
    }

    pub(super) fn intrinsic(&mut self, id: ExpressionId) -> Option<Intrinsic> {
        self.library_function(id)?.intrinsic
    }

    pub(super) fn library_value(&mut self, item: LibraryItem) -> Value {
        let function = self.implementation(item);
        if function.arity == 0 {
            return self.call_library(function, &[]);
        }
        if let Some(&closure) = self.library.closures.get(&item) {
            return closure;
        }
        let closure = self.reified(Callable::of(Callee::Library(function)));
        let closure = Value::Constant(self.builder.constant(closure));
        self.library.closures.insert(item, closure);
        closure
    }

    /// Does early what can be done with one argument alone, so that a regular expression is compiled only once.
    pub(super) fn library_argument(&mut self, function: Implementation, position: usize, value: Value) -> Value {
        let regex = self.classes.regex;
        if function.parameters.get(position) != Some(&regex) || self.type_of(value) == regex {
            return value;
        }
        let source = self.unhoisted(value);
        let code = self.call(&runtime::REGEX, &[source]);
        if value.is_closed() { Value::Closed(code) } else { code.into() }
    }

    pub(super) fn call_library(&mut self, function: Implementation, arguments: &[Argument]) -> Value {
        match function.intrinsic {
            Some(Intrinsic::And) => return self.logical(false, arguments[0], arguments[1]),
            Some(Intrinsic::Or) => return self.logical(true, arguments[0], arguments[1]),
            Some(Intrinsic::Not) => return self.builder.not(self.condition(arguments[0])).into(),
            Some(Intrinsic::Truth(truth)) => return Value::Constant(self.builder.boolean(truth)),
            Some(Intrinsic::Consumer(Consumer::Length))
                if let Argument::Written(array) = arguments[0]
                    && matches!(self.kind_of(array), Kind::JavaArray(_)) =>
            {
                return self.java_length(array);
            }
            Some(Intrinsic::WithExit)
                if self.optimise
                    && let Some(value) = self.with_exit(arguments[0]) =>
            {
                return value;
            }
            Some(Intrinsic::Consumer(consumer)) if self.optimise => {
                if let Some(value) = self.consumer_loop(consumer, arguments) {
                    return value;
                }
            }
            _ => {}
        }
        let mut values = SmallVec::<[Value; MOST_PARAMETERS]>::new();
        for (position, &argument) in arguments.iter().enumerate() {
            let value =
                if self.walks_once(function, position) { self.walked(argument) } else { self.argument(argument) };
            values.push(self.library_argument(function, position, value));
        }
        self.specialised(function, &values).unwrap_or_else(|| self.plain_call(function, &values))
    }

    fn walks_once(&self, function: Implementation, position: usize) -> bool {
        let is_walker = matches!(function.intrinsic, Some(Intrinsic::Consumer(_) | Intrinsic::Producer(_)));
        let is_length = function.intrinsic == Some(Intrinsic::Consumer(Consumer::Length));
        self.optimise && is_walker && (function.parameters[position] == self.classes.list || is_length)
    }

    fn specialised(&mut self, function: Implementation, arguments: &[Value]) -> Option<Value> {
        match (function.intrinsic.filter(|_| self.optimise)?, arguments) {
            (Intrinsic::Negate, &[operand]) => self.arithmetic(Arithmetic::Subtract, Value::Integer(0), operand),
            (Intrinsic::Arithmetic(operator), &[left, right]) => self.arithmetic(operator, left, right),
            (Intrinsic::Compare(comparison), &[left, right]) => {
                self.comparison(comparison, left, right).map(Value::from)
            }
            _ => None,
        }
    }

    fn plain_call(&mut self, function: Implementation, arguments: &[Value]) -> Value {
        let arguments: SmallVec<[_; MOST_PARAMETERS]> =
            arguments.iter().zip(function.parameters).map(|(&value, class)| self.represented(value, class)).collect();
        let call = self.builder.call(function.method, &arguments);
        match function.intrinsic {
            Some(Intrinsic::Fail) => self.builder.throw(call).into(),
            Some(Intrinsic::Consumer(Consumer::Length)) => Value::Computed(call, LENGTH_BITS),
            _ => self.computed(call),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_runtime_has_every_standard_binding() {
        for module in LibraryModule::LOADABLE.into_iter().chain([LibraryModule::Builtin]) {
            for item in module.items() {
                let descriptor = export(item).descriptor();
                assert!(!descriptor.contains('['), "{}", item.name());
                assert!(parameter_descriptors(descriptor).count() <= MOST_PARAMETERS, "{}", item.name());
            }
        }
    }
}
