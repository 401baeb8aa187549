//! The adapters for the languages in which each named file is a program of its own.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

use source_core::{Diagnostic, FileId, SourceFile, Sources};
use typing_core::Step;

use super::{FrontEnd, Unit};
use crate::{Error, Executable, Options, Parsed};

/// The crates have one face, so one adapter serves them all. `options` adds a language's own settings, and `runs` names
/// the crate that compiles it.
macro_rules! adapter {
    ($name:ident, $front_end:ident $(, options: $configure:ident)? $(, runs: $back_end:ident)?) => {
        pub(super) struct $name;

        impl FrontEnd for $name {
            fn parse(&self, file: &SourceFile) -> Parsed {
                let parsed = $front_end::parse(file);
                Parsed::new(&parsed, parsed.diagnostics())
            }

            fn check(
                &self,
                sources: &Sources,
                files: &[SourceFile],
                options: &Options,
            ) -> Result<Vec<Box<dyn Unit>>, Error> {
                let own_options = $front_end::Options::default().with_trace(options.trace);
                $(let own_options = $configure(own_options, options);)?
                Ok(check_each(files, options, |file| $front_end::check(sources, file, &own_options)))
            }
        }

        impl Unit for $front_end::Checked {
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

            $(fn compile(&self, options: &codegen_jvm::Options, executable: &mut Executable) -> Result<(), Error> {
                executable.add_runtime($back_end::runtime());
                executable.add_program($back_end::compile(self, options).map_err(Error::Rejected)?)
            })?
        }
    };
}

adapter!(Cogent, cogent_syntax, options: with_definitions);
adapter!(Mini, mini_syntax, runs: mini_syntax);
adapter!(Oopsilon, oopsilon_types);
adapter!(FNatural, fnatural_syntax, runs: fnatural_syntax);

fn with_definitions(own_options: cogent_syntax::Options, options: &Options) -> cogent_syntax::Options {
    options.definitions.iter().fold(own_options, |own_options, (name, body)| own_options.with_definition(name, body))
}

/// Checks each file on its own, in parallel. The units are in the order of the files.
fn check_each<U: Unit + 'static>(
    files: &[SourceFile],
    options: &Options,
    check: impl Fn(&SourceFile) -> U + Sync,
) -> Vec<Box<dyn Unit>> {
    let next = AtomicUsize::new(0);
    let work = || {
        let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        claimed.map_while(|index| Some((index, check(files.get(index)?)))).collect::<Vec<_>>()
    };
    let mut units = thread::scope(|scope| {
        let threads = if files.len() > 1 { options.threads().get().min(files.len()) } else { 1 };
        let helpers: Vec<_> = (1..threads).map(|_| scope.spawn(work)).collect();
        let mut units = work();
        for helper in helpers {
            units.extend(helper.join().unwrap_or_else(|payload| panic::resume_unwind(payload)));
        }
        units
    });
    units.sort_by_key(|&(index, _)| index);
    units.into_iter().map(|(_, unit)| Box::new(unit) as _).collect()
}
