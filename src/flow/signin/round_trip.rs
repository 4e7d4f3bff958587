//! Off to a provider, and back.

use super::attempts::{Errand, Trip};
use super::{Progress, SignIn, Start, StepResult};
use crate::domain::attempt::{Attempt, FactorShown, Purpose};
use crate::domain::{Arrival, Code, Destination, Method, Result, Visitor, oauth};
use crate::flow::session::SignedIn;
use crate::upstream::{Answer, AuthorizeOptions, Provider, Reply};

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
        self.arrive_from(provider, self.begin(start, true, visitor).await?, visitor).await
    }

    /// Adds an identity to the account of this session.
    pub async fn connect(
        &self,
        provider: &str,
        me: &SignedIn,
        destination: Destination,
        visitor: &Visitor,
    ) -> Result<Progress> {
        self.sessions.require_fresh(me)?;
        let purpose = Purpose::Connect { user: me.user.key, sid: me.session.sid.clone() };
        let mut attempt = self.new_attempt(purpose, destination, visitor).await?;
        // It begins no session, so an app's demand for a factor is met where the token is given.
        attempt.requires_factor = false;
        if me.session.authentication.is_multi_factor() {
            let (account, method) = ((&me.user).into(), Method::MultiFactor);
            attempt.evidence.factor = Some(FactorShown { account, method });
        }
        self.arrive_from(provider, attempt, visitor).await
    }

    async fn arrive_from(
        &self,
        provider: &str,
        attempt: Attempt,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let provider = self.providers.get(provider).ok_or(Code::UnknownProvider)?;
        self.set_out(
            provider,
            &attempt.destination.clone(),
            Errand::Arrive(attempt.into()),
            visitor,
        )
        .await
    }

    pub(super) async fn set_out(
        &self,
        provider: &Provider,
        destination: &Destination,
        errand: Errand,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let settings = &provider.settings;
        let state = self.tickets.issue(destination, self.store.now()).await?;
        let is_plain_sign_in =
            matches!(&errand, Errand::Arrive(attempt) if attempt.purpose == Purpose::SignIn);
        let options = AuthorizeOptions {
            choose_account: !is_plain_sign_in || oauth::wants_new_sign_in(destination),
            login_hint: oauth::login_hint(destination),
        };
        let (url, secrets) = provider
            .authorize(&state, options)
            .await
            .map_err(|cause| failed(&settings.id, &cause))?;
        let trip = Trip {
            provider: settings.id.clone(),
            authority: settings.authority.clone(),
            secrets,
            errand,
        };
        self.attempts.keep_trip(&state, &visitor.browser, &trip).await?;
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
        let arrival = self.receive(provider, &trip, reply).await;
        match trip.errand {
            Errand::Arrive(mut attempt) => {
                attempt.arrival = Some(arrival?);
                attempt.evidence.add_method(Method::Provider);
                Ok(self.advance((*attempt).into(), visitor).await?)
            }
            Errand::Prove { attempt } => self.take_provider_proof(&attempt, arrival, visitor).await,
        }
    }

    async fn receive(
        &self,
        called: &str,
        trip: &Trip,
        reply: &Reply,
    ) -> std::result::Result<Arrival, Code> {
        let is_the_one = |provider: &&Provider| {
            provider.settings.id == trip.provider && provider.settings.authority == trip.authority
        };
        let Some(provider) = self.providers.get(called).filter(is_the_one) else {
            let cause = anyhow::anyhow!("its state came back to another provider's callback");
            return Err(failed(&trip.provider, &cause));
        };
        match provider.receive(reply, &trip.secrets).await {
            Ok(Answer::Arrived(arrival)) => Ok(*arrival),
            Ok(Answer::Declined) => Err(Code::AccessDenied),
            Err(cause) => Err(failed(&trip.provider, &cause)),
        }
    }
}
