//! Holds polyfront's answer against what a case expects.

use std::fs;
use std::path::Path;

use polyfront::{Checked, Diagnostic, Disk, Language, Sources, Style};

use crate::case::{Case, Stage, Verdict};
use crate::jvm;
use crate::printed_types::same_type;

type Fault = Box<dyn std::error::Error>;

/// Checks the case's program, and runs it if it is meant to run.
///
/// For a case that asks for a snapshot, gives the text of that: the program above its diagnostics.
///
/// # Errors
/// With the first way in which the answer is not the expected one.
pub fn judge(case: &Case) -> Result<Option<String>, Fault> {
    // `javac` reads only from the disk.
    let has_java = case.files.iter().any(|(name, _)| name.ends_with(".java"));
    let disk = has_java.then(tempfile::tempdir).transpose()?;
    let folder = disk.as_ref().map_or(Path::new(""), |disk| disk.path());
    let mut sources = case.roots.iter().fold(Sources::new(), |sources, root| sources.with_root(folder.join(root)));
    if has_java {
        write_files(case, folder)?;
        sources = sources.with_loader(Disk);
    }
    let files: Vec<_> =
        case.files.iter().map(|(name, contents)| sources.add(folder.join(name), &contents[..])).collect();

    let checked = polyfront::check(&sources, &files[..1], &case.options)?;
    let rendered = |diagnostics: &[Diagnostic]| {
        let text: String = diagnostics.iter().map(|found| found.render(&sources, Style::Plain) + "\n\n").collect();
        if has_java { text.replace(&folder.join("").display().to_string(), "") } else { text }
    };
    judge_diagnostics(case, &sources, &checked)
        .map_err(|fault| format!("{fault}\n\n{}", rendered(checked.diagnostics())))?;
    judge_types(case, &checked)?;
    for optimise in [true, false].into_iter().filter(|_| case.verdict == Verdict::Run) {
        let fault = match checked.compile(&case.options.clone().with_optimisation(optimise)) {
            Ok(executable) => judge_run(case, &jvm::run(case, &executable)?).err(),
            Err(polyfront::Error::Rejected(errors)) => Some(rendered(&errors)),
            Err(error) => Some(error.to_string()),
        };
        if let Some(fault) = fault {
            return Err(format!("{}: {fault}", if optimise { "optimised" } else { "unoptimised" }).into());
        }
    }
    let programs = case.files.iter().map(|(name, text)| format!("--- {name}\n{}\n", String::from_utf8_lossy(text)));
    Ok(case
        .snapshot
        .then(|| format!("{}--- diagnostics\n{}", programs.collect::<String>(), rendered(checked.diagnostics()))))
}

pub(crate) fn write_files(case: &Case, folder: &Path) -> std::io::Result<()> {
    case.files.iter().try_for_each(|(name, contents)| {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, contents)
    })
}

fn judge_diagnostics(case: &Case, sources: &Sources, checked: &Checked) -> Result<(), String> {
    let (errors, warnings): (Vec<_>, Vec<_>) = checked.diagnostics().iter().partition(|found| found.is_error());
    if let Some(expected) = &case.warnings
        && !warnings.iter().map(|warning| warning.code()).eq(expected)
    {
        return Err(format!("expected the warnings {expected:?}"));
    }
    let first = match (errors.first(), case.verdict == Verdict::Reject) {
        (Some(first), true) => first,
        (Some(_), false) => return Err("the program was rejected".to_owned()),
        (None, true) => return Err("the program was accepted".to_owned()),
        (None, false) => return Ok(()),
    };
    let spans_line = |error: &Diagnostic, line| {
        let (span, file) = (error.span(), sources.file(error.span().file()));
        file.is_some_and(|file| (file.line(span.start())..=file.line(span.end())).contains(&line))
    };
    if case.stage == Some(Stage::Type) && first.code().starts_with("syntax/") {
        Err("the program was rejected for its syntax, which is valid".to_owned())
    } else if let Some(line) = case.line.filter(|&line| !errors.iter().any(|error| spans_line(error, line))) {
        Err(format!("expected an error on line {line}"))
    } else if let Some(code) = case.code.as_ref().filter(|code| *code != first.code()) {
        Err(format!("expected the first error to be {code}"))
    } else if let Some(count) = case.errors.filter(|&count| count != errors.len()) {
        Err(format!("expected {count} errors, not {}", errors.len()))
    } else {
        Ok(())
    }
}

fn judge_types(case: &Case, checked: &Checked) -> Result<(), String> {
    if case.types.is_empty() {
        return Ok(());
    }
    let bindings = checked.bindings();
    for (name, expected) in &case.types {
        let (_, printed) = bindings.iter().rfind(|(bound, _)| bound == name).ok_or(format!("{name} is not bound"))?;
        if !same_type(printed, expected, Language::of(&case.files[0].0))? {
            return Err(format!("the type of {name} is\n    {printed}\nand not\n    {expected}"));
        }
    }
    Ok(())
}

fn judge_run(case: &Case, outcome: &jvm::Outcome) -> Result<(), String> {
    let stderr = String::from_utf8_lossy(&outcome.stderr);
    // A program that is meant to fail must not do so by being malformed.
    let malformed = ["java.lang.VerifyError", "java.lang.ClassFormatError", "java.lang.NoSuchMethodError"];
    if outcome.failed != case.fails || malformed.iter().any(|error| stderr.contains(error)) {
        return Err(format!("the program {}\n{stderr}", if outcome.failed { "failed" } else { "did not fail" }));
    }
    if outcome.stdout != case.stdout {
        let (printed, expected) = (String::from_utf8_lossy(&outcome.stdout), String::from_utf8_lossy(&case.stdout));
        let (printed, expected): (Vec<_>, Vec<_>) =
            (printed.split_inclusive('\n').collect(), expected.split_inclusive('\n').collect());
        let line = printed.iter().zip(&expected).take_while(|(printed, expected)| printed == expected).count();
        let (printed, expected) = (printed.get(line).unwrap_or(&""), expected.get(line).unwrap_or(&""));
        return Err(format!("line {} of the output is {printed:?}, not {expected:?}\n{stderr}", line + 1));
    }
    match &case.stderr {
        Some(expected) if !stderr.contains(expected) => Err(format!("standard error lacks {expected:?}:\n{stderr}")),
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{markdown, stop_jvms};

    fn fault(program: &str, rest: &str) -> Option<String> {
        let sections = markdown::sections(&format!("```yeti\n{program}\n```\n{rest}")).unwrap();
        Case::new(&sections[0]).map_err(Fault::from).and_then(|case| judge(&case)).err().map(|fault| fault.to_string())
    }

    #[test]
    fn every_expectation_can_fail() {
        for (program, rest, complaint) in [
            ("()", "", "needs a program and `- expect:`"),
            ("()", "- expect: accept\n- lines: 1", "is not a setting"),
            ("()", "- expect: accept\n```stdout\n```", "does not go with"),
            ("()", "- expect: reject", "was accepted"),
            ("absent", "- expect: accept", "was rejected"),
            ("absent", "- expect: reject\n- line: 2", "on line 2"),
            ("absent", "- expect: reject\n- errors: 2", "expected 2 errors"),
            ("absent", "- expect: reject\n- code: type/mismatch", "to be type/mismatch"),
            (")", "- expect: reject\n- stage: type", "for its syntax"),
            ("()", "- expect: accept\n- warnings: name/unused", "expected the warnings"),
            ("module main; 1", "- expect: accept\n```types\nmain : string\n```", "the type of main"),
            ("println 1", "- expect: run\n```stdout no-final-newline\n1\n```", "line 1 of the output"),
            ("()", "- expect: run\n- fails: yes", "did not fail"),
            ("()", "- expect: run\n- stderr: oops", "lacks"),
            ("failWith 'oops'", "- expect: run", "the program failed"),
            ("sysExit 3", "- expect: run", "the program failed"),
        ] {
            let fault = fault(program, rest);
            assert!(fault.as_ref().is_some_and(|fault| fault.contains(complaint)), "{program} with {rest}: {fault:?}");
        }
        // Input that one program leaves unread does not reach the next.
        assert_eq!(fault("()", "- expect: run\n```stdin\nleft over\n```"), None);
        assert_eq!(fault("println (readln ())", "- expect: run\n```stdin\nown\n```\n```stdout\nown\n```"), None);
        stop_jvms();
    }
}
