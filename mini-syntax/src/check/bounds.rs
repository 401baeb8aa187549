//! Instantiating generic values, and keeping assignment through a bound sound.
//!
//! A type matches a bound even if its fields are narrower than the bound's. A function that sets such a field through
//! its type variable could then store a value that the field cannot hold. So once the whole program is known, each
//! instantiation is compared with the assignments that it may reach.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use source_core::{Diagnostic, Name, Span, counted};
use typing_core::Type;
use typing_core::subtyping::{Relation, Shape};

use super::{Checker, Checking, Meaning};
use crate::syntax::tree::{ExpressionId, ExpressionKind, TypeId};

/// Where each field is first set.
type Writes = BTreeMap<Name, Span>;

#[derive(Default)]
pub(super) struct Uses {
    /// By the type variable that they go through.
    writes: BTreeMap<Type, Writes>,
    instantiations: Vec<Instantiation>,
}

struct Instantiation {
    generic: ExpressionId,
    /// Each variable with its argument.
    replacements: Vec<(Type, Type)>,
    span: Span,
}

impl Checker<'_> {
    pub(super) fn instantiate(&mut self, generic: ExpressionId, written: &[TypeId], span: Span) -> Checking<Type> {
        let ty = self.expression(generic);
        let arguments: Vec<Type> = written.iter().map(|&argument| self.resolve(argument)).collect();
        let variables = match self.hierarchy.shape(ty) {
            Shape::Error => return Err(None),
            Shape::Quantified { variables, .. } => variables.to_vec(),
            _ => Vec::new(),
        };
        if variables.len() != arguments.len() {
            let (takes, given) = (counted(variables.len(), "type argument"), arguments.len());
            let message = format!("{} takes {takes}, but is given {given}", self.quote(ty));
            return Err(Some(Diagnostic::error("type/arity", message, span)));
        }
        let instance = self.hierarchy.instantiate(ty, &arguments, span).map_err(|error| {
            let (index, refusal) = (error.index(), error.refusal());
            let (question, place) = (refusal.goals()[0], self.tree.types[written[index]].span);
            let (argument, variable) = (self.quote(arguments[index]), self.quote(variables[index]));
            if question.relation == Relation::Matches || !refusal.is_decided() {
                let message =
                    format!("{argument} does not match {}, the bound of {variable}", self.quote(question.upper));
                return self.explain(refusal, Diagnostic::error("type/no-match", message, place));
            }
            let message = format!("{argument} is not `Addressable`, so it cannot stand for {variable}");
            let help = "box an atom in a class or a struct; `std` has `Int`, `Float`, `Char`, `Bool` and `Nil`";
            Some(Diagnostic::error("type/no-match", message, place).with_help(help))
        })?;
        if variables.iter().any(|&variable| self.hierarchy.bounds(variable).matching().is_some()) {
            let replacements = variables.into_iter().zip(arguments).collect();
            self.bounds.instantiations.push(Instantiation { generic, replacements, span });
        }
        Ok(instance)
    }

    pub(super) fn note_write_through_bound(&mut self, target: ExpressionId) {
        if let ExpressionKind::Field { owner, field } = self.tree.expressions[target].kind {
            let span = self.span(target);
            self.bounds.writes.entry(self.typing.expressions[owner]).or_default().entry(field.name).or_insert(span);
        }
    }

    pub(super) fn check_writes_through_bounds(&mut self) {
        let Uses { writes, instantiations } = std::mem::take(&mut self.bounds);
        // An unknown function may be any whose bound has the same fields.
        let mut by_fields: FxHashMap<Vec<Name>, Writes> = FxHashMap::default();
        for (&variable, own) in &writes {
            let alike = by_fields.entry(self.bound_fields(variable)).or_default();
            own.iter().for_each(|(&field, &span)| _ = alike.entry(field).or_insert(span));
        }
        for instantiation in instantiations.iter().filter(|_| !writes.is_empty()) {
            let is_known = matches!(self.typing.meanings.get(instantiation.generic), Some(&Meaning::Variable(own))
                if self.typing.variables[own].is_lambda && self.typing.variables[own].assignments == 0);
            for &(variable, argument) in &instantiation.replacements {
                let reached =
                    if is_known { writes.get(&variable) } else { by_fields.get(&self.bound_fields(variable)) };
                for (&field, &write) in reached.into_iter().flatten() {
                    self.require_exact_field(instantiation, (variable, argument), field, write);
                }
            }
        }
    }

    fn bound_fields(&self, variable: Type) -> Vec<Name> {
        match self.hierarchy.bounds(variable).matching().map(|bound| self.hierarchy.shape(bound)) {
            Some(Shape::Row(row)) => row.members().iter().map(|field| field.name()).collect(),
            _ => Vec::new(),
        }
    }

    fn require_exact_field(&mut self, at: &Instantiation, (variable, argument): (Type, Type), name: Name, write: Span) {
        let (Some((_, wanted)), Some((_, actual))) = (self.field(variable, name), self.field(argument, name)) else {
            return;
        };
        let Ok(wanted) = self.hierarchy.substitute(wanted, &at.replacements) else { return };
        if self.hierarchy.check(wanted, Relation::Subtype, actual, at.span).is_err() {
            let (name, wanted) = (self.text(name), self.quote(wanted));
            let message = format!(
                "the field `{name}` of {} is {}, but may be set to any {wanted}",
                self.quote(argument),
                self.quote(actual)
            );
            let diagnostic = Diagnostic::error("type/narrow-field", message, at.span)
                .with_related(write, "it is set here, through the bound")
                .with_note("a field that is set through a bound must have exactly the bound's type");
            self.report(diagnostic);
        }
    }
}
