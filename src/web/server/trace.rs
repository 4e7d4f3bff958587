//! Runs each route in its request's span, and logs the response. Only a route's pattern is logged,
//! because a URL may hold a token.

use rocket::fairing::{Fairing, Info, Kind};
use rocket::route::{Handler, Outcome};
use rocket::{Data, Request, Response, Route};
use tracing::Instrument;

use crate::web::context::{Metrics, pass_to_catcher, trace};
use crate::web::request::{check_size, client};

/// Runs the route inside its request's span, once the request has passed the size limits.
pub fn traced(mut route: Route) -> Route {
    route.handler = Box::new(Traced(route.handler));
    route
}

#[derive(Clone)]
struct Traced(Box<dyn Handler>);

#[rocket::async_trait]
impl Handler for Traced {
    async fn handle<'r>(&self, request: &'r Request<'_>, data: Data<'r>) -> Outcome<'r> {
        match check_size(request) {
            Ok(()) => {
                self.0.handle(request, data).instrument(trace::of(request).span.clone()).await
            }
            Err(error) => Outcome::Error(pass_to_catcher(request, error)),
        }
    }
}

pub struct AccessLog;

#[rocket::async_trait]
impl Fairing for AccessLog {
    fn info(&self) -> Info {
        Info { name: "access log", kind: Kind::Response }
    }

    async fn on_response<'r>(&self, request: &'r Request<'_>, response: &mut Response<'r>) {
        let trace = trace::of(request);
        response.set_raw_header("X-Request-Id", &trace.id);
        let method = request.method().as_str();
        let status = response.status().code;
        let took = trace.started.elapsed();
        let route = request.route().map_or("none", |route| route.uri.path());
        if let Some(metrics) = request.rocket().state::<Metrics>() {
            metrics.count(method, route, status, took);
        }
        if status == 200 && ["/healthz", "/readyz", "/metrics"].contains(&route) {
            return;
        }
        tracing::info!(
            parent: &trace.span,
            method,
            route,
            status,
            ms = took.as_millis() as u64,
            client = client(request).ip.map(tracing::field::display),
            "answered"
        );
    }
}
