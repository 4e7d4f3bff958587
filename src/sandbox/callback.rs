//! Takes the choice of a person, and sends the authorization response to the client's callback.

use rocket::{Route, State, post, routes};

use super::authorize::page;
use super::form::fields;
use super::http::{Call, Reply};
use super::ledger::Grant;
use super::people;
use super::providers::{apple, facebook, github, google};
use super::registry::PROVIDERS;
use super::state::Sandbox;

pub fn routes() -> Vec<Route> {
    routes![choose]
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
    match provider.id {
        "google" => google::decorate_callback(&mut back),
        "github" => github::decorate_callback(&mut back),
        "facebook" => facebook::decorate_callback(&mut back, code.is_some()),
        "apple" => return Some(apple::post_back(back, chosen.as_ref(), sandbox).await),
        _ => {}
    }
    Some(Reply::redirect(back))
}
