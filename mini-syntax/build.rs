//! Generates the parser and, for the feature `jvm`, compiles the run-time classes.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    #[cfg(feature = "jvm")]
    jdk_tools::embed_classes("java");
    lalrpop::Configuration::new().use_cargo_dir_conventions().emit_rerun_directives(true).process()
}
