//! The settings of all five languages in one place.

use std::num::NonZero;
use std::path::PathBuf;
use std::thread;

/// How to check and compile. Each language takes the settings that mean something to it.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) definitions: Vec<(String, String)>,
    pub(crate) class_path: Vec<PathBuf>,
    pub(crate) java_sources: Vec<PathBuf>,
    pub(crate) threads: Option<NonZero<usize>>,
    pub(crate) trace: bool,
    pub(crate) compilation: bool,
    pub(crate) optimise: bool,
}

impl Default for Options {
    fn default() -> Self {
        let (definitions, class_path, java_sources) = Default::default();
        Self { definitions, class_path, java_sources, threads: None, trace: false, compilation: false, optimise: true }
    }
}

impl Options {
    /// Defines a macro for Cogent's preprocessor.
    #[must_use]
    pub fn with_definition(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.definitions.push((name.into(), value.into()));
        self
    }

    /// Adds folders and jars that hold Java classes or compiled Yeti modules.
    #[must_use]
    pub fn with_class_path(mut self, entries: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        self.class_path.extend(entries.into_iter().map(Into::into));
        self
    }

    /// Adds Java sources on disk, each of which is compiled only if Yeti code names its class.
    ///
    /// Those in the source roots, or beside the Yeti files, are found without this.
    #[must_use]
    pub fn with_java_sources(mut self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        self.java_sources.extend(paths.into_iter().map(Into::into));
        self
    }

    /// Sets the most threads to work on. At first it is one for each core.
    #[must_use]
    pub fn with_threads(self, threads: NonZero<usize>) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Sets whether the steps of inference are recorded, which at first they are not.
    #[must_use]
    pub fn with_trace(self, trace: bool) -> Self {
        Self { trace, ..self }
    }

    /// Tells [`check`](crate::check) that [`Checked::compile`](crate::Checked::compile) will follow, with these options.
    ///
    /// A large project then builds in less time and memory, but [`type_at`](crate::Checked::type_at) may have no answers.
    #[must_use]
    pub fn with_compilation(self, compilation: bool) -> Self {
        Self { compilation, ..self }
    }

    /// Sets whether compiled code is optimised, which at first it is. It behaves the same either way.
    #[must_use]
    pub fn with_optimisation(self, optimise: bool) -> Self {
        Self { optimise, ..self }
    }

    pub(crate) fn generation(&self) -> codegen_jvm::Options {
        codegen_jvm::Options::default().with_optimisation(self.optimise)
    }

    pub(crate) fn threads(&self) -> NonZero<usize> {
        self.threads.or_else(|| thread::available_parallelism().ok()).unwrap_or(NonZero::<usize>::MIN)
    }
}
