//! Keeps each runtime as a jar and, once it has been used again, as a class-data-sharing archive, from which the JVM
//! maps classes that are already parsed and verified.
//!
//! A runtime's folder is named after its contents, and jars and archives appear in it only by renaming. So concurrent runs never
//! see half a file, and anything here may be deleted at any time.

use std::cmp::Reverse;
use std::ffi::OsString;
use std::fs::{self, File};
use std::hash::BuildHasher;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{self, Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;
use std::{env, thread};

use codegen_jvm::output::Bundle;
use jdk_tools::Jdk;
use rustc_hash::FxBuildHasher;

use super::{helper, java, option};
use crate::Executable;

/// Changes whenever the layout of a runtime's folder does.
const FOLDER_PREFIX: &str = "runtime-1-";

/// Older runtimes than this many are deleted when a new one is added.
const RUNTIMES_KEPT: usize = 12;

const ARCHIVER: &str = "polyfront/Archiver";

/// How long after a failed attempt at an archive the next is made.
const RETRY_AFTER: Duration = Duration::from_secs(24 * 60 * 60);

pub(super) struct Cached {
    jar: PathBuf,
    archive: Option<PathBuf>,
}

impl Cached {
    pub(super) fn obtain(cache: &Path, executable: &Executable, jdk: &Jdk) -> io::Result<Self> {
        let key = FxBuildHasher.hash_one((executable.runtime().collect::<Vec<_>>(), helper(ARCHIVER)));
        let folder = path::absolute(cache)?.join(format!("{FOLDER_PREFIX}{key:016x}"));
        let jar = folder.join("runtime.jar");
        // A path that cannot be part of a class path is of no use.
        env::join_paths([&jar]).map_err(io::Error::other)?;
        if is_whole(&jar) {
            return Ok(Self { archive: archive(&jar, executable, jdk).unwrap_or_default(), jar });
        }
        let mut bundle = Bundle::new();
        executable.runtime().for_each(|(name, bytes)| bundle.add_class(name, bytes));
        bundle.add_class(ARCHIVER, helper(ARCHIVER));
        bundle.set_compressed(false);
        bundle.write_jar(&jar).map_err(io::Error::other)?;
        // A cache that is too full is still a cache.
        drop(prune(cache));
        // An archive takes a second of CPU time, which is wasted where the cache does not outlive one run.
        Ok(Self { jar, archive: None })
    }

    pub(super) fn jar(&self) -> &Path {
        &self.jar
    }

    pub(super) fn archive_option(&self) -> Option<OsString> {
        self.archive.as_deref().map(|archive| option("-XX:SharedArchiveFile=", archive))
    }
}

/// A crash soon after a rename can leave a file without its end, where a jar has its signature.
fn is_whole(jar: &Path) -> bool {
    let mut signature = [0; 4];
    let read = File::open(jar)
        .and_then(|mut file| file.seek(SeekFrom::End(-22)).and_then(|_| file.read_exact(&mut signature)));
    read.is_ok() && signature == *b"PK\x05\x06"
}

/// The archive if it is there. If not, it is made for later runs, and this one does not wait for it.
fn archive(jar: &Path, executable: &Executable, jdk: &Jdk) -> io::Result<Option<PathBuf>> {
    // An archive is valid for one build of one JDK and one copy of the jar.
    let stamp = |path: &Path| fs::metadata(path).and_then(|metadata| Ok((metadata.len(), metadata.modified()?)));
    let key = FxBuildHasher.hash_one((jdk.home(), stamp(&jdk.module_image())?, jar, stamp(jar)?));
    let archive = jar.with_file_name(format!("{key:016x}.jsa"));
    if archive.exists() {
        return Ok(Some(archive));
    }
    // Only the run that makes the list of classes goes on, so a failure is not repeated by every run.
    let list = archive.with_extension("classlist");
    if stamp(&list).is_ok_and(|(_, modified)| modified.elapsed().is_ok_and(|age| age > RETRY_AFTER)) {
        fs::remove_file(&list)?;
    }
    let mut file = File::create_new(&list)?;
    // The archive replaces the JDK's own, so it holds that one's classes too.
    let mut classes = fs::read_to_string(jdk.home().join("lib").join("classlist"))?;
    classes.extend(executable.runtime().flat_map(|(name, _)| [name, "\n"]));
    file.write_all(classes.as_bytes())?;

    let mut command = java(jdk);
    command.arg("-cp").arg(jar).arg(ARCHIVER).args([jdk.java(), list, archive]);
    command.current_dir(jdk.home()).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // Interrupting the program should not interrupt this.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut archiver = command.spawn()?;
    thread::spawn(move || archiver.wait());
    Ok(None)
}

fn prune(cache: &Path) -> io::Result<()> {
    let mut folders: Vec<_> = fs::read_dir(cache)?
        .flatten()
        .filter(|entry| entry.file_name().to_string_lossy().starts_with(FOLDER_PREFIX))
        .filter_map(|entry| Some((Reverse(entry.metadata().ok()?.modified().ok()?), entry.path())))
        .collect();
    folders.sort();
    folders.iter().skip(RUNTIMES_KEPT).try_for_each(|(_, folder)| fs::remove_dir_all(folder))
}
