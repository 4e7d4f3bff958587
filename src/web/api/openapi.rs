//! The OpenAPI document, put together from the routes' own attributes, and the page that shows it.

use rocket::serde::json::Json;
use rocket::{Route, State, get, routes};
use serde_json::json;
use utoipa::openapi::security::{
    ApiKey, ApiKeyValue, Http, HttpAuthScheme, SecurityRequirement, SecurityScheme,
};
use utoipa::openapi::{Content, Ref, ResponseBuilder, Server};
use utoipa::{OpenApi, openapi};

use super::{
    login, profile, provider_requests, providers, registration, session, shapes, verify, well_known,
};
use crate::web::response::Answer;
use crate::web::{Site, admin, connect};

pub fn routes() -> Vec<Route> {
    routes![document, page]
}

#[derive(OpenApi)]
#[openapi(
    info(title = "Braid", description = "Every route that answers in JSON."),
    paths(document),
    components(schemas(shapes::Problem, shapes::OAuthError))
)]
struct Root;

pub fn describe() -> openapi::OpenApi {
    let parts = [
        session::Described::openapi(),
        login::Described::openapi(),
        registration::Described::openapi(),
        profile::Described::openapi(),
        providers::Described::openapi(),
        provider_requests::Described::openapi(),
        verify::Described::openapi(),
        connect::tokens::Described::openapi(),
        well_known::Described::openapi(),
        admin::api::described(),
    ];
    let mut document = parts.into_iter().fold(Root::openapi(), openapi::OpenApi::merge_from);
    for (path, item) in &mut document.paths.paths {
        let is_admins = path.starts_with("/api/admin/");
        let (tag, content_type, schema) = match path.starts_with("/api/") {
            true if is_admins => ("Admin", "application/problem+json", "Problem"),
            true => ("Sessions and accounts", "application/problem+json", "Problem"),
            false => ("OpenID Connect", "application/json", "OAuthError"),
        };
        let failure = Content::new(Some(Ref::from_schema_name(schema)));
        let failure = ResponseBuilder::new()
            .description("What went wrong")
            .content(content_type, failure)
            .build();
        for operation in
            [&mut item.get, &mut item.post, &mut item.put, &mut item.patch, &mut item.delete]
                .into_iter()
                .flatten()
        {
            operation.responses.responses.insert("default".into(), failure.clone().into());
            operation.request_body.take_if(|body| json!(body).to_string().contains("/NoFields\""));
            operation.tags = Some(vec![tag.into()]);
            if is_admins {
                operation.security = Some(
                    ["bearer", "cookie"]
                        .map(|scheme| SecurityRequirement::new(scheme, [""; 0]))
                        .into(),
                );
            }
        }
    }
    document.components.get_or_insert_default().schemas.remove("NoFields");
    document
}

/// Get this document
#[utoipa::path(operation_id = "openapi", responses((status = 200, description = "OpenAPI 3.1", body = Object)))]
#[get("/api/openapi.json")]
fn document(site: &State<Site>) -> Json<openapi::OpenApi> {
    let mut document = describe();
    document.servers = Some(vec![Server::new(site.url.to_string())]);
    document.components.get_or_insert_default().add_security_schemes_from_iter([
        ("bearer", SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer))),
        ("client", SecurityScheme::Http(Http::new(HttpAuthScheme::Basic))),
        (
            "cookie",
            SecurityScheme::ApiKey(ApiKey::Cookie(ApiKeyValue::new(site.session_cookie_name()))),
        ),
    ]);
    Json(document)
}

#[get("/api/docs")]
fn page() -> Answer {
    Answer::page("api_docs", json!({}))
}
