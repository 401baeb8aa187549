//! Coverage against brute force, and on matches of extreme size.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use source_core::{Name, Names};
use typing_core::coverage::{Coverage, Family, Pattern, TooComplex, Witness};

/// A pattern or, without `Any` and open lists, a value.
#[derive(Clone, Debug)]
enum Term {
    Any,
    Constructor(u32, Family, Vec<Term>),
    Record(Vec<Term>),
    List(Vec<Term>, bool),
}

const TWO: Family = Family::Closed(2);

fn leaf(constructor: u32, family: Family) -> Term {
    Term::Constructor(constructor, family, Vec::new())
}

fn or_any(pattern: impl Strategy<Value = Term> + 'static) -> BoxedStrategy<Term> {
    prop_oneof![2 => Just(Term::Any), 3 => pattern].boxed()
}

/// Patterns for an optional record of a boolean and a number, and for a list of booleans.
fn arm() -> impl Strategy<Value = [Term; 2]> {
    let boolean = or_any((0..2u32).prop_map(|truth| leaf(truth, TWO)));
    let number = or_any((0..2u32).prop_map(|number| leaf(number, Family::Open)));
    let record = or_any([boolean.clone(), number].prop_map(|fields| Term::Record(fields.into())));
    let some = record.prop_map(|record| Term::Constructor(1, TWO, vec![record]));
    let list = (prop::collection::vec(boolean, 0..3), any::<bool>()).prop_map(|(items, open)| Term::List(items, open));
    [or_any(prop_oneof![1 => Just(leaf(0, TWO)), 3 => some]), or_any(list)]
}

/// One value more of each endless kind than the patterns can tell apart.
fn values() -> Vec<[Term; 2]> {
    let record = |index: u32| Term::Record(vec![leaf(index % 2, TWO), leaf(index / 2, Family::Open)]);
    let options = (0..6).map(|index| Term::Constructor(1, TWO, vec![record(index)])).chain([leaf(0, TWO)]);
    let list = |bits: u32| Term::List((0..bits.ilog2()).map(|bit| leaf(bits >> bit & 1, TWO)).collect(), false);
    options.flat_map(|option| (1..16).map(move |bits| [option.clone(), list(bits)])).collect()
}

fn all_match(patterns: &[Term], values: &[Term]) -> bool {
    patterns.iter().zip(values).all(|pair| match pair {
        (Term::Constructor(wanted, _, fields), Term::Constructor(found, _, parts)) => {
            wanted == found && all_match(fields, parts)
        }
        (Term::Record(fields), Term::Record(parts)) => all_match(fields, parts),
        (Term::List(items, open), Term::List(parts, _)) => {
            (items.len() == parts.len() || *open && items.len() < parts.len()) && all_match(items, parts)
        }
        _ => true,
    })
}

fn describes(witnesses: &[Witness<u32>], values: &[Term]) -> bool {
    witnesses.iter().zip(values).all(|pair| match pair {
        (Witness::Any, _) => true,
        (Witness::Constructor(wanted, fields), Term::Constructor(found, _, parts)) => {
            wanted == found && fields.len() == parts.len() && describes(fields, parts)
        }
        (Witness::Except(named), Term::Constructor(found, ..)) => !named.contains(found),
        (Witness::Record(fields), Term::Record(parts)) => {
            fields.iter().all(|(name, field)| describes(std::slice::from_ref(field), &parts[name.index()..]))
        }
        (Witness::List(items), Term::List(parts, _)) => items.len() == parts.len() && describes(items, parts),
        (Witness::ListPrefix(items), Term::List(parts, _)) => items.len() <= parts.len() && describes(items, parts),
        _ => false,
    })
}

fn restate(coverage: &mut Coverage<u32>, fields: [Name; 2], terms: &[Term]) -> Vec<Pattern> {
    let restate_one = |term: &Term| match term {
        Term::Any => Pattern::WILDCARD,
        Term::Constructor(constructor, family, parts) => {
            let parts = restate(coverage, fields, parts);
            coverage.constructor(*constructor, *family, parts)
        }
        Term::Record(parts) => {
            let parts = restate(coverage, fields, parts);
            coverage.record(fields.into_iter().zip(parts).rev())
        }
        Term::List(parts, open) => {
            let parts = restate(coverage, fields, parts);
            coverage.list(&parts, open.then_some(Pattern::WILDCARD))
        }
    };
    terms.iter().map(restate_one).collect()
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

    #[test]
    fn agrees_with_trying_every_value(arms in prop::collection::vec(arm(), 1..10)) {
        let mut names = Names::new();
        let fields = [names.intern("flag"), names.intern("count")];
        let mut coverage = Coverage::new();
        for arm in &arms {
            let columns = restate(&mut coverage, fields, arm);
            coverage.add_arm(columns);
        }
        let report = coverage.check()?;

        let values = values();
        let chosen: Vec<_> = values.iter().map(|value| arms.iter().position(|arm| all_match(arm, value))).collect();
        let unreachable: Vec<_> = (0..arms.len()).filter(|&arm| !chosen.contains(&Some(arm))).collect();
        prop_assert_eq!(report.unreachable(), unreachable);
        prop_assert_eq!(report.missing().is_some(), chosen.contains(&None));
        if let Some(missing) = report.missing() {
            let mut described = values.iter().zip(&chosen).filter(|(value, _)| describes(missing, *value)).peekable();
            prop_assert!(described.peek().is_some() && described.all(|(_, arm)| arm.is_none()), "{missing:?}");
        }
    }
}

#[test]
fn fifty_thousand_arms_stay_within_the_effort() -> Result<(), TooComplex> {
    let mut coverage = Coverage::new();
    for number in 0..50_000 {
        let literal = coverage.constructor(number, Family::Open, []);
        coverage.add_arm(if number < 25_000 { [literal, Pattern::WILDCARD] } else { [Pattern::WILDCARD, literal] });
    }
    let report = coverage.check()?;
    assert!(report.unreachable().is_empty() && report.missing().is_some());
    Ok(())
}

#[test]
fn a_list_pattern_may_have_fifty_thousand_elements() -> Result<(), TooComplex> {
    let mut coverage = Coverage::new();
    let elements: Vec<_> = (0..50_000).map(|number| coverage.constructor(number, Family::Open, [])).collect();
    let list = coverage.list(&elements, None);
    coverage.add_arm([list]);
    coverage.add_arm([list]);
    let report = coverage.check()?;
    assert_eq!((report.unreachable(), report.missing()), (&[1][..], Some(&[Witness::List(Vec::new())][..])));
    Ok(())
}

#[test]
fn a_deep_witness_is_cut_short() -> Result<(), TooComplex> {
    let mut coverage = Coverage::new();
    let zero = coverage.constructor(0, Family::Open, []);
    let boxed = (0..100_000).fold(zero, |inner, _| coverage.constructor(1, Family::Closed(1), [inner]));
    coverage.add_arm([boxed]);
    let expected = (0..64).fold(Witness::Elided, |inner, _| Witness::Constructor(1, vec![inner]));
    assert_eq!(coverage.check()?.missing(), Some(&[expected][..]));
    Ok(())
}

/// The arms say that twelve pigeons cannot sit alone in eleven holes, which no search by cases proves quickly.
#[test]
fn a_hard_match_is_refused_and_the_checker_stays_usable() {
    const HOLES: usize = 11;
    const PIGEONS: usize = HOLES + 1;
    let mut coverage = Coverage::new();
    let [no, yes] = [false, true].map(|truth| coverage.constructor(truth, TWO, []));
    let mut add = |pattern, seats: Vec<usize>| {
        coverage
            .add_arm((0..PIGEONS * HOLES).map(|seat| if seats.contains(&seat) { pattern } else { Pattern::WILDCARD }));
    };
    for pigeon in 0..PIGEONS {
        add(no, (0..HOLES).map(|hole| pigeon * HOLES + hole).collect());
        for (other, hole) in (0..pigeon * HOLES).map(|seat| (seat, seat % HOLES)) {
            add(yes, vec![other, pigeon * HOLES + hole]);
        }
    }
    assert!(coverage.check().is_err());
    coverage.add_arm([Pattern::WILDCARD]);
    assert_eq!(coverage.check().map(|report| report.missing().is_none()), Ok(true));
}
