//! Whatever the checker accepts passes the JVM's verifier, and runs without a failed cast or an unmatched value.

mod generator;

use std::error::Error;
use std::process::Command;

use fnatural_syntax::{Checked, Options, Sources};
use generator::{Generator, PRELUDE};

const MUTANTS_EACH: usize = 4;

fn check(statements: &str) -> Checked {
    let sources = Sources::new();
    fnatural_syntax::check(
        &sources,
        &sources.add("generated.fn", format!("{PRELUDE}{statements}")),
        &Options::default(),
    )
}

fn run(checked: &Checked, optimisation: bool) -> Result<String, Box<dyn Error>> {
    let options = codegen_jvm::Options::default().with_optimisation(optimisation);
    let mut program = fnatural_syntax::compile(checked, &options).map_err(|errors| format!("{errors:?}"))?;
    program.merge(fnatural_syntax::runtime());
    let folder = tempfile::tempdir()?;
    let mut output = codegen_jvm::output::Bundle::new();
    program.classes().for_each(|class| output.add_class(class.name(), class.bytes()));
    output.write_folder(folder.path())?;
    let mut java = Command::new(jdk_tools::Jdk::find()?.java());
    let ended = java.arg("-XX:TieredStopAtLevel=1").arg("-cp").arg(folder.path()).arg("generated").output()?;
    assert!(ended.status.success(), "{}", String::from_utf8_lossy(&ended.stderr));
    Ok(String::from_utf8(ended.stdout)?)
}

/// `FNATURAL_PROGRAMS` sets the number of programs, for a longer search.
#[test]
fn generated_programs_and_their_accepted_mutants_run() -> Result<(), Box<dyn Error>> {
    let count = std::env::var("FNATURAL_PROGRAMS").map_or(Ok(120), |count| count.parse())?;
    let mut generator = Generator::new(6);
    let (mut accepted, mut rejected) = (String::new(), 0);
    for _ in 0..count {
        let statement = generator.statement();
        let checked = check(&statement);
        assert!(!checked.has_errors(), "{statement}{:?}", checked.diagnostics());
        accepted += &statement;
        for _ in 0..MUTANTS_EACH {
            let mutant = generator.mutant(&statement);
            if check(&mutant).has_errors() { rejected += 1 } else { accepted += &mutant }
        }
    }
    println!("{count} programs; {rejected} of {} mutants rejected", count * MUTANTS_EACH);
    assert!((count..count * MUTANTS_EACH * 9 / 10).contains(&rejected), "the mutants should fall on both sides");

    let checked = check(&accepted);
    let output = run(&checked, true)?;
    assert!(output.lines().count() >= count);
    assert_eq!(output, run(&checked, false)?);
    Ok(())
}
