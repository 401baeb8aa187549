//! One case of the suite.

use std::str::FromStr;

use polyfront::Options;

use crate::markdown::{Block, Section};

/// A program, and what must be true of it.
#[derive(Debug, Default)]
pub struct Case {
    /// Names and contents. The first is the file that is checked.
    pub(crate) files: Vec<(String, Vec<u8>)>,
    pub(crate) roots: Vec<String>,
    pub(crate) options: Options,
    pub(crate) verdict: Verdict,
    pub(crate) line: Option<u32>,
    pub(crate) stage: Option<Stage>,
    pub(crate) code: Option<String>,
    pub(crate) errors: Option<usize>,
    /// The code of each warning, in order.
    pub(crate) warnings: Option<Vec<String>>,
    pub(crate) snapshot: bool,
    pub(crate) types: Vec<(String, String)>,
    pub(crate) arguments: Vec<String>,
    pub(crate) stdin: Vec<u8>,
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: Option<String>,
    pub(crate) fails: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Verdict {
    #[default]
    Accept,
    Reject,
    Run,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Syntax,
    Type,
}

impl Case {
    /// The case that `section` describes.
    ///
    /// # Errors
    /// If it says something unknown, or something that would not be tested.
    pub fn new(section: &Section) -> Result<Self, String> {
        let mut case = Self::default();
        for (key, value) in &section.settings {
            case.set(key, value).ok_or_else(|| format!("`{key}: {value}` is not a setting"))?;
        }
        section.blocks.iter().try_for_each(|block| case.add(block))?;
        let has = |name: &&str| {
            section.settings.iter().any(|(key, _)| key == name)
                || section.blocks.iter().any(|block| block.kind() == *name)
        };
        let misplaced =
            |verdict, names: &[&'static str]| names.iter().copied().find(has).filter(|_| case.verdict != verdict);
        let misplaced = misplaced(Verdict::Reject, &["line", "stage", "code", "errors"])
            .or_else(|| misplaced(Verdict::Run, &["args", "stdin", "stdout", "stderr", "fails"]));
        match misplaced {
            _ if !has(&"expect") || case.files.is_empty() => Err("a case needs a program and `- expect:`".to_owned()),
            Some(name) => Err(format!("`{name}` does not go with this `expect`")),
            None => Ok(case),
        }
    }

    fn set(&mut self, key: &str, value: &str) -> Option<()> {
        match (key, value) {
            ("expect", "accept") => self.verdict = Verdict::Accept,
            ("expect", "reject") => self.verdict = Verdict::Reject,
            ("expect", "run") => self.verdict = Verdict::Run,
            ("stage", "syntax") => self.stage = Some(Stage::Syntax),
            ("stage", "type") => self.stage = Some(Stage::Type),
            ("line", _) => self.line = Some(number(value)?),
            ("code", _) => self.code = Some(value.to_owned()),
            ("errors", _) => self.errors = Some(number(value)?),
            ("warnings", "none") => self.warnings = Some(Vec::new()),
            ("warnings", _) => self.warnings = Some(value.split(',').map(|code| code.trim().to_owned()).collect()),
            ("snapshot", "yes") => self.snapshot = true,
            ("fails", "yes") => self.fails = true,
            ("stderr", _) => self.stderr = Some(value.to_owned()),
            ("root", _) => self.roots.push(value.to_owned()),
            ("define", _) => {
                let (name, value) = value.split_once('=').unwrap_or((value, "1"));
                self.options = std::mem::take(&mut self.options).with_definition(name, value);
            }
            ("judge", "reference" | "model-labelled") => {}
            _ => return None,
        }
        Some(())
    }

    fn add(&mut self, block: &Block) -> Result<(), String> {
        let text = String::from_utf8_lossy(&block.contents);
        match (block.file_name(), block.kind()) {
            (Some(name), _) if self.files.iter().any(|(other, _)| *other == name) => {
                return Err(format!("two files are called {name}"));
            }
            (Some(name), _) => self.files.push((name, block.contents.clone())),
            (None, "stdin") => self.stdin = block.contents.clone(),
            (None, "stdout") => self.stdout = block.contents.clone(),
            (None, "args") => self.arguments = text.lines().map(str::to_owned).collect(),
            (None, "types") => {
                for line in text.lines() {
                    let (name, printed) = line.split_once(" : ").ok_or("a type is written `name : type`")?;
                    self.types.push((name.to_owned(), printed.to_owned()));
                }
            }
            (None, kind) => return Err(format!("`{kind}` is not a kind of block")),
        }
        Ok(())
    }
}

fn number<T: FromStr>(text: &str) -> Option<T> {
    text.parse().ok()
}
