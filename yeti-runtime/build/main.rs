//! Compiles the Java sources, and lists the methods that implement the standard bindings.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use jdk_tools::{Javac, Jdk};

const TABLE_SOURCE: &str = "build/yeti/lang/ExportTable.java";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={TABLE_SOURCE}");
    let classes = jdk_tools::embed_classes("java");
    let output = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(output.join("exports.rs"), export_table(&classes, &output.join("tools"))?)?;
    Ok(())
}

fn export_table(classes: &Path, tools: &Path) -> Result<Vec<u8>, Box<dyn Error>> {
    let jdk = Jdk::find()?;
    Javac::new(&jdk).with_class_path([classes]).compile(&[TABLE_SOURCE.into()], tools)?;
    let class_path = env::join_paths([classes, tools])?;
    let run = Command::new(jdk.java()).arg("-cp").arg(class_path).arg("yeti.lang.ExportTable").output()?;
    if !run.status.success() {
        return Err(format!("cannot list the exports: {}", String::from_utf8_lossy(&run.stderr)).into());
    }
    Ok(run.stdout)
}
