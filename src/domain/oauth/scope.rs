//! Scopes, and the APIs that they reach.

pub const OPENID: &str = "openid";
pub const PROFILE: &str = "profile";
pub const EMAIL: &str = "email";
pub const PHONE: &str = "phone";
pub const ADDRESS: &str = "address";
/// Lets a third party see the user's roles. One's own apps always do.
pub const ROLES: &str = "roles";
pub const OFFLINE: &str = "offline_access";
/// Lets an app change or delete the profile of its token's user.
pub const ACCOUNT: &str = "account";

/// Opens the admin API to an app that acts for itself.
pub const ADMIN: &str = "braid:admin";
pub const DEFAULTS: [&str; 4] = [OPENID, PROFILE, EMAIL, OFFLINE];
/// Those that Braid itself gives a meaning. Each needs a user.
pub const BUILT_IN: [&str; 8] = [OPENID, PROFILE, EMAIL, PHONE, ADDRESS, ROLES, OFFLINE, ACCOUNT];

pub fn has(scopes: &[String], name: &str) -> bool {
    scopes.iter().any(|scope| scope == name)
}

#[derive(Clone, Debug)]
pub struct Api {
    pub id: String,
    /// What the consent page calls it.
    pub name: String,
    pub audience: String,
    pub scopes: Vec<String>,
}

pub fn distinct<'a>(items: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut kept: Vec<String> = Vec::new();
    for item in items {
        if !has(&kept, item) {
            kept.push(item.to_owned());
        }
    }
    kept
}
