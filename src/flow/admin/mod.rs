//! What an admin does, from the dashboard, the admin API or a command. Each change to a user or app takes the `Client`
//! that names the admin, for the audit trail.

mod apps;
mod audit;
mod deliveries;
mod help_requests;
mod merges;
mod overview;
mod service;
mod setup;
mod user_access;
mod user_changes;
mod users;

pub use self::apps::{AppView, NewApp};
pub use self::audit::EventView;
pub use self::deliveries::DeliveryView;
pub use self::help_requests::HelpView;
pub use self::merges::MergePreview;
pub use self::overview::{Overview, ProviderHealth};
pub use self::service::Admin;
pub use self::user_changes::UserChange;
pub use self::users::{RoleCount, UserDetail, UserToAdd};
