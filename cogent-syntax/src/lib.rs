//! Parser and type checker for the Cogent language.
