//! The forms that take an address and lead to a mail: send again, forgot password, and a code to sign in with.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::variables::typed;
use crate::domain::{Code, Result, Visitor};
use crate::flow::account::{EmailConfirmations, PasswordResets};
use crate::flow::signin::MailedCodeSignIn;
use crate::web::context::Site;
use crate::web::request::{Form, Heading, Params};
use crate::web::response::{Answer, Handoff, is_mendable};

pub fn routes() -> Vec<Route> {
    routes![show_resend, resend, show_forgot, forgot, show_code, code]
}

/// A form with one field, `email`. Its sentences are `{kind}` in the catalogue.
pub struct AddressForm {
    kind: &'static str,
    route: &'static str,
}

pub const REGISTERED: AddressForm = AddressForm { kind: "registered", route: RESEND.route };
const RESEND: AddressForm = AddressForm { kind: "resend", route: "/register/resend" };
const FORGOT: AddressForm = AddressForm { kind: "forgot", route: "/login/forgot" };
const CODE: AddressForm = AddressForm { kind: "by-code", route: "/login/code" };

impl AddressForm {
    fn page(&self, template: &'static str, form: &Params, heading: &Heading) -> Answer {
        let typed = typed(form, &["email"]);
        Answer::page(
            template,
            json!({ "kind": self.kind, "route": self.route, "typed": typed, "query": heading.query() }),
        )
    }

    pub fn sent(&self, form: &Params, heading: &Heading) -> Answer {
        self.page("mail_sent", form, heading)
    }

    fn show(&self, is_offered: bool, heading: &Heading, site: &Site) -> Result<Answer> {
        match (is_offered, site.offers.mail) {
            (false, _) => Err(Code::NotFound.into()),
            (_, false) => Err(Code::MailOff.into()),
            _ => Ok(self.page("ask_address", &Params::default(), heading)),
        }
    }

    fn after(&self, requested: Result<()>, form: &Params, heading: &Heading) -> Result<Answer> {
        match requested {
            Ok(()) => Ok(self.sent(form, heading)),
            Err(error) => self.page("ask_address", form, heading).with_problem(error),
        }
    }
}

#[get("/register/resend")]
fn show_resend(heading: Heading, site: &State<Site>) -> Result<Answer> {
    RESEND.show(site.offers.passwords, &heading, site)
}

#[post("/register/resend", data = "<form>")]
async fn resend(
    form: Form,
    heading: Heading,
    visitor: Visitor,
    email_confirmations: &State<Arc<EmailConfirmations>>,
) -> Result<Answer> {
    let requested = email_confirmations
        .resend_confirmation(form.text_or_empty("email")?, heading.destination(), &visitor)
        .await;
    RESEND.after(requested, &form, &heading)
}

#[get("/login/forgot")]
fn show_forgot(heading: Heading, site: &State<Site>) -> Result<Answer> {
    FORGOT.show(site.offers.passwords, &heading, site)
}

#[post("/login/forgot", data = "<form>")]
async fn forgot(
    form: Form,
    heading: Heading,
    visitor: Visitor,
    password_resets: &State<Arc<PasswordResets>>,
) -> Result<Answer> {
    let requested = password_resets
        .request_reset(form.text_or_empty("email")?, heading.destination(), &visitor)
        .await;
    FORGOT.after(requested, &form, &heading)
}

#[get("/login/code")]
fn show_code(heading: Heading, site: &State<Site>) -> Result<Answer> {
    CODE.show(site.offers.mailed_code, &heading, site)
}

#[post("/login/code", data = "<form>")]
async fn code(
    form: Form,
    heading: Heading,
    visitor: Visitor,
    handoff: Handoff<'_>,
    mailed_codes: &State<Arc<MailedCodeSignIn>>,
) -> Result<Answer> {
    match mailed_codes
        .with_mailed_code(form.text_or_empty("email")?, heading.0.clone(), &visitor)
        .await
    {
        Err(error) if is_mendable(&error) => CODE.after(Err(error), &form, &heading),
        progress => handoff.follow(progress, heading.destination()).await,
    }
}
