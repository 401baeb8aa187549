//! Levels, marks, explanations and limits, by example.

use source_core::Sources;
use typing_core::{
    Constraints, Declaration, Extent, Form, Marks, Member, Part, Party, Reason, Relaxed, Scheme, Span, Type, Types,
};

const HERE: fn() -> Span = Span::default;

#[test]
fn a_variable_of_an_outer_level_is_not_generalised() {
    let mut types = Types::new();
    let (pair, outer) = (types.declare(Declaration::new("pair", Form::Tuple)), types.variable());
    types.enter_level();
    let (captured, own) = (types.variable(), types.variable());
    types.unify(outer, captured, HERE()).unwrap();
    let ty = types.apply(pair, &[captured, own]);
    types.leave_level();
    types.generalise(ty, HERE());
    assert_eq!([captured, own].map(|variable| types.is_quantified(variable)), [false, true]);
}

#[test]
fn the_relaxed_restriction_generalises_only_what_is_produced() {
    let mut types = Types::new();
    let function = types.declare(Declaration::new("->", Form::Function));
    types.enter_level();
    let (consumed, produced) = (types.variable(), types.variable());
    let ty = types.apply(function, &[consumed, produced]);
    types.leave_level();
    types.generalise_with(ty, &mut Relaxed, HERE());
    assert_eq!([consumed, produced].map(|variable| types.is_quantified(variable)), [false, true]);
}

#[test]
fn a_rigid_variable_equals_only_itself_and_stays_in_its_level() {
    let mut types = Types::new();
    let (name, outer, number) = (types.names_mut().intern("t"), types.variable(), types.declare_constant("number"));
    types.enter_level();
    let (rigid, inner) = (types.rigid(name, Constraints::NONE), types.variable());
    assert!(matches!(types.unify(rigid, number, HERE()).unwrap_err().reason(), Reason::Different));
    assert!(matches!(types.unify(outer, rigid, HERE()).unwrap_err().reason(), Reason::Escape));
    types.unify(inner, rigid, HERE()).unwrap();
    assert_eq!(types.show(inner), "t");
}

#[test]
fn marks_combine_as_declared() {
    let (taken, mutable, sticky) = (Marks::flag::<0>(), Marks::flag::<1>(), Marks::flag::<2>());
    let mut types = Types::new();
    let record = types.declare(Declaration::new("record", Form::Record).with_vacancy(taken).with_capabilities(mutable));
    let (name, number) = (types.names_mut().intern("x"), types.declare_constant("number"));
    let mut outcome = |extent, left, right| {
        let left = types.row(record, extent, [Member::allowed(name, number).with_marks(left)]);
        let right = types.row(record, Extent::Closed, [Member::allowed(name, number).with_marks(right)]);
        types.unify(left, right, HERE()).ok()?;
        let typing_core::View::Row(row) = types.view(left) else { return None };
        row.member(name).map(Member::marks)
    };
    assert_eq!(outcome(Extent::Closed, taken, Marks::NONE), None);
    assert_eq!(outcome(Extent::Closed, mutable, sticky), Some(sticky));
    assert_eq!(outcome(Extent::Open, mutable, Marks::NONE), None);
    assert_eq!(outcome(Extent::Open, Marks::NONE, mutable), Some(mutable));
}

#[test]
fn a_mismatch_knows_the_path_and_where_each_side_got_its_type() {
    let file = Sources::new().add("example", "0123456789");
    let [annotation, literal, earlier_use, call] = [1, 2, 3, 4].map(|start| file.span(start..start + 1));
    let mut types = Types::new();
    let (list, record) =
        (types.declare(Declaration::named("list")), types.declare(Declaration::new("record", Form::Record)));
    let [number, string] = ["number", "string"].map(|name| types.declare_constant(name));
    let name = types.names_mut().intern("sizes");
    let (element, text) = (types.variable(), types.located(string, literal));
    types.unify(number, element, earlier_use).unwrap();
    let [expected, found] = [element, text].map(|element| {
        let elements = types.apply(list, &[element]);
        let row = types.row(record, Extent::Closed, [Member::required(name, elements)]);
        types.located(row, annotation)
    });

    let mismatch = types.unify(expected, found, call).unwrap_err();
    assert_eq!(mismatch.path().map(|step| step.1).collect::<Vec<_>>(), [Part::Member(name), Part::Argument(0)]);
    assert_eq!([Party::Expected, Party::Found].map(|party| mismatch.origin(party)), [Some(earlier_use), Some(literal)]);
    let diagnostic = mismatch.explain(&types);
    assert_eq!(diagnostic.label(), Some("expected `{sizes: list<number>}`, found `{sizes: list<string>}`"));
    assert_eq!(diagnostic.notes(), ["the difference is in the argument of `list` of field `sizes`"]);
}

#[test]
fn a_type_recurs_only_through_a_recursive_row() {
    let mut types = Types::new();
    let name = types.names_mut().intern("next");
    let mut tie = |declaration| {
        let (kind, knot) = (types.declare(declaration), types.variable());
        let row = types.row(kind, Extent::Open, [Member::required(name, knot)]);
        types.unify(knot, row, HERE()).map(|()| types.show(row)).map_err(|mismatch| mismatch.explain(&types).code())
    };
    assert_eq!(tie(Declaration::new("record", Form::Record)), Err("type/infinite"));
    assert_eq!(tie(Declaration::new("record", Form::Record).with_recursion()).as_deref(), Ok("({next: 'a, ..} as 'a)"));
}

/// Builds two towers of `height` around variables, and takes them through every walk on a small stack.
#[cfg(test)]
fn walk_towers(height: usize, width: usize) -> usize {
    let work = move || {
        let mut types = Types::new();
        let tuple = types.declare(Declaration::new("tuple", Form::Tuple).with_constraints(Constraints::flag::<0>()));
        types.enter_level();
        let seeds = [types.variable(), types.variable()];
        let [left, right] = seeds.map(|seed| (0..height).fold(seed, |ty, _| types.apply(tuple, &vec![ty; width])));
        let holder = types.constrained_variable(Constraints::flag::<0>());
        types.unify(holder, left, HERE()).unwrap();
        types.unify(left, right, HERE()).unwrap();
        let replaced = types.substitute(left, &[(seeds[0], Type::ERROR)]).unwrap();
        types.leave_level();
        let scheme = types.generalise_with(left, &mut Relaxed, HERE());
        let instance = types.instantiate(scheme, HERE()).unwrap();
        let exported = types.export(&[Scheme::of(instance), Scheme::of(replaced)]);
        let imported = types.import(&exported);
        assert!(types.size() < 10 * height + 20);
        types.show(imported[0].body()).len()
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap()
}

#[test]
fn a_type_that_doubles_forty_times_is_walked_as_a_graph() {
    assert!(walk_towers(40, 2) < typing_core::limits::PRINTED_LENGTH + 100);
}

#[test]
fn a_deep_type_fits_a_small_stack() {
    assert!(walk_towers(50_000, 1) < 1_000);
}
