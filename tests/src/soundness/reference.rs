//! Runs a Yeti program with Yeti's own compiler, for comparison.

use std::error::Error;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use jdk_tools::Jdk;

use super::{Behaviour, PATIENCE};
use crate::Case;
use crate::judge::write_files;

/// What becomes of the program of `case` under the compiler in `jar`.
///
/// # Errors
/// If that cannot be started.
pub fn reference_behaviour(jar: &Path, case: &Case) -> Result<Behaviour, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    write_files(case, folder.path())?;
    let [stdout, stderr] = ["stdout", "stderr"].map(|name| folder.path().join(name));
    let mut process = Command::new(Jdk::find()?.java())
        .args(["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xmx512m", "-Dfile.encoding=UTF-8", "-jar"])
        .arg(jar)
        .arg(&case.files[0].0)
        .args(&case.arguments)
        .current_dir(folder.path())
        .stdin(Stdio::null())
        .stdout(File::create(&stdout)?)
        .stderr(File::create(&stderr)?)
        .spawn()?;
    let start = Instant::now();
    let status = loop {
        if let Some(status) = process.try_wait()? {
            break status;
        }
        if start.elapsed() > 2 * PATIENCE {
            process.kill()?;
            process.wait()?;
            return Ok(Behaviour::Endless);
        }
        thread::sleep(Duration::from_millis(5));
    };
    let (stdout, stderr) = (fs::read(stdout)?, fs::read(stderr)?);
    let (stdout, stderr) = (String::from_utf8_lossy(&stdout), String::from_utf8_lossy(&stderr));
    // Its errors and warnings go to standard output, and start with the name of a source file.
    let is_message = |line: &str| case.files.iter().any(|(name, _)| line.starts_with(&format!("{name}:")));
    if !status.success() && stderr.is_empty() && is_message(&stdout) {
        return Ok(Behaviour::Rejected(stdout.into_owned()));
    }
    let printed = stdout.split_inclusive('\n').skip_while(|line| is_message(line)).collect();
    Ok(Behaviour::of_run(!status.success(), printed, stderr.into_owned()))
}
