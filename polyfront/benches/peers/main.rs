//! Times polyfront beside its peers, in one run, and prints the figures as a Markdown table.
//!
//! ```sh
//! cargo bench --bench peers                  # everything
//! cargo bench --bench peers -- build start   # the groups with these names
//! cargo bench --bench peers -- --chart       # also redraw docs/performance.svg
//! ```
//!
//! | Variable | Names |
//! |---|---|
//! | `YETI_JAR` | `yeti.jar` of Yeti 1.2 |
//! | `MAY_CHECKOUT` | a checkout of cannam/may |
//! | `COGENT_CHECKOUT` | a checkout of au-ts/cogent |
//! | `OCAMLC` | the OCaml compiler, if it is not on `PATH` |
//! | `MINI` | the `mini` executable of yanzewu/mini, with its `std.mini` beside it |
//!
//! A peer or a checkout that is absent is skipped with a word. Peak memory needs GNU `time`.

mod chart;
mod generate;
mod groups;
mod may;
mod measure;
mod table;

use std::path::Path;
use std::{env, fs};

use crate::groups::{Bench, GROUPS};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result {
    let (flags, wanted): (Vec<_>, Vec<_>) = env::args().skip(1).partition(|argument| argument.starts_with('-'));
    // `cargo test --all-targets` starts benchmarks too, unoptimised and without this flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return Ok(());
    }
    let names: Vec<_> = GROUPS.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!("there is no group `{unknown}`; there are {}", names.join(", ")).into());
    }
    let mut bench = Bench::new()?;
    for (name, group) in
        GROUPS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name))
    {
        eprintln!("measuring {name}");
        group(&mut bench)?;
    }
    print!("{}", bench.table);
    if flags.iter().any(|flag| flag == "--chart") {
        fs::write(
            Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/performance.svg"),
            chart::draw(&bench.table.headlines),
        )?;
    }
    Ok(())
}
