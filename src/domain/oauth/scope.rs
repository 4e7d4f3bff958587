//! Scopes, and the APIs that they reach.

use serde::{Deserialize, Serialize};

use super::app::App;
use super::error_code::Fault;
use super::grant::GrantType;
use super::parameters::Parameters;
use crate::domain::error::Result;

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

/// What an app asks for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scope {
    pub names: Vec<String>,
    /// Audiences (RFC 8707). None means all that the names reach.
    pub resources: Vec<String>,
}

/// What one access token allows.
#[derive(Clone, Debug, Default)]
pub struct Access {
    pub scopes: Vec<String>,
    pub audiences: Vec<String>,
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

impl Scope {
    /// What an app gets if it names nothing. A refresh token must be asked for.
    pub fn default_for(app: &App) -> Self {
        let names = app.scopes.iter().filter(|name| *name != OFFLINE).cloned().collect();
        Self { names, resources: Vec::new() }
    }

    pub fn requested(parameters: &Parameters, app: &App, apis: &[Api]) -> Result<Self> {
        let all = Self { names: app.scopes.clone(), resources: Vec::new() };
        let mut scope = all.narrowed(parameters, app, apis)?;
        if parameters.words("scope")?.is_empty() || !app.grants.contains(&GrantType::RefreshToken) {
            scope.names.retain(|name| name != OFFLINE);
        }
        Ok(scope)
    }

    /// The part of this that a later request asks for, and that the app may still have.
    pub fn narrowed(&self, parameters: &Parameters, app: &App, apis: &[Api]) -> Result<Self> {
        let asked = parameters.words("scope")?;
        if !asked.iter().all(|name| has(&self.names, name)) {
            let allowed = self.names.join(" ");
            let why = format!("a scope is not among those of this app or grant: {allowed}");
            return Err(Fault::InvalidScope.because(why));
        }
        let mut names = if asked.is_empty() { self.names.clone() } else { distinct(asked) };
        names.retain(|name| app.has_scope(name));
        let reach = Self { names, resources: self.resources.clone() };
        let audiences = reach.access(app, apis).audiences;
        if audiences.is_empty() || !parameters.all("resource").all(|uri| has(&audiences, uri)) {
            return Err(
                Fault::InvalidTarget.because("a resource is not an API that these scopes reach")
            );
        }
        let resources = distinct(parameters.all("resource"));
        Ok(if resources.is_empty() { reach } else { Self { resources, ..reach } })
    }

    pub fn has(&self, name: &str) -> bool {
        has(&self.names, name)
    }

    /// A token that is narrowed to some APIs carries no scope that is meant for anyone else.
    pub fn access(&self, app: &App, apis: &[Api]) -> Access {
        let is_wanted =
            |audience: &str| self.resources.is_empty() || has(&self.resources, audience);
        let reached = apis.iter().filter(|api| api.scopes.iter().any(|name| self.has(name)));
        let audiences =
            [app.audience.as_str()].into_iter().chain(reached.map(|api| api.audience.as_str()));
        let is_kept = |name: &&String| {
            let mut owners = apis.iter().filter(|api| has(&api.scopes, name)).peekable();
            match owners.peek() {
                Some(_) => owners.any(|api| is_wanted(&api.audience)),
                None => {
                    is_wanted(&app.audience)
                        || (BUILT_IN.contains(&name.as_str()) && *name != ACCOUNT)
                }
            }
        };
        Access {
            scopes: self.names.iter().filter(is_kept).cloned().collect(),
            audiences: distinct(audiences.filter(|audience| is_wanted(audience))),
        }
    }
}
