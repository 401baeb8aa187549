//! Cogent files that include one another, with a macro that is defined from outside.

#![no_main]

use polyfront::{Language, Options};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let (definition, files) = input.split_at(input.iter().position(|&byte| byte == b'\n').unwrap_or(0));
    let options = Options::default().with_definition("OUTER", String::from_utf8_lossy(definition));
    polyfront_fuzz::source_with(Language::Cogent, files, options);
});
