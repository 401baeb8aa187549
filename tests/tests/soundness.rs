//! Whatever is accepted runs without a cast error, a missing field or an unmatched case, optimised or not.
//!
//! `POLYFRONT_ROUNDS=N` tries N times as many programs. With `YETI_JAR` set to Yeti's own compiler, each Yeti program
//! also goes through that, and the disagreements are printed for a person to judge.

use std::path::{Path, PathBuf};
use std::{env, fs};

use tests::soundness::{
    Behaviour, Random, behaviour, is_mutable, mini_program, mutant, reference_behaviour, source, yeti_program,
};
use tests::{Case, files_below, markdown, stop_jvms};

#[derive(Default)]
struct Campaign {
    reference: Option<PathBuf>,
    tried: usize,
    ran: usize,
    compared: usize,
    disagreements: usize,
    faults: Vec<String>,
}

impl Campaign {
    fn new(language: &str) -> Self {
        Self { reference: env::var_os("YETI_JAR").filter(|_| language == "yeti").map(Into::into), ..Self::default() }
    }

    /// A generated program must also be accepted, and must not fail.
    fn try_program(&mut self, case: &Case, is_generated: bool) {
        self.tried += 1;
        let ours = match behaviour(case) {
            Ok(Behaviour::Rejected(why) | Behaviour::Ran { failure: Some(why), .. }) if is_generated => Err(why),
            other => other.map_err(|fault| fault.to_string()),
        };
        match ours {
            Ok(ours) => {
                self.ran += usize::from(matches!(ours, Behaviour::Ran { .. }));
                self.compare(case, &ours);
            }
            Err(fault) => self.faults.push(format!("{}\n{fault}", source(case))),
        }
    }

    fn compare(&mut self, case: &Case, ours: &Behaviour) {
        let Some(jar) = &self.reference else { return };
        let theirs = reference_behaviour(jar, case).expect("YETI_JAR names a jar that runs");
        self.compared += 1;
        if !ours.agrees_with(&theirs) {
            self.disagreements += 1;
            println!("=== disagreement\n{}\n--- ours: {ours:?}\n--- theirs: {theirs:?}", source(case));
        }
    }

    fn finish(self, what: &str) {
        stop_jvms();
        let Self { tried, ran, compared, disagreements, faults, .. } = self;
        println!("{what}: {tried} tried, {ran} ran, {compared} compared, {disagreements} disagreements");
        assert!(faults.is_empty(), "{} faults:\n=== fault\n{}", faults.len(), faults.join("\n=== fault\n"));
        assert!(ran * 20 > tried, "too few programs were accepted for this to show anything");
    }
}

fn seeds(count: u64) -> impl Iterator<Item = Random> {
    let rounds = env::var("POLYFRONT_ROUNDS").ok().and_then(|rounds| rounds.parse().ok()).unwrap_or(1);
    (0..count * rounds).map(Random::new)
}

fn try_generated(language: &str, generate: fn(&mut Random) -> Case) {
    let mut campaign = Campaign::new(language);
    seeds(40).for_each(|mut random| campaign.try_program(&generate(&mut random), true));
    campaign.finish(&format!("generated {language}"));
}

fn try_mutants(language: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("cases").join(language);
    let topics = files_below(&folder, &["md"]).expect("the cases are there").into_iter().flat_map(fs::read_to_string);
    let sections = topics.flat_map(|topic| markdown::sections(&topic)).flatten();
    let cases: Vec<Case> = sections.flat_map(|section| Case::new(&section)).filter(is_mutable).collect();
    let mut campaign = Campaign::new(language);
    for mut random in seeds(200) {
        let case = &cases[random.below(cases.len())];
        let mutant = mutant(case, &mut random);
        if source(&mutant) != source(case) {
            campaign.try_program(&mutant, false);
        }
    }
    campaign.finish(&format!("mutants of {language}"));
}

#[test]
fn generated_yeti() {
    try_generated("yeti", yeti_program);
}

#[test]
fn generated_mini() {
    try_generated("mini", mini_program);
}

#[test]
fn mutants_of_yeti() {
    try_mutants("yeti");
}

#[test]
fn mutants_of_mini() {
    try_mutants("mini");
}

#[test]
fn mutants_of_fnatural() {
    try_mutants("fnatural");
}
