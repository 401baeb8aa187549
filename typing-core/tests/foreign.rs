//! A handle that is given to the wrong store is a caller's mistake, and still no reason to panic.

use typing_core::linearity::{SHARE, Usage};
use typing_core::subtyping::{Error, FeatureKind, Hierarchy, Kind, Nominal, Relation, Rules};
use typing_core::{Declaration, Exported, Extent, Member, Scheme, Span, Type, Types};

#[test]
fn a_foreign_constructor_has_no_name_and_no_permission() {
    let foreign = Types::new().declare(Declaration::named("list"));
    let (mut types, span) = (Types::new(), Span::default());
    let (unknown, name) = (types.variable(), types.names_mut().intern("x"));
    let application = types.apply(foreign, &[unknown]);
    let row = types.row(foreign, Extent::Closed, [Member::required(name, unknown)]);
    assert_eq!([types.show(application), types.show(row)], ["?<'a>", "{x: 'a}"]);
    assert_eq!(types.unify(application, row, span).unwrap_err().explain(&types).code(), "type/mismatch");
    assert!(types.constrain(application, SHARE, span).is_err());
    assert!(Exported::from_bytes(&types.export(&[Scheme::of(row)]).to_bytes()).is_ok());
}

#[test]
fn a_foreign_type_cannot_close_a_cycle() {
    let mut other = Types::new();
    let [first, second] = [(); 2].map(|()| other.variable());
    let mut types = Types::new();
    let (list, name) = (types.declare(Declaration::named("list")), types.names_mut().intern("x"));
    let application = types.apply(list, &[first]);
    let row = types.row(list, Extent::Closed, [Member::required(name, second)]);
    assert_eq!([application, row], [first, second]);
    assert_eq!([types.show(application), types.show(row)], ["list<?>", "{x: ?}"]);
}

#[test]
fn a_foreign_class_reads_as_the_top_and_takes_no_parents() {
    let mut other = Hierarchy::new(Types::new(), Rules::default());
    let [_, foreign] = ["First", "Second"].map(|name| other.declare(name, Kind::Class, &[]));
    let (mut hierarchy, span) = (Hierarchy::new(Types::new(), Rules::default()), Span::default());
    let own = hierarchy.declare("Own", Kind::Class, &[]);
    let (an_own, name) = (hierarchy.own_type(own), hierarchy.types_mut().names_mut().intern("x"));
    assert_eq!(hierarchy.name(foreign), hierarchy.name(Nominal::TOP));
    assert_eq!(hierarchy.inherit(&[(foreign, vec![an_own])]), [(foreign, Error::Sealed(foreign))]);
    assert!(hierarchy.add_feature(foreign, FeatureKind::Field, name, an_own, span).is_ok());
    assert_eq!(hierarchy.feature(own, FeatureKind::Field, name), None);
    let instance = hierarchy.instance(foreign, &[]);
    assert!(hierarchy.check(an_own, Relation::Subtype, instance, span).is_ok());
}

#[test]
fn a_fork_that_is_kept_past_a_check_changes_nothing() {
    let (mut types, mut usage, span) = (Types::new(), Usage::new(), Span::default());
    let local = usage.bind(types.names_mut().intern("x"), Type::ERROR, span);
    let [branches, body] = [(); 2].map(|()| {
        let mut fork = usage.fork();
        usage.consume(local, span);
        usage.end_branch(&mut fork, span);
        fork
    });
    usage.check(&mut types);
    usage.join(branches);
    usage.repeat(body, span);
    assert!(usage.check(&mut types).is_empty());
}
