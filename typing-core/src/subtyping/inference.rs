//! Inference expressions: paths into the types of a call's arguments that say what its type variables are.

use std::fmt;

use super::{Error, Hierarchy, List, Shape};
use crate::{Span, Type};

/// One step of an [`Inference`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Selection {
    /// The parameter of a function with this number, counted from 1.
    Argument(usize),
    /// The result of a function.
    Result,
}

/// An inference expression: it selects an argument of a call, then parts of function types.
///
/// ```
/// use typing_core::subtyping::Inference;
/// assert_eq!(Inference::argument(2).then_return_type().to_string(), "(arg: 2) returnType");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Inference {
    argument: usize,
    steps: Vec<Selection>,
}

impl Inference {
    /// The type of the call's argument with this `number`, counted from 1.
    pub fn argument(number: usize) -> Self {
        Self { argument: number, steps: Vec::new() }
    }

    /// The parameter with this `number`, counted from 1, of the function selected so far.
    #[must_use]
    pub fn then_argument(mut self, number: usize) -> Self {
        self.steps.push(Selection::Argument(number));
        self
    }

    /// The result of the function selected so far.
    #[must_use]
    pub fn then_return_type(mut self) -> Self {
        self.steps.push(Selection::Result);
        self
    }

    /// The number of the call's argument that the expression starts at.
    pub fn start(&self) -> usize {
        self.argument
    }

    /// The steps after the first.
    pub fn steps(&self) -> &[Selection] {
        &self.steps
    }
}

impl fmt::Display for Selection {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Argument(number) => write!(formatter, "(arg: {number})"),
            Self::Result => formatter.write_str("returnType"),
        }
    }
}

impl fmt::Display for Inference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", Selection::Argument(self.argument))?;
        self.steps.iter().try_for_each(|step| write!(formatter, " {step}"))
    }
}

impl Hierarchy {
    /// The `function` whose variables are found anew at each call, each by its inference expression.
    ///
    /// Such a function is below another if it is so once its variables are inferred from the other's parameters.
    pub fn quantify_inferred(&mut self, clause: &[(Type, Inference)], function: Type) -> Type {
        let variables: List = clause.iter().map(|(variable, _)| *variable).collect();
        self.quantified(&variables, clause.iter().map(|(_, inference)| inference.clone()).collect(), function)
    }

    /// The type that `inference` selects from the types of a call's `arguments`.
    ///
    /// A step on the dynamic type gives that type, and a step on a sum gives the sum of the steps on its members.
    ///
    /// # Errors
    /// If a step is out of range, or is taken on anything else than a function without variables of its own.
    pub fn evaluate(&mut self, inference: &Inference, arguments: &[Type]) -> Result<Type, Error> {
        self.begin();
        self.select(inference, arguments)
    }

    /// `function` at the values that its inference expressions give its variables for these `arguments`.
    ///
    /// ```
    /// use typing_core::subtyping::{Hierarchy, Inference, Rules};
    /// use typing_core::{Declaration, Form, Span, Types};
    ///
    /// let mut hierarchy = Hierarchy::new(Types::new(), Rules::default());
    /// let function = hierarchy.types_mut().declare(Declaration::new("->", Form::Function));
    /// let (number, item) = (hierarchy.types_mut().declare_constant("number"), hierarchy.variable("X"));
    /// let identity = hierarchy.apply(function, &[item, item]);
    /// let identity = hierarchy.quantify_inferred(&[(item, Inference::argument(1))], identity);
    /// let called = hierarchy.infer(identity, &[number], Span::default())?;
    /// assert_eq!(hierarchy.show(called), "number -> number");
    /// # Ok::<(), typing_core::subtyping::Error>(())
    /// ```
    ///
    /// A type without inferred variables is returned as it is.
    ///
    /// # Errors
    /// Those of [`evaluate`](Self::evaluate).
    pub fn infer(&mut self, function: Type, arguments: &[Type], span: Span) -> Result<Type, Error> {
        self.begin();
        let (body, replacements) = self.inferred(function, arguments)?;
        let instance = self.replace(body, &replacements)?;
        self.trace_instance(function, instance, span);
        Ok(instance)
    }

    /// The body of `function`, and the value of each of its variables.
    pub(super) fn inferred(&mut self, function: Type, arguments: &[Type]) -> Result<(Type, Vec<(Type, Type)>), Error> {
        let (body, clause) = self.clause(function);
        let values = clause.iter().map(|(variable, inference)| Ok((*variable, self.select(inference, arguments)?)));
        Ok((body, values.collect::<Result<_, _>>()?))
    }

    /// The body and the clause of a function with inferred variables. Any other type is its own body.
    pub(super) fn clause(&self, function: Type) -> (Type, Vec<(Type, Inference)>) {
        match self.shape(function) {
            Shape::Quantified { variables, clause: clause @ [_, ..], body } => {
                (body, variables.iter().copied().zip(clause.iter().cloned()).collect())
            }
            _ => (function, Vec::new()),
        }
    }

    pub(super) fn select(&mut self, inference: &Inference, arguments: &[Type]) -> Result<Type, Error> {
        let number = inference.argument;
        let first = numbered(arguments, number).ok_or(Error::NoArgument { number, count: arguments.len() })?;
        inference.steps.iter().try_fold(first, |ty, &step| self.step(ty, step))
    }

    fn step(&mut self, ty: Type, step: Selection) -> Result<Type, Error> {
        self.spend(1)?;
        let selected = match (self.shape(ty), step) {
            (Shape::Error | Shape::Dynamic | Shape::Bottom, _) => Some(ty),
            (Shape::Function(_, result), Selection::Result) => Some(result),
            (Shape::Function(parameters, _), Selection::Argument(number)) => numbered(parameters, number),
            (Shape::Sum(_), _) => {
                let parts = self.parts(ty).into_iter().map(|member| self.step(member, step));
                let parts = parts.collect::<Result<List, _>>()?;
                Some(self.sum(&parts))
            }
            _ => None,
        };
        selected.ok_or(Error::NoSuchPart(step, ty))
    }
}

fn numbered(types: &[Type], number: usize) -> Option<Type> {
    types.get(number.checked_sub(1)?).copied()
}
