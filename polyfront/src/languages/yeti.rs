//! The adapter for `yeti-syntax`.

use codegen_jvm::class_path::ClassPath;
use source_core::{Diagnostic, FileId, SourceFile, Sources};
use typing_core::Step;

use super::{FrontEnd, Unit};
use crate::{Error, Options, Parsed};

pub(super) struct Yeti;

impl FrontEnd for Yeti {
    fn parse(&self, file: &SourceFile) -> Parsed {
        let parsed = yeti_syntax::parse(file);
        Parsed::new(&parsed, parsed.diagnostics())
    }

    fn check(&self, sources: &Sources, files: &[SourceFile], options: &Options) -> Result<Vec<Box<dyn Unit>>, Error> {
        let own_options = yeti_syntax::Options::default().with_trace(options.trace).with_threads(options.jobs());
        let own_options = own_options.with_class_path(ClassPath::new().with_entries(&options.class_path));
        Ok(vec![Box::new(yeti_syntax::check_all(sources, files, &own_options))])
    }
}

impl Unit for yeti_syntax::Checked {
    fn diagnostics(&self) -> &[Diagnostic] {
        self.diagnostics()
    }

    fn bindings(&self) -> Vec<(String, String)> {
        self.bindings()
    }

    fn type_at(&self, file: FileId, offset: usize) -> Option<String> {
        self.type_at(file, offset)
    }

    fn trace(&self) -> &[Step] {
        self.trace()
    }
}
