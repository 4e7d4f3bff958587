//! Keeps attempts and upstream requests in the state store.

use derive_new::new;
use serde::{Deserialize, Serialize};

use crate::crypto::fingerprint;
use crate::domain::signin::{Attempt, LIFETIME};
use crate::domain::{Browser, ClientInfo, ErrorCode, Result, Visitor};
use crate::store::state::{SharedState, decode, encode};
use crate::upstream::ProtocolState;

#[derive(Clone, new)]
pub struct Attempts(SharedState);

/// An attempt that a request is working on.
pub(in crate::flow) struct OpenAttempt {
    pub attempt: Attempt,
    /// The bytes that were read from the state store. `None` if the attempt has not been stored.
    stored: Option<Vec<u8>>,
}

impl OpenAttempt {
    /// Returns whether the attempt has not been stored, in which case no other request can be working on it.
    pub fn is_new(&self) -> bool {
        self.stored.is_none()
    }
}

impl From<Attempt> for OpenAttempt {
    fn from(attempt: Attempt) -> Self {
        Self { attempt, stored: None }
    }
}

/// An authorization request that Braid has sent to a provider, stored under its ticket.
#[derive(Serialize, Deserialize)]
pub(in crate::flow) struct UpstreamRequest {
    pub provider: String,
    pub registration: String,
    pub protocol_state: ProtocolState,
    pub purpose: UpstreamPurpose,
}

#[derive(Serialize, Deserialize)]
pub(in crate::flow) enum UpstreamPurpose {
    /// Carries the whole attempt, because most attempts finish at the callback and need no entry of
    /// their own.
    SignIn(Box<Attempt<()>>),
    Prove {
        attempt: String,
    },
    /// An admin's test of the provider, started in the session `sid`.
    Test {
        sid: String,
    },
}

/// An upstream request that has had its callback. It can no longer sign anyone in, and serves only to
/// tell whose account a later callback is for.
#[derive(Serialize, Deserialize)]
pub(in crate::flow) struct SpentRequest {
    pub request: UpstreamRequest,
    /// The digest of the first callback's authorization code.
    pub code: String,
}

fn spent_request_key(ticket: &str, browser: &Browser) -> String {
    format!("spent-{}", upstream_request_key(ticket, &browser.browser_id))
}

fn attempt_key(id: &str) -> String {
    format!("attempt:{}", fingerprint(id))
}

fn connected_key(id: &str) -> String {
    format!("connected:{}", fingerprint(id))
}

/// The key includes the browser's id, so that another browser can neither use a `state` nor consume it.
fn upstream_request_key(ticket: &str, browser_id: &str) -> String {
    format!("upstream-request:{}", fingerprint(&format!("{browser_id}:{ticket}")))
}

impl Attempts {
    pub(in crate::flow) async fn open(
        &self,
        id: &str,
        browser: &Browser,
    ) -> Result<Option<OpenAttempt>> {
        let stored = self.0.get(&attempt_key(id)).await?;
        let attempt = stored.as_deref().and_then(decode::<Attempt>);
        Ok(attempt
            .filter(|attempt| {
                attempt.browser.as_ref().is_none_or(|browser_id| browser.has_id(browser_id))
            })
            .map(|attempt| OpenAttempt { attempt, stored }))
    }

    /// Saves with compare-and-swap, so that an attempt which another request has finished is never restored.
    pub(in crate::flow) async fn save(
        &self,
        open: &OpenAttempt,
        client: &ClientInfo,
    ) -> Result<()> {
        let key = attempt_key(&open.attempt.id);
        let value = encode(&open.attempt)?;
        match &open.stored {
            None => self.0.put_for(&client.network(), &key, &value, LIFETIME).await,
            Some(old) if *old == value || self.0.swap(&key, old, &value).await? => Ok(()),
            Some(_) => Err(ErrorCode::Expired.into()),
        }
    }

    /// Removes the attempt from the state store. If several requests race to end it, only one succeeds.
    pub(in crate::flow) async fn close(&self, open: OpenAttempt) -> Result<Attempt> {
        if open.stored.is_some() {
            self.0.take(&attempt_key(&open.attempt.id)).await?.ok_or(ErrorCode::Expired)?;
        }
        Ok(open.attempt)
    }

    /// Notes that a Connect has finished. Unlike a sign-in, it leaves no newer session to show that.
    pub(super) async fn mark_connected(&self, id: &str) -> Result<()> {
        self.0.put(&connected_key(id), b"", LIFETIME).await
    }

    pub(super) async fn has_connected(&self, id: &str) -> Result<bool> {
        Ok(self.0.get(&connected_key(id)).await?.is_some())
    }

    pub(in crate::flow) async fn save_upstream_request(
        &self,
        ticket: &str,
        visitor: &Visitor,
        request: &UpstreamRequest,
    ) -> Result<()> {
        let key = upstream_request_key(ticket, &visitor.browser.browser_id);
        self.0.put_for(&visitor.client.network(), &key, &encode(request)?, LIFETIME).await
    }

    /// Returns false if the visitor's network has used up its quota.
    pub(in crate::flow) async fn save_spent_request(
        &self,
        ticket: &str,
        visitor: &Visitor,
        spent: &SpentRequest,
    ) -> Result<bool> {
        let network = visitor.client.network();
        let counter = format!("spent-requests:{}", fingerprint(&network));
        let key = spent_request_key(ticket, &visitor.browser);
        self.0.put_within_quota(&network, &counter, &key, &encode(spent)?, LIFETIME).await
    }

    pub(in crate::flow) async fn spent_request(
        &self,
        ticket: &str,
        browser: &Browser,
    ) -> Result<Option<SpentRequest>> {
        self.0.get_json(&spent_request_key(ticket, browser)).await
    }

    pub(in crate::flow) async fn take_upstream_request(
        &self,
        ticket: &str,
        browser: &Browser,
    ) -> Result<Option<UpstreamRequest>> {
        for browser_id in browser.browser_ids() {
            if let Some(bytes) = self.0.take(&upstream_request_key(ticket, browser_id)).await? {
                return Ok(decode(&bytes));
            }
        }
        Ok(None)
    }
}

/// The purpose under which a provider's tokens are sealed while they wait in an attempt.
pub(in crate::flow) const TOKENS_PURPOSE: &str = "attempt provider tokens";
