//! Unification, rows, linearity, subtyping and pattern coverage, with explained errors.
