//! Compiles the host that runs the cases' programs.

fn main() {
    let classes = jdk_tools::embed_classes("java");
    println!("cargo::rustc-env=HOST_CLASSES={}", classes.display());
}
