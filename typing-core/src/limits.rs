//! How large types may grow. A short program can ask for a type of exponential size, and must get an answer.

/// The most nodes that one instance of a scheme may have.
pub const INSTANCE_SIZE: usize = 1_000_000;

/// The most nodes, or members, that one store may hold.
pub const STORE_SIZE: usize = 15_000_000;

/// The most characters of a type that are printed. The rest is written as `…`.
pub const PRINTED_LENGTH: usize = 100_000;

/// The most steps that one question to a [`Hierarchy`](crate::subtyping::Hierarchy) may take.
pub const SUBTYPING_EFFORT: usize = 1_000_000;
