//! Off to a provider, and back.

use std::sync::Arc;

use derive_new::new;

use super::attempts::{Attempts, Errand, Progress, SignIn, Start, StepResult, Trip};
use super::posted_callback::PostedCallbacks;
use super::proof::ProofStep;
use super::provider_test::ProviderTests;
use super::upstream_identity::ExternalProfiles;
use super::upstream_request::{UpstreamRequests, failed};
use crate::domain::audit::Event;
use crate::domain::oauth::Parameters;
use crate::domain::signin::{Attempt, Destination, FactorShown, Method, Purpose, Subject};
use crate::domain::user::Email;
use crate::domain::{Code, Error, Result, Visitor, text};
use crate::flow::sessions::{Sessions, SignedIn};
use crate::store::sql::engine::Store;
use crate::upstream::{AuthorizeOptions, Providers};

#[derive(new)]
pub struct ProviderSignIn {
    store: Store,
    providers: Providers,
    sessions: Sessions,
    attempts: Attempts,
    signin: Arc<SignIn>,
    external_profiles: Arc<ExternalProfiles>,
    upstream_requests: Arc<UpstreamRequests>,
    posted_callbacks: Arc<PostedCallbacks>,
    provider_tests: Arc<ProviderTests>,
    proof_step: Arc<ProofStep>,
}

impl ProviderSignIn {
    pub async fn challenge(
        &self,
        provider: &str,
        start: Start,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let options = AuthorizeOptions {
            choose_account: start.afresh || start.destination.wants_new_sign_in(),
            login_hint: start.login_hint.clone().or(start.destination.login_hint()),
            more_scopes: None,
        };
        self.arrive_from(provider, self.signin.begin(start, true, visitor).await?, options, visitor)
            .await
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
        self.signin.throttle(visitor).await?;
        let purpose = Purpose::Connect { user: me.user.key, sid: me.session.sid.clone() };
        let mut attempt = self.signin.new_attempt(purpose, destination, visitor).await?;
        // It begins no session, so an app's demand for a factor is met where the token is given.
        attempt.requires_factor = false;
        if me.session.authentication.is_multi_factor() {
            let (account, method) = ((&me.user).into(), Method::MultiFactor);
            attempt.evidence.factors.push(FactorShown { account, method });
        }
        let connection = self.providers.get(provider).ok_or(Code::UnknownProvider)?;
        let more = self
            .external_profiles
            .optional_scopes_for(me.user.key, &connection, more_scopes)
            .await?;
        let options = AuthorizeOptions { more_scopes: Some(more), ..AuthorizeOptions::choosing() };
        self.arrive_from(provider, attempt, options, visitor).await
    }

    async fn arrive_from(
        &self,
        provider: &str,
        attempt: Attempt<()>,
        options: AuthorizeOptions,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let provider = self.providers.get(provider).ok_or(Code::UnknownProvider)?;
        self.upstream_requests
            .set_out(
                &provider,
                &attempt.destination.clone(),
                Errand::Arrive(attempt.into()),
                options,
                visitor,
            )
            .await
    }

    pub async fn callback(
        &self,
        provider: &str,
        state: &str,
        query: &Parameters,
        visitor: &Visitor,
    ) -> StepResult<Progress> {
        let Some(trip) = self.attempts.take_trip(state, &visitor.browser).await? else {
            return Ok(self.signin.after_the_end(state, visitor).await?);
        };
        let callback = &self.posted_callbacks.callback_parameters(state, query).await?;
        let receiving = self.receive(provider, &trip, callback, visitor);
        match &trip.errand {
            Errand::Arrive(attempt) => {
                let mut attempt = attempt.clone().with_subject(receiving.await?);
                attempt.evidence.add_method(Method::Provider);
                Ok(self.signin.advance(attempt.into(), visitor).await?)
            }
            Errand::Prove { attempt } => {
                self.proof_step.take_provider_proof(attempt, receiving.await, visitor).await
            }
            Errand::Trial { sid } => {
                Ok(self.provider_tests.end_trial(provider, &trip, callback, sid).await?)
            }
        }
    }

    async fn receive(
        &self,
        called: &str,
        trip: &Trip,
        callback: &Parameters,
        visitor: &Visitor,
    ) -> Result<Subject> {
        let cause = match self.upstream_requests.hear(called, trip, callback, &mut Vec::new()).await
        {
            Ok((provider, answer)) => {
                return self.external_profiles.subject_from(&provider, answer).await;
            }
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
