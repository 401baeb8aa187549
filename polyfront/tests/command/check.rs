//! `check`, `types` and `parse`.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::{Finished, Project, finish};

fn objects(finished: &Finished) -> Vec<Value> {
    finished.stdout.lines().map(|line| serde_json::from_str(line).expect("one object a line")).collect()
}

fn unknown_names(count: usize) -> String {
    (0..count).map(|number| format!("fn f{number}() {{ absent{number} }}\n")).collect()
}

#[test]
fn a_correct_program_passes_in_silence() {
    let project = Project::new(&[("Ünï cödé/ONE.FN", "fn one() { 1 }")]);
    let finished = finish(project.command("check").arg("Ünï cödé/ONE.FN"), "");
    assert_eq!((finished.status, finished.stdout, finished.stderr), (0, String::new(), String::new()));
}

#[test]
fn errors_go_to_standard_error_or_as_json_to_standard_output() {
    let project = Project::new(&[("a.fn", &unknown_names(1))]);
    let human = project.polyfront("check a.fn");
    human.assert_fails(1, "--> a.fn:1:11");
    assert!(human.stdout.is_empty() && human.stderr.ends_with("`polyfront explain name/unknown`.\n"));
    let json = project.polyfront("check --format json a.fn");
    let [error] = &objects(&json)[..] else { panic!("{json:#?}") };
    let place = ["severity", "code", "file", "line", "column", "end_line", "end_column"].map(|key| &error[key]);
    assert_eq!(json!(place), json!(["error", "name/unknown", "a.fn", 1, 11, 1, 18]));
    assert!(json.status == 1 && json.stderr.is_empty());
}

#[test]
fn a_folder_stands_for_its_sources_in_every_language() {
    let names = ["src/a.cogent", "src/b.fn", "src/c.mini", "src/d.OOP", "src/deep/e.yeti"];
    let project = Project::new(&[("src/.hidden/f.fn", ")"), ("src/notes.txt", ")")]);
    names.iter().for_each(|name| project.write(name, ")"));
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", project.path("src/deep/circle")).unwrap();
    for arguments in ["src", "--jobs 1 src src/b.fn"] {
        let reported = objects(&project.polyfront(&format!("check --format json {arguments}")));
        assert_eq!(reported.iter().map(|error| &error["file"]).collect::<Vec<_>>(), names);
    }
}

#[test]
fn roots_and_macros_reach_the_front_end() {
    let main = "include <shared.cogent>\n#if SIZE == 2 && defined(ON)\n#else\nwrong\n#endif\n";
    let project = Project::new(&[("main.cogent", main), ("lib/shared.cogent", "type Size = U32\n")]);
    project.polyfront("check -I lib -D SIZE=2 -DON main.cogent").output();
    project.polyfront("check -I lib -D SIZE=2 main.cogent").assert_fails(1, "main.cogent:4");
    project.polyfront("check -D SIZE=2 -DON main.cogent").assert_fails(1, "shared.cogent");
}

#[test]
fn an_error_in_a_file_that_two_others_import_is_reported_once() {
    let project = Project::new(&[("a.mini", "import c;"), ("b.mini", "import c;"), ("c.mini", "let x:int = absent;")]);
    assert_eq!(objects(&project.polyfront("check --format json .")).len(), 1);
}

#[test]
fn people_are_shown_a_limited_number_of_diagnostics() {
    let project = Project::new(&[("a.fn", &unknown_names(60))]);
    let shown = |arguments| project.polyfront(arguments).stderr.matches("error[").count();
    assert_eq!([shown("check a.fn"), shown("check --max-diagnostics 0 a.fn")], [50, 60]);
    project.polyfront("check --max-diagnostics 2 a.fn").assert_fails(1, "60 errors, 58 not shown");
    assert_eq!(objects(&project.polyfront("check --format json a.fn")).len(), 60);
}

#[test]
fn colour_is_for_terminals_and_for_those_who_ask() {
    let project = Project::new(&[("a.fn", &unknown_names(1))]);
    let is_coloured = |arguments, variables: &[&str]| {
        finish(project.command(arguments).envs(variables.iter().map(|name| (name, "1"))), "").stderr.contains('\x1b')
    };
    assert!(!is_coloured("check a.fn", &[]));
    assert!(is_coloured("check --color always a.fn", &["NO_COLOR"]));
    assert!(is_coloured("check a.fn", &["CLICOLOR_FORCE"]));
    assert!(!is_coloured("check a.fn", &["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_status() {
    let project = Project::new(&[("a.fn", &unknown_names(3))]);
    for (arguments, status) in [("check --format json a.fn", 1), ("parse a.fn", 0), ("explain", 0), ("--help", 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = project.command(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(status), Vec::new()), "{arguments}");
    }
}

#[test]
fn the_trace_has_places_and_keeps_out_of_json() {
    let project = Project::new(&[("a.fn", "fn twice(f, x) { f(f(x)) }")]);
    let trace = project.polyfront("check --trace a.fn").output();
    assert!(trace.lines().all(|step| step.starts_with("a.fn:1:")) && trace.contains("generalise"), "{trace}");
    let json = project.polyfront("check --trace --format json a.fn");
    assert_eq!((json.stdout, json.stderr), (String::new(), trace));
}

#[test]
fn types_are_printed_only_for_a_correct_program() {
    let project = Project::new(&[("a.fn", "fn next(n) { n + 1 }"), ("b.fn", &unknown_names(1))]);
    assert_eq!(project.polyfront("types a.fn").output(), "next : int -> int\n");
    assert_eq!(project.polyfront("types --format json a.fn").output(), "{\"next\":\"int -> int\"}\n");
    let wrong = project.polyfront("types --format json b.fn");
    wrong.assert_fails(1, "name/unknown");
    assert_eq!(wrong.stdout, "");
}

#[test]
fn parse_judges_syntax_alone() {
    let project = Project::new(&[("a.fn", &unknown_names(1)), ("b.fn", "fn (")]);
    assert!(project.polyfront("parse a.fn").output().contains("absent0"));
    project.polyfront("parse b.fn").assert_fails(1, "error[syntax/");
}
