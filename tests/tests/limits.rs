//! Input that is far too deep, long or wide gets its answer from every entry point, on a small stack.
//!
//! The programs are written as `expand` blocks are in the conformance cases, which test checking alone.

use std::thread;

use polyfront::{Options, Sources, Style};
use tests::markdown::expand;

const SMALL_STACK: usize = 2 << 20;

/// The code of the first error, or `None` for a program that is accepted.
type Verdict = Option<&'static str>;

const ACCEPTED: Verdict = None;
const TOO_DEEP: Verdict = Some("syntax/too-deep");
const TOO_LARGE: Verdict = Some("limit/type-size");

/// Parses, prints, checks, queries, renders, compiles and drops. Gives the verdict and the printed types.
fn exercise(extension: &str, program: &str) -> (Verdict, Vec<(String, String)>) {
    let work = || {
        let (sources, options) = (Sources::new(), Options::default());
        let file = sources.add(format!("main.{extension}"), expand(program).expect("the program is well formed"));
        polyfront::parse(&file).expect("the extension is known");
        let checked = polyfront::check(&sources, std::slice::from_ref(&file), &options).expect("it needs no Java");
        checked.type_at(file.id(), file.text().len() / 2);
        let error = checked.diagnostics().iter().find(|diagnostic| diagnostic.is_error());
        if let Some(error) = error {
            assert!(error.render(&sources, Style::Plain).len() < 10_000, "a long message for {program}");
        } else if let Err(polyfront::Error::Rejected(errors)) = checked.compile(&options) {
            panic!("{program} was not compiled: {errors:?}");
        }
        (error.map(|error| error.code()), checked.bindings())
    };
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(SMALL_STACK).spawn_scoped(scope, work);
        worker.expect("a thread starts").join().expect("nothing panics")
    })
}

fn assert_verdicts(extension: &str, table: &[(Verdict, &str)]) {
    for &(expected, program) in table {
        assert_eq!(exercise(extension, program).0, expected, "for {program}");
    }
}

#[test]
fn yeti() {
    assert_verdicts(
        "yeti",
        &[
            (TOO_DEEP, "f «6000 × {a = »x«6000 × }» = 1; ()"),
            (ACCEPTED, "«200000 × /*»«200000 × */» ()"),
            (ACCEPTED, "module main; «4900 × {a = »1«4900 × }»"),
            (ACCEPTED, "module main; f«6000 ×  x$n» = 1; f"),
            (ACCEPTED, "f x = x; println ((f«6000 ×  . f») 1)"),
            (ACCEPTED, "module main; do p0: «40 × p$n = {a = p$p, b = p$p};» p40 done"),
            (
                ACCEPTED,
                "typedef t0<a> = list<a>; «40 × typedef t$n<a> = {a is t$p<a>, b is t$p<a>};»
                 f x is t40<number> -> t40<number> = x; ()",
            ),
            (TOO_LARGE, "p0 = []; «40 × p$n = {a = p$p, b = p$p};» ()"),
        ],
    );
}

#[test]
fn cogent() {
    assert_verdicts(
        "cogent",
        &[
            (TOO_DEEP, "type T = «6000 × <A »U8«6000 ×  >»"),
            (ACCEPTED, "«200000 × {-»«200000 × -}»"),
            (ACCEPTED, "f : «4900 × (U8, »U8«4900 × )» -> U8\nf «4900 × (_, »x«4900 × )» = x"),
            (ACCEPTED, "f : U8 -> U8\nf x = «10000 × f $ »x"),
            (
                Some("limit/macro-expansion"),
                "#define M0 \"«100000 × a»\"\n«18 × #define M$n M$p, M$p\n»x : U8\nx = (M18)",
            ),
        ],
    );
}

#[test]
fn mini() {
    assert_verdicts(
        "mini",
        &[
            (TOO_DEEP, "let x:«6000 × array(»int«6000 × )»;"),
            (ACCEPTED, "let x = «4900 × {a=»1«4900 × }»;"),
            (ACCEPTED, r"let x = «4900 × \x$n:int->»x1;"),
        ],
    );
}

#[test]
fn oopsilon() {
    assert_verdicts(
        "oop",
        &[
            (TOO_DEEP, "assert «6000 × [^»Nil«6000 × ]» <: Object."),
            (ACCEPTED, "assert typeof («4900 × [:x$n | »x1«4900 × ]») <: Object."),
            (ACCEPTED, "assert typeof (1«10000 ×  negated») == Integer."),
        ],
    );
}

#[test]
fn fnatural() {
    assert_verdicts(
        "fn",
        &[
            (TOO_DEEP, "fn f(«6000 × [»x«6000 × ]») { 1 }"),
            (ACCEPTED, "«10000 × not »true;"),
            (ACCEPTED, "typedef t { c(«10000 × int -> »int) }"),
            (ACCEPTED, "fn f(«10000 × x$n = »y) { 1 }"),
        ],
    );
}

#[test]
fn many_huge_types_share_one_allowance_of_text() {
    let programs = [
        ("cogent", "#define HUGE #{ «100 × f$n_LONG : U8, »last : U8 }\n«400 × v$n : HUGE\n»"),
        ("mini", "let huge = {«100 × f$n_LONG=1, »last=1}; «400 × let v$n = huge;»"),
        (
            "fn",
            "typedef t_LONG { c } typedef p(a, b) { two(a, b) } x0 = c; «7 × x$n = two(x$p, x$p);» «400 × v$n = x7;»",
        ),
    ];
    for (extension, program) in programs {
        let (verdict, bindings) = exercise(extension, &program.replace("LONG", &"x".repeat(500)));
        let (first, last) = (&bindings[bindings.len() - 400].1, &bindings[bindings.len() - 1].1);
        assert_eq!((verdict, first.contains('…'), last.contains('…')), (ACCEPTED, false, true), "in .{extension}");
    }
}
