//! Signing in on a device that has no browser (RFC 8628).

use std::sync::Arc;
use std::time::Duration;

use derive_new::new;
use serde::{Deserialize, Serialize};

use super::client_authentication::{AppCaller, ClientAuthenticator};
use super::consent::{Asking, Consents, remember_consent};
use super::grants::{Grants, TokenSet, has_ended, keep};
use crate::crypto::fingerprint;
use crate::domain::audit::Event;
use crate::domain::oauth::{App, DeviceRequest, Fault, GrantType, Scope, TokenRequest, required};
use crate::domain::signin::{AccountAt, Authentication, Session};
use crate::domain::{Client, Code, Error, Result, text};
use crate::flow::apps::Apps;
use crate::flow::limits::{Costly, Limits};
use crate::flow::sessions::{Sessions, SignedIn};
use crate::flow::tokens::Tokens;
use crate::store::sql::engine::Store;
use crate::store::state::{SharedState, encode};
use crate::support::{Secret, Timestamp, random};

const LIFETIME: Duration = Duration::from_secs(10 * 60);
const INTERVAL: Duration = Duration::from_secs(5);
/// Two polls that leave an interval apart may arrive closer.
const JITTER: Duration = Duration::from_secs(1);

pub struct DeviceCodes {
    pub device_code: Secret,
    pub user_code: String,
    pub expires_in: Duration,
    pub interval: Duration,
}

#[derive(Serialize, Deserialize)]
struct Waiting {
    app: String,
    app_instance_id: Option<String>,
    scope: Scope,
    expires: Timestamp,
    answer: Option<Answer>,
}

#[derive(Serialize, Deserialize)]
enum Answer {
    Denied,
    Allowed(AccountAt, Authentication),
}

fn device_key(code: &str) -> String {
    format!("device:{}", fingerprint(code))
}

fn user_code_key(typed: &str) -> String {
    format!("user-code:{}", fingerprint(&text::as_code(typed).to_ascii_uppercase()))
}

#[derive(new)]
pub struct DeviceFlow {
    store: Store,
    state: SharedState,
    apps: Apps,
    sessions: Sessions,
    tokens: Tokens,
    limits: Limits,
    clients: Arc<ClientAuthenticator>,
    grants: Arc<Grants>,
    consents: Arc<Consents>,
}

impl DeviceFlow {
    pub async fn begin_device(
        &self,
        caller: &AppCaller,
        request: &DeviceRequest,
    ) -> Result<DeviceCodes> {
        let app = &*self.clients.authenticate(caller, &request.client).await?;
        app.require_grant(GrantType::DeviceCode)?;
        let scope = Scope::requested(&request.scope, app, self.apps.apis())?;
        self.limits.throttle(Costly::SignIn, &caller.client).await?;
        let (device_code, mut user_code) = (Secret::random(), random::user_code());
        while self.state.get(&user_code_key(&user_code)).await?.is_some() {
            user_code = random::user_code();
        }
        let waiting = Waiting {
            app: app.id.clone(),
            app_instance_id: app.instance_id.clone(),
            scope,
            expires: self.store.now() + LIFETIME,
            answer: None,
        };
        let key = device_key(device_code.expose());
        let client = &caller.client.network();
        // Kept past its end, so that the device can be told that it has expired.
        self.state.put_for(client, &key, &encode(&waiting)?, LIFETIME * 2).await?;
        self.state.put_for(client, &user_code_key(&user_code), key.as_bytes(), LIFETIME).await?;
        Ok(DeviceCodes { device_code, user_code, expires_in: LIFETIME, interval: INTERVAL })
    }

    async fn waiting(&self, key: &str) -> Result<Option<(Waiting, Vec<u8>)>> {
        let stored = self.state.get(key).await?;
        Ok(stored.and_then(|bytes| Some((serde_json::from_slice(&bytes).ok()?, bytes))))
    }

    /// A user code is short, so only someone who is signed in may try one, and not often.
    async fn by_user_code(&self, typed: &str, me: &SignedIn) -> Result<(String, Waiting, Vec<u8>)> {
        self.limits.spend_device_try(&me.user).await?;
        let key = self.state.get(&user_code_key(typed)).await?.ok_or(Code::UnknownDeviceCode)?;
        let key = String::from_utf8_lossy(&key).into_owned();
        let is_open = |(waiting, _): &(Waiting, _)| {
            waiting.answer.is_none() && self.store.now() < waiting.expires
        };
        let (waiting, stored) =
            self.waiting(&key).await?.filter(is_open).ok_or(Code::UnknownDeviceCode)?;
        Ok((key, waiting, stored))
    }

    pub async fn device_asking(&self, typed: &str, me: &SignedIn) -> Result<Asking> {
        let (_, waiting, _) = self.by_user_code(typed, me).await?;
        let app = &*self.apps.get(&waiting.app).await?;
        self.tokens.require_access(me, app, &waiting.scope.names).await?;
        self.consents.asking(app, &waiting.scope, me).await
    }

    pub async fn answer_device(
        &self,
        typed: &str,
        allows: bool,
        me: &SignedIn,
        client: &Client,
    ) -> Result<()> {
        let (key, mut waiting, stored) = self.by_user_code(typed, me).await?;
        let (app, scope) = (&*self.apps.get(&waiting.app).await?, &waiting.scope);
        let mut answer = Answer::Denied;
        if allows {
            self.tokens.require_access(me, app, &scope.names).await?;
            self.store
                .write(|tx| async move {
                    self.sessions.lock_live(&tx, &me.session).await?;
                    remember_consent(&tx, me, app, scope, &client.actor()).await?;
                    tx.record(
                        Some(me.user.key),
                        &Event::DeviceAllowed { app: app.id.clone() },
                        &client.actor(),
                    )
                    .await
                })
                .await?;
            answer = Answer::Allowed((&me.user).into(), me.session.authentication.clone());
        }
        waiting.answer = Some(answer);
        let is_first = self.state.swap(&key, &stored, &encode(&waiting)?).await?;
        if is_first { Ok(()) } else { Err(Code::UnknownDeviceCode.into()) }
    }

    async fn not_yet(&self, key: &str) -> Result<Error> {
        let (key, now) = (format!("polled:{key}"), self.store.now());
        let last = self.state.get_json(&key).await?;
        self.state.put_json(&key, &now, INTERVAL).await?;
        Ok(match last.is_some_and(|last| now.since(last) + JITTER < INTERVAL) {
            true => Fault::SlowDown.because("wait five seconds longer between polls"),
            false => Fault::AuthorizationPending.because("the user has not answered yet"),
        })
    }

    pub(super) async fn poll_device(&self, app: &App, request: &TokenRequest) -> Result<TokenSet> {
        let key = device_key(required(&request.device_code, "device_code")?);
        let unknown = || {
            Fault::InvalidGrant.because("the device code is unknown, was used, or is another app's")
        };
        let (waiting, _) = self
            .waiting(&key)
            .await?
            .filter(|(waiting, _)| {
                waiting.app == app.id && waiting.app_instance_id == app.instance_id
            })
            .ok_or_else(unknown)?;
        let (account, authentication) = match waiting.answer {
            _ if self.store.now() >= waiting.expires => {
                return Err(Fault::ExpiredToken.because("start again"));
            }
            None => return Err(self.not_yet(&key).await?),
            Some(Answer::Denied) => return Err(Fault::AccessDenied.because("the user said no")),
            Some(Answer::Allowed(account, authentication)) => (account, authentication),
        };
        // A `sid` of its own, so that signing out of the browser leaves the device signed in.
        let (sid, client, last_seen_at) = (random::uuid(), Client::default(), self.store.now());
        let session = Session { sid, user: account.user, authentication, client, last_seen_at };
        let scope =
            waiting.scope.narrowed(&request.scope.only_resources(), app, self.apps.apis())?;
        let grant = &self.grants.new_grant(random::uuid(), app, &session, waiting.scope);
        let me = self.sessions.by_grant(grant).await?.ok_or_else(has_ended)?;
        let tokens =
            self.grants.tokens_of(grant, &me, app, &scope, None, GrantType::DeviceCode).await?;
        self.state.take(&key).await?.ok_or_else(unknown)?;
        let keeping = self.store.write(|tx| async move {
            let user = tx.lock_users(&[account.user]).await?.pop();
            user.filter(|user| account == user.into()).ok_or_else(has_ended)?;
            keep(&tx, grant, app).await
        });
        keeping.await.map(|()| tokens)
    }
}
