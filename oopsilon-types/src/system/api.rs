//! The public methods of [`TypeSystem`], which need no source text.

use source_core::{Diagnostic, Name, Sources, Span};
use typing_core::Type;
use typing_core::subtyping::{Inference, Kind, Nominal, Relation, Shape};

use super::{Checking, Send, Side, TypeSystem};
use crate::syntax::tree::Word;
use crate::{Error, check};

impl Default for TypeSystem {
    fn default() -> Self {
        Self::new()
    }
}

/// Declaring. Keywords and selectors are spelled with their colons: `of:`, `at:put:`.
impl TypeSystem {
    /// A system with the prelude: `Object`, `Nil`, `Boolean`, `Number`, `Integer`, `Float` and `String`.
    pub fn new() -> Self {
        check::prelude()
    }

    /// Declares a class below `Object`. Each formal is a keyword and the name of a type variable.
    ///
    /// # Errors
    /// If the name, or that of a formal, is taken, or a keyword is not one.
    pub fn declare_class(&mut self, name: &str, formals: &[(&str, &str)]) -> Result<Nominal, Error> {
        self.declare_by_name(name, Kind::Class, formals).map_err(Error)
    }

    /// Declares a protocol, as [`declare_class`](Self::declare_class) does a class.
    ///
    /// # Errors
    /// If the name, or that of a formal, is taken, or a keyword is not one.
    pub fn declare_protocol(&mut self, name: &str, formals: &[(&str, &str)]) -> Result<Nominal, Error> {
        self.declare_by_name(name, Kind::Protocol, formals).map_err(Error)
    }

    /// Gives a declaration its parents, in terms of its [`formals`](Self::formals): for a class its superclass, unless
    /// that is `Object`, and then its protocols. Do this once, and before it becomes a parent itself.
    ///
    /// # Errors
    /// If a parent is of the wrong kind or holds a self type, or inheritance is cyclic, expansive or inconsistent.
    pub fn inherit(&mut self, nominal: Nominal, parents: &[Type]) -> Result<(), Error> {
        let is_class = |nominal| self.hierarchy.kind(nominal) == Kind::Class;
        let has_superclass =
            is_class(nominal) && parents.first().and_then(|&first| self.hierarchy.nominal(first)).is_some_and(is_class);
        for &protocol in &parents[usize::from(has_superclass)..] {
            self.require_kind(protocol, Kind::Protocol, Span::default()).map_err(Error)?;
        }
        let mut parts = parents.iter().flat_map(|&parent| self.hierarchy.types().nodes(parent));
        if parts.any(|part| matches!(self.hierarchy.shape(part), Shape::SelfType(_))) {
            return Err(refusal("type/self", "a header cannot use a self type".to_owned()));
        }
        drop(parts);
        let errors = self.hierarchy.inherit(&[(nominal, parents.to_vec())]);
        errors.first().map_or(Ok(()), |(_, error)| Err(Error(error.explain(&self.hierarchy, Span::default()))))
    }

    /// Gives a declaration a method, whose `signature` is a [`lambda`](Self::lambda).
    ///
    /// # Errors
    /// If it has that method already, or the signature does not suit the selector.
    pub fn add_method(&mut self, owner: Nominal, side: Side, selector: &str, signature: Type) -> Result<(), Error> {
        let count = self.arity(signature).ok_or_else(|| refusal("type/kind", "a signature is a lambda".to_owned()))?;
        let selector = self.selector(selector, count)?;
        self.define_method(owner, side, selector, signature).map_err(Error)
    }

    /// Checks, once it has all its methods, that a declaration overrides soundly and conforms to its protocols.
    ///
    /// # Errors
    /// Each method that is missing or has an unfit signature.
    pub fn verify(&mut self, nominal: Nominal) -> Result<(), Vec<Error>> {
        let errors = self.conformance_errors(nominal, Span::default());
        if errors.is_empty() { Ok(()) } else { Err(errors.into_iter().map(Error).collect()) }
    }

    /// The class or protocol called `name`.
    pub fn declaration(&self, name: &str) -> Option<Nominal> {
        self.declared.get(&self.hierarchy.types().names().get(name)?)?.nominal
    }

    /// The type variables of a declaration.
    pub fn formals(&self, nominal: Nominal) -> &[Type] {
        self.hierarchy.formals(nominal)
    }

    fn declare_by_name(&mut self, name: &str, kind: Kind, formals: &[(&str, &str)]) -> Result<Nominal, Diagnostic> {
        let word = self.word(name);
        self.require_unused(word)?;
        let mut variables = Vec::new();
        for (index, &(keyword, variable)) in formals.iter().enumerate() {
            if keyword.strip_suffix(':').is_none_or(|stem| stem.is_empty() || stem.contains(':')) {
                return Err(refusal("type/constructor", format!("`{keyword}` is not a keyword such as `of:`")).0);
            }
            if variable == name || formals[..index].iter().any(|&(_, earlier)| earlier == variable) {
                return Err(refusal("name/duplicate", format!("the name `{variable}` is used twice")).0);
            }
            let variable = self.word(variable);
            self.require_unused(variable)?;
            variables.push((self.intern(keyword), self.hierarchy.variable_named(variable.name)));
        }
        Ok(self.declare(word, kind, &variables))
    }
}

/// Building types.
impl TypeSystem {
    /// The type that `text` spells, outside any declaration.
    ///
    /// # Errors
    /// The first thing that is wrong with it.
    pub fn parse_type(&mut self, text: &str) -> Result<Type, Error> {
        check::lone_type(self, &Sources::new().add("type", text), None).map_err(Error)
    }

    /// The type that `text` spells in a method of `owner`, where its formals and the self types are in scope.
    ///
    /// # Errors
    /// The first thing that is wrong with it.
    pub fn parse_type_in(&mut self, owner: Nominal, side: Side, text: &str) -> Result<Type, Error> {
        check::lone_type(self, &Sources::new().add("type", text), Some((owner, side))).map_err(Error)
    }

    /// `id`, the dynamic type.
    pub fn id(&self) -> Type {
        self.hierarchy.dynamic()
    }

    /// Invokes a constructor of `nominal`, its own or an inherited one. Without `actuals`, every argument is `id`.
    ///
    /// What a protocol gives is for [`constrain`](Self::constrain) and [`inherit`](Self::inherit).
    ///
    /// # Errors
    /// If there is no such constructor, or the arguments are not laterally substitutable.
    pub fn invoke(&mut self, nominal: Nominal, actuals: &[(&str, Type)]) -> Result<Type, Error> {
        let base = self.hierarchy.instance(nominal, &[]);
        self.construct_by_name(base, actuals)
    }

    /// `InstanceType` inside `owner`, with the arguments of a constructor if there are any `actuals`.
    ///
    /// # Errors
    /// As for [`invoke`](Self::invoke).
    pub fn instance_type(&mut self, owner: Nominal, actuals: &[(&str, Type)]) -> Result<Type, Error> {
        let instance = self.construct_by_name(self.hierarchy.own_type(owner), actuals)?;
        Ok(self.hierarchy.self_type(instance))
    }

    /// `instance class`.
    pub fn class_of(&mut self, instance: Type) -> Type {
        self.hierarchy.class_object(instance)
    }

    /// The sum of `members`.
    pub fn sum(&mut self, members: &[Type]) -> Type {
        self.hierarchy.sum(members)
    }

    /// `base <protocols>`.
    ///
    /// # Errors
    /// If `base` is not a class, a type variable or `id`, or one of `protocols` is not a protocol.
    pub fn constrain(&mut self, base: Type, protocols: &[Type]) -> Result<Type, Error> {
        if !matches!(self.hierarchy.shape(base), Shape::Dynamic | Shape::Variable(_) | Shape::Constrained(..)) {
            self.require_kind(base, Kind::Class, Span::default()).map_err(Error)?;
        }
        for &protocol in protocols {
            self.require_kind(protocol, Kind::Protocol, Span::default()).map_err(Error)?;
        }
        Ok(self.hierarchy.constrain(base, protocols))
    }

    /// `[^result, parameters…]`.
    pub fn lambda(&mut self, result: Type, parameters: &[Type]) -> Type {
        self.hierarchy.apply(self.lambda, &[parameters, &[result]].concat())
    }

    /// A new type variable, for a clause to map.
    pub fn variable(&mut self, name: &str) -> Type {
        self.hierarchy.variable(name)
    }

    /// `[^result, parameters… :: clause]`, where the clause maps each [`variable`](Self::variable) once.
    ///
    /// # Errors
    /// If two expressions or variables are the same, or an expression does not evaluate on the `parameters`.
    pub fn lambda_with_clause(
        &mut self,
        result: Type,
        parameters: &[Type],
        clause: &[(Type, Inference)],
    ) -> Result<Type, Error> {
        for (index, &(variable, _)) in clause.iter().enumerate() {
            let is_repeated = clause[..index].iter().any(|&(earlier, _)| earlier == variable);
            if is_repeated || !matches!(self.hierarchy.shape(variable), Shape::Variable(_)) {
                return Err(refusal("type/inference", format!("{} is not an unmapped variable", self.quote(variable))));
            }
        }
        let mut parameters = parameters.to_vec();
        self.read_clause(&mut parameters, clause, |_| Span::default()).map_err(Error)?;
        let lambda = self.lambda(result, &parameters);
        Ok(self.hierarchy.quantify_inferred(clause, lambda))
    }

    fn construct_by_name(&mut self, base: Type, actuals: &[(&str, Type)]) -> Result<Type, Error> {
        let actuals: Vec<(Name, Type)> = actuals.iter().map(|&(keyword, ty)| (self.intern(keyword), ty)).collect();
        reported(self.construct(base, &actuals, Span::default()))
    }
}

/// Asking.
impl TypeSystem {
    /// `ty` as it is written.
    pub fn show(&self, ty: Type) -> String {
        self.hierarchy.show(ty)
    }

    /// Decides `lower <: upper`.
    ///
    /// ```
    /// let mut system = oopsilon_types::TypeSystem::new();
    /// let (narrow, wide) = (system.parse_type("[^Nil, Integer]")?, system.parse_type("[^Nil, Number]")?);
    /// system.check_subtype(wide, narrow)?;
    /// assert_eq!(
    ///     system.check_subtype(narrow, wide).unwrap_err().notes(),
    ///     [
    ///         "the parameter is contravariant, so it needs `Number <: Integer`",
    ///         "`Number` does not inherit from `Integer`"
    ///     ]
    /// );
    /// # Ok::<(), oopsilon_types::Error>(())
    /// ```
    ///
    /// # Errors
    /// `type/mismatch` with the chain of goals that failed, or `limit/subtyping-effort` if it cannot be decided.
    pub fn check_subtype(&mut self, lower: Type, upper: Type) -> Result<(), Error> {
        reported(self.require_subtype(lower, upper, Span::default()))
    }

    /// Decides `left == right`: each is a subtype of the other, with `id` equal only to itself.
    ///
    /// # Errors
    /// As for [`check_subtype`](Self::check_subtype).
    pub fn check_equal(&mut self, left: Type, right: Type) -> Result<(), Error> {
        let outcome = self.hierarchy.check(left, Relation::Equal, right, Span::default());
        outcome.map_err(|refusal| Error(refusal.explain(&self.hierarchy, Span::default())))
    }

    /// The type that an inference expression selects from the types of a send's `arguments`.
    ///
    /// # Errors
    /// If a step is out of range, or is taken on something that is not a plain lambda, `id` or a sum of those.
    pub fn evaluate(&mut self, inference: &Inference, arguments: &[Type]) -> Result<Type, Error> {
        let selected = self.hierarchy.evaluate(inference, arguments);
        selected.map_err(|error| Error(error.explain(&self.hierarchy, Span::default())))
    }

    /// The type of the answer when `receiver` is sent `selector` with `arguments`.
    ///
    /// # Errors
    /// If the receiver does not understand it, inference or the binding of self types fails, or an argument is unfit.
    pub fn send(&mut self, receiver: Type, selector: &str, arguments: &[Type]) -> Result<Type, Error> {
        let selector = self.selector(selector, arguments.len())?;
        reported(self.type_send(receiver, &Send { selector, arguments, places: &[], start: None }))
    }

    fn word(&mut self, text: &str) -> Word {
        Word { name: self.intern(text), span: Span::default() }
    }

    /// The selector `text`, if it takes `count` arguments.
    fn selector(&mut self, text: &str, count: usize) -> Result<Word, Error> {
        let takes = if text.starts_with(char::is_alphabetic) { text.matches(':').count() } else { 1 };
        if takes != count {
            return Err(refusal("type/arity", format!("the number of arguments of `{text}` is {takes}, not {count}")));
        }
        Ok(self.word(text))
    }
}

fn refusal(code: &'static str, message: String) -> Error {
    Error(Diagnostic::error(code, message, Span::default()))
}

/// Only a file can leave a declaration damaged, so here every error has a diagnostic.
fn reported<T>(outcome: Checking<T>) -> Result<T, Error> {
    outcome.map_err(|error| error.map_or_else(|| refusal("type/mismatch", "a type is ill-formed".to_owned()), Error))
}
