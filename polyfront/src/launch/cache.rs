//! Keeps each runtime as a jar and, once it has been used again, as a class-data-sharing archive, from which the JVM
//! maps classes that are already parsed and verified.
//!
//! A runtime's folder is named after its contents, and files appear in it only by renaming. So concurrent runs never
//! see half a file, and anything here may be deleted at any time.

use std::cmp::Reverse;
use std::ffi::OsString;
use std::fs::{self, File};
use std::hash::BuildHasher;
use std::io;
use std::path::{self, Path, PathBuf};
use std::process::Stdio;

use codegen_jvm::output::Bundle;
use jdk_tools::Jdk;
use rustc_hash::FxBuildHasher;

use super::{java, option};
use crate::Executable;

/// Changes whenever the layout of a runtime's folder does.
const FOLDER_PREFIX: &str = "runtime-1-";

/// Older runtimes than this many are deleted when a new one is added.
const RUNTIMES_KEPT: usize = 12;

pub(super) struct Cached {
    jar: PathBuf,
    archive: Option<PathBuf>,
}

impl Cached {
    pub(super) fn obtain(cache: &Path, executable: &Executable, jdk: &Jdk) -> io::Result<Self> {
        let key = FxBuildHasher.hash_one(executable.runtime().collect::<Vec<_>>());
        let folder = path::absolute(cache)?.join(format!("{FOLDER_PREFIX}{key:016x}"));
        let jar = folder.join("runtime.jar");
        // A path that cannot be part of a class path is of no use.
        std::env::join_paths([&jar]).map_err(io::Error::other)?;
        if is_whole(&jar) {
            return Ok(Self { archive: archive(&jar, executable, jdk).ok(), jar });
        }
        let mut bundle = Bundle::new();
        executable.runtime().for_each(|(name, bytes)| bundle.add_class(name, bytes));
        bundle.set_compressed(false);
        bundle.write_jar(&jar).map_err(io::Error::other)?;
        // A cache that is too full is still a cache.
        drop(prune(cache));
        // An archive takes a second to make, which is wasted where the cache does not outlive one run.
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
    use io::{Read, Seek, SeekFrom};
    let mut signature = [0; 4];
    let read = File::open(jar)
        .and_then(|mut file| file.seek(SeekFrom::End(-22)).and_then(|_| file.read_exact(&mut signature)));
    read.is_ok() && signature == *b"PK\x05\x06"
}

/// An archive is valid for one build of one JDK and one copy of the jar, so its name depends on those.
fn archive(jar: &Path, executable: &Executable, jdk: &Jdk) -> io::Result<PathBuf> {
    let stamp = |path: &Path| fs::metadata(path).and_then(|metadata| Ok((metadata.len(), metadata.modified()?)));
    let key = FxBuildHasher.hash_one((jdk.home(), stamp(&jdk.module_image())?, jar, stamp(jar)?));
    let archive = jar.with_file_name(format!("{key:016x}.jsa"));
    if !archive.exists() {
        // Only the run that makes this file tries, so others neither wait nor repeat a failure.
        File::create_new(archive.with_extension("tried"))?;
        dump(jar, executable, jdk, &archive)?;
    }
    Ok(archive)
}

fn dump(jar: &Path, executable: &Executable, jdk: &Jdk, archive: &Path) -> io::Result<()> {
    let scratch = tempfile::tempdir_in(jar.parent().unwrap_or(jar))?;
    let (list, staged) = (scratch.path().join("classes"), scratch.path().join("archive"));
    // The archive replaces the JDK's own, so it holds that one's classes too.
    let mut classes = fs::read_to_string(jdk.home().join("lib").join("classlist"))?;
    classes.extend(executable.runtime().flat_map(|(name, _)| [name, "\n"]));
    fs::write(&list, classes)?;
    let mut command = java(jdk);
    command.args([option("-XX:SharedClassListFile=", &list), option("-XX:SharedArchiveFile=", &staged)]);
    command.args(["-Xshare:dump", "-cp"]).arg(jar).stdin(Stdio::null());
    if !command.output()?.status.success() {
        return Err(io::Error::other("the JVM made no archive"));
    }
    // The JVM trusts an archive's contents, so they must reach the disk before the name does.
    drop(File::open(&staged)?.sync_all());
    fs::rename(staged, archive)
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
