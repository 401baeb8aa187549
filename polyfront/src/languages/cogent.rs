//! The adapter for `cogent-syntax`.

use source_core::{Diagnostic, FileId, SourceFile, Sources};
use typing_core::Step;

use super::{FrontEnd, Unit, check_each};
use crate::{Error, Options, Parsed};

pub(super) struct Cogent;

impl FrontEnd for Cogent {
    fn parse(&self, file: &SourceFile) -> Parsed {
        let parsed = cogent_syntax::parse(file);
        Parsed::new(&parsed, parsed.diagnostics())
    }

    fn check(&self, sources: &Sources, files: &[SourceFile], options: &Options) -> Result<Vec<Box<dyn Unit>>, Error> {
        let own_options = cogent_syntax::Options::default().with_trace(options.trace);
        let own_options =
            options.definitions.iter().fold(own_options, |it, (name, body)| it.with_definition(name, body));
        Ok(check_each(files, options, |file| cogent_syntax::check(sources, file, &own_options)))
    }
}

impl Unit for cogent_syntax::Checked {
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
