//! A second version of a recursive function, for when its numbers are the small integers or floats that they look like.
//!
//! The unboxed version takes integers as `long`s of [`PARAMETER_BITS`], so that most arithmetic on them cannot
//! overflow. Each call tests its arguments, unless their kind is known, and goes to the general version if one does not
//! fit. Once the unboxed version has had to, the general one calls only itself. So a chain of tail calls changes
//! versions at most twice, and uses no stack.

use codegen_jvm::{Expr, Function, Type, Variable};
use smallvec::SmallVec;

use super::functions::FunctionId;
use super::guesses::Guess;
use super::values::{Bits, LONG_BITS, Value};
use super::{Lowering, runtime};

/// What the runtime's `IntNum.isSmall` accepts.
const PARAMETER_BITS: Bits = 47;

#[derive(Clone, Debug)]
pub(super) struct Versions {
    guess: Guess,
    /// Its last parameter tells whether it may still change to the unboxed version.
    general: Function,
    /// It gives an integer result [packed](Value::Packed).
    unboxed: Function,
    caller: Caller,
}

/// The code that is being lowered.
#[derive(Clone, Copy, Debug)]
enum Caller {
    Outside,
    General { may_change: Variable },
    Unboxed,
}

impl Lowering<'_> {
    /// Defines a recursive function by two versions, and gives the code that chooses one, if that looks worthwhile.
    pub(super) fn define_versions(&mut self, function: FunctionId, arguments: &[Value]) -> Option<Value> {
        let (builder, binding, lambda) =
            (self.builder, self.known(function).binding, self.known(function).lambda.clone());
        let (guess, name) = (self.guess(binding, &lambda)?, self.text(self.nodes.bindings[binding].name));
        let is_packed = guess.gives_integer;
        let may_change = builder.variable(Type::BOOLEAN);
        let objects: Vec<_> = arguments.iter().map(|_| builder.variable(Type::OBJECT)).chain([may_change]).collect();
        let numbers: Vec<_> = guess.parameters.iter().map(|&kind| builder.variable(kind)).collect();
        let general = builder.function(name, &objects, Type::OBJECT);
        let unboxed = builder.function(name, &numbers, if is_packed { Type::LONG } else { Type::OBJECT });
        let versions = Versions { guess, general, unboxed, caller: Caller::Outside };

        let body = |this: &mut Self, caller, parameters: &[Variable]| {
            this.known_mut(function).versions = Some(Versions { caller, ..versions.clone() });
            let bits =
                |variable| if builder.variable_type(variable) == Type::LONG { PARAMETER_BITS } else { LONG_BITS };
            let values: Vec<_> = parameters.iter().map(|&variable| Value::Variable(variable, bits(variable))).collect();
            this.body(&lambda, &values)
        };
        let result = body(self, Caller::General { may_change }, &objects);
        builder.define(general, self.object(result));
        let was_packing = std::mem::replace(&mut self.is_packing, is_packed);
        let result = body(self, Caller::Unboxed, &numbers);
        self.is_packing = was_packing;
        builder.define(unboxed, if is_packed { self.packed(result) } else { self.object(result) });
        self.known_mut(function).versions = None;
        Some(self.call_versions(&versions, arguments))
    }

    pub(super) fn call_versions(&mut self, versions: &Versions, arguments: &[Value]) -> Value {
        let (builder, mut statements) = (self.builder, Vec::new());
        let arguments: SmallVec<[_; 4]> =
            arguments.iter().map(|&value| self.stabilised(value, &mut statements)).collect();
        let may_change = || match versions.caller {
            Caller::General { may_change } => builder.get(may_change),
            caller => builder.boolean(matches!(caller, Caller::Outside)),
        };
        let mut tests = Vec::from_iter(matches!(versions.caller, Caller::General { .. }).then(may_change));
        let mut operands = SmallVec::<[Expr; 4]>::new();
        for (&argument, &kind) in arguments.iter().zip(&versions.guess.parameters) {
            tests.extend(self.fit_test(argument, kind));
            operands.push(self.represented(argument, kind));
        }
        let call = builder.call_function(versions.unboxed, &operands);
        let unboxed = if versions.guess.gives_integer { Value::Packed(call) } else { call.into() };
        let Some(all_fit) = tests.into_iter().reduce(|all, next| builder.and(all, next)) else {
            return self.after(&statements, unboxed);
        };
        let operands: Vec<_> = arguments.iter().map(|&value| self.object(value)).chain([may_change()]).collect();
        let calls = [unboxed, builder.call_function(versions.general, &operands).into()];
        // The call of the version that this is in must keep its representation, to stay a tail call.
        let calls =
            if let Caller::Unboxed = versions.caller { self.joined(&calls) } else { self.joined_unpacked(&calls) };
        self.after(&statements, calls.chosen_by(self.first_that_holds(calls.representation, &[all_fit], &calls.code)))
    }

    /// Whether a stable value fits a parameter of the unboxed version, unless it surely does.
    fn fit_test(&mut self, value: Value, kind: Type) -> Option<Expr> {
        match (kind, self.type_of(value)) {
            (Type::OBJECT, _) | (Type::DOUBLE, Type::DOUBLE) => None,
            (Type::LONG, Type::LONG) => {
                (value.bits() > PARAMETER_BITS).then(|| self.call(&runtime::IS_SMALL_LONG, &[self.code(value)]))
            }
            (Type::LONG, _) => {
                let object = self.object(value);
                Some(self.call(&runtime::IS_SMALL, &[object]))
            }
            _ => Some(self.builder.instance_of(self.object(value), self.classes.float)),
        }
    }
}
