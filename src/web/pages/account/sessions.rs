use rocket::http::CookieJar;
use rocket::{Route, State, post, routes};

use super::guard::AccountPage;
use crate::domain::{ClientInfo, Result};
use crate::flow::Sessions;
use crate::web::context::Site;
use crate::web::request::{ActingSession, Form};
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![sign_out, end_one, end_all]
}

#[post("/account/logout", data = "<_form>")]
async fn sign_out(
    _form: Form,
    _session: ActingSession,
    client: ClientInfo,
    sessions: &State<Sessions>,
    site: &State<Site>,
    jar: &CookieJar<'_>,
) -> Result<PageResponse> {
    sessions.end_by_cookie(site.session_cookie(jar).as_ref(), &client.actor()).await?;
    site.clear_session_cookie(jar);
    Ok(PageResponse::Redirect(site.url.to("/login")))
}

#[post("/account/sessions/end", data = "<form>")]
async fn end_one(form: Form, account_page: AccountPage<'_>) -> Result<PageResponse> {
    let ended = account_page
        .sessions
        .end_one(&account_page.me.user, form.text_or_empty("sid")?, &account_page.visitor.actor())
        .await;
    account_page.after_action(ended.map(drop), "session_ended").await
}

#[post("/account/sessions/end-all", data = "<_form>")]
async fn end_all(
    _form: Form,
    account_page: AccountPage<'_>,
    jar: &CookieJar<'_>,
) -> Result<PageResponse> {
    account_page.sessions.end_all(&account_page.me.user, &account_page.visitor.actor()).await?;
    account_page.site.clear_session_cookie(jar);
    Ok(PageResponse::Redirect(account_page.site.url.to("/login?notice=signed_out_everywhere")))
}
