use std::sync::Arc;

use anyhow::{Context, bail, ensure};

use super::authorize::TripSecrets;
use super::{discovery, id_token};
use crate::config::provider;
use crate::config::provider::Protocol;
use crate::domain::connection::{Arrival, ProviderIdentity, ProviderTokens};
use crate::support::{Clock, Secret};
use crate::upstream::mapping::profile;
use crate::upstream::{cache, document, http};

/// What a provider sends to the callback.
pub struct Reply {
    pub code: Option<Secret>,
    pub error: Option<String>,
    pub issuer: Option<String>,
    pub region: Option<String>,
    /// Nobody has signed it, so it is only ever a name.
    pub name: Option<String>,
}

pub enum Answer {
    /// With the provider's tokens, where the settings keep them.
    Arrived(Box<Arrival>, Option<ProviderTokens>),
    /// They are who they say, and the settings do not let them in.
    Barred(ProviderIdentity),
    /// The person said no, or pressed Cancel.
    Declined,
}

/// What these bytes would come to as a profile. It asks nobody, so that they can be fuzzed.
pub fn read_profile(bytes: &[u8], settings: &provider::Provider) -> Option<Answer> {
    let document =
        document::Document::parse(bytes).filter(|document| document.error().is_none())?;
    Some(profile::Person::read(&document, settings).ok()?.into_answer(settings, None))
}

const DECLINED: [&str; 3] = ["access_denied", "user_cancelled_authorize", "user_cancelled_login"];

pub struct Provider {
    pub settings: provider::Provider,
    pub callback_url: String,
    /// A digest of the server, client and callback, which a code is good for only together.
    pub registration: String,
    pub(in crate::upstream) http: Arc<http::Http>,
    pub(in crate::upstream) clock: Arc<dyn Clock>,
    pub(in crate::upstream) fetched: Arc<Caches>,
}

#[derive(Default)]
pub(in crate::upstream) struct Caches {
    pub metadata: cache::Cache<discovery::Endpoints>,
    pub keys: cache::Cache<Vec<id_token::Key>>,
}

impl Provider {
    /// Completes a round trip whose state the caller has already checked. `sent` gathers what the provider
    /// said of the person, and never its tokens.
    pub async fn receive(
        &self,
        reply: &Reply,
        secrets: &TripSecrets,
        sent: &mut Vec<String>,
    ) -> anyhow::Result<Answer> {
        let endpoints = self.endpoints_in(reply.region.as_deref()).await?;
        if let Some(issuer) = &reply.issuer {
            ensure!(
                self.may_answer_as(issuer, &endpoints),
                "the callback's iss names another server"
            );
        }
        match reply.error.as_deref() {
            Some(error) if DECLINED.contains(&error) => return Ok(Answer::Declined),
            Some(error) => bail!("the provider answered {}", document::loggable(error)),
            None => {}
        }
        ensure!(
            reply.issuer.is_some() || !endpoints.promises_issuer,
            "the callback has no iss, though the provider's metadata promises one"
        );
        let code = reply.code.as_ref().context("the callback has no code")?;
        let given =
            self.exchange(&endpoints, code, secrets).await.context("exchanging the code")?;
        let token = &Secret::new(&given.tokens.access);
        let mut person = match self.settings.protocol {
            Protocol::Oidc => {
                self.person_from_id_token(&endpoints, given.id_token.as_ref(), token, secrets, sent)
                    .await?
            }
            Protocol::OAuth2 => self.person_from_profile(&endpoints, token, sent).await?,
        };
        self.read_lists(&endpoints, token, &mut person.facts).await?;
        person.add_name(reply.name.as_deref().filter(|_| self.settings.posted_name.is_some()));
        // One id may belong to two people in two regions.
        if let Some(region) = &endpoints.region {
            person.subject = format!("{region}:{}", person.subject);
        }
        Ok(person.into_answer(&self.settings, self.keeps_tokens().then_some(given.tokens)))
    }

    pub(super) fn keeps_tokens(&self) -> bool {
        self.settings.store_tokens || self.settings.revoke_on_delete
    }

    /// The name in the JSON that came with a posted callback.
    pub fn posted_name(&self, json: &str) -> Option<String> {
        document::Document::parse(json.as_bytes())?
            .field(&self.settings.posted_name.as_ref()?.name)
            .as_deref()
            .and_then(crate::domain::tidy)
    }
}
