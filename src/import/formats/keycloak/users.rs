//! A Keycloak user's profile, roles, attributes, links and credentials.

use serde_json::Value;

use super::realm::{Realm, SETTINGS, is_realm};
use crate::crypto::seed_from_bytes;
use crate::import::draft::Draft;
use crate::import::links::Link;
use crate::import::reading::Reading;
use crate::import::row::{Fault, Row};

pub fn read(reading: &Reading<'_>) -> anyhow::Result<()> {
    let realm = Realm::read(reading)?;
    reading.export.read_all_with_settings("id", &SETTINGS, &mut |row| {
        if is_realm(&row) {
            return Ok(());
        }
        let id = row.id("id");
        reading.user(row, id, |draft, row, _| fill(draft, row, &realm))
    })
}

fn texts(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}

fn fill(draft: &mut Draft<'_>, row: &Row, realm: &Realm) -> Result<(), Fault> {
    if row.value("serviceaccountclientid").is_some() {
        draft.skip("service accounts");
        return Ok(());
    }
    row.ignore("notbefore disableablecredentialtypes access");
    draft.email(row.text("email"), row.is("emailverified")?)?;
    draft.username(row)?;
    draft.optional_columns(row, &["credentials"]);
    draft.profile(row);
    draft.created(row.time("createdtimestamp"));
    draft.user.disabled = !row.is("enabled")?;
    let is_keycloaks_own = |role: &&str| {
        role.starts_with("default-roles-") || ["offline_access", "uma_authorization"].contains(role)
    };
    texts(&row.json("realmroles")?)
        .filter(|role| !is_keycloaks_own(role))
        .for_each(|role| draft.role(role));
    for (client, roles) in row.json("clientroles")?.as_object().into_iter().flatten() {
        texts(roles).for_each(|role| draft.role(&format!("{client}:{role}")));
    }
    draft.claim("groups", row.json("groups")?);
    for (name, values) in row.json("attributes")?.as_object().into_iter().flatten() {
        match values.as_array().map(Vec::as_slice) {
            _ if !realm.only_admins_edit(name) => draft
                .leave_out(format!("values of the attribute {name}, which users may have edited")),
            Some([only]) => draft.claim(name, only.clone()),
            _ => draft.claim(name, values.clone()),
        }
    }
    for link in row.rows("federatedidentities")? {
        let alias = link.id("identityprovider")?;
        draft.link(Link {
            label: link.text("username"),
            is_other_protocol: realm.is_saml(&alias),
            confirms_email: realm.trusts_email_of(&alias),
            ..Link::new(alias, link.id("userid")?)
        });
    }
    credentials(draft, row)
}

fn credentials(draft: &mut Draft<'_>, row: &Row) -> Result<(), Fault> {
    let actions = row.json("requiredactions")?;
    texts(&actions).for_each(|action| draft.leave_out(format!("required actions {action}")));
    // An admin chose it, or it has leaked. Braid cannot make someone replace a password.
    let is_temporary = texts(&actions).any(|action| action == "UPDATE_PASSWORD");
    for credential in row.rows("credentials")? {
        let secret = credential.json("secretdata")?;
        let how = credential.json("credentialdata")?;
        match credential.text("type").unwrap_or_default().as_str() {
            "password" if is_temporary => draft.notes.push(
                "they had to replace their password, so they come without it and can reset it"
                    .into(),
            ),
            "password" => draft.password(Some(phc_string(&secret, &how).unwrap_or_default()))?,
            "otp" => draft.second_factor(seed(&secret, &how).as_deref()),
            kind @ ("password-history"
            | "kerberos"
            | "webauthn-passwordless"
            | "recovery-authn-codes") => draft.leave_out(format!("credentials of the type {kind}")),
            // A security key, or an extension's factor such as SMS.
            _ => draft.second_factor(None),
        }
    }
    if row.is("totp")? && draft.user.authenticator.is_none() {
        draft.second_factor(None);
    }
    Ok(())
}

fn phc_string(secret: &Value, how: &Value) -> Option<String> {
    let unpadded = |name: &str| Some(secret[name].as_str()?.trim_end_matches('='));
    let (salt, hash, passes) =
        (unpadded("salt")?, unpadded("value")?, how["hashIterations"].as_u64()?);
    let more = |name: &str| how["additionalParameters"][name][0].as_str();
    Some(match how["algorithm"].as_str()? {
        "argon2" => {
            let version = if more("version")? == "1.0" { 16 } else { 19 };
            format!(
                "$argon2{}$v={version}$m={},t={passes},p={}${salt}${hash}",
                more("type")?,
                more("memory")?,
                more("parallelism")?
            )
        }
        "bcrypt" => secret["value"].as_str()?.to_owned(),
        pbkdf2 => format!("${pbkdf2}$i={passes}${salt}${hash}"),
    })
}

/// Only with the parameters that Braid's codes have. The secret is text, unless it says that it is base32.
fn seed(secret: &Value, how: &Value) -> Option<String> {
    let is_usual = how["subType"] == "totp"
        && how["digits"] == 6
        && how["period"] == 30
        && how["algorithm"] == "HmacSHA1";
    let value = secret["value"].as_str().filter(|_| is_usual)?;
    Some(if how["secretEncoding"] == "BASE32" {
        value.to_owned()
    } else {
        seed_from_bytes(value.as_bytes())
    })
}
