//! Subtyping over declared hierarchies, on the same [`Type`]s as the rest of the core.
//!
//! A [`Hierarchy`] takes over a [`Types`] store and adds to it:
//!
//! - classes and protocols with type parameters, variance and members ([`declare`](Hierarchy::declare));
//! - a top, a bottom and a dynamic type, [sums](Hierarchy::sum), [constrained types](Hierarchy::constrain),
//!   [class objects](Hierarchy::class_object) and [self types](Hierarchy::self_type);
//! - quantifiers, whose variables are [bounded](Hierarchy::quantify) or [inferred](Hierarchy::quantify_inferred);
//! - inherited type constructors ([`rebuild`](Hierarchy::rebuild)).
//!
//! The store's own constructors and rows take part too, by their declared variance. [`check`](Hierarchy::check)
//! decides a [`Relation`]. It always ends, and a [`Refusal`] holds the chain of goals that failed.
//!
//! ```
//! use typing_core::subtyping::{Hierarchy, Kind, Relation, Rules};
//! use typing_core::{Span, Types, Variance};
//!
//! let mut hierarchy = Hierarchy::new(Types::new(), Rules::default());
//! let [animal, dog] = ["Animal", "Dog"].map(|name| hierarchy.declare(name, Kind::Class, &[]));
//! let item = hierarchy.variable("T");
//! let source = hierarchy.declare("Source", Kind::Protocol, &[(item, Variance::Covariant)]);
//! let [an_animal, a_dog] = [animal, dog].map(|class| hierarchy.own_type(class));
//! assert!(hierarchy.inherit(&[(dog, vec![an_animal])]).is_empty());
//!
//! let [animals, dogs] = [an_animal, a_dog].map(|item| hierarchy.instance(source, &[item]));
//! assert!(hierarchy.check(dogs, Relation::Subtype, animals, Span::default()).is_ok());
//! let refusal = hierarchy.check(animals, Relation::Subtype, dogs, Span::default()).unwrap_err();
//! assert_eq!(
//!     refusal.notes(&hierarchy),
//!     ["the argument of `Source` needs `Animal <: Dog`", "`Animal` does not inherit from `Dog`"]
//! );
//! ```

mod error;
mod inference;
mod inheritance;
mod members;
mod nominal;
mod print;
mod prover;
mod quantifiers;
mod refusal;
mod rules;
mod self_types;
mod shape;
mod substitution;
mod tables;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub use self::error::Error;
pub use self::inference::{Inference, Selection};
pub use self::members::{Feature, FeatureKind, Redeclared};
pub use self::nominal::{Kind, Nominal};
pub use self::print::Spelling;
pub use self::prover::Relation;
pub use self::quantifiers::{Bounds, OutOfBounds};
pub use self::refusal::{Cause, FailedGoal, Refusal, Via};
pub use self::self_types::Receiver;
pub use self::shape::Shape;
use crate::{Constructor, Declaration, Name, Type, Types, Variance, limits};

/// A short list of types.
type List = SmallVec<[Type; 4]>;

/// The choices that languages with subtyping make differently.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    names: [&'static str; 3],
    parameters: Variance,
    depth: usize,
    spelling: Spelling,
}

impl Default for Rules {
    fn default() -> Self {
        let (names, spelling) = (["top", "bottom", "dynamic"], print::standard);
        Self { names, parameters: Variance::Contravariant, depth: usize::MAX, spelling }
    }
}

impl Rules {
    /// Names the type above all others, the type below all others, and the type that is not checked.
    #[must_use]
    pub fn with_names(self, top: &'static str, bottom: &'static str, dynamic: &'static str) -> Self {
        Self { names: [top, bottom, dynamic], ..self }
    }

    /// Sets how a function type varies with its parameters. They are contravariant by default.
    #[must_use]
    pub fn with_parameter_variance(self, parameters: Variance) -> Self {
        Self { parameters, ..self }
    }

    /// Makes a goal fail if it lies more than `depth` goals deep. By default only the effort is limited.
    #[must_use]
    pub fn with_depth_limit(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// Sets how types are written in [`Hierarchy::show`], in explanations and in the trace.
    #[must_use]
    pub fn with_spelling(self, spelling: Spelling) -> Self {
        Self { spelling, ..self }
    }
}

/// A store of types, and what is declared about their subtyping.
///
/// Types that are built alike through a hierarchy are the same handle, which is what makes checking linear on graphs.
/// Those built directly in the store work too, but are remembered one by one.
#[derive(Debug)]
pub struct Hierarchy {
    types: Types,
    rules: Rules,
    /// By constructor. One beyond the end is structural.
    roles: Vec<Role>,
    forms: Forms,
    applications: FxHashMap<(Constructor, List), Type>,
    records: FxHashMap<(Constructor, Vec<(Name, Type)>), Type>,
    /// Each long sum with each of its members, so that comparing two such sums is not quadratic.
    long_sums: FxHashSet<(Type, Type)>,
    clauses: FxHashMap<Box<[Inference]>, Constructor>,
    bounds: FxHashMap<Type, Bounds>,
    nominals: Vec<nominal::Entry>,
    features: members::Features,
    tables: tables::Tables,
    /// The goals known to hold, each with the height of its proof.
    proved: FxHashMap<prover::Goal, usize>,
    /// The steps taken for the present question.
    spent: usize,
}

/// What a constructor means to subtyping.
#[derive(Clone, Debug)]
enum Role {
    Structural {
        parent: Option<Type>,
    },
    Nominal(Nominal),
    Bottom,
    Dynamic,
    Sum,
    Constrained,
    ClassObject,
    SelfType,
    /// With no clause, the variables are instantiated explicitly.
    Quantified {
        clause: Box<[Inference]>,
    },
}

/// The types and constructors that every hierarchy has.
#[derive(Clone, Copy, Debug)]
struct Forms {
    bottom: Type,
    dynamic: Type,
    sum: Constructor,
    constrained: Constructor,
    class_object: Constructor,
    self_type: Constructor,
    /// The rigid variable in every self type, which keeps the store from taking it for ground.
    receiver: Type,
    above_quantified: Option<Type>,
}

impl Hierarchy {
    /// A hierarchy over `types` with nothing in it but the top class.
    pub fn new(mut types: Types, rules: Rules) -> Self {
        let [top, bottom, dynamic] = rules.names;
        let mut roles = Vec::new();
        let mut declare = |name, role| {
            let constructor = types.declare(Declaration::named(name));
            assign(&mut roles, constructor, role);
            constructor
        };
        let (bottom, dynamic) = (declare(bottom, Role::Bottom), declare(dynamic, Role::Dynamic));
        let (sum, constrained) = (declare("sum", Role::Sum), declare("constrained", Role::Constrained));
        let (class_object, self_type) = (declare("class", Role::ClassObject), declare("self", Role::SelfType));
        let (bottom, dynamic) = (types.apply(bottom, &[]), types.apply(dynamic, &[]));
        let receiver = types.names_mut().intern("Self");
        let receiver = types.rigid(receiver, crate::Constraints::NONE);
        let forms =
            Forms { bottom, dynamic, sum, constrained, class_object, self_type, receiver, above_quantified: None };
        let (applications, records, long_sums, clauses, bounds) = Default::default();
        let (nominals, features, tables, proved, spent) = Default::default();
        let mut hierarchy = Self {
            types,
            rules,
            roles,
            forms,
            applications,
            records,
            long_sums,
            clauses,
            bounds,
            nominals,
            features,
            tables,
            proved,
            spent,
        };
        hierarchy.declare(top, Kind::Class, &[]);
        hierarchy
    }

    /// The store.
    pub fn types(&self) -> &Types {
        &self.types
    }

    /// The store, for declaring constructors, adding names and unifying.
    ///
    /// Subtyping solves no variable: it sees through a solved one, and holds an unsolved one opaque.
    pub fn types_mut(&mut self) -> &mut Types {
        &mut self.types
    }

    /// The type above all others. It is the class [`Nominal::TOP`].
    pub fn top(&self) -> Type {
        self.own_type(Nominal::TOP)
    }

    /// The type below all others: the empty sum.
    pub fn bottom(&self) -> Type {
        self.forms.bottom
    }

    /// The type that is both above and below all others, at the price of transitivity.
    pub fn dynamic(&self) -> Type {
        self.forms.dynamic
    }

    /// Puts every application or row of one of the store's constructors below the class `parent`.
    ///
    /// This is how functions, tuples or records come to be objects. The hierarchy's own constructors are left alone.
    pub fn place_constructor(&mut self, constructor: Constructor, parent: Nominal) {
        if let Role::Structural { .. } = self.role(constructor) {
            let parent = Some(self.instance(parent, &[]));
            assign(&mut self.roles, constructor, Role::Structural { parent });
        }
    }

    /// Puts every explicitly quantified type below the class `parent`.
    pub fn place_quantified(&mut self, parent: Nominal) {
        self.forms.above_quantified = Some(self.instance(parent, &[]));
    }

    fn role(&self, constructor: Constructor) -> &Role {
        self.roles.get(constructor.index()).unwrap_or(&Role::Structural { parent: None })
    }

    /// Starts the count of effort afresh. Each public question does, and none that another one asks.
    fn begin(&mut self) {
        self.spent = 0;
    }

    fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.spent += steps;
        let is_full = self.types.graph.len().max(self.types.members.len()) > limits::STORE_SIZE;
        if self.spent > limits::SUBTYPING_EFFORT || is_full { Err(Error::Effort) } else { Ok(()) }
    }
}

fn assign(roles: &mut Vec<Role>, constructor: Constructor, role: Role) {
    if roles.len() <= constructor.index() {
        roles.resize(constructor.index() + 1, Role::Structural { parent: None });
    }
    roles[constructor.index()] = role;
}
