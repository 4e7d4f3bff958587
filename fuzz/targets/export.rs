#![no_main]

#[expect(dead_code, reason = "each target uses one check")]
#[path = "../../tests/parsers/checks.rs"]
mod checks;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    checks::export(input);
});
