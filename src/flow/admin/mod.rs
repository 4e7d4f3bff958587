//! What an admin does, from the dashboard, the admin API or a command. Each change to a user or app takes the `Client`
//! that names the admin, for the audit trail.

mod access;
mod apps;
mod audit;
mod changes;
mod deliveries;
mod help;
mod merges;
mod overview;
mod setup;
mod users;

use std::sync::Arc;

pub use self::apps::{AppView, NewApp};
pub use self::audit::EventView;
pub use self::changes::UserChange;
pub use self::deliveries::DeliveryView;
pub use self::help::HelpView;
pub use self::merges::MergePreview;
pub use self::overview::{Overview, ProviderHealth};
pub use self::users::{RoleCount, UserDetail, UserToAdd};
use super::apps::Apps;
use super::merge::Merges;
use super::passwords::NewPasswords;
use super::post::Post;
use super::session::{Sessions, SignedIn};
use super::ways::Ways;
use crate::domain::linking::Policy;
use crate::domain::{Account, Code, Result, UserKey};
use crate::store::sql::{Store, Tx};
use crate::upstream::Providers;

pub struct Admin {
    pub store: Store,
    pub apps: Apps,
    pub providers: Providers,
    pub sessions: Sessions,
    pub merges: Merges,
    pub ways: Ways,
    pub passwords: NewPasswords,
    pub post: Post,
    pub policy: Policy,
    pub webhooks: Vec<String>,
    pub default_roles: Arc<[String]>,
}

impl Admin {
    pub async fn require_admin(&self, me: &SignedIn) -> Result<()> {
        if self.store.read().is_admin(me.user.key).await? {
            Ok(())
        } else {
            Err(Code::NotAdmin.into())
        }
    }
}

async fn lock(tx: &Tx, user: UserKey) -> Result<Account> {
    tx.lock_account(user).await?.ok_or(Code::NotFound.into())
}
