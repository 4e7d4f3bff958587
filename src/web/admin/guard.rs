use std::ops::Deref;

use rocket::Request;

use crate::domain::{Actor, Code, Result};
use crate::flow::SignedIn;
use crate::flow::account::ApiUser;
use crate::flow::admin::Admin;
use crate::flow::apps::Caller;
use crate::web::context::{Site, part};
use crate::web::request;
use crate::web::request::request_guard;

/// An admin at work. Routes reach [`Admin`] only through this.
pub(super) struct Acting<'r> {
    pub admin: &'r Admin,
    pub actor: Actor,
}

impl Deref for Acting<'_> {
    type Target = Admin;

    fn deref(&self) -> &Admin {
        self.admin
    }
}

impl<'r> Acting<'r> {
    pub async fn as_user(request: &'r Request<'_>, me: &SignedIn) -> Result<Self> {
        part::<Admin>(request)?.require_admin(me).await?;
        let actor = Actor::Admin { user_id: me.user.id.clone(), client: request::client(request) };
        Ok(Self { admin: part(request)?, actor })
    }
}

request_guard!(Acting<'r>, |request| api_caller(request).await);

/// An admin's cookie from Braid's own origin, or the token that an app got for itself with the admin scope.
async fn api_caller<'r>(request: &'r Request<'_>) -> Result<Acting<'r>> {
    match request::api_user(request).await? {
        ApiUser::Bearer(bearer) if bearer.administers(&part::<Site>(request)?.url.to_string()) => {
            let actor =
                Actor::App { app_id: bearer.app.id.clone(), client: request::client(request) };
            Ok(Acting { admin: part(request)?, actor })
        }
        ApiUser::Bearer(_) => Err(Code::NotAdmin.into()),
        ApiUser::Cookie(session) if session.caller != Caller::Own => {
            Err(Code::ForbiddenOrigin.into())
        }
        ApiUser::Cookie(session) => {
            Acting::as_user(request, &session.signed_in.ok_or(Code::Unauthenticated)?).await
        }
    }
}
