//! For the OpenAPI document: the bodies that routes read field by field, and the answers that have
//! no fixed set of fields. A JSON route refuses any field that its shape lacks.

#![expect(dead_code, reason = "only their schemas are used")]

use utoipa::ToSchema;

#[derive(ToSchema)]
#[schema(rename_all = "camelCase")]
pub struct Onward {
    /// Where a link or page leads afterwards: a path, or a URL on an app's origin.
    return_url: Option<String>,
    /// Or to this app, with a token.
    app: Option<String>,
    redirect_uri: Option<String>,
    /// The same as `redirectUri`.
    #[schema(rename = "redirect_uri")]
    oauth_redirect_uri: Option<String>,
    state: Option<String>,
    /// Or back to an authorization request, by its query.
    authorize: Option<String>,
}

/// For a route that reads a body only to refuse its fields. utoipa cannot leave such a body out, so
/// it is taken from the document afterwards.
#[derive(ToSchema)]
pub struct NoFields {}

#[derive(ToSchema)]
pub struct Logout {
    /// It changes nothing: the session ends for every app.
    app: Option<String>,
}

#[derive(ToSchema)]
pub struct OwnProfileChange {
    /// Refused unless it is the present one: it is changed on the account page.
    email: Option<String>,
    /// Refused unless it is empty: it is changed on the account page.
    password: Option<String>,
    #[serde(flatten)]
    profile: ProfileChange,
}

#[derive(ToSchema)]
#[schema(rename_all = "camelCase")]
pub struct ProfileChange {
    /// A field that is left out stays; an empty one is cleared.
    username: Option<String>,
    name: Option<String>,
    nickname: Option<String>,
    phone_number: Option<String>,
    address: Option<String>,
}

#[derive(ToSchema)]
pub struct Registration {
    email: String,
    password: String,
    #[serde(flatten)]
    profile: ProfileChange,
    #[serde(flatten)]
    onward: Onward,
}

#[derive(ToSchema)]
pub struct MailRequest {
    email: String,
    #[serde(flatten)]
    onward: Onward,
}

#[derive(ToSchema)]
#[schema(rename_all = "camelCase")]
pub struct Login {
    /// Or `username`.
    email: Option<String>,
    username: Option<String>,
    password: String,
    remember_me: Option<bool>,
    #[serde(flatten)]
    onward: Onward,
}

#[derive(ToSchema)]
#[schema(rename_all = "camelCase")]
pub struct SecondFactor {
    /// From the login's answer.
    attempt: String,
    /// From an authenticator app, or a recovery code.
    code: String,
    trust_browser: Option<bool>,
}

#[derive(ToSchema)]
pub struct SessionTokenRequest {
    app: Option<String>,
    /// With `password`, in place of the cookie.
    email: Option<String>,
    username: Option<String>,
    password: Option<String>,
    /// The second factor, if the account has one.
    code: Option<String>,
}

#[derive(ToSchema)]
pub struct SignedRequest {
    signed_request: String,
}

/// With the claims of the token's scopes, and the custom claims that are sent here.
#[derive(ToSchema)]
pub struct Userinfo {
    sub: String,
    roles: Vec<String>,
}

/// With the token's claims, if it is active.
#[derive(ToSchema)]
pub struct Introspection {
    active: bool,
}

/// With the other fields of OpenID Connect Discovery.
#[derive(ToSchema)]
pub struct Discovery {
    issuer: String,
    jwks_uri: String,
    authorization_endpoint: String,
    token_endpoint: String,
}

#[derive(ToSchema)]
pub struct KeySet {
    #[schema(value_type = Vec<Object>)]
    keys: Vec<()>,
}

/// RFC 9457.
#[derive(ToSchema)]
#[schema(rename_all = "camelCase")]
pub struct Problem {
    status: u16,
    title: String,
    /// Stable, for programs.
    code: String,
    /// A sentence, for people.
    detail: Option<String>,
    /// Why a token was refused, for developers.
    reason: Option<String>,
    /// With `policy_failed`: the provider at which a sign-in would meet the policy.
    provider: Option<String>,
    errors: Option<Vec<FieldProblem>>,
    /// Seconds.
    retry_after: Option<u64>,
    request_id: Option<String>,
}

#[derive(ToSchema)]
pub struct FieldProblem {
    field: String,
    code: String,
    detail: Option<String>,
}

/// RFC 6749 §5.2.
#[derive(ToSchema)]
pub struct OAuthError {
    error: String,
    error_description: String,
    /// With `interaction_required`: the page that the user must open.
    authorize_url: Option<String>,
}
