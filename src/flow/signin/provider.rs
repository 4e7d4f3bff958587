//! Off to a provider, and back.

use std::sync::Arc;

use anyhow::Context;

use super::attempts::{Errand, Trip};
use super::service::{Progress, SignIn, Start, StepResult};
use crate::domain::audit::Event;
use crate::domain::connection::Arrival;
use crate::domain::signin::{Attempt, Destination, FactorShown, Method, Purpose};
use crate::domain::user::Email;
use crate::domain::{Code, Error, Result, Visitor, oauth, text};
use crate::flow::sessions::SignedIn;
use crate::upstream::oauth::{Answer, AuthorizeOptions, Provider, Reply};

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
        self.challenge(
            &provider.settings.id,
            Start { login_hint: Some(email.into()), ..start },
            visitor,
        )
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
        let settings = &self.providers.get(provider).ok_or(Code::UnknownProvider)?.settings;
        let more: Vec<String> = more_scopes.split_whitespace().map(String::from).collect();
        if !settings.may_ask_for(&more) {
            return Err(Error::invalid("scope", "optional_scope"));
        }
        let more = [self.scopes_allowed(me.user.key, settings).await?, more].concat();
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
        provider: &Provider,
        destination: &Destination,
        errand: Errand,
        options: AuthorizeOptions,
        visitor: &Visitor,
    ) -> Result<Progress> {
        // An arrival was counted as it began.
        if !matches!(errand, Errand::Arrive(_)) {
            self.throttle(visitor).await?;
        }
        let settings = &provider.settings;
        let state = self.tickets.issue(destination, self.store.now(), &visitor.client).await?;
        let (url, secrets) = provider
            .authorize(&state, options)
            .await
            .map_err(|cause| failed(&settings.id, &cause))?;
        let trip = Trip {
            provider: settings.id.clone(),
            registration: provider.registration.clone(),
            secrets,
            errand,
        };
        self.attempts.keep_trip(&state, visitor, &trip).await?;
        Ok(Progress::ToProvider(url))
    }

    pub async fn callback(
        &self,
        provider: &str,
        state: &str,
        reply: &Reply,
        visitor: &Visitor,
    ) -> StepResult<Progress> {
        let Some(trip) = self.attempts.take_trip(state, &visitor.browser).await? else {
            return Ok(self.after_the_end(state, visitor).await?);
        };
        let receiving = self.receive(provider, &trip, reply, visitor);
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
            Errand::Trial { sid } => Ok(self.end_trial(provider, &trip, reply, sid).await?),
        }
    }

    /// `sent` gathers what the provider said of the person.
    pub(super) async fn hear(
        &self,
        called: &str,
        trip: &Trip,
        reply: &Reply,
        sent: &mut Vec<String>,
    ) -> anyhow::Result<(Arc<Provider>, Answer)> {
        let provider = self
            .providers
            .for_trip(called, &trip.registration)
            .filter(|provider| provider.settings.id == trip.provider);
        let provider = provider.context(
            "its state came back to another provider's callback, or the provider is gone",
        )?;
        let answer = provider.receive(reply, &trip.secrets, sent).await?;
        Ok((provider, answer))
    }

    async fn receive(
        &self,
        called: &str,
        trip: &Trip,
        reply: &Reply,
        visitor: &Visitor,
    ) -> Result<(Arrival, Option<String>)> {
        let cause = match self.hear(called, trip, reply, &mut Vec::new()).await {
            Ok((provider, answer)) => return self.arrival_from(&provider, answer).await,
            Err(cause) => cause,
        };
        let code = failed(&trip.provider, &cause);
        let cause = text::tidy(&format!("{cause:#}")).unwrap_or_default();
        let event = &Event::ProviderFailed { provider: trip.provider.clone(), cause };
        self.store.write(|tx| async move { tx.record(None, event, &visitor.client).await }).await?;
        Err(code.into())
    }
}
