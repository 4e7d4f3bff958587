//! The redirect to a provider and its callback, whether for a sign-in, a proof or an admin's test.

use std::sync::Arc;

use anyhow::Context;
use derive_new::new;

use super::attempts::{
    Attempts, Progress, SignIn, SignInRequest, SpentRequest, Tickets, UpstreamPurpose,
    UpstreamRequest,
};
use crate::domain::audit::Event;
use crate::domain::oauth::Parameters;
use crate::domain::signin::Destination;
use crate::domain::{Error, ErrorCode, Result, Visitor, text};
use crate::store::sql::engine::Store;
use crate::upstream::{AuthorizeOptions, Connection, ProviderRegistry, UpstreamResult};

#[derive(new)]
pub struct UpstreamRequests {
    store: Store,
    providers: ProviderRegistry,
    attempts: Attempts,
    tickets: Tickets,
    signin: Arc<SignIn>,
}

impl UpstreamRequests {
    pub(super) async fn redirect_to_provider(
        &self,
        provider: &Connection,
        destination: &Destination,
        purpose: UpstreamPurpose,
        options: AuthorizeOptions,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let ticket = match &purpose {
            // An attempt's id already carries its destination, and was counted against the rate limit.
            UpstreamPurpose::SignIn(attempt) => attempt.id.clone(),
            UpstreamPurpose::Prove { .. } | UpstreamPurpose::Test { .. } => {
                self.signin.throttle(visitor).await?;
                self.tickets
                    .issue(
                        &SignInRequest::to(destination.clone()),
                        self.store.now(),
                        &visitor.client,
                    )
                    .await?
            }
        };
        let state = Tickets::to_state(&ticket);
        let (url, protocol_state) = match provider.start(&state, options).await {
            Ok(started) => started,
            Err(cause) => return Err(self.failure(&provider.id, &cause, visitor).await),
        };
        let request = UpstreamRequest {
            provider: provider.id.clone(),
            registration: provider.registration.clone(),
            protocol_state,
            purpose,
        };
        tokio::try_join!(
            self.tickets.keep(&ticket, &visitor.client),
            self.attempts.save_upstream_request(&ticket, visitor, &request),
        )?;
        Ok(Progress::ToProvider { url, long_ticket: (state != ticket).then_some(ticket) })
    }

    /// Keeps what a later callback for the same `state` needs. Past its network's quota, nothing is
    /// kept, so that requests that have had their callback cannot fill the state store.
    pub(super) async fn keep_spent(
        &self,
        ticket: &str,
        spent: &SpentRequest,
        visitor: &Visitor,
    ) -> Result<()> {
        if !self.attempts.save_spent_request(ticket, visitor, spent).await? {
            self.tickets.forget(ticket).await?;
        }
        Ok(())
    }

    /// Logs and records a sign-in that the provider failed, and returns the error for the visitor.
    pub(super) async fn failure(
        &self,
        provider: &str,
        cause: &anyhow::Error,
        visitor: &Visitor,
    ) -> Error {
        let cause = format!("{cause:#}");
        tracing::warn!(provider, cause, "a provider's sign-in failed");
        let event = &Event::ProviderFailed {
            provider: provider.to_owned(),
            cause: text::single_line(&cause).unwrap_or_default(),
        };
        let recorded = self
            .store
            .write(|tx| async move { tx.record(None, event, &visitor.actor()).await })
            .await;
        recorded.err().unwrap_or(ErrorCode::ExternalLoginFailed.into())
    }

    /// Verifies the callback with the provider that the request was sent to. `transcript` collects
    /// the provider's responses about the person.
    pub(super) async fn verify_callback(
        &self,
        called: &str,
        request: &UpstreamRequest,
        callback: &Parameters,
        transcript: &mut Vec<String>,
    ) -> anyhow::Result<(Arc<Connection>, UpstreamResult)> {
        let provider = self
            .providers
            .for_registration(called, &request.registration)
            .filter(|provider| provider.id == request.provider);
        let provider = provider.context(
            "its state came back to another provider's callback, or the provider is gone",
        )?;
        let result = provider.finish(callback, &request.protocol_state, transcript).await?;
        Ok((provider, result))
    }
}
