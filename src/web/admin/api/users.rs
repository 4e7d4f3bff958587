//! Users. In a path, one is named by id, by an id that was merged into it, by address or by username.

use rocket::http::Status;
use rocket::serde::json::Json;
use rocket::{Route, delete, get, patch, post, routes};
use serde::Serialize;
use utoipa::{OpenApi, ToSchema};

use crate::domain::user::AccountView;
use crate::domain::{Code, Page, Result};
use crate::flow::admin::{RoleCount, UserDetail};
use crate::web::admin::guard::Acting;
use crate::web::admin::requests::{
    LoginLinkRequest, NewUserRequest, Paged, Paging, UserChangeRequest, UserQuery,
};
use crate::web::request::{JsonBody, NoFields, OptionalJsonBody, Query};

pub fn routes() -> Vec<Route> {
    routes![
        list_users,
        add_user,
        get_user,
        change_user,
        remove_user,
        unlock,
        send_reset,
        reset_second_factor,
        login_link,
        end_sessions,
        end_session,
        unlink,
        list_roles
    ]
}

#[derive(OpenApi)]
#[openapi(paths(
    list_users,
    add_user,
    get_user,
    change_user,
    remove_user,
    unlock,
    send_reset,
    reset_second_factor,
    login_link,
    end_sessions,
    end_session,
    unlink,
    list_roles
))]
pub struct Described;

#[derive(Serialize, ToSchema)]
struct LoginLink {
    url: String,
}

/// List or search users
#[utoipa::path(
    params(UserQuery, Paging),
    responses((status = 200, description = "Newest first, or by the word that matched", body = Page<AccountView>)),
)]
#[get("/api/admin/users")]
async fn list_users(
    admin: Acting<'_>,
    query: Query<Paged<UserQuery>>,
) -> Result<Json<Page<AccountView>>> {
    admin.users(&query.0.filter.check()?, &query.0.paging.request()?).await.map(Json)
}

/// Create or invite a confirmed user
#[utoipa::path(request_body = NewUserRequest, responses((status = 201, description = "The user", body = UserDetail)))]
#[post("/api/admin/users", data = "<body>")]
async fn add_user(
    admin: Acting<'_>,
    body: JsonBody<NewUserRequest>,
) -> Result<(Status, Json<UserDetail>)> {
    let account = admin.add_user(&body.0.into(), &admin.actor).await?;
    Ok((Status::Created, Json(admin.detail(account).await?)))
}

/// Read a user, by id, merged id, address or username
#[utoipa::path(responses((status = 200, description = "The user", body = UserDetail)))]
#[get("/api/admin/users/<id>")]
async fn get_user(
    id: &str,
    admin: Acting<'_>,
    _query: Query<NoFields>,
) -> Result<Json<UserDetail>> {
    admin.detail(admin.account(id).await?).await.map(Json)
}

/// Change a user's profile, address, password, roles or claims, or disable them
#[utoipa::path(request_body = UserChangeRequest, responses((status = 200, description = "The user", body = UserDetail)))]
#[patch("/api/admin/users/<id>", data = "<body>")]
async fn change_user(
    id: &str,
    admin: Acting<'_>,
    body: JsonBody<UserChangeRequest>,
) -> Result<Json<UserDetail>> {
    let account = admin.change_named(id, &body.0.into(), &admin.actor).await?;
    admin.detail(account).await.map(Json)
}

/// Delete a user, but not by an id that was merged away
#[utoipa::path(request_body = NoFields, responses((status = 204, description = "They are deleted")))]
#[delete("/api/admin/users/<id>", data = "<_body>")]
async fn remove_user(id: &str, admin: Acting<'_>, _body: OptionalJsonBody) -> Result<Status> {
    admin
        .delete_user(admin.user_to_delete(id).await?.user.key, &admin.actor)
        .await
        .map(|()| Status::NoContent)
}

/// Forgive wrong passwords and codes
#[utoipa::path(request_body = NoFields, responses((status = 204, description = "They can try again")))]
#[post("/api/admin/users/<id>/unlock", data = "<_body>")]
async fn unlock(id: &str, admin: Acting<'_>, _body: OptionalJsonBody) -> Result<Status> {
    admin.unlock(admin.user(id).await?.key, &admin.actor).await.map(|()| Status::NoContent)
}

/// Mail a link to reset the password
#[utoipa::path(request_body = NoFields, responses((status = 202, description = "It is in the outbox")))]
#[post("/api/admin/users/<id>/send-reset", data = "<_body>")]
async fn send_reset(id: &str, admin: Acting<'_>, _body: OptionalJsonBody) -> Result<Status> {
    admin.send_reset(admin.user(id).await?.key, &admin.actor).await.map(|()| Status::Accepted)
}

/// Remove a user's authenticator app, passkeys and recovery codes
#[utoipa::path(request_body = NoFields, responses((status = 204, description = "They have none")))]
#[post("/api/admin/users/<id>/reset-second-factor", data = "<_body>")]
async fn reset_second_factor(
    id: &str,
    admin: Acting<'_>,
    _body: OptionalJsonBody,
) -> Result<Status> {
    admin
        .reset_second_factors(admin.user(id).await?.key, &admin.actor)
        .await
        .map(|_| Status::NoContent)
}

/// Make a link that signs a user in once, within an hour
#[utoipa::path(request_body = LoginLinkRequest, responses((status = 200, description = "The link", body = LoginLink)))]
#[post("/api/admin/users/<id>/login-link", data = "<body>")]
async fn login_link(
    id: &str,
    admin: Acting<'_>,
    body: JsonBody<LoginLinkRequest>,
) -> Result<Json<LoginLink>> {
    let url = admin
        .login_link(admin.user(id).await?.key, body.0.mail.unwrap_or(false), &admin.actor)
        .await?;
    Ok(Json(LoginLink { url }))
}

/// Sign a user out everywhere
#[utoipa::path(request_body = NoFields, responses((status = 204, description = "Their sessions and grants have ended")))]
#[delete("/api/admin/users/<id>/sessions", data = "<_body>")]
async fn end_sessions(id: &str, admin: Acting<'_>, _body: OptionalJsonBody) -> Result<Status> {
    admin.sessions.end_all(&admin.user(id).await?, &admin.actor).await.map(|()| Status::NoContent)
}

/// End one session
#[utoipa::path(request_body = NoFields, responses((status = 204, description = "It has ended")))]
#[delete("/api/admin/users/<id>/sessions/<sid>", data = "<_body>")]
async fn end_session(
    id: &str,
    sid: &str,
    admin: Acting<'_>,
    _body: OptionalJsonBody,
) -> Result<Status> {
    match admin.sessions.end_one(&admin.user(id).await?, sid, &admin.actor).await? {
        true => Ok(Status::NoContent),
        false => Err(Code::NotFound.into()),
    }
}

/// Unlink an identity, unless it is the last way in
#[utoipa::path(request_body = NoFields, responses((status = 204, description = "It is unlinked, and the user is signed out")))]
#[delete("/api/admin/users/<id>/identities/<provider>/<subject>", data = "<_body>")]
async fn unlink(
    id: &str,
    provider: &str,
    subject: &str,
    admin: Acting<'_>,
    _body: OptionalJsonBody,
) -> Result<Status> {
    admin
        .unlink(admin.user(id).await?.key, provider, subject, &admin.actor)
        .await
        .map(|()| Status::NoContent)
}

/// List the roles that anyone has
#[utoipa::path(responses((status = 200, description = "By name", body = Vec<RoleCount>)))]
#[get("/api/admin/roles")]
async fn list_roles(admin: Acting<'_>, _query: Query<NoFields>) -> Result<Json<Vec<RoleCount>>> {
    admin.roles().await.map(Json)
}
