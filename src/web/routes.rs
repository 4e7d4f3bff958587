//! Every route, by group.

use rocket::Route;

use super::context::RouteGroup;
use super::response::idempotent_form;
use super::{admin, api, connect, monitoring, openapi, pages, well_known};

fn with_idempotent_forms(routes: Vec<Route>) -> Vec<Route> {
    routes.into_iter().map(idempotent_form).collect()
}

pub fn route_groups() -> Vec<(RouteGroup, Vec<Route>)> {
    vec![
        (
            RouteGroup::Pages,
            with_idempotent_forms([pages::routes(), connect::page_routes()].concat()),
        ),
        (RouteGroup::Dashboard, with_idempotent_forms(admin::pages::routes())),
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
