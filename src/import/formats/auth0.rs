//! Auth0's export of profiles, and the file of password hashes that its support sends.

use anyhow::ensure;

use crate::domain::Standing;
use crate::import::draft::{Draft, at};
use crate::import::files::Table;
use crate::import::reading::{Reading, Related};
use crate::import::row::{Fault, Row, read_id};

const HASHES: Table = Table { names: "hashes", columns: "userid id" };
/// Auth0 passes on other providers' word for an address, however little that is worth.
const VERIFIERS: [&str; 5] = ["auth0", "email", "google-oauth2", "github", "apple"];

fn is_hash(row: &Row) -> bool {
    !row.has("userid") && row.has("passwordhash")
}

fn owner_of(hash: &Row) -> Result<String, Fault> {
    let own = hash.value("id").map(|id| id.get("$oid").unwrap_or(id));
    let id = hash.value("altid").or(own).ok_or("it has no _id")?;
    Ok(format!("auth0|{}", read_id("_id", id)?.trim_start_matches("auth0|")))
}

pub fn read(reading: &Reading<'_>) -> anyhow::Result<()> {
    reading.export.read_all(HASHES.columns, &mut |row| {
        if is_hash(&row) { reading.set_aside(HASHES, owner_of(&row), row) } else { Ok(()) }
    })?;
    let mut has_profiles = false;
    reading.export.read_all(HASHES.columns, &mut |row| {
        if is_hash(&row) {
            return Ok(());
        }
        has_profiles = true;
        // A password may belong to an identity that was linked into this profile.
        let mut linked: Option<Related> = None;
        for identity in row.rows("identities").unwrap_or_default() {
            if let (Some("auth0"), Ok(id)) =
                (identity.text("provider").as_deref(), identity.id("userid"))
            {
                let related = reading.related(&format!("auth0|{id}"))?;
                linked = linked.or(Some(related).filter(|own| own.of(HASHES).next().is_some()));
            }
        }
        let id = row.id("userid");
        reading.user(row, id, |draft, row, related| {
            let hash = related
                .of(HASHES)
                .chain(linked.iter().flat_map(|related| related.of(HASHES)))
                .next();
            fill(draft, row, hash.unwrap_or(row))
        })
    })?;
    let mut has_hashes = false;
    reading.each_unrelated(|_| {
        // Its user was deleted or linked into another since.
        reading.leave_out("password hashes that belong to no profile");
        has_hashes = true;
        Ok(())
    })?;
    ensure!(
        has_profiles || !has_hashes,
        "password hashes alone do not say who is blocked or has a second factor; \
         put the export of profiles in one folder with them, and name that"
    );
    Ok(())
}

fn fill(draft: &mut Draft<'_>, row: &Row, hash: &Row) -> Result<(), Fault> {
    row.ignore("updatedat lastlogin lastip loginscount phoneverified lastpasswordreset");
    let id = draft.user.id.clone();
    let (provider, subject) = id.split_once('|').unwrap_or(("auth0", &id));
    let standing = match row.is("emailverified")? {
        true if VERIFIERS.contains(&provider) => Standing::Verified,
        true => Standing::Likely,
        false => Standing::Unverified,
    };
    draft.email_as(row.text("email"), standing)?;
    draft.optional_columns(hash, &["passwordhash"]);
    draft.optional_columns(row, &["email", "identities", "appmetadata", "mfafactors"]);
    draft.username(row)?;
    draft.profile(row);
    draft.created(row.time("createdat"));
    draft.user.disabled = row.is("blocked")?;
    at(hash, draft.password(hash.text("passwordhash")))?;
    draft.app_data(row.json("appmetadata")?);
    row.json("roles")?
        .as_array()
        .into_iter()
        .flatten()
        .filter_map(|role| role.as_str())
        .for_each(|role| draft.role(role));

    let mut identities = vec![(provider.to_owned(), subject.to_owned())];
    for identity in row.rows("identities")? {
        identities.push((identity.id("provider")?, identity.id("userid")?));
    }
    identities.dedup();
    for (provider, subject) in
        identities.iter().filter(|(provider, _)| !["auth0", "email"].contains(&provider.as_str()))
    {
        // A custom connection is named in the id.
        let is_custom = ["oauth2", "oidc"].contains(&provider.as_str());
        let (provider, subject) =
            subject.split_once('|').filter(|_| is_custom).unwrap_or((provider, subject));
        draft.identity(provider, subject.to_owned(), None);
    }
    let factors = row.json("mfafactors")?;
    let seed = factors
        .as_array()
        .into_iter()
        .flatten()
        .find_map(|factor| factor["totp"]["secret"].as_str());
    if row.value("multifactor guardianauthenticators").is_some() || !factors.is_null() {
        draft.second_factor(seed);
    }
    Ok(())
}
