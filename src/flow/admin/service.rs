use crate::domain::signin::linking::Policy;
use crate::domain::user::{Account, UserKey};
use crate::domain::{Code, PublicUrl, Result};
use crate::flow::apps::Apps;
use crate::flow::messaging::Post;
use crate::flow::sessions::{Sessions, SignedIn};
use crate::flow::users::{Merges, NewPasswords, Users, Ways};
use crate::store::sql::engine::{Store, Tx};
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
    pub public_url: PublicUrl,
    pub policy: Policy,
    pub webhooks: Vec<String>,
    pub users: Users,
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

pub(super) async fn lock(tx: &Tx, user: UserKey) -> Result<Account> {
    tx.lock_account(user).await?.ok_or(Code::NotFound.into())
}
