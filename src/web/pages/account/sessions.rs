use rocket::http::CookieJar;
use rocket::{Route, State, post, routes};

use super::guard::Own;
use crate::domain::{Client, Result};
use crate::flow::Sessions;
use crate::web::context::Site;
use crate::web::request::Form;
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![sign_out, end_one, end_all]
}

#[post("/account/logout", data = "<_form>")]
async fn sign_out(
    _form: Form,
    client: Client,
    sessions: &State<Sessions>,
    site: &State<Site>,
    jar: &CookieJar<'_>,
) -> Result<Answer> {
    sessions.end_by_cookie(site.session_cookie(jar).as_ref(), &client.actor()).await?;
    site.clear_session_cookie(jar);
    Ok(Answer::Redirect(site.url.to("/login")))
}

#[post("/account/sessions/end", data = "<form>")]
async fn end_one(form: Form, own: Own<'_>) -> Result<Answer> {
    let ended =
        own.sessions.end_one(&own.me.user, form.text_or_empty("sid")?, &own.visitor.actor()).await;
    own.after_button(ended.map(drop), "session_ended").await
}

#[post("/account/sessions/end-all", data = "<_form>")]
async fn end_all(_form: Form, own: Own<'_>, jar: &CookieJar<'_>) -> Result<Answer> {
    own.sessions.end_all(&own.me.user, &own.visitor.actor()).await?;
    own.site.clear_session_cookie(jar);
    Ok(Answer::Redirect(own.site.url.to("/login?notice=signed_out_everywhere")))
}
