//! The shape of trees, recovery from faults, and hostile input.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use source_core::{Sources, limits};

fn parse(text: impl Into<Vec<u8>>) -> (String, Vec<String>) {
    let file = Sources::new().add("test.yeti", text);
    let parsed = yeti_syntax::parse(&file);
    let describe = |found: &source_core::Diagnostic| format!("{} {}", file.line(found.span().start()), found.code());
    let tree = parsed.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
    (tree, parsed.diagnostics().iter().map(describe).collect())
}

#[track_caller]
fn assert_trees(cases: &[(&str, &str)]) {
    for (text, tree) in cases {
        assert_eq!(parse(*text), (format!("(program {tree})"), Vec::new()), "for {text}");
    }
}

/// Each text must parse as the one beside it, whose parentheses or spacing leave no doubt.
#[track_caller]
fn assert_alike(cases: &[(&str, &str)]) {
    for (text, explicit) in cases {
        assert_eq!(parse(*text), (parse(*explicit).0, Vec::new()), "for {text}");
    }
}

#[track_caller]
fn assert_faults(text: &str, faults: &[&str]) -> String {
    let (tree, found) = parse(text);
    assert_eq!(found, faults, "for {text}");
    tree
}

#[test]
fn operators_group_by_precedence() {
    assert_alike(&[
        ("a + b * c d", "a + (b * (c d))"),
        ("a - b - c", "(a - b) - c"),
        ("a :: b ++ c :. d", "a :: (b ++ (c :. d))"),
        ("a or b and c", "(a or b) and c"),
        ("a `f` b + c . d", "(a `f` (b + c)) . d"),
        ("a == b ^ c", "(a == b) ^ c"),
        ("a with b * c", "(a with b) * c"),
        ("not a == b and c", "(not (a == b)) and c"),
        ("f not a == b", "f (not (a == b))"),
        ("-f x", "(-f) x"),
        ("f -1", "f - 1"),
        ("f \\x.y z", "f (\\(x.y)) z"),
        ("f a->b.c", "f ((a->b).c)"),
        ("a loop b := c loop d", "a loop ((b := c) loop d)"),
        ("a |> b is t |> c", "((a |> b) is t) |> c"),
        ("a + b is t * c", "((a + b) is t) * c"),
        ("a := b is t", "a := (b is t)"),
        ("a ^ b + c instanceof D", "a ^ ((b + c) instanceof D)"),
        ("f if a then b else: c d", "f (if a then b else c d fi)"),
    ]);
}

#[test]
fn white_space_decides_dots_and_brackets() {
    assert_trees(&[
        ("f a .b", "(apply f (field a b))"),
        ("a.\nb", "(field a b)"),
        ("a . b", "(infix a . b)"),
        ("(f).(g)", "(infix f . g)"),
        ("a.(+)", "(field a +)"),
        ("(.a.b)", "(select a b)"),
        ("(. a)", "(section . a)"),
        ("a[1]", "(index a 1)"),
        ("a [1]", "(apply a (list 1))"),
        ("f a[1, 2]", "(apply (apply f a) (list 1 2))"),
        ("f[1..2]", "(apply f (list (range 1 2)))"),
        ("f[]", "(apply f (list))"),
        ("a[f x; 1]", "(index a (sequence (apply f x) 1))"),
        ("[(1..2)]", "(list (range 1 2))"),
        ("f a#b (c)", "(apply (apply f (member a b)) c)"),
        ("a#b (c, d)", "(call a b c d)"),
        ("a#class()", "(call a class)"),
    ]);
}

#[test]
fn sections_and_bindings_lose_their_sugar() {
    assert_trees(&[
        ("(1 + 2 *)", "(apply * (infix 1 + 2))"),
        ("(* 1 + 2)", "(section * (infix 1 + 2))"),
        ("(- 1)", "(apply negate 1)"),
        ("(-)", "-"),
        ("(a,)", "a"),
        ("{a;}", "(structure (= norec a a))"),
        ("case a of b:; c esac", "(case a (option b c))"),
        ("(_ x = x)", "(lambda x x)"),
        ("[f x = f]", "(list (recursive f (lambda x f)))"),
        ("(+) {a, b = c} () = a; 1", "(sequence (let + (lambda (structure (= a a) (= b c)) () a)) 1)"),
        ("\\case of A x: x esac", "(lambda \\case (case \\case (option (variant A x) x)))"),
        ("{get, get a () = 1}", "(structure (= norec get get) (get a (lambda () 1)))"),
        (
            "case a of b: f b; c; [d]: 1; ... esac",
            "(case a (option b (sequence (apply f b) c)) (option (list d) 1) ...)",
        ),
    ]);
}

#[test]
fn literals_have_their_values() {
    assert_trees(&[
        ("[0x1F, 0o17, 010, 3., 1.5, 2e, 1.e-2]", "(list 31 15 10 3 1.5 2e0 1e-2)"),
        ("9223372036854775808", "9223372036854775808"),
        ("'it''s \\n'", r#""it's \\n""#),
        (r#""a\ /* gap */ "b\u00e9\t""#, r#""abé\t""#),
        (r#""a\(f ")")b""#, r#"(interpolate "a" (apply f ")") "b")"#),
        (r#""""a""b""""#, r#""a\"\"b""#),
    ]);
}

#[test]
fn types_take_symbols_apart() {
    assert_alike(&[
        ("x is list<list<^a>>->~B[]", "x is (list< list< ^a > >) -> (~B[])"),
        ("f x is t!<'a>= 1; 2", "f x is t! <'a> = 1; 2"),
        ("x is A B c | D. e → f", "x is (A (B c) | D. e) -> f"),
        ("x is A a |> f", "(x is A a) |> f"),
    ]);
}

#[test]
fn class_members_are_told_apart() {
    assert_trees(&[(
        "class A(int n) extends B(n), C f () = [end], void g() x = 1; x, static a.D[] h(int i) i end; 1",
        "(sequence (class A (parameter int n) (extends B n) (extends C) (let f (lambda () (list end))) \
         (method void g (sequence (let x 1) x)) (static method a.D[] h (parameter int i) i)) 1)",
    )]);
}

#[test]
fn independent_faults_are_each_reported_once() {
    let tree = assert_faults(
        "a = 1 + * 2;\nb = (3;\nc = \"four;\nd = if a then 5;\ne = 6\nf x = [7 8;\nvar g := 9;\n[a, b, c, d, e, f, g]",
        &[
            "1 syntax/unexpected-token",
            "2 syntax/unclosed",
            "3 syntax/unclosed-literal",
            "4 syntax/unclosed",
            "5 syntax/missing-separator",
            "6 syntax/unclosed",
            "7 syntax/unexpected-token",
        ],
    );
    for name in ["a", "b", "c", "d", "e", "f", "(var g)"] {
        assert!(tree.contains(&format!("(let {name} <invalid>)")), "{name} is not bound in {tree}");
    }
}

#[test]
fn a_fault_spoils_only_its_statement() {
    let tree = assert_faults("f x = (y = 1x; y); f", &["1 syntax/bad-literal"]);
    assert_eq!(tree, "(program (sequence (let f (lambda x (sequence (let y <invalid>) y))) f))");
}

#[test]
fn common_slips_give_one_diagnostic() {
    let slips = [
        ("x = (1 + 2];\nx", "1 syntax/unexpected-token"),
        ("f (1, 2);\nx", "1 syntax/unexpected-token"),
        ("f = do x: x fi;\nf", "1 syntax/unexpected-token"),
        ("f = do x:\n  if x then 1\ndone;\nf", "3 syntax/unexpected-token"),
        ("f x =\n  case x of\n  A a: 1;\n  B b: 2;\ng = 1;\ng", "2 syntax/unclosed"),
        ("case x of\nA a: 1\nB b: 2;\nC c: 3\nesac", "3 syntax/unexpected-token"),
        ("s = {a = 1\n     b = 2};\ns", "1 syntax/missing-separator"),
        ("s = {a = 1; b = 2};\ns", "1 syntax/missing-result"),
        ("x = 1 y = 2;\ny", "1 syntax/missing-separator"),
        ("f 0 = 1;\nf", "1 syntax/bad-binding"),
        ("if x = 1 then 2 fi", "1 syntax/missing-result"),
        ("x is {a 'a, b is 'b};\ny = 'c';\ny", "1 syntax/unexpected-token"),
        ("typedef t = list<number;\n1", "1 syntax/unexpected-token"),
        ("println “hello”;\n1", "1 syntax/unexpected-character"),
        ("a\u{200B}b = 1;\n1", "1 syntax/unexpected-character"),
        ("x = 1;\n/* /* */\nx", "2 syntax/unclosed-comment"),
        ("x = \"a \\(1 + 2\";\nx", "1 syntax/unclosed-literal"),
        ("s = \"two\nlines\";\nx = );\ns", "3 syntax/unexpected-token"),
    ];
    for (text, fault) in slips {
        assert_faults(text, &[fault]);
    }
}

#[test]
fn undecodable_bytes_matter_only_outside_comments() {
    let severities = |bytes: &[u8]| {
        let parsed = yeti_syntax::parse(&Sources::new().add("test.yeti", bytes));
        parsed.diagnostics().iter().map(|found| (found.code(), found.is_error())).collect::<Vec<_>>()
    };
    assert_eq!(severities(b"f x /* caf\xE9 */ = 1; 2 // \xE9"), [("syntax/encoding", false)]);
    assert_eq!(severities(b"'caf\xE9'"), [("syntax/encoding", true)]);
    assert_eq!(severities(b"caf\xE9 = 1; 2"), [("syntax/encoding", true)]);
}

#[test]
fn deep_nesting_is_refused_once() {
    let openers = ["(", "[", "a[", "{a = ", "\\", "not ", "do: ", "if ", "if a then b else: ", "\"\\(", "class A x = "];
    let inside = [("x is ", "("), ("x is ", "list<"), ("x is ", "A "), ("case x of ", "A "), ("case x of a: 1; ", "[")];
    for (start, opener) in openers.map(|opener| ("", opener)).into_iter().chain(inside) {
        let (_, faults) = parse(format!("{start}{}", opener.repeat(limits::NESTING + 10)));
        assert_eq!(faults, ["1 syntax/too-deep"], "for {opener}");
    }
    assert_trees(&[(&format!("{}1{}", "(".repeat(limits::NESTING), ")".repeat(limits::NESTING)), "1")]);
}

#[test]
fn long_flat_input_is_accepted() {
    for part in ["x = 1;", "1 + ", "1 :: ", "f ", "a."] {
        assert_eq!(parse(format!("{}x", part.repeat(20_000))).1, [""; 0], "for {part}");
    }
}

const PIECES: &str = "( ) [ ] { } , ; : = . .. ... \\ \" ' \"\\( ` `` /* */ // - -> < > | # ~ ^ ! := :: é → \u{200B} \n \
    1 0x a B _ end extends do done if then elif else else: fi case of esac try catch finally yrt class new load import \
    typedef is as not loop with var norec get module static instanceof classOf";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_part_is_dropped_without_an_error(
        pieces in prop::collection::vec((prop::sample::select(PIECES.split(' ').collect::<Vec<_>>()), any::<bool>()), 0..24)
    ) {
        let text: String = pieces.iter().flat_map(|&(piece, spaced)| [piece, if spaced { " " } else { "" }]).collect();
        let (tree, faults) = parse(text);
        prop_assert!(!tree.contains("<invalid>") || !faults.is_empty());
    }
}
