//! The verification page of the device flow (RFC 8628), where a person types the code that a device
//! shows.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use crate::domain::signin::Destination;
use crate::domain::{ClientInfo, Error, ErrorCode, Result};
use crate::flow::SignedIn;
use crate::flow::oauth::{DeviceAnswer, DeviceFlow};
use crate::web::request::{Form, Params, ReturnTo};
use crate::web::response::{PageResponse, Redirector};

pub fn routes() -> Vec<Route> {
    routes![show, respond]
}

fn code_form(typed: &str) -> PageResponse {
    PageResponse::page("device", json!({ "typed": typed, "asking": null, "outcome": null }))
}

fn outcome_page(answer: DeviceAnswer) -> PageResponse {
    PageResponse::page("device", json!({ "outcome": answer, "asking": null }))
}

fn page_for_code(typed: &str, redirector: &Redirector<'_>) -> Destination {
    Destination::Url(redirector.site.url.with_query("/device", &[("user_code", typed)]))
}

fn failed(error: Error, typed: &str, redirector: &Redirector<'_>) -> Result<PageResponse> {
    let back_here = page_for_code(typed, redirector);
    match error {
        Error::Refused(ErrorCode::SecondFactorRequired) => Ok(redirector.to_step_up(&back_here)),
        Error::NeedsProvider(provider) => Ok(redirector.to_provider(&provider, &back_here)),
        other => code_form(typed).with_problem(other),
    }
}

async fn ask(
    typed: &str,
    me: &SignedIn,
    redirector: &Redirector<'_>,
    device_flow: &DeviceFlow,
) -> Result<PageResponse> {
    if let Some(answer) = device_flow.earlier_answer(typed, me).await? {
        return Ok(outcome_page(answer));
    }
    match device_flow.device_consent_prompt(typed, me).await {
        Ok(consent_prompt) => {
            let query = ReturnTo::to(page_for_code(typed, redirector)).query();
            let variables = json!({ "typed": typed.to_uppercase(), "asking": consent_prompt, "outcome": null, "query": query });
            Ok(PageResponse::page("device", variables))
        }
        Err(error) => failed(error, typed, redirector),
    }
}

/// A link that contains the code only shows the consent prompt and approves nothing, since someone
/// else may have sent the link.
#[get("/device")]
async fn show(
    query: Params,
    me: SignedIn,
    redirector: Redirector<'_>,
    device_flow: &State<Arc<DeviceFlow>>,
) -> Result<PageResponse> {
    match query.text("user_code")? {
        Some(typed) => ask(typed, &me, &redirector, device_flow).await,
        None => Ok(code_form("")),
    }
}

#[post("/device", data = "<form>")]
async fn respond(
    form: Form,
    me: SignedIn,
    client: ClientInfo,
    redirector: Redirector<'_>,
    device_flow: &State<Arc<DeviceFlow>>,
) -> Result<PageResponse> {
    let typed = form.text_or_empty("code")?;
    let is_answered = device_flow.earlier_answer(typed, &me).await?.is_some();
    let answer = match form.text("action")? {
        Some("allow") if !is_answered => DeviceAnswer::Allowed,
        Some("deny") if !is_answered => DeviceAnswer::Denied,
        _ => {
            return Ok(PageResponse::Redirect(
                redirector.link_to(&page_for_code(typed, &redirector)),
            ));
        }
    };
    match device_flow.decide_device(typed, answer, &me, &client).await {
        Ok(()) => Ok(outcome_page(answer)),
        Err(error) => failed(error, typed, &redirector),
    }
}
