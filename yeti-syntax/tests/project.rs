//! Finding modules, as projects lay them out.

use std::num::NonZero;

use source_core::Sources;
use yeti_syntax::{Checked, Options};

/// Files are `(path, text)`, and the first `named` of them are the ones to check.
fn check(roots: &[&str], named: usize, files: &[(&str, &str)]) -> Checked {
    let sources = roots.iter().fold(Sources::new(), |sources, root| sources.with_root(root));
    let files: Vec<_> = files.iter().map(|&(path, text)| sources.add(path, text)).collect();
    yeti_syntax::check_all(&sources, &files[..named], &Options::default())
}

fn codes(checked: &Checked) -> Vec<&str> {
    checked.diagnostics().iter().map(|diagnostic| diagnostic.code()).collect()
}

#[track_caller]
fn assert_first_is(expected: &str, checked: &Checked) {
    assert_eq!(checked.diagnostics(), []);
    assert_eq!(checked.bindings()[0].1, expected);
}

#[test]
fn the_root_is_above_the_package_folders() {
    let files = [("src/a/b/main.yeti", "module a.b.main; load a.c.one"), ("src/a/c/one.yeti", "module a.c.one; 1")];
    assert_first_is("number", &check(&[], 1, &files));
}

#[test]
fn the_root_may_be_above_the_current_folder() {
    let files = [("main.yeti", "module a.b.main; load a.c.one"), ("../../a/c/one.yeti", "module a.c.one; 1")];
    assert_first_is("number", &check(&[], 1, &files));
}

#[test]
fn package_folders_may_be_left_out() {
    let files = [("src/main.yeti", "module a.b.main; load a.c.one"), ("src/one.yeti", "module a.c.one; 1")];
    assert_first_is("number", &check(&[], 1, &files));
}

#[test]
fn a_namesake_in_another_package_is_passed_over() {
    let files = [
        ("app/main.yeti", "module main; load a.one"),
        ("app/one.yeti", "module b.one; 'wrong'"),
        ("lib/one.yeti", "module a.one; 1"),
    ];
    assert_first_is("number", &check(&["lib"], 1, &files));
}

#[test]
fn earlier_roots_come_first() {
    let files =
        [("main.yeti", "module main; load one"), ("x/one.yeti", "module one; 1"), ("y/one.yeti", "module one; 'one'")];
    assert_first_is("number", &check(&["x", "y"], 1, &files));
    assert_first_is("string", &check(&["y", "x"], 1, &files));
}

#[test]
fn a_module_may_lie_beside_the_folder_of_its_name() {
    let files = [("a/b.yeti", "module a.b; [load a.b.c]"), ("a/b/c.yeti", "module a.b.c; 1")];
    assert_first_is("list<number>", &check(&[], 1, &files));
}

#[test]
fn module_names_ignore_case() {
    let files = [
        ("main.yeti", "module Main; [load Util.Text, load util.text] ++ [(load Big).same (load util.Text)]"),
        ("util/text.YETI", "module util.TEXT; typedef opaque t = number; 1 as t"),
        ("Big.yeti", "module big; {same x = if true then x else load util.text fi}"),
    ];
    assert_eq!(codes(&check(&[], 1, &files)), [""; 0]);
}

#[test]
fn a_missing_module_lists_where_it_was_sought() {
    let checked = check(&["lib"], 1, &[("src/main.yeti", "load a.gone; println (from gone (load a.gone))")]);
    assert_eq!(codes(&checked), ["module/not-found"]);
    let notes = checked.diagnostics()[0].notes();
    assert_eq!(notes, ["it was sought as src/a/gone.yeti, lib/a/gone.yeti, src/gone.yeti, lib/gone.yeti"]);
}

#[test]
fn each_fault_of_layout_is_one_error() {
    let cases = [
        ("load one", "one.yeti", "println 1", "module/not-a-module"),
        ("load one", "one.yeti", "module a.one; 1", "module/wrong-name"),
        ("_ = load one + 1", "one.yeti", "module two; 1", "module/wrong-name"),
        ("load one", "one.yeti", "\0\0\0\0\x01\x02", "syntax/binary-file"),
        ("load one; f 1", "one.yeti", "module one; f x = (x; {f}", "syntax/unclosed"),
        ("load yeti.lang.compiler.eval; evaluateYetiCode", "unused.yeti", "", "module/unsupported"),
        ("_ = load old; _ = load old", "old.yeti", "module old: deprecated; 1", "module/deprecated"),
    ];
    for (main, path, text, code) in cases {
        assert_eq!(codes(&check(&[], 1, &[("main.yeti", main), (path, text)])), [code], "for {text}");
    }
    let twins = [("x/one.yeti", "module one; 1"), ("y/one.yeti", "module One; 1")];
    assert_eq!(codes(&check(&[], 2, &twins)), ["module/duplicate"]);
}

#[test]
fn a_cycle_is_shown_once_and_checking_goes_on() {
    let files = [
        ("main.yeti", "println (load a + 'one')"),
        ("a.yeti", "module a; 1 + load b"),
        ("b.yeti", "module b; 1 + load c"),
        ("c.yeti", "module c; 1 + load a"),
    ];
    let checked = check(&[], 1, &files);
    assert_eq!(codes(&checked), ["module/cycle", "type/mismatch"]);
    assert_eq!(checked.diagnostics()[0].message(), "these modules load one another: c -> a -> b -> c");
    let checked = check(&[], 1, &[("a.yeti", "module a; load a")]);
    assert_eq!(checked.diagnostics()[0].message(), "`a` loads itself");
}

#[test]
fn results_do_not_depend_on_threads() {
    const MODULES: usize = 300;
    let sources = Sources::new();
    let files: Vec<_> = (0..MODULES)
        .map(|index| {
            let (near, far) = ((index + 1) % MODULES, (index * 7 + 3) % MODULES);
            let fault = if index % 10 == 0 { "'fault'" } else { "1" };
            sources.add(format!("m{index}.yeti"), format!("module m{index}; load m{near} + load m{far} + {fault}"))
        })
        .collect();
    let diagnostics = |threads| {
        let options = Options::default().with_threads(NonZero::new(threads).unwrap());
        yeti_syntax::check_all(&sources, &files[..5], &options).diagnostics().to_vec()
    };
    let alone = diagnostics(1);
    assert_eq!(alone.iter().filter(|diagnostic| diagnostic.code() == "type/mismatch").count(), MODULES / 10);
    assert_eq!(diagnostics(8), alone);
}

#[test]
fn any_loaded_file_answers_for_its_types() {
    let sources = Sources::new();
    let library = sources.add("one.yeti", "module one; word = 'one'; strLength word");
    let main = sources.add("main.yeti", "println [load one]");
    let checked = yeti_syntax::check(&sources, &main, &Options::default());
    let answer = std::thread::spawn(move || [checked.type_at(library.id(), 12), checked.type_at(main.id(), 8)]);
    assert_eq!(answer.join().unwrap(), [Some("string".to_owned()), Some("list<number>".to_owned())]);
}

#[test]
fn only_a_program_sees_the_classes_of_modules_that_it_does_not_load() {
    let shapes = ("geo/shapes.yeti", "module geo.shapes; class Circle int radius() 3 end");
    let program = ("main.yeti", "println new geo.Circle()#radius()");
    assert_eq!(codes(&check(&[], 2, &[program, shapes])), [""; 0]);
    let module = ("user.yeti", "module user; new geo.Circle()#radius()");
    assert_eq!(codes(&check(&[], 2, &[module, shapes])), ["java/unknown-class"]);
}
