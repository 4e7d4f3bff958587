//! Django's users, with allauth's and django-otp's tables: from `dumpdata`, or from the tables themselves.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use crate::crypto::seed_from_bytes;
use crate::import::draft::{Draft, at};
use crate::import::files::{Export, Table};
use crate::import::links::Link;
use crate::import::reading::{Reading, Related};
use crate::import::row::{Fault, Row, fold};

const USERS: Table = Table { names: "user customuser", columns: "password" };
const GROUPS: Table = Table { names: "authgroup", columns: "id" };
const MEMBERS: Table =
    Table { names: "usergroups customusergroups", columns: "userid customuserid" };
const EMAILS: Table = Table { names: "accountemailaddress", columns: "userid user" };
const SOCIAL: Table = Table { names: "socialaccountsocialaccount", columns: "userid user" };
const FACTORS: Table = Table { names: "mfaauthenticator", columns: "userid user" };
const DEVICES: Table = Table { names: "otptotptotpdevice", columns: "userid user" };
/// django-otp's other second factors, none of which can be brought.
const OTHER_DEVICES: [Table; 7] = [
    device("otphotphotpdevice"),
    device("otpemailemaildevice"),
    device("otptwiliotwiliosmsdevice"),
    device("otpyubikeyyubikeydevice"),
    device("otpyubikeyremoteyubikeydevice"),
    device("twofactorphonedevice phonenumberphonedevice"),
    device("twofactorwebauthnwebauthndevice"),
];

const fn device(names: &'static str) -> Table {
    Table { names, columns: "userid user" }
}

/// Each has a bit of `Gaps::parts`, counted from the end, so a new table goes first.
fn related_tables() -> Vec<Table> {
    [&OTHER_DEVICES[..], &[MEMBERS, EMAILS, SOCIAL, FACTORS, DEVICES]].concat()
}

type Groups = HashMap<String, String>;

pub fn read(reading: &Reading<'_>) -> anyhow::Result<()> {
    let user = |row: Row, groups: &Groups| {
        let id = row.id("id");
        reading.user(row, id, |draft, row, related| fill(draft, row, related, groups))
    };
    let related = related_tables();
    let mut groups = reading.names_in(GROUPS)?;
    if let Export::Files { is_folder: false, .. } = reading.export {
        let mut seen = HashSet::new();
        each_model(reading, |model, row| {
            let folded = fold(model);
            match related.iter().find(|table| table.names.split(' ').any(|name| name == folded)) {
                Some(table) => {
                    seen.insert(table.names);
                    reading.set_aside(*table, row.id(table.columns), row)?
                }
                None if folded == GROUPS.names => reading.add_name(&mut groups, row)?,
                None if !is_user(model, &row) => reading.leave_out(&format!("rows of {model}")),
                None => {}
            }
            Ok(())
        })?;
        related.iter().for_each(|table| reading.optional_table(seen.contains(table.names)));
        each_model(
            reading,
            |model, row| if is_user(model, &row) { user(row, &groups) } else { Ok(()) },
        )?;
    } else {
        reading.set_tables_aside(&related)?;
        reading.export.read_users(USERS, &mut |row| user(row, &groups))?;
    }
    reading.count_the_rest(&[&related[..], &[USERS, GROUPS]].concat())
}

/// Whatever the project has called its model.
fn is_user(model: &str, row: &Row) -> bool {
    model.is_empty() || (row.has("password") && row.has("lastlogin"))
}

/// Unwraps `{model, pk, fields}`. A row that is not wrapped has no model.
fn each_model(
    reading: &Reading<'_>,
    mut each: impl FnMut(&str, Row) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    reading.export.read_all(USERS.columns, &mut |row| match (
        row.text("model"),
        row.value("fields").cloned(),
    ) {
        (Some(model), Some(mut fields @ Value::Object(_))) => {
            fields["id"] = row.value("pk").cloned().unwrap_or_default();
            each(&model, Row::from_json(row.place, fields))
        }
        _ => each("", row),
    })
}

/// For an OpenID provider, allauth keeps the ID token's claims and the userinfo apart.
fn provider_profile(link: &Row) -> Value {
    let mut profile = link.json("extradata").unwrap_or_default();
    if let Value::Object(fields) = &mut profile {
        for part in ["userinfo", "id_token"] {
            if let Some(Value::Object(claims)) = fields.remove(part) {
                fields.extend(claims);
            }
        }
    }
    profile
}

fn fill(draft: &mut Draft<'_>, row: &Row, related: &Related, groups: &Groups) -> Result<(), Fault> {
    row.ignore("lastlogin");
    draft.user.gaps.add_part(!groups.is_empty());
    draft.optional_columns(row, &["email", "username", "isactive"]);
    draft.username(row)?;
    draft.profile(row);
    draft.created(row.time("datejoined"));
    draft.user.disabled = row.flag("isactive")? == Some(false);
    draft.password(row.text("password").filter(|hash| !hash.starts_with('!')))?;

    // Only allauth records that an address was verified.
    for address in related.of(EMAILS).filter(|address| address.is("primary") == Ok(true)) {
        at(address, draft.email(address.text("email"), false))?;
    }
    draft.email(row.text("email"), false)?;
    for address in related.of(EMAILS) {
        at(
            address,
            address
                .is("verified")
                .and_then(|is_verified| draft.email(address.text("email"), is_verified)),
        )?;
    }

    for (flag, role) in [("isstaff", "staff"), ("issuperuser", "superuser")] {
        if row.is(flag)? {
            draft.role(role);
        }
    }
    let listed = row.json("groups")?;
    let memberships = related.of(MEMBERS).filter_map(|member| member.value("groupid"));
    for group in listed.as_array().into_iter().flatten().chain(memberships) {
        match groups.get(&group.to_string().trim_matches('"').to_lowercase()) {
            Some(name) => draft.role(name),
            None => draft.leave_out("groups that auth.group does not name"),
        }
    }
    for link in related.of(SOCIAL) {
        draft.link(Link {
            profile: provider_profile(link),
            ..Link::new(at(link, link.id("provider"))?, at(link, link.id("uid"))?)
        });
    }
    for factor in related.of(FACTORS) {
        match factor.text("type").as_deref() {
            Some("recovery_codes") => draft.leave_out("sets of recovery codes"),
            _ => draft.second_factor(at(factor, factor.json("data"))?["secret"].as_str()),
        }
    }
    let is_in_use = |device: &&Row| device.flag("confirmed") != Ok(Some(false));
    for _ in OTHER_DEVICES.iter().flat_map(|table| related.of(*table)).filter(is_in_use) {
        draft.second_factor(None);
    }
    for device in related.of(DEVICES).filter(is_in_use) {
        let is_usual = [("step", "30"), ("digits", "6"), ("t0", "0")]
            .iter()
            .all(|(name, usual)| device.text(name).is_none_or(|own| own == *usual));
        let key = device.text("key").filter(|_| is_usual).and_then(|key| hex::decode(key).ok());
        draft.second_factor(key.map(|key| seed_from_bytes(&key)).as_deref());
    }
    Ok(())
}
