//! Wrong usage, help and explanations.

use crate::Project;

#[test]
fn what_cannot_be_done_has_status_2_and_says_why() {
    let project = Project::new(&[("notes/a.txt", ""), ("a.oop", "class A end"), ("m.yeti", "module m; 1")]);
    for (arguments, message) in [
        ("", "Usage"),
        ("check", "<PATH>"),
        ("check absent.fn", "cannot find absent.fn"),
        ("check notes/a.txt", "cannot tell the language of notes/a.txt"),
        ("check notes", "there is no .yeti, .cogent, .mini, .fn or .oop file in notes"),
        ("check --jobs 0 a.oop", "--jobs"),
        ("check -D =1 a.oop", "a macro's name"),
        ("types notes", "notes is a folder"),
        ("run a.oop", "Oopsilon can be checked, but not compiled or run"),
        ("run m.yeti", "m.yeti is a module"),
        ("build m.yeti", "--jar"),
        ("build m.yeti -d out --jar out.jar", "cannot be used with"),
        ("build m.yeti -d notes/a.txt", "cannot write notes/a.txt"),
        ("explain syntax/encodign", "did you mean `syntax/encoding`?"),
    ] {
        project.polyfront(arguments).assert_fails(2, message);
    }
}

#[test]
fn every_help_page_has_an_example() {
    let project = Project::new(&[]);
    for command in ["", "check", "types", "run", "build", "parse", "explain"] {
        let help = project.polyfront(&format!("{command} --help")).output();
        assert!(help.contains("Example") && help.contains(&format!("\n  polyfront {command}")), "{help}");
    }
}

#[test]
fn explain_gives_the_reason_and_both_examples() {
    let project = Project::new(&[]);
    let page = project.polyfront("explain syntax/unexpected-character").output();
    assert!(
        page.contains("Wrong:\n\n    let greeting = “hello”;\n\nMended:\n\n    let greeting = \"hello\";\n"),
        "{page}"
    );
    let page = project.polyfront("explain --language fnatural type/mismatch").output();
    assert!(page.starts_with("type/mismatch in F♮\n") && !page.contains("in Yeti\n"), "{page}");
    assert!(project.polyfront("explain").output().lines().any(|code| code == "syntax/too-deep"));
}
