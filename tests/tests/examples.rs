//! Each program in `examples/` checks without a diagnostic, and runs to a successful end if its language runs.

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};
use polyfront::{Disk, Language, Launch, Options, Sources, Style};

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let extensions: Vec<_> = Language::ALL.iter().map(|language| language.extension()).collect();
    let mut trials = Vec::new();
    for path in tests::files_below(&root, &extensions)? {
        trials.push(Trial::test(format!("example/{}", path.strip_prefix(&root)?.display()), move || Ok(test(&path)?)));
    }
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

fn test(path: &Path) -> Result<(), Box<dyn Error>> {
    let (sources, options) = (Sources::new().with_loader(Disk), Options::default());
    let checked = polyfront::check(&sources, &[sources.load(path)?], &options)?;
    if let Some(diagnostic) = checked.diagnostics().first() {
        return Err(diagnostic.render(&sources, Style::Plain).into());
    }
    let executable =
        Language::of(path).filter(|language| language.runs()).map(|_| checked.compile(&options)).transpose()?;
    let Some(program) = executable.filter(|executable| executable.main_class().is_some()) else { return Ok(()) };
    let output = Launch::new(&program, None)?.command().output()?;
    if !output.status.success() || output.stdout.is_empty() {
        return Err(format!("it failed, or printed nothing\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(())
}
