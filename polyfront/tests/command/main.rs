//! The command, as its users run it.

mod build;
mod check;
mod run;
mod usage;
mod yeti;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// A folder of sources in which commands run, with a cache and a temporary folder of its own.
struct Project(TempDir);

#[derive(Debug)]
struct Finished {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Project {
    fn new(files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().expect("a temporary folder"));
        fs::create_dir(project.path(".temporary")).expect("the folder is writable");
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.path(name);
        fs::create_dir_all(path.with_file_name(""))
            .and_then(|()| fs::write(path, text))
            .expect("the folder is writable");
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).expect("the file was written")
    }

    fn list(&self, folder: &str) -> Vec<PathBuf> {
        fs::read_dir(self.path(folder)).expect("the folder exists").flatten().map(|entry| entry.path()).collect()
    }

    /// `polyfront` with `arguments`, which are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polyfront"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env("POLYFRONT_CACHE", self.path(".cache")).env("TMPDIR", self.path(".temporary"));
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    fn polyfront(&self, arguments: &str) -> Finished {
        finish(&mut self.command(arguments), "")
    }

    fn java(&self, arguments: &str) -> Finished {
        let java = jdk_tools::Jdk::find().expect("a JDK").java();
        finish(Command::new(java).args(arguments.split_whitespace()).current_dir(self.0.path()), "")
    }
}

fn finish(command: &mut Command, input: &str) -> Finished {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().expect("it starts");
    child.stdin.take().expect("a pipe").write_all(input.as_bytes()).expect("it reads its input");
    let output = child.wait_with_output().expect("it ends");
    let text = |bytes| String::from_utf8(bytes).expect("UTF-8");
    Finished {
        status: output.status.code().expect("no signal"),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

impl Finished {
    /// The standard output of a command that must have succeeded.
    #[track_caller]
    fn output(self) -> String {
        assert_eq!(self.status, 0, "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    fn assert_fails(&self, status: i32, message: &str) {
        assert!(self.status == status && self.stderr.contains(message), "{self:#?}");
    }
}
