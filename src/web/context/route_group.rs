//! Each route belongs to one group, which sets its error format, its CORS policy and its language.

use std::collections::HashMap;

use rocket::http::Method;
use rocket::{Request, Route};

use super::managed::managed;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RouteGroup {
    /// Everything that a browser navigates to, including the authorization endpoint and callbacks.
    Pages,
    Dashboard,
    /// The JSON routes under `/api/auth`.
    SessionApi,
    AdminApi,
    /// The OAuth endpoints that an app's own code calls.
    OAuth,
    /// Discovery, the key set and the OpenAPI document.
    Metadata,
    /// Health checks and metrics.
    Monitoring,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ErrorFormat {
    Page,
    /// Problem details (RFC 9457).
    ProblemDetails,
    /// An OAuth error response (RFC 6749 §5.2).
    OAuth,
}

pub enum CorsPolicy {
    SameOriginOnly,
    FirstPartyAppsWithCookie,
    AppsWithoutCookie,
    AnyOrigin,
}

impl RouteGroup {
    pub fn of(request: &Request<'_>) -> Self {
        *request.local_cache(|| {
            let path = request.uri().path().as_str();
            let table = managed::<RouteTable>(request).ok();
            let route = table.and_then(|table| table.at(path).next());
            route.map_or_else(|| Self::of_unknown_path(path), |route| route.group)
        })
    }

    /// Chooses a group by path prefix, so that a 404 has the same format as the errors of
    /// neighbouring routes.
    fn of_unknown_path(path: &str) -> Self {
        match segments(path).take(2).collect::<Vec<_>>()[..] {
            ["api", "admin"] => Self::AdminApi,
            ["api", ..] => Self::SessionApi,
            [".well-known", ..] => Self::Metadata,
            ["admin", ..] => Self::Dashboard,
            _ => Self::Pages,
        }
    }

    pub fn error_format(self) -> ErrorFormat {
        match self {
            Self::Pages | Self::Dashboard => ErrorFormat::Page,
            Self::OAuth => ErrorFormat::OAuth,
            Self::SessionApi | Self::AdminApi | Self::Metadata | Self::Monitoring => {
                ErrorFormat::ProblemDetails
            }
        }
    }

    pub fn cors(self) -> CorsPolicy {
        match self {
            Self::SessionApi => CorsPolicy::FirstPartyAppsWithCookie,
            Self::OAuth => CorsPolicy::AppsWithoutCookie,
            Self::Metadata => CorsPolicy::AnyOrigin,
            // A page or a callback may contain a token for a different app than the requesting origin's.
            Self::Pages | Self::Dashboard | Self::AdminApi | Self::Monitoring => {
                CorsPolicy::SameOriginOnly
            }
        }
    }

    /// The dashboard's own text exists only in English, and a page must not mix languages.
    pub fn is_translated(self) -> bool {
        !matches!(self, Self::Dashboard | Self::AdminApi)
    }
}

pub fn segments(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').filter(|segment| !segment.is_empty())
}

/// Finds routes by path alone, ignoring letter case. It is needed because Rocket knows a request's
/// route only after the method has matched and the route has been tried.
pub struct RouteTable {
    /// The routes without a parameter, by their path in lower case.
    fixed: HashMap<String, Vec<RoutePattern>>,
    with_parameters: Vec<RoutePattern>,
}

struct RoutePattern {
    /// `None` stands for a path parameter.
    segments: Vec<Option<String>>,
    method: Method,
    group: RouteGroup,
}

impl RoutePattern {
    fn matches(&self, path: &[&str]) -> bool {
        let is_same = |(fixed, given): (&Option<String>, &&str)| {
            fixed.as_ref().is_none_or(|fixed| fixed.eq_ignore_ascii_case(given))
        };
        self.segments.len() == path.len() && self.segments.iter().zip(path).all(is_same)
    }
}

fn lookup_key(path: &[&str]) -> String {
    path.join("/").to_ascii_lowercase()
}

impl RouteTable {
    pub fn new(groups: &[(RouteGroup, Vec<Route>)]) -> Self {
        let fixed = |segment: &str| (!segment.starts_with('<')).then(|| segment.to_owned());
        let mut table = Self { fixed: HashMap::new(), with_parameters: Vec::new() };
        for (group, routes) in groups {
            // Skip preflight routes, because they match every path under their prefix, including pages.
            for route in routes.iter().filter(|route| route.method != Method::Options) {
                let path: Vec<&str> = segments(route.uri.path()).collect();
                let segments: Vec<_> = path.iter().copied().map(fixed).collect();
                let patterns = match segments.contains(&None) {
                    true => &mut table.with_parameters,
                    false => table.fixed.entry(lookup_key(&path)).or_default(),
                };
                patterns.push(RoutePattern { segments, method: route.method, group: *group });
            }
        }
        table
    }

    fn at(&self, path: &str) -> impl Iterator<Item = &RoutePattern> {
        let path: Vec<&str> = segments(path).collect();
        let fixed = self.fixed.get(&lookup_key(&path)).into_iter().flatten();
        fixed.chain(self.with_parameters.iter().filter(move |route| route.matches(&path)))
    }

    /// Returns the path in the letter case of its route, without the leading slash.
    pub fn canonical_path(&self, path: &str) -> Option<String> {
        let route = self.at(path).next()?;
        let spelled = route.segments.iter().zip(segments(path));
        let spelled = spelled.map(|(fixed, given)| fixed.as_deref().unwrap_or(given));
        Some(spelled.collect::<Vec<_>>().join("/"))
    }

    pub fn allowed_methods(request: &Request<'_>) -> Vec<&'static str> {
        let Ok(table) = managed::<Self>(request) else { return Vec::new() };
        table.at(request.uri().path().as_str()).map(|route| route.method.as_str()).collect()
    }
}
