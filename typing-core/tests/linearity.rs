//! Linearity, against counting the uses along every path.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use typing_core::linearity::{Cause, DISCARD, ESCAPE, Local, SHARE, UNRESTRICTED, Usage, require};
use typing_core::operators::Operators;
use typing_core::{Constraints, Declaration, Extent, Form, Marks, Member, Span, Type, Types};

const VARIABLES: usize = 4;

#[derive(Clone, Debug)]
enum Program {
    Use(usize),
    Sequence(Vec<Program>),
    Branches(Vec<Program>),
    Loop(Box<Program>),
    Observe(usize, Box<Program>),
}

fn programs() -> impl Strategy<Value = Program> {
    (0..VARIABLES).prop_map(Program::Use).prop_recursive(4, 24, 3, |inner| {
        prop_oneof![
            4 => prop::collection::vec(inner.clone(), 0..4).prop_map(Program::Sequence),
            4 => prop::collection::vec(inner.clone(), 1..4).prop_map(Program::Branches),
            1 => inner.clone().prop_map(|body| Program::Loop(Box::new(body))),
            2 => (0..VARIABLES, inner).prop_map(|(variable, body)| Program::Observe(variable, Box::new(body))),
        ]
    })
}

/// How often a path has used a variable, up to twice, and whether it has observed it after a use.
type Path = (u8, bool);

/// Every way in which `program` can extend `paths`. A loop runs never, once or twice.
fn walk(program: &Program, variable: usize, paths: BTreeSet<Path>) -> BTreeSet<Path> {
    match program {
        Program::Use(used) => {
            paths.into_iter().map(|(uses, late)| (2.min(uses + u8::from(*used == variable)), late)).collect()
        }
        Program::Sequence(steps) => steps.iter().fold(paths, |paths, step| walk(step, variable, paths)),
        Program::Branches(branches) => {
            branches.iter().flat_map(|branch| walk(branch, variable, paths.clone())).collect()
        }
        Program::Loop(body) => {
            let once = walk(body, variable, paths.clone());
            walk(body, variable, once.clone()).into_iter().chain(once).chain(paths).collect()
        }
        Program::Observe(observed, _) if *observed == variable => {
            paths.into_iter().map(|(uses, late)| (uses, late || uses > 0)).collect()
        }
        Program::Observe(_, body) => walk(body, variable, paths),
    }
}

fn track(program: &Program, usage: &mut Usage, locals: &[Local]) {
    let span = Span::default();
    match program {
        Program::Use(variable) => drop(usage.consume(locals[*variable], span)),
        Program::Sequence(steps) => steps.iter().for_each(|step| track(step, usage, locals)),
        Program::Branches(branches) => {
            let mut fork = usage.fork();
            for branch in branches {
                track(branch, usage, locals);
                usage.end_branch(&mut fork, span);
            }
            usage.join(fork);
        }
        Program::Loop(body) => {
            let fork = usage.fork();
            track(body, usage, locals);
            usage.repeat(fork, span);
        }
        Program::Observe(variable, body) => {
            let observation = usage.observe(locals[*variable], Type::ERROR, span);
            track(body, usage, locals);
            usage.end_observation(observation, Type::ERROR, span);
        }
    }
}

fn constant(types: &mut Types, name: &str, permissions: Constraints) -> Type {
    let constructor = types.declare(Declaration::named(name).with_unconditional_constraints(permissions));
    types.apply(constructor, &[])
}

fn config() -> Config {
    Config { cases: 2000, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_variable_is_blamed_exactly_if_some_path_misuses_it(program in programs(), shift in 0..VARIABLES) {
        let (mut types, mut usage) = (Types::new(), Usage::new());
        let mut permissions = [Constraints::NONE, DISCARD, SHARE, UNRESTRICTED];
        permissions.rotate_left(shift);
        let names = ["a", "b", "c", "d"].map(|name| types.names_mut().intern(name));
        let locals: Vec<Local> = (0..VARIABLES)
            .map(|index| usage.bind(names[index], constant(&mut types, "T", permissions[index]), Span::default()))
            .collect();
        track(&program, &mut usage, &locals);
        let faults = usage.check(&mut types);

        for variable in 0..VARIABLES {
            let misuses = |&(uses, late): &Path| {
                uses == 0 && !permissions[variable].contains(DISCARD)
                    || (uses > 1 || late) && !permissions[variable].contains(SHARE)
            };
            let is_misused = walk(&program, variable, BTreeSet::from([(0, false)])).iter().any(misuses);
            let is_blamed = faults.iter().any(|fault| fault.name() == names[variable]);
            prop_assert_eq!(is_blamed, is_misused, "variable {}", variable);
        }
    }
}

#[test]
fn a_requirement_survives_generalisation() {
    let (mut types, mut usage, span) = (Types::new(), Usage::new(), Span::default());
    let (file, number) = (types.declare_constant("file"), constant(&mut types, "number", UNRESTRICTED));
    let value = usage.fork();
    types.enter_level();
    let parameter = types.variable();
    let local = usage.bind(types.names_mut().intern("x"), parameter, span);
    usage.consume(local, span);
    usage.consume(local, span);
    assert!(usage.check_since(value, &mut types).is_empty());
    types.leave_level();
    let scheme = types.generalise(parameter, span);

    let [first, second] = [(); 2].map(|()| types.instantiate(scheme, span).unwrap());
    assert!(types.unify(first, number, span).is_ok());
    assert_eq!(types.unify(second, file, span).unwrap_err().explain(&types).message(), "`file` is not shareable");
}

#[test]
fn a_vacant_member_does_not_count() {
    const MOVED: Marks = Marks::flag::<0>();
    let (mut types, mut operators) = (Types::new(), Operators::new());
    let record =
        types.declare(Declaration::new("record", Form::Record).with_constraints(UNRESTRICTED).with_vacancy(MOVED));
    let field = Member::required(types.names_mut().intern("log"), types.declare_constant("file"));
    let [full, emptied] = [field, field.with_marks(MOVED)].map(|field| types.row(record, Extent::Closed, [field]));
    for _ in 0..2 {
        let lack = require(&mut types, &mut operators, full, DISCARD).unwrap_err();
        assert_eq!(lack.describe(&types), "`{log: file}` holds `file` in its field `log`, which is linear");
    }
    assert!(require(&mut types, &mut operators, emptied, DISCARD).is_ok());
    assert!(types.constrain(emptied, SHARE, Span::default()).is_ok());
}

#[test]
fn a_view_cannot_be_the_result_of_its_observation() {
    let (mut types, mut usage, span) = (Types::new(), Usage::new(), Span::default());
    let (file, view) = (types.declare_constant("file"), constant(&mut types, "view", UNRESTRICTED.without(ESCAPE)));
    let local = usage.bind(types.names_mut().intern("log"), file, span);
    let observation = usage.observe(local, view, span);
    let result = usage.consume(local, span);
    usage.end_observation(observation, result, span);
    assert_eq!(usage.consume(local, span), file);

    let [fault] = usage.check(&mut types)[..] else { panic!("one fault is expected") };
    assert!(matches!(fault.cause(), Cause::Escapes { .. }));
    assert_eq!(fault.lack().describe(&types), "`view` is read-only");
}
