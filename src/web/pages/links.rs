//! The pages that single-use links open. A GET only shows a form, so a mail scanner cannot consume
//! a link.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use crate::domain::signin::Destination;
use crate::domain::{Error, ErrorCode, Result, Visitor};
use crate::flow::account::{
    ConfirmationPrompt, EmailConfirmations, LoginLinks, PasswordResets, UsedLinks,
};
use crate::flow::signin::attempts::Progress;
use crate::support::Secret;
use crate::web::context::managed;
use crate::web::request::{self, Form, Params, ReturnTo, request_guard};
use crate::web::response::{PageResponse, Redirector};

pub fn routes() -> Vec<Route> {
    routes![show_confirm, confirm, show_reset, reset, show_login_link, login_link]
}

/// What the pages of all links share.
struct LinkPage<'r> {
    used_links: &'r UsedLinks,
    visitor: Visitor,
    redirector: Redirector<'r>,
}

request_guard!(LinkPage<'r>, |request| Ok(LinkPage {
    used_links: managed(request)?,
    visitor: request::visitor(request)?,
    redirector: Redirector::of(request)?,
}));

impl LinkPage<'_> {
    /// Returns `page` or, if this browser has used the link, a page that leads on to where it led.
    async fn show(&self, token: &Secret, page: Result<PageResponse>) -> Result<PageResponse> {
        let Err(expired @ Error::Refused(ErrorCode::LinkExpired)) = page else { return page };
        let Some(destination) = self.used_links.destination(token, &self.visitor).await? else {
            return Err(expired);
        };
        PageResponse::page("link_used", json!({ "onward": self.redirector.link_to(&destination) }))
            .with_refusal(expired)
    }

    async fn after_use(&self, token: &Secret, progress: Progress) -> Result<PageResponse> {
        self.used_links.remember(token, &progress, &self.visitor).await;
        self.redirector.respond(progress).await
    }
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
    link: LinkPage<'_>,
    email_confirmations: &State<Arc<EmailConfirmations>>,
) -> Result<PageResponse> {
    let token = query.secret("token")?;
    let page = confirm_page(&token, &link.visitor, &link.redirector, email_confirmations).await;
    link.show(&token, page).await
}

#[post("/account/confirm", data = "<form>")]
async fn confirm(
    form: Form,
    link: LinkPage<'_>,
    email_confirmations: &State<Arc<EmailConfirmations>>,
) -> Result<PageResponse> {
    let token = form.secret("token")?;
    let password = form.text("password")?.map(Secret::new);
    match email_confirmations.confirm(&token, password.as_ref(), &link.visitor).await {
        Ok(progress) => link.after_use(&token, progress).await,
        Err(error) => confirm_page(&token, &link.visitor, &link.redirector, email_confirmations)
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
    link: LinkPage<'_>,
    password_resets: &State<Arc<PasswordResets>>,
) -> Result<PageResponse> {
    let token = query.secret("token")?;
    link.show(&token, reset_page(&token, password_resets).await).await
}

#[post("/account/reset", data = "<form>")]
async fn reset(
    form: Form,
    link: LinkPage<'_>,
    password_resets: &State<Arc<PasswordResets>>,
) -> Result<PageResponse> {
    let token = form.secret("token")?;
    match password_resets.reset(&token, &form.secret("password")?, &link.visitor).await {
        Ok(progress) => link.after_use(&token, progress).await,
        Err(error) => reset_page(&token, password_resets).await?.with_problem(error),
    }
}

#[get("/login/link")]
async fn show_login_link(
    query: Params,
    link: LinkPage<'_>,
    login_links: &State<Arc<LoginLinks>>,
) -> Result<PageResponse> {
    let token = query.secret("token")?;
    let page = login_links.login_link(&token).await.map(|account| {
        let variables = json!({ "token": token.expose(), "who": account.display_name() });
        PageResponse::page("login_link", variables)
    });
    link.show(&token, page).await
}

#[post("/login/link", data = "<form>")]
async fn login_link(
    form: Form,
    link: LinkPage<'_>,
    login_links: &State<Arc<LoginLinks>>,
) -> Result<PageResponse> {
    let token = form.secret("token")?;
    link.after_use(&token, login_links.use_login_link(&token, &link.visitor).await?).await
}
