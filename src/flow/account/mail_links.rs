//! Requesting, looking up and consuming single-use links, such as those for confirmation and password reset.

use derive_new::new;

use crate::crypto::fingerprint;
use crate::domain::audit::Event;
use crate::domain::messaging::{EmailKind, EmailMessage, LinkKind, MailLink};
use crate::domain::signin::Destination;
use crate::domain::users::{Account, Email, UserEmail};
use crate::domain::{ErrorCode, Result, Visitor};
use crate::flow::limits::{RateLimitedAction, RateLimiter, minimum_response_time};
use crate::flow::messaging::{MailQueue, NewLink};
use crate::flow::users::NewPasswords;
use crate::store::sql::engine::{Store, Tx};
use crate::support::{Secret, Timestamp};

/// A kind of link that anyone can ask Braid to mail, by typing an email.
pub(super) struct LinkRequest {
    pub message: EmailKind,
    pub link: LinkKind,
    pub applies: fn(&UserEmail) -> bool,
}

fn require_valid_link(
    link: &MailLink,
    account: Option<Account>,
    now: Timestamp,
) -> Result<Account> {
    let account = account.filter(|account| account.user.epoch == link.epoch && now < link.expires);
    let account = account.ok_or(ErrorCode::LinkExpired)?;
    if account.user.disabled { Err(ErrorCode::LockedOut.into()) } else { Ok(account) }
}

/// Returns the link's account, locked, if the link is still valid for it.
pub(super) async fn lock_link_account(tx: &Tx, link: &MailLink) -> Result<Account> {
    require_valid_link(link, tx.lock_account(link.user).await?, tx.now)
}

/// Consumes the link, and returns its account, locked.
pub(super) async fn consume_link(tx: &Tx, token: &Secret, link: &MailLink) -> Result<Account> {
    let account = lock_link_account(tx, link).await?;
    if tx.consume_mail_link(&fingerprint(token.expose())).await? {
        Ok(account)
    } else {
        Err(ErrorCode::LinkExpired.into())
    }
}

#[derive(new)]
pub struct MailLinks {
    store: Store,
    limits: RateLimiter,
    mail_queue: MailQueue,
    new_passwords: NewPasswords,
}

impl MailLinks {
    /// Mails the link if an account has the email. The response is the same, and costs one commit,
    /// whether or not one does, so that it does not reveal which emails have accounts.
    pub(super) async fn request(
        &self,
        wanted: &LinkRequest,
        typed: &str,
        destination: &Destination,
        visitor: &Visitor,
    ) -> Result<()> {
        self.new_passwords.require_enabled()?;
        if wanted.link != LinkKind::Confirm || !self.mail_queue.can_confirm_registrations() {
            self.mail_queue.require_enabled()?;
        }
        let email = &Email::from_field(typed)?;
        self.limits.throttle(RateLimitedAction::Mail, &visitor.client).await?;
        if !self.limits.may_mail(wanted.message, email).await? {
            return Ok(());
        }
        let minimum_time = minimum_response_time();
        let message = self
            .store
            .write(|tx| async move {
                let account = tx
                    .lock_email_owner(email, None)
                    .await?
                    .filter(|account| !account.user.disabled);
                let mut mailed = None;
                let mut sent = None;
                if let Some(account) = &account
                    && let Some(own) = account.mailbox(email).filter(|own| (wanted.applies)(own))
                {
                    let message =
                        EmailMessage::new(wanted.message, &own.email, visitor.locale.as_deref())
                            .with_recipient_name(account);
                    let link = NewLink { kind: wanted.link, user: &account.user, destination };
                    sent = Some(self.mail_queue.send_link(&tx, message, link).await?);
                    mailed = Some(account.user.key);
                }
                tx.record(mailed, &Event::MailRequested { kind: wanted.message }, &visitor.actor())
                    .await?;
                Ok(sent)
            })
            .await?;
        self.mail_queue.print_on_terminal(message);
        minimum_time.await;
        Ok(())
    }

    /// Returns the link and its account, if the link is valid and belongs at the same route as
    /// `kind`. Does not consume the link.
    pub(super) async fn look_up(
        &self,
        token: &Secret,
        kind: LinkKind,
    ) -> Result<(MailLink, Account)> {
        let reads = self.store.read();
        let link = reads.mail_link(token).await?.filter(|link| link.kind.route() == kind.route());
        let link = link.ok_or(ErrorCode::LinkExpired)?;
        let user = reads.user(link.user).await?.ok_or(ErrorCode::LinkExpired)?;
        let account =
            require_valid_link(&link, Some(reads.account(user).await?), self.store.now())?;
        Ok((link, account))
    }
}
