//! The rules for forming types.

use rustc_hash::FxHashSet;
use source_core::{Diagnostic, Name, Span};
use typing_core::Type;
use typing_core::subtyping::{Inference, Kind, Nominal, Relation, Selection, Shape};

use super::{Checking, TypeSystem};
use crate::syntax::join_keywords;
use crate::syntax::tree::Damage;

impl TypeSystem {
    pub(crate) fn keywords(&mut self, actuals: &[(Name, Type)]) -> Name {
        match actuals {
            &[(only, _)] => only,
            _ => join_keywords(self.hierarchy.types_mut().names_mut(), actuals.iter().map(|&(keyword, _)| keyword)),
        }
    }

    /// Applies the constructor that `actuals` name to `base`, whose arguments remain where they do not determine others.
    pub(crate) fn construct(&mut self, base: Type, actuals: &[(Name, Type)], span: Span) -> Checking<Type> {
        let Some(nominal) = self.hierarchy.nominal(base).filter(|_| !actuals.is_empty()) else { return Ok(base) };
        let keywords = self.keywords(actuals);
        let Some(owner) = self.hierarchy.constructor_owner(nominal, keywords) else {
            return Err((self.damage(base) != Damage::Header).then(|| self.no_constructor(nominal, keywords, span)));
        };
        let arguments: Vec<Type> = actuals.iter().map(|&(_, argument)| argument).collect();
        let ancestor = self.hierarchy.instance(owner, &arguments);
        self.hierarchy.rebuild(base, ancestor).map_err(|error| {
            let inherited = format!("`{}` is inherited from `{}`", self.text(keywords), self.hierarchy.name(owner));
            Some(error.explain(&self.hierarchy, span).with_note(inherited))
        })
    }

    pub(crate) fn no_constructor(&self, nominal: Nominal, keywords: Name, span: Span) -> Diagnostic {
        let name = self.hierarchy.name(nominal);
        let message = format!("`{name}` has no constructor `{}`", self.text(keywords));
        let diagnostic = Diagnostic::error("type/constructor", message, span);
        match self.hierarchy.keywords(nominal) {
            Some(own) => diagnostic.with_help(format!("its own constructor is `{}`", self.text(own))),
            None => diagnostic.with_note(format!("`{name}` has no type parameters")),
        }
    }

    /// Fails unless `ty` applies a declaration of the `wanted` kind.
    pub(crate) fn require_kind(&self, ty: Type, wanted: Kind, span: Span) -> Result<Type, Diagnostic> {
        let found = match self.hierarchy.shape(ty) {
            Shape::Error => return Ok(ty),
            Shape::Nominal(nominal, _) if self.hierarchy.kind(nominal) == wanted => return Ok(ty),
            Shape::Nominal(..) if wanted == Kind::Class => "a protocol",
            Shape::Nominal(..) => "a class",
            Shape::Variable(_) => "a type variable",
            _ => "another kind of type",
        };
        let wanted = if wanted == Kind::Class { "a class" } else { "a protocol" };
        Err(Diagnostic::error("type/kind", format!("expected {wanted}, but {} is {found}", self.quote(ty)), span))
    }

    /// Checks a clause against the declared `parameters`, and reads each selected `Object` there as its variable.
    pub(crate) fn read_clause(
        &mut self,
        parameters: &mut [Type],
        clause: &[(Type, Inference)],
        span_of: impl Fn(usize) -> Span,
    ) -> Result<(), Diagnostic> {
        let mut seen = FxHashSet::default();
        for (index, (_, inference)) in clause.iter().enumerate() {
            if !seen.insert(inference) {
                let message = format!("`{inference}` is mapped to two variables");
                return Err(Diagnostic::error("type/inference", message, span_of(index)));
            }
            let selected = self.hierarchy.evaluate(inference, parameters);
            selected.map_err(|error| error.explain(&self.hierarchy, span_of(index)))?;
        }
        for (variable, inference) in clause {
            let parameter = &mut parameters[inference.start() - 1];
            *parameter = self.with_variable_for_object(*parameter, inference.steps(), *variable).unwrap_or(*parameter);
        }
        Ok(())
    }

    /// `parameter` with `variable` at the end of `steps`, if those take only results and end at `Object`.
    fn with_variable_for_object(&mut self, parameter: Type, steps: &[Selection], variable: Type) -> Option<Type> {
        let mut enclosing = Vec::new();
        let place = steps.iter().try_fold(parameter, |ty, step| match (self.hierarchy.shape(ty), step) {
            (Shape::Function(parameters, result), Selection::Result) => {
                enclosing.push(parameters.to_vec());
                Some(result)
            }
            _ => None,
        })?;
        (place == self.hierarchy.top())
            .then(|| enclosing.iter().rev().fold(variable, |result, parameters| self.lambda(result, parameters)))
    }

    /// Requires a value of type `found` at `span` to be an `expected`.
    pub(crate) fn require_subtype(&mut self, found: Type, expected: Type, span: Span) -> Checking<()> {
        self.hierarchy.check(found, Relation::Subtype, expected, span).map_err(|refusal| {
            let message = format!("expected {}, found {}", self.quote(expected), self.quote(found));
            self.explain(&refusal, Diagnostic::error("type/mismatch", message, span))
        })
    }
}
