//! Attempts and round trips in the state store.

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
    /// As it stood in the store, if it has been there.
    stored: Option<Vec<u8>>,
}

impl OpenAttempt {
    /// Whether no other request can have it.
    pub fn is_new(&self) -> bool {
        self.stored.is_none()
    }
}

impl From<Attempt> for OpenAttempt {
    fn from(attempt: Attempt) -> Self {
        Self { attempt, stored: None }
    }
}

/// A visit to a provider, kept under its OAuth `state`.
#[derive(Serialize, Deserialize)]
pub(in crate::flow) struct UpstreamRequest {
    pub provider: String,
    pub registration: String,
    pub protocol_state: ProtocolState,
    pub purpose: UpstreamPurpose,
}

#[derive(Serialize, Deserialize)]
pub(in crate::flow) enum UpstreamPurpose {
    /// Most attempts finish at their callback, and so are never stored by themselves.
    SignIn(Box<Attempt<()>>),
    Prove {
        attempt: String,
    },
    /// An admin's test, in this session.
    Test {
        sid: String,
    },
}

fn attempt_key(id: &str) -> String {
    format!("attempt:{}", fingerprint(id))
}

/// With the browser in the key, another browser can neither use a state nor spend it.
fn upstream_request_key(state: &str, browser_id: &str) -> String {
    format!("upstream-request:{}", fingerprint(&format!("{browser_id}:{state}")))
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

    /// Never brings back an attempt that another request has finished.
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

    /// Of requests that race to end an attempt, one may.
    pub(in crate::flow) async fn close(&self, open: OpenAttempt) -> Result<Attempt> {
        if open.stored.is_some() {
            self.0.take(&attempt_key(&open.attempt.id)).await?.ok_or(ErrorCode::Expired)?;
        }
        Ok(open.attempt)
    }

    pub(in crate::flow) async fn save_upstream_request(
        &self,
        state: &str,
        visitor: &Visitor,
        request: &UpstreamRequest,
    ) -> Result<()> {
        let key = upstream_request_key(state, &visitor.browser.browser_id);
        self.0.put_for(&visitor.client.network(), &key, &encode(request)?, LIFETIME).await
    }

    pub(in crate::flow) async fn take_upstream_request(
        &self,
        state: &str,
        browser: &Browser,
    ) -> Result<Option<UpstreamRequest>> {
        for browser_id in browser.browser_ids() {
            if let Some(bytes) = self.0.take(&upstream_request_key(state, browser_id)).await? {
                return Ok(decode(&bytes));
            }
        }
        Ok(None)
    }
}

/// What a provider's tokens are sealed for while they wait in an attempt.
pub(in crate::flow) const TOKENS_PURPOSE: &str = "arriving tokens";
