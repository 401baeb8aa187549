//! The tutorial shows the whole of its example, and what that prints.

#[path = "../../typing-core/examples/quill/rules.rs"]
mod rules;
#[path = "../../typing-core/examples/quill/syntax.rs"]
mod syntax;

use source_core::{Diagnostic, Sources, Style};

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");
const RULES: &str = include_str!("../../typing-core/examples/quill/rules.rs");

/// The contents of the blocks whose fence is followed by `info`.
fn blocks(info: &str) -> Vec<&'static str> {
    TUTORIAL.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix(info)?.strip_prefix('\n')).collect()
}

fn output(program: &str) -> String {
    let sources = Sources::new();
    let file = sources.add("main.quill", program);
    let (ty, diagnostics) =
        syntax::read(&file).map_or_else(|error| (String::new(), vec![error]), |term| rules::check(&term));
    let messages = diagnostics.iter().map(|diagnostic| diagnostic.render(&sources, Style::Plain));
    let ty = (!diagnostics.iter().any(Diagnostic::is_error)).then_some(ty);
    messages.chain(ty).map(|text| text + "\n").collect()
}

#[test]
fn the_blocks_are_the_example() {
    assert_eq!(blocks("rust src/main.rs").join("\n"), include_str!("../../typing-core/examples/quill/main.rs"));
    assert_eq!(blocks("rust src/syntax.rs").join("\n"), include_str!("../../typing-core/examples/quill/syntax.rs"));
    assert_eq!(blocks("rust src/rules.rs").join("\n"), RULES);
    assert!(RULES.lines().count() < 300);
}

#[test]
fn the_transcripts_are_true() {
    let transcripts = blocks("console").concat();
    let runs: Vec<_> = transcripts.split("$ cargo run -q -- '").filter_map(|run| run.split_once("'\n")).collect();
    assert_eq!(runs.len(), 10);
    for (program, expected) in runs {
        assert_eq!(output(program), expected, "for {program}");
    }
}

#[test]
fn a_file_cannot_be_lost_or_copied_indirectly() {
    for (program, code) in [
        (r#"(get (record (a 1) (f (open "x"))) a)"#, "type/constraint"),
        (r#"(with (record (f (open "x"))) f (open "y"))"#, "type/constraint"),
        (r#"(let f (open "x") (fun u (close f)))"#, "linear/used-twice"),
        (r#"(case (Some (open "x")) (Some f 0))"#, "linear/dropped"),
    ] {
        assert!(output(program).starts_with(&format!("error[{code}]")), "for {program}");
    }
}
