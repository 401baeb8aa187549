//! Times whole processes.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;

/// Jobs are repeated for about this many seconds, within the bounds below.
const BUDGET: f64 = 12.0;
const FEWEST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 31;

/// A command to time.
#[derive(Clone)]
pub(crate) struct Job {
    words: Vec<OsString>,
    folder: PathBuf,
    /// Deleted before each run, so that nothing is reused.
    product: Option<PathBuf>,
    expected: Option<String>,
}

#[derive(Clone, Copy)]
pub(crate) struct Measurement {
    /// The median wall time.
    pub(crate) seconds: f64,
    pub(crate) peak_kilobytes: Option<u64>,
}

impl Job {
    pub(crate) fn new(folder: &Path, program: impl AsRef<OsStr>) -> Self {
        Self { words: vec![program.as_ref().to_owned()], folder: folder.to_owned(), product: None, expected: None }
    }

    pub(crate) fn with(mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.words.extend(arguments.into_iter().map(|argument| argument.as_ref().to_owned()));
        self
    }

    /// Adds `-d product`.
    pub(crate) fn writing(self, product: &Path) -> Self {
        Self { product: Some(product.to_owned()), ..self.with(["-d"]).with([product]) }
    }

    pub(crate) fn printing(self, expected: &str) -> Self {
        Self { expected: Some(expected.to_owned()), ..self }
    }

    /// Runs the job once, and gives its time in seconds. A failure or a wrong output is an error.
    pub(crate) fn run(&self) -> Result<f64> {
        if let Some(product) = self.product.as_ref().filter(|product| product.exists()) {
            fs::remove_dir_all(product)?;
        }
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).current_dir(&self.folder).stdin(Stdio::null());
        let start = Instant::now();
        let output = command.output()?;
        let seconds = start.elapsed().as_secs_f64();
        let printed = String::from_utf8_lossy(&output.stdout);
        if !output.status.success() || self.expected.as_ref().is_some_and(|expected| *expected != printed) {
            eprintln!("{printed}{}", String::from_utf8_lossy(&output.stderr));
            return Err(format!("{command:?} failed, or printed something else").into());
        }
        Ok(seconds)
    }

    fn peak_kilobytes(&self) -> Option<u64> {
        let report = tempfile::NamedTempFile::new().ok()?;
        let timed =
            Job::new(&self.folder, "time").with(["--format=%M", "--output"]).with([report.path()]).with(&self.words);
        Job { words: timed.words, ..self.clone() }.run().ok()?;
        fs::read_to_string(report).ok()?.trim().parse().ok()
    }
}

/// The jobs take turns, so that whatever else the machine does weighs on all alike. Two rounds that are not counted
/// warm the caches and find the peak memory.
pub(crate) fn measure(jobs: &[&Job]) -> Result<Vec<Measurement>> {
    let round = || jobs.iter().map(|job| job.run()).collect::<Result<Vec<_>>>();
    let warm_up: f64 = round()?.iter().sum();
    let peaks: Vec<_> = jobs.iter().map(|job| job.peak_kilobytes()).collect();
    let count = ((BUDGET / warm_up) as usize).clamp(FEWEST_ROUNDS, MOST_ROUNDS) | 1;
    let rounds = (0..count).map(|_| round()).collect::<Result<Vec<_>>>()?;
    let summarise = |(index, peak_kilobytes)| {
        let mut times: Vec<f64> = rounds.iter().map(|round: &Vec<f64>| round[index]).collect();
        times.sort_by(f64::total_cmp);
        Measurement { seconds: times[count / 2], peak_kilobytes }
    };
    Ok(peaks.into_iter().enumerate().map(|(index, peak): (usize, _)| summarise((index, peak))).collect())
}
