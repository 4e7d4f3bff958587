use rocket::{Route, post, routes};

use super::guard::AccountPage;
use crate::domain::Result;
use crate::web::request::Form;
use crate::web::response::PageResponse;

pub fn routes() -> Vec<Route> {
    routes![remove]
}

#[post("/account/apps/remove", data = "<form>")]
async fn remove(form: Form, account_page: AccountPage<'_>) -> Result<PageResponse> {
    let removed = account_page
        .consents
        .remove_app(
            &account_page.me.user,
            form.text_or_empty("app")?,
            &account_page.visitor.actor(),
        )
        .await;
    account_page.after_action(removed, "app_removed").await
}
