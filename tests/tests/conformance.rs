//! One test for each case in `cases/`, named `language/topic/case`.

use std::collections::HashSet;
use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Failed, Trial};
use tests::{Case, files_below, judge, markdown, stop_jvms};

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("cases");
    let (mut trials, mut names) = (Vec::new(), HashSet::new());
    for path in files_below(&root, &["md"])? {
        let topic = path.strip_prefix(&root)?.with_extension("").to_string_lossy().replace('\\', "/");
        let sections =
            markdown::sections(&fs::read_to_string(&path)?).map_err(|reason| format!("{topic}.md, {reason}"))?;
        for section in &sections[1..] {
            let name = format!("{topic}/{}", section.name);
            let place = format!("tests/cases/{topic}.md:{}", section.line);
            let case =
                if names.insert(name.clone()) { Case::new(section) } else { Err("the name is taken".to_owned()) };
            trials.push(Trial::test(name.clone(), move || {
                test(&name, case).map_err(|fault| Failed::from(format!("{place}: {fault}")))
            }));
        }
    }
    let conclusion = libtest_mimic::run(&Arguments::from_args(), trials);
    stop_jvms();
    Ok(conclusion.exit_code())
}

fn test(name: &str, case: Result<Case, String>) -> Result<(), Box<dyn Error>> {
    if let Some(rendered) = judge(&case?)? {
        let (language, name) = name.split_once('/').ok_or("a topic belongs in its language's folder")?;
        let mut settings = insta::Settings::clone_current();
        settings.set_snapshot_path(format!("../snapshots/{language}"));
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| insta::assert_snapshot!(name.replace('/', "__"), rendered));
    }
    Ok(())
}
