//! The body of a page's form, for code that runs before the route or after it has failed. Rocket
//! hands a body only to the route's last guard.

use rocket::Request;

use super::form_token::{FORM_TOKEN, check_form_token};
use super::params::Params;

#[derive(Default)]
struct SentForm(Option<String>);

/// Keeps a copy of the body, if it may be one of Braid's own forms.
pub fn keep_sent_form(request: &Request<'_>, body: &[u8]) {
    if let Some(body) = str::from_utf8(body).ok().filter(|body| body.contains(FORM_TOKEN)) {
        request.local_cache(|| SentForm(Some(body.to_owned())));
    }
}

/// Returns the body, if it is a form from one of Braid's own pages in this browser.
pub fn sent_form<'r>(request: &'r Request<'_>) -> Option<&'r str> {
    let body = request.local_cache(SentForm::default).0.as_deref()?;
    check_form_token(request, Params::from_form(body.as_bytes()).text(FORM_TOKEN).ok()??).ok()?;
    Some(body)
}
