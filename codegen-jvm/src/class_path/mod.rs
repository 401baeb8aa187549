//! Reads the classes that a program is compiled against: the JDK's, and those in folders, in jars and in memory.
//!
//! Class names are internal ones throughout: `java/util/Map$Entry`.

mod class;
mod entry;
mod image;
mod read;

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use jdk_tools::Jdk;
use rustc_hash::FxHashMap;

pub use self::class::{Access, Class, Constant, Field, Method};
use self::entry::Entry;
use self::image::Image;
pub use self::read::MalformedClass;

/// The largest class or resource that is read, in bytes. It bounds what a small jar can expand to.
const LARGEST_FILE: u64 = 256 << 20;

/// Why the class path could not answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ClassPathError {
    /// The class may be one of the JDK's, and there is no JDK. This holds the reason.
    #[error("{0}")]
    NoJdk(String),
    /// A jar, a module image or a file in a folder is damaged, or may not be read.
    #[error("cannot read {}: {reason}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// The file was read, but is no class file.
    #[error("{name}.class in {} is damaged: {source}", origin.display())]
    Damaged {
        /// The class that was asked for.
        name: String,
        /// The folder, jar or module image that holds it.
        origin: PathBuf,
        /// What is wrong with it.
        source: MalformedClass,
    },
}

impl ClassPathError {
    fn unreadable(path: &Path, reason: impl fmt::Display) -> Self {
        Self::Unreadable { path: path.to_owned(), reason: reason.to_string() }
    }
}

/// Where classes are sought: in memory, then in the JDK, then in each folder and jar in turn.
///
/// Nothing is opened before it is needed, and each class is read once. Threads may share one.
///
/// ```
/// use codegen_jvm::class_path::ClassPath;
///
/// let class_path = ClassPath::new();
/// let integer = class_path.class("java/lang/Integer")?.expect("every JDK has it");
/// assert_eq!(integer.superclass(), Some("java/lang/Number"));
/// assert!(integer.methods().iter().any(|method| method.name() == "intValue" && method.descriptor() == "()I"));
/// # Ok::<(), codegen_jvm::class_path::ClassPathError>(())
/// ```
#[derive(Default)]
pub struct ClassPath {
    in_memory: FxHashMap<String, Cow<'static, [u8]>>,
    jdk: Option<Jdk>,
    image: OnceLock<Result<Image, ClassPathError>>,
    entries: Vec<Entry>,
    known: RwLock<FxHashMap<String, Option<Arc<Class>>>>,
}

impl ClassPath {
    /// The classes of the JDK that [`Jdk::find`] finds, and no others.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses `jdk` instead of searching for one.
    #[must_use]
    pub fn with_jdk(self, jdk: Jdk) -> Self {
        Self { jdk: Some(jdk), image: OnceLock::new(), known: RwLock::default(), ..self }
    }

    /// Adds folders and jars. As on the JVM, one that does not exist holds nothing.
    #[must_use]
    pub fn with_entries(mut self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        self.entries.extend(paths.into_iter().map(|path| Entry::new(path.into())));
        Self { known: RwLock::default(), ..self }
    }

    /// Adds classes from memory, each a name and the bytes of its class file.
    #[must_use]
    pub fn with_classes(
        mut self,
        classes: impl IntoIterator<Item = (impl Into<String>, impl Into<Cow<'static, [u8]>>)>,
    ) -> Self {
        self.in_memory.extend(classes.into_iter().map(|(name, bytes)| (name.into(), bytes.into())));
        Self { known: RwLock::default(), ..self }
    }

    /// The folders and jars, in order.
    pub fn entries(&self) -> impl Iterator<Item = &Path> {
        self.entries.iter().map(Entry::path)
    }

    /// The class called `name`, if there is one.
    ///
    /// # Errors
    /// If it or a jar before it is damaged, or if it is nowhere else and there is no JDK to ask.
    pub fn class(&self, name: &str) -> Result<Option<Arc<Class>>, ClassPathError> {
        if let Some(known) = self.known.read().unwrap_or_else(PoisonError::into_inner).get(name) {
            return Ok(known.clone());
        }
        // A file system that ignores case may answer with another class.
        let class = self.read_class(name)?.filter(|class| class.name() == name).map(Arc::new);
        let mut known = self.known.write().unwrap_or_else(PoisonError::into_inner);
        Ok(known.entry(name.to_owned()).or_insert(class).clone())
    }

    /// The names, sorted, of the classes that have been sought and not found. A build can use them to tell which Java
    /// sources a program needs.
    pub fn missing(&self) -> Vec<String> {
        let known = self.known.read().unwrap_or_else(PoisonError::into_inner);
        let mut missing: Vec<_> =
            known.iter().filter(|(_, class)| class.is_none()).map(|(name, _)| name.clone()).collect();
        missing.sort();
        missing
    }

    /// The bytes of the file at `path`, such as `demo/Main.class` or `demo/logo.png`. The JDK is not searched.
    ///
    /// # Errors
    /// If the file, or a jar before it, cannot be read.
    pub fn resource(&self, path: &str) -> Result<Option<Vec<u8>>, ClassPathError> {
        match path.strip_suffix(".class").and_then(|name| self.in_memory.get(name)) {
            Some(bytes) => Ok(Some(bytes.to_vec())),
            None => Ok(self.search_entries(path)?.map(|(_, bytes)| bytes)),
        }
    }

    /// The path and bytes of every file in the folders and jars, in the order of search. A path may occur twice.
    ///
    /// Hidden files and jars that lie in a folder are left out.
    ///
    /// # Errors
    /// If one of them cannot be read.
    pub fn resources(&self) -> Result<Vec<(String, Vec<u8>)>, ClassPathError> {
        let mut resources = Vec::new();
        for entry in &self.entries {
            for path in entry.list()? {
                resources.extend(entry.read(&path)?.map(|bytes| (path, bytes)));
            }
        }
        Ok(resources)
    }

    fn read_class(&self, name: &str) -> Result<Option<Class>, ClassPathError> {
        let read = |origin: &Path, bytes: &[u8]| {
            let damaged = |source| ClassPathError::Damaged { name: name.to_owned(), origin: origin.to_owned(), source };
            Class::read(bytes).map(Some).map_err(damaged)
        };
        if let Some(bytes) = self.in_memory.get(name) {
            return read(Path::new("memory"), bytes);
        }
        let image = self.image();
        if let Ok(image) = image
            && let Some(bytes) = image.class(name)?
        {
            return read(image.path(), &bytes);
        }
        match self.search_entries(&format!("{name}.class"))? {
            Some((origin, bytes)) => read(origin, &bytes),
            None => image.map(|_| None).map_err(Clone::clone),
        }
    }

    fn search_entries(&self, path: &str) -> Result<Option<(&Path, Vec<u8>)>, ClassPathError> {
        let search = |entry| Entry::read(entry, path).map(|found| found.map(|bytes| (Entry::path(entry), bytes)));
        self.entries.iter().find_map(|entry| search(entry).transpose()).transpose()
    }

    fn image(&self) -> Result<&Image, &ClassPathError> {
        let open = || {
            let jdk = self.jdk.clone().map_or_else(Jdk::find, Ok);
            Image::open(jdk.map_err(|error| ClassPathError::NoJdk(error.to_string()))?.module_image())
        };
        self.image.get_or_init(open).as_ref()
    }
}

impl fmt::Debug for ClassPath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.entries()).finish()
    }
}

/// Whether `path`, with `/` between its parts, names a file below whichever folder it is joined to.
pub(crate) fn stays_inside(path: &str) -> bool {
    let forbidden: &[char] = if cfg!(windows) { &['\0', '\\', ':'] } else { &['\0'] };
    !path.contains(forbidden) && path.split('/').all(|part| !matches!(part, "" | "." | ".."))
}
