//! What `firebase auth:export` writes as JSON.

use std::str::FromStr;

use anyhow::{Context, bail};

use crate::crypto::decode_base64;
use crate::import::draft::Draft;
use crate::import::links::Link;
use crate::import::reading::Reading;
use crate::import::row::{Fault, Row};

/// A project's hash parameters, as the start of each of its hashes.
#[derive(Clone)]
pub struct FirebaseKeys(String);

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

pub fn read(reading: &Reading<'_>) -> anyhow::Result<()> {
    let keys = reading.source.firebase.as_ref();
    if keys.is_none() {
        reading.export.read_all("localid", &mut |row| match row.value("passwordhash") {
            Some(_) => bail!(
                "its password hashes need the project's hash parameters; \
                 save those from the console, and name the file with --hash-config"
            ),
            None => Ok(()),
        })?;
    }
    reading.export.read_all("localid", &mut |row| {
        let id = row.id("localid");
        reading.user(row, id, |draft, row, _| fill(draft, row, keys))
    })
}

fn fill(draft: &mut Draft<'_>, row: &Row, keys: Option<&FirebaseKeys>) -> Result<(), Fault> {
    row.ignore("lastsignedinat lastloginat salt");
    draft.email(row.text("email"), row.is("emailverified")?)?;
    draft.optional_columns(row, &["passwordhash"]);
    draft.profile(row);
    draft.created(row.time("createdat"));
    draft.user.disabled = row.is("disabled")?;
    let salt = row.text("salt").unwrap_or_default();
    draft.password(
        row.text("passwordhash").zip(keys).map(|(hash, keys)| format!("{}${salt}${hash}", keys.0)),
    )?;
    draft.app_data(row.json("customattributes")?);
    for link in row.rows("provideruserinfo")? {
        let provider = link.id("providerid")?;
        if !["password", "phone"].contains(&provider.as_str()) {
            draft.link(Link {
                label: link.text("email"),
                is_other_protocol: provider.starts_with("saml."),
                ..Link::new(provider.trim_start_matches("oidc."), link.id("rawid")?)
            });
        }
    }
    if row.value("mfainfo").is_some() {
        draft.second_factor(None);
    }
    Ok(())
}
