//! How large types may grow. A short program can ask for a type of exponential size, and must get an answer.

/// The most nodes that one instance of a scheme may have.
pub const INSTANCE_SIZE: usize = 300_000;

/// The most nodes, or members, that one store may hold.
pub const STORE_SIZE: usize = 15_000_000;

/// The most characters of a type that are printed. The rest is written as `…`.
pub const PRINTED_LENGTH: usize = 100_000;

/// The most characters of a type that a message quotes.
pub const QUOTED_LENGTH: usize = 240;

/// The most characters that a [`Listing`](crate::Listing) prints before it cuts every further type short.
pub const LISTING_LENGTH: usize = 8_000_000;

/// The most steps that one question to a [`Hierarchy`](crate::subtyping::Hierarchy) may take.
pub const SUBTYPING_EFFORT: usize = 1_000_000;

/// The most work that one set of [operators](crate::operators) may do: about 8 for each type that they make, and 1 for
/// each member of a row.
pub const OPERATOR_EFFORT: usize = 12_000_000;

/// The deepest that reducing, fitting or requiring permissions goes into a type.
pub const TYPE_DEPTH: usize = 120_000;
