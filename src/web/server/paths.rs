//! Turns the path that a client sent into the one that Rocket routes on.

use rocket::fairing::{Fairing, Info, Kind};
use rocket::http::uri::Origin;
use rocket::{Data, Request, Route};

use crate::domain::PublicUrl;
use crate::upstream::Providers;

pub struct Paths {
    base: Vec<String>,
    providers: Providers,
    /// The segments of every route; `None` is a parameter.
    routes: Vec<Vec<Option<String>>>,
}

fn segments(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').filter(|segment| !segment.is_empty())
}

fn same<'a>(mut expected: impl Iterator<Item = &'a str>, given: &[&str]) -> bool {
    given.iter().all(|given| expected.next().is_some_and(|own| own.eq_ignore_ascii_case(given)))
        && expected.next().is_none()
}

impl Paths {
    pub fn new(url: &PublicUrl, providers: &Providers, routes: &[Route]) -> Self {
        let owned = |path: &str| segments(path).map(str::to_owned).collect();
        let pattern = |route: &Route| {
            let fixed = |segment: &str| (!segment.starts_with('<')).then(|| segment.to_owned());
            segments(route.uri.path()).map(fixed).collect()
        };
        Self {
            base: owned(url.path()),
            providers: providers.clone(),
            routes: routes.iter().map(pattern).collect(),
        }
    }

    /// The base path may be there or not, since some proxies strip it.
    fn rewrite(&self, path: &str) -> String {
        let given: Vec<&str> = segments(path).collect();
        let below_base = given
            .split_at_checked(self.base.len())
            .filter(|(start, _)| same(self.base.iter().map(String::as_str), start));
        let below_base = below_base.map_or(given.as_slice(), |(_, rest)| rest);
        let routed = self.route_for(below_base).or_else(|| self.route_for(&given));
        format!("/{}", routed.unwrap_or_else(|| below_base.join("/")))
    }

    fn route_for<'a>(&'a self, given: &[&'a str]) -> Option<String> {
        let spell = |(fixed, given): (&'a Option<String>, &&'a str)| match fixed {
            Some(fixed) => fixed.eq_ignore_ascii_case(given).then_some(fixed.as_str()),
            None => Some(*given),
        };
        let same_length = self.routes.iter().filter(|route| route.len() == given.len());
        let spelled = same_length
            .into_iter()
            .find_map(|route| route.iter().zip(given).map(spell).collect::<Option<Vec<_>>>());
        // No `callback_path` is below one of Braid's own.
        spelled.map(|route| route.join("/")).or_else(|| {
            let provider = self.providers.by_callback(|path| same(segments(path), given))?;
            Some(format!("api/auth/callback/{}", provider.settings.id))
        })
    }
}

#[rocket::async_trait]
impl Fairing for Paths {
    fn info(&self) -> Info {
        Info { name: "paths", kind: Kind::Request }
    }

    async fn on_request(&self, request: &mut Request<'_>, _: &mut Data<'_>) {
        let path = self.rewrite(request.uri().path().as_str());
        if request.uri().path() == path.as_str() {
            return;
        }
        // `map_path` keeps the query as sent, even with characters that a parse would refuse.
        let rewritten: Option<Origin<'_>> = request.uri().map_path(|_| path);
        if let Some(uri) = rewritten {
            request.set_uri(uri);
        }
    }
}

/// Whom a path's answers are for, which decides how a failure is told.
#[derive(Clone, Copy, PartialEq)]
pub enum Reader {
    Person,
    Program,
    OAuthClient,
}

pub fn reader_of(path: &str) -> Reader {
    let mut path = segments(path);
    match (path.next(), path.next(), path.next()) {
        (Some("api"), Some("auth"), Some("challenge" | "callback"))
        | (Some("api"), Some("docs"), _) => Reader::Person,
        (Some("api" | ".well-known" | "metrics"), ..) => Reader::Program,
        (
            Some("connect"),
            Some("token" | "device" | "userinfo" | "introspect" | "revoke" | "provider-token"),
            None,
        ) => Reader::OAuthClient,
        _ => Reader::Person,
    }
}
