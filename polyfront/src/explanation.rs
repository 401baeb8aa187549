//! The reason for each diagnostic code, read from the Markdown pages in `explanations/`.

use crate::Language;

const PAGES: &[(Option<Language>, &str)] = &[
    (None, include_str!("../explanations/source.md")),
    (Some(Language::Yeti), include_str!("../explanations/yeti.md")),
    (Some(Language::Cogent), include_str!("../explanations/cogent.md")),
    (Some(Language::Mini), include_str!("../explanations/mini.md")),
    (Some(Language::Oopsilon), include_str!("../explanations/oopsilon.md")),
    (Some(Language::FNatural), include_str!("../explanations/fnatural.md")),
];

/// Why a language reports one code, with a wrong and a mended example.
///
/// ```
/// let mut explanations = polyfront::Explanation::all();
/// let explanation = explanations.find(|explanation| explanation.code() == "syntax/encoding").unwrap();
/// assert!(explanation.markdown().contains("UTF-8"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Explanation {
    code: &'static str,
    language: Option<Language>,
    markdown: &'static str,
}

impl Explanation {
    /// Every explanation. A code that several languages report may have one for each.
    pub fn all() -> impl Iterator<Item = Self> {
        PAGES.iter().flat_map(|&(language, page)| {
            page.split("\n## ").skip(1).filter_map(move |section| {
                let (code, markdown) = section.split_once('\n')?;
                Some(Self { code: code.trim(), language, markdown: markdown.trim() })
            })
        })
    }

    /// The code, such as `type/mismatch`.
    pub fn code(self) -> &'static str {
        self.code
    }

    /// The language that it speaks of, or `None` if it holds for all.
    pub fn language(self) -> Option<Language> {
        self.language
    }

    /// The reason and the examples, which are fenced blocks marked `wrong` and `mended`.
    pub fn markdown(self) -> &'static str {
        self.markdown
    }
}
