//! The error of the API.

use source_core::Diagnostic;

/// Why a [`TypeSystem`](crate::TypeSystem) refused something. It says what the diagnostic for a file would.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.message())]
pub struct Error(pub(crate) Diagnostic);

impl Error {
    /// The stable name of this kind of error, such as `type/mismatch`.
    pub fn code(&self) -> &'static str {
        self.0.code()
    }

    /// The steps that led to it, such as the chain of subtyping goals that failed.
    pub fn notes(&self) -> &[String] {
        self.0.notes()
    }
}
