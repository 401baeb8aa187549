//! The rules of subtyping and matching. The first that applies to a goal decides it.

use super::prover::{Goal, Outcome, Prover, Relation, Stop};
use super::{Cause, Error, FeatureKind, Kind, List, Receiver, Role, Shape, Via};
use crate::{Extent, Form, Member, Type, Variance, View};

impl Prover<'_> {
    /// Decides the goals that have no subgoals, and so are not worth remembering.
    pub(super) fn at_a_glance(&mut self, Goal { lower, relation, upper }: Goal) -> Option<Outcome> {
        let hierarchy = &*self.hierarchy;
        let is_gradual = matches!(relation, Relation::Subtype | Relation::Matches);
        let holds = match (hierarchy.shape(lower), hierarchy.shape(upper)) {
            _ if lower == upper => true,
            (Shape::Error, _) | (_, Shape::Error) => true,
            (Shape::Dynamic, _) | (_, Shape::Dynamic) if is_gradual => true,
            _ if relation == Relation::Equal => return None,
            (Shape::Bottom, _) => true,
            _ if upper == hierarchy.top() => true,
            (_, Shape::Sum(_)) if hierarchy.has_member(upper, lower) => true,
            (Shape::Nominal(descendant, _), Shape::Nominal(ancestor, [])) => hierarchy.inherits(descendant, ancestor),
            _ => return None,
        };
        Some(if holds { Ok(()) } else { self.refute(Cause::Unrelated) })
    }

    pub(super) fn apply_rules(&mut self, goal @ Goal { lower, relation, upper }: Goal) -> Outcome {
        let hierarchy = &*self.hierarchy;
        match (hierarchy.shape(lower), hierarchy.shape(upper)) {
            _ if relation == Relation::Equal => {
                let strict = Goal { relation: Relation::StrictSubtype, ..goal };
                self.relate(strict, (lower, upper), Variance::Invariant, Via::Direction)
            }
            (Shape::Sum(_), _) => (hierarchy.parts(lower).into_iter())
                .try_for_each(|lower| self.prove(Goal { lower, ..goal }, Via::Member)),
            _ if relation == Relation::Matches => self.matching(goal),
            (Shape::Quantified { variables, clause: [], body }, _) if variables.contains(&body) => Ok(()),
            (_, Shape::Sum(_)) => self.alternatives(goal),
            (_, Shape::Constrained(base, protocols)) => {
                let protocols = List::from_slice(protocols);
                self.prove(Goal { upper: base, ..goal }, Via::Base)?;
                protocols.into_iter().try_for_each(|upper| self.prove(Goal { upper, ..goal }, Via::Protocol))
            }
            (Shape::Constrained(..), Shape::Nominal(protocol, _)) if hierarchy.kind(protocol) == Kind::Protocol => {
                let goals = hierarchy.parts(lower).into_iter().map(|lower| (Goal { lower, ..goal }, Via::Supertype));
                self.any(goals, Cause::Unrelated)
            }
            (Shape::ClassObject(lower), Shape::ClassObject(upper)) => {
                self.prove(Goal { lower, relation, upper }, Via::Instances)
            }
            (Shape::SelfType(lower), Shape::SelfType(upper))
                if hierarchy.nominal(lower) == hierarchy.nominal(upper) =>
            {
                self.arguments(goal, lower, upper)
            }
            (Shape::Nominal(..), Shape::Nominal(ancestor, _)) => {
                match self.within_effort(|h| h.view_as(lower, ancestor))? {
                    Some(view) => self.arguments(goal, view, upper),
                    None => self.refute(Cause::Unrelated),
                }
            }
            (Shape::Quantified { clause: [], .. }, Shape::Quantified { clause: [], .. }) => self.quantifiers(goal),
            (
                Shape::Quantified { clause: [_, ..], .. },
                Shape::Function(..) | Shape::Quantified { clause: [_, ..], .. },
            )
            | (Shape::Function(..), Shape::Quantified { clause: [_, ..], .. }) => self.inferred(goal),
            (Shape::Row(own), Shape::Row(other)) if own.constructor() == other.constructor() => self.rows(goal),
            (Shape::Function(..) | Shape::Structural(..), _) if self.have_one_constructor(lower, upper) => {
                self.arguments(goal, lower, upper)
            }
            _ => match self.supertype(lower) {
                Some(lower) if self.may_be_above(lower, upper) => self.prove(Goal { lower, ..goal }, Via::Supertype),
                _ => self.refute(Cause::Unrelated),
            },
        }
    }

    /// The next type up from one that is not a class or a protocol.
    fn supertype(&self, ty: Type) -> Option<Type> {
        let hierarchy = &*self.hierarchy;
        let constructor = match (hierarchy.shape(ty), hierarchy.types.view(ty)) {
            (Shape::Variable(_), _) => return hierarchy.bounds(ty).upper(),
            (Shape::Constrained(base, _) | Shape::SelfType(base), _) => return Some(base),
            (Shape::Quantified { clause: [], .. }, _) => return hierarchy.forms.above_quantified,
            (Shape::Quantified { body, .. }, _) => return self.supertype(body),
            (Shape::Row(row), _) => row.constructor(),
            (_, View::Apply(constructor, _)) => constructor,
            _ => return None,
        };
        if let Role::Structural { parent } = hierarchy.role(constructor) { *parent } else { None }
    }

    /// Whether going up to `step` could prove the goal. Steps that cannot would only blur the explanation.
    fn may_be_above(&self, step: Type, upper: Type) -> bool {
        match (self.hierarchy.shape(step), self.hierarchy.shape(upper)) {
            (Shape::Nominal(step, _), Shape::Nominal(upper, _)) => self.hierarchy.inherits(step, upper),
            (Shape::Nominal(..), _) => false,
            _ => true,
        }
    }

    fn have_one_constructor(&self, first: Type, second: Type) -> bool {
        let types = &self.hierarchy.types;
        matches!((types.view(first), types.view(second)), (View::Apply(own, _), View::Apply(other, _)) if own == other)
    }

    fn alternatives(&mut self, goal: Goal) -> Outcome {
        let members =
            self.hierarchy.parts(goal.upper).into_iter().map(|upper| (Goal { upper, ..goal }, Via::Alternative));
        // A variable's bound may itself be a sum, and fit no single member.
        let base = if let Shape::Constrained(base, _) = self.hierarchy.shape(goal.lower) { base } else { goal.lower };
        let bound = self.hierarchy.bounds(base).upper().map(|bound| {
            let protocols = if base == goal.lower { List::new() } else { self.hierarchy.parts(goal.lower) };
            let lower = self.hierarchy.constrain(bound, protocols.get(1..).unwrap_or_default());
            (Goal { lower, ..goal }, Via::Supertype)
        });
        self.any(members.chain(bound), Cause::NoAlternative)
    }

    /// Proves one of `goals`. If all fail, the one that got furthest explains why, unless none got anywhere.
    fn any(&mut self, goals: impl Iterator<Item = (Goal, Via)>, cause: Cause) -> Outcome {
        let mut furthest = None;
        for (goal, via) in goals {
            let outcome = self.prove(goal, via);
            let Err(Stop::Refuted(failure)) = outcome else { return outcome };
            if self.length(failure) > furthest.map_or(1, |furthest| self.length(furthest)) {
                furthest = Some(failure);
            }
        }
        furthest.map_or_else(|| self.refute(cause), |failure| Err(Stop::Refuted(failure)))
    }

    fn relate(&mut self, goal: Goal, (lower, upper): (Type, Type), variance: Variance, via: Via) -> Outcome {
        if variance != Variance::Contravariant {
            self.prove(Goal { lower, upper, ..goal }, via)?;
        }
        if variance != Variance::Covariant {
            self.prove(Goal { lower: upper, upper: lower, ..goal }, via)?;
        }
        Ok(())
    }

    /// Compares two applications of one constructor.
    fn arguments(&mut self, goal: Goal, lower: Type, upper: Type) -> Outcome {
        let (own, others) = (self.hierarchy.parts(lower), self.hierarchy.parts(upper));
        if own.len() != others.len() {
            return self.refute(Cause::Arity);
        }
        own.into_iter().zip(others).enumerate().try_for_each(|(index, pair)| {
            let variance = self.hierarchy.variance(upper, index);
            self.relate(goal, pair, variance, Via::Argument { holder: upper, index, variance })
        })
    }

    /// A closed record has exactly its fields and an open one may have more. A variant may have fewer tags.
    fn rows(&mut self, goal: Goal) -> Outcome {
        let types = &self.hierarchy.types;
        let (View::Row(lower), View::Row(upper)) = (types.view(goal.lower), types.view(goal.upper)) else {
            return Ok(());
        };
        let is_variant = types.declaration(upper.constructor()).form() == Form::Variant;
        let extra = lower.members().iter().find(|own| upper.member(own.name()).is_none());
        let lacks = |other: &&Member| match lower.member(other.name()) {
            Some(own) => !own.marks().contains(other.marks()),
            None => !is_variant,
        };
        let is_closed = upper.extent() == Extent::Closed;
        let cause = match (upper.members().iter().find(lacks), extra) {
            (Some(missing), _) => Some(Cause::Missing(missing.name())),
            (_, Some(extra)) if is_closed => Some(Cause::Extra(extra.name())),
            _ if is_closed && lower.extent() != Extent::Closed => Some(Cause::Unrelated),
            // An open variant allows any further tag with any payload, which a listed tag does not.
            _ if is_variant && lower.extent() != Extent::Closed => {
                (upper.members().iter()).any(|other| lower.member(other.name()).is_none()).then_some(Cause::Unrelated)
            }
            _ => None,
        };
        let shared =
            upper.members().iter().enumerate().filter_map(|(index, other)| {
                Some((index, other.name(), (lower.member(other.name())?.ty(), other.ty())))
            });
        let shared: Vec<_> = shared.collect();
        cause.map_or(Ok(()), |cause| self.refute(cause))?;
        shared.into_iter().try_for_each(|(index, name, pair)| {
            let variance = self.hierarchy.variance(goal.upper, index);
            self.relate(goal, pair, variance, Via::Field { name, variance })
        })
    }

    fn matching(&mut self, goal: Goal) -> Outcome {
        let Shape::Row(wanted) = self.hierarchy.shape(goal.upper) else {
            return self.prove(Goal { relation: Relation::Subtype, ..goal }, Via::Direction);
        };
        let (wanted, nominal) = (wanted.members().to_vec(), self.hierarchy.nominal(goal.lower));
        if nominal.is_none_or(|nominal| nominal == super::Nominal::TOP)
            && !matches!(self.hierarchy.shape(goal.lower), Shape::Row(_))
        {
            return self.refute(Cause::NoFields);
        }
        for Member { name, ty: upper, .. } in wanted {
            let field = nominal.and_then(|nominal| self.hierarchy.feature(nominal, FeatureKind::Field, name));
            let lower = match (field, self.hierarchy.shape(goal.lower)) {
                (Some(field), _) => Some(self.within_effort(|hierarchy| {
                    hierarchy.bind_feature(field.ty, field.owner, Receiver::new(goal.lower), Vec::new())
                })?),
                (_, Shape::Row(own)) => own.member(name).map(Member::ty),
                _ => None,
            };
            let Some(lower) = lower else { return self.refute(Cause::Missing(name)) };
            self.prove(Goal::new(lower, Relation::Subtype, upper), Via::Field { name, variance: Variance::Covariant })?;
        }
        Ok(())
    }

    /// The variables and body of `goal.upper`, renamed if `goal.lower` knows one of them.
    fn open(&mut self, goal: Goal) -> Result<(List, Type), Stop> {
        let Shape::Quantified { variables, body, .. } = self.hierarchy.shape(goal.upper) else {
            return Ok((List::new(), goal.upper));
        };
        let variables = List::from_slice(variables);
        self.within_effort(|hierarchy| {
            if !hierarchy.mention_any(List::from_slice(&[goal.lower]), &variables)? {
                return Ok((variables, body));
            }
            let renaming: Vec<_> = variables.iter().map(|&old| (old, hierarchy.namesake(old))).collect();
            for &(old, new) in &renaming {
                let bounds = hierarchy.bounds(old).try_map(|bound| hierarchy.replace(bound, &renaming))?;
                hierarchy.bound(new, bounds);
            }
            Ok((renaming.iter().map(|&(_, new)| new).collect(), hierarchy.replace(body, &renaming)?))
        })
    }

    fn quantifiers(&mut self, goal: Goal) -> Outcome {
        let (variables, upper) = self.open(goal)?;
        let own = self.hierarchy.parts(goal.lower);
        if own.len() - 1 != variables.len() {
            return self.refute(Cause::Arity);
        }
        let renaming: Vec<(Type, Type)> = own[1..].iter().copied().zip(variables).collect();
        for &(own, other) in &renaming {
            let bounds = self.within_effort(|h| h.bounds(own).try_map(|bound| h.replace(bound, &renaming)))?;
            let (top, others) = (self.hierarchy.top(), self.hierarchy.bounds(other));
            let pairs = [(bounds.upper(), others.upper()), (bounds.matching(), others.matching())];
            for (own, others) in pairs.into_iter().filter(|(own, others)| own != others) {
                let pair = (own.unwrap_or(top), others.unwrap_or(top));
                self.relate(goal, pair, Variance::Invariant, Via::Bound(other))?;
            }
        }
        let lower = self.within_effort(|hierarchy| hierarchy.replace(own[0], &renaming))?;
        self.prove(Goal { lower, upper, ..goal }, Via::Body)
    }

    /// Holds the upper function's variables opaque and infers the lower one's from its parameters. Failing that, each
    /// stands for the upper variable that is inferred in the same way.
    fn inferred(&mut self, goal: Goal) -> Outcome {
        let (variables, upper) = self.open(goal)?;
        let Shape::Function(parameters, _) = self.hierarchy.shape(upper) else { return self.refute(Cause::Unrelated) };
        let parameters = List::from_slice(parameters);
        let ((body, clause), (_, upper_clause)) =
            (self.hierarchy.clause(goal.lower), self.hierarchy.clause(goal.upper));
        let counterpart =
            |wanted| upper_clause.iter().position(|(_, inference)| inference == wanted).map(|at| variables[at]);
        let mut attempt = |by_expression: bool| {
            let values = clause.iter().map(|(variable, inference)| match counterpart(inference) {
                Some(same) if by_expression => Ok((*variable, same)),
                _ => Ok((*variable, self.hierarchy.select(inference, &parameters)?)),
            });
            match values.collect::<Result<Vec<_>, _>>().and_then(|values| self.hierarchy.replace(body, &values)) {
                Ok(lower) => self.prove(Goal { lower, upper, ..goal }, Via::Body),
                Err(Error::Effort) => Err(Stop::Exhausted),
                Err(error) => self.refute(Cause::Uninferable(error)),
            }
        };
        match attempt(false) {
            Err(Stop::Refuted(_)) if clause.iter().any(|(_, inference)| counterpart(inference).is_some()) => {
                attempt(true)
            }
            outcome => outcome,
        }
    }

    fn within_effort<T>(&mut self, work: impl FnOnce(&mut super::Hierarchy) -> Result<T, Error>) -> Result<T, Stop> {
        work(self.hierarchy).map_err(|error| match error {
            Error::Effort => Stop::Exhausted,
            other => self.refute(Cause::Uninferable(other)).err().unwrap_or(Stop::Exhausted),
        })
    }
}
