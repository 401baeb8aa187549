//! One run of the Java compiler.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use crate::{Error, Jdk};

/// Compiles UTF-8 Java sources to classes that run on Java 17 and later.
///
/// ```
/// use jdk_tools::{Javac, Jdk, classes_below};
///
/// let folder = tempfile::tempdir()?;
/// let (source, output) = (folder.path().join("Empty.java"), folder.path().join("classes"));
/// std::fs::write(&source, "package demo; class Empty {}")?;
/// Javac::new(&Jdk::find()?).compile(&[source], &output)?;
/// assert_eq!(classes_below(&output)?[0].0, "demo/Empty");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Javac {
    jdk: Jdk,
    class_path: Vec<PathBuf>,
    options: Vec<OsString>,
}

impl Javac {
    /// The compiler of `jdk`, with an empty class path.
    pub fn new(jdk: &Jdk) -> Self {
        Self { jdk: jdk.clone(), class_path: Vec::new(), options: Vec::new() }
    }

    /// Adds folders and jars to the class path.
    #[must_use]
    pub fn with_class_path(mut self, entries: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        self.class_path.extend(entries.into_iter().map(Into::into));
        self
    }

    /// Adds one command-line argument.
    #[must_use]
    pub fn with_option(mut self, option: impl Into<OsString>) -> Self {
        self.options.push(option.into());
        self
    }

    /// Compiles `sources` into the folder `output`, and returns the compiler's warnings.
    ///
    /// # Errors
    /// If there is no `javac`, or it refuses the sources.
    pub fn compile(&self, sources: &[PathBuf], output: &Path) -> Result<String, Error> {
        let javac = self.jdk.javac()?;
        fs::create_dir_all(output).map_err(Error::at(output))?;
        // Naming `output` keeps `javac` from falling back on CLASSPATH or the current folder.
        let class_path = env::join_paths(self.class_path.iter().map(PathBuf::as_path).chain([output]))
            .map_err(|error| Error::at(output)(io::Error::other(error)))?;
        let finished = Command::new(&javac)
            // The compiler's own JVM ends long before the optimising tier would pay.
            .args(["-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC"])
            // Concatenation through `invokedynamic` costs a program tens of milliseconds at its first use.
            .args(["--release", "17", "-encoding", "UTF-8", "-proc:none", "-XDstringConcat=inline"])
            .args(["-cp".as_ref(), class_path.as_os_str(), "-d".as_ref(), output.as_os_str()])
            .args(&self.options)
            .args(sources.iter().map(|source| as_operand(source)))
            .stdin(Stdio::null())
            .output()
            .map_err(Error::at(javac))?;
        let messages = String::from_utf8_lossy(&[finished.stdout, finished.stderr].concat()).into_owned();
        if finished.status.success() { Ok(messages) } else { Err(Error::Rejected(messages)) }
    }
}

/// `javac` would take a leading `-` for an option, and a leading `@` for a file of options.
fn as_operand(source: &Path) -> PathBuf {
    let misleading = matches!(source.as_os_str().as_encoded_bytes(), [b'-' | b'@', ..]);
    if misleading { Path::new(".").join(source) } else { source.to_owned() }
}

/// The internal name (`java/lang/String`) and the bytes of each class file below `folder`, sorted by name.
///
/// # Errors
/// If something there cannot be read.
pub fn classes_below(folder: &Path) -> Result<Vec<(String, Vec<u8>)>, Error> {
    let read = |(name, path): (String, PathBuf)| Ok((name, fs::read(&path).map_err(Error::at(path))?));
    files_below(folder, ".class")?.into_iter().map(read).collect()
}

/// Each file that ends in `suffix`, after its relative name without the suffix, sorted by that name.
pub(crate) fn files_below(root: &Path, suffix: &str) -> Result<Vec<(String, PathBuf)>, Error> {
    let mut files = Vec::new();
    let mut pending = vec![(String::new(), root.to_owned())];
    while let Some((prefix, folder)) = pending.pop() {
        for entry in fs::read_dir(&folder).map_err(Error::at(&folder))? {
            let entry = entry.map_err(Error::at(&folder))?;
            let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
            if entry.path().is_dir() {
                pending.push((name + "/", entry.path()));
            } else if let Some(name) = name.strip_suffix(suffix) {
                files.push((name.to_owned(), entry.path()));
            }
        }
    }
    files.sort();
    Ok(files)
}
