//! The fuzzer's checks, on seeded mutations of the inputs that it starts from.

mod checks;

use std::path::Path;

use crate::harness::files_under;

const EDGE_CASE_TOKENS: [&str; 24] = [
    "\0",
    "\r\n",
    "\t",
    " ",
    "\\",
    "//",
    "@",
    ".",
    "$",
    ",",
    ";",
    "\"",
    "%00",
    "\\u0000",
    "\u{212A}",
    "\u{FEFF}",
    "\u{202E}",
    "é",
    "-1",
    "0",
    "99999999999999999999",
    "null",
    "[]",
    "xn--",
];

fn try_mutations(name: &str, rounds: usize, check: fn(&[u8]) -> bool) {
    let mut files =
        files_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/parsers/seeds").join(name));
    files.sort();
    let seeds: Vec<Vec<u8>> = files.iter().map(|file| std::fs::read(file).unwrap()).collect();
    for (file, seed) in files.iter().zip(&seeds) {
        assert!(check(seed), "{} was refused", file.display());
    }
    let mut seeded = fastrand::Rng::with_seed(1);
    let mut taken = 0;
    for _ in 0..rounds {
        let mut input = seeded.choice(&seeds).unwrap().clone();
        for _ in 0..seeded.usize(1..4) {
            let start = seeded.usize(..=input.len());
            let span = start..input.len().min(start + seeded.usize(..4));
            let new = match seeded.u8(..4) {
                0 => vec![seeded.u8(..)],
                1 => input[span.clone()].repeat(seeded.usize(..200)),
                _ => seeded.choice(EDGE_CASE_TOKENS).unwrap().into(),
            };
            input.splice(span, new);
        }
        let was_taken = std::panic::catch_unwind(|| check(&input));
        taken += usize::from(was_taken.unwrap_or_else(|_| panic!("with {}", input.escape_ascii())));
    }
    assert!((1..rounds).contains(&taken), "{taken} of {rounds} were taken");
}

#[test]
fn a_return_url_never_leaves_the_allowed_origins() {
    try_mutations("return_url", 10_000, checks::return_url);
}

#[test]
fn an_email_has_one_canonical_form() {
    try_mutations("address", 10_000, checks::address);
}

#[test]
fn a_providers_response_gives_only_sanitised_text() {
    try_mutations("provider_answer", 3000, checks::provider_answer);
}

#[test]
fn a_hash_string_is_read_or_refused() {
    try_mutations("hash", 10_000, checks::hash);
}

#[test]
fn an_export_gives_only_users_that_can_be_stored() {
    try_mutations("export", 800, checks::export);
}
