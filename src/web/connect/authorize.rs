//! Where an app sends people for a code, and where they agree to a third party's request.

use std::sync::Arc;

use rocket::{Route, get, post, routes};
use serde_json::json;

use crate::domain::oauth::{AuthorizationParameters, Fault, Parameters};
use crate::domain::signin::Destination;
use crate::domain::{Result, Visitor};
use crate::flow::apps::Apps;
use crate::flow::oauth::{Agreement, AuthorizationEndpoint, Authorized};
use crate::flow::signin::ProviderSignIn;
use crate::flow::signin::attempts::Start;
use crate::web::context::part;
use crate::web::request;
use crate::web::request::{Form, Heading, OAuthForm, request_guard};
use crate::web::response::{Answer, Handoff};

pub fn routes() -> Vec<Route> {
    routes![authorize, posted, consent]
}

struct Endpoint<'r> {
    authorization: &'r AuthorizationEndpoint,
    provider_signin: &'r ProviderSignIn,
    apps: &'r Apps,
    visitor: Visitor,
    handoff: Handoff<'r>,
}

request_guard!(Endpoint<'r>, |request| Ok(Endpoint {
    authorization: part::<Arc<AuthorizationEndpoint>>(request)?,
    provider_signin: part::<Arc<ProviderSignIn>>(request)?,
    apps: part(request)?,
    visitor: request::visitor(request)?,
    handoff: Handoff::of(request)?,
}));

impl Endpoint<'_> {
    async fn answer(
        &self,
        request: &Parameters,
        agreement: Option<Agreement<'_>>,
    ) -> Result<Answer> {
        let Self { authorization, provider_signin, visitor, handoff, .. } = self;
        match authorization.authorize(request, visitor, agreement).await? {
            Authorized::Reply(address, code) => handoff.reply(&address, code),
            Authorized::SignIn { destination, provider: None } => {
                Ok(handoff.to_login(&destination, None))
            }
            Authorized::SignIn { destination, provider: Some(provider) } => {
                let start = Start { destination: destination.clone(), ..Start::default() };
                handoff
                    .follow(
                        provider_signin.challenge(&provider, start, visitor).await,
                        &destination,
                    )
                    .await
            }
            Authorized::CarryOn(progress) => handoff.go(progress).await,
            Authorized::StepUp(destination) => Ok(handoff.to_step_up(&destination)),
            Authorized::Consent(destination, asking) => {
                let query = Heading::to(destination).query();
                Ok(Answer::page("consent", json!({ "asking": asking, "query": query })))
            }
        }
    }
}

#[get("/connect/authorize")]
async fn authorize(query: Parameters, endpoint: Endpoint<'_>) -> Result<Answer> {
    endpoint.answer(&query, None).await
}

/// A POST from another site brings no Lax cookie. The GET that follows does, and its query sets the language.
#[post("/connect/authorize", data = "<form>")]
async fn posted(form: OAuthForm, endpoint: Endpoint<'_>) -> Result<Answer> {
    if endpoint.visitor.session_cookie.is_some() && form.get("ui_locales")?.is_none() {
        return endpoint.answer(&form, None).await;
    }
    let handoff = &endpoint.handoff;
    let target = AuthorizationParameters::response_target(&form)?;
    let (_, address) = endpoint.apps.return_address(&target).await?;
    match form.parse_as().and_then(Destination::authorize) {
        Ok(as_get) => Ok(Answer::Redirect(handoff.link_to(&as_get))),
        Err(error) => handoff.reply(&address, Err(error)),
    }
}

#[post("/connect/consent", data = "<form>")]
async fn consent(form: Form, heading: Heading, endpoint: Endpoint<'_>) -> Result<Answer> {
    let request = heading.destination().authorization().cloned().unwrap_or_default();
    if form.text("action")? != Some("allow") {
        let (_, address) = endpoint.apps.return_address(&request).await?;
        return endpoint
            .handoff
            .reply(&address, Err(Fault::AccessDenied.because("the user said no")));
    }
    let agreement =
        Agreement { user_id: form.text_or_empty("user")?, client: &endpoint.visitor.client };
    endpoint.answer(&Parameters::of(&request), Some(agreement)).await
}
