//! The part of cannam/may, a numeric library in Yeti, that needs no outside jar.

use std::fs;
use std::path::Path;

use crate::Result;
use crate::generate::Project;

/// The Yeti files that import only from the JDK and from may itself, and load only such files; and may's own Java.
pub(crate) fn self_contained(checkout: &Path) -> Result<Project> {
    let mut files = Vec::new();
    read_sources(&checkout.join("src"), "may", &mut files)?;
    let is_at_hand = |name: &str| ["java.", "javax.", "may.", "yeti."].iter().any(|prefix| name.starts_with(prefix));
    files.retain(|(_, text)| names_after("import", text).all(is_at_hand));
    loop {
        let present: Vec<_> = files.iter().map(|(path, _)| path.trim_end_matches(".yeti").replace('/', ".")).collect();
        let is_missing = |module: &str| module.starts_with("may.") && !present.iter().any(|name| name == module);
        files.retain(|(_, text)| !names_after("load", text).any(is_missing));
        if files.len() == present.len() {
            files.sort();
            return Ok(Project(files));
        }
    }
}

/// The dotted names that follow `keyword`.
fn names_after<'a>(keyword: &'a str, text: &'a str) -> impl Iterator<Item = &'a str> {
    let separates = |character: char| !character.is_alphanumeric() && !"._".contains(character);
    let words = text.split(separates).filter(|word| !word.is_empty());
    words
        .clone()
        .zip(words.skip(1))
        .filter(move |(word, name)| *word == keyword && name.contains('.'))
        .map(|(_, name)| name)
}

fn read_sources(root: &Path, folder: &str, files: &mut Vec<(String, String)>) -> Result {
    for entry in fs::read_dir(root.join(folder))? {
        let entry = entry?;
        let name = format!("{folder}/{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            read_sources(root, &name, files)?;
        } else if name.ends_with(".yeti") || name.ends_with(".java") {
            files.push((name, fs::read_to_string(entry.path())?));
        }
    }
    Ok(())
}
