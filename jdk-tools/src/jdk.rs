//! Where Java is installed.

use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::Error;

/// An installation of Java.
///
/// ```
/// let jdk = jdk_tools::Jdk::find()?;
/// assert!(jdk.module_image().is_file());
/// # Ok::<(), jdk_tools::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jdk {
    home: PathBuf,
}

impl Jdk {
    /// The Java that `JAVA_HOME` names or, failing that, the first one on `PATH`.
    ///
    /// No JVM starts, unless the only `java` is a wrapper that hides its home, as on macOS or under a version manager.
    ///
    /// # Errors
    /// If there is none.
    pub fn find() -> Result<Self, Error> {
        Self::search(env::var_os("JAVA_HOME").as_deref(), &env::var_os("PATH").unwrap_or_default())
    }

    /// The Java installed in `home`.
    ///
    /// # Errors
    /// If `home` lacks the launcher or the module image.
    pub fn at(home: impl Into<PathBuf>) -> Result<Self, Error> {
        let jdk = Self { home: home.into() };
        if jdk.java().is_file() && jdk.module_image().is_file() { Ok(jdk) } else { Err(Error::NotAHome(jdk.home)) }
    }

    fn search(java_home: Option<&OsStr>, path: &OsStr) -> Result<Self, Error> {
        let named = java_home.filter(|home| !home.is_empty()).map(Self::at);
        if let Some(Ok(jdk)) = named {
            return Ok(jdk);
        }
        env::split_paths(path)
            .map(|folder| folder.join(format!("java{EXE_SUFFIX}")))
            .filter(|launcher| launcher.is_file())
            .find_map(|launcher| Self::above(&launcher).or_else(|| Self::reported_by(&launcher)))
            .map(Ok)
            .or(named)
            .unwrap_or(Err(Error::NotFound))
    }

    fn above(launcher: &Path) -> Option<Self> {
        Self::at(fs::canonicalize(launcher).ok()?.parent()?.parent()?).ok()
    }

    fn reported_by(wrapper: &Path) -> Option<Self> {
        let arguments = ["-XshowSettings:properties", "-version"];
        let settings = Command::new(wrapper).args(arguments).stdin(Stdio::null()).output().ok()?.stderr;
        let settings = String::from_utf8_lossy(&settings);
        Self::at(settings.lines().find_map(|line| line.trim().strip_prefix("java.home = "))?).ok()
    }

    /// The folder that holds `bin` and `lib`.
    pub fn home(&self) -> &Path {
        &self.home
    }

    /// The `java` launcher.
    pub fn java(&self) -> PathBuf {
        self.tool("java")
    }

    /// The Java compiler.
    ///
    /// # Errors
    /// If this is only a run-time environment.
    pub fn javac(&self) -> Result<PathBuf, Error> {
        Some(self.tool("javac")).filter(|path| path.is_file()).ok_or_else(|| Error::NoCompiler(self.home.clone()))
    }

    /// The file that holds the JDK's own classes.
    pub fn module_image(&self) -> PathBuf {
        self.home.join("lib").join("modules")
    }

    /// The major version, such as 17, if the installation's `release` file states it.
    pub fn version(&self) -> Option<u32> {
        let release = fs::read_to_string(self.home.join("release")).ok()?;
        let version = release.lines().find_map(|line| line.strip_prefix("JAVA_VERSION=\""))?;
        version.split(|character: char| !character.is_ascii_digit()).next()?.parse().ok()
    }

    fn tool(&self, name: &str) -> PathBuf {
        self.home.join("bin").join(format!("{name}{EXE_SUFFIX}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn install(home: &Path) -> Jdk {
        let jdk = Jdk { home: home.to_owned() };
        for file in [jdk.java(), jdk.module_image()] {
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, "").unwrap();
        }
        Jdk::at(fs::canonicalize(home).unwrap()).unwrap()
    }

    #[test]
    fn java_home_comes_before_path() {
        let folder = tempfile::tempdir().unwrap();
        let (named, on_path) = (install(&folder.path().join("named")), install(&folder.path().join("on path")));
        let path = on_path.home().join("bin").into_os_string();
        assert_eq!(Jdk::search(Some(named.home().as_os_str()), &path).unwrap(), named);
        assert_eq!(Jdk::search(Some(OsStr::new("")), &path).unwrap(), on_path);
        assert_eq!(Jdk::search(Some(folder.path().as_os_str()), &path).unwrap(), on_path);
    }

    #[cfg(unix)]
    #[test]
    fn a_link_on_path_is_followed() {
        let folder = tempfile::tempdir().unwrap();
        let jdk = install(&folder.path().join("jdk"));
        std::os::unix::fs::symlink(jdk.java(), folder.path().join("java")).unwrap();
        assert_eq!(Jdk::search(None, folder.path().as_os_str()).unwrap(), jdk);
    }

    #[test]
    fn what_is_missing_is_named() {
        let folder = tempfile::tempdir().unwrap();
        let empty = folder.path().as_os_str();
        assert!(matches!(Jdk::search(None, empty), Err(Error::NotFound)));
        assert!(matches!(Jdk::search(Some(empty), empty), Err(Error::NotAHome(_))));
        assert!(install(folder.path()).javac().unwrap_err().to_string().contains("has no `javac`"));
    }

    #[test]
    fn the_version_comes_from_the_release_file() {
        let folder = tempfile::tempdir().unwrap();
        let jdk = install(folder.path());
        assert_eq!(jdk.version(), None);
        fs::write(jdk.home().join("release"), "JAVA_VERSION_DATE=\"2025\"\nJAVA_VERSION=\"17.0.15\"\n").unwrap();
        assert_eq!(jdk.version(), Some(17));
    }
}
