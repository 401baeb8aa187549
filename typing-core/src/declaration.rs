//! Type constructors. The core has none of its own: the client declares each one.

use crate::{Constraints, Marks};

/// A declared type constructor, or kind of row. It means something only to the [`Types`](crate::Types) that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constructor(pub(crate) u32);

impl Constructor {
    /// A dense number from zero, for tables indexed by constructor.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a type changes with one of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variance {
    /// The part is only produced.
    Covariant,
    /// The part is only consumed.
    Contravariant,
    /// The part is both, as in a mutable cell.
    Invariant,
}

impl Variance {
    /// The variance of a part that is `inner` within a part that is `self`.
    #[must_use]
    pub fn then(self, inner: Self) -> Self {
        match (self, inner) {
            (Self::Invariant, _) | (_, Self::Invariant) => Self::Invariant,
            _ if self == inner => Self::Covariant,
            _ => Self::Contravariant,
        }
    }
}

/// What a constructor stands for. It decides the standard notation and the words of an explanation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// A name with any arguments: `list<'a>`.
    Named,
    /// The parameters, then the result: `'a -> 'b`.
    Function,
    /// Components: `('a, 'b)`.
    Tuple,
    /// A row of fields: `{x: 'a}`.
    Record,
    /// A row of tags: `[None () | Some 'a]`.
    Variant,
}

/// The description of a constructor, for [`Types::declare`](crate::Types::declare).
///
/// ```
/// use typing_core::{Constraints, Declaration, Types, Variance};
///
/// const ORDERED: Constraints = Constraints::flag::<0>();
/// let mut types = Types::new();
/// let list = types.declare(Declaration::named("list").with_variances([Variance::Covariant]).with_constraints(ORDERED));
/// assert_eq!(types.declaration(list).name(), "list");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    pub(crate) name: smol_str::SmolStr,
    pub(crate) form: Form,
    pub(crate) variances: Vec<Variance>,
    pub(crate) structural: Constraints,
    pub(crate) unconditional: Constraints,
    pub(crate) recursive: bool,
    pub(crate) exact_marks: Marks,
    pub(crate) capabilities: Marks,
    pub(crate) vacancy: Marks,
}

impl Declaration {
    /// A constructor of any form. The number of arguments is free: applications that differ in it do not unify.
    pub fn new(name: &str, form: Form) -> Self {
        Self::plain(name.into(), form)
    }

    pub(crate) const fn plain(name: smol_str::SmolStr, form: Form) -> Self {
        Self {
            name,
            form,
            variances: Vec::new(),
            structural: Constraints::NONE,
            unconditional: Constraints::NONE,
            recursive: false,
            exact_marks: Marks::NONE,
            capabilities: Marks::NONE,
            vacancy: Marks::NONE,
        }
    }

    /// A constructor that is written as its name.
    pub fn named(name: &str) -> Self {
        Self::new(name, Form::Named)
    }

    /// Gives the variance of each argument. Without it, functions and tuples vary as usual and the rest not at all.
    #[must_use]
    pub fn with_variances(mut self, variances: impl IntoIterator<Item = Variance>) -> Self {
        self.variances = variances.into_iter().collect();
        self
    }

    /// The constructor's types meet `constraints` if all of their arguments or members do.
    #[must_use]
    pub fn with_constraints(mut self, constraints: Constraints) -> Self {
        self.structural = self.structural.union(constraints);
        self
    }

    /// The constructor's types meet `constraints` whatever their arguments or members are.
    #[must_use]
    pub fn with_unconditional_constraints(mut self, constraints: Constraints) -> Self {
        self.unconditional = self.unconditional.union(constraints);
        self
    }

    /// A row of this kind may contain itself. Everywhere else such a type is refused as infinite.
    #[must_use]
    pub fn with_recursion(mut self) -> Self {
        self.recursive = true;
        self
    }

    /// `marks` are rights, such as assignment: a required member that has one demands it, and a closed row offers it.
    ///
    /// A unified member keeps a right if every closed side offers it, and unification fails if it loses a demanded one.
    /// A mark that is neither a right nor the [vacancy](Self::with_vacancy) is kept if either member has it.
    #[must_use]
    pub fn with_capabilities(mut self, marks: Marks) -> Self {
        self.capabilities = marks;
        self
    }

    /// A member with `mark` is vacant: it holds no value, like a field that has been moved out or a tag that has been
    /// ruled out. Constraints pass it over. Unification keeps the mark exact, and [fitting](crate::fitting) may change
    /// it.
    #[must_use]
    pub fn with_vacancy(mut self, mark: Marks) -> Self {
        self.vacancy = mark;
        self.exact_marks = self.exact_marks.union(mark);
        self
    }

    /// The constructor's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the constructor stands for.
    pub fn form(&self) -> Form {
        self.form
    }

    /// The variance of argument `index` in an application to `arity` arguments.
    pub fn variance(&self, index: usize, arity: usize) -> Variance {
        self.variances.get(index).copied().unwrap_or(match self.form {
            Form::Named => Variance::Invariant,
            Form::Function if index + 1 < arity => Variance::Contravariant,
            _ => Variance::Covariant,
        })
    }
}
