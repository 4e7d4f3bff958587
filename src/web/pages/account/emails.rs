use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::Own;
use crate::domain::user::Email;
use crate::domain::{Code, Result};
use crate::flow::account::AccountEmails;
use crate::web::pages::variables::typed;
use crate::web::request::{Form, Params};
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![show, request, act]
}

async fn page(form: &Params, own: &Own<'_>) -> Result<Answer> {
    if !own.site.offers.mail {
        return Err(Code::MailOff.into());
    }
    own.require_fresh()?;
    let current = own.accounts.of(&own.me).await?.primary_email().map(|own| own.email.clone());
    Ok(Answer::page(
        "change_email",
        json!({ "current": current, "typed": typed(form, &["email"]), "keep": form.flag("keep")? }),
    ))
}

#[get("/account/email")]
async fn show(own: Own<'_>) -> Result<Answer> {
    page(&Params::default(), &own).await
}

#[post("/account/email", data = "<form>")]
async fn request(
    form: Form,
    own: Own<'_>,
    account_emails: &State<Arc<AccountEmails>>,
) -> Result<Answer> {
    let requested = account_emails
        .request_address(&own.me, form.text_or_empty("email")?, !form.flag("keep")?, &own.visitor)
        .await;
    match requested {
        Ok(()) => Ok(Answer::Redirect(own.url_with("email_sent"))),
        Err(error) => page(&form, &own).await?.with_problem(error),
    }
}

#[post("/account/addresses", data = "<form>")]
async fn act(
    form: Form,
    own: Own<'_>,
    account_emails: &State<Arc<AccountEmails>>,
) -> Result<Answer> {
    let email: Email = form.text_or_empty("email")?.parse().map_err(|_| Code::NotFound)?;
    let Own { me, visitor, .. } = &own;
    let (change, notice) = match form.text_or_empty("action")? {
        "verify" => (account_emails.verify_address(me, &email, visitor).await, "email_sent"),
        "primary" => (account_emails.make_primary(me, &email, visitor).await, "saved"),
        "remove" => (account_emails.remove_address(me, &email, visitor).await, "email_removed"),
        _ => return Err(Code::InvalidRequest.into()),
    };
    own.after_button(change, notice).await
}
