//! What `braid export` writes. It is taken as it is, or not at all.

use std::collections::{BTreeMap, HashSet};

use anyhow::ensure;
use serde_json::Value;

use crate::crypto::read_seed;
use crate::domain::signin::linking::Rule;
use crate::domain::text;
use crate::domain::user::{IdentityRecord, UserRecord};
use crate::import::draft::check_hash;
use crate::import::entry::Content;
use crate::import::reading::Reading;
use crate::import::row::{Fault, Row};
use crate::import::source::Source;

const MORE: &str = "more";

pub fn read(reading: &Reading<'_>) -> anyhow::Result<()> {
    check_whole(reading)?;
    reading.export.read_all("id", &mut |row| match content(&row, reading.source) {
        Ok(Content::User(user)) => reading.admit(row, *user, Vec::new()),
        Ok(other) => reading.give(row, other, Vec::new()),
        Err(fault) => reading.reject(row, fault),
    })
}

/// Before anything is imported. The last line of a file must not say that more follow; an export
/// from 0.1.0 never does.
fn check_whole(reading: &Reading<'_>) -> anyhow::Result<()> {
    let mut expects_more = BTreeMap::new();
    reading.export.read_all("id", &mut |row| {
        if row.damage.is_none() {
            expects_more.insert(row.place.file.clone(), row.is(MORE) != Ok(false));
        }
        Ok(())
    })?;
    for (file, is_cut_off) in expects_more {
        ensure!(
            !is_cut_off,
            "{file} is cut off: its last whole line says that more follow; export it again"
        );
    }
    Ok(())
}

fn has_nul(value: &Value) -> bool {
    match value {
        Value::String(text) => text.contains('\0'),
        Value::Array(items) => items.iter().any(has_nul),
        Value::Object(fields) => {
            fields.iter().any(|(name, value)| name.contains('\0') || has_nul(value))
        }
        _ => false,
    }
}

/// 0.1.0 imported some Reddit links under the username, which may be another person's id. Its export
/// does not say which, so one that nobody has signed in by gets a subject that is no id, as in the
/// migration `m0014_imported_usernames`.
fn set_aside_if_username(link: &mut IdentityRecord) {
    let is_reddit = link.authority == "https://www.reddit.com" || link.provider == "reddit";
    let is_unused = link.last_used_at.map(|at| at.0) == link.created_at.map(|at| at.0);
    if is_reddit && link.rule == Rule::Imported && is_unused {
        link.subject = format!("username:{}", link.subject);
    }
}

fn content(row: &Row, source: &Source) -> Result<Content, Fault> {
    row.damage.clone().map_or(Ok(()), Err)?;
    let mut fields = row.to_json();
    let is_from_first_release = fields.remove(MORE).is_none();
    let mut line = Value::from(fields);
    if has_nul(&line) {
        return Err("it holds a NUL".into());
    }
    // Not serde's own words, which may quote a secret.
    let strange = |error: serde_json::Error| {
        let cause = error.to_string();
        let about_a_field =
            cause.split(", expected").next().filter(|cause| cause.contains(" field `"));
        format!(
            "it is not as `braid export` writes it: {}",
            about_a_field.unwrap_or("a value is of the wrong kind")
        )
    };
    if let Some(app) = line.get_mut("app") {
        return serde_json::from_value(app.take()).map(Content::App).map_err(strange);
    }
    let mut user: UserRecord = serde_json::from_value(line).map_err(strange)?;
    if is_from_first_release {
        user.identities.iter_mut().for_each(set_aside_if_username);
    }
    let uniques = user.uniques();
    let names = [&user.id]
        .into_iter()
        .chain(&user.aliases)
        .chain(&user.username)
        .chain(user.identities.iter().map(|own| &own.subject));
    if !names.map(String::as_str).all(text::is_identifier) {
        return Err("an id, username or subject must be 1 to 255 bytes on one line".into());
    }
    if uniques.iter().collect::<HashSet<_>>().len() < uniques.len() {
        return Err("it has an id, address, identity or passkey twice".into());
    }
    let seed = user.authenticator.as_ref().and_then(|own| own.seed.as_deref());
    if seed.is_some_and(|seed| read_seed(seed).is_none_or(|read| read.expose() != seed)) {
        return Err("its authenticator's seed is not base32".into());
    }
    user.password_hash.iter().try_for_each(|hash| check_hash(hash, source))?;
    user.emails.iter_mut().for_each(|own| own.standing = source.standing.unwrap_or(own.standing));
    Ok(Content::User(user.into()))
}
