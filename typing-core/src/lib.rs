//! Unification, rows, linearity, subtyping and pattern coverage, with explained errors.

pub mod coverage;
pub mod dependencies;
pub mod scopes;
