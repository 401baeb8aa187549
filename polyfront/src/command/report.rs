//! All that the command writes: results on standard output, and messages for people on standard error.

use std::error::Error;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use anstream::AutoStream;
use clap::ColorChoice;
use polyfront::source_core::{counted, printable};
use polyfront::typing_core::Step;
use polyfront::{Diagnostic, Sources, Style};

use crate::arguments::Format;
use crate::{CANNOT_PROCEED, ERRORS_IN_SOURCE, SUCCESS};

#[derive(Clone, Copy)]
pub(crate) struct Reporter {
    format: Format,
    coloured: bool,
    most_shown: usize,
}

impl Reporter {
    pub(crate) fn new(colour: ColorChoice, most_shown: usize) -> Self {
        let coloured = match colour {
            ColorChoice::Auto => AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never,
            explicit => explicit == ColorChoice::Always,
        };
        Self { format: Format::Human, coloured, most_shown: if most_shown == 0 { usize::MAX } else { most_shown } }
    }

    pub(crate) fn with_format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// Reports `diagnostics`, and gives the exit status that they call for.
    pub(crate) fn diagnostics(&self, sources: &Sources, diagnostics: &[Diagnostic]) -> io::Result<i32> {
        match self.format {
            Format::Json => write_lines(io::stdout().lock(), diagnostics.iter().map(|found| found.to_json(sources)))?,
            Format::Human => self.message(&self.render(sources, diagnostics)),
        }
        Ok(if diagnostics.iter().any(Diagnostic::is_error) { ERRORS_IN_SOURCE } else { SUCCESS })
    }

    fn render(&self, sources: &Sources, diagnostics: &[Diagnostic]) -> String {
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        // Warnings get only the room that errors leave.
        let mut room = [self.most_shown.saturating_sub(errors), self.most_shown];
        let style = if self.coloured { Style::Coloured } else { Style::Plain };
        let mut text = String::new();
        for diagnostic in diagnostics {
            let room = &mut room[usize::from(diagnostic.is_error())];
            if *room > 0 {
                *room -= 1;
                text += &(diagnostic.render(sources, style) + "\n\n");
            }
        }
        let Some(first) = diagnostics.iter().min_by_key(|diagnostic| !diagnostic.is_error()) else { return text };
        let counts =
            [(errors, "error"), (diagnostics.len() - errors, "warning")].into_iter().filter(|&(count, _)| count > 0);
        text += &counts.map(|(count, noun)| counted(count, noun)).collect::<Vec<_>>().join(" and ");
        if diagnostics.len() > self.most_shown {
            text += &format!(", {} not shown (`--max-diagnostics 0` shows all)", diagnostics.len() - self.most_shown);
        }
        text + &format!(". For the reason, run `polyfront explain {}`.\n", first.code())
    }

    pub(crate) fn trace<'a>(&self, sources: &Sources, steps: impl Iterator<Item = &'a Step>) -> io::Result<()> {
        let lines = steps.map(|step| match sources.file(step.span().file()) {
            Some(file) => {
                let position = file.position(step.span().start());
                format!("{}:{}:{}: {step}", file.path().display(), position.line, position.column)
            }
            None => step.to_string(),
        });
        match self.format {
            Format::Human => self.lines(lines),
            // Standard output holds diagnostics alone.
            Format::Json => write_lines(io::stderr().lock(), lines.map(|line| printable(&line).into_owned())),
        }
    }

    pub(crate) fn bindings(&self, bindings: &[(String, String)]) -> io::Result<()> {
        match self.format {
            Format::Human => {
                let entries: Vec<_> = bindings.iter().map(|(name, printed)| format!("{name} : {printed}")).collect();
                self.lines(entries.iter().flat_map(|entry| entry.lines()))
            }
            Format::Json => {
                // Of two bindings with one name, the later is the one in scope.
                let object: serde_json::Map<_, _> =
                    bindings.iter().map(|(name, printed)| (name.clone(), printed.as_str().into())).collect();
                write_lines(io::stdout().lock(), [serde_json::Value::Object(object)])
            }
        }
    }

    /// Writes results, which may echo the source, to standard output.
    pub(crate) fn lines(&self, lines: impl IntoIterator<Item = impl AsRef<str>>) -> io::Result<()> {
        write_lines(io::stdout().lock(), lines.into_iter().map(|line| printable(line.as_ref()).into_owned()))
    }

    /// Reports why the command stopped, and gives the exit status that that calls for.
    pub(crate) fn failure(&self, error: &(dyn Error + 'static)) -> i32 {
        let heading = if self.coloured { "\x1b[1;91merror\x1b[0m" } else { "error" };
        let lines: Vec<_> =
            error.to_string().lines().map(|line| printable(&line.replace('\t', " ")).into_owned()).collect();
        self.message(&format!("{heading}: {}\n", lines.join("\n")));
        match error.downcast_ref() {
            Some(polyfront::Error::Jdk(jdk_tools::Error::Rejected(_)) | polyfront::Error::DuplicateClass(_)) => {
                ERRORS_IN_SOURCE
            }
            _ => CANNOT_PROCEED,
        }
    }

    fn message(&self, text: &str) {
        // If standard error cannot be written, there is nowhere to say so.
        drop(AutoStream::always(io::stderr()).write_all(text.as_bytes()));
    }
}

/// A reader that has seen enough, such as `head`, is no failure.
fn write_lines(stream: impl Write, lines: impl IntoIterator<Item = impl Display>) -> io::Result<()> {
    let mut stream = BufWriter::new(stream);
    match lines.into_iter().try_for_each(|line| writeln!(stream, "{line}")).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.map_err(|error| io::Error::new(error.kind(), format!("cannot write the output: {error}"))),
    }
}
