//! From written types to types.

use std::ops::RangeInclusive;

use source_core::limits::with_stack;
use source_core::{Diagnostic, Span, counted};
use typing_core::subtyping::{Bounds, Shape};
use typing_core::{Constructor, Type};

use super::names::Entry;
use super::{Checker, Checking};
use crate::syntax::tree::{Brackets, Quantifier, TypeId, Word, WrittenKind};

/// What the name of a type stands for.
#[derive(Clone)]
pub(super) enum TypeName {
    Plain(Type),
    /// `array`, `tuple` or `function`, and how many arguments it takes.
    Constructor(Constructor, RangeInclusive<usize>),
    /// A generic interface: its parameters, and the struct type in terms of them.
    Alias(Vec<Type>, Type),
    /// The interface that is being declared.
    Unfinished,
}

impl Checker<'_> {
    pub(super) fn name_builtin_types(&mut self) {
        let builtins = self.builtins;
        let plain = [
            ("top", self.hierarchy.top()),
            ("bottom", self.hierarchy.bottom()),
            ("nil", builtins.nil),
            ("bool", builtins.bool),
            ("char", builtins.char),
            ("int", builtins.int),
            ("float", builtins.float),
            ("list", builtins.list),
            ("object", builtins.object),
            ("Addressable", builtins.addressable),
            ("@Addressable", builtins.addressable),
        ];
        let constructors = [
            ("array", TypeName::Constructor(builtins.array, 1..=1)),
            ("tuple", TypeName::Constructor(builtins.tuple, 1..=usize::MAX)),
            ("function", TypeName::Constructor(builtins.function, 1..=usize::MAX)),
        ];
        for (name, meaning) in plain.into_iter().map(|(name, ty)| (name, TypeName::Plain(ty))).chain(constructors) {
            let name = self.hierarchy.types_mut().names_mut().intern(name);
            self.type_names.bind(name, Entry { meaning, origin: Span::default(), module: None, depth: 0 });
        }
    }

    pub(super) fn resolve(&mut self, written: TypeId) -> Type {
        let written = &self.tree.types[written];
        let outcome = with_stack(|| match &written.kind {
            WrittenKind::Named { name, arguments, brackets } => self.named(*name, arguments, *brackets, written.span),
            WrittenKind::Forall { quantifiers, body } => self.forall(quantifiers, *body, written.span),
        });
        self.recover(outcome)
    }

    /// The struct type of an interface, which is what `role` calls for.
    pub(super) fn resolve_interface(&mut self, written: TypeId, role: &str) -> Type {
        let ty = self.resolve(written);
        self.require_interface(ty, self.tree.types[written].span, role)
    }

    /// Declares the variables of `quantifiers` in the current scope. A bound may mention any of them.
    pub(super) fn quantifiers(&mut self, quantifiers: &[Quantifier]) -> Vec<Type> {
        let variables: Vec<Type> = quantifiers.iter().map(|quantifier| self.type_variable(quantifier.name)).collect();
        for (quantifier, &variable) in quantifiers.iter().zip(&variables) {
            let mut bounds = Bounds::default().with_upper(self.builtins.addressable);
            if let Some(written) = quantifier.bound {
                let bound = self.resolve(written);
                if bound != self.builtins.addressable {
                    let role = "a bound is an interface or `Addressable`";
                    bounds = bounds.with_matching(self.require_interface(bound, self.tree.types[written].span, role));
                }
            }
            self.hierarchy.bound(variable, bounds);
        }
        variables
    }

    pub(super) fn type_variable(&mut self, word: Word) -> Type {
        let variable = self.hierarchy.variable_named(word.name);
        self.declare_type(word, TypeName::Plain(variable));
        variable
    }

    fn require_interface(&mut self, ty: Type, span: Span, role: &str) -> Type {
        if matches!(self.hierarchy.shape(ty), Shape::Row(_) | Shape::Error) {
            return ty;
        }
        self.report(
            Diagnostic::error("type/kind", format!("{} is not an interface", self.quote(ty)), span).with_note(role),
        )
    }

    fn forall(&mut self, quantifiers: &[Quantifier], body: TypeId, span: Span) -> Checking<Type> {
        if self.is_inside_forall {
            return Err(Some(
                Diagnostic::error("type/nested-forall", "a `forall` cannot stand inside another", span)
                    .with_help("give the outer one all the variables, or wrap the inner one in an interface"),
            ));
        }
        self.is_inside_forall = true;
        self.type_names.enter();
        let (variables, body) = (self.quantifiers(quantifiers), self.resolve(body));
        self.type_names.leave();
        self.is_inside_forall = false;
        Ok(if body == Type::ERROR { body } else { self.hierarchy.quantify(&variables, body) })
    }

    fn named(&mut self, name: Word, arguments: &[TypeId], brackets: Brackets, span: Span) -> Checking<Type> {
        let arguments: Vec<Type> = arguments.iter().map(|&argument| self.resolve(argument)).collect();
        let meaning = self.look_up(&self.type_names, "type", name)?.clone();
        let misapplied = |takes: String| {
            Some(Diagnostic::error("type/arity", format!("`{}` takes {takes}", self.text(name.name)), span))
        };
        match meaning {
            TypeName::Plain(ty) if arguments.is_empty() || ty == Type::ERROR => Ok(ty),
            TypeName::Plain(_) => Err(misapplied("no type arguments".to_owned())),
            TypeName::Constructor(constructor, count)
                if brackets == Brackets::Round && count.contains(&arguments.len()) =>
            {
                Ok(self.hierarchy.apply(constructor, &arguments))
            }
            TypeName::Constructor(_, count) if count.contains(&2) => {
                Err(misapplied("one or more type arguments, in round brackets".to_owned()))
            }
            TypeName::Constructor(..) => Err(misapplied("one type argument, in round brackets".to_owned())),
            TypeName::Alias(parameters, body) if brackets == Brackets::Angle && parameters.len() == arguments.len() => {
                let replacements: Vec<_> = parameters.into_iter().zip(arguments).collect();
                Ok(self
                    .hierarchy
                    .substitute(body, &replacements)
                    .map_err(|error| error.explain(&self.hierarchy, span))?)
            }
            TypeName::Alias(parameters, _) => {
                Err(misapplied(format!("{}, in angle brackets", counted(parameters.len(), "type argument"))))
            }
            TypeName::Unfinished => {
                let message = format!("the interface `{}` mentions itself", self.text(name.name));
                let help = "use a class, or give the interface a type parameter to stand for the type that matches it";
                Err(Some(Diagnostic::error("type/recursive-interface", message, span).with_help(help)))
            }
        }
    }
}
