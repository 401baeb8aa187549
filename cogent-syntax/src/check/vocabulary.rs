//! Cogent's types, as constructors of the core.
//!
//! A record row and an abstract type are unboxed. The boxed type wraps that in `boxed`, which is linear, and `!`
//! turns `boxed` into `read-only`, which cannot escape. All permissions follow from these declarations.

use typing_core::fitting::Solver;
use typing_core::linearity::{DISCARD, ESCAPE, SHARE, UNRESTRICTED};
use typing_core::operators::Operator;
use typing_core::{Constraints, Constructor, Declaration, Form, Marks, Member, Span, Type, Types, Variance};

pub(super) const TAKEN: Marks = Marks::flag::<0>();

/// The permissions of a type that is not linear.
pub(super) const NOT_LINEAR: Constraints = DISCARD.union(SHARE);

pub(super) const PERMISSION_LETTERS: [(char, Constraints); 3] = [('D', DISCARD), ('S', SHARE), ('E', ESCAPE)];

/// The integer types, from the narrowest, and their widths.
pub(super) const INTEGERS: [(&str, u32); 4] = [("U8", 8), ("U16", 16), ("U32", 32), ("U64", 64)];

/// The names of the constructors that no program can spell. Those of unboxed abstract types start with `#`, and those
/// of recursive records with `rec`.
pub(super) mod spelling {
    pub(in crate::check) const BOXED: &str = "boxed";
    pub(in crate::check) const READ_ONLY: &str = "read-only";
    pub(in crate::check) const BANG: &str = "!";
    pub(in crate::check) const UNBOX: &str = "#";
    pub(in crate::check) const REMARK: &str = "take";
}

#[derive(Clone, Copy)]
pub(super) struct Vocabulary {
    pub(super) integers: [Type; 4],
    pub(super) boolean: Type,
    pub(super) string: Type,
    pub(super) unit: Type,
    pub(super) tuple: Constructor,
    pub(super) function: Constructor,
    pub(super) record: Constructor,
    pub(super) variant: Constructor,
    pub(super) boxed: Constructor,
    pub(super) read_only: Constructor,
    pub(super) bang: Constructor,
    pub(super) unbox: Constructor,
    pub(super) remark: Constructor,
}

impl Vocabulary {
    /// The constructors, and a solver that knows them.
    pub(super) fn declare<T>(types: &mut Types) -> (Self, Solver<T>) {
        let mut primitive = |name| {
            let constructor = types.declare(Declaration::named(name).with_unconditional_constraints(UNRESTRICTED));
            let ty = types.apply(constructor, &[]);
            // Proved now, it is recorded on the type, where a binding finds it.
            types.constrain(ty, UNRESTRICTED, Span::default()).map_or(Type::ERROR, |()| ty)
        };
        let (integers, boolean, string) =
            (INTEGERS.map(|(name, _)| primitive(name)), primitive("Bool"), primitive("String"));
        let unit = primitive("()");
        let row = |name, form| Declaration::new(name, form).with_constraints(UNRESTRICTED).with_vacancy(TAKEN);
        let wrapper = |name| Declaration::named(name).with_variances([Variance::Covariant]);
        let tuple = types.declare(Declaration::new(",", Form::Tuple).with_constraints(UNRESTRICTED));
        let vocabulary = Self {
            integers,
            boolean,
            string,
            unit,
            tuple,
            function: types
                .declare(Declaration::new("->", Form::Function).with_unconditional_constraints(UNRESTRICTED)),
            record: types.declare(row("record", Form::Record)),
            variant: types.declare(row("variant", Form::Variant)),
            boxed: types.declare(wrapper(spelling::BOXED).with_constraints(ESCAPE)),
            read_only: types.declare(wrapper(spelling::READ_ONLY).with_unconditional_constraints(NOT_LINEAR)),
            // These permissions are those of the operators where they stay, as on a type variable.
            bang: types.declare(Declaration::named(spelling::BANG).with_unconditional_constraints(NOT_LINEAR)),
            unbox: types.declare(Declaration::named(spelling::UNBOX).with_constraints(UNRESTRICTED)),
            remark: types.declare(Declaration::named(spelling::REMARK)),
        };
        let Self { tuple, variant, record, boxed, read_only, bang, unbox, remark, .. } = vocabulary;
        let mut solver = Solver::new().with_ordered(record);
        solver.operators_mut().define(bang, Operator::Replace(vec![(boxed, read_only)]));
        solver
            .operators_mut()
            .define(unbox, Operator::Unwrap { wrappers: vec![boxed, read_only], opaque: vec![tuple, variant] });
        solver.operators_mut().define(remark, Operator::Remark);
        (vocabulary, solver)
    }

    /// The declaration of the unboxed form of the abstract type `name`. A read-only argument keeps it from escaping.
    pub(super) fn abstract_type(name: &str) -> Declaration {
        Declaration::named(&format!("#{name}")).with_unconditional_constraints(NOT_LINEAR).with_constraints(ESCAPE)
    }

    /// The place of `head` among the integer types.
    pub(super) fn integer_rank(&self, head: Type) -> Option<usize> {
        self.integers.iter().position(|&integer| integer == head)
    }
}

pub(super) fn is_taken(member: &Member) -> bool {
    member.marks().contains(TAKEN)
}
