//! The parts that type checkers are made of: unification, rows, let-polymorphism, linearity, subtyping and pattern
//! coverage, with errors that explain themselves. A language brings its syntax and its typing rules.
//!
//! Everything starts from a [`Types`] store. Declare the language's constructors in it, build types as the rules go
//! through the tree, and [`unify`](Types::unify) them; a [`Mismatch`] words itself as a [`Diagnostic`].
//!
//! ```
//! use typing_core::{Declaration, Span, Types};
//!
//! let mut types = Types::new();
//! let list = types.declare(Declaration::named("list"));
//! let [number, string] = ["number", "string"].map(|name| types.declare_constant(name));
//! let (numbers, strings) = (types.apply(list, &[number]), types.apply(list, &[string]));
//!
//! let error = types.unify(numbers, strings, Span::default()).unwrap_err().explain(&types);
//! assert_eq!(error.message(), "expected `number`, found `string`");
//! assert_eq!(error.notes(), ["the difference is in the argument of `list`"]);
//! ```
//!
//! The other parts work on the same types, so they compose:
//!
//! | To | Use |
//! |---|---|
//! | Type records and variants | [`Types::row`], [`Types::select`] |
//! | Make bindings polymorphic | [`Types::generalise`], [`Types::instantiate`], [`ValueRestriction`] |
//! | Try a constraint and take it back | [`Types::attempt`], [`Types::probe`] |
//! | See each step of inference | [`Types::with_trace`] |
//! | Print types in a language's own syntax | [`Notation`] |
//! | Check modules apart, or in parallel | [`Exported`] |
//! | Judge a match | [`coverage`] |
//! | Have values used exactly once | [`linearity`], with [`operators`] and [`fitting`] for views and taken fields |
//! | Add classes, bounds or sums | [`subtyping`] |
//! | Resolve names, and order definitions | [`scopes`], [`dependencies`] |
//!
//! A handle, such as a [`Type`] or a [`Constructor`], means something only to the store that made it. Another store
//! gives arbitrary answers about it, but does not panic.

pub mod coverage;
pub mod dependencies;
pub mod fitting;
pub mod limits;
pub mod linearity;
pub mod operators;
pub mod scopes;
pub mod subtyping;

mod attempt;
mod copy;
mod declaration;
mod explain;
mod export;
mod flags;
mod mismatch;
mod node;
mod print;
mod rows;
mod schemes;
mod store;
mod trace;
mod unify;

#[doc(no_inline)]
pub use source_core::{self, Diagnostic, Name, Names, Span};

pub use crate::copy::TooLarge;
pub use crate::declaration::{Constructor, Declaration, Form, Variance};
pub use crate::export::{DecodeError, Exported};
pub use crate::flags::{Constraints, Marks};
pub use crate::mismatch::{Mismatch, Part, Party, Reason};
pub use crate::print::{Listing, Notation, Precedence, Printer, StandardNotation};
pub use crate::rows::{Extent, Member, Row};
pub use crate::schemes::{Relaxed, Scheme, ValueRestriction};
pub use crate::store::{Type, Types, View};
pub use crate::trace::{Step, StepKind};
