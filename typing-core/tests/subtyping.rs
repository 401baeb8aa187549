//! The laws of subtyping on random types, and what the front ends do not exercise.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use typing_core::subtyping::{
    Bounds, Cause, Error, FeatureKind, Hierarchy, Inference, Kind, Nominal, Receiver, Relation, Rules, Via,
};
use typing_core::{Constructor, Declaration, Extent, Form, Member, Span, StepKind, Type, Types, Variance};

/// A recipe for a type, so that it can be shrunk.
#[derive(Clone, Debug)]
enum Recipe {
    Leaf(usize),
    Dynamic,
    Generic(usize, Box<Recipe>),
    Function(Box<Recipe>, Box<Recipe>),
    Record(Box<Recipe>),
    Sum(Box<Recipe>, Box<Recipe>),
    Constrained(Box<Recipe>, Box<Recipe>),
    ClassObject(Box<Recipe>),
    Forall(Box<Recipe>),
}

fn recipes(with_dynamic: bool) -> impl Strategy<Value = Recipe> {
    let leaf =
        (0..9usize).prop_map(move |n| if n == 8 && with_dynamic { Recipe::Dynamic } else { Recipe::Leaf(n % 8) });
    leaf.prop_recursive(3, 8, 2, |inner| {
        let part = || inner.clone().prop_map(Box::new);
        prop_oneof![
            (0..4usize, part()).prop_map(|(n, argument)| Recipe::Generic(n, argument)),
            (part(), part()).prop_map(|(parameter, result)| Recipe::Function(parameter, result)),
            part().prop_map(Recipe::Record),
            (part(), part()).prop_map(|(left, right)| Recipe::Sum(left, right)),
            (part(), part()).prop_map(|(base, item)| Recipe::Constrained(base, item)),
            part().prop_map(Recipe::ClassObject),
            part().prop_map(Recipe::Forall),
        ]
    })
}

/// `Puppy <: Dog <: Animal`, `Cat <: Animal`, `Dog <: Source<Dog>` and `Cell<T> <: Source<T>, Sink<T>`.
struct World {
    hierarchy: Hierarchy,
    /// Animal, Dog, Puppy, Cat, top, bottom, a variable below `Dog | Cat`, and an unbounded one.
    leaves: [Type; 8],
    /// Source, Sink, Cell and List, which is a covariant class.
    generics: [Nominal; 4],
    function: Constructor,
    record: Constructor,
}

impl World {
    fn new(types: Types) -> Self {
        let mut hierarchy = Hierarchy::new(types, Rules::default());
        let classes = ["Animal", "Dog", "Puppy", "Cat"].map(|name| hierarchy.declare(name, Kind::Class, &[]));
        let [animal, dog, puppy, cat] = classes.map(|class| hierarchy.own_type(class));
        let generics @ [source, sink, cell, _] = [
            ("Source", Kind::Protocol, Variance::Covariant),
            ("Sink", Kind::Protocol, Variance::Contravariant),
            ("Cell", Kind::Class, Variance::Invariant),
            ("List", Kind::Class, Variance::Covariant),
        ]
        .map(|(name, kind, variance)| {
            let formal = hierarchy.variable("T");
            hierarchy.declare(name, kind, &[(formal, variance)])
        });
        let item = hierarchy.formals(cell)[0];
        let parents = [
            (classes[2], vec![dog]),
            (classes[1], vec![animal, hierarchy.instance(source, &[dog])]),
            (classes[3], vec![animal]),
            (cell, vec![hierarchy.instance(source, &[item]), hierarchy.instance(sink, &[item])]),
        ];
        assert_eq!(hierarchy.inherit(&parents), []);
        let (pet, free, either) = (hierarchy.variable("Pet"), hierarchy.variable("X"), hierarchy.sum(&[dog, cat]));
        hierarchy.bound(pet, Bounds::default().with_upper(either));
        let function = hierarchy.types_mut().declare(Declaration::new("->", Form::Function));
        let record = hierarchy.types_mut().declare(Declaration::new("record", Form::Record).with_recursion());
        let leaves = [animal, dog, puppy, cat, hierarchy.top(), hierarchy.bottom(), pet, free];
        Self { hierarchy, leaves, generics, function, record }
    }

    fn build(&mut self, recipe: &Recipe) -> Type {
        let [first, second] = match recipe {
            Recipe::Leaf(index) => return self.leaves[*index],
            Recipe::Dynamic => return self.hierarchy.dynamic(),
            Recipe::Generic(_, part) | Recipe::Record(part) | Recipe::ClassObject(part) | Recipe::Forall(part) => {
                [self.build(part); 2]
            }
            Recipe::Function(first, second) | Recipe::Sum(first, second) | Recipe::Constrained(first, second) => {
                [self.build(first), self.build(second)]
            }
        };
        let hierarchy = &mut self.hierarchy;
        match recipe {
            Recipe::Generic(index, _) => hierarchy.instance(self.generics[*index], &[first]),
            Recipe::Function(..) => hierarchy.apply(self.function, &[first, second]),
            Recipe::Sum(..) => hierarchy.sum(&[first, second]),
            Recipe::ClassObject(_) => hierarchy.class_object(first),
            Recipe::Record(_) => {
                // Built in the store, so that two alike are not one handle.
                let name = hierarchy.types_mut().names_mut().intern("x");
                hierarchy.types_mut().row(self.record, Extent::Closed, [Member::required(name, first)])
            }
            Recipe::Constrained(..) => {
                let protocol = hierarchy.instance(self.generics[0], &[second]);
                hierarchy.constrain(first, &[protocol])
            }
            _ => {
                let variable = hierarchy.variable("Y");
                let body = hierarchy.apply(self.function, &[variable, first]);
                hierarchy.quantify(&[variable], body)
            }
        }
    }

    fn holds(&mut self, lower: Type, relation: Relation, upper: Type) -> bool {
        let outcome = self.hierarchy.check(lower, relation, upper, Span::default());
        assert!(outcome.as_ref().err().is_none_or(|refusal| refusal.is_decided()));
        outcome.is_ok()
    }
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_relation_is_reflexive(recipe in recipes(true)) {
        let mut world = World::new(Types::new());
        let (first, second) = (world.build(&recipe), world.build(&recipe));
        for relation in [Relation::Subtype, Relation::StrictSubtype, Relation::Equal] {
            prop_assert!(world.holds(first, relation, second));
        }
    }

    #[test]
    fn subtyping_is_transitive_without_the_dynamic_type(recipes in prop::collection::vec(recipes(false), 16)) {
        let mut world = World::new(Types::new());
        let mut types: Vec<Type> = recipes.iter().map(|recipe| world.build(recipe)).collect();
        types.extend(world.leaves);
        let mut row = |lower| types.iter().map(|&upper| world.holds(lower, Relation::Subtype, upper)).collect();
        let below: Vec<Vec<bool>> = types.iter().map(|&lower| row(lower)).collect();
        let count = types.len();
        for chain @ [low, middle, high] in (0..count.pow(3)).map(|n| [n % count, n / count % count, n / count / count]) {
            let is_transitive = !(below[low][middle] && below[middle][high]) || below[low][high];
            prop_assert!(is_transitive, "{:?}", chain.map(|index| world.hierarchy.show(types[index])));
        }
    }

    #[test]
    fn subtyping_survives_substitution(lower in recipes(false), other in recipes(false), value in recipes(false)) {
        let mut world = World::new(Types::new());
        let [lower, other, value] = [lower, other, value].map(|recipe| world.build(&recipe));
        let upper = world.hierarchy.sum(&[other, lower]);
        let replacement = [(world.leaves[7], value)];
        let [lower, upper] = [lower, upper].map(|ty| world.hierarchy.substitute(ty, &replacement).unwrap());
        prop_assert!(world.holds(lower, Relation::Subtype, upper));
    }

    #[test]
    fn each_goal_of_a_refusal_fails_on_its_own(lower in recipes(true), upper in recipes(true)) {
        let mut world = World::new(Types::new());
        let (lower, upper) = (world.build(&lower), world.build(&upper));
        if let Err(refusal) = world.hierarchy.check(lower, Relation::Subtype, upper, Span::default()) {
            prop_assert_eq!((refusal.goals()[0].lower, refusal.goals()[0].via), (lower, Via::Question));
            for goal in refusal.goals() {
                prop_assert!(!world.holds(goal.lower, goal.relation, goal.upper));
            }
        }
    }
}

#[test]
fn a_type_that_doubles_is_compared_as_a_graph() {
    let mut world = World::new(Types::new());
    let [dog, cat, animal] = [1, 3, 0].map(|index| world.leaves[index]);
    let leaves = [world.hierarchy.sum(&[dog, cat]), world.hierarchy.sum(&[cat, dog]), animal];
    let [first, alike, other] = leaves.map(|leaf| {
        (0..200).fold(leaf, |part, _| {
            let function = world.hierarchy.apply(world.function, &[part, part]);
            world.hierarchy.instance(world.generics[2], &[function])
        })
    });
    assert!(world.holds(first, Relation::Equal, alike));
    let refusal = world.hierarchy.check(first, Relation::Subtype, other, Span::default()).unwrap_err();
    assert_eq!(refusal.notes(&world.hierarchy).last().unwrap(), "`Animal` fits no member of `Dog | Cat`");
}

#[test]
fn a_deep_generic_line_hands_up_its_arguments() {
    let mut hierarchy = Hierarchy::new(Types::new(), Rules::default());
    let mut line: Vec<Nominal> = Vec::new();
    for _ in 0..3_001 {
        let [left, right] = ["A", "B"].map(|name| hierarchy.variable(name));
        let class = hierarchy.declare("C", Kind::Class, &[(left, Variance::Invariant), (right, Variance::Invariant)]);
        let swapped = line.last().map(|&parent| hierarchy.instance(parent, &[right, left]));
        assert_eq!(hierarchy.inherit(&[(class, swapped.into_iter().collect())]), []);
        line.push(class);
    }
    let pair = [hierarchy.top(), hierarchy.bottom()];
    let last = hierarchy.instance(line[3_000], &pair);
    for (depth, &ancestor) in line.iter().enumerate() {
        let ancestor = hierarchy.instance(ancestor, &pair);
        assert_eq!(hierarchy.check(last, Relation::Subtype, ancestor, Span::default()).is_ok(), depth % 2 == 0);
    }
}

#[test]
fn expansive_inheritance_is_reported_and_its_goals_still_end() {
    let mut world = World::new(Types::new());
    let (hierarchy, sink) = (&mut world.hierarchy, world.generics[1]);
    let item = hierarchy.variable("T");
    let class = hierarchy.declare("C", Kind::Class, &[(item, Variance::Invariant)]);
    let wrap = |hierarchy: &mut Hierarchy, layers: &[Nominal], core| {
        layers.iter().rev().fold(core, |inner, &layer| hierarchy.instance(layer, &[inner]))
    };
    let parent = wrap(hierarchy, &[sink, sink, class, class], item);
    assert!(matches!(hierarchy.inherit(&[(class, vec![parent])])[..], [(_, Error::Expansive(_))]));
    let (lower, upper) = (wrap(hierarchy, &[class], world.leaves[0]), wrap(hierarchy, &[sink, class], world.leaves[0]));
    let refusal = hierarchy.check(lower, Relation::Subtype, upper, Span::default()).unwrap_err();
    assert_eq!(refusal.explain(hierarchy, Span::default()).code(), "limit/subtyping-effort");
}

#[test]
fn substitution_captures_no_variable_and_reaches_bounds() {
    let mut world = World::new(Types::new());
    let hierarchy = &mut world.hierarchy;
    let [outer, inner] = ["A", "B"].map(|name| hierarchy.variable(name));
    hierarchy.bound(inner, Bounds::default().with_upper(outer));
    let body = hierarchy.apply(world.function, &[inner, outer]);
    let generic = hierarchy.quantify(&[inner], body);
    let captured = hierarchy.substitute(generic, &[(outer, inner)]).unwrap();
    let bottom = hierarchy.bottom();
    let instance = hierarchy.instantiate(captured, &[bottom], Span::default()).unwrap();
    assert_eq!(hierarchy.show(instance), "bottom -> B");
    let for_dogs = hierarchy.substitute(generic, &[(outer, world.leaves[1])]).unwrap();
    assert_eq!(hierarchy.show(for_dogs), "forall B <: Dog. B -> Dog");
    assert!(hierarchy.instantiate(for_dogs, &[world.leaves[3]], Span::default()).is_err());
}

#[test]
fn rows_from_unification_take_part() {
    let mut world = World::new(Types::new());
    let [animal, dog, ..] = world.leaves;
    let types = world.hierarchy.types_mut();
    let [pet, next] = ["pet", "next"].map(|name| types.names_mut().intern(name));
    let [animals, dogs] = [animal, dog].map(|item| {
        let rest = types.variable();
        let list = types.row(world.record, Extent::Closed, [Member::required(pet, item), Member::required(next, rest)]);
        types.unify(rest, list, Span::default()).unwrap();
        list
    });
    let has_pet = types.row(world.record, Extent::Open, [Member::required(pet, animal)]);
    let variant = types.declare(Declaration::new("variant", Form::Variant));
    let one = types.row(variant, Extent::Closed, [Member::required(pet, dog)]);
    let two = types.row(variant, Extent::Closed, [Member::required(pet, animal), Member::required(next, dog)]);
    for (lower, upper) in [(dogs, animals), (dogs, has_pet), (one, two)] {
        assert!(world.holds(lower, Relation::Subtype, upper));
        assert!(!world.holds(upper, Relation::Subtype, lower));
    }
}

#[test]
fn substitution_through_a_recursive_row_keeps_the_knot_and_flattens_sums() {
    let mut world = World::new(Types::new());
    let [_, dog, _, cat, .., free] = world.leaves;
    let hierarchy = &mut world.hierarchy;
    let (kind, either) = (hierarchy.class_object(free), hierarchy.sum(&[dog, cat]));
    let types = hierarchy.types_mut();
    let ([first, next], rest) = (["kind", "next"].map(|name| types.names_mut().intern(name)), types.variable());
    let list = types.row(world.record, Extent::Closed, [Member::required(first, kind), Member::required(next, rest)]);
    types.unify(rest, list, Span::default()).unwrap();
    let pets = hierarchy.substitute(list, &[(free, either)]).unwrap();
    assert_eq!(hierarchy.show(pets), "({kind: class<Dog> | class<Cat>, next: 'a} as 'a)");
}

#[test]
fn a_feature_added_late_reaches_descendants() {
    let mut world = World::new(Types::new());
    let hierarchy = &mut world.hierarchy;
    let [animal, _, puppy] = [0, 1, 2].map(|index| hierarchy.nominal(world.leaves[index]).unwrap());
    let name = hierarchy.types_mut().names_mut().intern("twin");
    assert_eq!(hierarchy.feature(puppy, FeatureKind::Field, name), None);
    let own = hierarchy.self_type(world.leaves[0]);
    hierarchy.add_feature(animal, FeatureKind::Field, name, own, Span::default()).unwrap();
    let twin = hierarchy.feature(puppy, FeatureKind::Field, name).unwrap();
    assert_eq!(hierarchy.feature_type(twin, Receiver::new(world.leaves[2])), Ok(world.leaves[2]));
    assert_eq!(hierarchy.inherit(&[(animal, Vec::new())]), [(animal, Error::Sealed(animal))]);
}

#[test]
fn a_goal_that_recurs_fails() {
    let mut world = World::new(Types::new());
    let (hierarchy, top) = (&mut world.hierarchy, world.leaves[4]);
    let item = hierarchy.variable("X");
    let inner = hierarchy.apply(world.function, &[item, item, top]);
    let body = hierarchy.apply(world.function, &[item, inner, top]);
    let generic = hierarchy.quantify_inferred(&[(item, Inference::argument(1))], body);
    let upper = hierarchy.apply(world.function, &[generic, generic, top]);
    let refusal = hierarchy.check(generic, Relation::Subtype, upper, Span::default()).unwrap_err();
    assert_eq!(*refusal.cause(), Cause::Recurring);
}

#[test]
fn goals_show_in_the_trace() {
    let mut world = World::new(Types::new().with_trace(true));
    let [animal, dog, ..] = world.leaves;
    let [lower, upper] = [dog, animal].map(|parameter| world.hierarchy.apply(world.function, &[parameter, dog]));
    assert!(!world.holds(lower, Relation::Subtype, upper));
    let trace = world.hierarchy.types().trace();
    assert_eq!(trace[0].kind(), StepKind::Subtype);
    assert_eq!(
        trace.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [
            "subtype Dog -> Dog <: Animal -> Dog",
            "subtype · Animal <: Dog",
            "failed: `Animal` does not inherit from `Dog`"
        ]
    );
}
