//! Starts a compiled program on a JVM.

mod cache;

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;
use std::{env, io};

use jdk_tools::Jdk;
use tempfile::TempPath;

use self::cache::Cached;
use crate::{Error, Executable, HELPER_CLASSES};

const LAUNCHER: &str = "polyfront/Launcher";
const MAIN_CLASS_PLACEHOLDER: &str = "polyfront/MainClass";

/// None of these slows a program once it is running.
const JVM_OPTIONS: &[&str] = &[
    // Functional programs recurse deeply. Only the part of the stack that is used takes memory.
    "-Xss256m",
    // Otherwise an overflow makes the JVM walk all of that stack, which takes seconds and gigabytes.
    "-XX:StackReservedPages=0",
    "-XX:-UsePerfData",
    // The JVM would write its warnings into the program's output.
    "-Xlog:disable",
    "-Xlog:all=warning,cds*=off:stderr",
];

/// A program that is ready to start. Its temporary jar is deleted when it starts, or else when this is dropped.
///
/// ```
/// use polyfront::{Launch, Options, Sources};
///
/// let (sources, options) = (Sources::new(), Options::default());
/// let file = sources.add("answer.fn", "6 * 7;");
/// let executable = polyfront::check(&sources, &[file], &options)?.compile(&options)?;
/// let output = Launch::new(&executable, None)?.command().output()?;
/// assert_eq!(output.stdout, b"42\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Launch {
    command: Command,
    _jar: TempPath,
}

impl Launch {
    /// Prepares to run `executable`. With a `cache` folder, later runs start sooner; if that cannot be written, it is
    /// done without.
    ///
    /// # Errors
    /// If there is no program among the classes, no Java, or no room for a temporary file.
    pub fn new(executable: &Executable, cache: Option<&Path>) -> Result<Self, Error> {
        let main_class = executable.main_class().ok_or(Error::NoProgram)?;
        let jdk = Jdk::find()?;
        let cached = cache.and_then(|folder| Cached::obtain(folder, executable, &jdk).ok());

        let jar = tempfile::Builder::new().prefix("polyfront-").suffix(".jar").tempfile();
        let mut jar = jar.map_err(Error::io("make a temporary file"))?;
        let mut bundle = executable.bundle(cached.is_none());
        bundle.add_class(LAUNCHER, launcher(main_class));
        bundle.set_compressed(false);
        bundle.write_jar_to(&mut jar).map_err(Error::io("write a temporary file"))?;
        let jar = jar.into_temp_path();

        // An archive of classes is used only if its own class path starts this one.
        let own_jars = cached.iter().map(Cached::jar).chain([&*jar]);
        let class_path = env::join_paths(own_jars.chain(executable.class_path().iter().map(AsRef::as_ref)));
        let class_path = class_path.map_err(io::Error::other).map_err(Error::io("form the class path"))?;
        let mut command = java(&jdk);
        command.args(JVM_OPTIONS).args(cached.as_ref().and_then(Cached::archive_option));
        command.arg(option("-Dpolyfront.jar=", &jar)).arg("-cp").arg(class_path).arg(LAUNCHER);
        Ok(Self { command, _jar: jar })
    }

    /// The `java` command. Arguments that are added to it go to the program.
    pub fn command(&mut self) -> &mut Command {
        &mut self.command
    }
}

fn java(jdk: &Jdk) -> Command {
    let mut command = Command::new(jdk.java());
    // In the C locale the JVM would lose every non-ASCII letter of its arguments and file names.
    let setting = |name| env::var_os(name).filter(|value| !value.is_empty());
    let locale = setting("LC_ALL").or_else(|| setting("LC_CTYPE")).or_else(|| setting("LANG"));
    if cfg!(target_os = "linux") && locale.is_none_or(|locale| locale == "C" || locale == "POSIX") {
        command.env(if setting("LC_ALL").is_some() { "LC_ALL" } else { "LC_CTYPE" }, "C.UTF-8");
    }
    command
}

fn option(prefix: &str, path: &Path) -> OsString {
    OsString::from_iter([prefix.as_ref(), path.as_os_str()])
}

fn helper(name: &str) -> &'static [u8] {
    HELPER_CLASSES.iter().find(|(candidate, _)| *candidate == name).map_or(&[], |(_, bytes)| bytes)
}

/// The launcher's class file, calling `main_class`. Nothing in a class file holds the offset of a constant, so one
/// can change its length.
fn launcher(main_class: &str) -> Vec<u8> {
    let mut bytes = helper(LAUNCHER).to_vec();
    let placeholder = text_constant(MAIN_CLASS_PLACEHOLDER);
    if let Some(start) = bytes.windows(placeholder.len()).position(|window| window == placeholder) {
        bytes.splice(start..start + placeholder.len(), text_constant(main_class));
    }
    bytes
}

/// A length, and then each UTF-16 unit encoded as UTF-8 would encode it.
fn text_constant(text: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    for unit in text.encode_utf16() {
        let tail = |shift: u16| 0x80 | (unit >> shift & 0x3F) as u8;
        match unit {
            1..0x80 => bytes.push(unit as u8),
            0 | 0x80..0x800 => bytes.extend([0xC0 | (unit >> 6) as u8, tail(0)]),
            _ => bytes.extend([0xE0 | (unit >> 12) as u8, tail(6), tail(0)]),
        }
    }
    [&(bytes.len() as u16).to_be_bytes()[..], &bytes].concat()
}

#[cfg(test)]
mod tests {
    use codegen_jvm::class_path::Class;

    use super::*;

    #[test]
    fn the_launcher_calls_the_main_class() {
        let bytes = launcher("é/𝄞");
        assert_eq!(Class::read(&bytes).unwrap().name(), LAUNCHER);
        assert!(bytes.windows(11).any(|window| window == b"\0\x09\xC3\xA9/\xED\xA0\xB4\xED\xB4\x9E"));
        assert!(!String::from_utf8_lossy(&bytes).contains(MAIN_CLASS_PLACEHOLDER));
    }
}
