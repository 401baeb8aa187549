//! A language-neutral IR that compiles to verified JVM class files and jars.
