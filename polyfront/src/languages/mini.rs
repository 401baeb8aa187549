//! The adapter for `mini-syntax`.

use source_core::{Diagnostic, FileId, SourceFile, Sources};
use typing_core::Step;

use super::{FrontEnd, Unit, check_each};
use crate::{Error, Executable, Options, Parsed};

pub(super) struct Mini;

impl FrontEnd for Mini {
    fn parse(&self, file: &SourceFile) -> Parsed {
        let parsed = mini_syntax::parse(file);
        Parsed::new(&parsed, parsed.diagnostics())
    }

    fn check(&self, sources: &Sources, files: &[SourceFile], options: &Options) -> Result<Vec<Box<dyn Unit>>, Error> {
        let own_options = mini_syntax::Options::default().with_trace(options.trace);
        Ok(check_each(files, options, |file| mini_syntax::check(sources, file, &own_options)))
    }
}

impl Unit for mini_syntax::Checked {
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
        executable.add_runtime(mini_syntax::runtime());
        executable.add_program(mini_syntax::compile(self, options).map_err(Error::Rejected)?)
    }
}
