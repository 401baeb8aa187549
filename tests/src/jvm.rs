//! Runs programs on JVMs that are kept from one case to the next, since starting one costs more than most cases do.
//!
//! Each JVM runs `java/conformance/Host.java`. Its three standard streams are files, so a program can use them in any
//! way, and jobs reach it through a loopback connection. A program that exits the JVM ends that host, and the next
//! case starts another.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::process::{Child, Command};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use jdk_tools::Jdk;
use polyfront::Executable;
use tempfile::TempDir;

use crate::Case;
use crate::judge::write_files;

/// This only ends a program that hangs, so it is generous.
const PATIENCE: Duration = Duration::from_secs(120);

/// The bits of a host's reply.
const FAILED: u8 = 1;
const SPOILT: u8 = 2;

static IDLE_HOSTS: Mutex<Vec<Host>> = Mutex::new(Vec::new());

pub(crate) struct Outcome {
    pub(crate) failed: bool,
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: Vec<u8>,
}

/// Runs `executable` in a folder that holds the files of `case`, with that one's arguments and input.
pub(crate) fn run(case: &Case, executable: &Executable) -> Result<Outcome, Box<dyn Error>> {
    Ok(run_within(case, executable, PATIENCE)?.ok_or("the program did not end")?)
}

/// As [`run`], or `None` if the program takes longer than `patience`.
pub(crate) fn run_within(
    case: &Case,
    executable: &Executable,
    patience: Duration,
) -> Result<Option<Outcome>, Box<dyn Error>> {
    let idle = || IDLE_HOSTS.lock().unwrap_or_else(PoisonError::into_inner);
    let host = idle().pop();
    let mut host = host.map_or_else(Host::start, Ok)?;
    host.connection.set_read_timeout(Some(patience))?;
    let job = job(case, executable).ok_or("there is no program to run")?;
    let Some((outcome, reusable)) = host.run(case, &job)? else { return Ok(None) };
    if reusable {
        idle().push(host);
    }
    Ok(Some(outcome))
}

/// Ends the JVMs, and deletes their folders.
pub fn stop_jvms() {
    IDLE_HOSTS.lock().unwrap_or_else(PoisonError::into_inner).clear();
}

/// The main class, the arguments and the classes. Each list and each item starts with its length.
fn job(case: &Case, executable: &Executable) -> Option<Vec<u8>> {
    let classes = executable.runtime().chain(executable.classes());
    let lists: [Vec<&[u8]>; 3] = [
        vec![executable.main_class()?.as_bytes()],
        case.arguments.iter().map(String::as_bytes).collect(),
        classes.flat_map(|(name, bytes)| [name.as_bytes(), bytes]).collect(),
    ];
    let mut job = Vec::new();
    for list in lists {
        job.extend((list.len() as u32).to_be_bytes());
        for item in list {
            job.extend((item.len() as u32).to_be_bytes());
            job.extend_from_slice(item);
        }
    }
    Some(job)
}

struct Host {
    process: Child,
    connection: TcpStream,
    stdin: File,
    stdout: File,
    stderr: File,
    /// The current folder of the JVM.
    folder: TempDir,
    _streams: TempDir,
}

impl Host {
    fn start() -> Result<Self, Box<dyn Error>> {
        let (folder, streams) = (tempfile::tempdir()?, tempfile::tempdir()?);
        let pipe = |name| {
            Ok::<_, io::Error>((File::create(streams.path().join(name))?, File::open(streams.path().join(name))?))
        };
        let ((stdin, its_stdin), (its_stdout, stdout), (its_stderr, stderr)) =
            (pipe("in")?, pipe("out")?, pipe("err")?);
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let mut process = Command::new(Jdk::find()?.java())
            .args(["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData", "-Xmx1g"])
            .args(["--add-opens=java.base/java.lang=ALL-UNNAMED", "-cp", env!("HOST_CLASSES"), "conformance.Host"])
            .arg(listener.local_addr()?.port().to_string())
            .current_dir(folder.path())
            .stdin(its_stdin)
            .stdout(its_stdout)
            .stderr(its_stderr)
            .spawn()?;
        listener.set_nonblocking(true)?;
        let connection = loop {
            match listener.accept() {
                Ok((connection, _)) => break connection,
                Err(_) if process.try_wait()?.is_none() => thread::sleep(Duration::from_millis(5)),
                Err(_) => return Err(format!("the JVM did not start: {}", io::read_to_string(stderr)?).into()),
            }
        };
        connection.set_nonblocking(false)?;
        connection.set_nodelay(true)?;
        Ok(Self { process, connection, stdin, stdout, stderr, folder, _streams: streams })
    }

    /// Also tells whether the host can run another program.
    fn run(&mut self, case: &Case, job: &[u8]) -> Result<Option<(Outcome, bool)>, Box<dyn Error>> {
        for entry in fs::read_dir(self.folder.path())? {
            let path = entry?.path();
            if path.is_dir() { fs::remove_dir_all(path)? } else { fs::remove_file(path)? }
        }
        write_files(case, self.folder.path())?;
        self.stdin.write_all(&case.stdin)?;
        self.connection.write_all(job)?;
        let mut reply = [0];
        let (failed, reusable) = match self.connection.read_exact(&mut reply).map_err(|error| error.kind()) {
            Ok(()) => (reply[0] & FAILED != 0, reply[0] & SPOILT == 0),
            Err(io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut) => return Ok(None),
            Err(_) => (!self.process.wait()?.success(), false),
        };
        let mut outcome = Outcome { failed, stdout: Vec::new(), stderr: Vec::new() };
        self.stdout.read_to_end(&mut outcome.stdout)?;
        self.stderr.read_to_end(&mut outcome.stderr)?;
        Ok(Some((outcome, reusable)))
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        // Both fail only if the process has already ended.
        drop(self.process.kill());
        drop(self.process.wait());
    }
}
