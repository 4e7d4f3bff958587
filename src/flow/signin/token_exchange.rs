//! A sign-in by an ID token that a native app got for itself.
//!
//! If a step is due, a browser takes it. That browser was handed a URL, perhaps by a stranger who
//! wants their own identity on this person's account. So it only gathers evidence, and the attempt
//! is finished by whoever has both the code that the browser was given and the app's PKCE verifier.

use serde::{Deserialize, Serialize};

use super::service::{Progress, SignIn, Start};
use crate::crypto::{fingerprint, new_recovery_codes};
use crate::domain::oauth::{App, Fault};
use crate::domain::signin::{Attempt, Destination, LIFETIME, Method, Purpose};
use crate::domain::user::NewFactor;
use crate::domain::{Browser, Code, Error, Result, Visitor};
use crate::flow::sessions::SignedIn;
use crate::support::Secret;
use crate::upstream::Answer;
use crate::upstream::oauth::NativeToken;

const PURPOSE: &str = "held attempt";

pub enum Exchanged {
    SignedIn(Box<SignedIn>),
    /// With the id by which a browser carries it on.
    NeedsBrowser(String),
}

/// An attempt that lacks nothing, with the parts that an attempt is never stored with.
#[derive(Serialize, Deserialize)]
struct Held {
    attempt: Attempt,
    new_factor: Option<NewFactor>,
    recovery_codes: Vec<String>,
}

fn held_key(key: &str) -> String {
    format!("held:{}", fingerprint(key))
}

impl SignIn {
    /// `code` is the provider's authorization code, if the app got one too.
    pub async fn with_id_token(
        &self,
        provider: &str,
        token: &NativeToken<'_>,
        code: Option<&str>,
        app: &App,
        visitor: &Visitor,
    ) -> Result<Exchanged> {
        let provider = self.providers.get(provider).ok_or(Code::UnknownProvider)?;
        // First, so that a request which is told to wait has not spent its token.
        let mut attempt = self
            .begin(Start { app: Some(app.id.clone()), ..Start::default() }, false, visitor)
            .await?;
        let client = provider.oauth().ok_or(Code::UnknownProvider)?;
        let vouched = client.vouch(token).await.map_err(|cause| {
            tracing::warn!(
                provider = provider.id,
                cause = format!("{cause:#}"),
                "an ID token was refused"
            );
            Code::ExternalLoginFailed
        })?;
        // In SQL, since the state store may forget before the token expires.
        let (signed_part, good_until) = (&vouched.signed_part, vouched.good_until);
        if !self
            .store
            .write(|tx| async move { tx.spend_token(signed_part, good_until).await })
            .await?
        {
            return Err(Fault::InvalidRequest.because("subject_token was exchanged before"));
        }
        let mut tokens = None;
        if let Some(code) = code {
            tokens = client.redeem_beside(&vouched, code).await.unwrap_or_else(|cause| {
                tracing::warn!(
                    provider = provider.id,
                    cause = format!("{cause:#}"),
                    "a native code gave no tokens"
                );
                None
            });
        }
        let answer = match vouched.answer {
            Answer::Arrived(arrival, _) => Answer::Arrived(arrival, tokens),
            other => other,
        };

        (attempt.arrival, attempt.provider_tokens) = self
            .arrival_from(&provider, answer)
            .await
            .map(|(arrival, tokens)| (Some(arrival), tokens))?;
        attempt.evidence.add_method(Method::Provider);
        match self.advance(attempt.into(), visitor).await? {
            Progress::Finished(finished) => Ok(Exchanged::SignedIn(finished.signed_in.into())),
            Progress::ToStep { attempt, .. } => Ok(Exchanged::NeedsBrowser(attempt)),
            _ => Err(Code::Expired.into()),
        }
    }

    /// Begins this browser's own copy of the exchange's attempt.
    pub async fn carry_on_exchange(
        &self,
        id: &str,
        app: &App,
        destination: Destination,
        visitor: &Visitor,
    ) -> Result<Progress> {
        let open = self.attempts.open(id, &Browser::none()).await?;
        let is_its_exchange =
            |attempt: &Attempt| attempt.browser.is_some() && attempt.app.as_ref() == Some(&app.id);
        let parent = open.map(|open| open.attempt).filter(is_its_exchange).ok_or(Code::Expired)?;
        self.throttle(visitor).await?;
        let own = self.new_attempt(Purpose::SignIn, destination, visitor).await?;
        let attempt = Attempt {
            id: own.id,
            browser: own.browser,
            destination: own.destination,
            requires_factor: own.requires_factor,
            locale: own.locale,
            continues: Some(id.to_owned()),
            ..parent
        };
        self.advance(attempt.into(), visitor).await
    }

    pub(super) async fn hold(&self, mut attempt: Attempt) -> Result<Progress> {
        let (key, new_factor) = (Secret::random(), attempt.evidence.new_factor.take());
        let recovery_codes = new_factor.as_ref().map(|_| new_recovery_codes()).unwrap_or_default();
        let destination = attempt.destination.with_held(key.expose());
        let exposed = recovery_codes.iter().map(|code| code.expose().to_owned()).collect();
        let sealed =
            self.sealer.seal_json(PURPOSE, &Held { attempt, new_factor, recovery_codes: exposed });
        self.state
            .put(&held_key(key.expose()), sealed.map_err(Error::Internal)?.as_bytes(), LIFETIME)
            .await?;
        Ok(Progress::Held { destination, recovery_codes })
    }

    pub(in crate::flow) async fn finish_held(
        &self,
        key: &str,
        app: &App,
        visitor: &Visitor,
    ) -> Result<SignedIn> {
        let sealed = self.state.take(&held_key(key)).await?.ok_or(Code::Expired)?;
        let held: Option<Held> = self.sealer.open_json(PURPOSE, &String::from_utf8_lossy(&sealed));
        let held = held.filter(|held| held.attempt.app.as_ref() == Some(&app.id));
        let Held { mut attempt, new_factor, recovery_codes } = held.ok_or(Code::Expired)?;
        // Of the copies that browsers made, one may finish.
        let parent = self
            .attempts
            .open(attempt.continues.as_deref().unwrap_or_default(), &visitor.browser)
            .await?;
        self.attempts.close(parent.ok_or(Code::Expired)?).await?;
        attempt.evidence.new_factor = new_factor;
        attempt.evidence.recovery_codes = recovery_codes.into_iter().map(Secret::new).collect();
        Ok(self.finish(&attempt, visitor).await?.map_err(|_| Code::Expired)?.signed_in)
    }
}
