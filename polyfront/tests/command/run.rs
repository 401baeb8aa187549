//! `run`, and its cache.

use std::time::Duration;
use std::{fs, thread};

use crate::{Project, finish};

const HELLO: (&str, &str) = ("hello.mini", r#"@write(1, "hello\n");"#);

#[test]
fn arguments_input_output_and_status_are_passed_on() {
    let source = r#"for _argv println; println (readln ()); eprintln "warned"; sysExit 7"#;
    let project = Project::new(&[("écho.yeti", source)]);
    let mut command = project.command("run écho.yeti");
    let finished = finish(command.args(["--help", "--", "-I", "two words", "", "ü"]).env("LC_ALL", "C"), "naïve\n");
    assert_eq!(finished.stdout, "--help\n--\n-I\ntwo words\n\nü\nnaïve\n");
    assert_eq!((finished.status, finished.stderr.as_str()), (7, "warned\n"));
    assert!(project.list(".temporary").is_empty());
}

#[test]
fn a_program_with_errors_does_not_start() {
    let finished = Project::new(&[("a.yeti", "println 1; println absent")]).polyfront("run a.yeti");
    finished.assert_fails(1, "name/unknown");
    assert_eq!(finished.stdout, "");
}

#[test]
fn the_stack_is_deep() {
    let project =
        Project::new(&[("a.yeti", "depth n = if n == 0 then 0 else 1 + depth (n - 1) fi; println (depth 500000)")]);
    assert_eq!(project.polyfront("run --no-optimise a.yeti").output(), "500000\n");
}

#[test]
fn concurrent_runs_fill_the_cache_and_a_damaged_one_is_mended() {
    let project = Project::new(&[HELLO]);
    let run = || {
        let finished = project.polyfront("run hello.mini");
        assert_eq!((finished.status, finished.stdout.as_str(), finished.stderr.as_str()), (0, "hello\n", ""));
    };
    for _round in ["jar", "archive"] {
        thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(run))));
    }
    let [runtime] = &project.list(".cache")[..] else { panic!("expected one runtime") };
    let is_archive = |entry: fs::DirEntry| entry.path().extension().is_some_and(|extension| extension == "jsa");
    let has_archive = || fs::read_dir(runtime).unwrap().flatten().any(is_archive);
    let mut waiting = (0..1_200).map(|_| thread::sleep(Duration::from_millis(100)));
    assert!(waiting.any(|()| has_archive()), "no archive was made in the background");
    run();
    fs::write(runtime.join("runtime.jar"), "damaged").unwrap();
    run();
    assert!(project.list(".temporary").is_empty());
}

#[test]
fn a_cache_that_cannot_be_written_is_done_without() {
    let project = Project::new(&[HELLO, (".cache", "a file, not a folder")]);
    assert_eq!(project.polyfront("run hello.mini").output(), "hello\n");
}

#[test]
fn only_running_needs_java() {
    let project = Project::new(&[HELLO]);
    let without_java = |arguments| finish(project.command(arguments).env_remove("JAVA_HOME").env("PATH", ""), "");
    without_java("build hello.mini --jar hello.jar").output();
    without_java("run hello.mini").assert_fails(2, "cannot find Java");
}
