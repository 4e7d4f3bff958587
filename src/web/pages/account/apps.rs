use rocket::{Route, post, routes};

use super::guard::Own;
use crate::domain::Result;
use crate::web::request::Form;
use crate::web::response::Answer;

pub fn routes() -> Vec<Route> {
    routes![remove]
}

#[post("/account/apps/remove", data = "<form>")]
async fn remove(form: Form, own: Own<'_>) -> Result<Answer> {
    let removed = own
        .consents
        .remove_app(&own.me.user, form.text_or_empty("app")?, &own.visitor.actor())
        .await;
    own.after_button(removed, "app_removed").await
}
