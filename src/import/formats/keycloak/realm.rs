//! The settings of a realm that decide how far its users' attributes and emails are trusted.

use serde_json::Value;

use crate::import::importer::Importer;
use crate::import::row::Row;

/// The fields of a realm's file that are read. The first marks the file as a realm's.
pub const SETTINGS: [&str; 4] = ["realm", "attributes", "components", "identityProviders"];
const USER_PROFILE: &str =
    "/org.keycloak.userprofile.UserProfileProvider/0/config/kc.user.profile.config/0";

/// The default is for an export with no realm file, and trusts no attribute.
#[derive(Default)]
pub struct Realm {
    user_profile: Value,
    identity_providers: Value,
}

pub fn is_realm(row: &Row) -> bool {
    row.has("realm") && !row.has("username")
}

impl Realm {
    pub fn read(importer: &Importer<'_>) -> anyhow::Result<Self> {
        let mut realm = Self::default();
        let mut first_name = None;
        let mut has_several = false;
        importer.export.read_all_with_settings("id", &SETTINGS, &mut |row| {
            if is_realm(&row) {
                let name = row.text("realm");
                has_several |= *first_name.get_or_insert(name.clone()) != name;
                if row.has("components identityproviders") {
                    realm = Self::from_row(&row);
                }
            }
            Ok(())
        })?;
        // A user's record does not say which realm it is from.
        Ok(if has_several { Self::default() } else { realm })
    }

    fn from_row(row: &Row) -> Self {
        let field = |name| row.json(name).unwrap_or_default();
        // Before Keycloak 24, a realm could keep a user profile that it did not enforce.
        let is_enforced = field("attributes")["userProfileEnabled"] != "false";
        let components = field("components");
        let profile =
            components.pointer(USER_PROFILE).and_then(Value::as_str).filter(|_| is_enforced);
        Self {
            user_profile: profile.and_then(|text| text.parse().ok()).unwrap_or_default(),
            identity_providers: field("identityproviders"),
        }
    }

    pub fn only_admins_edit(&self, attribute: &str) -> bool {
        match find(&self.user_profile["attributes"], "name", attribute) {
            Some(declared) => {
                let editors = declared["permissions"]["edit"].as_array();
                editors.into_iter().flatten().all(|editor| editor == "admin")
            }
            // With no policy, such an attribute is left from a time when users could write any.
            None => {
                let policy = &self.user_profile["unmanagedAttributePolicy"];
                policy == "ADMIN_EDIT" || policy == "ADMIN_VIEW"
            }
        }
    }

    pub fn is_saml(&self, alias: &str) -> bool {
        find(&self.identity_providers, "alias", alias)
            .is_some_and(|provider| provider["providerId"] == "saml")
    }

    /// Whether Keycloak marks this provider's emails as verified unchecked, if the realm says.
    pub fn trusts_email_of(&self, alias: &str) -> Option<bool> {
        find(&self.identity_providers, "alias", alias)
            .map(|provider| provider["trustEmail"] == true)
    }
}

fn find<'a>(list: &'a Value, key: &str, wanted: &str) -> Option<&'a Value> {
    list.as_array()?.iter().find(|item| item[key] == wanted)
}
