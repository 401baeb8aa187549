//! Guesses which kinds of numbers a recursive function passes to itself, from the look of its arguments.
//!
//! A wrong guess costs only a test when the program runs. The work is bounded by the size limit on the function.

use codegen_jvm::Type;
use smallvec::SmallVec;
use source_core::limits::with_stack;

use super::Lowering;
use super::arithmetic::Arithmetic;
use super::bindings::Local;
use super::calls::Argument;
use super::functions::Lambda;
use super::library::Intrinsic;
use crate::check::Reference;
use crate::syntax::tree::{BindingId, ExpressionId, ExpressionKind, Number, PatternKind, Statement};
use crate::types::Kind;

/// The most expressions in a function that is lowered twice.
const LARGEST_BODY: usize = 400;

#[derive(Clone, Debug)]
pub(super) struct Guess {
    /// For each parameter `long`, `double` or `Object`.
    pub(super) parameters: SmallVec<[Type; 4]>,
    pub(super) gives_integer: bool,
}

/// Arithmetic on two numbers looks like the greater of their looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Look {
    Integer,
    Unknown,
    Float,
}

/// What a function's body holds.
#[derive(Default)]
struct Survey {
    /// The parameters that are numbers: the position, and how each looks so far.
    numbers: Vec<(usize, BindingId, Look)>,
    /// The calls of the function itself, with their arguments.
    calls: Vec<(ExpressionId, SmallVec<[ExpressionId; 4]>)>,
    definitions: Vec<(BindingId, ExpressionId)>,
}

impl Lowering<'_> {
    /// The guess for a function, unless it would leave every parameter boxed.
    pub(super) fn guess(&mut self, function: BindingId, lambda: &Lambda) -> Option<Guess> {
        let mut survey = Survey::default();
        for (position, &pattern) in lambda.parameters.iter().enumerate() {
            if let PatternKind::Bind(binding) = self.nodes.patterns[pattern].kind
                && let Kind::Number = self.inference.kind(self.inference.type_of_binding(binding))
            {
                survey.numbers.push((position, binding, Look::Integer));
            }
        }
        if survey.numbers.is_empty() || !self.survey(function, lambda, &mut survey) {
            return None;
        }
        while self.refine(&mut survey) {}
        let mut parameters = SmallVec::<[Type; 4]>::from_elem(Type::OBJECT, lambda.parameters.len());
        for &(position, binding, look) in &survey.numbers {
            // Nothing tells the kind of a number that is only passed on, and it needs no new box.
            let is_passed_on = |id| self.inference.reference(id) == Reference::Local(binding);
            if look != Look::Unknown && !survey.calls.iter().all(|(_, arguments)| is_passed_on(arguments[position])) {
                parameters[position] = if look == Look::Integer { Type::LONG } else { Type::DOUBLE };
            }
        }
        let gives_integer = matches!(self.kind_of(lambda.body), Kind::Number)
            && self.look(lambda.body, &survey, &mut { LARGEST_BODY }) == Look::Integer;
        parameters.iter().any(|kind| kind.is_primitive()).then_some(Guess { parameters, gives_integer })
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
                    if is_own && arguments.len() == lambda.parameters.len() {
                        survey.calls.push((id, arguments.into_iter().filter_map(Argument::written).collect()));
                    }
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

    /// Makes each parameter look like its arguments, and tells whether any changed. Looks only grow, so this ends.
    fn refine(&mut self, survey: &mut Survey) -> bool {
        let mut has_changed = false;
        for index in 0..survey.numbers.len() {
            let (position, _, before) = survey.numbers[index];
            let looks = survey.calls.iter().map(|call| self.look(call.1[position], survey, &mut { LARGEST_BODY }));
            survey.numbers[index].2 = looks.fold(before, Look::max);
            has_changed |= survey.numbers[index].2 != before;
        }
        has_changed
    }

    /// Names are followed to their definitions, so the `effort` is what bounds this.
    fn look(&mut self, id: ExpressionId, survey: &Survey, effort: &mut usize) -> Look {
        let Some(left) = effort.checked_sub(1) else { return Look::Unknown };
        *effort = left;
        let (mut parts, mut least) = (SmallVec::<[ExpressionId; 4]>::new(), Look::Integer);
        match (self.syntax(id), self.inference.reference(id)) {
            (ExpressionKind::Number(Number::Integer(_)), _) => {}
            (ExpressionKind::Number(Number::Float(_)), _) => least = Look::Float,
            (_, Reference::Local(binding)) => match survey.definitions.iter().find(|known| known.0 == binding) {
                Some(&(_, value)) => parts.push(value),
                None => least = self.look_of_binding(binding, survey),
            },
            _ if survey.calls.iter().any(|call| call.0 == id) => {}
            (&ExpressionKind::Binary { operator, left, right }, _) => match self.intrinsic(operator) {
                Some(Intrinsic::Arithmetic(operator)) if operator.keeps_floats() => {
                    parts.extend([left, right]);
                    least = if operator == Arithmetic::Divide { Look::Unknown } else { least };
                }
                Some(Intrinsic::Arithmetic(_)) => {}
                _ => least = Look::Unknown,
            },
            (&ExpressionKind::Apply { function, .. }, _) => {
                least = self.library_function(function).map_or(Look::Unknown, |function| look_of_type(function.result));
            }
            (ExpressionKind::If { branches, otherwise }, _) => {
                parts.extend(branches.iter().map(|branch| branch.1).chain(*otherwise));
            }
            (ExpressionKind::Case { arms, .. }, _) => parts.extend(arms.iter().map(|arm| arm.body)),
            (&ExpressionKind::Sequence { result, .. }, _) => parts.push(result),
            _ => least = Look::Unknown,
        }
        with_stack(|| parts.into_iter().map(|part| self.look(part, survey, effort)).fold(least, Look::max))
    }

    fn look_of_binding(&self, binding: BindingId, survey: &Survey) -> Look {
        match (survey.numbers.iter().find(|number| number.1 == binding), self.local(binding)) {
            (Some(&(_, _, look)), _) => look,
            (None, Local::Value(value)) => look_of_type(self.type_of(value)),
            _ => Look::Unknown,
        }
    }
}

fn look_of_type(representation: Type) -> Look {
    match representation {
        Type::INT | Type::LONG => Look::Integer,
        Type::DOUBLE => Look::Float,
        _ => Look::Unknown,
    }
}
