//! The languages, and the two traits through which each one's crate is reached.

mod standalone;
mod yeti;

use std::fmt;
use std::path::Path;

use source_core::{Diagnostic, FileId, SourceFile, Sources};
use typing_core::Step;

use crate::{Error, Executable, Options, Parsed};

/// A language that polyfront checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// Yeti, in `.yeti` files.
    Yeti,
    /// Cogent, in `.cogent` files.
    Cogent,
    /// Mini, in `.mini` files.
    Mini,
    /// Oopsilon, in `.oop` files.
    Oopsilon,
    /// F♮, in `.fn` files.
    FNatural,
}

impl Language {
    /// Every language.
    pub const ALL: &[Self] = &[Self::Yeti, Self::Cogent, Self::Mini, Self::Oopsilon, Self::FNatural];

    /// The language that the extension of `path` names, in either case.
    ///
    /// ```
    /// use polyfront::Language;
    ///
    /// assert_eq!(Language::of("src/LIST.YETI"), Some(Language::Yeti));
    /// assert_eq!(Language::of("notes.txt"), None);
    /// ```
    pub fn of(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        Self::ALL.iter().copied().find(|language| extension.eq_ignore_ascii_case(language.extension()))
    }

    /// The extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Yeti => "yeti",
            Self::Cogent => "cogent",
            Self::Mini => "mini",
            Self::Oopsilon => "oop",
            Self::FNatural => "fn",
        }
    }

    /// Its name in lower-case ASCII, as options and file names have it. `Display` gives the name for people.
    pub fn key(self) -> &'static str {
        match self {
            Self::Oopsilon => "oopsilon",
            Self::FNatural => "fnatural",
            other => other.extension(),
        }
    }

    /// Whether its programs can be compiled and run, and not only checked.
    pub fn runs(self) -> bool {
        matches!(self, Self::Yeti | Self::Mini | Self::FNatural)
    }

    pub(crate) fn front_end(self) -> &'static dyn FrontEnd {
        match self {
            Self::Yeti => &yeti::Yeti,
            Self::Cogent => &standalone::Cogent,
            Self::Mini => &standalone::Mini,
            Self::Oopsilon => &standalone::Oopsilon,
            Self::FNatural => &standalone::FNatural,
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Yeti => "Yeti",
            Self::Cogent => "Cogent",
            Self::Mini => "Mini",
            Self::Oopsilon => "Oopsilon",
            Self::FNatural => "F♮",
        })
    }
}

/// The way in to one language's crate.
pub(crate) trait FrontEnd {
    fn parse(&self, file: &SourceFile) -> Parsed;

    /// Checks all of the language's files: as one project, or each on its own.
    fn check(&self, sources: &Sources, files: &[SourceFile], options: &Options) -> Result<Vec<Box<dyn Unit>>, Error>;
}

/// Files that were checked together, with all that they import.
pub(crate) trait Unit: Send {
    fn diagnostics(&self) -> &[Diagnostic];

    fn bindings(&self) -> Vec<(String, String)>;

    fn type_at(&self, file: FileId, offset: usize) -> Option<String>;

    fn trace(&self) -> &[Step];

    /// Adds the unit's classes to `executable`. A language that does not run has none.
    fn compile(&self, _options: &codegen_jvm::Options, _executable: &mut Executable) -> Result<(), Error> {
        Ok(())
    }
}
