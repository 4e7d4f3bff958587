//! The pages that single-use links open. A GET only shows a form, so a mail scanner cannot consume
//! a link.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use crate::domain::signin::Destination;
use crate::domain::{Result, Visitor};
use crate::flow::account::{ConfirmationPrompt, EmailConfirmations, LoginLinks, PasswordResets};
use crate::support::Secret;
use crate::web::request::{Form, Params, ReturnTo};
use crate::web::response::{PageResponse, Redirector};

pub fn routes() -> Vec<Route> {
    routes![show_confirm, confirm, show_reset, reset, show_login_link, login_link]
}

async fn confirm_page(
    token: &Secret,
    visitor: &Visitor,
    redirector: &Redirector<'_>,
    email_confirmations: &EmailConfirmations,
) -> Result<PageResponse> {
    let ConfirmationPrompt {
        email,
        destination,
        is_recognised,
        takes_password,
        is_registration,
        displaces,
        taken_username,
    } = email_confirmations.confirmation_prompt(token, visitor).await?;
    let this_page =
        redirector.site.url.with_query("/account/confirm", &[("token", token.expose())]);
    Ok(PageResponse::page(
        "confirm",
        json!({
            "token": token.expose(),
            "email": email,
            "recognised": is_recognised,
            "password": takes_password,
            "registration": is_registration,
            "displaces": displaces,
            "taken_username": taken_username,
            "query": ReturnTo::to(destination).query(),
            "query_to_return": ReturnTo::to(Destination::Url(this_page)).query(),
        }),
    ))
}

#[get("/account/confirm")]
async fn show_confirm(
    query: Params,
    visitor: Visitor,
    redirector: Redirector<'_>,
    email_confirmations: &State<Arc<EmailConfirmations>>,
) -> Result<PageResponse> {
    confirm_page(&query.secret("token")?, &visitor, &redirector, email_confirmations).await
}

#[post("/account/confirm", data = "<form>")]
async fn confirm(
    form: Form,
    visitor: Visitor,
    redirector: Redirector<'_>,
    email_confirmations: &State<Arc<EmailConfirmations>>,
) -> Result<PageResponse> {
    let token = form.secret("token")?;
    let password = form.text("password")?.map(Secret::new);
    match email_confirmations.confirm(&token, password.as_ref(), &visitor).await {
        Ok(progress) => redirector.respond(progress).await,
        Err(error) => confirm_page(&token, &visitor, &redirector, email_confirmations)
            .await?
            .with_problem(error),
    }
}

async fn reset_page(token: &Secret, password_resets: &PasswordResets) -> Result<PageResponse> {
    let reset_prompt = password_resets.reset_prompt(token).await?;
    let variables = json!({
        "token": token.expose(),
        "email": reset_prompt.email,
        "sets_password": reset_prompt.sets_password,
    });
    Ok(PageResponse::page("reset", variables))
}

#[get("/account/reset")]
async fn show_reset(
    query: Params,
    password_resets: &State<Arc<PasswordResets>>,
) -> Result<PageResponse> {
    reset_page(&query.secret("token")?, password_resets).await
}

#[post("/account/reset", data = "<form>")]
async fn reset(
    form: Form,
    visitor: Visitor,
    redirector: Redirector<'_>,
    password_resets: &State<Arc<PasswordResets>>,
) -> Result<PageResponse> {
    let token = form.secret("token")?;
    match password_resets.reset(&token, &form.secret("password")?, &visitor).await {
        Ok(progress) => redirector.respond(progress).await,
        Err(error) => reset_page(&token, password_resets).await?.with_problem(error),
    }
}

#[get("/login/link")]
async fn show_login_link(
    query: Params,
    login_links: &State<Arc<LoginLinks>>,
) -> Result<PageResponse> {
    let token = query.secret("token")?;
    let account = login_links.login_link(&token).await?;
    let who = account.display_name();
    Ok(PageResponse::page("login_link", json!({ "token": token.expose(), "who": who })))
}

#[post("/login/link", data = "<form>")]
async fn login_link(
    form: Form,
    visitor: Visitor,
    redirector: Redirector<'_>,
    login_links: &State<Arc<LoginLinks>>,
) -> Result<PageResponse> {
    redirector.respond(login_links.use_login_link(&form.secret("token")?, &visitor).await?).await
}
