//! Fitting: solving through a variable agrees with comparing the types directly.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use typing_core::fitting::{Event, Solver};
use typing_core::operators::{Head, Operator};
use typing_core::{Constructor, Declaration, Extent, Form, Marks, Member, Span, Type, Types};

const VACANT: Marks = Marks::flag::<0>();

/// A type without its marks.
#[derive(Clone, Debug)]
enum Shape {
    Number,
    Pair(Form, Box<[Shape; 2]>),
}

fn shapes() -> impl Strategy<Value = Shape> {
    let forms = prop::sample::select(&[Form::Record, Form::Variant, Form::Tuple, Form::Function][..]);
    Just(Shape::Number).prop_recursive(3, 8, 2, move |inner| {
        (forms.clone(), inner.clone(), inner)
            .prop_map(|(form, first, second)| Shape::Pair(form, Box::new([first, second])))
    })
}

/// Each member takes one bit of `marks`, in the order of the walk.
fn build(types: &mut Types, shape: &Shape, marks: &mut u16) -> Type {
    let form = if let Shape::Pair(form, _) = shape { *form } else { Form::Named };
    let name = format!("{form:?}");
    let constructor =
        types.constructor(&name).unwrap_or_else(|| types.declare(Declaration::new(&name, form).with_vacancy(VACANT)));
    let Shape::Pair(_, parts) = shape else { return types.apply(constructor, &[]) };
    let mut members = Vec::new();
    for (name, part) in ["a", "b"].into_iter().zip(parts.iter()) {
        let mark = if *marks & 1 == 1 { VACANT } else { Marks::NONE };
        *marks >>= 1;
        members.push(Member::required(types.names_mut().intern(name), build(types, part, marks)).with_marks(mark));
    }
    match form {
        Form::Record | Form::Variant => types.row(constructor, Extent::Closed, members),
        _ => types.apply(constructor, &[members[0].ty(), members[1].ty()]),
    }
}

/// The definition of fitting, on the same bits.
fn fits(shape: &Shape, lower: &mut u16, upper: &mut u16) -> bool {
    let Shape::Pair(form, parts) = shape else { return true };
    let mut holds = true;
    for (index, part) in parts.iter().enumerate() {
        holds &= match form {
            Form::Record => *lower & 1 <= *upper & 1,
            Form::Variant => *lower & 1 >= *upper & 1,
            _ => true,
        };
        (*lower, *upper) = (*lower >> 1, *upper >> 1);
        holds &=
            if *form == Form::Function && index == 0 { fits(part, upper, lower) } else { fits(part, lower, upper) };
    }
    holds
}

/// Marks that are mostly the same, so that types often fit.
fn near_marks() -> impl Strategy<Value = Vec<u16>> {
    (any::<u16>(), prop::collection::vec(0..14_u32, 4))
        .prop_map(|(base, flips)| flips.iter().map(|flip| base ^ (1 << flip)).collect())
}

fn config() -> Config {
    Config { cases: 1500, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_variable_is_solved_exactly_if_each_lower_bound_fits_each_upper(
        shape in shapes(),
        marks in near_marks(),
        lower_count in 0..=4_usize,
    ) {
        let (mut types, mut solver, span) = (Types::new(), Solver::<()>::new(), Span::default());
        let variable = solver.variable(&mut types);
        let mut holds = true;
        for (index, &bits) in marks.iter().enumerate() {
            let bound = build(&mut types, &shape, &mut { bits });
            let (expected, found) = if index < lower_count { (variable, bound) } else { (bound, variable) };
            holds &= solver.fit(&mut types, expected, found, span).is_ok();
        }
        while solver.decide(&mut types) {}
        holds &= !std::iter::from_fn(|| solver.next_event()).any(|event| matches!(event, Event::Failed(_)));

        let (lower, upper) = marks.split_at(lower_count);
        let fits_each_upper = |&lower: &u16| upper.iter().all(|&upper| fits(&shape, &mut { lower }, &mut { upper }));
        prop_assert_eq!(holds, lower.iter().all(fits_each_upper));
        prop_assert!(solver.finish(&types));
    }
}

#[test]
fn a_task_waits_for_the_variable_under_an_operator() {
    let (mut types, mut solver, span) = (Types::new(), Solver::new(), Span::default());
    let [file, view, observed]: [Constructor; 3] =
        ["file", "view", "observed"].map(|name| types.declare(Declaration::named(name)));
    solver.operators_mut().define(observed, Operator::Replace(vec![(file, view)]));
    let (unknown, file) = (solver.variable(&mut types), types.apply(file, &[]));
    let subject = solver.operators_mut().apply(&mut types, observed, &[unknown]);

    assert_eq!(solver.shape(&mut types, subject), Head::Awaits(unknown));
    solver.defer(unknown, "task");
    assert!(solver.next_event().is_none());
    solver.fit(&mut types, unknown, file, span).unwrap();
    assert!(matches!(solver.next_event(), Some(Event::Ready("task"))));
    let Head::Known(head) = solver.shape(&mut types, subject) else { panic!("the variable is solved") };
    assert_eq!(types.show(head), "view");
}
