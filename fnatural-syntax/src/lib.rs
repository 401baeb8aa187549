//! Parser, type checker and JVM compiler for the typedef core of F natural.
