#![no_main]

mod built_in;

libfuzzer_sys::fuzz_target!(init: built_in::install(), |bytes: &[u8]| indet_cli::fuzz::results(bytes));
