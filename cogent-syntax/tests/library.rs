//! The crate as a dependency sees it. The language's rules are tested by the conformance suite.

use cogent_syntax::{Checked, Options, Sources, check, parse};
use typing_core::StepKind;

const PROGRAM: &str = "\
#define STEP 4
type Buffer
type File = { size : U32, cache : Buffer }
type Outcome a = <Done a | Failed U8 U16>
length : all a. a! -> U32
@ Grows a file.
grow : (File, Outcome U8) -> (File, U32)
grow (file { size }, outcome) =
  let n = length file.cache !file
  and Done k <= outcome |> Failed _ _ -> (file { size }, 'a' | 0 -> 1
                                                             | _ -> 2)
  in if | n > 0x10 -> (file { size = size + STEP }, upcast k)
        | else -> ((\\f => f) file { size }, n)
";

fn checked(text: &str) -> Checked {
    let sources = Sources::new();
    check(&sources, &sources.add("main.cogent", text), &Options::default())
}

fn codes(checked: &Checked) -> Vec<&'static str> {
    checked.diagnostics().iter().map(|diagnostic| diagnostic.code()).collect()
}

#[test]
fn gives_the_type_at_a_position() {
    let sources = Sources::new();
    let file = sources.add("main.cogent", PROGRAM);
    let checked = check(&sources, &file, &Options::default());
    assert_eq!(codes(&checked), [""; 0]);
    let type_at = |text: &str| checked.type_at(file.id(), PROGRAM.find(text).unwrap());
    assert_eq!(type_at("length :").as_deref(), Some("all a. a! -> U32"));
    assert_eq!(type_at("length file").as_deref(), Some("Buffer! -> U32"));
    assert_eq!(type_at("file { size }, outcome").as_deref(), Some("File take size"));
    assert_eq!(type_at("file.cache").as_deref(), Some("(File take size)!"));
    assert_eq!(type_at("0x10").as_deref(), Some("U32"));
    assert_eq!(type_at("k <=").as_deref(), Some("U8"));
    assert_eq!(type_at("Grows"), None);
}

#[test]
fn traces_only_when_asked() {
    let sources = Sources::new();
    let file = sources.add("main.cogent", "same : all a. a -> a\nflag : Bool\nflag = same True");
    assert!(check(&sources, &file, &Options::default()).trace().is_empty());
    let traced = check(&sources, &file, &Options::default().with_trace(true));
    let steps = traced.trace().iter().map(|step| (step.kind(), step.detail(), &file.text()[step.span().range()]));
    assert_eq!(
        steps.take(2).collect::<Vec<_>>(),
        [(StepKind::Instantiate, "a -> a as _ -> _", "same"), (StepKind::Subtype, "Bool <: _", "True")]
    );
}

#[test]
fn prints_how_expressions_group() {
    let tree = |body: &str| parse(&Sources::new().add("main.cogent", format!("k : T\nk = {body}"))).to_string();
    for (body, grouped) in [
        ("a - b - c * d", "(- (- a b) (* c d))"),
        ("a || b && c .|. d == e", "(|| a (&& b (.|. c (== d e))))"),
        ("f o g o h $ x : T", "(apply (o f (o g h)) (: x T))"),
        ("not p x.y", "(apply (not p) (. x y))"),
        ("Some g r { a } None", "(Some (tuple g (put r (a a)) (None (tuple))))"),
        ("let x = f[_, T] !y in a; b", "(block (let x (! (instance f _ T) y)) a b)"),
    ] {
        assert_eq!(tree(body), format!("(value k T (= {grouped}))\n"));
    }
}

#[test]
fn refuses_a_long_chain_of_includes() {
    let sources = Sources::new();
    let files: Vec<_> =
        (0..300).map(|n| sources.add(format!("{n}.cogent"), format!("include \"{}.cogent\"", n + 1))).collect();
    assert_eq!(codes(&check(&sources, &files[0], &Options::default())), ["limit/include-depth"]);
}

#[test]
fn deep_and_long_programs_need_little_stack() {
    let nested = |open: &str, core: &str| format!("{}{core}{}", open.repeat(4_900), ")".repeat(4_900));
    let definitions: String = (1..50_000).map(|n| format!("k{n} : U8\nk{n} = k{}\n", n - 1)).collect();
    let programs = [
        format!(
            "k : {}\nk = {}\nj : U8\nj = let {} = k in x",
            nested("(U8, ", "U8"),
            nested("(1, ", "1"),
            nested("(_, ", "x")
        ),
        format!("#define F(x) x\n#if {}\nk : U8\nk = {}0\n#endif", nested("(", "1"), "F(1) + ".repeat(50_000)),
        format!("k0 : U8\n{definitions}"),
    ];
    let work = move || {
        for program in programs {
            assert_eq!(codes(&checked(&program)), [""; 0]);
        }
        let file = Sources::new().add("main.cogent", format!("k : U8\nk = {}1", "1 + ".repeat(50_000)));
        assert!(parse(&file).to_string().ends_with(" 1) 1)))\n"));
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn any_cut_in_a_program_gives_few_and_located_errors() {
    for start in 0..PROGRAM.len() {
        for end in [start + 1, start + 5, PROGRAM.len()] {
            let text = format!("{}{}", &PROGRAM[..start], PROGRAM.get(end..).unwrap_or_default());
            let checked = checked(&text);
            assert!(checked.diagnostics().len() <= 5, "{text}\n{:#?}", checked.diagnostics());
            assert!(checked.diagnostics().iter().all(|found| found.span().end() <= text.len()), "{text}");
        }
    }
}
