//! The tables of Supabase's `auth` schema.

use std::time::Duration;

use anyhow::ensure;
use serde_json::Value;

use crate::import::draft::{Draft, at};
use crate::import::files::Table;
use crate::import::links::Link;
use crate::import::reading::{Reading, Related};
use crate::import::row::{Fault, Row};

const USERS: Table = Table { names: "users", columns: "id" };
const IDENTITIES: Table = Table { names: "identities", columns: "userid" };
const FACTORS: Table = Table { names: "mfafactors", columns: "userid" };
/// An identity that confirms an address is stored in the same request, by this much before or after.
const CLOCK_SLACK: Duration = Duration::from_secs(10);
/// Its own bookkeeping, and what is pending.
const INTERNAL: &str = "instanceid aud role invitedat confirmationtoken confirmationsentat recoverytoken recoverysentat \
    emailchangetokennew emailchange emailchangesentat lastsigninat issuperadmin updatedat phoneconfirmedat phonechange \
    phonechangetoken phonechangesentat confirmedat emailchangetokencurrent emailchangeconfirmstatus reauthenticationtoken \
    reauthenticationsentat isssouser";

pub fn read(reading: &Reading<'_>) -> anyhow::Result<()> {
    reading.set_table_aside(IDENTITIES)?;
    ensure!(
        reading.set_table_aside(FACTORS)?,
        "only the table mfa_factors says who has a second factor; \
         put mfa_factors.csv, even if it is empty, in one folder with users.csv, and name that"
    );
    reading.export.read_users(USERS, &mut |row| {
        let id = row.id("id");
        reading.user(row, id, fill)
    })?;
    reading.count_the_rest(&[USERS, IDENTITIES, FACTORS])
}

fn fill(draft: &mut Draft<'_>, row: &Row, related: &Related) -> Result<(), Fault> {
    if row.value("deletedat").is_some() || row.is("isanonymous")? {
        draft.skip("deleted and anonymous users");
        return Ok(());
    }
    row.ignore(INTERNAL);
    draft.optional_columns(
        row,
        &["email", "encryptedpassword", "banneduntil", "rawusermetadata", "rawappmetadata"],
    );
    address_and_links(draft, row, related)?;
    draft.password(row.text("encryptedpassword"))?;
    draft.created(row.time("createdat"));
    draft.locked_until(row.time("banneduntil")?);

    // People can write this themselves, so it gives no role or claim.
    let own = row.inner("rawusermetadata")?;
    draft.profile(&own);
    draft.profile(row);
    own.ignore("sub iss email emailverified phoneverified providerid fullname avatarurl");
    own.unread()
        .for_each(|name| draft.leave_out(format!("values of {name} in raw_user_meta_data")));
    let mut data = row.json("rawappmetadata")?;
    data.as_object_mut().into_iter().for_each(|fields| {
        fields.retain(|name, _| !["provider", "providers"].contains(&name.as_str()))
    });
    draft.app_data(data);

    for factor in
        related.of(FACTORS).filter(|factor| factor.text("status").as_deref() == Some("verified"))
    {
        draft.second_factor(
            factor
                .text("secret")
                .filter(|_| factor.text("factortype").as_deref() == Some("totp"))
                .as_deref(),
        );
    }
    Ok(())
}

/// `email_confirmed_at` is set by a mailed link, by a provider's word, or by auto-confirm, which checks nothing.
fn address_and_links(draft: &mut Draft<'_>, row: &Row, related: &Related) -> Result<(), Fault> {
    let address = row.text("email");
    let confirmed_at = row.time("emailconfirmedat")?;
    let has_changed_address =
        row.value("emailchangesentat").is_some() && row.value("emailchange").is_none();
    let was_mailed = has_changed_address || row.value("confirmationsentat invitedat").is_some();
    let mut came_from_provider = false;
    for identity in related.of(IDENTITIES) {
        let Some(link) = at(identity, link(identity))? else { continue };
        let has_address = link
            .label
            .as_ref()
            .zip(address.as_ref())
            .is_some_and(|(theirs, own)| theirs.eq_ignore_ascii_case(own));
        let linked_at = identity.time("createdat").unwrap_or_default();
        let came_after_mail = was_mailed
            && linked_at
                .zip(confirmed_at)
                .is_some_and(|(linked, confirmed)| linked > confirmed + CLOCK_SLACK);
        let confirms = has_address && !came_after_mail;
        came_from_provider |= confirms;
        draft.link(Link { confirms_email: Some(confirms), ..link });
    }
    let lacks_identities = related.of(IDENTITIES).next().is_none()
        && row.json("rawappmetadata")?["providers"]
            .as_array()
            .into_iter()
            .flatten()
            .any(|name| name != "email" && name != "phone");
    let was_checked = came_from_provider || (was_mailed && !lacks_identities);
    draft.user.gaps.has_lowered_standing = confirmed_at.is_some() && !was_checked;
    draft.email(address, confirmed_at.is_some() && was_checked)
}

fn link(identity: &Row) -> Result<Option<Link>, Fault> {
    let provider = identity.id("provider")?;
    if ["email", "phone"].contains(&provider.as_str()) {
        return Ok(None);
    }
    let id = identity.id(if identity.has("providerid") { "providerid" } else { "id" })?;
    let mut profile = identity.json("identitydata")?;
    if let Value::Object(fields) = &mut profile
        && let Some(Value::Object(claims)) = fields.remove("custom_claims")
    {
        fields.extend(claims);
    }
    Ok(Some(Link {
        label: identity.text("email").or(profile["email"].as_str().map(String::from)),
        profile,
        is_other_protocol: provider.starts_with("sso:") || provider == "workos",
        ..Link::new(provider.trim_start_matches("custom:"), id)
    }))
}
