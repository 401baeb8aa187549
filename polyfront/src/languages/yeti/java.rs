//! Java sources among the Yeti ones: finding those that Yeti code names, and compiling them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs, slice};

use codegen_jvm::{Builder, ClassFile, Program};
use yeti_syntax::Checked;

use crate::{Error, Executable, Options};

pub(super) struct JavaBuild<'a> {
    options: &'a Options,
    compiled_sources: BTreeSet<PathBuf>,
    pub(super) classes: Program,
}

impl<'a> JavaBuild<'a> {
    pub(super) fn new(options: &'a Options) -> Self {
        Self { options, compiled_sources: BTreeSet::new(), classes: Program::default() }
    }

    /// Compiles sources for the `missing` classes, and tells whether there were any. No source is compiled twice.
    ///
    /// Java code is compiled against the outlines of the Yeti modules, which lack whatever names a missing class. So if
    /// the sources fail together, those that compile alone go first, and the caller's next round does the rest. If none
    /// does, `check` is asked for fuller outlines, with empty classes standing in for the missing ones.
    pub(super) fn supply(
        &mut self,
        missing: &[String],
        checked: &Checked,
        check: impl Fn(&Program) -> Checked,
    ) -> Result<bool, Error> {
        let roots = checked.roots();
        let found = missing.iter().filter_map(|class| Some((class, self.find(class, roots)?)));
        let (classes, wanted): (Vec<_>, BTreeSet<_>) =
            found.filter(|(_, path)| !self.compiled_sources.contains(path)).unzip();
        let wanted = Vec::from_iter(wanted);
        if wanted.is_empty() {
            return Ok(false);
        }
        let outlines = yeti_syntax::outlines(checked);
        let mut has_progressed = self.compile(&wanted, &outlines, roots).is_ok();
        if !has_progressed && wanted.len() > 1 {
            for path in &wanted {
                has_progressed |= self.compile(slice::from_ref(path), &outlines, roots).is_ok();
            }
        }
        if !has_progressed {
            let mut stand_ins = self.classes.clone();
            for class in classes {
                stand_ins.merge(Builder::new(class, &self.options.generation()).finish().unwrap_or_default());
            }
            self.compile(&wanted, &yeti_syntax::outlines(&check(&stand_ins)), roots)?;
        }
        Ok(true)
    }

    /// The source of `class`: among those given, or in a root, with or without its package's folders.
    fn find(&self, class: &str, roots: &[PathBuf]) -> Option<PathBuf> {
        let nested = PathBuf::from(format!("{}.java", class.split('$').next()?));
        let (package, file_name) = (nested.parent()?.to_str()?.replace('/', "."), nested.file_name()?);
        let given = self.options.java_sources.iter().filter(|path| path.file_name() == Some(file_name)).cloned();
        let in_roots = roots.iter().flat_map(|root| [root.join(&nested), root.join(file_name)]);
        given.chain(in_roots).find(|path| declared_package(path).is_some_and(|declared| declared == package))
    }

    fn compile(&mut self, wanted: &[PathBuf], outlines: &Program, roots: &[PathBuf]) -> Result<(), Error> {
        let mut context = Executable::new(self.options.class_path.clone());
        for program in [yeti_syntax::runtime(), outlines.clone(), self.classes.clone()] {
            context.add_runtime(program);
        }
        let scratch = tempfile::tempdir().map_err(Error::io("make a temporary folder"))?;
        self.gather_strays(wanted, scratch.path());
        let folders = roots.iter().map(|root| Path::new(".").join(root)).chain([scratch.path().to_owned()]);
        // A root whose name cannot be part of a path list is of no use to `javac`.
        let source_path =
            env::join_paths(folders.filter(|folder| env::join_paths([folder]).is_ok())).unwrap_or_default();
        context.add_java_with(wanted, |javac| javac.with_option("-sourcepath").with_option(source_path))?;
        self.classes.extend(context.classes().map(|(name, bytes)| ClassFile::new(name, bytes)));
        self.compiled_sources.extend(wanted.iter().cloned());
        Ok(())
    }

    /// Copies the sources that `wanted` may need into their packages' folders, where alone `javac` seeks them.
    fn gather_strays(&self, wanted: &[PathBuf], root: &Path) {
        let folders: BTreeSet<_> = wanted.iter().filter_map(|path| Some(Path::new(".").join(path.parent()?))).collect();
        let neighbours = folders.iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten();
        let neighbours =
            neighbours.map(|entry| entry.path()).filter(|path| path.extension().is_some_and(|it| it == "java"));
        for path in self.options.java_sources.iter().cloned().chain(neighbours) {
            let (Some(package), Some(file_name)) = (declared_package(&path), path.file_name()) else { continue };
            let folder = root.join(package.replace('.', "/"));
            // If a copy fails, `javac` says which class it lacks.
            drop(fs::create_dir_all(&folder).and_then(|()| fs::copy(&path, folder.join(file_name))));
        }
    }
}

/// The package of the Java source at `path`, which is empty for the default one. `None` if there is no such file.
fn declared_package(path: &Path) -> Option<String> {
    let bytes = path.is_file().then(|| fs::read(path).ok())??;
    let text = String::from_utf8_lossy(&bytes);
    let mut rest = text.trim_start_matches('\u{FEFF}').trim_start();
    while let Some(end) =
        [("//", "\n"), ("/*", "*/")].into_iter().find_map(|(start, end)| rest.starts_with(start).then_some(end))
    {
        rest = rest[2..].split_once(end).map_or("", |(_, after)| after.trim_start());
    }
    let name = rest.strip_prefix("package").and_then(|rest| rest.split(';').next()).unwrap_or_default();
    let name: String = name.split_whitespace().collect();
    let is_word = |word: &str| !word.is_empty() && word.chars().all(|it| it.is_alphanumeric() || "_$".contains(it));
    (name.is_empty() || name.split('.').all(is_word)).then_some(name)
}
