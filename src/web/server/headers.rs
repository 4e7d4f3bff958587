//! The security headers of every response.

use rocket::fairing::{Fairing, Info, Kind};
use rocket::{Request, Response};

use crate::web::context::Site;

/// `form-action` is left out, because Chrome applies it to every redirect after a form is
/// submitted, including redirects to providers and apps.
const CONTENT_POLICY: &str = "default-src 'none'; style-src 'self'; script-src 'self'; \
    img-src 'self'; connect-src 'self'; base-uri 'none'; frame-ancestors 'none'";

const DEFAULTS: [(&str, &str); 5] = [
    ("Cache-Control", "no-store"),
    ("Content-Security-Policy", CONTENT_POLICY),
    ("Referrer-Policy", "no-referrer"),
    ("X-Content-Type-Options", "nosniff"),
    ("X-Frame-Options", "DENY"),
];

pub struct SecurityHeaders;

#[rocket::async_trait]
impl Fairing for SecurityHeaders {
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
