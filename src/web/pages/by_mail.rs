//! The forms that ask for an email and send a message to it: resend the confirmation, reset a
//! password, and sign in with a code.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::variables::typed;
use crate::domain::{ErrorCode, Result, Visitor};
use crate::flow::account::{EmailConfirmations, PasswordResets};
use crate::flow::signin::MailedCodeSignIn;
use crate::web::context::Site;
use crate::web::request::{Form, Params, ReturnTo};
use crate::web::response::{PageResponse, Redirector, is_correctable};

pub fn routes() -> Vec<Route> {
    routes![show_resend, resend, show_forgot, forgot, show_code, code]
}

/// A form with one field, `email`. `kind` selects its texts in the message catalogue.
pub struct EmailForm {
    kind: &'static str,
    route: &'static str,
}

pub const REGISTERED: EmailForm = EmailForm { kind: "registered", route: RESEND.route };
const RESEND: EmailForm = EmailForm { kind: "resend", route: "/register/resend" };
const FORGOT: EmailForm = EmailForm { kind: "forgot", route: "/login/forgot" };
const CODE: EmailForm = EmailForm { kind: "by-code", route: "/login/code" };

impl EmailForm {
    fn page(&self, template: &'static str, form: &Params, return_to: &ReturnTo) -> PageResponse {
        let typed = typed(form, &["email"]);
        PageResponse::page(
            template,
            json!({ "kind": self.kind, "route": self.route, "typed": typed, "query": return_to.query() }),
        )
    }

    pub fn sent(&self, form: &Params, return_to: &ReturnTo) -> PageResponse {
        self.page("mail_sent", form, return_to)
    }

    fn show(&self, is_offered: bool, return_to: &ReturnTo, site: &Site) -> Result<PageResponse> {
        match (is_offered, site.offers.mail) {
            (false, _) => Err(ErrorCode::NotFound.into()),
            (_, false) => Err(ErrorCode::MailOff.into()),
            _ => Ok(self.page("ask_address", &Params::default(), return_to)),
        }
    }

    fn after(
        &self,
        requested: Result<()>,
        form: &Params,
        return_to: &ReturnTo,
    ) -> Result<PageResponse> {
        match requested {
            Ok(()) => Ok(self.sent(form, return_to)),
            Err(error) => self.page("ask_address", form, return_to).with_problem(error),
        }
    }
}

#[get("/register/resend")]
fn show_resend(return_to: ReturnTo, site: &State<Site>) -> Result<PageResponse> {
    RESEND.show(site.offers.passwords, &return_to, site)
}

#[post("/register/resend", data = "<form>")]
async fn resend(
    form: Form,
    return_to: ReturnTo,
    visitor: Visitor,
    email_confirmations: &State<Arc<EmailConfirmations>>,
) -> Result<PageResponse> {
    let requested = email_confirmations
        .resend_confirmation(form.text_or_empty("email")?, return_to.destination(), &visitor)
        .await;
    RESEND.after(requested, &form, &return_to)
}

#[get("/login/forgot")]
fn show_forgot(return_to: ReturnTo, site: &State<Site>) -> Result<PageResponse> {
    FORGOT.show(site.offers.passwords, &return_to, site)
}

#[post("/login/forgot", data = "<form>")]
async fn forgot(
    form: Form,
    return_to: ReturnTo,
    visitor: Visitor,
    password_resets: &State<Arc<PasswordResets>>,
) -> Result<PageResponse> {
    let requested = password_resets
        .request_reset(form.text_or_empty("email")?, return_to.destination(), &visitor)
        .await;
    FORGOT.after(requested, &form, &return_to)
}

#[get("/login/code")]
fn show_code(return_to: ReturnTo, site: &State<Site>) -> Result<PageResponse> {
    CODE.show(site.offers.mailed_code, &return_to, site)
}

#[post("/login/code", data = "<form>")]
async fn code(
    form: Form,
    return_to: ReturnTo,
    visitor: Visitor,
    redirector: Redirector<'_>,
    mailed_codes: &State<Arc<MailedCodeSignIn>>,
) -> Result<PageResponse> {
    match mailed_codes
        .with_mailed_code(form.text_or_empty("email")?, return_to.0.clone(), &visitor)
        .await
    {
        Err(error) if is_correctable(&error) => CODE.after(Err(error), &form, &return_to),
        progress => redirector.respond_or_login(progress, &return_to.0).await,
    }
}
