//! Managing a signed-in user's emails. A new email is added only when its link is confirmed.

use std::sync::Arc;

use derive_new::new;

use super::change_guard::{ChangeGuard, lock_own_account};
use super::service::Accounts;
use crate::domain::audit::Event;
use crate::domain::messaging::{EmailKind, EmailMessage, LinkKind};
use crate::domain::signin::linking::LinkingPolicy;
use crate::domain::users::{Email, Standing};
use crate::domain::{ErrorCode, Result, Visitor};
use crate::flow::limits::{RateLimitedAction, RateLimiter};
use crate::flow::messaging::{MailQueue, NewLink};
use crate::flow::sessions::{Sessions, SignedIn};
use crate::flow::users::SignInMethods;
use crate::store::sql::engine::Store;

#[derive(new)]
pub struct AccountEmails {
    store: Store,
    policy: LinkingPolicy,
    sessions: Sessions,
    limits: RateLimiter,
    signin_methods: SignInMethods,
    mail_queue: MailQueue,
    accounts: Arc<Accounts>,
    change_guard: Arc<ChangeGuard>,
}

impl AccountEmails {
    /// Mails a link that adds the email. The email is not reserved meanwhile, and the response is
    /// the same whether or not another account has it.
    pub async fn request_email(
        &self,
        me: &SignedIn,
        typed: &str,
        replaces_primary: bool,
        visitor: &Visitor,
    ) -> Result<()> {
        self.sessions.require_fresh(me)?;
        let email = Email::from_field(typed)?;
        self.policy.check_new_email(&email)?;
        let kind = if replaces_primary { LinkKind::ChangeAddress } else { LinkKind::AddAddress };
        self.mail_confirmation(me, &email, kind, visitor).await
    }

    /// Mails a confirmation link for an email that the account already has but has not verified.
    pub async fn verify_email(
        &self,
        me: &SignedIn,
        email: &Email,
        visitor: &Visitor,
    ) -> Result<()> {
        let stored =
            self.accounts.of(me).await?.email(email).ok_or(ErrorCode::NotFound)?.email.clone();
        self.mail_confirmation(me, &Email::from_field(stored.as_str())?, LinkKind::Confirm, visitor)
            .await
    }

    /// Mails a new link for an email that is waiting to be confirmed.
    pub async fn resend(&self, me: &SignedIn, email: &Email, visitor: &Visitor) -> Result<()> {
        let pending = self.accounts.pending_emails(me).await?;
        let pending =
            pending.into_iter().find(|own| own.email == *email).ok_or(ErrorCode::NotFound)?;
        self.request_email(me, pending.email.as_str(), pending.replaces_primary, visitor).await
    }

    pub async fn cancel_pending(&self, me: &SignedIn, email: &Email) -> Result<()> {
        // The email may have been confirmed since, and the person must not think that they stopped that.
        if !self.accounts.pending_emails(me).await?.iter().any(|own| own.email == *email) {
            return Err(ErrorCode::NotFound.into());
        }
        self.store
            .write(|tx| async move { tx.remove_confirmation_links(me.user.key, email).await })
            .await
    }

    /// The new link replaces earlier ones for the same email. A change of the primary email also replaces
    /// an earlier change, since only one of them can be meant.
    async fn mail_confirmation(
        &self,
        me: &SignedIn,
        email: &Email,
        kind: LinkKind,
        visitor: &Visitor,
    ) -> Result<()> {
        self.mail_queue.require_enabled()?;
        self.limits.throttle(RateLimitedAction::Mail, &visitor.client).await?;
        self.limits.count_mail(EmailKind::ConfirmAddress, email).await?;
        let destination = &self.mail_queue.after_confirming();
        self.store
            .write(|tx| async move {
                let user = &lock_own_account(&tx, me).await?.user;
                tx.remove_confirmation_links(user.key, email).await?;
                if kind == LinkKind::ChangeAddress {
                    tx.remove_mail_links(user.key, kind).await?;
                }
                let message =
                    EmailMessage::new(EmailKind::ConfirmAddress, email, visitor.locale.as_deref());
                tx.record(
                    Some(user.key),
                    &Event::MailRequested { kind: message.kind },
                    &visitor.actor(),
                )
                .await?;
                self.mail_queue
                    .send_link(&tx, message, NewLink { kind, user, destination })
                    .await
                    .map(drop)
            })
            .await
    }

    pub async fn make_primary(
        &self,
        me: &SignedIn,
        email: &Email,
        visitor: &Visitor,
    ) -> Result<()> {
        self.change_guard.allow_change(me).await?;
        self.store
            .write(|tx| async move {
                let account = lock_own_account(&tx, me).await?;
                let own = account
                    .email(email)
                    .filter(|own| own.standing == Standing::Verified)
                    .ok_or(ErrorCode::NotFound)?;
                if own.primary {
                    return Ok(());
                }
                if self.policy.blocked_domains.include(email) {
                    return Err(ErrorCode::EmailBlocked.into());
                }
                tx.make_primary(me.user.key, email).await?;
                let about = Some(own.email.as_str());
                self.mail_queue.notify(&tx, &account, EmailKind::AddressChanged, about).await?;
                tx.record(
                    Some(me.user.key),
                    &Event::EmailMadePrimary { email: own.email.clone() },
                    &visitor.actor(),
                )
                .await
            })
            .await
    }

    /// Removes an email other than the primary one.
    pub async fn remove_email(
        &self,
        me: &SignedIn,
        email: &Email,
        visitor: &Visitor,
    ) -> Result<()> {
        self.sessions.require_fresh(me)?;
        self.store
            .write(|tx| async move {
                let mut account = lock_own_account(&tx, me).await?;
                let position =
                    account.emails.iter().position(|own| own.email == *email && !own.primary);
                let removed = account.emails.remove(position.ok_or(ErrorCode::NotFound)?).email;
                self.signin_methods.require_one(&account)?;
                tx.remove_email(me.user.key, email).await?;
                tx.raise_epoch(&mut account.user).await?;
                tx.record(
                    Some(me.user.key),
                    &Event::EmailRemoved { email: removed },
                    &visitor.actor(),
                )
                .await
            })
            .await
    }
}
