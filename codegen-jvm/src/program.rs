//! What goes into a compilation and what comes out of it.

use std::collections::BTreeMap;

use source_core::{Diagnostic, Span};

/// How code is generated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    optimisation: bool,
    closure_classes: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { optimisation: true, closure_classes: 24 }
    }
}

impl Options {
    /// Switches the optimiser on (the default) or off. Programs behave alike either way.
    #[must_use]
    pub fn with_optimisation(mut self, optimisation: bool) -> Self {
        self.optimisation = optimisation;
        self
    }

    /// Sets how many closures a unit with a `main` may have before they share classes; 24 by default. Other units, of
    /// which a project has many, may have a quarter as many.
    ///
    /// A class for each closure runs a little faster. Shared classes are quicker to write and to load.
    #[must_use]
    pub fn with_closure_classes(mut self, count: usize) -> Self {
        self.closure_classes = count;
        self
    }

    /// Whether the optimiser is on. A lowering should let this govern its own optimisations too.
    pub fn optimisation(&self) -> bool {
        self.optimisation
    }

    /// How many closures a unit with a `main` may have before they share classes.
    pub(crate) fn closure_classes(&self) -> usize {
        self.closure_classes
    }
}

/// One compiled class.
#[derive(Clone, PartialEq, Eq)]
pub struct ClassFile {
    name: String,
    bytes: Vec<u8>,
}

impl ClassFile {
    /// Wraps the `bytes` of the class whose internal name, such as `demo/Main`, is `name`.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    /// The internal name: slashes between packages, and no `.class`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The contents of the file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

impl std::fmt::Debug for ClassFile {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "ClassFile({:?}, {} bytes)", self.name, self.bytes.len())
    }
}

/// Class files in the order of their names, and the class to start at if there is one.
///
/// ```
/// use codegen_jvm::{ClassFile, Program};
///
/// let mut program = Program::default();
/// program.add(ClassFile::new("demo/Main", [0xCA, 0xFE]));
/// program.set_main_class("demo/Main");
/// let mut whole = Program::default();
/// whole.merge(program);
/// assert_eq!(whole.main_class(), Some("demo/Main"));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Program {
    classes: BTreeMap<String, ClassFile>,
    main_class: Option<String>,
}

impl Program {
    /// Adds `class`, and returns the class of the same name that it replaces.
    pub fn add(&mut self, class: ClassFile) -> Option<ClassFile> {
        self.classes.insert(class.name.clone(), class)
    }

    /// Takes in the classes of `other`. Where both have a main class, or a class of one name, `self` keeps its own.
    pub fn merge(&mut self, other: Program) {
        for (name, class) in other.classes {
            self.classes.entry(name).or_insert(class);
        }
        self.main_class = self.main_class.take().or(other.main_class);
    }

    /// The classes, sorted by name.
    pub fn classes(&self) -> impl ExactSizeIterator<Item = &ClassFile> {
        self.classes.values()
    }

    /// The class with this internal name.
    pub fn class(&self, name: &str) -> Option<&ClassFile> {
        self.classes.get(name)
    }

    /// The internal name of the class whose `main` method starts the program.
    pub fn main_class(&self) -> Option<&str> {
        self.main_class.as_deref()
    }

    /// Names the class whose `main` method starts the program, by its internal name.
    pub fn set_main_class(&mut self, name: impl Into<String>) {
        self.main_class = Some(name.into());
    }
}

/// A class replaces an earlier one of its name, as in [`Program::add`].
impl Extend<ClassFile> for Program {
    fn extend<I: IntoIterator<Item = ClassFile>>(&mut self, classes: I) {
        self.classes.extend(classes.into_iter().map(|class| (class.name.clone(), class)));
    }
}

impl FromIterator<ClassFile> for Program {
    fn from_iter<I: IntoIterator<Item = ClassFile>>(classes: I) -> Self {
        let mut program = Self::default();
        program.extend(classes);
        program
    }
}

/// Why a unit could not be compiled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The builder was given something that makes no sense: a fault of the lowering, not of the source program.
    #[error("invalid IR: {0}")]
    Invalid(String),
    /// Something that must keep its shape, such as a named class or method, is too large for the JVM.
    #[error("too large for the JVM: {0}")]
    Limit(String),
}

impl Error {
    /// The diagnostic, with the code `limit/jvm`, for the unit at `span`.
    pub fn explain(&self, span: Span) -> Diagnostic {
        Diagnostic::error("limit/jvm", self.to_string(), span)
    }
}
