//! From the paths on the command line to source files and options.

use std::collections::HashSet;
use std::error::Error;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use polyfront::{Disk, Language, Options, SourceFile, Sources};

use crate::arguments::Settings;

pub(crate) struct Inputs {
    pub(crate) sources: Sources,
    /// At least one, in the order in which they were named.
    pub(crate) files: Vec<SourceFile>,
    /// Java sources that were named one by one, and so are built whether or not anything needs them.
    pub(crate) named_java: Vec<PathBuf>,
    pub(crate) options: Options,
}

impl Inputs {
    pub(crate) fn one_file(settings: &Settings, path: &Path) -> Result<Self, Box<dyn Error>> {
        if path.is_dir() {
            return Err(format!("{} is a folder, but this command takes one file", path.display()).into());
        }
        Self::gather(settings, &[path.to_owned()])
    }

    pub(crate) fn gather(settings: &Settings, paths: &[PathBuf]) -> Result<Self, Box<dyn Error>> {
        let mut sources = settings.roots.iter().fold(Sources::new().with_loader(Disk), Sources::with_root);
        let (mut found, mut named_java, mut visited) = (Vec::new(), Vec::new(), HashSet::new());
        for path in paths {
            if fs::metadata(path).map_err(unreadable(path))?.is_dir() {
                sources = sources.with_root(path);
                walk(path, &mut visited, &mut found)?;
                continue;
            } else if has_extension(path, "java") {
                named_java.push(path.clone());
            } else if Language::of(path).is_none() {
                return Err(polyfront::Error::UnknownLanguage(path.clone()).into());
            }
            found.push(path.clone());
        }
        let (java, own): (Vec<_>, Vec<_>) = found.into_iter().partition(|path| has_extension(path, "java"));
        if own.is_empty() {
            let paths = paths.iter().map(|path| path.to_string_lossy()).collect::<Vec<_>>().join(", ");
            return Err(format!("there is no .yeti, .cogent, .mini, .fn or .oop file in {paths}").into());
        }
        let files = own.iter().map(|path| sources.load(path)).collect::<Result<_, _>>()?;
        Ok(Self { sources, files, named_java, options: options(settings)?.with_java_sources(java) })
    }
}

fn options(settings: &Settings) -> Result<Options, String> {
    let options = Options::default().with_class_path(class_path(&settings.class_path)?);
    let options =
        settings.definitions.iter().fold(options, |options, (name, value)| options.with_definition(name, value));
    Ok(settings.jobs.into_iter().fold(options, Options::with_threads))
}

/// As for `java`, `folder/*` stands for the jars in the folder. Empty entries are dropped.
fn class_path(arguments: &[OsString]) -> Result<Vec<PathBuf>, String> {
    let mut entries = Vec::new();
    for entry in arguments.iter().flat_map(env::split_paths).filter(|entry| !entry.as_os_str().is_empty()) {
        if !entry.ends_with("*") {
            entries.push(entry);
        } else if let folder = entry.with_file_name(".")
            && folder.is_dir()
        {
            entries.extend(list(&folder)?.into_iter().filter(|path| has_extension(path, "jar")));
        }
    }
    Ok(entries)
}

/// Finds the sources below `folder`, in order of name. Hidden entries are skipped, and links cannot lead in circles.
fn walk(folder: &Path, visited: &mut HashSet<PathBuf>, found: &mut Vec<PathBuf>) -> Result<(), String> {
    if !visited.insert(fs::canonicalize(folder).map_err(unreadable(folder))?) {
        return Ok(());
    }
    let is_visible = |path: &PathBuf| !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let (folders, files): (Vec<_>, Vec<_>) =
        list(folder)?.into_iter().filter(is_visible).partition(|path| path.is_dir());
    // Reading a pipe or a device that merely lies in the folder might never end.
    let is_source = |path: &PathBuf| (Language::of(path).is_some() || has_extension(path, "java")) && path.is_file();
    found.extend(files.into_iter().filter(is_source));
    folders.iter().try_for_each(|folder| walk(folder, visited, found))
}

fn list(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(unreadable(folder))?;
    paths.sort();
    Ok(paths)
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn unreadable(path: &Path) -> impl FnOnce(io::Error) -> String {
    move |error| match error.kind() {
        io::ErrorKind::NotFound => format!("cannot find {}", path.display()),
        _ => format!("cannot read {}: {error}", path.display()),
    }
}
