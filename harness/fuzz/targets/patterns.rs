#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| indet_cli::fuzz::patterns(bytes));
