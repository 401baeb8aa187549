//! The laws of unification, rows, snapshots, schemes and export, on seeded random types.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use typing_core::{
    Constraints, Constructor, Declaration, Exported, Extent, Form, Member, Name, Scheme, Span, Type, Types, View,
};

const ORDERED: Constraints = Constraints::flag::<0>();
const VARIABLES: usize = 4;
const LABELS: usize = 3;

#[derive(Clone, Debug)]
enum Recipe {
    Variable(usize),
    Constant(usize),
    List(Box<Recipe>),
    Function(Box<Recipe>, Box<Recipe>),
    /// For each label, whether it is required and its type.
    Row {
        recursive: bool,
        open: bool,
        members: Vec<Option<(bool, Recipe)>>,
    },
}

fn row(part: impl Strategy<Value = Recipe>) -> impl Strategy<Value = Recipe> {
    let members = prop::collection::vec(prop::option::weighted(0.7, (any::<bool>(), part)), LABELS);
    (prop::bool::weighted(0.7), any::<bool>(), members).prop_map(|(recursive, open, members)| Recipe::Row {
        recursive,
        open,
        members,
    })
}

fn recipe() -> impl Strategy<Value = Recipe> {
    let leaf = prop_oneof![4 => (0..VARIABLES).prop_map(Recipe::Variable), 1 => (0..2usize).prop_map(Recipe::Constant)];
    leaf.prop_recursive(3, 16, 3, |part| {
        prop_oneof![
            1 => part.clone().prop_map(|element| Recipe::List(Box::new(element))),
            1 => (part.clone(), part.clone()).prop_map(|(from, to)| Recipe::Function(Box::new(from), Box::new(to))),
            4 => row(part),
        ]
    })
}

struct World {
    types: Types,
    variables: Vec<Type>,
    constants: [Type; 2],
    list: Constructor,
    function: Constructor,
    tuple: Constructor,
    rows: [Constructor; 2],
    labels: [Name; LABELS],
}

impl World {
    /// A store inside one binding, so that all that is built can be generalised.
    fn new() -> Self {
        let mut types = Types::new();
        types.enter_level();
        let number = types.declare(Declaration::named("number").with_constraints(ORDERED));
        let constraints = |index| if index == 0 { ORDERED } else { Constraints::NONE };
        Self {
            variables: (0..VARIABLES).map(|index| types.constrained_variable(constraints(index))).collect(),
            constants: [types.apply(number, &[]), types.declare_constant("handle")],
            list: types.declare(Declaration::named("list").with_constraints(ORDERED)),
            function: types.declare(Declaration::new("->", Form::Function)),
            tuple: types.declare(Declaration::new("tuple", Form::Tuple)),
            rows: [
                types.declare(Declaration::new("record", Form::Record)),
                types.declare(Declaration::new("variant", Form::Variant).with_recursion().with_constraints(ORDERED)),
            ],
            labels: ["a", "b", "c"].map(|label| types.names_mut().intern(label)),
            types,
        }
    }

    fn build(&mut self, recipe: &Recipe) -> Type {
        match recipe {
            Recipe::Variable(index) => self.variables[*index],
            Recipe::Constant(index) => self.constants[*index],
            Recipe::List(element) => {
                let element = self.build(element);
                self.types.apply(self.list, &[element])
            }
            Recipe::Function(from, to) => {
                let parts = [self.build(from), self.build(to)];
                self.types.apply(self.function, &parts)
            }
            Recipe::Row { recursive, open, members } => {
                let mut built = Vec::new();
                for (label, member) in self.labels.into_iter().zip(members) {
                    built.extend(member.as_ref().map(|(required, recipe)| {
                        let ty = self.build(recipe);
                        if *required { Member::required(label, ty) } else { Member::allowed(label, ty) }
                    }));
                }
                let extent = if *open { Extent::Open } else { Extent::Closed };
                self.types.row(self.rows[usize::from(*recursive)], extent, built)
            }
        }
    }

    /// One type that holds all of `types` and every variable.
    fn everything(&mut self, types: &[Type]) -> Type {
        self.types.apply(self.tuple, &[types, &self.variables].concat())
    }

    fn unify(&mut self, left: Type, right: Type) -> bool {
        self.types.unify(left, right, Span::default()).is_ok()
    }
}

/// The tree that `ty` unfolds to, down to a fixed depth, with variables numbered as they are met.
fn unfold(types: &Types, ty: Type) -> String {
    fn go(types: &Types, ty: Type, depth: usize, variables: &mut Vec<Type>) -> String {
        let head = match types.view(ty) {
            _ if depth == 0 => return String::new(),
            View::Variable => {
                let root = types.representative(ty);
                variables.extend((!variables.contains(&root)).then_some(root));
                format!("{:?}{:?}", variables.iter().position(|&known| known == root), types.constraints(ty))
            }
            View::Apply(constructor, _) => types.declaration(constructor).name().to_owned(),
            View::Row(row) => {
                let members =
                    row.members().iter().map(|member| (types.names().text(member.name()), member.is_required()));
                format!("{:?}{:?}", row.extent(), members.collect::<Vec<_>>())
            }
            other => format!("{other:?}"),
        };
        let parts: Vec<String> = types.parts(ty).map(|part| go(types, part, depth - 1, variables)).collect();
        format!("{head}({})", parts.join(","))
    }
    go(types, ty, 5, &mut Vec::new())
}

/// Whether some cycle avoids every row of the recursive kind.
fn has_forbidden_cycle(world: &World, ty: Type) -> bool {
    fn is_endless(world: &World, ty: Type, depth: usize) -> bool {
        let kind = if let View::Row(row) = world.types.view(ty) { Some(row.constructor()) } else { None };
        let is_guard = kind.is_some_and(|kind| kind != world.rows[0]);
        !is_guard && (depth == 0 || world.types.parts(ty).any(|part| is_endless(world, part, depth - 1)))
    }
    world.types.nodes(ty).any(|node| is_endless(world, node, 60))
}

/// The sets of labels, as bits, that a row admits.
fn admitted(types: &Types, labels: [Name; LABELS], ty: Type) -> Vec<u32> {
    let View::Row(row) = types.view(ty) else { return Vec::new() };
    let admits = |set: &u32| {
        labels.iter().enumerate().all(|(bit, &label)| match (set >> bit & 1 == 1, row.member(label)) {
            (true, member) => member.is_some() || row.extent() == Extent::Open,
            (false, member) => !member.is_some_and(Member::is_required),
        })
    };
    (1..1 << LABELS).filter(admits).collect()
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn success_makes_types_equal_and_failure_changes_nothing(left in recipe(), right in recipe()) {
        let mut world = World::new();
        let (left, right) = (world.build(&left), world.build(&right));
        let all = world.everything(&[left, right]);
        let before = unfold(&world.types, all);
        if world.unify(left, right) {
            let (pair, twins) = (world.everything(&[left, right]), world.everything(&[left, left]));
            prop_assert_eq!(unfold(&world.types, pair), unfold(&world.types, twins));
            prop_assert!(!has_forbidden_cycle(&world, all));
            let after = unfold(&world.types, all);
            prop_assert!(world.unify(right, left));
            prop_assert_eq!(unfold(&world.types, all), after);
        } else {
            prop_assert_eq!(unfold(&world.types, all), before);
        }
    }

    #[test]
    fn unification_is_symmetric(left in recipe(), right in recipe()) {
        let outcome = |swapped: bool| {
            let mut world = World::new();
            let (left, right) = (world.build(&left), world.build(&right));
            let all = world.everything(&[left, right]);
            let unified = if swapped { world.unify(right, left) } else { world.unify(left, right) };
            unified.then(|| unfold(&world.types, all))
        };
        prop_assert_eq!(outcome(false), outcome(true));
    }

    #[test]
    fn unified_rows_admit_what_both_did(left in row(Just(Recipe::Constant(0))), right in row(Just(Recipe::Constant(0)))) {
        let mut world = World::new();
        let [left, right] = [left, right].map(|recipe| match recipe {
            Recipe::Row { open, members, .. } => world.build(&Recipe::Row { recursive: true, open, members }),
            other => world.build(&other),
        });
        let [mut both, second] = [left, right].map(|row| admitted(&world.types, world.labels, row));
        both.retain(|set| second.contains(set));
        let unified = world.unify(left, right);
        prop_assert_eq!(if unified { admitted(&world.types, world.labels, left) } else { Vec::new() }, both);
    }

    #[test]
    fn a_probe_leaves_no_trace(kept in recipe(), tried in prop::collection::vec(recipe(), 1..4)) {
        let mut world = World::new();
        let kept = world.build(&kept);
        let tried: Vec<Type> = tried.iter().map(|recipe| world.build(recipe)).collect();
        let all = world.everything(&[&[kept], &tried[..]].concat());
        let before = unfold(&world.types, all);
        let made = world.types.probe(|types| {
            let made = types.apply(world.list, &[kept]);
            for &other in &tried {
                _ = types.attempt(|types| types.unify(kept, other, Span::default()));
            }
            made
        });
        prop_assert_eq!(unfold(&world.types, all), before);
        prop_assert_eq!(world.types.parts(made).collect::<Vec<_>>(), [kept]);
    }

    #[test]
    fn instances_are_independent_copies(first in recipe(), second in recipe(), other in recipe()) {
        let mut world = World::new();
        let (first, second) = (world.build(&first), world.build(&second));
        world.unify(first, second);
        let before = unfold(&world.types, first);
        world.types.leave_level();
        let scheme = world.types.generalise(first, Span::default());
        let instance = world.types.instantiate(scheme, Span::default())?;
        prop_assert_eq!(&unfold(&world.types, instance), &before);
        world.variables = (0..VARIABLES).map(|_| world.types.variable()).collect();
        let other = world.build(&other);
        world.unify(instance, other);
        let later = world.types.instantiate(scheme, Span::default())?;
        prop_assert_eq!(unfold(&world.types, later), before);
    }

    #[test]
    fn exported_types_survive_their_bytes(first in recipe(), second in recipe(), damage: (usize, u8)) {
        let mut world = World::new();
        let (first, second) = (world.build(&first), world.build(&second));
        world.unify(first, second);
        let mut bytes = world.types.export(&[Scheme::of(first)]).to_bytes();
        let mut elsewhere = World::new();
        let imported = elsewhere.types.import(&Exported::from_bytes(&bytes)?);
        prop_assert_eq!(unfold(&elsewhere.types, imported[0].body()), unfold(&world.types, first));

        prop_assert!(Exported::from_bytes(&bytes[..damage.0 % bytes.len()]).is_err());
        let place = damage.0 % bytes.len();
        bytes[place] = damage.1 % 8;
        for scheme in Exported::from_bytes(&bytes).map(|damaged| elsewhere.types.import(&damaged)).unwrap_or_default() {
            let [left, right] = [(); 2].map(|()| elsewhere.types.instantiate(scheme, Span::default()));
            elsewhere.unify(left?, right?);
            prop_assert!(!has_forbidden_cycle(&elsewhere, left?));
        }
    }
}
