//! Writes many files as one step.
//!
//! All are first written to a hidden folder on the same file system. Only then is each renamed into place, with the
//! file that it replaces renamed aside, so that every step that touches the output can be taken back. An output folder
//! that does not exist yet is made whole in hiding, and takes just one renaming.

use std::collections::BTreeSet;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::{fs, io, panic, thread};

use super::OutputError;

/// Fewer files than this do not pay for a thread.
const FILES_PER_THREAD: usize = 64;

pub(super) fn write(files: &[(&str, &[u8])], folder: &Path) -> Result<(), OutputError> {
    if write_new_folder(files, folder).is_some() {
        return Ok(());
    }
    let mut journal = Journal::default();
    let staging = journal.make_folders(folder).and_then(|()| tempfile::tempdir_in(folder));
    let (outcome, staging) = match staging {
        Ok(staging) => (stage_and_install(files, folder, staging.path(), &mut journal), Some(staging)),
        Err(error) => (Err(OutputError::at(folder)(error)), None),
    };
    if outcome.is_err() {
        // Undoing is best effort: the first error is the one to report.
        journal.renames.iter().rev().for_each(|(from, to)| drop(fs::rename(to, from)));
        drop(staging);
        journal.made_folders.iter().rev().for_each(|folder| drop(fs::remove_dir(folder)));
    }
    outcome
}

/// Changes nothing if it fails. The general way may then succeed, or else names the file at fault.
fn write_new_folder(files: &[(&str, &[u8])], folder: &Path) -> Option<()> {
    fs::symlink_metadata(folder).err().filter(|error| error.kind() == io::ErrorKind::NotFound)?;
    let staging = tempfile::tempdir_in(folder.parent()?).ok()?;
    let tree = staging.path().join("new");
    fs::create_dir(&tree).ok()?;
    let folders: BTreeSet<_> = files.iter().filter_map(|(name, _)| Some(name.rsplit_once('/')?.0)).collect();
    folders.iter().try_for_each(|folder| fs::create_dir_all(tree.join(folder))).ok()?;
    in_shares(files, |_, share| share.iter().try_for_each(|(name, bytes)| fs::write(tree.join(name), bytes))).ok()?;
    fs::rename(&tree, folder).ok()
}

fn stage_and_install(
    files: &[(&str, &[u8])],
    folder: &Path,
    staging: &Path,
    journal: &mut Journal,
) -> Result<(), OutputError> {
    let staged = stage(files, staging).map_err(OutputError::at(folder))?;
    for ((name, _), staged) in files.iter().zip(staged) {
        let target = folder.join(name);
        journal.install(staged, &target).map_err(OutputError::at(&target))?;
    }
    Ok(())
}

/// Each thread has a folder of its own, since making a file locks its folder.
fn stage(files: &[(&str, &[u8])], staging: &Path) -> io::Result<Vec<PathBuf>> {
    let staged: Vec<Vec<PathBuf>> = in_shares(files, |number, share| {
        let folder = staging.join(number.to_string());
        fs::create_dir(&folder)?;
        let paths = (0..).map(|index: usize| folder.join(index.to_string()));
        share.iter().zip(paths).map(|((_, bytes), path)| fs::write(&path, bytes).map(|()| path)).collect()
    })?;
    Ok(staged.into_iter().flatten().collect())
}

/// Divides `items` among threads, of which this is one, and gives the result of each numbered share.
fn in_shares<T: Sync, R: Send>(items: &[T], work: impl Fn(usize, &[T]) -> io::Result<R> + Sync) -> io::Result<Vec<R>> {
    let (threads, work) = (thread::available_parallelism().map_or(1, NonZero::get), &work);
    let mut shares = items.chunks(items.len().div_ceil(threads).max(FILES_PER_THREAD)).enumerate();
    let own_share = shares.next();
    thread::scope(|scope| {
        let workers: Vec<_> = shares.map(|(number, share)| scope.spawn(move || work(number, share))).collect();
        let own = own_share.map(|(number, share)| work(number, share));
        let others = workers.into_iter().map(|worker| worker.join().unwrap_or_else(|it| panic::resume_unwind(it)));
        own.into_iter().chain(others).collect()
    })
}

/// What has been done to the output so far.
#[derive(Default)]
struct Journal {
    made_folders: Vec<PathBuf>,
    renames: Vec<(PathBuf, PathBuf)>,
}

impl Journal {
    fn install(&mut self, staged: PathBuf, target: &Path) -> io::Result<()> {
        match fs::symlink_metadata(target) {
            Ok(metadata) if metadata.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Ok(_) => self.rename(target.to_owned(), staged.with_extension("old"))?,
            Err(_) => target.parent().map_or(Ok(()), |parent| self.make_folders(parent))?,
        }
        self.rename(staged, target.to_owned())
    }

    fn rename(&mut self, from: PathBuf, to: PathBuf) -> io::Result<()> {
        fs::rename(&from, &to)?;
        self.renames.push((from, to));
        Ok(())
    }

    fn make_folders(&mut self, folder: &Path) -> io::Result<()> {
        let missing: Vec<_> = folder.ancestors().take_while(|folder| !folder.exists()).map(Path::to_owned).collect();
        if missing.is_empty() {
            return Ok(());
        }
        self.made_folders.extend(missing.into_iter().rev());
        fs::create_dir_all(folder)
    }
}
