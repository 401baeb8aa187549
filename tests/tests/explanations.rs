//! Each explanation's examples do what it says, and every code in the source has an explanation.

use std::collections::BTreeSet;
use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};
use polyfront::{Diagnostic, Explanation, Language, Options, Sources, Style};
use tests::{files_below, markdown};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Each crate that reports diagnostics, and the language that it reports them for.
const CRATES: &[(&str, Option<Language>)] = &[
    ("source-core", None),
    ("typing-core", None),
    ("yeti-syntax", Some(Language::Yeti)),
    ("cogent-syntax", Some(Language::Cogent)),
    ("mini-syntax", Some(Language::Mini)),
    ("oopsilon-types", Some(Language::Oopsilon)),
    ("fnatural-syntax", Some(Language::FNatural)),
];

fn main() -> ExitCode {
    let examples = Explanation::all().map(|explanation| {
        let name = format!("explain/{}/{}", explanation.language().map_or("source", Language::key), explanation.code());
        Trial::test(name, move || Ok(examples_hold(explanation)?))
    });
    let coverage = CRATES.iter().map(|&(name, language)| {
        Trial::test(format!("explain/{}/codes-of-{name}", language.map_or("source", Language::key)), move || {
            Ok(codes_are_explained(name, language)?)
        })
    });
    libtest_mimic::run(&Arguments::from_args(), examples.chain(coverage).collect()).exit_code()
}

fn examples_hold(explanation: Explanation) -> Outcome {
    let blocks = markdown::sections(explanation.markdown())?.swap_remove(0).blocks;
    if blocks.is_empty() && explanation.markdown().contains("\n\nThere is no example") {
        return Ok(());
    }
    let has_code = |diagnostic: &Diagnostic| diagnostic.code() == explanation.code();
    for (marker, other) in [("wrong", "mended"), ("mended", "wrong")] {
        let sources = Sources::new();
        let files = blocks.iter().filter(|block| !block.has(other));
        let files =
            files.filter_map(|block| Some((block.has(marker), sources.add(block.file_name()?, &block.contents[..]))));
        let (_, entry) =
            files.collect::<Vec<_>>().into_iter().find(|(marked, _)| *marked).ok_or(format!("no {marker} example"))?;
        let checked = polyfront::check(&sources, &[entry], &Options::default())?;
        let mut diagnostics = checked.diagnostics().to_vec();
        // Some limits are met only in generating code.
        if marker == "wrong"
            && !checked.has_errors()
            && let Err(polyfront::Error::Rejected(errors)) = checked.compile(&Options::default())
        {
            diagnostics.extend(errors);
        }
        let holds = match marker {
            "wrong" => diagnostics.iter().any(has_code),
            _ => !checked.has_errors() && !diagnostics.iter().any(has_code),
        };
        if !holds {
            let rendered: String =
                diagnostics.iter().map(|found| found.render(&sources, Style::Plain) + "\n").collect();
            return Err(format!("the {marker} example gives {} diagnostics\n{rendered}", diagnostics.len()).into());
        }
    }
    Ok(())
}

fn codes_are_explained(name: &str, language: Option<Language>) -> Outcome {
    let applies =
        |explanation: &Explanation| language.zip(explanation.language()).is_none_or(|(ours, its)| ours == its);
    let explained: BTreeSet<_> = Explanation::all().filter(applies).map(Explanation::code).collect();
    let missing: Vec<_> = codes_in(name)?.into_iter().filter(|code| !explained.contains(code.as_str())).collect();
    if missing.is_empty() {
        Ok(())
    } else {
        Err(format!("these codes have no explanation: {}", missing.join(", ")).into())
    }
}

/// A code is a string such as `"type/mismatch"` that is given straight to `error` or `warning`, or whose category is
/// that of an explained code.
fn codes_in(name: &str) -> Outcome<BTreeSet<String>> {
    let categories: BTreeSet<_> =
        Explanation::all().filter_map(|explanation| explanation.code().split('/').next()).collect();
    let is_word =
        |word: &str| !word.is_empty() && word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'));
    let is_java_package = |text: &str| ["java/lang", "java/util", "java/io", "java/math"].contains(&text);
    let mut codes = BTreeSet::new();
    for path in
        files_below(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src"), &["rs", "lalrpop"])?
    {
        let source = fs::read_to_string(path)?;
        let lines = source
            .lines()
            .take_while(|line| *line != "mod tests {")
            .filter(|line| !line.trim_start().starts_with("//"));
        let source: String = lines.map(str::trim).collect();
        for pair in source.split('"').collect::<Vec<_>>().windows(2) {
            let is_reported = pair[0].ends_with("error(") || pair[0].ends_with("warning(");
            if let Some((category, rest)) = pair[1].split_once('/')
                && is_word(category)
                && is_word(rest)
                && (is_reported || categories.contains(category) && !is_java_package(pair[1]))
            {
                codes.insert(pair[1].to_owned());
            }
        }
    }
    Ok(codes)
}
