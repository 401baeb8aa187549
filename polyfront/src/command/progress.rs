//! A line on the terminal that shows what a long step is doing.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, thread};

/// Work that ends sooner than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// Does `work`, showing `activity` and the time so far if it takes long and standard error is a terminal.
pub(crate) fn show<T>(activity: &str, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() || env::var_os("TERM").is_some_and(|terminal| terminal == "dumb") {
        return work();
    }
    let (working, finished) = mpsc::channel();
    thread::scope(|scope| {
        scope.spawn(move || animate(activity, &finished, &mut io::stderr()));
        let _working = working;
        work()
    })
}

/// Runs until the sender of `finished` is dropped, and then wipes its line.
fn animate(activity: &str, finished: &Receiver<()>, terminal: &mut impl Write) -> io::Result<()> {
    let start = Instant::now();
    let mut line = String::new();
    while finished.recv_timeout(if line.is_empty() { PATIENCE } else { TICK }) == Err(RecvTimeoutError::Timeout) {
        line = format!("{activity}... {:.1} s", start.elapsed().as_secs_f32());
        write!(terminal, "\r{line}")?;
    }
    if line.is_empty() { Ok(()) } else { write!(terminal, "\r{}\r", " ".repeat(line.len())) }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A terminal that ends the work as soon as anything is shown.
    struct Terminal(Vec<u8>, Option<mpsc::Sender<()>>);

    impl Write for Terminal {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.1 = None;
            self.0.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    fn shown(is_long: bool) -> String {
        let (working, finished) = mpsc::channel();
        let mut terminal = Terminal(Vec::new(), is_long.then_some(working));
        animate("Checking", &finished, &mut terminal).unwrap();
        String::from_utf8(terminal.0).unwrap()
    }

    #[test]
    fn only_long_work_is_shown_and_it_is_wiped() {
        assert_eq!(shown(false), "");
        let long = shown(true);
        assert!(long.starts_with("\rChecking... ") && long.ends_with("  \r"), "{long:?}");
    }
}
