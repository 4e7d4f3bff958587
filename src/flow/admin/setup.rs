//! The single-use setup link that creates the first admin.

use std::sync::Arc;
use std::time::Duration;

use derive_new::new;

use super::lock::lock;
use super::user_changes::{UserChange, set_roles};
use super::users::{UserAdmin, UserToAdd};
use crate::domain::users::{Account, User};
use crate::domain::{Actor, ClientInfo, ErrorCode, PublicUrl, Result};
use crate::flow::sessions::SignedIn;
use crate::flow::users::has_admin;
use crate::store::sql::engine::{Store, Tx};
use crate::support::Secret;

const LIFETIME: Duration = Duration::from_secs(3600);

async fn consume_setup_token(tx: &Tx, token: &Secret) -> Result<()> {
    if tx.consume_setup_link(token).await? && !has_admin(tx).await? {
        Ok(())
    } else {
        Err(ErrorCode::LinkExpired.into())
    }
}

#[derive(new)]
pub struct FirstAdminSetup {
    store: Store,
    public_url: PublicUrl,
    user_admin: Arc<UserAdmin>,
}

impl FirstAdminSetup {
    pub async fn has_admin(&self) -> Result<bool> {
        has_admin(self.store.read()).await
    }

    pub async fn revoke_setup_links(&self) -> Result<()> {
        self.store.write(|tx| async move { tx.remove_setup_links().await }).await
    }

    /// Creates a setup link and invalidates all earlier ones. Returns `None` if an admin already exists.
    pub async fn setup_link(&self) -> Result<Option<String>> {
        if self.has_admin().await? {
            return Ok(None);
        }
        let token = &Secret::random();
        self.store
            .write(|tx| async move {
                tx.remove_setup_links().await?;
                tx.add_setup_link(token, tx.now + LIFETIME).await
            })
            .await?;
        Ok(Some(self.public_url.with_query("/admin/setup", &[("token", token.expose())])))
    }

    /// Checks that the setup link is valid, without consuming it.
    pub async fn require_setup_link(&self, token: &Secret) -> Result<()> {
        let reads = self.store.read();
        match reads.is_setup_link(token, self.store.now()).await? && !has_admin(reads).await? {
            true => Ok(()),
            false => Err(ErrorCode::LinkExpired.into()),
        }
    }

    pub async fn promote_first_admin(
        &self,
        token: &Secret,
        me: &SignedIn,
        client: &ClientInfo,
    ) -> Result<()> {
        let change =
            &UserChange { add_roles: vec![Account::ADMIN_ROLE.into()], ..UserChange::default() };
        self.store
            .write(|tx| async move {
                consume_setup_token(&tx, token).await?;
                set_roles(
                    &tx,
                    &lock(&tx, me.user.key).await?,
                    change,
                    &Actor::SetupLink(client.clone()),
                )
                .await
            })
            .await
    }

    pub async fn add_first_admin(
        &self,
        token: &Secret,
        user: UserToAdd,
        client: &ClientInfo,
    ) -> Result<User> {
        self.require_setup_link(token).await?;
        let user = UserToAdd { roles: vec![Account::ADMIN_ROLE.into()], ..user };
        let checked = &self.user_admin.check_user(&user).await?;
        self.store
            .write(|tx| async move {
                consume_setup_token(&tx, token).await?;
                Ok(self
                    .user_admin
                    .insert_user(&tx, checked, &Actor::SetupLink(client.clone()))
                    .await?
                    .user)
            })
            .await
    }
}
