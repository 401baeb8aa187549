//! Jars and folders are reproducible, and are written whole or not at all.

use std::fs;
use std::path::Path;

use codegen_jvm::class_path::ClassPath;
use codegen_jvm::output::Bundle;

fn bundle<'a>(files: &[(&str, &'a str)]) -> Bundle<'a> {
    let mut bundle = Bundle::new();
    files.iter().for_each(|(path, text)| bundle.add_resource(*path, text.as_bytes()));
    bundle
}

fn contents(path: &Path) -> Vec<String> {
    let files = ClassPath::new().with_entries([path]).resources().expect("the output is readable");
    files.iter().map(|(path, bytes)| format!("{path}={}", String::from_utf8_lossy(bytes))).collect()
}

#[test]
fn the_same_files_give_the_same_jar() {
    let folder = tempfile::tempdir().unwrap();
    let (first, second) = (folder.path().join("new/first.jar"), folder.path().join("second.jar"));
    bundle(&[("a", "1"), ("b/c", "2")]).write_jar(&first).unwrap();
    bundle(&[("b/c", "2"), ("a", "1"), ("a", "hidden")]).write_jar(&second).unwrap();
    assert_eq!(fs::read(first).unwrap(), fs::read(second).unwrap());
}

#[test]
fn a_long_main_class_is_folded_in_the_manifest() {
    let folder = tempfile::tempdir().unwrap();
    let jar = folder.path().join("main.jar");
    let mut bundle = Bundle::new();
    bundle.set_main_class(&format!("a/{}", "é".repeat(30)));
    bundle.write_jar(&jar).unwrap();
    let expected = format!("Manifest-Version: 1.0\r\nMain-Class: a.{}\r\n é\r\n\r\n", "é".repeat(29));
    assert_eq!(contents(&jar), [format!("META-INF/MANIFEST.MF={expected}")]);
}

#[test]
fn a_class_path_is_merged_without_its_signatures() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second, merged] = ["first.jar", "second", "merged"].map(|name| folder.path().join(name));
    bundle(&[("a", "1"), ("META-INF/services/S", "x"), ("META-INF/KEY.SF", "")]).write_jar(&first).unwrap();
    bundle(&[("a", "2"), ("META-INF/services/S", "y"), ("module-info.class", ""), (".git/HEAD", ""), ("old.jar", "")])
        .write_folder(&second)
        .unwrap();
    let mut bundle = Bundle::new();
    bundle.add_class_path(&ClassPath::new().with_entries([first, second])).unwrap();
    bundle.write_folder(&merged).unwrap();
    assert_eq!(contents(&merged), ["META-INF/services/S=x\ny", "a=1"]);
    assert_eq!(fs::read_dir(merged).unwrap().count(), 2);
}

#[test]
fn many_files_replace_their_old_versions_and_no_others() {
    let folder = tempfile::tempdir().unwrap();
    bundle(&[("p/000", "old"), ("q", "kept")]).write_folder(folder.path()).unwrap();
    let names: Vec<_> = (0..300).map(|number| format!("p/{number:03}")).collect();
    bundle(&names.iter().map(|name| (name.as_str(), name.as_str())).collect::<Vec<_>>())
        .write_folder(folder.path())
        .unwrap();
    let expected: Vec<_> = names.iter().map(|name| format!("{name}={name}")).chain(["q=kept".to_owned()]).collect();
    assert_eq!(contents(folder.path()), expected);
}

#[test]
fn a_failure_leaves_the_folder_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    bundle(&[("a", "old"), ("z/inner", "old")]).write_folder(folder.path()).unwrap();
    let error = bundle(&[("a", "new"), ("b/c", "new"), ("z", "new")]).write_folder(folder.path()).unwrap_err();
    assert_eq!(error.path(), folder.path().join("z"));
    assert_eq!(contents(folder.path()), ["a=old", "z/inner=old"]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_new_folder_appears_whole_or_not_at_all() {
    let parent = tempfile::tempdir().unwrap();
    let (folder, entries) = (parent.path().join("out"), || fs::read_dir(parent.path()).unwrap().count());
    assert!(bundle(&[("a", "a file"), ("a/b", "below it")]).write_folder(&folder).is_err());
    assert_eq!(entries(), 0);
    bundle(&[("a", "1"), ("b/c/d", "2")]).write_folder(&folder).unwrap();
    assert_eq!((contents(&folder), entries()), (vec!["a=1".to_owned(), "b/c/d=2".to_owned()], 1));
}

#[test]
fn no_file_is_written_outside_the_output() {
    let folder = tempfile::tempdir().unwrap();
    assert!(bundle(&[("../escaped", "")]).write_folder(folder.path().join("out")).is_err());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
