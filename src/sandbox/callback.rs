//! Takes the choice of a person, and sends the authorization response to the client's callback.

use rocket::{Route, State, post, routes};

use super::authorize::choice_page;
use super::form::parse_form;
use super::http::{MockRequest, MockResponse};
use super::people;
use super::providers::{apple, facebook, github, google};
use super::registry::PROVIDERS;
use super::state::Sandbox;
use super::token_store::Grant;

pub fn routes() -> Vec<Route> {
    routes![choose]
}

#[post("/choose/<id>", data = "<form>")]
async fn choose(
    id: &str,
    form: &str,
    request: MockRequest<'_>,
    sandbox: &State<Sandbox>,
) -> Option<MockResponse> {
    let provider = PROVIDERS.iter().find(|provider| provider.id == id)?;
    let mut redirect_url = match sandbox.validate_authorization_request(provider, &request) {
        Ok(redirect_url) => redirect_url,
        Err(problem) => return Some(choice_page(provider, &request, Some(problem))),
    };
    let form = parse_form(form);
    let mut code = None;
    let mut chosen = None;
    if !form.contains_key("cancel") {
        let Some(person) = people::from_form(&form) else {
            return Some(choice_page(
                provider,
                &request,
                Some("Go back, and give a name or an email address."),
            ));
        };
        let grant = Grant { person, request: request.query.clone() };
        code = sandbox.tokens.issue_code(provider, &grant).await;
        chosen = Some(grant.person);
    }
    redirect_url
        .query_pairs_mut()
        .extend_pairs([code.as_deref().map_or(("error", "access_denied"), |code| ("code", code))])
        .extend_pairs(request.query.get_key_value("state"));
    match provider.id {
        "google" => google::add_callback_parameters(&mut redirect_url),
        "github" => github::add_callback_parameters(&mut redirect_url),
        "facebook" => facebook::add_callback_parameters(&mut redirect_url, code.is_some()),
        "apple" => {
            return Some(apple::form_post_response(redirect_url, chosen.as_ref(), sandbox).await);
        }
        _ => {}
    }
    Some(MockResponse::redirect(redirect_url))
}
