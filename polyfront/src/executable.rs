//! Compiled programs, and the ways to write them out.

use std::fs;
use std::path::{Path, PathBuf};

use codegen_jvm::class_path::ClassPath;
use codegen_jvm::output::Bundle;
use codegen_jvm::{ClassFile, Program};
use jdk_tools::{Javac, Jdk};

use crate::Error;

/// The classes of compiled programs and modules, with the run-time classes that they need.
///
/// Class names are internal ones, such as `demo/Main`.
#[derive(Clone, Debug)]
pub struct Executable {
    program: Program,
    runtime: Program,
    class_path: Vec<PathBuf>,
}

impl Executable {
    pub(crate) fn new(class_path: Vec<PathBuf>) -> Self {
        Self { program: Program::default(), runtime: Program::default(), class_path }
    }

    /// The first program that is added is the one that starts.
    pub(crate) fn add_program(&mut self, program: Program) -> Result<(), Error> {
        let clashes = |class: &&ClassFile| self.program.class(class.name()).is_some_and(|other| other != *class);
        if let Some(class) = program.classes().find(clashes) {
            return Err(Error::DuplicateClass(class.name().replace('/', ".")));
        }
        self.program.merge(program);
        Ok(())
    }

    pub(crate) fn add_runtime(&mut self, runtime: Program) {
        self.runtime.merge(runtime);
    }

    /// Compiles Java sources against these classes and the class path, and adds their classes to these.
    ///
    /// # Errors
    /// If there is no `javac`, or it refuses them.
    pub fn add_java(&mut self, sources: &[PathBuf]) -> Result<(), Error> {
        self.add_java_with(sources, |javac| javac)
    }

    pub(crate) fn add_java_with(
        &mut self,
        sources: &[PathBuf],
        adjust: impl FnOnce(Javac) -> Javac,
    ) -> Result<(), Error> {
        if sources.is_empty() {
            return Ok(());
        }
        let scratch = tempfile::tempdir().map_err(Error::io("make a temporary folder"))?;
        let (jar, output) = (scratch.path().join("compiled.jar"), scratch.path().join("classes"));
        let mut bundle = self.bundle(true);
        bundle.set_compressed(false);
        bundle.write_jar(&jar)?;
        let javac = Javac::new(&Jdk::find()?).with_class_path([jar]).with_class_path(&self.class_path);
        adjust(javac).compile(sources, &output)?;
        let classes = jdk_tools::classes_below(&output)?;
        self.add_program(classes.into_iter().map(|(name, bytes)| ClassFile::new(name, bytes)).collect())
    }

    /// The name and bytes of each class that was compiled from the sources, sorted by name.
    pub fn classes(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.program.classes().map(|class| (class.name(), class.bytes()))
    }

    /// The name and bytes of each run-time class of the languages that were compiled, sorted by name.
    pub fn runtime(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.runtime.classes().map(|class| (class.name(), class.bytes()))
    }

    /// The class of the first program among the files. It is `None` if all are modules.
    pub fn main_class(&self) -> Option<&str> {
        self.program.main_class()
    }

    pub(crate) fn class_path(&self) -> &[PathBuf] {
        &self.class_path
    }

    /// Writes a jar that needs nothing but Java: it holds the runtime, and all that is on the class path.
    ///
    /// # Errors
    /// If the class path cannot be read, or the jar cannot be written. A previous jar is then as it was.
    pub fn write_jar(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut bundle = self.bundle(true);
        // The jar of the previous build may be on the class path, and must not be carried into this one.
        let previous = fs::canonicalize(&path).ok();
        let entries = self.class_path.iter().filter(|entry| fs::canonicalize(entry).ok() != previous);
        bundle.add_class_path(&ClassPath::new().with_entries(entries))?;
        if let Some(main_class) = self.main_class() {
            bundle.set_main_class(main_class);
        }
        Ok(bundle.write_jar(path)?)
    }

    /// Writes the [classes](Self::classes) below `folder`.
    ///
    /// # Errors
    /// If one cannot be written. The folder is then as it was.
    pub fn write_classes(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        Ok(self.bundle(false).write_folder(folder)?)
    }

    /// Writes the [classes](Self::classes) and the [runtime](Self::runtime) below `folder`.
    ///
    /// # Errors
    /// If one cannot be written. The folder is then as it was.
    pub fn write_classes_and_runtime(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        Ok(self.bundle(true).write_folder(folder)?)
    }

    pub(crate) fn bundle(&self, with_runtime: bool) -> Bundle<'_> {
        let mut bundle = Bundle::new();
        let runtime = self.runtime().filter(|_| with_runtime);
        self.classes().chain(runtime).for_each(|(name, bytes)| bundle.add_class(name, bytes));
        bundle
    }
}
