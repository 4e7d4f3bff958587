//! What an admin does, from the dashboard, the admin API or a command. Each change to a user or app takes the `Client`
//! that names the admin, for the audit trail.

mod apps;
mod audit;
mod checks;
mod deliveries;
mod directory;
mod help_requests;
mod lock;
mod merges;
mod overview;
mod setup;
mod user_access;
mod user_changes;
mod users;

pub use self::apps::{AppAdmin, AppView, NewApp};
pub use self::audit::{AuditLog, EventView};
pub use self::deliveries::{DeliveryAdmin, DeliveryView};
pub use self::directory::{RoleCount, UserDetail, UserDirectory};
pub use self::help_requests::{HelpRequestAdmin, HelpView};
pub use self::merges::{MergeAdmin, MergePreview};
pub use self::overview::{Overview, ProviderHealth, Statistics};
pub use self::setup::FirstAdminSetup;
pub use self::user_access::UserSupport;
pub use self::user_changes::{UserChange, UserChanges};
pub use self::users::{UserAdmin, UserToAdd};
