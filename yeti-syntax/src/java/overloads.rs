//! Choosing among methods of one name.

use typing_core::{Type, Types};

use super::{Cost, Hierarchy, Method};
use crate::types::Kind;

/// Candidates are given by their positions.
#[derive(Debug)]
pub(crate) enum Choice {
    One(usize),
    /// These fit, and only the type of an argument that has none yet, or is `()`, could tell them apart.
    Undecided(Vec<usize>),
    None,
}

struct Fit {
    position: usize,
    cost: Cost,
    /// It fits only if an argument of unknown type is taken for what the parameter wants.
    presumes: bool,
}

impl Hierarchy<'_> {
    /// The cheapest of `candidates` for these `arguments`; among equals the most specific, and then the first.
    pub(crate) fn choose(&self, types: &Types, candidates: &[&Method], arguments: &[Type]) -> Choice {
        let fits = candidates.iter().enumerate().filter_map(|(position, method)| {
            self.fit(types, method, arguments).map(|(cost, presumes)| Fit { position, cost, presumes })
        });
        let (presuming, mut certain): (Vec<Fit>, Vec<Fit>) = fits.partition(|fit| fit.presumes);
        let positions = |fits: &[Fit]| fits.iter().map(|fit| fit.position).collect();
        let Some(least) = certain.iter().map(|fit| fit.cost).min() else {
            return match &presuming[..] {
                [] => Choice::None,
                [only] => Choice::One(only.position),
                several => Choice::Undecided(positions(several)),
            };
        };
        certain.retain(|fit| fit.cost == least);
        let is_beaten = |fit: &&Fit| {
            let mut others = certain.iter().filter(|other| other.position != fit.position);
            others.any(|other| self.is_as_specific(candidates[other.position], candidates[fit.position]))
        };
        let mut unbeaten = certain.iter().filter(|fit| !is_beaten(fit)).map(|fit| fit.position);
        let best = unbeaten.next().unwrap_or(certain[0].position);
        let differs_at_null = |other: usize| {
            let parameters = candidates[best].parameters.iter().zip(&candidates[other].parameters);
            let mut pairs = parameters.zip(arguments);
            pairs.any(|((own, other), &argument)| own != other && matches!(Kind::of(types, argument), Kind::Unit))
        };
        if unbeaten.any(differs_at_null) { Choice::Undecided(positions(&certain)) } else { Choice::One(best) }
    }

    fn fit(&self, types: &Types, method: &Method, arguments: &[Type]) -> Option<(Cost, bool)> {
        if method.parameters.len() != arguments.len() {
            return None;
        }
        let (mut cost, mut presumes) = (Cost::default(), false);
        for (parameter, &argument) in method.parameters.iter().zip(arguments) {
            let plan = self.plan(types, argument, parameter)?;
            cost.distance += plan.cost.distance;
            cost.loss += plan.cost.loss;
            presumes |= plan.presumption.is_some_and(|(unknown, _)| unknown == argument);
        }
        Some((cost, presumes))
    }

    fn is_as_specific(&self, method: &Method, other: &Method) -> bool {
        method.parameters.iter().zip(&other.parameters).all(|(own, other)| self.is_subtype(own, other))
    }
}
