//! Off to a provider, and back.

use std::sync::Arc;

use anyhow::Context;

use super::attempts::{Errand, Trip};
use super::service::{Progress, SignIn, Start, StepResult};
use crate::domain::audit::Event;
use crate::domain::connection::Arrival;
use crate::domain::oauth::Parameters;
use crate::domain::signin::{Attempt, Destination, FactorShown, Method, Purpose};
use crate::domain::user::Email;
use crate::domain::{Code, Error, Result, Visitor, oauth, text};
use crate::flow::sessions::SignedIn;
use crate::upstream::{Answer, AuthorizeOptions, Connection};

fn failed(provider: &str, cause: &anyhow::Error) -> Code {
    tracing::warn!(provider, cause = format!("{cause:#}"), "a provider's sign-in failed");
    Code::ExternalLoginFailed
}

impl SignIn {
    pub async fn challenge(
        &self,
        provider: &str,
        start: Start,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let options = AuthorizeOptions {
            choose_account: start.afresh || oauth::wants_new_sign_in(&start.destination),
            login_hint: start.login_hint.clone().or(oauth::login_hint(&start.destination)),
            more_scopes: None,
        };
        self.arrive_from(provider, self.begin(start, true, visitor).await?, options, visitor).await
    }

    /// To the provider of the address's company.
    pub async fn challenge_by_address(
        &self,
        typed: &str,
        start: Start,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let email = Email::from_field(typed)?;
        let provider =
            self.providers.for_address(&email).ok_or(Error::invalid("email", "no_provider"))?;
        self.challenge(&provider.id, Start { login_hint: Some(email.into()), ..start }, visitor)
            .await
    }

    /// Adds an identity to the account of this session, or asks one that it has for more scopes.
    pub async fn connect(
        &self,
        provider: &str,
        more_scopes: &str,
        me: &SignedIn,
        destination: Destination,
        visitor: &Visitor,
    ) -> Result<Progress> {
        self.sessions.require_fresh(me)?;
        self.throttle(visitor).await?;
        let purpose = Purpose::Connect { user: me.user.key, sid: me.session.sid.clone() };
        let mut attempt = self.new_attempt(purpose, destination, visitor).await?;
        // It begins no session, so an app's demand for a factor is met where the token is given.
        attempt.requires_factor = false;
        if me.session.authentication.is_multi_factor() {
            let (account, method) = ((&me.user).into(), Method::MultiFactor);
            attempt.evidence.factors.push(FactorShown { account, method });
        }
        let connection = self.providers.get(provider).ok_or(Code::UnknownProvider)?;
        let more = self.optional_scopes_for(me.user.key, &connection, more_scopes).await?;
        let options = AuthorizeOptions { more_scopes: Some(more), ..AuthorizeOptions::choosing() };
        self.arrive_from(provider, attempt, options, visitor).await
    }

    async fn arrive_from(
        &self,
        provider: &str,
        attempt: Attempt,
        options: AuthorizeOptions,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let provider = self.providers.get(provider).ok_or(Code::UnknownProvider)?;
        self.set_out(
            &provider,
            &attempt.destination.clone(),
            Errand::Arrive(attempt.into()),
            options,
            visitor,
        )
        .await
    }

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
                self.throttle(visitor).await?;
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

    pub async fn callback(
        &self,
        provider: &str,
        state: &str,
        query: &Parameters,
        visitor: &Visitor,
    ) -> StepResult<Progress> {
        let Some(trip) = self.attempts.take_trip(state, &visitor.browser).await? else {
            return Ok(self.after_the_end(state, visitor).await?);
        };
        let callback = &self.callback_parameters(state, query).await?;
        let receiving = self.receive(provider, &trip, callback, visitor);
        match &trip.errand {
            Errand::Arrive(attempt) => {
                let (arrival, provider_tokens) = receiving.await?;
                let mut attempt =
                    Attempt { arrival: Some(arrival), provider_tokens, ..(**attempt).clone() };
                attempt.evidence.add_method(Method::Provider);
                Ok(self.advance(attempt.into(), visitor).await?)
            }
            Errand::Prove { attempt } => {
                self.take_provider_proof(
                    attempt,
                    receiving.await.map(|(arrival, _)| arrival),
                    visitor,
                )
                .await
            }
            Errand::Trial { sid } => Ok(self.end_trial(provider, &trip, callback, sid).await?),
        }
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

    async fn receive(
        &self,
        called: &str,
        trip: &Trip,
        callback: &Parameters,
        visitor: &Visitor,
    ) -> Result<(Arrival, Option<String>)> {
        let cause = match self.hear(called, trip, callback, &mut Vec::new()).await {
            Ok((provider, answer)) => return self.arrival_from(&provider, answer).await,
            Err(cause) => cause,
        };
        let code = failed(&trip.provider, &cause);
        let cause = text::tidy(&format!("{cause:#}")).unwrap_or_default();
        let event = &Event::ProviderFailed { provider: trip.provider.clone(), cause };
        self.store
            .write(|tx| async move { tx.record(None, event, &visitor.actor()).await })
            .await?;
        Err(code.into())
    }
}
