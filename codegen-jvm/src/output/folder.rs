//! Writes many files as one step.
//!
//! All are first written to a hidden folder on the same file system. Only then is each renamed into place, with the
//! file that it replaces renamed aside, so that every step that touches the output can be taken back.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::{fs, io, panic, thread};

use super::OutputError;

/// Fewer files than this do not pay for a thread.
const FILES_PER_THREAD: usize = 64;

pub(super) fn write(files: &[(&str, &[u8])], folder: &Path) -> Result<(), OutputError> {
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
    let threads = thread::available_parallelism().map_or(1, NonZero::get);
    let stage_share = |(number, share): (usize, &[(&str, &[u8])])| {
        let folder = staging.join(number.to_string());
        fs::create_dir(&folder)?;
        let paths = (0..).map(|index: usize| folder.join(index.to_string()));
        share.iter().zip(paths).map(|((_, bytes), path)| fs::write(&path, bytes).map(|()| path)).collect()
    };
    let shares = files.chunks(files.len().div_ceil(threads).max(FILES_PER_THREAD)).enumerate();
    let staged: io::Result<Vec<Vec<PathBuf>>> = thread::scope(|scope| {
        let workers: Vec<_> = shares.map(|share| scope.spawn(move || stage_share(share))).collect();
        workers
            .into_iter()
            .map(|worker| worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
            .collect()
    });
    Ok(staged?.into_iter().flatten().collect())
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
