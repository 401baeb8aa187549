//! What an editor or another tool asks of a parsed or checked file.

use fnatural_syntax::{Checked, Options, SourceFile, Sources};

fn check(text: &str, options: &Options) -> (SourceFile, Checked) {
    let sources = Sources::new();
    let file = sources.add("main.fn", text);
    let checked = fnatural_syntax::check(&sources, &file, options);
    (file, checked)
}

fn tree(text: &str) -> String {
    fnatural_syntax::parse(&Sources::new().add("main.fn", text)).to_string()
}

#[test]
fn the_type_at_a_place_is_that_of_the_innermost_part() {
    let text = "typedef box(t) { boxed(t) } fn size(boxed(items)) { length('a' @ items) } // end";
    let (file, checked) = check(text, &Options::default());
    let type_at = |part| checked.type_at(file.id(), text.find(part).unwrap());
    let expected = [
        ("boxed(t)", "a -> box(a)"),
        ("size", "box(string) -> int"),
        ("boxed(items)", "box(string)"),
        ("items", "string"),
        ("length", "string -> int"),
        ("'a'", "char"),
        ("@", "string"),
    ];
    for (part, ty) in expected {
        assert_eq!(type_at(part).as_deref(), Some(ty), "{part}");
    }
    assert_eq!(type_at("end"), None);
}

#[test]
fn definitions_around_a_syntax_error_keep_their_types() {
    let (_, checked) = check("a = 1;\nb = (2;\nfn c(x) {\n  y = * 3;\n  x + a\n}\nd = [b];", &Options::default());
    let types: Vec<_> = checked.bindings().into_iter().map(|(name, ty)| format!("{name}: {ty}")).collect();
    assert_eq!(types, ["a: int", "c: int -> int", "d: list(?)"]);
    assert_eq!(checked.diagnostics().len(), 2);
}

#[test]
fn the_trace_is_kept_only_on_request_and_the_result_crosses_threads() {
    assert!(check("x = [1];", &Options::default()).1.trace().is_empty());
    let (_, checked) = check("x = [1];", &Options::default().with_trace(true));
    let last = std::thread::spawn(move || checked.trace().last().map(ToString::to_string)).join().unwrap();
    assert!(last.is_some_and(|step| step.ends_with(" list(int)")));
}

#[test]
fn the_tree_shows_how_operators_group() {
    assert_eq!(tree("a or not b == c @ d @@ e and f;"), "(and (or a (not (== b (@ c (@@ d e))))) f)\n");
    assert_eq!(tree("1 - 2 - 3 * 4 ** 5 ** f(6)(7) +;"), "(+ (- (- 1 2) (* 3 (** 4 (** 5 (call (call f 6) 7))))))\n");
    assert_eq!(tree("if (a) { 1 } else { } (2);"), "(if a (block 1) (block))\n2\n");
}

#[test]
fn the_tree_shows_typedefs_and_patterns() {
    assert_eq!(tree("typedef t(a) { c(a -> list(t(a))) | d }"), "(typedef t a = (c (-> a (list (t a)))) d)\n");
    assert_eq!(
        tree("fn f(v = c(_) @ ['x'], \"s\") { v }"),
        "(define f (fn (clause (= v (@ (c _) (list 'x'))) \"s\" (block v))))\n"
    );
}
