//! Class paths that are damaged or incomplete.

use codegen_jvm::class_path::ClassPath;
use codegen_jvm::{Builder, Modifiers};
use source_core::Sources;
use yeti_syntax::Options;

/// The name and bytes of an empty public class.
fn class(name: &str, superclass: &str) -> (String, Vec<u8>) {
    let builder = Builder::new("Unit", &codegen_jvm::Options::default());
    builder.define_class(builder.class_type(name), Modifiers::PUBLIC, builder.class_type(superclass), &[]);
    let program = builder.finish().expect("an empty class compiles");
    let class = program.classes().find(|class| class.name() == name).expect("it was defined");
    (name.to_owned(), class.bytes().to_vec())
}

/// The code and message of each diagnostic.
fn check(classes: Vec<(String, Vec<u8>)>, text: &str) -> Vec<String> {
    let sources = Sources::new();
    let options = Options::default().with_class_path(ClassPath::new().with_classes(classes));
    let checked = yeti_syntax::check(&sources, &sources.add("main.yeti", text), &options);
    checked.diagnostics().iter().map(|it| format!("{}: {}", it.code(), it.message())).collect()
}

#[test]
fn a_damaged_class_is_reported_once() {
    let found = check(vec![("a/Junk".to_owned(), b"junk".to_vec())], "_ = new a.Junk(); println (classOf a.Junk)");
    assert_eq!(found, ["java/unreadable-class: cannot read the class `a.Junk`"]);
}

#[test]
fn a_missing_superclass_is_named() {
    let found = check(vec![class("a/Orphan", "a/Lost")], "println new a.Orphan()");
    assert_eq!(found, ["java/unknown-class: `a.Orphan` inherits from `a.Lost`, which is not on the class path"]);
}

#[test]
fn a_search_ends_in_classes_that_inherit_in_a_circle() {
    let found = check(vec![class("a/Egg", "a/Hen"), class("a/Hen", "a/Egg")], "import a.Egg; Egg#hatch()");
    assert_eq!(found, ["java/unknown-member: `a.Egg` has no method `hatch`"]);
}
