//! Parser, type checker and JVM compiler for the Mini language.
