//! The set of files in one compilation, and where further ones come from.

use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::{PoisonError, RwLock, RwLockReadGuard};
use std::{fmt, fs};

use rustc_hash::FxHashMap;

use crate::{FileId, SourceFile, limits};

/// Supplies the files that a program imports. Front ends reach the outside world through this alone.
pub trait Loader: Send + Sync {
    /// The bytes of the file at `path`.
    ///
    /// # Errors
    /// [`io::ErrorKind::NotFound`] lets a search go on to the next root; any other error is reported.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// A path that is the same for all names of one file, so that it is loaded once.
    fn identity(&self, path: &Path) -> PathBuf {
        normalise(path)
    }
}

/// The [`Loader`] that reads the file system.
#[derive(Clone, Copy, Debug, Default)]
pub struct Disk;

impl Loader for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = fs::File::open(path)?;
        // One byte past the limit is enough for decoding to refuse the file, even if it never ends.
        let most = limits::FILE_SIZE as u64 + 1;
        let mut bytes = Vec::with_capacity(file.metadata()?.len().min(most) as usize + 1);
        file.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| normalise(path))
    }
}

/// Why a file could not be loaded.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// There is no such file.
    #[error("cannot find {}", sought.iter().map(|path| path.display().to_string()).collect::<Vec<_>>().join(" or "))]
    NotFound {
        /// Every path that was tried, in order.
        sought: Vec<PathBuf>,
    },
    /// The file exists but could not be read.
    #[error("cannot read {}: {source}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the loader said.
        source: io::Error,
    },
}

/// The files of one compilation. Threads may share it while they load more.
///
/// ```
/// let sources = source_core::Sources::new().with_root("library");
/// sources.add("library/list.txt", "cons");
/// let found = sources.search(&[], &["list.txt"])?;
/// assert_eq!(found.text(), "cons");
/// # Ok::<(), source_core::LoadError>(())
/// ```
#[derive(Default)]
pub struct Sources {
    loader: Option<Box<dyn Loader>>,
    roots: Vec<PathBuf>,
    table: RwLock<Table>,
}

#[derive(Default)]
struct Table {
    files: Vec<SourceFile>,
    by_identity: FxHashMap<PathBuf, FileId>,
}

impl Sources {
    /// A set that holds only what is [added](Self::add) to it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks `loader` for files that have not been added.
    #[must_use]
    pub fn with_loader(mut self, loader: impl Loader + 'static) -> Self {
        self.loader = Some(Box::new(loader));
        self
    }

    /// Adds a folder in which modules, imports and includes are sought.
    #[must_use]
    pub fn with_root(mut self, root: impl Into<PathBuf>) -> Self {
        self.roots.push(root.into());
        self
    }

    /// The folders given to [`with_root`](Self::with_root).
    pub fn roots(&self) -> &[PathBuf] {
        &self.roots
    }

    /// Adds a file from memory. From now on it hides any other file of that path.
    pub fn add(&self, path: impl Into<PathBuf>, contents: impl Into<Vec<u8>>) -> SourceFile {
        let path = path.into();
        let identity = self.identity(&path);
        self.table.write().unwrap_or_else(PoisonError::into_inner).insert(identity, path, contents.into())
    }

    /// The file at `path`. Each file is read once, however it is named.
    ///
    /// # Errors
    /// If the file was not added, and the loader cannot supply it.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<SourceFile, LoadError> {
        let path = path.as_ref();
        let identity = self.identity(path);
        if let Some(file) = self.table().find(&identity) {
            return Ok(file);
        }
        let not_found = || LoadError::NotFound { sought: vec![path.to_owned()] };
        let bytes = self.loader.as_ref().ok_or_else(not_found)?.read(path).map_err(|source| match source.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => not_found(),
            _ => LoadError::Unreadable { path: path.to_owned(), source },
        })?;
        let mut table = self.table.write().unwrap_or_else(PoisonError::into_inner);
        // Another thread may have loaded it meanwhile.
        Ok(table.find(&identity).unwrap_or_else(|| table.insert(identity, path.to_owned(), bytes)))
    }

    /// The first file that has one of `names` in one of `folders` or, after those, in one of the roots.
    ///
    /// An extension in upper case is found too.
    ///
    /// # Errors
    /// If there is none, or the first one cannot be read.
    pub fn search(&self, folders: &[&Path], names: &[impl AsRef<Path>]) -> Result<SourceFile, LoadError> {
        let mut sought = Vec::new();
        for folder in folders.iter().copied().chain(self.roots.iter().map(PathBuf::as_path)) {
            for path in names.iter().map(|name| folder.join(name)) {
                if sought.contains(&path) {
                    continue;
                }
                let shouted = path.extension().map(|extension| path.with_extension(extension.to_ascii_uppercase()));
                for candidate in std::iter::once(&path).chain(&shouted) {
                    match self.load(candidate) {
                        Err(LoadError::NotFound { .. }) => {}
                        found => return found,
                    }
                }
                sought.push(path);
            }
        }
        Err(LoadError::NotFound { sought })
    }

    /// The file that a span of this compilation lies in.
    pub fn file(&self, id: FileId) -> Option<SourceFile> {
        self.table().files.get(id.0 as usize).cloned()
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.loader.as_ref().map_or_else(|| normalise(path), |loader| loader.identity(path))
    }

    fn table(&self) -> RwLockReadGuard<'_, Table> {
        self.table.read().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Table {
    fn find(&self, identity: &Path) -> Option<SourceFile> {
        self.by_identity.get(identity).map(|id| self.files[id.0 as usize].clone())
    }

    fn insert(&mut self, identity: PathBuf, path: PathBuf, bytes: Vec<u8>) -> SourceFile {
        let file = SourceFile::new(FileId(self.files.len() as u32), path, bytes);
        self.by_identity.insert(identity, file.id());
        self.files.push(file.clone());
        file
    }
}

impl fmt::Debug for Sources {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Sources").field("roots", &self.roots).field("files", &self.table().files).finish()
    }
}

/// Removes `.` and `folder/..` without asking the file system.
fn normalise(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => drop(normal.pop()),
            other => normal.push(other),
        }
    }
    normal
}
