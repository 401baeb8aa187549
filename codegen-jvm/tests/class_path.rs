//! Reading classes from the JDK, from folders and from jars, sound and damaged.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use codegen_jvm::class_path::{Class, ClassPath, ClassPathError, Constant};
use codegen_jvm::output::Bundle;
use jdk_tools::{Javac, Jdk};

const SOURCE: &str = r#"package demo;
public abstract class Shape extends Number implements Runnable, Cloneable {
    public static final long BIG = 1L << 40;
    static final double HALF = 0.5;
    protected static final String TEXT = "a\0é𝄞";
    private int[][] grid;
    public static String[] of(long size, Object[][] parts, int... more) { return null; }
}"#;

static SHAPE: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let source = folder.path().join("Shape.java");
    fs::write(&source, SOURCE).expect("the folder is writable");
    Javac::new(&Jdk::find().expect("a JDK")).compile(&[source], folder.path()).expect("the source compiles");
    fs::read(folder.path().join("demo/Shape.class")).expect("javac wrote the class")
});

fn bundle(bytes: &[u8]) -> Bundle<'_> {
    let mut bundle = Bundle::new();
    bundle.add_class("demo/Shape", bytes);
    bundle
}

#[test]
fn signatures_and_constants_are_read() {
    let shape = Class::read(&SHAPE).unwrap();
    assert!(shape.access().is_public() && shape.access().is_abstract() && !shape.access().is_interface());
    assert_eq!(shape.superclass(), Some("java/lang/Number"));
    assert_eq!(shape.interfaces(), ["java/lang/Runnable", "java/lang/Cloneable"]);
    let constants: Vec<_> = shape.fields().iter().map(|field| field.constant().cloned()).collect();
    let text = Constant::String("a\0é𝄞".to_owned());
    assert_eq!(constants, [Some(Constant::Long(1 << 40)), Some(Constant::Double(0.5)), Some(text), None]);
    let method = &shape.methods()[1];
    assert!(method.name() == "of" && method.access().is_static() && method.access().is_varargs());
    assert_eq!(method.parameters().collect::<Vec<_>>(), ["J", "[[Ljava/lang/Object;", "[I"]);
    assert_eq!(method.result(), "[Ljava/lang/String;");
    assert_eq!(shape.attribute("SourceFile").map(<[u8]>::len), Some(2));
}

#[test]
fn the_jdk_answers_for_all_its_modules() {
    let class_path = ClassPath::new();
    for name in ["java/lang/Object", "java/util/Map$Entry", "java/sql/Date", "org/w3c/dom/Node"] {
        assert_eq!(class_path.class(name).unwrap().unwrap().name(), name);
    }
    for name in ["java/lang/Objec", "java/sql/Missing", "no/such/Package", "String", "", "java.lang.String"] {
        assert_eq!(class_path.class(name), Ok(None), "{name}");
    }
}

#[test]
fn folders_jars_and_memory_agree() {
    let folder = tempfile::tempdir().unwrap();
    let (classes, jar) = (folder.path().join("classes"), folder.path().join("é shape.jar"));
    bundle(&SHAPE).write_folder(&classes).unwrap();
    bundle(&SHAPE).write_jar(&jar).unwrap();
    let class_paths = [
        ClassPath::new().with_entries([Path::new("absent"), &classes]),
        ClassPath::new().with_entries([&jar]),
        ClassPath::new().with_classes([("demo/Shape", SHAPE.clone())]),
    ];
    for class_path in class_paths {
        assert_eq!(class_path.class("demo/Shape").unwrap().as_deref(), Some(&Class::read(&SHAPE).unwrap()));
        assert_eq!(class_path.resource("demo/Shape.class").unwrap().as_ref(), Some(&*SHAPE));
        assert_eq!(class_path.resource("../é shape.jar"), Ok(None));
        assert_eq!(class_path.class("demo/Other"), Ok(None));
        assert_eq!(class_path.missing(), ["demo/Other"]);
    }
}

#[test]
fn a_damaged_class_is_an_error_or_a_class_with_sound_descriptors() {
    for length in 0..SHAPE.len() {
        assert!(Class::read(&SHAPE[..length]).is_err());
    }
    for (index, value) in (0..SHAPE.len()).flat_map(|index| [0, b')', 0xFF].map(|value| (index, value))) {
        let mut bytes = SHAPE.clone();
        bytes[index] = value;
        for method in Class::read(&bytes).iter().flat_map(Class::methods) {
            assert_eq!(
                format!("({}){}", method.parameters().collect::<String>(), method.result()),
                method.descriptor()
            );
        }
    }
    let error = ClassPath::new().with_classes([("Cut", &b"\xCA\xFE\xBA\xBE"[..])]).class("Cut").unwrap_err();
    assert_eq!(error.to_string(), "Cut.class in memory is damaged: it ends too early");
}

#[test]
fn a_class_that_names_an_impossible_class_is_damaged() {
    for name in ["java/lang/Number", "java/lang/Runnable", "java/lang/String", "[[Ljava/lang/Object"] {
        let mut bytes = SHAPE.clone();
        let places = SHAPE.windows(name.len()).enumerate().filter(|&(_, window)| window == name.as_bytes());
        places.for_each(|(start, _)| bytes[start + name.len() - 1] = b'/');
        assert!(Class::read(&bytes).is_err(), "with {name}");
    }
}

#[test]
fn a_damaged_jar_never_gives_other_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let jar = folder.path().join("shape.jar");
    bundle(b"some contents").write_jar(&jar).unwrap();
    let sound = fs::read(&jar).unwrap();
    let read = |bytes: &[u8]| {
        fs::remove_file(&jar).and_then(|()| fs::write(&jar, bytes)).unwrap();
        ClassPath::new().with_entries([&jar]).resource("demo/Shape.class")
    };
    assert!(matches!(read(&sound[..sound.len() / 2]), Err(ClassPathError::Unreadable { .. })));
    for index in 0..sound.len() {
        let mut bytes = sound.clone();
        bytes[index] ^= 0xFF;
        assert!(read(&bytes).ok().flatten().is_none_or(|contents| contents == b"some contents"), "byte {index}");
    }
}
