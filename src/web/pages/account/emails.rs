use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::AccountPage;
use crate::domain::users::Email;
use crate::domain::{ErrorCode, Result};
use crate::flow::account::AccountEmails;
use crate::web::pages::variables::typed;
use crate::web::request::{Form, Params};
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![show, request, act]
}

async fn page(form: &Params, account_page: &AccountPage<'_>) -> Result<PageResponse> {
    if !account_page.site.offers.mail {
        return Err(ErrorCode::MailOff.into());
    }
    account_page.require_fresh()?;
    let current = account_page
        .accounts
        .of(&account_page.me)
        .await?
        .primary_email()
        .map(|primary| primary.email.clone());
    Ok(PageResponse::page(
        "change_email",
        json!({ "current": current, "typed": typed(form, &["email"]), "keep": form.flag("keep")? }),
    ))
}

#[get("/account/email")]
async fn show(account_page: AccountPage<'_>) -> Result<PageResponse> {
    page(&Params::default(), &account_page).await
}

#[post("/account/email", data = "<form>")]
async fn request(
    form: Form,
    account_page: AccountPage<'_>,
    account_emails: &State<Arc<AccountEmails>>,
) -> Result<PageResponse> {
    let requested = account_emails
        .request_email(
            &account_page.me,
            form.text_or_empty("email")?,
            !form.flag("keep")?,
            &account_page.visitor,
        )
        .await;
    match requested {
        Ok(()) => Ok(PageResponse::Redirect(account_page.url_with("email_sent"))),
        Err(error) => page(&form, &account_page).await?.with_problem(error),
    }
}

#[post("/account/addresses", data = "<form>")]
async fn act(
    form: Form,
    account_page: AccountPage<'_>,
    account_emails: &State<Arc<AccountEmails>>,
) -> Result<PageResponse> {
    let email: Email = form.text_or_empty("email")?.parse().map_err(|_| ErrorCode::NotFound)?;
    let AccountPage { me, visitor, .. } = &account_page;
    let (change, notice) = match form.text_or_empty("action")? {
        "verify" => (account_emails.verify_email(me, &email, visitor).await, "email_sent"),
        "resend" => (account_emails.resend(me, &email, visitor).await, "email_sent"),
        "cancel" => (account_emails.cancel_pending(me, &email).await, "email_removed"),
        "primary" => (account_emails.make_primary(me, &email, visitor).await, "saved"),
        "remove" => (account_emails.remove_email(me, &email, visitor).await, "email_removed"),
        _ => return Err(ErrorCode::InvalidRequest.into()),
    };
    account_page.after_action(change, notice).await
}
