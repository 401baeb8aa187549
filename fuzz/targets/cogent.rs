//! Any bytes as Cogent source.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| polyfront_fuzz::source(polyfront::Language::Cogent, input));
