//! Type variables, their bounds, and explicit quantification.

use super::prover::{Goal, Relation};
use super::{Hierarchy, Inference, List, Refusal, Role, Shape, assign};
use crate::{Constraints, Declaration, Name, Span, Type};

/// What is known of a variable, and so demanded of whatever replaces it. Either bound may mention the variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    upper: Option<Type>,
    matching: Option<Type>,
}

impl Bounds {
    /// The variable is a subtype of `upper`.
    #[must_use]
    pub fn with_upper(self, upper: Type) -> Self {
        Self { upper: Some(upper), ..self }
    }

    /// The variable [matches](Relation::Matches) `record`. That does not make it a subtype of anything.
    #[must_use]
    pub fn with_matching(self, record: Type) -> Self {
        Self { matching: Some(record), ..self }
    }

    /// The type that the variable is a subtype of.
    pub fn upper(self) -> Option<Type> {
        self.upper
    }

    /// The record that the variable matches.
    pub fn matching(self) -> Option<Type> {
        self.matching
    }

    pub(super) fn types(self) -> impl Iterator<Item = Type> {
        self.upper.into_iter().chain(self.matching)
    }

    pub(super) fn try_map<E>(self, mut image: impl FnMut(Type) -> Result<Type, E>) -> Result<Self, E> {
        Ok(Self { upper: self.upper.map(&mut image).transpose()?, matching: self.matching.map(image).transpose()? })
    }
}

/// Why a quantified type cannot be [instantiated](Hierarchy::instantiate).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("type argument {} is not within its bounds", index + 1)]
pub struct OutOfBounds {
    index: usize,
    #[source]
    refusal: Refusal,
}

impl OutOfBounds {
    /// The first argument that is at fault, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Why it does not meet its bound.
    pub fn refusal(&self) -> &Refusal {
        &self.refusal
    }
}

impl Hierarchy {
    /// A new type variable without bounds, to be a declaration's formal or to be quantified.
    pub fn variable(&mut self, name: &str) -> Type {
        let name = self.types.names_mut().intern(name);
        self.variable_named(name)
    }

    /// As [`variable`](Self::variable), for a name that the store has interned.
    pub fn variable_named(&mut self, name: Name) -> Type {
        self.types.rigid(name, Constraints::NONE)
    }

    /// Gives a variable its bounds. They are set once, before it is used: a second call changes nothing.
    pub fn bound(&mut self, variable: Type, bounds: Bounds) {
        if bounds != Bounds::default() {
            self.bounds.entry(variable).or_insert(bounds);
        }
    }

    /// The bounds of `variable`.
    pub fn bounds(&self, variable: Type) -> Bounds {
        self.bounds.get(&self.types.representative(variable)).copied().unwrap_or_default()
    }

    /// `body` for all values of `variables` within their bounds.
    ///
    /// One such type is below another if their bounds are the same and their bodies are so related, as in kernel
    /// F-sub. One whose body is just its own variable has no values, and is below everything.
    pub fn quantify(&mut self, variables: &[Type], body: Type) -> Type {
        self.quantified(variables, Box::default(), body)
    }

    /// The body of a quantified type at `arguments`, once they are found to be within the bounds.
    ///
    /// ```
    /// use typing_core::subtyping::{Bounds, Hierarchy, Kind, Rules};
    /// use typing_core::{Span, Types, Variance};
    ///
    /// let mut hierarchy = Hierarchy::new(Types::new(), Rules::default());
    /// let (other, item) = (hierarchy.variable("Other"), hierarchy.variable("T"));
    /// let ordered = hierarchy.declare("Ordered", Kind::Protocol, &[(other, Variance::Contravariant)]);
    /// let ordered_item = hierarchy.instance(ordered, &[item]);
    /// hierarchy.bound(item, Bounds::default().with_upper(ordered_item));
    /// let optional = hierarchy.sum(&[item, hierarchy.dynamic()]);
    /// let generic = hierarchy.quantify(&[item], optional);
    /// assert_eq!(hierarchy.show(generic), "forall T <: Ordered<T>. T | dynamic");
    ///
    /// let coin = hierarchy.declare("Coin", Kind::Class, &[]);
    /// let a_coin = hierarchy.own_type(coin);
    /// assert!(hierarchy.instantiate(generic, &[a_coin], Span::default()).is_err());
    /// let ordered_coin = hierarchy.instance(ordered, &[a_coin]);
    /// assert!(hierarchy.inherit(&[(coin, vec![ordered_coin])]).is_empty());
    /// assert!(hierarchy.instantiate(generic, &[a_coin], Span::default()).is_ok());
    /// ```
    ///
    /// A variable without an argument becomes [`Type::ERROR`], and a type that is not quantified is its own body.
    ///
    /// # Errors
    /// If an argument is out of bounds.
    pub fn instantiate(&mut self, generic: Type, arguments: &[Type], span: Span) -> Result<Type, OutOfBounds> {
        let Shape::Quantified { variables, body, .. } = self.shape(generic) else { return Ok(generic) };
        let padded = arguments.iter().copied().chain(std::iter::repeat(Type::ERROR));
        let replacements: Vec<(Type, Type)> = variables.iter().copied().zip(padded).collect();
        let exhausted =
            |index| OutOfBounds { index, refusal: Refusal::exhausted(Goal::new(generic, Relation::Subtype, body)) };
        self.begin();
        for (index, &(variable, argument)) in replacements.iter().enumerate() {
            let bounds = self.bounds(variable).try_map(|bound| self.replace(bound, &replacements));
            let Bounds { upper, matching } = bounds.map_err(|_| exhausted(index))?;
            for (relation, bound) in [(Relation::Subtype, upper), (Relation::Matches, matching)] {
                let outcome = bound.map_or(Ok(()), |bound| self.decide(Goal::new(argument, relation, bound), span));
                outcome.map_err(|refusal| OutOfBounds { index, refusal })?;
            }
        }
        let instance = self.replace(body, &replacements).map_err(|_| exhausted(0))?;
        self.trace_instance(generic, instance, span);
        Ok(instance)
    }

    pub(super) fn quantified(&mut self, variables: &[Type], clause: Box<[Inference]>, body: Type) -> Type {
        if variables.is_empty() {
            return body;
        }
        let constructor = *self.clauses.entry(clause).or_insert_with_key(|clause| {
            let constructor = self.types.declare(Declaration::named("forall"));
            assign(&mut self.roles, constructor, Role::Quantified { clause: clause.clone() });
            constructor
        });
        let parts: List = [body].iter().chain(variables).copied().collect();
        self.apply(constructor, &parts)
    }

    /// A new variable with the name of `variable`.
    pub(super) fn namesake(&mut self, variable: Type) -> Type {
        match self.shape(variable) {
            Shape::Variable(name) => self.variable_named(name),
            _ => self.variable("_"),
        }
    }
}
