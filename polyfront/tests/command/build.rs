//! `build`.

use crate::Project;

const MODULE: (&str, &str) = ("src/twice.yeti", "module twice; do n: n * 2 done");
const PROGRAM: (&str, &str) = ("src/main.yeti", "println ((load twice) 21)");

#[test]
fn a_jar_is_self_contained_and_starts_at_the_first_program() {
    let project = Project::new(&[MODULE, PROGRAM, ("src/another.yeti", "println 0")]);
    project.polyfront("build src/twice.yeti src/main.yeti src/another.yeti --jar out/app.jar").output();
    assert_eq!(project.java("-jar out/app.jar").output(), "42\n");
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let project = Project::new(&[MODULE, PROGRAM]);
    project.polyfront("build --jobs 1 src --jar first.jar").output();
    project.polyfront("build --jobs 4 src --jar second.jar").output();
    assert!(project.read("first.jar") == project.read("second.jar"));
}

#[test]
fn a_folder_gets_the_runtime_on_request() {
    let project = Project::new(&[MODULE, PROGRAM]);
    project.polyfront("build src -d out").output();
    assert!(project.path("out/main.class").exists() && !project.path("out/yeti").exists());
    project.polyfront("build src -d out --with-runtime").output();
    assert_eq!(project.java("-cp out main").output(), "42\n");
}

#[test]
fn a_failed_build_leaves_the_previous_output() {
    let project = Project::new(&[MODULE, PROGRAM]);
    project.polyfront("build src --jar app.jar").output();
    let before = project.read("app.jar");
    project.write("src/main.yeti", "println absent");
    project.polyfront("build src --jar app.jar").assert_fails(1, "name/unknown");
    project.polyfront("build src -d out").assert_fails(1, "name/unknown");
    assert!(project.read("app.jar") == before && !project.path("out").exists());
}

#[test]
fn a_library_on_the_class_path_is_run_with_and_is_bundled() {
    let project = Project::new(&[MODULE, ("app/main.yeti", PROGRAM.1)]);
    project.polyfront("build src --jar lib/twice.jar").output();
    assert_eq!(project.polyfront("run --class-path lib/* app/main.yeti").output(), "42\n");
    project.polyfront("build --class-path lib/twice.jar app --jar app.jar").output();
    assert_eq!(project.java("-jar app.jar").output(), "42\n");
}

#[test]
fn a_named_java_file_is_compiled_against_the_modules() {
    let caller =
        "public class Caller { public static void main(String[] words) { System.out.println(answer.eval()); } }";
    let project =
        Project::new(&[("answer.yeti", "module answer; 6 * 7"), ("Caller.java", caller), ("Wrong.java", "class {")]);
    project.polyfront("build answer.yeti Caller.java --jar app.jar").output();
    assert_eq!(project.java("-cp app.jar Caller").output(), "42\n");
    project.polyfront("build answer.yeti Wrong.java --jar app.jar").assert_fails(1, "Wrong.java:1");
}

#[test]
fn programs_whose_classes_clash_are_refused() {
    let project = Project::new(&[("a/main.mini", r#"@write(1, "a");"#), ("b/main.mini", r#"@write(1, "b");"#)]);
    project.polyfront("build a b -d out").assert_fails(1, "two of the files compile to the class");
}
