//! The match compiler, against trying each arm in turn.

use codegen_jvm::{Builder, Comparison, Expr, Key, Match, Operator, Pattern, Representation, Type};

use crate::support::{Batch, Shorthand};

/// Patterns on an `int`, which is seen as a list of its digits in base 4.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Test {
    /// The last digit is this. The part is the rest.
    Digit(i32),
    Equals(i32),
    /// Overlaps the others.
    Below(i32),
}

pub(crate) struct Digits;

impl Representation for Digits {
    type Constructor = Test;

    fn test(&mut self, b: &Builder, test: &Test, subject: Expr) -> Expr {
        match *test {
            Test::Digit(_) => unreachable!("a tag needs no test"),
            Test::Equals(number) => b.compare(Comparison::Equal, subject, b.int(number)),
            Test::Below(number) => b.less(subject, b.int(number)),
        }
    }

    fn part(&mut self, b: &Builder, _: &Test, _: usize, subject: Expr) -> Expr {
        b.binary(Operator::Divide, subject, b.int(4))
    }

    fn key(&mut self, test: &Test) -> Option<Key> {
        match *test {
            Test::Digit(digit) => Some(Key::Tag(digit)),
            Test::Equals(number) => Some(Key::Hash(number / 2)),
            Test::Below(_) => None,
        }
    }

    fn subject_key(&mut self, b: &Builder, test: &Test, subject: Expr) -> Expr {
        match test {
            Test::Digit(_) => b.binary(Operator::Remainder, subject, b.int(4)),
            _ => b.binary(Operator::Divide, subject, b.int(2)),
        }
    }
}

fn holds(tests: &[Test], number: i32) -> bool {
    tests.split_first().is_none_or(|(test, rest)| match *test {
        Test::Digit(digit) => number % 4 == digit && holds(rest, number / 4),
        Test::Equals(other) => number == other,
        Test::Below(limit) => number < limit,
    })
}

fn pattern(arms: &mut Match<Test>, tests: &[Test]) -> Pattern {
    match tests.split_first() {
        None => arms.any(),
        Some((&test @ Test::Digit(_), rest)) => {
            let rest = pattern(arms, rest);
            arms.constructor(test, &[rest])
        }
        Some((&test, _)) => arms.constructor(test, &[]),
    }
}

/// An arm that has a guard holds only if its first subject is below its second.
fn compile(b: &Builder, rows: &[([Vec<Test>; 2], bool)], subjects: [Expr; 2]) -> Expr {
    let mut arms = Match::new();
    for (number, (columns, has_guard)) in (0..).zip(rows) {
        let variables = [Type::INT; 2].map(|type_| b.variable(type_));
        let patterns = [0, 1].map(|column| {
            let inner = pattern(&mut arms, &columns[column]);
            arms.bind(variables[column], inner)
        });
        arms.arm(&patterns, has_guard.then(|| b.less(b.get(variables[0]), b.get(variables[1]))), b.int(number));
    }
    arms.compile(b, &mut Digits, Type::INT, &subjects, b.int(-1))
}

#[test]
fn the_first_arm_that_matches_is_taken() {
    let (mut batch, mut state) = (Batch::new(), 1u32);
    let mut below = |limit: u32| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        ((state >> 16) % limit) as i32
    };
    let inputs: Vec<_> = (0..144).map(|number| [number / 12, number % 12]).collect();
    for round in 0..24 {
        let mut row = |_| {
            let mut test = |_| match below(12) {
                0 => Test::Below(below(4)),
                kind if kind <= round / 2 => Test::Equals(below(12)),
                _ => Test::Digit(below(4)),
            };
            let mut columns = [(); 2].map(|()| (0..2).map(&mut test).collect::<Vec<_>>());
            columns.iter_mut().for_each(|tests| tests.truncate([0, 1, 1, 1, 2, 2][below(6) as usize]));
            (columns, below(4) == 0)
        };
        let rows: Vec<_> = (0..16).map(&mut row).collect();
        let first = |&[left, right]: &[i32; 2]| {
            let matches = |(tests, guard): &([Vec<Test>; 2], bool)| {
                holds(&tests[0], left) && holds(&tests[1], right) && (!guard || left < right)
            };
            rows.iter().position(matches).map_or(-1, |arm| arm as i32)
        };
        batch.case("random arms", format!("{:?}", inputs.iter().map(first).collect::<Vec<_>>()), |b| {
            let parameters = [Type::INT; 2].map(|type_| b.variable(type_));
            let function = b.function("match", &parameters, Type::INT);
            b.define(function, compile(b, &rows, parameters.map(|parameter| b.get(parameter))));
            b.list(
                &inputs
                    .iter()
                    .map(|input| b.call_function(function, &input.map(|number| b.int(number))))
                    .collect::<Vec<_>>(),
            )
        });
    }
    batch.run();
}
