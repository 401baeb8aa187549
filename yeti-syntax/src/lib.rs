//! Parser, type checker and JVM compiler for the Yeti language.
