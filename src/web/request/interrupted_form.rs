//! A button of the account page whose action had to wait for a sign-in. Its form travels, sealed, in
//! the URL that the sign-in returns to, where the person is offered the button again.

use rocket::Request;
use serde::Serialize;
use serde_json::Value;

use super::caller::signed_in;
use super::form_token::{FORM_TOKEN, check_form_token};
use super::guard::request_guard;
use super::params::Params;
use super::sent_form::sent_form;
use crate::domain::{ErrorCode, Result};
use crate::web::context::{Site, managed};

const PURPOSE: &str = "interrupted form";
/// The field in which a button sends its own text. Forms in which people type secrets have none.
const LABEL: &str = "label";

#[derive(Serialize)]
pub struct InterruptedForm {
    route: String,
    label: String,
    fields: Value,
}

/// Returns the URL that offers this request's button again, if the request came from one.
pub fn interrupted_form_url(request: &Request<'_>) -> Option<String> {
    let site = managed::<Site>(request).ok()?;
    let body = sent_form(request).filter(|body| Params::from_form(body.as_bytes()).has(LABEL))?;
    let sealed = site.sealer.seal_json(PURPOSE, &(request.uri().to_string(), body)).ok()?;
    Some(site.url.with_query("/account/resume", &[("form", &sealed)]))
}

async fn read(request: &Request<'_>) -> Result<InterruptedForm> {
    signed_in(request).await?;
    let query = Params::of_query(request);
    let opened = managed::<Site>(request)?.sealer.open_json(PURPOSE, query.text_or_empty("form")?);
    let (route, body): (String, String) = opened.ok_or(ErrorCode::NotFound)?;
    let form = Params::from_form(body.as_bytes());
    // The button is offered only to the browser and the user who pressed it.
    check_form_token(request, form.text_or_empty(FORM_TOKEN)?)?;
    Ok(InterruptedForm {
        route,
        label: form.text_or_empty(LABEL)?.to_owned(),
        fields: form.all_but(&[FORM_TOKEN]),
    })
}

request_guard!(InterruptedForm, |request| read(request).await);
