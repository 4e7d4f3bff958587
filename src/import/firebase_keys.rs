//! The file that `--hash-config` names.

use std::str::FromStr;

use anyhow::Context;

use crate::crypto::decode_base64;

/// A project's hash parameters, as the start of each of its hashes.
#[derive(Clone)]
pub struct FirebaseKeys(pub(super) String);

/// From the `hash_config { … }` that the console shows, or the same as JSON.
impl FromStr for FirebaseKeys {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        let words: Vec<&str> = text
            .split(|c: char| c.is_whitespace() || ":,{}\"".contains(c))
            .filter(|word| !word.is_empty())
            .collect();
        let after = |name: &str| {
            words
                .windows(2)
                .find(|pair| pair[0] == name)
                .map(|pair| pair[1])
                .with_context(|| format!("it has no {name}"))
        };
        let bytes = |name| {
            after(name).and_then(|text| {
                decode_base64(text).map(|_| text).with_context(|| format!("{name} is not base64"))
            })
        };
        let number = |name| {
            after(name).and_then(|text| {
                text.parse::<u8>().with_context(|| format!("{name} is not a number"))
            })
        };
        let (separator, signer) = (bytes("base64_salt_separator")?, bytes("base64_signer_key")?);
        Ok(Self(format!(
            "$fbscrypt$v=1,n={},r={},p=1,ss={separator},sk={signer}",
            number("mem_cost")?,
            number("rounds")?
        )))
    }
}
