//! Sends a browser that has opened a page under another host name to the host of `public_url`.
//! Cookies belong to one host, so a sign-in that began on the other could never finish.

use rocket::http::Method;
use rocket::route::{Handler, Outcome};
use rocket::{Data, Request, Route};
use url::{Host, Url};

use crate::domain::PublicUrl;
use crate::support::is_loopback;
use crate::web::context::{Site, managed};
use crate::web::request::{Params, REDIRECTED};
use crate::web::response::PageResponse;

/// Leaves a route as it is unless its method is GET.
pub fn on_public_host(mut route: Route) -> Route {
    if route.method == Method::Get {
        route.handler = Box::new(OnPublicHost(route.handler));
    }
    route
}

#[derive(Clone)]
struct OnPublicHost(Box<dyn Handler>);

#[rocket::async_trait]
impl Handler for OnPublicHost {
    async fn handle<'r>(&self, request: &'r Request<'_>, data: Data<'r>) -> Outcome<'r> {
        match url_on_public_host(request) {
            Some(url) => Outcome::from(request, PageResponse::Redirect(url)),
            None => self.0.handle(request, data).await,
        }
    }
}

fn is_another_host(host_header: &str, public_url: &PublicUrl) -> Option<bool> {
    if public_url.origin().split_once("://")?.1 == host_header {
        return Some(false);
    }
    let requested = Url::parse(&format!("http://{host_header}")).ok()?;
    if requested.host() == Url::parse(public_url.origin()).ok()?.host() {
        return Some(false);
    }
    // Some proxies send the address or the bare name by which they reach Braid, which no browser typed.
    let is_public_name = matches!(requested.host()?, Host::Domain(name) if name.contains('.'));
    Some(is_public_name || (public_url.is_local() && is_loopback(&requested)))
}

fn url_on_public_host(request: &Request<'_>) -> Option<String> {
    let public_url = &managed::<Site>(request).ok()?.url;
    let headers = request.headers();
    let host = headers.get_one("X-Forwarded-Host").or_else(|| headers.get_one("Host"))?;
    if !is_another_host(host, public_url)? || Params::of_query(request).has(REDIRECTED) {
        return None;
    }
    let separator = if request.uri().query().is_some() { '&' } else { '?' };
    Some(public_url.to(&format!("{}{separator}{REDIRECTED}=1", request.uri())))
}
