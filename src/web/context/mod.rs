mod cookies;
mod failure;
mod managed;
mod metrics;
mod route_group;
mod site;
pub mod trace;

pub use self::failure::{hand_to_catcher, handed, status_of};
pub use self::managed::part;
pub use self::metrics::Metrics;
pub use self::route_group::{CorsPolicy, ErrorFormat, RouteGroup, RouteTable, segments};
pub use self::site::{Offers, Site};
