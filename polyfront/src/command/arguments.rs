//! The command line. The doc comments here are the text of `--help`.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum};
use polyfront::Language;

/// Checks Yeti, Cogent, Mini, Oopsilon and F♮, and compiles Yeti, Mini and F♮ for the JVM.
///
/// The extension picks the language: .yeti, .cogent, .mini, .oop or .fn.
#[derive(Debug, Parser)]
#[command(
    version,
    after_help = "\
Examples:
  polyfront run hello.yeti              Compile a program and run it
  polyfront check src                   Check every source below a folder
  polyfront build src --jar app.jar     Build a jar for `java -jar`
  polyfront explain type/mismatch       Learn why an error is reported

Exit status: 0 no errors; 1 errors in the source; 2 wrong usage or an unreadable file."
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// When to colour messages; `auto` follows the terminal and NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", alias = "colour", display_order = 100)]
    pub(crate) color: ColorChoice,
    /// Show at most this many diagnostics, or with 0 all; JSON always has all
    #[arg(long, global = true, value_name = "COUNT", default_value_t = 50, display_order = 101)]
    pub(crate) max_diagnostics: usize,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Report the errors in files, and in the sources below folders
    #[command(after_help = "\
Examples:
  polyfront check src
  polyfront check -I lib -D DEBUG=1 driver.cogent
  polyfront check --format json main.mini
  polyfront check --trace twice.fn")]
    Check {
        /// How to write diagnostics; JSON is one object a line, on standard output
        #[arg(long, default_value = "human")]
        format: Format,
        /// Show each step of type inference
        #[arg(long)]
        trace: bool,
        #[command(flatten)]
        settings: Settings,
        /// Source files and folders
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
    },
    /// Print the type of a Yeti module, or of each top-level binding
    #[command(after_help = "Examples:\n  polyfront types stack.yeti\n  polyfront types --format json lists.fn")]
    Types {
        /// How to write the types; JSON is one object from name to type
        #[arg(long, default_value = "human")]
        format: Format,
        #[command(flatten)]
        settings: Settings,
        /// A source file
        file: PathBuf,
    },
    /// Compile a program and run it
    #[command(after_help = "\
Examples:
  polyfront run hello.yeti
  polyfront run -I lib --class-path driver.jar report.yeti --year 2024

The exit status is the program's. Options for the JVM go in JDK_JAVA_OPTIONS.")]
    Run {
        #[command(flatten)]
        settings: Settings,
        #[command(flatten)]
        generation: Generation,
        /// The program, and then its own arguments
        #[arg(value_names = ["FILE", "ARG"], num_args = 1.., required = true, trailing_var_arg = true)]
        program: Vec<OsString>,
    },
    /// Compile programs and modules to a jar or to class files
    #[command(after_help = "\
Examples:
  polyfront build main.yeti --jar app.jar && java -jar app.jar
  polyfront build src -d classes --with-runtime
  polyfront build stack.yeti Caller.java -d classes")]
    Build {
        #[command(flatten)]
        settings: Settings,
        #[command(flatten)]
        generation: Generation,
        /// Source files and folders; Java files that are named are compiled too
        #[arg(value_name = "PATH", required = true)]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        destination: Destination,
        /// With -d, write the run-time classes too
        #[arg(long)]
        with_runtime: bool,
    },
    /// Print the syntax tree of a file
    #[command(after_help = "Example:\n  polyfront parse shapes.oop")]
    Parse {
        /// A source file
        file: PathBuf,
    },
    /// Give the reason for a diagnostic, with a wrong and a mended example
    #[command(after_help = "Examples:\n  polyfront explain type/mismatch\n  polyfront explain --language cogent")]
    Explain {
        /// Speak only of this language
        #[arg(long, value_parser = language())]
        language: Option<Language>,
        /// A code such as type/mismatch; without one, the codes are listed
        code: Option<String>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Human,
    Json,
}

#[derive(Debug, Default, Args)]
pub(crate) struct Settings {
    /// Add a folder in which modules, imports and includes are sought
    #[arg(short = 'I', value_name = "DIR")]
    pub(crate) roots: Vec<PathBuf>,
    /// Define a macro for Cogent's preprocessor, as 1 if there is no value
    #[arg(short = 'D', value_name = "NAME[=VALUE]", value_parser = definition)]
    pub(crate) definitions: Vec<(String, String)>,
    /// Folders and jars of Java classes and compiled Yeti modules, as for `java`
    #[arg(long, value_name = "PATH", alias = "classpath")]
    pub(crate) class_path: Vec<OsString>,
    /// Use at most this many threads [default: one for each core]
    #[arg(short, long, value_name = "COUNT")]
    pub(crate) jobs: Option<NonZero<usize>>,
}

#[derive(Debug, Args)]
pub(crate) struct Generation {
    /// Generate plain code, which behaves the same but is slower
    #[arg(long, alias = "no-optimize")]
    pub(crate) no_optimise: bool,
}

#[derive(Debug, Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Destination {
    /// Write the class files below this folder
    #[arg(short = 'd', value_name = "DIR")]
    pub(crate) folder: Option<PathBuf>,
    /// Write one self-contained jar, which starts at the first program named
    #[arg(long, value_name = "FILE")]
    pub(crate) jar: Option<PathBuf>,
}

fn definition(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').unwrap_or((text, "1"));
    if name.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        Ok((name.to_owned(), value.to_owned()))
    } else {
        Err("a macro's name starts with a letter or `_`")
    }
}

fn language() -> impl TypedValueParser<Value = Language> {
    let find =
        |key: String| Language::ALL.iter().copied().find(|language| language.key() == key).ok_or("no such language");
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.key())).try_map(find)
}
