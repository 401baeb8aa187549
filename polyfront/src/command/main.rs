//! The `polyfront` command.

mod arguments;
mod explain;
mod inputs;
mod progress;
mod report;

use std::error::Error;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, mem, process};

use clap::Parser;
use polyfront::source_core::counted;
use polyfront::{Checked, Executable, Language, Launch};

use crate::arguments::{Arguments, Command, Destination, Format, Generation, Settings};
use crate::inputs::Inputs;
use crate::report::Reporter;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const SUCCESS: i32 = 0;
const ERRORS_IN_SOURCE: i32 = 1;
const CANNOT_PROCEED: i32 = 2;

/// An exit status, or the reason why the work could not be done.
type Outcome = Result<i32, Box<dyn Error>>;

fn main() {
    let arguments = Arguments::parse();
    let reporter = Reporter::new(arguments.color, arguments.max_diagnostics);
    let outcome = match arguments.command {
        Command::Check { format, trace, settings, paths } => {
            check(&reporter.with_format(format), &settings, &paths, trace)
        }
        Command::Types { format, settings, file } => types(&reporter, &settings, &file, format),
        Command::Run { settings, generation, program } => run(&reporter, &settings, &generation, &program),
        Command::Build { settings, generation, paths, destination, with_runtime } => {
            build(&reporter, &settings, &generation, &paths, &destination, with_runtime)
        }
        Command::Parse { file } => parse(&reporter, &file),
        Command::Explain { language, code } => explain::explain(&reporter, code.as_deref(), language),
    };
    process::exit(outcome.unwrap_or_else(|error| reporter.failure(&*error)))
}

fn check(reporter: &Reporter, settings: &Settings, paths: &[PathBuf], trace: bool) -> Outcome {
    let mut inputs = Inputs::gather(settings, paths)?;
    inputs.options = inputs.options.with_trace(trace);
    let checked = check_inputs(&inputs)?;
    reporter.trace(&inputs.sources, checked.trace())?;
    Ok(reporter.diagnostics(&inputs.sources, checked.diagnostics())?)
}

fn types(reporter: &Reporter, settings: &Settings, file: &Path, format: Format) -> Outcome {
    let inputs = Inputs::one_file(settings, file)?;
    let checked = check_inputs(&inputs)?;
    let status = reporter.diagnostics(&inputs.sources, checked.diagnostics())?;
    if status == SUCCESS {
        reporter.with_format(format).bindings(&checked.bindings())?;
    }
    Ok(status)
}

fn parse(reporter: &Reporter, file: &Path) -> Outcome {
    let inputs = Inputs::one_file(&Settings::default(), file)?;
    let parsed = polyfront::parse(&inputs.files[0])?;
    reporter.lines(parsed.to_string().lines())?;
    Ok(reporter.diagnostics(&inputs.sources, parsed.diagnostics())?)
}

fn build(
    reporter: &Reporter,
    settings: &Settings,
    generation: &Generation,
    paths: &[PathBuf],
    destination: &Destination,
    with_runtime: bool,
) -> Outcome {
    let inputs = Inputs::gather(settings, paths)?;
    let Some(executable) = compile(reporter, inputs, generation)? else { return Ok(ERRORS_IN_SOURCE) };
    progress::show("Writing", || match (&destination.jar, &destination.folder) {
        (Some(jar), _) => executable.write_jar(jar),
        (_, Some(folder)) if with_runtime => executable.write_classes_and_runtime(folder),
        (_, folder) => folder.iter().try_for_each(|folder| executable.write_classes(folder)),
    })?;
    Ok(SUCCESS)
}

fn run(reporter: &Reporter, settings: &Settings, generation: &Generation, program: &[OsString]) -> Outcome {
    let (file, arguments) = program.split_first().ok_or("name a program to run")?;
    let inputs = Inputs::one_file(settings, file.as_ref())?;
    let Some(executable) = compile(reporter, inputs, generation)? else { return Ok(ERRORS_IN_SOURCE) };
    if executable.main_class().is_none() {
        return Err(format!("{} is a module, not a program: run a program that loads it", file.display()).into());
    }
    let mut launch = Launch::new(&executable, cache_folder().as_deref())?;
    hand_over(launch.command().args(arguments)).map_err(|error| format!("cannot start Java: {error}").into())
}

/// The JVM takes this process's place, so signals and the exit status need no forwarding.
#[cfg(unix)]
fn hand_over(java: &mut process::Command) -> std::io::Result<i32> {
    Err(std::os::unix::process::CommandExt::exec(java))
}

#[cfg(not(unix))]
fn hand_over(java: &mut process::Command) -> std::io::Result<i32> {
    Ok(java.status()?.code().unwrap_or(CANNOT_PROCEED))
}

fn cache_folder() -> Option<PathBuf> {
    let folder = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let shared =
        folder("XDG_CACHE_HOME").or_else(|| folder("LOCALAPPDATA")).or_else(|| Some(folder("HOME")?.join(".cache")));
    folder("POLYFRONT_CACHE").or_else(|| Some(shared?.join("polyfront")))
}

/// The result is never dropped: the process ends soon, which frees it far sooner.
fn check_inputs(inputs: &Inputs) -> Result<mem::ManuallyDrop<Checked>, polyfront::Error> {
    let activity = format!("Checking {}", counted(inputs.files.len(), "file"));
    progress::show(&activity, || polyfront::check(&inputs.sources, &inputs.files, &inputs.options))
        .map(mem::ManuallyDrop::new)
}

/// It is `None` if there were errors, which have then been reported.
fn compile(
    reporter: &Reporter,
    mut inputs: Inputs,
    generation: &Generation,
) -> Result<Option<Executable>, Box<dyn Error>> {
    let languages = || inputs.files.iter().filter_map(|file| Language::of(file.path()));
    if let Some(language) = languages().next().filter(|_| !languages().any(Language::runs)) {
        return Err(polyfront::Error::NotCompiled(language).into());
    }
    inputs.options = inputs.options.with_compilation(true).with_optimisation(!generation.no_optimise);
    let checked = check_inputs(&inputs)?;
    if reporter.diagnostics(&inputs.sources, checked.diagnostics())? != SUCCESS {
        return Ok(None);
    }
    let mut executable = match progress::show("Compiling", || checked.compile(&inputs.options)) {
        Err(polyfront::Error::Rejected(errors)) => {
            return Ok(reporter.diagnostics(&inputs.sources, &errors).map(|_| None)?);
        }
        compiled => compiled?,
    };
    progress::show("Compiling Java", || executable.add_java(&inputs.named_java))?;
    Ok(Some(executable))
}
