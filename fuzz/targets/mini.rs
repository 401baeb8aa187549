//! Any bytes as Mini source.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| polyfront_fuzz::source(polyfront::Language::Mini, input));
