use std::sync::Arc;

use rocket::Request;

use crate::domain::{Actor, Code, Result};
use crate::flow::SignedIn;
use crate::flow::account::ApiUser;
use crate::flow::admin::UserDirectory;
use crate::flow::apps::Caller;
use crate::web::context::{Site, part};
use crate::web::request;
use crate::web::request::request_guard;

/// A request from an admin. A test checks that every route under `/admin` and `/api/admin` has it.
pub(super) struct Acting {
    pub actor: Actor,
}

impl Acting {
    pub async fn as_user(request: &Request<'_>, me: &SignedIn) -> Result<Self> {
        part::<Arc<UserDirectory>>(request)?.require_admin(me).await?;
        let actor = Actor::Admin { user_id: me.user.id.clone(), client: request::client(request) };
        Ok(Self { actor })
    }
}

request_guard!(Acting, |request| api_caller(request).await);

/// An admin's cookie from Braid's own origin, or the token that an app got for itself with the admin scope.
async fn api_caller(request: &Request<'_>) -> Result<Acting> {
    match request::api_user(request).await? {
        ApiUser::Bearer(bearer) if bearer.administers(&part::<Site>(request)?.url.to_string()) => {
            let actor =
                Actor::App { app_id: bearer.app.id.clone(), client: request::client(request) };
            Ok(Acting { actor })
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
