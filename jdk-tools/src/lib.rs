//! Finds the JDK and runs javac, for build scripts and compilers.
