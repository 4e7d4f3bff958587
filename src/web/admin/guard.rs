use std::sync::Arc;

use rocket::Request;

use crate::domain::{Actor, ErrorCode, Result};
use crate::flow::SignedIn;
use crate::flow::account::ApiUser;
use crate::flow::admin::UserDirectory;
use crate::flow::apps::Caller;
use crate::web::context::{Site, managed};
use crate::web::request;
use crate::web::request::request_guard;

/// A request from an admin. A test checks that every route under `/admin` and `/api/admin` has this
/// guard.
pub(super) struct AdminCaller {
    pub actor: Actor,
}

impl AdminCaller {
    pub async fn as_user(request: &Request<'_>, me: &SignedIn) -> Result<Self> {
        managed::<Arc<UserDirectory>>(request)?.require_admin(me).await?;
        let actor = Actor::Admin { user_id: me.user.id.clone(), client: request::client(request) };
        Ok(Self { actor })
    }
}

request_guard!(AdminCaller, |request| api_caller(request).await);

/// Accepts an admin's session cookie from Braid's own origin, or a client credentials token with
/// the admin scope.
async fn api_caller(request: &Request<'_>) -> Result<AdminCaller> {
    match request::api_user(request).await? {
        ApiUser::Bearer(bearer)
            if bearer.has_admin_scope(&managed::<Site>(request)?.url.to_string()) =>
        {
            let actor =
                Actor::App { app_id: bearer.app.id.clone(), client: request::client(request) };
            Ok(AdminCaller { actor })
        }
        ApiUser::Bearer(_) => Err(ErrorCode::NotAdmin.into()),
        ApiUser::Cookie(session) if session.caller != Caller::Own => {
            Err(ErrorCode::ForbiddenOrigin.into())
        }
        ApiUser::Cookie(session) => {
            AdminCaller::as_user(request, &session.signed_in.ok_or(ErrorCode::Unauthenticated)?)
                .await
        }
    }
}
