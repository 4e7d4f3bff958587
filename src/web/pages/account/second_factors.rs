//! One's own authenticator app, passkeys, recovery codes and trusted browsers.

use std::sync::Arc;

use rocket::serde::json::Json;
use rocket::{Route, State, get, post, routes};
use serde_json::json;

use super::guard::Own;
use crate::domain::{Code, Result};
use crate::flow::account::{AccountFactors, AddedFactor};
use crate::flow::second_factors::PasskeyPrompt;
use crate::web::pages::variables::authenticator_facts;
use crate::web::request::{Form, Params};
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![
        show_authenticator,
        add_authenticator,
        remove_authenticator,
        show_passkey,
        passkey_prompt,
        add_passkey,
        rename_passkey,
        remove_passkey,
        show_recovery_codes,
        renew_recovery_codes,
        forget_browser,
    ]
}

impl Own<'_> {
    fn after_adding(&self, added: &AddedFactor) -> Answer {
        self.handoff.set_session_cookie(&added.cookie);
        let onward = self.url_with("factor_added");
        match added.recovery_codes.as_slice() {
            [] => Answer::Redirect(onward),
            codes => Answer::recovery_codes(codes, &onward),
        }
    }
}

fn key(form: &Params) -> Result<i64> {
    form.text_or_empty("key")?.parse().map_err(|_| Code::NotFound.into())
}

#[get("/account/authenticator")]
async fn show_authenticator(
    own: Own<'_>,
    account_factors: &State<Arc<AccountFactors>>,
) -> Result<Answer> {
    let setup = authenticator_facts(&account_factors.offer_authenticator(&own.me).await?)?;
    let replaces = own.accounts.of(&own.me).await?.factors.authenticator_since.is_some();
    Ok(Answer::page("authenticator", json!({ "setup": setup, "replaces": replaces })))
}

#[post("/account/authenticator", data = "<form>")]
async fn add_authenticator(
    form: Form,
    own: Own<'_>,
    account_factors: &State<Arc<AccountFactors>>,
) -> Result<Answer> {
    match account_factors
        .add_authenticator(&own.me, form.text_or_empty("code")?, &own.visitor)
        .await
    {
        Ok(added) => Ok(own.after_adding(&added)),
        Err(error) => show_authenticator(own, account_factors).await?.with_problem(error),
    }
}

#[post("/account/authenticator/remove", data = "<_form>")]
async fn remove_authenticator(
    _form: Form,
    own: Own<'_>,
    account_factors: &State<Arc<AccountFactors>>,
) -> Result<Answer> {
    let removed = account_factors.remove_authenticator(&own.me, &own.visitor).await;
    own.after_button(own.keep_cookie(removed), "factor_removed").await
}

#[get("/account/passkey")]
fn show_passkey(own: Own<'_>) -> Result<Answer> {
    if !own.site.offers.passkeys {
        return Err(Code::NotFound.into());
    }
    own.require_fresh().map(|()| Answer::page("passkey", json!({})))
}

#[post("/account/passkey/prompt", data = "<_form>")]
async fn passkey_prompt(
    _form: Form,
    own: Own<'_>,
    account_factors: &State<Arc<AccountFactors>>,
) -> Result<Json<PasskeyPrompt>> {
    account_factors.prompt_for_passkey(&own.me).await.map(Json)
}

#[post("/account/passkey", data = "<form>")]
async fn add_passkey(
    form: Form,
    own: Own<'_>,
    account_factors: &State<Arc<AccountFactors>>,
) -> Result<Answer> {
    let name = form.passkey_name(&own.visitor.client)?;
    match account_factors.add_passkey(&own.me, name, &form.passkey()?, &own.visitor).await {
        Ok(added) => Ok(own.after_adding(&added)),
        Err(error) => show_passkey(own)?.with_problem(error),
    }
}

#[post("/account/passkey/rename", data = "<form>")]
async fn rename_passkey(
    form: Form,
    own: Own<'_>,
    account_factors: &State<Arc<AccountFactors>>,
) -> Result<Answer> {
    let name = form.passkey_name(&Default::default())?;
    own.after_button(account_factors.rename_passkey(&own.me, key(&form)?, &name).await, "saved")
        .await
}

#[post("/account/passkey/remove", data = "<form>")]
async fn remove_passkey(
    form: Form,
    own: Own<'_>,
    account_factors: &State<Arc<AccountFactors>>,
) -> Result<Answer> {
    let removed = account_factors.remove_passkey(&own.me, key(&form)?, &own.visitor).await;
    own.after_button(own.keep_cookie(removed), "factor_removed").await
}

#[get("/account/recovery-codes")]
fn show_recovery_codes(own: Own<'_>) -> Result<Answer> {
    own.require_fresh().map(|()| Answer::page("renew_codes", json!({})))
}

#[post("/account/recovery-codes", data = "<_form>")]
async fn renew_recovery_codes(
    _form: Form,
    own: Own<'_>,
    account_factors: &State<Arc<AccountFactors>>,
) -> Result<Answer> {
    let codes = account_factors.renew_recovery_codes(&own.me, &own.visitor).await?;
    Ok(Answer::recovery_codes(&codes, &own.site.url.to("/account")))
}

#[post("/account/trusted-browsers/forget", data = "<form>")]
async fn forget_browser(
    form: Form,
    own: Own<'_>,
    account_factors: &State<Arc<AccountFactors>>,
) -> Result<Answer> {
    let forgotten = account_factors.forget_browser(&own.me, key(&form)?, &own.visitor).await;
    own.after_button(forgotten, "browser_forgotten").await
}
