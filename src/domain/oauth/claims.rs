//! What tokens say about a person, and which names a custom claim may take.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Value, json};

use super::app::App;
use super::scope;
use crate::domain::text;
use crate::domain::user::Person;

pub type Claims = serde_json::Map<String, Value>;

/// What an API checks, and what Braid needs to recognise its own token. These keep their names.
pub const FIXED: [&str; 7] = ["iss", "aud", "exp", "nbf", "iat", "jti", "client_id"];

/// The other claims that Braid puts in access tokens.
pub const OWN: [&str; 16] = [
    "sub",
    "scope",
    "sid",
    "auth_time",
    "amr",
    "acr",
    "idp",
    "email",
    "email_verified",
    "email_standing",
    "name",
    "nickname",
    "picture",
    "preferred_username",
    "roles",
    "aliases",
];

/// What else JWT, OAuth and OpenID Connect define.
const REGISTERED: &str = "act address at_hash azp birthdate c_hash cnf events family_name gender \
    given_name locale may_act middle_name nonce org_id phone_number phone_number_verified profile \
    s_hash sub_jwk updated_at website zoneinfo";

/// Letter case is ignored, since some frameworks ignore it when they read a token.
pub fn is_free(name: &str) -> bool {
    let folded = name.to_ascii_lowercase();
    let mut taken = FIXED.into_iter().chain(OWN).chain(REGISTERED.split(' '));
    let is_reserved = folded.starts_with("braid_") || taken.any(|taken| taken == folded);
    text::is_identifier(name) && !is_reserved
}

/// A claim goes into every token, and so into request headers; and PostgreSQL cannot hold a NUL.
pub fn fits(value: &Value) -> bool {
    let json = value.to_string();
    json.len() <= 4096 && !json.contains("\\u0000")
}

/// The fields of a JSON object that have a value.
pub fn present(object: Value) -> Claims {
    let Value::Object(mut claims) = object else { return Claims::new() };
    claims.retain(|_, value| !value.is_null());
    claims
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Place {
    AccessToken,
    IdToken,
    Userinfo,
}

/// Where each custom claim goes, by its name in lower case.
#[derive(Clone, Debug, Default)]
pub struct Destinations(pub BTreeMap<String, Vec<Place>>);

impl Destinations {
    pub fn select<'a>(
        &self,
        custom: impl IntoIterator<Item = (&'a String, &'a Value)>,
        place: Place,
        app: &App,
    ) -> Claims {
        let chosen =
            custom.into_iter().filter(|(name, _)| is_free(name) && self.include(name, place, app));
        chosen.map(|(name, value)| (name.clone(), value.clone())).collect()
    }

    /// Whether any of the app's tokens, or userinfo, would have it.
    pub fn reaches(&self, name: &str, app: &App) -> bool {
        let places = [Place::AccessToken, Place::IdToken, Place::Userinfo];
        places.into_iter().any(|place| self.include(name, place, app))
    }

    /// One that the settings do not name goes into the access tokens of one's own apps.
    fn include(&self, name: &str, place: Place, app: &App) -> bool {
        match self.0.get(&name.to_ascii_lowercase()) {
            Some(places) => places.contains(&place),
            None => place == Place::AccessToken && !app.third_party,
        }
    }
}

impl Person {
    /// One's own APIs are told who is calling whatever the scopes. Everyone else learns only what
    /// the scopes ask for.
    pub fn claims(&self, place: Place, app: &App, scopes: &[String], to: &Destinations) -> Claims {
        let asks = |name: &str| match place {
            Place::AccessToken if ![scope::PROFILE, scope::EMAIL].contains(&name) => false,
            Place::AccessToken if !app.third_party => true,
            _ => scope::has(scopes, name),
        };
        let is_told = |name: &str| !app.third_party || scope::has(scopes, name);
        let user = &self.user;
        let details = &user.details;
        let mut claims = present(json!({
            "sub": user.id,
            "roles": if is_told(scope::ROLES) { self.roles.as_slice() } else { &[] },
            "aliases": Some(&self.aliases).filter(|aliases| !aliases.is_empty()),
            "phone_number": details.phone.as_ref().filter(|_| asks(scope::PHONE)),
            "address": (details.address.as_ref().filter(|_| asks(scope::ADDRESS)))
                .map(|address| json!({ "formatted": address })),
        }));
        if asks(scope::PROFILE) {
            // A nickname begins as the address's local part, and an imported name may be the address.
            let may_show = |text: &&String| is_told(scope::EMAIL) || !text.contains('@');
            claims.extend(present(json!({
                "name": details.name.as_ref().filter(may_show),
                "nickname": details.nickname.as_ref().filter(|_| is_told(scope::EMAIL)),
                "picture": user.picture,
                "preferred_username": details.username.as_ref().filter(may_show),
            })));
        }
        if let Some(own) = self.email.as_ref().filter(|_| asks(scope::EMAIL)) {
            claims.extend(present(json!({
                "email": own.email,
                "email_verified": own.standing.is_confirmed(),
                "email_standing": own.standing,
            })));
        }
        claims.extend(to.select(&self.custom, place, app));
        claims
    }
}
