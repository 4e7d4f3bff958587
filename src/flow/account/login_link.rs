//! Signing in with a single-use link that an admin has created.

use std::sync::Arc;

use derive_new::new;

use super::mail_links::{MailLinks, lock_link_account};
use crate::domain::messaging::LinkKind;
use crate::domain::signin::linking::LinkingPolicy;
use crate::domain::users::Account;
use crate::domain::{Result, Visitor};
use crate::flow::signin::attempts::{Progress, SignIn};
use crate::flow::users::registered_here;
use crate::store::sql::engine::Store;
use crate::support::Secret;

#[derive(new)]
pub struct LoginLinks {
    store: Store,
    policy: LinkingPolicy,
    signin: Arc<SignIn>,
    mail_links: Arc<MailLinks>,
}

impl LoginLinks {
    /// Returns the account that the link signs in to, without consuming the link.
    pub async fn login_link(&self, token: &Secret) -> Result<Account> {
        Ok(self.mail_links.look_up(token, LinkKind::Login).await?.1)
    }

    pub async fn use_login_link(&self, token: &Secret, visitor: &Visitor) -> Result<Progress> {
        let link = &self.mail_links.look_up(token, LinkKind::Login).await?.0;
        let preparing = self.store.write(|tx| async move {
            let account = lock_link_account(&tx, link).await?;
            // Signing in would activate an unconfirmed registration's password, which a stranger
            // may have set.
            let is_unconfirmed = self.policy.awaits_confirmation(&account);
            if is_unconfirmed && !registered_here(&tx, &account, visitor).await? {
                tx.remove_password(link.user).await?;
            }
            Ok(account)
        });
        let account = preparing.await?;
        self.signin
            .sign_in_by_admin_link((&account.user).into(), token, link.destination.clone(), visitor)
            .await
    }
}
