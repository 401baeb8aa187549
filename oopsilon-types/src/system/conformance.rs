//! Overriding and conformance: a declaration must be able to stand for each of its parents.

use rustc_hash::FxHashSet;
use source_core::{Diagnostic, Span};
use typing_core::subtyping::{Feature, FeatureKind, Kind, Nominal, Receiver, Relation};

use super::{Checking, TypeSystem, point_at};
use crate::syntax::tree::Damage;

/// At most this many missing methods are listed.
const SHOWN_MISSING: usize = 8;

impl TypeSystem {
    /// What is wrong with the methods of `nominal`, whose header is at `header`.
    pub(crate) fn conformance_errors(&mut self, nominal: Nominal, header: Span) -> Vec<Diagnostic> {
        let (mut errors, mut missing, mut faulty) = (Vec::new(), Vec::new(), FxHashSet::default());
        for required in self.requirements(nominal) {
            let key = (required.kind, required.name);
            match self.hierarchy.feature(nominal, required.kind, required.name) {
                _ if faulty.contains(&key) => continue,
                None => missing.push(required),
                Some(found) => match self.compare(nominal, found, required, header) {
                    Ok(()) => continue,
                    Err(error) => errors.extend(error),
                },
            }
            faulty.insert(key);
        }
        if !missing.is_empty() && self.damage(self.hierarchy.own_type(nominal)) == Damage::None {
            errors.push(self.missing_methods(nominal, &missing, header));
        }
        errors
    }

    /// The methods of the parents that `nominal` does not simply inherit.
    ///
    /// What the first parent has stands unless it is overridden, and has been checked against that parent's ancestors.
    /// So the work is in proportion to what a declaration adds, however deep it lies.
    fn requirements(&mut self, nominal: Nominal) -> Vec<Feature> {
        let hierarchy = &self.hierarchy;
        let parents_of = |child| hierarchy.parents(child).iter().filter_map(|&parent| hierarchy.nominal(parent));
        let first = match hierarchy.kind(nominal) {
            Kind::Class => self.superclass(nominal),
            _ => parents_of(nominal).next().unwrap_or(nominal),
        };
        let extends_first = |parent| {
            !hierarchy.parents(parent).is_empty() && parents_of(parent).all(|above| hierarchy.inherits(first, above))
        };
        let (near, others): (Vec<_>, Vec<_>) =
            parents_of(nominal).filter(|&parent| parent != first).partition(|&parent| extends_first(parent));
        let mut required = Vec::new();
        for own in self.hierarchy.own_features(nominal).into_iter().filter(|own| own.kind != FeatureKind::Field) {
            let parents = [&first].into_iter().chain(&near);
            required.extend(parents.filter_map(|&parent| self.hierarchy.feature(parent, own.kind, own.name)));
        }
        required.extend(near.into_iter().flat_map(|parent| self.hierarchy.own_features(parent)));
        required.extend(others.into_iter().flat_map(|parent| self.hierarchy.features_not_inherited(parent, nominal)));
        required
    }

    fn compare(&mut self, nominal: Nominal, found: Feature, required: Feature, header: Span) -> Checking<()> {
        if found == required {
            return Ok(());
        }
        let span = if found.owner == nominal { found.origin } else { header };
        let receiver = Receiver::new(self.hierarchy.self_type(self.hierarchy.own_type(nominal)));
        let mut bind = |method: Feature| {
            self.hierarchy.feature_type(method, receiver).map_err(|error| {
                let diagnostic = error.explain(&self.hierarchy, span);
                let note =
                    format!("so {} has no meaning for `{}`", self.describe(method), self.hierarchy.name(nominal));
                point_at(diagnostic, method.origin, "a self type here needs that constructor").with_note(note)
            })
        };
        let (offered, wanted) = (bind(found)?, bind(required)?);
        self.hierarchy.check(offered, Relation::Subtype, wanted, span).map_err(|refusal| {
            let message =
                format!("{} cannot stand for that of `{}`", self.describe(found), self.hierarchy.name(required.owner));
            let mut diagnostic = Diagnostic::error("inheritance/override", message, span);
            let offer = format!("its signature is {}", self.quote(offered));
            diagnostic =
                if found.owner == nominal { diagnostic.with_label(offer) } else { diagnostic.with_note(offer) };
            let demand = format!("the signature must be a subtype of {}", self.quote(wanted));
            diagnostic = point_at(diagnostic, required.origin, "required by this").with_note(demand);
            self.explain(&refusal, diagnostic)
        })
    }

    fn missing_methods(&self, nominal: Nominal, missing: &[Feature], header: Span) -> Diagnostic {
        let more = if missing.len() > 1 { format!(", and {} more", missing.len() - 1) } else { String::new() };
        let message = format!("`{}` lacks {}{more}", self.hierarchy.name(nominal), self.describe(missing[0]));
        let diagnostic = Diagnostic::error("inheritance/missing-method", message, header)
            .with_note("a class gets no methods from its protocols");
        missing.iter().take(SHOWN_MISSING).fold(diagnostic, |diagnostic, method| {
            point_at(diagnostic, method.origin, format!("`{}` is required here", self.text(method.name)))
        })
    }

    fn describe(&self, method: Feature) -> String {
        let sign = if method.kind == FeatureKind::ClassMethod { '+' } else { '-' };
        format!("the method `{sign} {}` of `{}`", self.text(method.name), self.hierarchy.name(method.owner))
    }
}
