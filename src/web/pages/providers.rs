//! The redirect to a provider, and its callback.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};

use crate::domain::{Code, Result, Visitor};
use crate::flow::signin::{Progress, SignIn};
use crate::support::Secret;
use crate::upstream::Providers;
use crate::upstream::oauth::{Provider, Reply};
use crate::web::context::Site;
use crate::web::request::{ForeignForm, Heading, Params};
use crate::web::response::{Answer, Handoff};

pub fn routes() -> Vec<Route> {
    routes![challenge, callback, posted_callback]
}

#[get("/api/auth/challenge/<provider>")]
async fn challenge(
    provider: &str,
    heading: Heading,
    visitor: Visitor,
    signin: &State<Arc<SignIn>>,
    handoff: Handoff<'_>,
) -> Result<Answer> {
    handoff
        .follow(
            signin.challenge(provider, heading.0.clone(), &visitor).await,
            heading.destination(),
        )
        .await
}

/// Carries the name from a posted callback to the GET that follows it.
const NAME: &str = "braid_name";

fn region_param(provider: Option<&Provider>) -> Option<&str> {
    provider
        .map(|provider| provider.settings.regions.param.as_str())
        .filter(|name| !name.is_empty())
}

fn read_reply(query: &Params, provider: Option<&Provider>) -> Result<Reply> {
    Ok(Reply {
        code: query.text("code")?.map(Secret::new),
        error: query.owned("error")?,
        issuer: query.owned("iss")?,
        region: region_param(provider).map(|name| query.owned(name)).transpose()?.flatten(),
        name: query.owned(NAME)?,
    })
}

#[get("/api/auth/callback/<provider>")]
async fn callback(
    provider: &str,
    query: Params,
    visitor: Visitor,
    signin: &State<Arc<SignIn>>,
    providers: &State<Providers>,
    handoff: Handoff<'_>,
) -> Result<Answer> {
    let state = query.text("state").ok().flatten();
    let progress = match (state, read_reply(&query, providers.get(provider).as_deref())) {
        (Some(state), Ok(reply)) => signin.callback(provider, state, &reply, &visitor).await,
        _ => Err(Code::ExternalLoginFailed.into()),
    };
    let leaves_braid = matches!(progress, Ok(Progress::Finished(_)));
    let mut answer =
        handoff.follow(progress, &signin.destination_of(state.unwrap_or_default()).await).await?;
    // A redirect without a fragment inherits the last one, so Facebook's `#_=_` would reach the app.
    if let Answer::Redirect(url) = &mut answer
        && leaves_braid
        && !url.contains('#')
        && providers.get(provider).is_some_and(|provider| provider.settings.adds_fragment)
    {
        url.push('#');
    }
    Ok(answer)
}

/// A cross-site POST brings no Lax cookie. The GET that follows does, and checks the state.
#[post("/api/auth/callback/<provider>", data = "<form>")]
fn posted_callback(
    provider: &str,
    form: ForeignForm,
    providers: &State<Providers>,
    site: &State<Site>,
) -> Result<Answer> {
    let provider = providers.get(provider).ok_or(Code::UnknownProvider)?;
    let mut query = Vec::new();
    for name in ["state", "code", "error", "iss"].into_iter().chain(region_param(Some(&provider))) {
        query.extend(form.text(name)?.map(|value| (name, value)));
    }
    let posted = provider
        .settings
        .posted_name
        .as_ref()
        .map(|posted| form.text_or_empty(&posted.param))
        .transpose()?;
    let name = posted.and_then(|json| provider.posted_name(json));
    query.extend(name.as_deref().map(|name| (NAME, name)));
    Ok(Answer::Redirect(site.url.with_query(&provider.settings.callback_path, &query)))
}
