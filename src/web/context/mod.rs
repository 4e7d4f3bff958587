mod cookies;
mod failure;
mod managed;
mod metrics;
mod route_group;
mod site;
pub mod trace;

pub use self::failure::{guard_error, pass_to_catcher, status_of};
pub use self::managed::managed;
pub use self::metrics::Metrics;
pub use self::route_group::{CorsPolicy, ErrorFormat, RouteGroup, RouteTable, segments};
pub use self::site::{Offers, Site};
