//! A second version of a recursive function, for when the numbers that it counts with are small integers.
//!
//! That version takes them as `long`s of [`PARAMETER_BITS`], so most arithmetic on them cannot overflow and needs no
//! box. Each call tests its arguments, unless their size is known, and goes to the general version if one does not fit.
//! The general version calls only itself, so a chain of tail calls changes versions at most once and uses no stack.
//!
//! Both versions compute the same. Which parameters look like integers is only a guess, and a wrong one costs a test.

use codegen_jvm::{Expr, Function, Type};
use smallvec::SmallVec;
use source_core::limits::with_stack;

use super::arithmetic::Arithmetic;
use super::calls::{Argument, Arguments};
use super::functions::{FunctionId, Lambda};
use super::library::Intrinsic;
use super::values::{Bits, LONG_BITS, Value};
use super::{Lowering, runtime};
use crate::check::Reference;
use crate::syntax::tree::{BindingId, ExpressionId, ExpressionKind, Number, PatternKind, Statement};
use crate::types::Kind;

/// What the runtime's `IntNum.isSmall` accepts.
const PARAMETER_BITS: Bits = 47;

/// The most expressions in a function that is lowered twice.
const LARGEST_BODY: usize = 400;

#[derive(Clone, Copy, Debug)]
pub(super) struct Versions {
    general: Function,
    integral: Function,
    /// A bit for each parameter that the integral version takes as a `long`.
    integers: u64,
    /// Whether it gives its result [packed](Value::Packed).
    is_packed: bool,
    /// Set while the general version is being lowered.
    is_in_general: bool,
}

impl Versions {
    fn takes_integer(&self, position: usize) -> bool {
        self.integers >> position & 1 == 1
    }
}

/// What a function's body holds.
#[derive(Default)]
struct Survey {
    /// The parameters that are still thought to be integers, with their positions.
    candidates: Vec<(usize, BindingId)>,
    /// The calls of the function itself.
    calls: Vec<(ExpressionId, Arguments)>,
    definitions: Vec<(BindingId, ExpressionId)>,
}

impl Lowering<'_> {
    /// Defines a recursive function by two versions, and gives the code that chooses one, if that looks worthwhile.
    pub(super) fn define_versions(&mut self, function: FunctionId, arguments: &[Value]) -> Option<Value> {
        let (binding, lambda) = (self.known(function).binding, self.known(function).lambda.clone());
        let (integers, is_packed) = self.integer_parameters(binding, &lambda)?;
        let name = self.text(self.nodes.bindings[binding].name);
        let declare = |integers: u64, result| {
            let kinds =
                (0..arguments.len()).map(|position| [Type::OBJECT, Type::LONG][(integers >> position & 1) as usize]);
            let variables: SmallVec<[_; 4]> = kinds.map(|kind| self.builder.variable(kind)).collect();
            let bits =
                |variable| if self.builder.variable_type(variable) == Type::LONG { PARAMETER_BITS } else { LONG_BITS };
            let values: SmallVec<[_; 4]> =
                variables.iter().map(|&variable| Value::Variable(variable, bits(variable))).collect();
            (self.builder.function(name, &variables, result), values)
        };
        let (general, objects) = declare(0, Type::OBJECT);
        let (integral, longs) = declare(integers, if is_packed { Type::LONG } else { Type::OBJECT });
        let versions = Versions { general, integral, integers, is_packed, is_in_general: false };

        self.known_mut(function).versions = Some(Versions { is_in_general: true, ..versions });
        let body = self.body(&lambda, &objects);
        self.builder.define(general, self.object(body));

        self.known_mut(function).versions = Some(versions);
        let was_packing = std::mem::replace(&mut self.is_packing, is_packed);
        let body = self.body(&lambda, &longs);
        self.is_packing = was_packing;
        self.builder.define(integral, if is_packed { self.packed(body) } else { self.object(body) });
        Some(self.call_versions(versions, arguments))
    }

    pub(super) fn call_versions(&mut self, versions: Versions, arguments: &[Value]) -> Value {
        if versions.is_in_general {
            return self.call_general(versions, arguments);
        }
        let (mut statements, mut tests) = (Vec::new(), Vec::new());
        let arguments: SmallVec<[_; 4]> =
            arguments.iter().map(|&value| self.stabilised(value, &mut statements)).collect();
        let mut operands = SmallVec::<[Expr; 4]>::new();
        for (position, &argument) in arguments.iter().enumerate() {
            let is_integer = versions.takes_integer(position);
            tests.extend(is_integer.then(|| self.smallness_test(argument)).flatten());
            operands.push(self.represented(argument, if is_integer { Type::LONG } else { Type::OBJECT }));
        }
        let mut call = self.builder.call_function(versions.integral, &operands);
        if let Some(are_small) = tests.into_iter().reduce(|all, next| self.builder.and(all, next)) {
            let general = self.call_general(versions, &arguments);
            let general = if versions.is_packed { self.packed(general) } else { self.code(general) };
            call = self.builder.if_else(self.builder.type_of(call), are_small, call, general);
        }
        self.after(&statements, if versions.is_packed { Value::Packed(call) } else { call.into() })
    }

    fn call_general(&mut self, versions: Versions, arguments: &[Value]) -> Value {
        let arguments: SmallVec<[Expr; 4]> = arguments.iter().map(|&argument| self.object(argument)).collect();
        self.builder.call_function(versions.general, &arguments).into()
    }

    /// Whether a stable value is an integer of [`PARAMETER_BITS`], unless it surely is.
    fn smallness_test(&mut self, value: Value) -> Option<Expr> {
        if self.type_of(value) == Type::LONG {
            return (value.bits() > PARAMETER_BITS).then(|| self.call(&runtime::IS_SMALL_LONG, &[self.code(value)]));
        }
        let object = self.object(value);
        Some(self.call(&runtime::IS_SMALL, &[object]))
    }

    /// The parameters that every recursive call gives an integer and some call changes, and whether the result is one.
    fn integer_parameters(&mut self, function: BindingId, lambda: &Lambda) -> Option<(u64, bool)> {
        let mut survey = Survey::default();
        for (position, &pattern) in lambda.parameters.iter().enumerate() {
            if let PatternKind::Bind(binding) = self.nodes.patterns[pattern].kind
                && let Kind::Number = self.inference.kind(self.inference.type_of_binding(binding))
            {
                survey.candidates.push((position, binding));
            }
        }
        if survey.candidates.is_empty() || !self.survey(function, lambda, &mut survey) {
            return None;
        }
        while let Some(refuted) = (0..survey.candidates.len()).find(|&index| !self.stays_integer(index, &survey)) {
            survey.candidates.remove(refuted);
        }
        let is_changed = |&&(position, binding): &&(usize, BindingId)| {
            survey.calls.iter().any(|(_, arguments)| match arguments[position] {
                Argument::Written(argument) => self.inference.reference(argument) != Reference::Local(binding),
                Argument::Lowered(_) => true,
            })
        };
        let integers = survey.candidates.iter().filter(is_changed).fold(0, |mask, (position, _)| mask | 1 << position);
        let is_packed = matches!(self.kind_of(lambda.body), Kind::Number)
            && self.looks_integral(lambda.body, &survey, &mut { LARGEST_BODY });
        (integers != 0).then_some((integers, is_packed))
    }

    /// Reads the body, whose parts come just before it in the arena. It gives up on one that cannot be lowered twice,
    /// or that defines functions, which could double the work again.
    fn survey(&mut self, function: BindingId, lambda: &Lambda, survey: &mut Survey) -> bool {
        let (nodes, last) = (self.nodes, lambda.body.into_raw().into_u32());
        let span = nodes.expressions[lambda.body].span;
        let earlier = (0..=last).rev().map(|index| ExpressionId::from_raw(index.into()));
        for (count, id) in earlier.take_while(|&id| nodes.expressions[id].span.start() >= span.start()).enumerate() {
            let is_simple = match self.syntax(id) {
                ExpressionKind::Apply { .. } | ExpressionKind::Binary { .. } => {
                    let (head, arguments) = self.spine(id);
                    let is_own = self.inference.reference(head) == Reference::Local(function);
                    survey
                        .calls
                        .extend((is_own && arguments.len() == lambda.parameters.len()).then_some((id, arguments)));
                    true
                }
                ExpressionKind::Sequence { statements, .. } => statements.iter().all(|each| self.note(each, survey)),
                ExpressionKind::Structure(fields) => !fields.iter().any(|field| self.sees_siblings(field)),
                ExpressionKind::Recursive { .. } | ExpressionKind::Load(_) => false,
                _ => true,
            };
            if !is_simple || count == LARGEST_BODY {
                return false;
            }
        }
        true
    }

    fn note(&self, statement: &Statement, survey: &mut Survey) -> bool {
        let Statement::Bind(bind) = statement else { return !matches!(statement, Statement::Class(_)) };
        if let PatternKind::Bind(binding) = self.nodes.patterns[bind.pattern].kind {
            survey.definitions.push((binding, bind.value));
        }
        !matches!(self.syntax(bind.value), ExpressionKind::Lambda { .. })
    }

    fn stays_integer(&mut self, candidate: usize, survey: &Survey) -> bool {
        survey.calls.iter().all(|(_, arguments)| match arguments[survey.candidates[candidate].0] {
            Argument::Written(argument) => self.looks_integral(argument, survey, &mut { LARGEST_BODY }),
            Argument::Lowered(_) => false,
        })
    }

    /// Names are followed to their definitions, so the `effort` is what bounds this.
    fn looks_integral(&mut self, id: ExpressionId, survey: &Survey, effort: &mut usize) -> bool {
        let Some(left) = effort.checked_sub(1) else { return false };
        *effort = left;
        let mut parts = SmallVec::<[ExpressionId; 4]>::new();
        match (self.syntax(id), self.inference.reference(id)) {
            (ExpressionKind::Number(Number::Integer(_)), _) => {}
            (_, Reference::Local(binding)) if survey.candidates.iter().any(|candidate| candidate.1 == binding) => {}
            (_, Reference::Local(binding)) => {
                match survey.definitions.iter().find(|definition| definition.0 == binding) {
                    Some(&(_, value)) => parts.push(value),
                    None => return false,
                }
            }
            _ if survey.calls.iter().any(|call| call.0 == id) => {}
            (&ExpressionKind::Binary { operator, left, right }, _) => match self.intrinsic(operator) {
                Some(Intrinsic::Arithmetic(operator)) if !operator.keeps_floats() => {}
                Some(Intrinsic::Arithmetic(operator)) if operator != Arithmetic::Divide => parts.extend([left, right]),
                _ => return false,
            },
            (ExpressionKind::If { branches, otherwise }, _) => {
                parts.extend(branches.iter().map(|branch| branch.1).chain(*otherwise));
            }
            (ExpressionKind::Case { arms, .. }, _) => parts.extend(arms.iter().map(|arm| arm.body)),
            (&ExpressionKind::Sequence { result, .. }, _) => parts.push(result),
            _ => return false,
        }
        with_stack(|| parts.into_iter().all(|part| self.looks_integral(part, survey, effort)))
    }
}
