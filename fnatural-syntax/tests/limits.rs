//! Long and deep input, on the 2 MB stack of a test thread.

use fnatural_syntax::{Options, Sources};

const LONG: usize = 50_000;
const DEEP: usize = source_core::limits::NESTING - 2;

/// The codes of the diagnostics. A text without errors must also compile.
fn codes(text: &str) -> Vec<&'static str> {
    let sources = Sources::new();
    let file = sources.add("main.fn", text);
    let checked = fnatural_syntax::check(&sources, &file, &Options::default());
    #[cfg(feature = "jvm")]
    assert_eq!(
        fnatural_syntax::compile(&checked, &codegen_jvm::Options::default()).err().filter(|_| !checked.has_errors()),
        None
    );
    checked.diagnostics().iter().map(|diagnostic| diagnostic.code()).collect()
}

fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

fn assert_accepted(text: &str) {
    assert_eq!(codes(text), [""; 0], "{}", &text[..text.len().min(80)]);
}

#[test]
fn long_rows_of_definitions_are_accepted() {
    assert_accepted(&format!("x0 = 0; {}", numbered(LONG, |n| format!("x{n} = x{};", n - 1))));
    let ring = numbered(LONG / 10, |n| format!("fn f{}(x) {{ f{n}(x) }}", n - 1));
    assert_accepted(&format!("{{ {ring} fn f{}(x) {{ f0(x) }} }}", LONG / 10));
}

#[test]
fn long_chains_of_operators_are_accepted() {
    assert_accepted(&format!("{} 1;", "1 + ".repeat(LONG)));
    assert_accepted(&format!("{} [];", "1 @ ".repeat(LONG / 5)));
    assert_accepted(&format!("{} {{ 0 }}", "if (1 < 0) { 1 } else ".repeat(LONG / 5)));
}

#[test]
fn long_lists_and_matches_are_accepted() {
    assert_accepted(&format!("[{}];", "1, ".repeat(LONG)));
    assert_accepted(&format!("fn f {{ {} (_) {{ 0 }} }} f(1);", numbered(LONG / 10, |n| format!("({n}) {{ 1 }}"))));
    assert_accepted(&format!("fn f {{ ([{}1]) {{ 1 }} (_) {{ 0 }} }} f([]);", "1, ".repeat(LONG / 10)));
}

#[test]
fn nesting_is_accepted_up_to_the_limit() {
    let nested = |open: &str, inner: &str, close: &str| format!("{}{inner}{}", open.repeat(DEEP), close.repeat(DEEP));
    assert_accepted(&nested("[", "1", "]"));
    assert_accepted(&nested("{", "1", "}"));
    assert_accepted(&format!("typedef t {{ c({}) }}", nested("list(", "int", ")")));
    assert_eq!(codes(&format!("fn f({}) {{ 1 }}", nested("[", "_", "]"))), ["pattern/not-exhaustive"]);

    let file = Sources::new().add("main.fn", nested("[", "1", "]"));
    assert_eq!(fnatural_syntax::parse(&file).to_string(), nested("(list ", "1", ")") + "\n");
}

#[test]
fn deeper_nesting_is_one_error() {
    assert_eq!(codes(&"(".repeat(200_000)), ["syntax/too-deep"]);
}

#[test]
fn a_type_that_doubles_is_checked_as_a_graph_and_cut_short_in_print() {
    let doublings = numbered(40, |n| format!("x{n} = both(x{0}, x{0});", n - 1));
    let sources = Sources::new();
    let file =
        sources.add("main.fn", format!("typedef pair(l, r) {{ both(l, r) }} y = fn (x0) {{ {doublings} x40 }};"));
    let checked = fnatural_syntax::check(&sources, &file, &Options::default());
    assert!(!checked.has_errors());
    assert!(checked.bindings()[1].1.ends_with('…'));
}

#[test]
fn a_type_that_squares_is_one_error() {
    let squarings = numbered(40, |n| format!("fn f{n}(x) {{ f{0}(f{0}(x)) }}", n - 1));
    assert_eq!(codes(&format!("fn f0(x) {{ [x] }} {squarings}")), ["limit/type-size"]);
}

#[test]
fn recovery_gets_past_any_row_of_four_tokens() {
    const TOKENS: [&str; 8] = ["{", "}", "(", ";", "fn f", "x", "\n", "if (x) { x }"];
    for row in 0..TOKENS.len().pow(4) {
        let text = [0, 3, 6, 9].map(|shift| TOKENS[row >> shift & 7]).join(" ");
        let parsed = fnatural_syntax::parse(&Sources::new().add("main.fn", text.as_str()));
        assert!(parsed.diagnostics().iter().all(|error| error.code() != "syntax/too-many-errors"), "{text}");
    }
}

#[test]
fn endless_syntax_errors_end_with_a_note_of_it() {
    let codes = codes(&"x = );\n".repeat(1000));
    assert_eq!((codes.len(), codes.contains(&"syntax/too-many-errors")), (102, true));
}
