//! The build-script helper.

use std::path::{Path, PathBuf};
use std::{env, fs, process};

use crate::javac::files_below;
use crate::{Error, Javac, Jdk};

/// In a build script, compiles the Java sources below `folder` and writes the table `$OUT_DIR/classes.rs`.
///
/// The table is an expression of type `&[(&str, &[u8])]`: each class's internal name (`demo/Outer$Inner`) and its
/// bytes, sorted by name. The class files themselves are in the folder that is returned, `$OUT_DIR/classes`. On any
/// failure, a missing `javac` included, the build script ends with a plain message.
///
/// ```no_run
/// // The crate reads the result with
/// // `const CLASSES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/classes.rs"));`
/// jdk_tools::embed_classes("java");
/// ```
pub fn embed_classes(folder: impl AsRef<Path>) -> PathBuf {
    let folder = folder.as_ref();
    println!("cargo::rerun-if-changed={}", folder.display());
    let Some(output) = env::var_os("OUT_DIR") else {
        eprintln!("error: OUT_DIR is not set: `embed_classes` belongs in a build script");
        process::exit(1)
    };
    write_table(folder, Path::new(&output)).unwrap_or_else(|error| {
        let package = env::var("CARGO_PKG_NAME").unwrap_or_default();
        eprintln!("error: the run-time classes of {package} are written in Java, and need `javac` to build\n{error}");
        process::exit(1)
    })
}

fn write_table(folder: &Path, output: &Path) -> Result<PathBuf, Error> {
    let classes = output.join("classes");
    if classes.exists() {
        // Otherwise the classes of a deleted source would stay in the table.
        fs::remove_dir_all(&classes).map_err(Error::at(&classes))?;
    }
    let sources: Vec<_> = files_below(folder, ".java")?.into_iter().map(|(_, path)| path).collect();
    Javac::new(&Jdk::find()?).compile(&sources, &classes)?;
    let row =
        |(name, _): &(String, _)| format!("    ({name:?}, include_bytes!({:?})),\n", format!("classes/{name}.class"));
    let rows: String = files_below(&classes, ".class")?.iter().map(row).collect();
    let table = output.join("classes.rs");
    fs::write(&table, format!("&[\n{rows}]\n")).map_err(Error::at(table))?;
    Ok(classes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_lists_the_current_classes_in_order() {
        let (sources, output) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        fs::create_dir(output.path().join("classes")).unwrap();
        fs::write(output.path().join("classes/Stale.class"), "").unwrap();
        let source = "package demo; class Outer { class Inner {} String greet(String name) { return \"é\" + name; } }";
        fs::write(sources.path().join("Outer.java"), source).unwrap();

        let classes = write_table(sources.path(), output.path()).unwrap();

        let expected = r#"&[
    ("demo/Outer", include_bytes!("classes/demo/Outer.class")),
    ("demo/Outer$Inner", include_bytes!("classes/demo/Outer$Inner.class")),
]
"#;
        assert_eq!(fs::read_to_string(output.path().join("classes.rs")).unwrap(), expected);
        let outer = fs::read(classes.join("demo/Outer.class")).unwrap();
        assert_eq!(outer[7], 61, "the class-file version of Java 17");
        assert!(!String::from_utf8_lossy(&outer).contains("makeConcatWithConstants"));
    }
}
