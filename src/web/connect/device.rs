//! The page on which a person types the code that a device shows.

use std::sync::Arc;

use rocket::{Route, State, get, post, routes};
use serde_json::json;

use crate::domain::signin::Destination;
use crate::domain::{Client, Code, Error, Result};
use crate::flow::SignedIn;
use crate::flow::oauth::DeviceFlow;
use crate::web::request::{Form, Params};
use crate::web::response::{Answer, Handoff};

pub fn routes() -> Vec<Route> {
    routes![show, answer]
}

fn code_form(typed: &str) -> Answer {
    Answer::page("device", json!({ "typed": typed, "asking": null, "outcome": null }))
}

fn failed(error: Error, typed: &str, handoff: &Handoff<'_>) -> Result<Answer> {
    let back_here =
        Destination::Url(handoff.site.url.with_query("/device", &[("user_code", typed)]));
    match error {
        Error::Refused(Code::SecondFactorRequired) => Ok(handoff.to_step_up(&back_here)),
        Error::NeedsProvider(provider) => Ok(handoff.to_provider(&provider, &back_here)),
        other => code_form(typed).with_problem(other),
    }
}

async fn ask(
    typed: &str,
    me: &SignedIn,
    handoff: &Handoff<'_>,
    device_flow: &DeviceFlow,
) -> Result<Answer> {
    match device_flow.device_asking(typed, me).await {
        Ok(asking) => Ok(Answer::page(
            "device",
            json!({ "typed": typed.to_uppercase(), "asking": asking, "outcome": null }),
        )),
        Err(error) => failed(error, typed, handoff),
    }
}

/// A link with the code in it only leads to the question, since someone else may have sent it.
#[get("/device")]
async fn show(
    query: Params,
    me: SignedIn,
    handoff: Handoff<'_>,
    device_flow: &State<Arc<DeviceFlow>>,
) -> Result<Answer> {
    match query.text("user_code")? {
        Some(typed) => ask(typed, &me, &handoff, device_flow).await,
        None => Ok(code_form("")),
    }
}

#[post("/device", data = "<form>")]
async fn answer(
    form: Form,
    me: SignedIn,
    client: Client,
    handoff: Handoff<'_>,
    device_flow: &State<Arc<DeviceFlow>>,
) -> Result<Answer> {
    let typed = form.text_or_empty("code")?;
    let allows = match form.text("action")? {
        Some("allow") => true,
        Some("deny") => false,
        _ => return ask(typed, &me, &handoff, device_flow).await,
    };
    let outcome = if allows { "allowed" } else { "denied" };
    match device_flow.answer_device(typed, allows, &me, &client).await {
        Ok(()) => Ok(Answer::page("device", json!({ "outcome": outcome }))),
        Err(error) => failed(error, typed, &handoff),
    }
}
