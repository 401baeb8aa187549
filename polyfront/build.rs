//! Compiles the Java helpers that the library starts programs and reads Java sources with.

fn main() {
    jdk_tools::embed_classes("java");
}
