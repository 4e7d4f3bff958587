//! Ways to sign in: the password, and connecting or disconnecting a provider.

use std::sync::Arc;

use rocket::http::uri::Origin;
use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::Own;
use crate::domain::signin::Destination;
use crate::domain::{Code, Result};
use crate::flow::account::AccountSignInMethods;
use crate::flow::signin::ProviderSignIn;
use crate::web::pages::variables::button;
use crate::web::request::{Form, Heading, Params};
use crate::web::response::{Answer, Handoff};

pub fn routes() -> Vec<Route> {
    routes![show_password, set_password, remove_password, show_connect, connect, disconnect]
}

#[get("/account/password")]
async fn show_password(heading: Heading, own: Own<'_>, handoff: Handoff<'_>) -> Result<Answer> {
    if !own.site.offers.passwords {
        return Err(Code::PasswordsOff.into());
    }
    own.require_fresh()?;
    let account = own.accounts.of(&own.me).await?;
    let onward = (*heading.destination() != Destination::Home)
        .then(|| handoff.link_to(heading.destination()));
    Ok(Answer::page(
        "password",
        json!({
            "has_password": account.has_password,
            "login": account.login_name(),
            "query": heading.query(),
            "onward": onward,
        }),
    ))
}

#[post("/account/password", data = "<form>")]
async fn set_password(
    form: Form,
    heading: Heading,
    own: Own<'_>,
    handoff: Handoff<'_>,
    signin_methods: &State<Arc<AccountSignInMethods>>,
) -> Result<Answer> {
    let changed =
        signin_methods.set_password(&own.me, &form.secret("password")?, &own.visitor).await;
    match (own.keep_cookie(changed), heading.destination()) {
        (Ok(()), Destination::Home) => Ok(Answer::Redirect(own.url_with("password_set"))),
        (Ok(()), onward) => Ok(Answer::Redirect(handoff.link_to(onward))),
        (Err(error), _) => show_password(heading, own, handoff).await?.with_problem(error),
    }
}

#[post("/account/password/remove", data = "<_form>")]
async fn remove_password(
    _form: Form,
    own: Own<'_>,
    signin_methods: &State<Arc<AccountSignInMethods>>,
) -> Result<Answer> {
    let removed = signin_methods.remove_password(&own.me, &own.visitor).await;
    own.after_button(own.keep_cookie(removed), "password_removed").await
}

/// To the login page, if the app named a `user` and the browser holds another.
fn for_another_user(query: &Params, uri: &Origin<'_>, own: &Own<'_>) -> Result<Option<Answer>> {
    let is_other = query.text("user")?.is_some_and(|expected| expected != own.me.user.id);
    let back_here = own.site.url.to(&uri.to_string());
    let login =
        own.site.url.with_query("/login", &[("notice", "other_user"), ("returnUrl", &back_here)]);
    Ok(is_other.then_some(Answer::Redirect(login)))
}

#[get("/account/connect/<provider>")]
async fn show_connect(
    provider: &str,
    query: Params,
    uri: &Origin<'_>,
    heading: Heading,
    own: Own<'_>,
    handoff: Handoff<'_>,
) -> Result<Answer> {
    let provider = own.providers.get(provider).ok_or(Code::UnknownProvider)?;
    if let Some(login) = for_another_user(&query, uri, &own)? {
        return Ok(login);
    }
    own.require_fresh()?;
    let account = own.accounts.of(&own.me).await?;
    Ok(Answer::page(
        "connect",
        json!({
            "provider": button(provider),
            "who": account.shown_as(),
            "route": uri.to_string(),
            "back": handoff.way_back(heading.destination()).await?,
            "cancel_url": handoff.link_to(heading.destination()),
        }),
    ))
}

#[post("/account/connect/<provider>", data = "<_form>")]
#[expect(clippy::too_many_arguments, reason = "each is a guard")]
async fn connect(
    provider: &str,
    _form: Form,
    query: Params,
    uri: &Origin<'_>,
    heading: Heading,
    own: Own<'_>,
    handoff: Handoff<'_>,
    provider_signin: &State<Arc<ProviderSignIn>>,
) -> Result<Answer> {
    if let Some(login) = for_another_user(&query, uri, &own)? {
        return Ok(login);
    }
    let destination = heading.destination();
    handoff
        .follow(
            provider_signin
                .connect(
                    provider,
                    query.text_or_empty("scope")?,
                    &own.me,
                    destination.clone(),
                    &own.visitor,
                )
                .await,
            destination,
        )
        .await
}

#[post("/account/disconnect", data = "<form>")]
async fn disconnect(
    form: Form,
    own: Own<'_>,
    signin_methods: &State<Arc<AccountSignInMethods>>,
) -> Result<Answer> {
    let identity = form.text_or_empty("identity")?.parse().map_err(|_| Code::NotFound)?;
    let disconnected = signin_methods.disconnect(&own.me, identity, &own.visitor).await;
    own.after_button(own.keep_cookie(disconnected), "disconnected").await
}
