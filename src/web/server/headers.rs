//! The headers of answers.

use rocket::fairing::{Fairing, Info, Kind};
use rocket::http::{Header, Method};
use rocket::{Request, Responder, Response};

use super::paths::{Reader, reader_of};
use crate::domain::text;
use crate::flow::apps::Apps;
use crate::web::{Site, part};

/// No `form-action`: Chrome applies it to every redirect after a form, providers and apps included.
const CONTENT_POLICY: &str = "default-src 'none'; style-src 'self'; script-src 'self'; \
    img-src 'self'; connect-src 'self'; base-uri 'none'; frame-ancestors 'none'";

const DEFAULTS: [(&str, &str); 5] = [
    ("Cache-Control", "no-store"),
    ("Content-Security-Policy", CONTENT_POLICY),
    ("Referrer-Policy", "no-referrer"),
    ("X-Content-Type-Options", "nosniff"),
    ("X-Frame-Options", "DENY"),
];

#[derive(Responder)]
pub struct WithHeader<R>(pub R, pub Header<'static>);

pub struct Protective;

#[rocket::async_trait]
impl Fairing for Protective {
    fn info(&self) -> Info {
        Info { name: "protective headers", kind: Kind::Response }
    }

    async fn on_response<'r>(&self, request: &'r Request<'_>, response: &mut Response<'r>) {
        for (name, value) in DEFAULTS {
            if !response.headers().contains(name) {
                response.set_raw_header(name, value);
            }
        }
        if request.rocket().state::<Site>().is_some_and(|site| site.url.is_https()) {
            response.set_raw_header("Strict-Transport-Security", "max-age=31536000");
        }
    }
}

/// Lets apps' pages read the JSON routes, and those of `/api/auth` with the cookie.
/// Never a page or the callback, whose
/// answer may hold another app's token.
pub struct Cors;

#[rocket::async_trait]
impl Fairing for Cors {
    fn info(&self) -> Info {
        Info { name: "CORS", kind: Kind::Response }
    }

    async fn on_response<'r>(&self, request: &'r Request<'_>, response: &mut Response<'r>) {
        let path = request.uri().path();
        if path.starts_with("/.well-known/") {
            response.set_raw_header("Access-Control-Allow-Origin", "*");
        }
        let with_cookie = match reader_of(path.as_str()) {
            Reader::Program if path.starts_with("/api/auth/") => true,
            Reader::OAuthClient => false,
            _ => return,
        };
        response.adjoin_raw_header("Vary", "Origin");
        let is_app = |origin: &&str| {
            part::<Apps>(request).is_ok_and(|apps| match with_cookie {
                true => apps.is_app_origin(origin),
                false => apps.all().iter().any(|app| app.has_origin(origin)),
            })
        };
        let Some(origin) = request.headers().get_one("Origin") else { return };
        if !is_app(&origin) {
            // The browser tells its developer only that CORS has failed.
            if request.method() == Method::Options {
                tracing::warn!(
                    origin = text::tidy(origin),
                    "no app that may call this route has this origin; see `origins`"
                );
            }
            return;
        }
        response.set_raw_header("Access-Control-Allow-Origin", origin);
        if with_cookie {
            response.set_raw_header("Access-Control-Allow-Credentials", "true");
        }
        response.set_raw_header(
            "Access-Control-Expose-Headers",
            "Retry-After, WWW-Authenticate, X-Request-Id",
        );
        if request.method() == Method::Options {
            response.set_raw_header("Access-Control-Allow-Methods", "GET, POST, PUT, DELETE");
            response.set_raw_header("Access-Control-Allow-Headers", "Authorization, Content-Type");
            response.set_raw_header("Access-Control-Max-Age", "7200");
        }
    }
}
