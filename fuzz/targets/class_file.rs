//! Any bytes as a class on the class path, which Yeti programs call, extend and load.

#![no_main]

const CALLER: &str = "import library;
it = new library(1);
it#count := library#LIMIT;
println [it#name('a', [1, 2]), string it#count, string (it as ~java.lang.Runnable)];
library#make()#run()";

const HEIR: &str = "import library;
class Heir extends library(1) void run() println super#name('a', [1]) end;
new Heir()#run()";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    polyfront_fuzz::against_class(input.to_vec(), &[CALLER, HEIR, "println (load library)"]);
});
