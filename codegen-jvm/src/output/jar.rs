//! Jars that depend on nothing but their contents: files in order, and one fixed date.

use std::fs;
use std::io::{self, Cursor, Write};
use std::path::Path;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipWriter};

use super::Bundle;

const MANIFEST: &str = "META-INF/MANIFEST.MF";

/// The most bytes on one line of a manifest.
const MANIFEST_WIDTH: usize = 72;

pub(super) fn write(bundle: &Bundle<'_>, path: &Path) -> io::Result<()> {
    let bytes = archive(bundle)?;
    // Renaming onto a link would replace the link, not the file that it names.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if fs::metadata(&path).is_ok_and(|metadata| !metadata.is_file()) {
        // A device or a pipe must not be replaced, and a folder gives the error that it should.
        return fs::write(path, bytes);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut staged = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    staged.write_all(&bytes)?;
    staged.persist(&path).map(drop).map_err(|failure| failure.error)
}

pub(super) fn archive(bundle: &Bundle<'_>) -> io::Result<Vec<u8>> {
    let options = SimpleFileOptions::default().last_modified_time(DateTime::default()).unix_permissions(0o644);
    let options = if bundle.uncompressed {
        options.compression_method(CompressionMethod::Stored)
    } else {
        options.compression_method(CompressionMethod::Deflated).compression_level(Some(2))
    };
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(MANIFEST, options)?;
    archive.write_all(manifest(bundle).as_bytes())?;
    for (path, bytes) in bundle.files.iter().filter(|(path, _)| *path != MANIFEST) {
        archive.start_file(path, options)?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

fn manifest(bundle: &Bundle<'_>) -> String {
    let mut manifest = String::from("Manifest-Version: 1.0\r\n");
    if bundle.files.keys().any(|path| path.starts_with("META-INF/versions/")) {
        manifest += "Multi-Release: true\r\n";
    }
    if let Some(main_class) = &bundle.main_class {
        let mut line = format!("Main-Class: {main_class}");
        while line.len() > MANIFEST_WIDTH {
            let rest = line.split_off(line.floor_char_boundary(MANIFEST_WIDTH));
            manifest += &format!("{line}\r\n");
            line = format!(" {rest}");
        }
        manifest += &format!("{line}\r\n");
    }
    manifest + "\r\n"
}

/// Whether the file speaks of the jar that it is in, and so cannot move to another.
pub(super) fn describes_its_jar(path: &str) -> bool {
    let path = path.to_ascii_uppercase();
    let is_metadata = |name: &str| [".MF", ".SF", ".RSA", ".DSA", ".EC", ".LIST"].iter().any(|end| name.ends_with(end));
    path.rsplit('/').next() == Some("MODULE-INFO.CLASS")
        || path.strip_prefix("META-INF/").is_some_and(|name| !name.contains('/') && is_metadata(name))
}
