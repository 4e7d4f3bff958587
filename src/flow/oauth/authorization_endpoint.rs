//! The authorization endpoint (OpenID Connect Core §3.1.2).

use std::sync::Arc;

use derive_new::new;

use super::authorization_code::{AuthorizationCodes, Whose};
use super::consent::{Asking, Consents, is_consented, remember_consent};
use crate::domain::oauth::{
    App, AuthorizationParameters, AuthorizeRequest, ExchangeStep, Fault, Need, Parameters, Prompt,
    ReturnAddress,
};
use crate::domain::signin::Destination;
use crate::domain::{Client, Code, Error, Result, Visitor};
use crate::flow::apps::Apps;
use crate::flow::limits::{Costly, Limits};
use crate::flow::sessions::{Sessions, SignedIn};
use crate::flow::signin::NativeSignIn;
use crate::flow::signin::attempts::Progress;
use crate::flow::tokens::Tokens;
use crate::store::sql::engine::Store;
use crate::support::Secret;
use crate::upstream::Providers;

pub enum Authorized {
    /// Back to the app, with a code or the reason why not.
    Reply(ReturnAddress, Result<Secret>),
    SignIn {
        destination: Destination,
        provider: Option<String>,
    },
    StepUp(Destination),
    /// On with a token exchange.
    CarryOn(Progress),
    Consent(Destination, Asking),
}

/// The press of "Allow", on a page that named this user.
pub struct Agreement<'a> {
    pub user_id: &'a str,
    pub client: &'a Client,
}

fn unless_silent(request: &AuthorizeRequest, fault: Fault) -> Result<()> {
    if request.prompt == Prompt::Never {
        Err(fault.because("the user must see a page, and prompt is none"))
    } else {
        Ok(())
    }
}

#[derive(new)]
pub struct AuthorizationEndpoint {
    store: Store,
    apps: Apps,
    providers: Providers,
    sessions: Sessions,
    tokens: Tokens,
    limits: Limits,
    consents: Arc<Consents>,
    authorization_codes: Arc<AuthorizationCodes>,
    native: Arc<NativeSignIn>,
}

impl AuthorizationEndpoint {
    /// It fails only while there is no address to trust (RFC 6749 §4.1.2.1). After that, an error is a reply.
    pub async fn authorize(
        &self,
        parameters: &Parameters,
        visitor: &Visitor,
        agreement: Option<Agreement<'_>>,
    ) -> Result<Authorized> {
        let target = AuthorizationParameters::response_target(parameters)?;
        let (ref app, address) = self.apps.return_address(&target).await?;
        let step = async {
            let request = self.read_request(parameters.parse_as()?, app).await?;
            if let Some(step) = request.exchange.clone() {
                return self.for_exchange(request, step, app, &address, visitor).await;
            }
            match self.sessions.by_cookie(visitor.session_cookie.as_ref()).await? {
                Some(me) => self.with_session(request, app, &address, &me, agreement).await,
                None => self.sign_in_first(request, None),
            }
        };
        Ok(step.await.unwrap_or_else(|error| Authorized::Reply(address, Err(error))))
    }

    async fn read_request(
        &self,
        parameters: AuthorizationParameters,
        app: &App,
    ) -> Result<AuthorizeRequest> {
        let hinted = match &parameters.id_token_hint {
            Some(hint) => {
                let hint = self.tokens.read_id_token(hint).await.filter(|hint| hint.aud == app.id);
                Some(
                    hint.ok_or(
                        Fault::InvalidRequest
                            .because("id_token_hint is not an ID token of this app"),
                    )?
                    .sub,
                )
            }
            None => None,
        };
        let request =
            AuthorizeRequest::read(parameters, app, self.apps.apis(), hinted, self.store.now())?;
        if request.parameters.provider.as_ref().is_some_and(|id| self.providers.get(id).is_none()) {
            return Err(Fault::InvalidRequest.because("provider is not among /api/auth/providers"));
        }
        Ok(request)
    }

    /// The browser's own session, whoever's it is, has no part in it.
    async fn for_exchange(
        &self,
        request: AuthorizeRequest,
        step: ExchangeStep,
        app: &App,
        address: &ReturnAddress,
        visitor: &Visitor,
    ) -> Result<Authorized> {
        let id = match step {
            ExchangeStep::Continue { id } => id,
            ExchangeStep::IssueCode { held_key } => {
                self.limits.throttle(Costly::SignIn, &visitor.client).await?;
                let code = self
                    .authorization_codes
                    .issue_code(request, app, &address.uri, Whose::Held(held_key))
                    .await;
                return Ok(Authorized::Reply(address.clone(), code));
            }
        };
        unless_silent(&request, Fault::InteractionRequired)?;
        let destination = request.destination(None, self.store.now())?;
        match self.native.carry_on_exchange(&id, app, destination, visitor).await {
            Err(Error::Refused(code)) => {
                Err(Fault::LoginRequired
                    .because(format!("exchange a new ID token: {}", code.as_str())))
            }
            progress => progress.map(Authorized::CarryOn),
        }
    }

    fn sign_in_first(
        &self,
        request: AuthorizeRequest,
        current: Option<&str>,
    ) -> Result<Authorized> {
        unless_silent(&request, Fault::LoginRequired)?;
        let destination = request.destination(current, self.store.now())?;
        let of_company = destination
            .login_hint()
            .and_then(|hint| self.providers.for_address(&hint.parse().ok()?));
        let provider =
            request.parameters.provider.or(of_company.map(|provider| provider.id.clone()));
        Ok(Authorized::SignIn { destination, provider })
    }

    async fn with_session(
        &self,
        request: AuthorizeRequest,
        app: &App,
        address: &ReturnAddress,
        me: &SignedIn,
        agreement: Option<Agreement<'_>>,
    ) -> Result<Authorized> {
        let destination = request.destination(None, self.store.now())?;
        match request.need(app, &me.user.id, &me.session.authentication) {
            Need::SignIn => return self.sign_in_first(request, Some(&me.user.id)),
            Need::OtherUser => {
                return Err(
                    Fault::LoginRequired.because("another user than the hinted one signed in")
                );
            }
            Need::SecondFactor => {
                return unless_silent(&request, Fault::InteractionRequired)
                    .map(|()| Authorized::StepUp(destination));
            }
            Need::Nothing => {}
        }
        match self.tokens.require_access(me, app, &request.scope.names).await {
            Err(Error::NeedsProvider(provider)) => {
                unless_silent(&request, Fault::InteractionRequired)?;
                return Ok(Authorized::SignIn { destination, provider: Some(provider) });
            }
            checked => checked?,
        };
        let scope = &request.scope;
        if let Some(Agreement { user_id, client }) = agreement {
            // The page named someone else. Whatever this user has allowed before, they are asked.
            if user_id != me.user.id {
                return Ok(Authorized::Consent(
                    destination,
                    self.consents.asking(app, scope, me).await?,
                ));
            }
            let agreeing = self.store.write(|tx| async move {
                self.sessions.lock_live(&tx, &me.session).await?;
                remember_consent(&tx, me, app, scope, &client.actor()).await
            });
            agreeing.await.map_err(|error| match error {
                Error::Refused(Code::Unauthenticated) => {
                    Fault::LoginRequired.because("the user has signed out")
                }
                other => other,
            })?;
        } else if app.is_third_party()
            && (request.prompt == Prompt::Consent
                || !is_consented(self.store.read(), me.user.key, app, scope).await?)
        {
            unless_silent(&request, Fault::ConsentRequired)?;
            return Ok(Authorized::Consent(
                destination,
                self.consents.asking(app, scope, me).await?,
            ));
        }
        self.limits.throttle_code(&me.user).await?;
        let code = self
            .authorization_codes
            .issue_code(request, app, &address.uri, Whose::Session(me.session.sid.clone()))
            .await?;
        Ok(Authorized::Reply(address.clone(), Ok(code)))
    }
}
