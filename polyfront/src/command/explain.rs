//! `polyfront explain`.

use std::collections::BTreeSet;

use polyfront::source_core::nearest_name;
use polyfront::{Explanation, Language};

use crate::report::Reporter;
use crate::{Outcome, SUCCESS};

pub(crate) fn explain(reporter: &Reporter, code: Option<&str>, language: Option<Language>) -> Outcome {
    let applies =
        |explanation: &Explanation| language.zip(explanation.language()).is_none_or(|(asked, own)| asked == own);
    let explanations: Vec<_> = Explanation::all().filter(applies).collect();
    let codes: BTreeSet<_> = explanations.iter().map(|explanation| explanation.code()).collect();
    let Some(code) = code else {
        reporter.lines(codes)?;
        return Ok(SUCCESS);
    };
    if !codes.contains(code) {
        let with_category = codes.iter().copied().find(|candidate| candidate.rsplit('/').next() == Some(code));
        let advice = match with_category.or_else(|| nearest_name(code, codes.iter().copied())) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => "`polyfront explain` lists the codes".to_owned(),
        };
        let scope = language.map(|language| format!(" in {language}")).unwrap_or_default();
        return Err(format!("no diagnostic has the code `{code}`{scope}; {advice}").into());
    }
    let pages: Vec<_> = explanations.into_iter().filter(|explanation| explanation.code() == code).map(page).collect();
    reporter.lines(pages.join("\n").replace('\t', "    ").lines())?;
    Ok(SUCCESS)
}

/// The explanation as plain text, with a caption in the place of each fence.
fn page(explanation: Explanation) -> String {
    let scope = explanation.language().map_or("every language".to_owned(), |language| language.to_string());
    let heading = format!("{} in {scope}", explanation.code());
    let mut page = format!("{heading}\n{}\n\n", "=".repeat(heading.chars().count()));
    let mut in_block = false;
    for line in explanation.markdown().lines() {
        match line.strip_prefix("```") {
            Some(_) if in_block => {}
            Some(words) => page += &caption(words),
            None if in_block && !line.is_empty() => page += &format!("    {line}\n"),
            None => page += &format!("{line}\n"),
        }
        in_block ^= line.starts_with("```");
    }
    page
}

fn caption(words: &str) -> String {
    let has = |word| words.split_whitespace().any(|candidate| candidate == word);
    let mut caption = match words.split_whitespace().find_map(|word| word.strip_prefix("file=")) {
        Some(file) => format!(", in {file}"),
        None if has("wrong") || has("mended") => String::new(),
        None => return String::new(),
    };
    caption.insert_str(
        0,
        if has("wrong") {
            "Wrong"
        } else if has("mended") {
            "Mended"
        } else {
            "Beside it"
        },
    );
    if has("escaped") {
        caption += r" (\xNN stands for one byte)";
    }
    if has("expand") {
        caption += " («N × text» stands for N copies of the text)";
    }
    caption + ":\n\n"
}
