//! Braid's own JWTs (RFC 9068).

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use anyhow::anyhow;
use jsonwebtoken::jwk::JwkSet;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::apps::Apps;
use super::session::{Sessions, SignedIn};
use crate::crypto::SigningKey;
use crate::domain::{Algorithm, App, Code, Error, Method, PublicUrl, Result, Standing, claims};
use crate::store::sql::Store;
use crate::support::{Secret, random};

const ACCESS_TOKEN: &str = "at+jwt";

#[derive(Clone)]
pub struct Tokens {
    store: Store,
    issuer: String,
    keys: Arc<[SigningKey]>,
}

pub struct AccessToken {
    pub jwt: Secret,
    pub expires_in: u64,
}

/// Whoever presents a token.
pub struct Bearer {
    pub signed_in: SignedIn,
    /// Whether the token may change or delete its user's profile.
    pub manages_account: bool,
}

#[serde_with::skip_serializing_none]
#[derive(Serialize)]
struct Claims<'a> {
    iss: &'a str,
    sub: &'a str,
    aud: &'a str,
    client_id: &'a str,
    scope: String,
    iat: i64,
    exp: i64,
    jti: String,
    sid: &'a str,
    auth_time: i64,
    amr: &'a [Method],
    idp: Option<&'a str>,
    email: Option<&'a str>,
    email_verified: Option<bool>,
    email_standing: Option<Standing>,
    name: Option<&'a str>,
    nickname: Option<&'a str>,
    picture: Option<&'a str>,
    preferred_username: Option<&'a str>,
    roles: Vec<String>,
    #[serde(flatten)]
    custom: BTreeMap<String, Value>,
}

#[derive(Deserialize)]
struct Presented {
    sub: String,
    sid: String,
    aud: String,
    scope: String,
    exp: i64,
}

impl Tokens {
    /// Loads the signing keys, first making any that an app needs.
    pub async fn open(store: Store, issuer: &PublicUrl, apps: &Apps) -> Result<Self> {
        let mut keys = store.read().signing_keys().await?;
        let missing: BTreeSet<Algorithm> = apps
            .algorithms()
            .filter(|needed| keys.iter().all(|key| key.algorithm != *needed))
            .collect();
        for algorithm in missing {
            let key = &SigningKey::generate(algorithm).map_err(Error::Internal)?;
            store.write(|tx| async move { tx.add_first_signing_key(key).await }).await?;
            keys = store.read().signing_keys().await?;
        }
        Ok(Self { store, issuer: issuer.to_string(), keys: keys.into() })
    }

    pub fn published_keys(&self) -> JwkSet {
        JwkSet { keys: self.keys.iter().map(|key| key.jwk.clone()).collect() }
    }

    pub async fn issue(&self, signed_in: &SignedIn, app: &App) -> Result<AccessToken> {
        let SignedIn { session, user } = signed_in;
        if app.requires_factor && !session.authentication.is_multi_factor() {
            return Err(Code::SecondFactorRequired.into());
        }
        let reads = self.store.read();
        let emails = reads.emails(user.key).await?;
        let email = emails.iter().find(|email| email.primary);
        let mut custom = reads.claims(user.key).await?;
        custom.retain(|name, _| claims::is_free(name));
        let now = self.store.now();
        let claims = Claims {
            iss: &self.issuer,
            sub: &user.id,
            aud: &app.audience,
            client_id: &app.id,
            scope: app.scopes.join(" "),
            iat: now.seconds(),
            exp: (now + app.token_lifetime).seconds(),
            jti: random::uuid(),
            sid: &session.sid,
            auth_time: session.authentication.at.seconds(),
            amr: &session.authentication.methods,
            idp: session.authentication.provider.as_deref(),
            email: email.map(|email| email.email.as_str()),
            email_verified: email.map(|email| email.standing.is_confirmed()),
            email_standing: email.map(|email| email.standing),
            name: user.details.name.as_deref(),
            nickname: user.details.nickname.as_deref(),
            picture: user.picture.as_deref(),
            preferred_username: user.details.username.as_deref(),
            roles: reads.roles(user.key).await?,
            custom,
        };
        let key = self.keys.iter().rfind(|key| key.algorithm == app.algorithm);
        let key = key.ok_or_else(|| Error::Internal(anyhow!("no {:?} key", app.algorithm)))?;
        let jwt = key.sign(ACCESS_TOKEN, &claims).map_err(Error::Internal)?;
        Ok(AccessToken { jwt: Secret::new(jwt), expires_in: app.token_lifetime.as_secs() })
    }

    /// A token counts on Braid's own routes only while its session is live and is its subject's.
    pub async fn holder(&self, jwt: &str, sessions: &Sessions) -> Result<Bearer> {
        let presented = self.verify(jwt).ok_or(Code::Unauthenticated)?;
        let signed_in = sessions.by_sid(&presented.sid).await?;
        let signed_in =
            signed_in.filter(|me| me.user.id == presented.sub).ok_or(Code::Unauthenticated)?;
        let has_scope = presented.scope.split(' ').any(|scope| scope == App::ACCOUNT_SCOPE);
        Ok(Bearer { signed_in, manages_account: has_scope || presented.aud == self.issuer })
    }

    fn verify(&self, jwt: &str) -> Option<Presented> {
        let kid = jsonwebtoken::decode_header(jwt).ok()?.kid?;
        let key = self.keys.iter().find(|key| key.kid == kid)?;
        let presented: Presented = key.verify(jwt, ACCESS_TOKEN, &self.issuer)?;
        (self.store.now().seconds() < presented.exp).then_some(presented)
    }
}
