//! The tables of Supabase's `auth` schema.

use anyhow::ensure;

use crate::import::draft::{Draft, at};
use crate::import::files::Table;
use crate::import::reading::{Reading, Related};
use crate::import::row::{Fault, Row};

const USERS: Table = Table { names: "users", columns: "id" };
const IDENTITIES: Table = Table { names: "identities", columns: "userid" };
const FACTORS: Table = Table { names: "mfafactors", columns: "userid" };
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
    draft.email(row.text("email"), row.time("emailconfirmedat")?.is_some())?;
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

    for link in related.of(IDENTITIES) {
        let provider = at(link, link.id("provider"))?;
        if !["email", "phone"].contains(&provider.as_str()) {
            draft.identity(
                &provider,
                at(link, link.id(if link.has("providerid") { "providerid" } else { "id" }))?,
                link.text("email"),
            );
        }
    }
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
