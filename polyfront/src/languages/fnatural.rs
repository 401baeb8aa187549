//! The adapter for `fnatural-syntax`.

use source_core::{Diagnostic, FileId, SourceFile, Sources};
use typing_core::Step;

use super::{FrontEnd, Unit, check_each};
use crate::{Error, Executable, Options, Parsed};

pub(super) struct FNatural;

impl FrontEnd for FNatural {
    fn parse(&self, file: &SourceFile) -> Parsed {
        let parsed = fnatural_syntax::parse(file);
        Parsed::new(&parsed, parsed.diagnostics())
    }

    fn check(&self, sources: &Sources, files: &[SourceFile], options: &Options) -> Result<Vec<Box<dyn Unit>>, Error> {
        let own_options = fnatural_syntax::Options::default().with_trace(options.trace);
        Ok(check_each(files, options, |file| fnatural_syntax::check(sources, file, &own_options)))
    }
}

impl Unit for fnatural_syntax::Checked {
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

    fn compile(&self, options: &codegen_jvm::Options, executable: &mut Executable) -> Result<(), Error> {
        executable.add_runtime(fnatural_syntax::runtime());
        executable.add_program(fnatural_syntax::compile(self, options).map_err(Error::Rejected)?)
    }
}
