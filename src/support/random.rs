//! Unguessable values, from the operating system by way of AWS-LC.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};

#[expect(clippy::expect_used, reason = "AWS-LC aborts rather than return weak bytes")]
pub fn bytes<const N: usize>() -> [u8; N] {
    let mut bytes = [0; N];
    aws_lc_rs::rand::fill(&mut bytes).expect("the system's random source failed");
    bytes
}

/// 256 bits, safe in URLs and cookies.
pub fn token() -> String {
    BASE64_URL_SAFE_NO_PAD.encode(bytes::<32>())
}

/// 64 bits, to tell one version of a record from the next.
pub fn stamp() -> String {
    BASE64_URL_SAFE_NO_PAD.encode(bytes::<8>())
}

/// Six digits. The bias of the remainder is below one part in 10^13.
pub fn code() -> String {
    format!("{:06}", u64::from_be_bytes(bytes()) % 1_000_000)
}

/// Eight consonants, as in `BCDF-GHJK`: no vowel to spell a word, no digit to mistake (RFC 8628 §6.1).
pub fn user_code() -> String {
    const LETTERS: &[u8; 20] = b"BCDFGHJKLMNPQRSTVWXZ";
    let letter = |_| char::from(LETTERS[usize::from_be_bytes(bytes()) % LETTERS.len()]);
    let group = || (0..4).map(letter).collect::<String>();
    format!("{}-{}", group(), group())
}

pub fn uuid() -> String {
    uuid::Builder::from_random_bytes(bytes()).into_uuid().to_string()
}
