//! Cross-origin resource sharing, by the policy of each route group.

use rocket::fairing::{Fairing, Info, Kind};
use rocket::http::Method;
use rocket::{Request, Response};

use crate::domain::text;
use crate::flow::apps::Apps;
use crate::web::context::{CorsPolicy, RouteGroup, managed};

pub struct Cors;

#[rocket::async_trait]
impl Fairing for Cors {
    fn info(&self) -> Info {
        Info { name: "CORS", kind: Kind::Response }
    }

    async fn on_response<'r>(&self, request: &'r Request<'_>, response: &mut Response<'r>) {
        let with_cookie = match RouteGroup::of(request).cors() {
            CorsPolicy::AnyOrigin => {
                response.set_raw_header("Access-Control-Allow-Origin", "*");
                return;
            }
            CorsPolicy::FirstPartyAppsWithCookie => true,
            CorsPolicy::AppsWithoutCookie => false,
            CorsPolicy::SameOriginOnly => return,
        };
        response.adjoin_raw_header("Vary", "Origin");
        let Some(origin) = request.headers().get_one("Origin") else { return };
        let Ok(apps) = managed::<Apps>(request) else { return };
        let is_allowed = match with_cookie {
            true => apps.is_first_party_origin(origin).await,
            false => apps.is_origin_of_any_app(origin).await,
        };
        if !is_allowed.unwrap_or(false) {
            // Log the reason, because the browser tells the app's developer only that CORS failed.
            if request.method() == Method::Options {
                tracing::warn!(
                    origin = text::single_line(origin),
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
