//! Adding and removing ways to sign in. Each ends every session, gives the browser a new one, and is
//! mailed to the owner.

use super::service::{Accounts, lock_mine};
use crate::domain::audit::Event;
use crate::domain::messaging::LetterKind;
use crate::domain::{Code, FieldError, Result, Visitor};
use crate::flow::limits::Costly;
use crate::flow::sessions::{NewCookie, SignedIn};
use crate::flow::users::removal;
use crate::store::sql::signin::Sids;
use crate::support::Secret;

impl Accounts {
    /// Adds a password or changes it.
    pub async fn set_password(
        &self,
        me: &SignedIn,
        password: &Secret,
        visitor: &Visitor,
    ) -> Result<NewCookie> {
        self.allow_change(me).await?;
        self.limits.throttle(Costly::Password, &visitor.client).await?;
        let account = self.of(me).await?;
        let email = account.primary_email().map(|own| &own.email);
        let has_no_login = account.login_name().is_none();
        let errors =
            has_no_login.then(|| FieldError::new("password", "needs_login")).into_iter().collect();
        self.replace_password(
            me,
            Some(&self.passwords.hash(password, email, errors).await?),
            visitor,
        )
        .await
    }

    pub async fn remove_password(&self, me: &SignedIn, visitor: &Visitor) -> Result<NewCookie> {
        self.allow_change(me).await?;
        self.replace_password(me, None, visitor).await
    }

    async fn replace_password(
        &self,
        me: &SignedIn,
        hash: Option<&str>,
        visitor: &Visitor,
    ) -> Result<NewCookie> {
        self.store
            .write(|tx| async move {
                let mut account = lock_mine(&tx, me).await?;
                match hash {
                    Some(hash) => tx.set_password(me.user.key, hash, None).await?,
                    None => {
                        account.has_password = false;
                        self.ways.require_one(&account)?;
                        tx.remove_password(me.user.key).await?;
                    }
                }
                tx.void_and_sign_out(&mut account.user, Sids::All).await?;
                tx.record(Some(me.user.key), &Event::PasswordChanged {}, &visitor.client).await?;
                self.post.notify(&tx, &account, LetterKind::PasswordChanged, None).await?;
                self.sessions.replace(&tx, me.session.clone()).await
            })
            .await
    }

    pub async fn disconnect(
        &self,
        me: &SignedIn,
        identity_key: i64,
        visitor: &Visitor,
    ) -> Result<NewCookie> {
        self.allow_change(me).await?;
        self.store
            .write(|tx| async move {
                let mut account = lock_mine(&tx, me).await?;
                let position =
                    account.identities.iter().position(|identity| identity.key == identity_key);
                let identity = account.identities.remove(position.ok_or(Code::NotFound)?);
                self.ways.require_one(&account)?;
                let label = self.ways.providers.label_of(&identity.at.provider);
                removal::unlink(&tx, &mut account, identity, Sids::All, &visitor.client).await?;
                self.post.notify(&tx, &account, LetterKind::Unlinked, Some(&label)).await?;
                self.sessions.replace(&tx, me.session.clone()).await
            })
            .await
    }
}
