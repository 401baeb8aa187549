//! The face that every front end has.

use mini_syntax::{Options, Sources, check, parse};

#[test]
fn the_tree_shows_where_annotations_and_suffixes_belong() {
    let text = r#"
        import a.b;
        class B extends A implements I<B> {virtual f:nil, new<X:I<X>>(x:X) extends A(1.0)->{set self.f = ()}};
        let f = \a:int->\b:char->('\n', "é").x:top;
        \()->{1}();
        let 1;
    "#;
    let parsed = parse(&Sources::new().add("main.mini", text));
    assert_eq!(parsed.diagnostics().len(), 1);
    assert_eq!(
        parsed.to_string().lines().collect::<Vec<_>>(),
        [
            "(import a b)",
            "(class B (extends A) (implements (I B)) (virtual f nil) (constructor (call (new A) 1.0) \
             (lambda (type X (I X)) (x X) (do (set (. self f) nil)))))",
            r#"(let f (lambda (a int) (do (lambda (b char) (-> top) (do (. (tuple '\n' "é") x))))))"#,
            "(call (lambda (do 1)))",
            "(error)",
        ]
    );
}

#[test]
fn a_type_is_found_by_position_in_any_module() {
    let sources = Sources::new().with_root("library");
    let module = sources.add("library/shapes.mini", "def area(side:float) { @mulf(side, side) };");
    let file = sources.add("main.mini", "import shapes; let all:array(top) = [area(2.0)];");
    let checked = check(&sources, &file, &Options::default());
    let at = |file: &mini_syntax::SourceFile, text| checked.type_at(file.id(), file.text().find(text).unwrap());
    assert_eq!(at(&module, "side").as_deref(), Some("float"));
    assert_eq!(at(&file, "area").as_deref(), Some("function(float, float)"));
    assert_eq!(at(&file, "[").as_deref(), Some("array(top)"));
    assert_eq!(at(&file, "import"), None);
    assert_eq!(checked.bindings(), [("all".to_owned(), "array(top)".to_owned())]);
}

#[test]
fn the_trace_shows_matching_and_instantiation() {
    let sources = Sources::new();
    let text = "interface S {n:top}; class K {n:int}; let f:forall<X:S>.function(X); f<K>;";
    let checked = check(&sources, &sources.add("main.mini", text), &Options::default().with_trace(true));
    assert_eq!(
        checked.trace().iter().map(ToString::to_string).collect::<Vec<_>>(),
        [
            "subtype K <: Addressable",
            "subtype K matches {n=top}",
            "subtype · int <: top",
            "instantiate forall<X:{n=top}>.function(X) as function(K)",
        ]
    );
}

#[test]
fn a_chain_of_imports_is_limited() {
    let sources = Sources::new();
    let files: Vec<_> = (0..300).map(|n| sources.add(format!("m{n}.mini"), format!("import m{};", n + 1))).collect();
    let checked = check(&sources, &files[0], &Options::default());
    assert_eq!(checked.diagnostics().iter().map(|error| error.code()).collect::<Vec<_>>(), ["limit/include-depth"]);
}

#[test]
fn deep_input_is_safe_on_a_small_stack() {
    let nested = |open: &str, core: &str, close: &str| [&open.repeat(2_400), core, &close.repeat(2_400)].concat();
    let (ty, value) = (nested("function(tuple(", "top", "))"), nested(r"\()->{(", "1", ",)}"));
    let work = move || {
        let sources = Sources::new();
        let file = sources.add("main.mini", format!("let deep:{ty} = {value};"));
        assert!(parse(&file).to_string().ends_with("))\n"));
        check(&sources, &file, &Options::default())
    };
    let checked = std::thread::Builder::new().stack_size(1 << 19).spawn(work).unwrap().join().unwrap();
    assert_eq!(checked.diagnostics(), []);
}
