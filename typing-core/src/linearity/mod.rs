//! Linear types: values that must be used exactly once, and read-only views of them.
//!
//! A type has up to three permissions, which are [`Constraints`]: [`DISCARD`], [`SHARE`] and [`ESCAPE`]. They follow
//! from its structure. A constructor that is declared [`with_constraints`] has those that all its parts have, one
//! declared [`with_unconditional_constraints`] has them regardless, and one declared with neither is linear. A variable
//! remembers what is required of it, also through generalisation, so `\x -> (x, x)` refuses a linear argument.
//!
//! A [`Usage`] follows the local variables of a function through sequences, branches and observations, and works out
//! which permissions they need. [`Usage::check`] then requires those of their types.
//!
//! ```
//! use typing_core::linearity::Usage;
//! use typing_core::{Span, Types};
//!
//! let (mut types, mut usage, span) = (Types::new(), Usage::new(), Span::default());
//! let file = types.declare_constant("file");
//! let log = usage.bind(types.names_mut().intern("log"), file, span);
//!
//! let mut fork = usage.fork();
//! usage.consume(log, span);
//! usage.end_branch(&mut fork, span);
//! usage.end_branch(&mut fork, span);
//! usage.join(fork);
//!
//! let faults = usage.check(&mut types);
//! assert_eq!(faults[0].explain(&types).message(), "`log` is not used in this branch");
//! ```
//!
//! [`with_constraints`]: crate::Declaration::with_constraints
//! [`with_unconditional_constraints`]: crate::Declaration::with_unconditional_constraints

mod fault;
mod permissions;
mod usage;

pub use self::fault::{Cause, Fault};
pub use self::permissions::{Lack, require};
pub use self::usage::{Fork, Local, Observation, Usage};
use crate::Constraints;

/// A value may go unused. The permissions take the last three flags, which leaves 0 to 4 to the client.
pub const DISCARD: Constraints = Constraints::flag::<5>();

/// A value may be used more than once.
pub const SHARE: Constraints = Constraints::flag::<6>();

/// A value may be the result of an [observation](Usage::observe), as it holds no read-only view.
pub const ESCAPE: Constraints = Constraints::flag::<7>();

/// The permissions of an ordinary type.
pub const UNRESTRICTED: Constraints = DISCARD.union(SHARE).union(ESCAPE);

/// Completes "this type is not …" for the first permission among `constraints`.
pub(crate) fn permission_name(constraints: Constraints) -> Option<&'static str> {
    let names = [(SHARE, "shareable"), (DISCARD, "discardable"), (ESCAPE, "allowed to escape an observation")];
    names.into_iter().find(|&(permission, _)| constraints.contains(permission)).map(|(_, name)| name)
}
