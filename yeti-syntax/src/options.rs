//! The settings of a check.

use std::num::NonZero;
use std::sync::Arc;
use std::thread;

use codegen_jvm::class_path::ClassPath;

/// How to check.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) class_path: Arc<ClassPath>,
    threads: Option<NonZero<usize>>,
    pub(crate) trace: bool,
    #[cfg(feature = "jvm")]
    pub(crate) compilation: Option<codegen_jvm::Options>,
}

impl Options {
    /// Sets where Java classes and compiled modules are found. At first there are only the JDK's classes, and the JDK
    /// is not sought until a program names one.
    #[must_use]
    pub fn with_class_path(self, class_path: impl Into<Arc<ClassPath>>) -> Self {
        Self { class_path: class_path.into(), ..self }
    }

    /// Sets the most threads to work on; at first, one for each core. The result does not depend on it.
    #[must_use]
    pub fn with_threads(self, threads: NonZero<usize>) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Sets whether the steps of inference are recorded, which at first they are not.
    #[must_use]
    pub fn with_trace(self, trace: bool) -> Self {
        Self { trace, ..self }
    }

    /// Says that [`compile`](crate::compile) will follow, with these options. Each module is then compiled as soon as
    /// it is checked, which saves checking it a second time. The result is the same.
    #[cfg(feature = "jvm")]
    #[must_use]
    pub fn with_compilation(self, options: codegen_jvm::Options) -> Self {
        Self { compilation: Some(options), ..self }
    }

    pub(crate) fn threads(&self) -> NonZero<usize> {
        self.threads.or_else(|| thread::available_parallelism().ok()).unwrap_or(NonZero::<usize>::MIN)
    }
}
