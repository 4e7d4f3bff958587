//! The file that `--hash-config` names.

use std::str::FromStr;

use anyhow::Context;

use crate::crypto::decode_base64;

/// A project's scrypt parameters, kept as the prefix that each of its stored hashes gets.
#[derive(Clone)]
pub struct FirebaseHashConfig(pub(super) String);

/// Parses the `hash_config { … }` that the Firebase console shows, or the same as JSON.
impl FromStr for FirebaseHashConfig {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        let words: Vec<&str> = text
            .split(|c: char| c.is_whitespace() || ":,{}\"".contains(c))
            .filter(|word| !word.is_empty())
            .collect();
        let value_of = |name: &str| {
            words
                .windows(2)
                .find(|pair| pair[0] == name)
                .map(|pair| pair[1])
                .with_context(|| format!("it has no {name}"))
        };
        let base64_of = |name| {
            value_of(name).and_then(|text| {
                decode_base64(text).map(|_| text).with_context(|| format!("{name} is not base64"))
            })
        };
        let number_of = |name| {
            value_of(name).and_then(|text| {
                text.parse::<u8>().with_context(|| format!("{name} is not a number"))
            })
        };
        let separator = base64_of("base64_salt_separator")?;
        let signer = base64_of("base64_signer_key")?;
        Ok(Self(format!(
            "$fbscrypt$v=1,n={},r={},p=1,ss={separator},sk={signer}",
            number_of("mem_cost")?,
            number_of("rounds")?
        )))
    }
}
