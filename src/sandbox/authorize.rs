//! What the providers' authorization pages share: the checks, and the choice of a person.

use serde_json::json;
use url::Url;

use super::http::{Call, Reply};
use super::people;
use super::provider::Pretend;
use super::state::Sandbox;
use crate::support::is_loopback;

impl Sandbox {
    /// Where to send the person back. As at the real ones, a bad request stops on the provider's page.
    pub(super) fn check(&self, provider: &Pretend, call: &Call<'_>) -> Result<Url, &'static str> {
        let redirect_uri = call.param("redirect_uri");
        let is_registered = |url: &Url| match self.redirect_uris.as_slice() {
            [] => is_loopback(url),
            registered => registered.iter().any(|uri| uri == redirect_uri),
        };
        if call.param("client_id") != provider.client_id {
            return Err("invalid_client: no app has this client_id.");
        }
        let back = Url::parse(redirect_uri).ok().filter(is_registered);
        let back = back.ok_or("redirect_uri_mismatch: this redirect_uri is not registered.")?;
        if !["code", ""].contains(&call.param("response_type")) {
            return Err("unsupported_response_type: response_type must be code.");
        }
        if let Some(problem) = (provider.check_request)(&call.query) {
            return Err(problem);
        }
        if call.query.contains_key("code_challenge")
            && call.param("code_challenge_method") != "S256"
        {
            return Err("invalid_request: code_challenge_method must be S256.");
        }
        Ok(back)
    }

    pub(super) fn chooser(&self, provider: &Pretend, call: &Call<'_>) -> Reply {
        page(provider, call, self.check(provider, call).err())
    }
}

pub fn page(provider: &Pretend, call: &Call<'_>, problem: Option<&str>) -> Reply {
    Reply::page(
        if problem.is_some() { 400 } else { 200 },
        "choose",
        json!({
            "provider": { "label": provider.label, "icon": provider.id },
            "action": format!("/sandbox/choose/{}?{}", provider.id, call.raw_query),
            "people": people::ready(),
            "problem": problem,
        }),
    )
}
