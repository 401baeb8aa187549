//! The harness of the conformance suite. `README.md` describes the cases.

mod case;
mod judge;
mod jvm;
pub mod markdown;
mod printed_types;
pub mod soundness;

use std::path::{Path, PathBuf};
use std::{fs, io};

pub use case::Case;
pub use judge::judge;
pub use jvm::stop_jvms;

#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct LibraryGuide;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

/// The files below `folder` that have one of `extensions`, sorted.
///
/// # Errors
/// If a folder cannot be read.
pub fn files_below(folder: &Path, extensions: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(files_below(&path, extensions)?);
        } else if path.extension().is_some_and(|found| extensions.iter().any(|extension| found == *extension)) {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
