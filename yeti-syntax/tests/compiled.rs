//! Separate compilation: modules that are loaded from their class files alone.

use std::collections::BTreeSet;

use codegen_jvm::Program;
use codegen_jvm::class_path::ClassPath;
use yeti_syntax::{Checked, Options, Sources};

const LIBRARY: &str = "module shop.Stock: deprecated;
typedef opaque code = number;
typedef item<t> = {code is code, var count is number, extra is t};
typedef tree = Leaf () | Node {left is tree, right is tree};
{code n = n as code, first l = head l, larger a b = if a < b then b else a fi, var names = [] is list<string>}";

const USER: &str = "module user;
load shop.stock;
count i is item<'a> -> number = i.count;
{count, code = code 1, first, larger, leaf = Leaf () is tree, rename () = names := ['new']}";

fn check(text: &str, options: &Options) -> Checked {
    let sources = Sources::new();
    yeti_syntax::check(&sources, &sources.add("text", text), options)
}

fn compile(text: &str, options: &Options) -> Program {
    yeti_syntax::compile(&check(text, options), &codegen_jvm::Options::default()).expect("it has no errors")
}

fn library_class() -> Vec<u8> {
    compile(LIBRARY, &Options::default()).class("shop/stock").expect("the module's class").bytes().to_vec()
}

fn check_user(class: Vec<u8>) -> Checked {
    check(USER, &Options::default().with_class_path(ClassPath::new().with_classes([("shop/stock", class)])))
}

/// A class with nothing in it but one attribute.
fn class_with(attribute: &str, contents: &[u8]) -> Vec<u8> {
    let text = |text: &str| [&[1, 0, text.len() as u8], text.as_bytes()].concat();
    let pool = [text("shop/stock"), vec![7, 0, 1], text("java/lang/Object"), vec![7, 0, 3], text(attribute)].concat();
    let (start, middle) =
        ([0xCA, 0xFE, 0xBA, 0xBE, 0, 0, 0, 61, 0, 6], [0, 1, 0, 2, 0, 4, 0, 0, 0, 0, 0, 0, 0, 1, 0, 5]);
    [&start[..], &pool, &middle, &(contents.len() as u32).to_be_bytes(), contents].concat()
}

/// What the first release stored for `LIBRARY`. It must stay readable, so it is never written again.
fn version_1() -> Vec<u8> {
    let digits = include_str!("module-version-1.hex").split_whitespace();
    digits.map(|byte| u8::from_str_radix(byte, 16).expect("two hexadecimal digits")).collect()
}

#[track_caller]
fn assert_same_as_from_source(class: Vec<u8>) {
    let sources = Sources::new();
    sources.add("shop/stock.yeti", LIBRARY);
    let expected = yeti_syntax::check(&sources, &sources.add("user.yeti", USER), &Options::default());
    let checked = check_user(class);
    assert_eq!(checked.diagnostics().iter().map(|found| found.code()).collect::<Vec<_>>(), ["module/deprecated"]);
    assert_eq!(checked.bindings(), expected.bindings());
}

#[track_caller]
fn assert_refused(class: Vec<u8>, reason: &str) {
    let checked = check_user(class);
    let first = &checked.diagnostics()[0];
    assert_eq!(first.code(), "module/incompatible");
    assert!(first.message().contains(reason), "{}", first.message());
    assert_eq!(checked.diagnostics().len(), 1);
}

#[test]
fn a_compiled_module_has_the_types_of_its_source() {
    assert_same_as_from_source(library_class());
}

#[test]
fn version_1_stays_readable() {
    assert_same_as_from_source(class_with("polyfront.YetiModule", &version_1()));
}

#[test]
fn other_classes_are_refused_with_the_reason() {
    let mut newer = version_1();
    newer[1] += 1;
    assert_refused(class_with("polyfront.YetiModule", &newer), "a newer polyfront");
    assert_refused(class_with("YetiModuleType", &[0]), "Yeti's own compiler");
    assert_refused(class_with("Other", &[]), "not a Yeti module");
    assert_refused(library_class()[..100].to_vec(), "damaged");
}

#[test]
fn any_damage_is_noticed() {
    let sample = version_1();
    for index in 2..sample.len() {
        let mut changed = sample.clone();
        changed[index] ^= 1 << (index % 8);
        assert_refused(class_with("polyfront.YetiModule", &changed), "damaged");
        assert_refused(class_with("polyfront.YetiModule", &sample[..index]), "damaged");
    }
}

#[test]
fn compiling_while_checking_gives_the_same_classes() {
    let sources = Sources::new();
    sources.add("shop/stock.yeti", LIBRARY);
    let files = [sources.add("user.yeti", USER), sources.add("main.yeti", "println (load user).leaf")];
    let generation = codegen_jvm::Options::default();
    let eager = yeti_syntax::check_all(&sources, &files, &Options::default().with_compilation(generation.clone()));
    let later = yeti_syntax::compile(&yeti_syntax::check_all(&sources, &files, &Options::default()), &generation);
    assert_eq!(later.as_ref().unwrap().main_class(), Some("main"));
    assert_eq!(yeti_syntax::compile(&eager, &generation), later);
    assert_eq!(yeti_syntax::compile(&eager, &generation), later);
}

#[test]
fn two_files_cannot_be_one_class() {
    let sources = Sources::new();
    let files = [sources.add("a/main.yeti", "println 1"), sources.add("b/main.yeti", "println 2")];
    let checked = yeti_syntax::check_all(&sources, &files, &Options::default());
    let errors = yeti_syntax::compile(&checked, &codegen_jvm::Options::default()).unwrap_err();
    assert_eq!(errors.iter().map(|error| error.message()).collect::<Vec<_>>(), ["two files define the class `main`"]);
}

/// Each supertype and each member that a class outside the runtime can link to, one a line.
fn runtime_surface() -> BTreeSet<String> {
    let runtime = yeti_syntax::runtime();
    let path = ClassPath::new().with_classes(runtime.classes().map(|class| (class.name(), class.bytes().to_vec())));
    let classes = runtime.classes().filter_map(|class| path.class(class.name()).ok().flatten());
    let mut surface = BTreeSet::new();
    for class in classes.filter(|class| class.access().is_public()) {
        let fields = class.fields().iter().map(|field| (field.access(), field.name(), field.descriptor()));
        let methods = class.methods().iter().map(|method| (method.access(), method.name(), method.descriptor()));
        let members = fields.chain(methods).filter(|(access, ..)| access.is_public() || access.is_protected());
        surface.extend(members.map(|(access, name, descriptor)| {
            format!("{}{}{name} {descriptor}", class.name(), if access.is_static() { "::" } else { "." })
        }));
        let parents = class.superclass().into_iter().chain(class.interfaces().iter().map(String::as_str));
        surface.extend(parents.map(|parent| format!("{} <: {parent}", class.name())));
    }
    surface
}

/// A stored module runs on whatever runtime its user has by then. So lines are added to the list, and never removed.
#[test]
fn the_runtime_keeps_all_that_stored_modules_link_to() {
    let promised: BTreeSet<String> = include_str!("runtime-surface.txt").lines().map(str::to_owned).collect();
    let surface = runtime_surface();
    assert_eq!(Vec::from_iter(promised.difference(&surface)), [""; 0], "these must stay in the runtime");
    assert_eq!(Vec::from_iter(surface.difference(&promised)), [""; 0], "add these to runtime-surface.txt");
}
