//! What the providers' authorization pages share: the checks, and the choice of a person.

use rocket::{Route, State, post, routes};
use serde_json::json;
use url::Url;

use super::http::{Call, Reply, fields};
use super::ledger::Grant;
use super::{PROVIDERS, Pretend, Sandbox, apple, facebook, github, google, people};
use crate::support::is_loopback;

pub fn routes() -> Vec<Route> {
    routes![choose]
}

impl Sandbox {
    /// Where to send the person back. As at the real ones, a bad request stops on the provider's page.
    fn check(&self, provider: &Pretend, call: &Call<'_>) -> Result<Url, &'static str> {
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
        let is_google = *provider == google::PROVIDER;
        if !(call.param("response_type") == "code"
            || (!is_google && call.param("response_type").is_empty()))
        {
            return Err("unsupported_response_type: response_type must be code.");
        }
        if is_google && call.param("scope").is_empty() {
            return Err("invalid_request: scope is missing.");
        }
        if call.query.contains_key("code_challenge")
            && call.param("code_challenge_method") != "S256"
        {
            return Err("invalid_request: code_challenge_method must be S256.");
        }
        apple::refusal(call).filter(|_| *provider == apple::PROVIDER).map_or(Ok(back), Err)
    }

    pub(super) fn chooser(&self, provider: &Pretend, call: &Call<'_>) -> Reply {
        page(provider, call, self.check(provider, call).err())
    }
}

fn page(provider: &Pretend, call: &Call<'_>, problem: Option<&str>) -> Reply {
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

#[post("/choose/<id>", data = "<form>")]
async fn choose(id: &str, form: &str, call: Call<'_>, sandbox: &State<Sandbox>) -> Option<Reply> {
    let provider = PROVIDERS.iter().find(|provider| provider.id == id)?;
    let mut back = match sandbox.check(provider, &call) {
        Ok(back) => back,
        Err(problem) => return Some(page(provider, &call, Some(problem))),
    };
    let form = fields(form);
    let (mut code, mut chosen) = (None, None);
    if !form.contains_key("cancel") {
        let Some(person) = people::chosen(&form) else {
            return Some(page(
                provider,
                &call,
                Some("Go back, and give a name or an email address."),
            ));
        };
        let grant = Grant { person, request: call.query.clone() };
        code = sandbox.ledger.issue_code(provider, &grant).await;
        chosen = Some(grant.person);
    }
    back.query_pairs_mut()
        .extend_pairs([code.as_deref().map_or(("error", "access_denied"), |code| ("code", code))])
        .extend_pairs(call.query.get_key_value("state"));
    match *provider {
        google::PROVIDER => google::decorate_callback(&mut back),
        github::PROVIDER => github::decorate_callback(&mut back),
        facebook::PROVIDER => facebook::decorate_callback(&mut back, code.is_some()),
        apple::PROVIDER => return Some(apple::post_back(back, chosen.as_ref(), sandbox).await),
        _ => {}
    }
    Some(Reply::redirect(back))
}
