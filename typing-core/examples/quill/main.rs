//! Checks the Quill program that is given as the argument.

mod rules;
mod syntax;

use std::process::ExitCode;

use source_core::{Diagnostic, Sources, Style};

fn main() -> ExitCode {
    let sources = Sources::new();
    let file = sources.add("main.quill", std::env::args().nth(1).unwrap_or_default());
    let (ty, diagnostics) = match syntax::read(&file) {
        Ok(program) => rules::check(&program),
        Err(error) => (String::new(), vec![error]),
    };
    for diagnostic in &diagnostics {
        eprintln!("{}", diagnostic.render(&sources, Style::Plain));
    }
    if diagnostics.iter().any(Diagnostic::is_error) {
        return ExitCode::FAILURE;
    }
    println!("{ty}");
    ExitCode::SUCCESS
}
