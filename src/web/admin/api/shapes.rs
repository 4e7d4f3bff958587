//! For the OpenAPI document: the queries and bodies that routes read field by field.
#![expect(dead_code, reason = "only their schemas are used")]

use utoipa::{IntoParams, ToSchema};

use crate::domain::oauth::Delivery;
use crate::domain::signin::Remedy;
use crate::domain::user::Standing;
use crate::web::api::ProfileChange;

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Paging {
    /// The `nextCursor` of the page before.
    cursor: Option<String>,
    /// Default: 50.
    #[param(minimum = 1, maximum = 200)]
    limit: Option<u16>,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub struct UserFilter {
    /// An id, or the start of an address, its domain, a username or a word of the name.
    search: Option<String>,
    role: Option<String>,
    provider: Option<String>,
    disabled: Option<bool>,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub struct EventFilter {
    /// An id, address or username.
    user: Option<String>,
    kind: Option<String>,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub struct DeliveryFilter {
    undelivered: Option<bool>,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub struct WhatIf {
    provider: String,
    subject: String,
    email: Option<String>,
    /// Default: `verified`.
    #[param(inline)]
    standing: Option<Standing>,
}

/// Each by id, address or username.
#[derive(IntoParams, ToSchema)]
#[into_params(parameter_in = Query)]
pub struct TwoUsers {
    loser: String,
    /// Its id stays.
    winner: String,
}

#[derive(ToSchema)]
pub struct NewUser {
    email: String,
    password: Option<String>,
    roles: Option<Vec<String>>,
    #[schema(value_type = Option<Object>)]
    claims: (),
    /// Mail them a link that signs them in, good for a week.
    invite: Option<bool>,
    #[serde(flatten)]
    profile: ProfileChange,
}

#[derive(ToSchema)]
#[schema(rename_all = "camelCase")]
pub struct UserChange {
    /// It becomes the primary address, verified.
    email: Option<String>,
    password: Option<String>,
    /// In place of all those that no provider gives.
    roles: Option<Vec<String>>,
    add_roles: Option<Vec<String>>,
    remove_roles: Option<Vec<String>>,
    /// Those that are left out stay; null removes one.
    #[schema(value_type = Option<Object>)]
    claims: (),
    disabled: Option<bool>,
    #[serde(flatten)]
    profile: ProfileChange,
}

#[derive(ToSchema)]
pub struct LinkRequest {
    /// Also send it to their verified address.
    mail: Option<bool>,
}

#[derive(ToSchema)]
pub struct Approval {
    /// One of the request's `remedies`.
    remedy: Remedy,
}

/// What is left out stays, or in a new app has the default of `braid.toml`.
#[derive(ToSchema)]
#[schema(rename_all = "camelCase")]
pub struct AppChange {
    name: Option<String>,
    redirect_uris: Option<Vec<String>>,
    post_logout_redirect_uris: Option<Vec<String>>,
    grants: Option<Vec<String>>,
    scopes: Option<Vec<String>>,
    third_party: Option<bool>,
    /// Null brings back the default.
    delivery: Option<Delivery>,
}

#[derive(ToSchema)]
#[schema(rename_all = "camelCase")]
pub struct NewApp {
    id: String,
    has_secret: Option<bool>,
    #[serde(flatten)]
    settings: AppChange,
}
