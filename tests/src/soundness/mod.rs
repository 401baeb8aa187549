//! Soundness on programs that nobody wrote: generated ones, and mutants of the conformance cases.

mod mini;
mod mutants;
mod random;
mod reference;
mod yeti;

use std::error::Error;
use std::time::Duration;

use polyfront::{Sources, Style};

pub use self::mini::mini_program;
pub use self::mutants::{is_mutable, mutant};
pub use self::random::Random;
pub use self::reference::reference_behaviour;
pub use self::yeti::yeti_program;
use crate::{Case, jvm};

/// A mutant may well loop for ever.
const PATIENCE: Duration = Duration::from_secs(5);

/// What no accepted program may die of, unless its text has one of the escape hatches beside it.
const FORBIDDEN_FAILURES: [(&str, &[&str]); 11] = [
    ("VerifyError", &[]),
    ("ClassFormatError", &[]),
    ("NoClassDefFoundError", &[]),
    ("NoSuchMethodError", &[]),
    ("NoSuchFieldError", &[]),
    ("AbstractMethodError", &[]),
    ("IncompatibleClassChangeError", &[]),
    ("ClassCastException", &["unsafely_as", "@get", "@copy"]),
    ("the type that was claimed", &["@get", "@copy"]),
    ("NullPointerException", &["unsafely_as", "#"]),
    ("bad match", &["..."]),
];

/// What becomes of a program.
#[derive(Debug)]
pub enum Behaviour {
    /// It has errors, which are these.
    Rejected(String),
    /// It ran out of time, stack or memory.
    Endless,
    /// It ran to its end, or to a failure.
    Ran {
        /// What it printed.
        stdout: String,
        /// What it said, if it failed.
        failure: Option<String>,
    },
}

impl Behaviour {
    fn of_run(failed: bool, stdout: String, stderr: String) -> Self {
        if ["StackOverflowError", "OutOfMemoryError", "too deep"].iter().any(|exhausted| stderr.contains(exhausted)) {
            return Self::Endless;
        }
        Self::Ran { stdout, failure: failed.then_some(stderr) }
    }

    /// Whether the two have one verdict and one output. A run without end agrees with any run.
    pub fn agrees_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Rejected(_), Self::Rejected(_)) => true,
            (Self::Rejected(_), _) | (_, Self::Rejected(_)) => false,
            (Self::Ran { stdout, failure }, Self::Ran { stdout: other_stdout, failure: other_failure }) => {
                stable_parts(stdout).eq(stable_parts(other_stdout)) && failure.is_some() == other_failure.is_some()
            }
            _ => true,
        }
    }
}

/// The pieces of `output`, less the class names that functions print as and the hash codes that plain objects do.
fn stable_parts(output: &str) -> impl Iterator<Item = &str> {
    let is_class = |piece: &str| !piece.contains(' ') && (piece.contains('$') || piece.starts_with("yeti."));
    let pieces = output.split(['<', '>']).filter(move |piece| !is_class(piece));
    pieces.flat_map(|piece| piece.split('@').enumerate()).map(|(index, piece)| {
        if index == 0 { piece } else { piece.trim_start_matches(|digit: char| digit.is_ascii_hexdigit()) }
    })
}

/// Checks the program of `case` and, if it is accepted, runs it with and without optimisation.
///
/// # Errors
/// If it is accepted and then goes wrong in a way that types rule out, or if optimisation changes what it does.
pub fn behaviour(case: &Case) -> Result<Behaviour, Box<dyn Error>> {
    let sources = Sources::new();
    let files: Vec<_> = case.files.iter().map(|(name, contents)| sources.add(name, &contents[..])).collect();
    let checked = polyfront::check(&sources, &files[..1], &case.options)?;
    if let Some(error) = checked.diagnostics().iter().find(|found| found.is_error()) {
        return Ok(Behaviour::Rejected(error.render(&sources, Style::Plain)));
    }
    let run = |optimise| -> Result<Behaviour, Box<dyn Error>> {
        let executable = checked.compile(&case.options.clone().with_optimisation(optimise))?;
        let Some(outcome) = jvm::run_within(case, &executable, PATIENCE)? else { return Ok(Behaviour::Endless) };
        let [stdout, stderr] =
            [outcome.stdout, outcome.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let has_hatch =
            |hatches: &[&str]| files.iter().any(|file| hatches.iter().any(|hatch| file.text().contains(hatch)));
        if FORBIDDEN_FAILURES.iter().any(|(failure, hatches)| stderr.contains(failure) && !has_hatch(hatches)) {
            return Err(format!("accepted, and then:\n{stderr}").into());
        }
        Ok(Behaviour::of_run(outcome.failed, stdout, stderr))
    };
    let optimised = run(true)?;
    let plain = if matches!(optimised, Behaviour::Endless) { Behaviour::Endless } else { run(false)? };
    if optimised.agrees_with(&plain) {
        Ok(optimised)
    } else {
        Err(format!("optimised: {optimised:?}\nunoptimised: {plain:?}").into())
    }
}

/// The text of the file that `case` checks.
pub fn source(case: &Case) -> String {
    case.files.first().map(|(_, contents)| String::from_utf8_lossy(contents).into_owned()).unwrap_or_default()
}

/// Writes expressions of a given type. Each nested one gets less `fuel`.
trait Generate {
    type Type;

    fn random(&mut self) -> &mut Random;

    fn value(&mut self, ty: &Self::Type, fuel: usize) -> String;

    /// Fills each `$` of one of `templates` with a value of the next of its types.
    fn template(&mut self, fuel: usize, templates: &[(&str, &[&Self::Type])]) -> String {
        let (template, types) = self.random().pick(templates);
        types.iter().fold((*template).to_owned(), |text, ty| text.replacen('$', &self.value(ty, fuel), 1))
    }
}

fn single_file(name: &str, text: String) -> Case {
    Case { files: vec![(name.to_owned(), text.into_bytes())], ..Case::default() }
}
