use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::by_mail::REGISTERED;
use super::variables::typed;
use crate::domain::{Code, Error, Result, Visitor};
use crate::flow::account::{Registration, Registrations};
use crate::web::context::Site;
use crate::web::request::{Form, Heading, Params, RegistrationFields};
use crate::web::response::{Answer, Handoff};

pub fn routes() -> Vec<Route> {
    routes![show_register, register]
}

fn register_page(form: &Params, heading: &Heading) -> Answer {
    let typed = typed(form, &["email", "name", "username", "phoneNumber", "address"]);
    Answer::page("register", json!({ "typed": typed, "query": heading.query() }))
}

#[get("/register")]
fn show_register(
    heading: Heading,
    site: &State<Site>,
    registrations: &State<Arc<Registrations>>,
) -> Result<Answer> {
    match (site.offers.passwords, registrations.takes_registrations()) {
        (false, _) => Err(Code::PasswordsOff.into()),
        (_, false) => Err(Code::SignupClosed.into()),
        _ => Ok(register_page(&Params::default(), &heading)),
    }
}

#[post("/register", data = "<form>")]
async fn register(
    form: Form,
    heading: Heading,
    visitor: Visitor,
    handoff: Handoff<'_>,
    registrations: &State<Arc<Registrations>>,
) -> Result<Answer> {
    let registration: Registration = form.parse::<RegistrationFields>()?.into();
    match registrations.register(&registration, heading.destination(), &visitor).await {
        Err(Error::Refused(Code::SignupClosed)) if registrations.takes_registrations() => {
            return register_page(&form, &heading).with_problem(Error::invalid("email", "domain"));
        }
        Err(error) if error.code() == Code::SignupDenied => {
            return register_page(&form, &heading).with_refusal(error);
        }
        Err(error) => return register_page(&form, &heading).with_problem(error),
        Ok(()) => {}
    }
    match registrations.enter_as_registered(registration, heading.0.clone(), &visitor).await {
        Some(progress) => handoff.follow(progress, heading.destination()).await,
        None => Ok(REGISTERED.sent(&form, &heading)),
    }
}
