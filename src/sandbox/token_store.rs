//! The codes and tokens that the sandbox has given out.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::form::{Fields, field};
use super::people::Person;
use super::provider::Pretend;
use crate::crypto::fingerprint;
use crate::store::state::{MemoryState, StateStore};
use crate::support::{Clock, random};

const CODE_LIFETIME: Duration = Duration::from_secs(600);
const TOKEN_LIFETIME: Duration = Duration::from_secs(3600);
const MEMORY: Duration = Duration::from_secs(30 * 24 * 3600);

/// What a person agreed to.
#[derive(Serialize, Deserialize)]
pub struct Grant {
    pub person: Person,
    /// The authorization request.
    pub request: Fields,
}

impl Grant {
    pub fn has_scope(&self, scope: &str) -> bool {
        field(&self.request, "scope").split([' ', ',']).any(|granted| granted == scope)
    }
}

pub enum Refusal {
    BadCode,
    RedirectMismatch,
    BadVerifier,
}

pub struct Ledger(MemoryState);

impl Ledger {
    pub fn new(clock: Arc<dyn Clock>) -> Self {
        Self(MemoryState::new(clock, MemoryState::DEFAULT_BYTES))
    }

    async fn keep(
        &self,
        kind: &str,
        provider: &Pretend,
        prefix: &str,
        grant: &Grant,
    ) -> Option<String> {
        let secret = format!("{prefix}{}", random::token());
        let key = format!("{kind}:{}:{secret}", provider.id);
        let lifetime = match kind {
            "code" => CODE_LIFETIME,
            "token" => TOKEN_LIFETIME,
            _ => MEMORY,
        };
        self.0.put(&key, &serde_json::to_vec(grant).ok()?, lifetime).await.ok()?;
        Some(secret)
    }

    /// Codes hold a slash, as Google's do, which a careless client fails to encode.
    pub async fn issue_code(&self, provider: &Pretend, grant: &Grant) -> Option<String> {
        self.keep("code", provider, "4/", grant).await
    }

    /// Spends the code, right or wrong, and gives an access token that starts with `prefix`.
    pub async fn redeem(
        &self,
        provider: &Pretend,
        form: &Fields,
        prefix: &str,
    ) -> Result<(String, Grant), Refusal> {
        let stored = self.0.take(&format!("code:{}:{}", provider.id, field(form, "code"))).await;
        let grant = read(stored.ok().flatten()).ok_or(Refusal::BadCode)?;
        if field(form, "redirect_uri") != field(&grant.request, "redirect_uri") {
            return Err(Refusal::RedirectMismatch);
        }
        let challenge = form.get("code_verifier").map(|verifier| fingerprint(verifier));
        if challenge.as_ref() != grant.request.get("code_challenge") {
            return Err(Refusal::BadVerifier);
        }
        let token = self.keep("token", provider, prefix, &grant).await.ok_or(Refusal::BadCode)?;
        Ok((token, grant))
    }

    pub async fn issue_refresh(&self, provider: &Pretend, grant: &Grant) -> Option<String> {
        self.keep("refresh", provider, "1//", grant).await
    }

    pub async fn refresh(
        &self,
        provider: &Pretend,
        token: &str,
    ) -> Result<(String, Grant), Refusal> {
        let stored = self.0.get(&format!("refresh:{}:{token}", provider.id)).await;
        let grant = read(stored.ok().flatten()).ok_or(Refusal::BadCode)?;
        Ok((self.keep("token", provider, "access.", &grant).await.ok_or(Refusal::BadCode)?, grant))
    }

    pub async fn revoke(&self, provider: &Pretend, token: &str) -> Option<Grant> {
        read(self.0.take(&format!("refresh:{}:{token}", provider.id)).await.ok()?)
    }

    /// True once for each key, until it is forgotten.
    pub async fn is_first(&self, key: &str) -> bool {
        self.0.count(key, MEMORY).await.is_ok_and(|count| count.total == 1)
    }

    pub async fn forget(&self, key: &str) {
        let _ = self.0.reset_count(key).await;
    }

    pub async fn grant_of(&self, provider: &Pretend, token: &str) -> Option<Grant> {
        read(self.0.get(&format!("token:{}:{token}", provider.id)).await.ok()?)
    }
}

fn read(stored: Option<Vec<u8>>) -> Option<Grant> {
    serde_json::from_slice(&stored?).ok()
}
