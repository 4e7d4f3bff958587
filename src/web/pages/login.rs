use std::sync::Arc;

use rocket::serde::json::Json;
use rocket::{Route, State, get, post, routes};
use serde_json::{Value, json};

use super::variables::{button, failure_message, notice_message, typed};
use crate::domain::user::Account;
use crate::domain::{Code, Result, Visitor};
use crate::flow::account::Accounts;
use crate::flow::second_factors::PasskeyPrompt;
use crate::flow::signin::{HelpRequests, PasskeySignIn, PasswordSignIn, ProviderSignIn};
use crate::upstream::{Connection, Providers};
use crate::web::context::part;
use crate::web::request;
use crate::web::request::{Form, Heading, LoginFields, PageSession, Params, request_guard};
use crate::web::response::{Answer, Handoff, LOGIN_FAILURES, is_mendable};

pub fn routes() -> Vec<Route> {
    routes![show, sign_in, passkey_prompt]
}

struct LoginPage<'r> {
    query: Params,
    providers: &'r Providers,
    /// Whoever is signed in already.
    current: Option<Account>,
    /// Whether this browser was just refused for something that an admin could settle.
    can_ask_admin: bool,
}

// Shown even while the database is down, since this is where that is explained.
request_guard!(LoginPage<'r>, |request| {
    let mut current = None;
    if let Some(PageSession(Some(me))) = request.guard().await.succeeded() {
        current = part::<Arc<Accounts>>(request)?.of(&me).await.ok();
    }
    let query = Params::of_query(request);
    let can_ask_admin = query.text("error")? == Some(Code::AccountExists.as_str())
        && part::<Arc<HelpRequests>>(request)?
            .plea(None, &request::visitor(request)?)
            .await
            .is_ok();
    Ok(LoginPage { query, providers: part(request)?, current, can_ask_admin })
});

impl LoginPage<'_> {
    async fn answer(
        &self,
        form: &Params,
        heading: &Heading,
        handoff: &Handoff<'_>,
    ) -> Result<Answer> {
        // Signing in afresh offers only the ways that this account has.
        let again = self.current.as_ref().filter(|_| heading.0.afresh);
        let is_offered = |provider: &&Arc<Connection>| {
            again
                .map_or(provider.has_button, |account| account.has_identity_at(&provider.authority))
        };
        let link = |provider: Arc<Connection>| {
            let route = format!("/api/auth/challenge/{}", provider.id);
            let mut button = button(provider);
            button["url"] = json!(handoff.site.url.with_query(&route, &heading.pairs()));
            button
        };
        let providers = self.providers.all();
        let notice = notice_message(
            &self.query,
            &["deleted", "other_user", "signed_out", "signed_out_everywhere", "unmerged"],
        )?;
        let current = self
            .current
            .as_ref()
            .filter(|_| {
                again.is_none() && notice.is_none() && !heading.destination().wants_new_sign_in()
            })
            .map(|account| {
                let details = &account.user.details;
                json!({
                    "name": details.name.as_ref().or(details.nickname.as_ref()),
                    "url": handoff.link_to(heading.destination()),
                })
            });
        let mut typed = typed(form, &["email"]);
        if !form.has("email") {
            let own = again.and_then(Account::login_name).map(String::from);
            typed["email"] = json!(own.or(heading.destination().login_hint()));
        }
        Ok(Answer::page(
            "login",
            json!({
                "providers": providers.iter().filter(is_offered).cloned().map(link).collect::<Value>(),
                "by_address": again.is_none() && providers.iter().any(|provider| !provider.login_domains.is_empty()),
                "password": handoff.site.offers.passwords && again.is_none_or(|account| account.has_password),
                "passkey": handoff.site.offers.passkeys && again.is_none_or(|account| !account.factors.passkeys.is_empty()),
                "afresh": again.is_some(),
                "remember": !form.has("email") || form.flag("rememberMe")?,
                "typed": typed,
                "action": form.text("action")?,
                "query": heading.query(),
                "failure": failure_message(&self.query, &LOGIN_FAILURES)?,
                "message": handoff.hook_message(&self.query)?,
                "notice": notice,
                "can_ask_admin": self.can_ask_admin,
                "back": handoff.way_back(heading.destination()).await?,
                "current": current,
            }),
        ))
    }
}

#[get("/login")]
async fn show(page: LoginPage<'_>, heading: Heading, handoff: Handoff<'_>) -> Result<Answer> {
    page.answer(&Params::default(), &heading, &handoff).await
}

#[post("/login", data = "<form>")]
async fn sign_in(
    form: Form,
    page: LoginPage<'_>,
    heading: Heading,
    visitor: Visitor,
    handoff: Handoff<'_>,
    provider_signin: &State<Arc<ProviderSignIn>>,
    password_signin: &State<Arc<PasswordSignIn>>,
    passkey_signin: &State<Arc<PasskeySignIn>>,
) -> Result<Answer> {
    let start = heading.0.clone();
    let progress = match form.text("action")? {
        Some("passkey") => {
            passkey_signin
                .with_passkey(&form.passkey()?, start, form.flag("rememberMe")?, &visitor)
                .await
        }
        Some("address") => {
            provider_signin
                .challenge_by_address(form.text_or_empty("email")?, start, &visitor)
                .await
        }
        _ => {
            password_signin
                .with_password(&form.parse::<LoginFields>()?.into(), start, &visitor)
                .await
        }
    };
    match progress {
        Err(error) if is_mendable(&error) => {
            page.answer(&form, &heading, &handoff).await?.with_problem(error)
        }
        progress => handoff.follow(progress, heading.destination()).await,
    }
}

#[post("/login/passkey", data = "<_form>")]
async fn passkey_prompt(
    _form: Form,
    visitor: Visitor,
    passkey_signin: &State<Arc<PasskeySignIn>>,
) -> Result<Json<PasskeyPrompt>> {
    passkey_signin.prompt_to_sign_in(&visitor).await.map(Json)
}
