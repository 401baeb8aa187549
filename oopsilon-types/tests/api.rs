//! The API that needs no source text, and the face that every front end has.

use oopsilon_types::{Error, Inference, Options, Side, Sources, TypeSystem, check, parse};

fn code<T>(outcome: Result<T, Error>) -> &'static str {
    outcome.map_or_else(|error| error.code(), |_| "no error")
}

#[test]
fn an_inherited_constructor_propagates_in_reverse() -> Result<(), Error> {
    let mut system = TypeSystem::new();
    let bag = system.declare_class("Bag", &[("of:", "E")])?;
    system.declare_class("Pair", &[("key:", "K"), ("value:", "V")])?;
    let map = system.declare_class("Map", &[("from:", "K"), ("to:", "V")])?;
    let parent = system.parse_type_in(map, Side::Instance, "Bag of: (Pair key: K value: V)")?;
    system.inherit(map, &[parent])?;

    let entry = system.parse_type("Pair key: String value: Float")?;
    let prices = system.invoke(map, &[("of:", entry)])?;
    assert_eq!(system.show(prices), "Map from: String to: Float");
    let entries = system.invoke(bag, &[("of:", entry)])?;
    system.check_subtype(prices, entries)?;
    assert_eq!(code(system.check_equal(prices, entries)), "type/mismatch");
    assert_eq!(code(system.invoke(map, &[("of:", prices)])), "type/constructor");
    Ok(())
}

#[test]
fn conformance_is_verified_and_sees_methods_added_later() -> Result<(), Error> {
    let mut system = TypeSystem::new();
    let (sized, class) = (system.declare_protocol("Sized", &[])?, system.declare_class("Crate", &[])?);
    let (whole, any) = (system.parse_type("[^Integer]")?, system.parse_type("[^Number]")?);
    let protocol = system.invoke(sized, &[])?;
    system.inherit(class, &[protocol])?;
    assert_eq!(system.verify(class), Ok(()));
    system.add_method(sized, Side::Instance, "size", whole)?;
    assert_eq!(system.verify(class).unwrap_err()[0].to_string(), "`Crate` lacks the method `- size` of `Sized`");
    system.add_method(class, Side::Instance, "size", any)?;
    assert_eq!(system.verify(class).unwrap_err()[0].code(), "inheritance/override");

    let receiver = system.constrain(system.id(), &[protocol])?;
    let size = system.send(receiver, "size", &[])?;
    assert_eq!([system.show(receiver), system.show(size)], ["id <Sized>", "Integer"]);
    Ok(())
}

#[test]
fn inference_expressions_evaluate_over_sums() -> Result<(), Error> {
    let mut system = TypeSystem::new();
    let blocks = system.parse_type("[^Integer, Nil] | [^String, Float]")?;
    let parameter = system.evaluate(&Inference::argument(1).then_argument(1), &[blocks])?;
    assert_eq!(system.show(parameter), "Nil | Float");
    assert_eq!(code(system.evaluate(&Inference::argument(1).then_return_type(), &[parameter])), "type/inference");
    assert_eq!(code(system.evaluate(&Inference::argument(0), &[blocks])), "type/inference");
    Ok(())
}

#[test]
fn a_printed_type_parses_back() -> Result<(), Error> {
    let mut system = TypeSystem::new();
    let bag = system.declare_class("Bag", &[("of:", "E")])?;
    system.declare_protocol("Source", &[("of:", "A")])?;
    for text in [
        "Bag of: (Bag of: E) <Source of: (Nil | E)> | Nil",
        "(Bag of: (id <Source of: [^Nil]>)) class",
        "[^ClassType of: Y, [^Y, InstanceType] :: Y: (arg: 1) returnType]",
        "(E class) class",
    ] {
        let ty = system.parse_type_in(bag, Side::Instance, text)?;
        assert_eq!(system.show(ty), text);
    }
    Ok(())
}

#[test]
fn mistakes_of_the_caller_are_errors() -> Result<(), Error> {
    let mut system = TypeSystem::new();
    let (node, leaf) = (system.declare_class("Node", &[])?, system.declare_class("Leaf", &[])?);
    let (a_node, a_leaf, own) =
        (system.invoke(node, &[])?, system.invoke(leaf, &[])?, system.instance_type(node, &[])?);
    let lambda = system.lambda(a_node, &[]);
    assert_eq!(code(system.declare_protocol("Node", &[])), "name/duplicate");
    assert_eq!(code(system.declare_class("Bag", &[("of", "E")])), "type/constructor");
    assert_eq!(code(system.declare_class("Bag", &[("of:", "Nil")])), "name/duplicate");
    assert_eq!(code(system.parse_type("Node |")), "syntax/unexpected-end");
    assert_eq!(code(system.parse_type("Self")), "type/self");
    assert_eq!(code(system.add_method(node, Side::Instance, "at:", lambda)), "type/arity");
    assert_eq!(code(system.add_method(node, Side::Instance, "next", a_node)), "type/kind");
    assert_eq!(code(system.send(a_node, "=", &[])), "type/arity");
    assert_eq!(code(system.constrain(lambda, &[])), "type/kind");
    assert_eq!(code(system.inherit(leaf, &[own])), "type/self");
    assert_eq!(code(system.inherit(leaf, &[a_node, a_node])), "type/kind");
    assert_eq!(
        code(system.lambda_with_clause(a_node, &[a_node], &[(a_node, Inference::argument(1))])),
        "type/inference"
    );
    system.inherit(leaf, &[a_node])?;
    assert_eq!(code(system.inherit(node, &[a_leaf])), "inheritance/parent");
    Ok(())
}

#[test]
fn the_trace_has_the_goals_of_the_file_alone() {
    let sources = Sources::new();
    let file = sources.add("main.oop", "assert [^Integer] <: [^Number | Nil].");
    let checked = check(&sources, &file, &Options::default().with_trace(true));
    let steps: Vec<String> = checked.trace().iter().map(ToString::to_string).collect();
    assert_eq!(
        steps,
        ["subtype [^Integer] <: [^Number | Nil]", "subtype · Integer <: Number | Nil", "subtype · · Integer <: Number"]
    );
    assert!(check(&sources, &file, &Options::default()).trace().is_empty());
}

#[test]
fn deep_input_is_safe_on_a_small_stack() {
    let nested = |open: &str, core: &str, close: &str| [&open.repeat(4_900), core, &close.repeat(4_900)].concat();
    let text = format!(
        "assert typeof ({}{}) <: {}.",
        nested("[", "1", "]"),
        " yourself".repeat(20_000),
        nested("[^", "Integer", "]")
    );
    let work = move || {
        let sources = Sources::new();
        let file = sources.add("main.oop", text);
        assert!(parse(&file).to_string().ends_with("))\n"));
        check(&sources, &file, &Options::default())
    };
    let checked = std::thread::Builder::new().stack_size(1 << 19).spawn(work).unwrap().join().unwrap();
    assert_eq!(checked.diagnostics(), []);
}
