//! One folder or jar of a class path.

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use zip::ZipArchive;
use zip::result::ZipError;

use super::{ClassPathError, LARGEST_FILE, stays_inside};

pub(super) struct Entry {
    path: PathBuf,
    opened: OnceLock<Result<Opened, ClassPathError>>,
}

enum Opened {
    Absent,
    Folder,
    Jar(Mutex<ZipArchive<BufReader<File>>>),
}

impl Entry {
    pub(super) fn new(path: PathBuf) -> Self {
        Self { path, opened: OnceLock::new() }
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn read(&self, name: &str) -> Result<Option<Vec<u8>>, ClassPathError> {
        if !stays_inside(name) {
            return Ok(None);
        }
        let contents = match self.open()? {
            Opened::Folder if self.path.join(name).is_file() => File::open(self.path.join(name)).and_then(read_whole),
            Opened::Folder | Opened::Absent => return Ok(None),
            Opened::Jar(jar) => match jar.lock().unwrap_or_else(PoisonError::into_inner).by_name(name) {
                Err(ZipError::FileNotFound) => return Ok(None),
                found => found.map_err(io::Error::from).and_then(read_whole),
            },
        };
        contents.map(Some).map_err(|error| ClassPathError::unreadable(&self.path.join(name), error))
    }

    /// The names of its files, sorted.
    pub(super) fn list(&self) -> Result<Vec<String>, ClassPathError> {
        let mut names = Vec::new();
        match self.open()? {
            Opened::Absent => {}
            Opened::Folder => list_folder(&self.path, "", &mut Vec::new(), &mut names)
                .map_err(|error| ClassPathError::unreadable(&self.path, error))?,
            Opened::Jar(jar) => {
                let jar = jar.lock().unwrap_or_else(PoisonError::into_inner);
                names.extend(jar.file_names().flatten().map(String::from));
            }
        }
        names.sort();
        Ok(names)
    }

    fn open(&self) -> Result<&Opened, ClassPathError> {
        let unreadable = |reason: String| ClassPathError::unreadable(&self.path, reason);
        let open = || match fs::metadata(&self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Opened::Absent),
            Ok(metadata) if metadata.is_dir() => Ok(Opened::Folder),
            Ok(metadata) if !metadata.is_file() => Err(unreadable("it is neither a folder nor a jar".to_owned())),
            _ => {
                let file = File::open(&self.path).map_err(|error| unreadable(error.to_string()))?;
                let jar = ZipArchive::new(BufReader::new(file));
                let jar = jar.map_err(|error| unreadable(format!("it is damaged, or not a jar ({error})")))?;
                Ok(Opened::Jar(Mutex::new(jar)))
            }
        };
        self.opened.get_or_init(open).as_ref().map_err(Clone::clone)
    }
}

/// `above` holds the real paths of the folders that are being listed, so that a link back to one is not followed.
fn list_folder(folder: &Path, prefix: &str, above: &mut Vec<PathBuf>, names: &mut Vec<String>) -> io::Result<()> {
    let real = fs::canonicalize(folder)?;
    if above.contains(&real) {
        return Ok(());
    }
    above.push(real);
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let own_name = entry.file_name().to_string_lossy().into_owned();
        // With `.` on the class path, these would be a repository's history and the output of the previous build.
        if own_name.starts_with('.') || own_name.ends_with(".jar") {
            continue;
        }
        let name = format!("{prefix}{own_name}");
        if entry.path().is_dir() { list_folder(&entry.path(), &(name + "/"), above, names)? } else { names.push(name) }
    }
    above.pop();
    Ok(())
}

pub(super) fn read_whole(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_FILE {
        return Err(io::Error::other(format!("it is larger than {} MiB", LARGEST_FILE >> 20)));
    }
    Ok(bytes)
}
