//! The adapter for `yeti-syntax`.

mod java;

use std::sync::Arc;

use codegen_jvm::Program;
use codegen_jvm::class_path::ClassPath;
use source_core::{Diagnostic, FileId, SourceFile, Sources};
use typing_core::Step;
use yeti_syntax::Checked;

use self::java::JavaBuild;
use super::{FrontEnd, Unit};
use crate::{Error, Executable, Options, Parsed};

pub(super) struct Yeti;

impl FrontEnd for Yeti {
    fn parse(&self, file: &SourceFile) -> Parsed {
        let parsed = yeti_syntax::parse(file);
        Parsed::new(&parsed, parsed.diagnostics())
    }

    /// Only checking tells which Java classes are needed, so it is repeated until no more can be supplied.
    fn check(&self, sources: &Sources, files: &[SourceFile], options: &Options) -> Result<Vec<Box<dyn Unit>>, Error> {
        let mut java = JavaBuild::new(options);
        let check = |java_classes: &Program| check_with(sources, files, options, java_classes);
        loop {
            let (checked, class_path) = check(&java.classes);
            if !java.supply(&class_path.missing(), &checked, |classes| check(classes).0)? {
                return Ok(vec![Box::new(Project { checked, java_classes: java.classes })]);
            }
        }
    }
}

fn check_with(sources: &Sources, files: &[SourceFile], options: &Options, java: &Program) -> (Checked, Arc<ClassPath>) {
    let classes = java.classes().map(|class| (class.name(), class.bytes().to_vec()));
    let class_path = Arc::new(ClassPath::new().with_classes(classes).with_entries(&options.class_path));
    let mut own_options = yeti_syntax::Options::default()
        .with_class_path(class_path.clone())
        .with_threads(options.threads())
        .with_trace(options.trace);
    if options.compilation {
        own_options = own_options.with_compilation(options.generation());
    }
    (yeti_syntax::check_all(sources, files, &own_options), class_path)
}

struct Project {
    checked: Checked,
    /// Compiled from the Java sources that the Yeti code needs.
    java_classes: Program,
}

impl Unit for Project {
    fn diagnostics(&self) -> &[Diagnostic] {
        self.checked.diagnostics()
    }

    fn bindings(&self) -> Vec<(String, String)> {
        self.checked.bindings()
    }

    fn type_at(&self, file: FileId, offset: usize) -> Option<String> {
        self.checked.type_at(file, offset)
    }

    fn trace(&self) -> &[Step] {
        self.checked.trace()
    }

    fn compile(&self, options: &codegen_jvm::Options, executable: &mut Executable) -> Result<(), Error> {
        executable.add_runtime(yeti_syntax::runtime());
        executable.add_program(yeti_syntax::compile(&self.checked, options).map_err(Error::Rejected)?)?;
        executable.add_program(self.java_classes.clone())
    }
}
