//! Every route, by group.

use rocket::Route;

use super::context::RouteGroup;
use super::{admin, api, connect, monitoring, openapi, pages, well_known};

pub fn route_groups() -> Vec<(RouteGroup, Vec<Route>)> {
    vec![
        (RouteGroup::Pages, [pages::routes(), connect::page_routes()].concat()),
        (RouteGroup::Dashboard, admin::pages::routes()),
        (RouteGroup::SessionApi, api::routes()),
        (RouteGroup::AdminApi, admin::api::routes()),
        (RouteGroup::OAuth, connect::client_routes()),
        (RouteGroup::Metadata, [well_known::routes(), openapi::routes()].concat()),
        (RouteGroup::Monitoring, monitoring::routes()),
    ]
}

pub fn all_routes() -> Vec<Route> {
    route_groups().into_iter().flat_map(|(_, routes)| routes).collect()
}
