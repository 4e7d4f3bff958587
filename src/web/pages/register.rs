use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::by_mail::REGISTERED;
use super::variables::typed;
use crate::domain::{Error, ErrorCode, Result, Visitor};
use crate::flow::account::{Registration, Registrations};
use crate::web::context::Site;
use crate::web::request::{Form, Params, RegistrationFields, ReturnTo};
use crate::web::response::{PageResponse, Redirector};

pub fn routes() -> Vec<Route> {
    routes![show_register, register]
}

fn register_page(form: &Params, return_to: &ReturnTo) -> PageResponse {
    let typed = typed(form, &["email", "name", "username", "phoneNumber", "address"]);
    PageResponse::page("register", json!({ "typed": typed, "query": return_to.query() }))
}

#[get("/register")]
fn show_register(
    return_to: ReturnTo,
    site: &State<Site>,
    registrations: &State<Arc<Registrations>>,
) -> Result<PageResponse> {
    match (site.offers.passwords, registrations.takes_registrations()) {
        (false, _) => Err(ErrorCode::PasswordsOff.into()),
        (_, false) => Err(ErrorCode::SignupClosed.into()),
        _ => Ok(register_page(&Params::default(), &return_to)),
    }
}

#[post("/register", data = "<form>")]
async fn register(
    form: Form,
    return_to: ReturnTo,
    visitor: Visitor,
    redirector: Redirector<'_>,
    registrations: &State<Arc<Registrations>>,
) -> Result<PageResponse> {
    let registration: Registration = form.parse::<RegistrationFields>()?.into();
    match registrations.register(&registration, return_to.destination(), &visitor).await {
        Err(Error::Refused(ErrorCode::SignupClosed)) if registrations.takes_registrations() => {
            return register_page(&form, &return_to)
                .with_problem(Error::invalid("email", "domain"));
        }
        Err(error) if error.code() == ErrorCode::SignupDenied => {
            return register_page(&form, &return_to).with_refusal(error);
        }
        Err(error) => return register_page(&form, &return_to).with_problem(error),
        Ok(()) => {}
    }
    match registrations
        .sign_in_after_registration(registration, return_to.0.clone(), &visitor)
        .await
    {
        Some(progress) => redirector.respond_or_login(progress, &return_to.0).await,
        None => Ok(REGISTERED.sent(&form, &return_to)),
    }
}
