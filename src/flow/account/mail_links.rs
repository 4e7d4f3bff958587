//! What begins with a typed address or a single-use link.

use derive_new::new;

use crate::domain::audit::Event;
use crate::domain::messaging::{Letter, LetterKind, LinkKind, MailLink};
use crate::domain::signin::Destination;
use crate::domain::user::{Account, Email, UserEmail};
use crate::domain::{Code, Result, Visitor};
use crate::flow::limits::{Costly, Limits, even_pace};
use crate::flow::messaging::{NewLink, Post};
use crate::flow::users::NewPasswords;
use crate::store::sql::engine::{Store, Tx};
use crate::support::{Secret, Timestamp};

/// A link that anyone may have mailed to an address.
pub(super) struct Requestable {
    pub letter: LetterKind,
    pub link: LinkKind,
    pub applies: fn(&UserEmail) -> bool,
}

fn still_holds(link: &MailLink, account: Option<Account>, now: Timestamp) -> Result<Account> {
    let account = account.filter(|account| account.user.epoch == link.epoch && now < link.expires);
    let account = account.ok_or(Code::LinkExpired)?;
    if account.user.disabled { Err(Code::LockedOut.into()) } else { Ok(account) }
}

/// Uses the link up, and gives its account, locked.
pub(super) async fn spend(tx: &Tx, token: &Secret, link: &MailLink) -> Result<Account> {
    let account = still_holds(link, tx.lock_account(link.user).await?, tx.now)?;
    if tx.spend_mail_link(token).await? { Ok(account) } else { Err(Code::LinkExpired.into()) }
}

#[derive(new)]
pub struct MailLinks {
    store: Store,
    limits: Limits,
    post: Post,
    new_passwords: NewPasswords,
}

impl MailLinks {
    /// Gives the same answer, after one commit, whether or not an account has the address.
    pub(super) async fn request(
        &self,
        wanted: &Requestable,
        typed: &str,
        destination: &Destination,
        visitor: &Visitor,
    ) -> Result<()> {
        self.new_passwords.require_enabled()?;
        if wanted.link != LinkKind::Confirm || !self.post.can_confirm_registrations() {
            self.post.require_enabled()?;
        }
        let email = &Email::from_field(typed)?;
        self.limits.throttle(Costly::Mail, &visitor.client).await?;
        if !self.limits.may_mail(wanted.letter, email).await? {
            return Ok(());
        }
        let pace = even_pace();
        let letter = self
            .store
            .write(|tx| async move {
                let account = tx
                    .lock_email_owner(email, None)
                    .await?
                    .filter(|account| !account.user.disabled);
                let mut mailed = None;
                let mut sent = None;
                if let Some(account) = &account
                    && let Some(own) = account.email(email).filter(|own| (wanted.applies)(own))
                {
                    let letter = Letter::new(wanted.letter, &own.email, visitor.locale.as_deref())
                        .greeting(account);
                    let link = NewLink { kind: wanted.link, user: &account.user, destination };
                    sent = Some(self.post.send_link(&tx, letter, link).await?);
                    mailed = Some(account.user.key);
                }
                tx.record(mailed, &Event::MailRequested { kind: wanted.letter }, &visitor.actor())
                    .await?;
                Ok(sent)
            })
            .await?;
        self.post.print_on_terminal(letter);
        pace.await;
        Ok(())
    }

    /// A live link that belongs at the route of `kind`. Looking uses nothing up.
    pub(super) async fn look_up(
        &self,
        token: &Secret,
        kind: LinkKind,
    ) -> Result<(MailLink, Account)> {
        let reads = self.store.read();
        let link = reads.mail_link(token).await?.filter(|link| link.kind.route() == kind.route());
        let link = link.ok_or(Code::LinkExpired)?;
        let user = reads.user(link.user).await?.ok_or(Code::LinkExpired)?;
        let account = still_holds(&link, Some(reads.account(user).await?), self.store.now())?;
        Ok((link, account))
    }
}
