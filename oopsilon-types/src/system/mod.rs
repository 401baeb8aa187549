//! Oopsilon's rules over the core's hierarchy. The checker and the public API both go through these.

mod api;
mod conformance;
mod print;
mod sends;
mod types;

use rustc_hash::FxHashMap;
use source_core::limits::SUGGESTIONS;
use source_core::{Diagnostic, Name, Span};
use typing_core::subtyping::{FeatureKind, Hierarchy, Kind, Nominal, Refusal, Rules};
use typing_core::{Constructor, Declaration, Form, Type, Types, Variance};

pub(crate) use self::sends::Send;
use crate::syntax::tree::{Damage, Word};

/// A subtyping goal that lies deeper than this fails.
const DEEPEST_GOAL: usize = 100;

/// Whether a method is sent to an instance or to its class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Written `-`.
    Instance,
    /// Written `+`.
    Class,
}

impl Side {
    pub(crate) fn sign(self) -> &'static str {
        if self == Self::Instance { "-" } else { "+" }
    }

    fn methods(self) -> FeatureKind {
        if self == Self::Instance { FeatureKind::Method } else { FeatureKind::ClassMethod }
    }
}

/// Classes and protocols, starting with those of the prelude, and the questions that can be asked about them.
///
/// ```
/// use oopsilon_types::{Inference, Side, TypeSystem};
///
/// let mut system = TypeSystem::new();
///
/// // class Bag of: E  - (Self of: Y) collect: ([^Y, E]) f :: Y: (arg: 1) returnType.  end
/// let bag = system.declare_class("Bag", &[("of:", "E")])?;
/// let (element, mapped) = (system.formals(bag)[0], system.variable("Y"));
/// let function = system.lambda(mapped, &[element]);
/// let result = system.instance_type(bag, &[("of:", mapped)])?;
/// let clause = [(mapped, Inference::argument(1).then_return_type())];
/// let signature = system.lambda_with_clause(result, &[function], &clause)?;
/// system.add_method(bag, Side::Instance, "collect:", signature)?;
///
/// // class Stack holding: T : Bag of: T  end
/// let stack = system.declare_class("Stack", &[("holding:", "T")])?;
/// let parent = system.invoke(bag, &[("of:", system.formals(stack)[0])])?;
/// system.inherit(stack, &[parent])?;
///
/// let (words, size) = (system.parse_type("Stack of: String")?, system.parse_type("[^Integer, String]")?);
/// let sizes = system.send(words, "collect:", &[size])?;
/// assert_eq!(system.show(sizes), "Stack holding: Integer");
/// # Ok::<(), oopsilon_types::Error>(())
/// ```
#[derive(Debug)]
pub struct TypeSystem {
    pub(crate) hierarchy: Hierarchy,
    lambda: Constructor,
    pub(crate) declared: FxHashMap<Name, Declared>,
    /// What errors have taken from a declaration or from its ancestors. What it seems to lack is not reported.
    pub(crate) damage: FxHashMap<Nominal, Damage>,
    suggestions: usize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Declared {
    /// `None` if its header has a syntax error.
    pub nominal: Option<Nominal>,
    /// The default span if it comes from no file.
    pub origin: Span,
}

/// A result whose error is `None` if it follows from one that has been reported.
pub(crate) type Checking<T> = Result<T, Option<Diagnostic>>;

impl TypeSystem {
    /// A system that has `Object` alone.
    pub(crate) fn bare() -> Self {
        let rules = Rules::default().with_names("Object", "⊥", "id").with_depth_limit(DEEPEST_GOAL);
        let mut hierarchy = Hierarchy::new(Types::new(), rules.with_spelling(print::spell));
        let lambda = hierarchy.types_mut().declare(Declaration::new("lambda", Form::Function));
        let object = hierarchy.types_mut().names_mut().intern("Object");
        let declared =
            FxHashMap::from_iter([(object, Declared { nominal: Some(Nominal::TOP), origin: Span::default() })]);
        Self { hierarchy, lambda, declared, damage: FxHashMap::default(), suggestions: 0 }
    }

    pub(crate) fn text(&self, name: Name) -> &str {
        self.hierarchy.types().names().text(name)
    }

    pub(crate) fn intern(&mut self, text: &str) -> Name {
        self.hierarchy.types_mut().names_mut().intern(text)
    }

    pub(crate) fn quote(&self, ty: Type) -> String {
        format!("`{}`", self.hierarchy.show_briefly(ty))
    }

    /// Whether the next error may still have a suggestion.
    pub(crate) fn may_suggest(&mut self) -> bool {
        self.suggestions += 1;
        self.suggestions <= SUGGESTIONS
    }

    /// Fails if a class or a protocol has the name of `word`.
    pub(crate) fn require_unused(&self, word: Word) -> Result<(), Diagnostic> {
        let Some(earlier) = self.declared.get(&word.name) else { return Ok(()) };
        let message = format!("there is already a class or protocol `{}`", self.text(word.name));
        Err(point_at(Diagnostic::error("name/duplicate", message, word.span), earlier.origin, "declared here"))
    }

    /// Declares a class or protocol. It gets its name only if no other has that.
    pub(crate) fn declare(&mut self, word: Word, kind: Kind, formals: &[(Name, Type)]) -> Nominal {
        let name = self.text(word.name).to_owned();
        let variables: Vec<_> = formals.iter().map(|&(_, variable)| (variable, Variance::Invariant)).collect();
        let nominal = if formals.is_empty() {
            self.hierarchy.declare(&name, kind, &[])
        } else {
            let keywords = self.keywords(formals);
            self.hierarchy.declare_with_keywords(&name, kind, &variables, keywords)
        };
        self.declared.entry(word.name).or_insert(Declared { nominal: Some(nominal), origin: word.span });
        nominal
    }

    /// Gives `owner` a method. One that comes from no file is declared at the default span.
    pub(crate) fn define_method(
        &mut self,
        owner: Nominal,
        side: Side,
        selector: Word,
        signature: Type,
    ) -> Result<(), Diagnostic> {
        let Word { name, span } = selector;
        if side == Side::Class && self.hierarchy.feature(Nominal::TOP, FeatureKind::Method, name).is_some() {
            let message = format!("a class method cannot be called `{}`", self.text(name));
            return Err(Diagnostic::error("name/reserved", message, span)
                .with_note("a class is an object too, and has the instance method of `Object` with this selector"));
        }
        self.hierarchy.add_feature(owner, side.methods(), name, signature, span).map_err(|error| {
            let message = format!("the method `{} {}` is declared twice", side.sign(), self.text(name));
            point_at(Diagnostic::error("name/duplicate", message, span), error.first().origin, "first declared here")
        })
    }

    pub(crate) fn superclass(&self, class: Nominal) -> Nominal {
        let first = self.hierarchy.parents(class).first().and_then(|&parent| self.hierarchy.nominal(parent));
        first.filter(|&parent| self.hierarchy.kind(parent) == Kind::Class).unwrap_or(Nominal::TOP)
    }

    pub(crate) fn damage(&self, ty: Type) -> Damage {
        let damage = self.hierarchy.nominal(ty).and_then(|nominal| self.damage.get(&nominal));
        damage.copied().unwrap_or(Damage::None)
    }

    /// `diagnostic` with the reasons of `refusal`, unless a parent that was lost to an error may be the reason.
    pub(crate) fn explain(&self, refusal: &Refusal, diagnostic: Diagnostic) -> Option<Diagnostic> {
        let is_doubtful = refusal.goals().iter().any(|goal| self.damage(goal.lower) == Damage::Header);
        (!is_doubtful).then(|| refusal.annotate(&self.hierarchy, diagnostic))
    }
}

/// Adds a related place, if there is one.
pub(crate) fn point_at(diagnostic: Diagnostic, place: Span, message: impl Into<String>) -> Diagnostic {
    if place == Span::default() { diagnostic } else { diagnostic.with_related(place, message) }
}
