//! To a provider and back.

use std::sync::Arc;

use rocket::serde::json::Json;
use rocket::{Route, State, get, post, routes};
use serde::Serialize;
use utoipa::{OpenApi, ToSchema};

use crate::domain::{Code, Result, Visitor};
use crate::flow::signin::{Progress, SignIn};
use crate::support::Secret;
use crate::upstream::{Providers, Reply};
use crate::web::Site;
use crate::web::answer::Answer;
use crate::web::guards::{ForeignForm, Heading, Params};
use crate::web::handoff::Handoff;

pub fn routes() -> Vec<Route> {
    routes![list, challenge, callback, posted_callback]
}

#[derive(OpenApi)]
#[openapi(paths(list))]
pub struct Described;

#[derive(Serialize, ToSchema)]
struct ProviderLink {
    id: String,
    label: String,
    /// Where its button leads.
    url: String,
}

/// List the providers, to draw one's own buttons
#[utoipa::path(
    operation_id = "providers",
    responses((status = 200, description = "In the order of the login page", body = Vec<ProviderLink>)),
)]
#[get("/api/auth/providers")]
fn list(providers: &State<Providers>, site: &State<Site>) -> Json<Vec<ProviderLink>> {
    let entries = providers.iter().map(|provider| {
        let settings = &provider.settings;
        let url = site.url.to(&format!("/api/auth/challenge/{}", settings.id));
        ProviderLink { id: settings.id.clone(), label: settings.label.clone(), url }
    });
    Json(entries.collect())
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

fn read_reply(query: &Params) -> Result<Reply> {
    Ok(Reply {
        code: query.text("code")?.map(Secret::new),
        error: query.owned("error")?,
        issuer: query.owned("iss")?,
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
    let progress = match (state, read_reply(&query)) {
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
    for name in ["state", "code", "error", "iss"] {
        query.extend(form.text(name)?.map(|value| (name, value)));
    }
    Ok(Answer::Redirect(site.url.with_query(&provider.settings.callback_path, &query)))
}
