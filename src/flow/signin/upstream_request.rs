//! The redirect to a provider and its callback, whether for a sign-in, a proof or an admin's test.

use std::sync::Arc;

use anyhow::Context;
use derive_new::new;

use super::attempts::{Attempts, Errand, Progress, SignIn, Tickets, Trip};
use crate::domain::oauth::Parameters;
use crate::domain::signin::Destination;
use crate::domain::{Code, Result, Visitor};
use crate::store::sql::engine::Store;
use crate::upstream::{Answer, AuthorizeOptions, Connection, Providers};

pub(super) fn failed(provider: &str, cause: &anyhow::Error) -> Code {
    tracing::warn!(provider, cause = format!("{cause:#}"), "a provider's sign-in failed");
    Code::ExternalLoginFailed
}

#[derive(new)]
pub struct UpstreamRequests {
    store: Store,
    providers: Providers,
    attempts: Attempts,
    tickets: Tickets,
    signin: Arc<SignIn>,
}

impl UpstreamRequests {
    pub(super) async fn set_out(
        &self,
        provider: &Connection,
        destination: &Destination,
        errand: Errand,
        options: AuthorizeOptions,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let state = match &errand {
            // An attempt's id already carries its destination, and was counted against the rate limit.
            Errand::Arrive(attempt) => attempt.id.clone(),
            Errand::Prove { .. } | Errand::Trial { .. } => {
                self.signin.throttle(visitor).await?;
                self.tickets.issue(destination, self.store.now(), &visitor.client).await?
            }
        };
        let (url, protocol_state) =
            provider.start(&state, options).await.map_err(|cause| failed(&provider.id, &cause))?;
        let trip = Trip {
            provider: provider.id.clone(),
            registration: provider.registration.clone(),
            protocol_state,
            errand,
        };
        self.attempts.keep_trip(&state, visitor, &trip).await?;
        Ok(Progress::ToProvider(url))
    }

    /// `sent` gathers what the provider said of the person.
    pub(super) async fn hear(
        &self,
        called: &str,
        trip: &Trip,
        callback: &Parameters,
        sent: &mut Vec<String>,
    ) -> anyhow::Result<(Arc<Connection>, Answer)> {
        let provider = self
            .providers
            .for_trip(called, &trip.registration)
            .filter(|provider| provider.id == trip.provider);
        let provider = provider.context(
            "its state came back to another provider's callback, or the provider is gone",
        )?;
        let answer = provider.finish(callback, &trip.protocol_state, sent).await?;
        Ok((provider, answer))
    }
}
