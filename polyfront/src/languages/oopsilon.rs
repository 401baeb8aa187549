//! The adapter for `oopsilon-types`.

use source_core::{Diagnostic, FileId, SourceFile, Sources};
use typing_core::Step;

use super::{FrontEnd, Unit, check_each};
use crate::{Error, Options, Parsed};

pub(super) struct Oopsilon;

impl FrontEnd for Oopsilon {
    fn parse(&self, file: &SourceFile) -> Parsed {
        let parsed = oopsilon_types::parse(file);
        Parsed::new(&parsed, parsed.diagnostics())
    }

    fn check(&self, sources: &Sources, files: &[SourceFile], options: &Options) -> Result<Vec<Box<dyn Unit>>, Error> {
        let own_options = oopsilon_types::Options::default().with_trace(options.trace);
        Ok(check_each(files, options, |file| oopsilon_types::check(sources, file, &own_options)))
    }
}

impl Unit for oopsilon_types::Checked {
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
