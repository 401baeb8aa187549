//! Expressions. Each has a type of its own, which `fitting.rs` then compares with that of its place.

use rustc_hash::FxHashMap;
use source_core::limits::with_stack;
use source_core::{Diagnostic, Name, Span, counted};
use typing_core::Type;
use typing_core::subtyping::{FeatureKind, Shape};

use super::{Checker, Checking, Meaning};
use crate::syntax::tree::{ExpressionId, ExpressionKind, Word};

impl Checker<'_> {
    pub(super) fn expression(&mut self, id: ExpressionId) -> Type {
        let outcome = with_stack(|| self.infer(id));
        let ty = self.recover(outcome);
        self.typing.expressions.insert(id, ty);
        ty
    }

    fn infer(&mut self, id: ExpressionId) -> Checking<Type> {
        let (builtins, expression) = (self.builtins, &self.tree.expressions[id]);
        let meant = |checker: &mut Self, (meaning, ty)| {
            checker.typing.meanings.insert(id, meaning);
            ty
        };
        Ok(match &expression.kind {
            ExpressionKind::Nil => builtins.nil,
            ExpressionKind::Bool(_) => builtins.bool,
            ExpressionKind::Char(_) => builtins.char,
            ExpressionKind::Int(_) => builtins.int,
            ExpressionKind::Float(_) => builtins.float,
            ExpressionKind::String(_) => self.hierarchy.apply(builtins.array, &[builtins.char]),
            ExpressionKind::Variable(name) => {
                let found = self.look_up_value(Word { name: *name, span: expression.span })?;
                meant(self, found)
            }
            ExpressionKind::Tuple(components) => {
                let components: Vec<Type> = components.iter().map(|&component| self.expression(component)).collect();
                self.hierarchy.apply(builtins.tuple, &components)
            }
            ExpressionKind::Array(elements) => self.array(elements)?,
            ExpressionKind::Struct(fields) => self.structure(fields),
            ExpressionKind::Lambda(function) => self.lambda(*function),
            ExpressionKind::New(class) => self.constructor_type(*class)?,
            ExpressionKind::Call { callee, arguments } => self.call(*callee, arguments, expression.span)?,
            ExpressionKind::Instantiate { generic, arguments } => {
                self.instantiate(*generic, arguments, expression.span)?
            }
            ExpressionKind::Field { owner, field } => {
                let owner = self.expression(*owner);
                let found = self.field(owner, field.name).ok_or_else(|| self.no_field(owner, *field))?;
                meant(self, found)
            }
        })
    }

    /// An array literal has the greatest of its elements' types.
    fn array(&mut self, elements: &[ExpressionId]) -> Checking<Type> {
        let types: Vec<Type> = elements.iter().map(|&element| self.expression(element)).collect();
        if types.contains(&Type::ERROR) {
            return Err(None);
        }
        let Some(mut greatest) = elements.first().copied() else {
            return Ok(self.hierarchy.apply(self.builtins.array, &[self.hierarchy.bottom()]));
        };
        for (&element, &ty) in elements.iter().zip(&types) {
            if !self.would_fit(element, self.typing.expressions[greatest]) && self.would_fit(greatest, ty) {
                greatest = element;
            }
        }
        let ty = self.typing.expressions[greatest];
        elements.iter().try_for_each(|&element| self.fit(element, ty)).map_err(|error| {
            let help = "one element's type must be above all the others: put one in a variable of a common type";
            let related = format!("this element is {}", self.quote(ty));
            error.map(|diagnostic| diagnostic.with_related(self.span(greatest), related).with_help(help))
        })?;
        Ok(self.hierarchy.apply(self.builtins.array, &[ty]))
    }

    fn structure(&mut self, fields: &[(Word, ExpressionId)]) -> Type {
        let mut seen = FxHashMap::default();
        let mut types = Vec::with_capacity(fields.len());
        for &(field, value) in fields {
            types.push((field.name, self.expression(value)));
            self.check_new_name("field", field, seen.insert(field.name, field.span));
        }
        if seen.len() < fields.len() { Type::ERROR } else { self.hierarchy.record(self.builtins.structure, types) }
    }

    fn call(&mut self, callee: ExpressionId, arguments: &[ExpressionId], span: Span) -> Checking<Type> {
        let ty = self.expression(callee);
        arguments.iter().for_each(|&argument| _ = self.expression(argument));
        let Shape::Function(parameters, result) = self.hierarchy.shape(ty) else {
            return Err((ty != Type::ERROR).then(|| self.not_callable(ty, self.span(callee))));
        };
        let about_callee = |checker: &Self, diagnostic: Diagnostic| {
            diagnostic.with_related(checker.span(callee), format!("this is {}", checker.quote(ty)))
        };
        if parameters.len() != arguments.len() {
            let (takes, given) = (counted(parameters.len(), "argument"), arguments.len());
            let message = format!("this function takes {takes}, but is given {given}");
            self.report(Diagnostic::error("type/arity", message, span).with_note(format!("it is {}", self.quote(ty))));
            return Ok(result);
        }
        for (&argument, parameter) in arguments.iter().zip(parameters.to_vec()) {
            let fitted = self.fit(argument, parameter);
            self.require(fitted, about_callee);
        }
        Ok(result)
    }

    fn not_callable(&self, ty: Type, span: Span) -> Diagnostic {
        if let Shape::Quantified { variables, .. } = self.hierarchy.shape(ty) {
            let help = format!("give it {} in angle brackets first", counted(variables.len(), "type argument"));
            return Diagnostic::error("type/not-instantiated", "a generic function cannot be called as it is", span)
                .with_label(format!("this is {}", self.quote(ty)))
                .with_help(help);
        }
        Diagnostic::error("type/not-a-function", format!("{} is not a function", self.quote(ty)), span)
    }

    pub(super) fn field(&mut self, owner: Type, name: Name) -> Option<(Meaning, Type)> {
        match self.hierarchy.shape(owner) {
            Shape::Nominal(class, _) => {
                let field = self.hierarchy.feature(class, FeatureKind::Field, name)?;
                Some((Meaning::ClassField(self.typing.fields[&(field.owner, name)].home), field.ty))
            }
            Shape::Row(row) => Some((Meaning::StructField, row.member(name)?.ty())),
            Shape::Variable(_) => {
                Some((Meaning::BoundField, self.field(self.hierarchy.bounds(owner).matching()?, name)?.1))
            }
            _ => None,
        }
    }

    fn no_field(&mut self, owner: Type, field: Word) -> Option<Diagnostic> {
        let bound = self.hierarchy.bounds(owner).matching();
        let known: Vec<Name> = match self.hierarchy.shape(bound.unwrap_or(owner)) {
            Shape::Error => return None,
            Shape::Nominal(class, _) if self.orphans.contains(&class) => return None,
            _ if !self.may_suggest() => Vec::new(),
            Shape::Nominal(class, _) => self.hierarchy.features(class).iter().map(|field| field.name).collect(),
            Shape::Row(row) => row.members().iter().map(|field| field.name()).collect(),
            _ => Vec::new(),
        };
        let name = self.text(field.name);
        let mut diagnostic = Diagnostic::error(
            "type/missing-member",
            format!("{} has no field `{name}`", self.quote(owner)),
            field.span,
        );
        if let Shape::Variable(_) = self.hierarchy.shape(owner) {
            let bound = self.quote(bound.unwrap_or(self.builtins.addressable));
            diagnostic = diagnostic.with_note(format!("a type variable has only the fields of its bound, {bound}"));
        }
        Some(diagnostic.with_suggestion(name, known.iter().map(|&known| self.text(known))))
    }
}
