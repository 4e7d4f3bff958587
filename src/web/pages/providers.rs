//! The redirect to a provider, and its callback.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};

use crate::domain::oauth::Parameters;
use crate::domain::{Client, Code, Result, Visitor};
use crate::flow::signin::attempts::{Progress, SignIn};
use crate::flow::signin::{POSTED_FORM, PostedCallbacks, ProviderSignIn};
use crate::upstream::Providers;
use crate::web::context::Site;
use crate::web::request::{Heading, OAuthForm};
use crate::web::response::{Answer, Handoff};

pub fn routes() -> Vec<Route> {
    routes![challenge, callback, posted_callback]
}

#[get("/api/auth/challenge/<provider>")]
async fn challenge(
    provider: &str,
    heading: Heading,
    visitor: Visitor,
    handoff: Handoff<'_>,
    provider_signin: &State<Arc<ProviderSignIn>>,
) -> Result<Answer> {
    handoff
        .follow(
            provider_signin.challenge(provider, heading.0.clone(), &visitor).await,
            heading.destination(),
        )
        .await
}

#[get("/api/auth/callback/<provider>")]
async fn callback(
    provider: &str,
    query: Parameters,
    visitor: Visitor,
    signin: &State<Arc<SignIn>>,
    providers: &State<Providers>,
    handoff: Handoff<'_>,
    provider_signin: &State<Arc<ProviderSignIn>>,
) -> Result<Answer> {
    let state = query.get("state").ok().flatten();
    let progress = match state {
        Some(state) => provider_signin.callback(provider, state, &query, &visitor).await,
        None => Err(Code::ExternalLoginFailed.into()),
    };
    let leaves_braid = matches!(progress, Ok(Progress::Finished(_)));
    let mut answer =
        handoff.follow(progress, &signin.destination_of(state.unwrap_or_default()).await).await?;
    // A redirect without a fragment inherits the last one, so Facebook's `#_=_` would reach the app.
    if let Answer::Redirect(url) = &mut answer
        && leaves_braid
        && !url.contains('#')
        && providers.get(provider).is_some_and(|provider| provider.appends_fragment())
    {
        url.push('#');
    }
    Ok(answer)
}

/// A cross-site POST brings no Lax cookie. The GET that follows does, and checks the state.
#[post("/api/auth/callback/<provider>", data = "<form>")]
async fn posted_callback(
    provider: &str,
    form: OAuthForm,
    client: Client,
    providers: &State<Providers>,
    site: &State<Site>,
    posted_callbacks: &State<Arc<PostedCallbacks>>,
) -> Result<Answer> {
    let provider = providers.get(provider).ok_or(Code::UnknownProvider)?;
    let state = form.get("state")?.unwrap_or_default();
    let handle = posted_callbacks.store_posted_callback(state, &form, &client).await?;
    let query = [("state", state), (POSTED_FORM, handle.as_deref().unwrap_or_default())];
    Ok(Answer::Redirect(site.url.with_query(&provider.callback_path, &query)))
}
