//! Writes classes to a jar or a folder, whole or not at all.

mod folder;
mod jar;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use crate::class_path::{ClassPath, ClassPathError, stays_inside};

/// Why nothing was written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {source}", path.display())]
pub struct OutputError {
    path: PathBuf,
    source: io::Error,
}

impl OutputError {
    fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        |source| Self { path: path.to_owned(), source }
    }

    /// The file or folder that could not be written.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

/// The files of a compiled program. Of two with one path, the first that was added is kept.
///
/// The same files always give the same bytes, in whatever order they were added.
///
/// ```
/// use codegen_jvm::class_path::ClassPath;
/// use codegen_jvm::output::Bundle;
///
/// let folder = tempfile::tempdir()?;
/// let jar = folder.path().join("demo.jar");
/// let mut bundle = Bundle::new();
/// bundle.add_resource("demo/greeting.txt", b"hello");
/// bundle.write_jar(&jar)?;
/// assert_eq!(ClassPath::new().with_entries([jar]).resource("demo/greeting.txt")?, Some(b"hello".to_vec()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Bundle<'a> {
    files: BTreeMap<String, Cow<'a, [u8]>>,
    main_class: Option<String>,
    uncompressed: bool,
}

impl<'a> Bundle<'a> {
    /// A bundle without files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the class with the internal name `name`.
    pub fn add_class(&mut self, name: &str, bytes: impl Into<Cow<'a, [u8]>>) {
        self.add_resource(format!("{name}.class"), bytes);
    }

    /// Adds any file. Its path has `/` between the parts.
    pub fn add_resource(&mut self, path: impl Into<String>, bytes: impl Into<Cow<'a, [u8]>>) {
        self.files.entry(path.into()).or_insert_with(|| bytes.into());
    }

    /// Adds what the folders and jars of `class_path` hold, so that the bundle runs without them.
    ///
    /// Lists of service providers are joined. Manifests, signatures and module descriptors are left out, as they would
    /// be false of the whole.
    ///
    /// # Errors
    /// If part of the class path cannot be read.
    pub fn add_class_path(&mut self, class_path: &ClassPath) -> Result<(), ClassPathError> {
        for (path, bytes) in class_path.resources()? {
            match self.files.get_mut(&path) {
                Some(listed) if path.starts_with("META-INF/services/") => {
                    *listed = [listed, &bytes[..]].join(&b'\n').into()
                }
                _ if jar::describes_its_jar(&path) => {}
                _ => self.add_resource(path, bytes),
            }
        }
        Ok(())
    }

    /// Names, by its internal name, the class that `java -jar` starts.
    pub fn set_main_class(&mut self, name: &str) {
        self.main_class = Some(name.replace('/', "."));
    }

    /// Sets whether a jar is compressed, which it is at first. Classes load sooner from one that is not.
    pub fn set_compressed(&mut self, compressed: bool) {
        self.uncompressed = !compressed;
    }

    /// Writes a jar, which replaces the file at `path` in one step. Missing folders are made.
    ///
    /// # Errors
    /// If it cannot be written. The previous file is then as it was.
    pub fn write_jar(&self, path: impl AsRef<Path>) -> Result<(), OutputError> {
        let path = path.as_ref();
        self.check_paths().and_then(|()| jar::write(self, path)).map_err(OutputError::at(path))
    }

    /// Writes a jar to a stream.
    ///
    /// # Errors
    /// If the stream refuses it.
    pub fn write_jar_to(&self, mut stream: impl io::Write) -> io::Result<()> {
        self.check_paths()?;
        stream.write_all(&jar::archive(self)?)
    }

    /// Writes each file below the folder `path`. Other files there are left alone.
    ///
    /// # Errors
    /// If one cannot be written. The folder's previous files are then as they were.
    pub fn write_folder(&self, path: impl AsRef<Path>) -> Result<(), OutputError> {
        let path = path.as_ref();
        self.check_paths().map_err(OutputError::at(path))?;
        folder::write(&self.files.iter().map(|(name, bytes)| (name.as_str(), &**bytes)).collect::<Vec<_>>(), path)
    }

    fn check_paths(&self) -> io::Result<()> {
        match self.files.keys().find(|path| !stays_inside(path)) {
            Some(path) => Err(io::Error::new(io::ErrorKind::InvalidInput, format!("{path:?} would lie outside it"))),
            None => Ok(()),
        }
    }
}
