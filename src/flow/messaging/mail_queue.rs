//! Puts mail in the outbox, in the transaction that it is about.

use std::sync::Arc;

use derive_new::new;

use crate::domain::messaging::{Letter, LetterKind, LinkKind, MailLink};
use crate::domain::signin::Destination;
use crate::domain::user::{Account, Email, User};
use crate::domain::{Code, PublicUrl, Result};
use crate::store::sql::engine::Tx;
use crate::support::Secret;

#[derive(Clone, new)]
pub struct Post {
    url: PublicUrl,
    /// Whether `mail.url` is set.
    enabled: bool,
    /// Present while a site without mail is tried out on the operator's own machine.
    terminal: Option<LinkPrinter>,
}

/// Shows the operator a registration's link, in place of mailing it.
pub type LinkPrinter = Arc<dyn Fn(&Letter) + Send + Sync>;

/// What a single-use link does, and where it leads afterwards.
pub struct NewLink<'a> {
    pub kind: LinkKind,
    pub user: &'a User,
    pub destination: &'a Destination,
}

impl Post {
    pub fn is_enabled(&self) -> bool {
        self.enabled
    }

    pub fn require_enabled(&self) -> Result<()> {
        if self.enabled { Ok(()) } else { Err(Code::MailOff.into()) }
    }

    /// Whether a registration's link can reach anyone.
    pub fn can_confirm_registrations(&self) -> bool {
        self.enabled || self.terminal.is_some()
    }

    /// Call it after the commit, since a transaction may run more than once.
    pub(in crate::flow) fn print_on_terminal(&self, letter: Option<Letter>) {
        if let (Some(print), Some(letter)) = (&self.terminal, letter) {
            print(&letter);
        }
    }

    pub(in crate::flow) async fn send(&self, tx: &Tx, letter: &Letter) -> Result<()> {
        if self.enabled && letter.to.is_mailable() { tx.queue(letter).await } else { Ok(()) }
    }

    /// `mailbox` is where the link will be sent, if opening it is to show that.
    pub(in crate::flow) async fn make_link(
        &self,
        tx: &Tx,
        new: &NewLink<'_>,
        mailbox: Option<&Email>,
    ) -> Result<String> {
        let token = Secret::random();
        let link = MailLink {
            kind: new.kind,
            user: new.user.key,
            epoch: new.user.epoch,
            email: mailbox.cloned(),
            destination: new.destination.clone(),
            expires: tx.now + new.kind.lifetime(),
        };
        tx.add_mail_link(&token, &link).await?;
        Ok(self.url.with_query(new.kind.route(), &[("token", token.expose())]))
    }

    pub(in crate::flow) async fn send_link(
        &self,
        tx: &Tx,
        letter: Letter,
        link: NewLink<'_>,
    ) -> Result<Letter> {
        let url = Some(self.make_link(tx, &link, Some(&letter.to)).await?);
        let letter = Letter { url, ..letter };
        self.send(tx, &letter).await?;
        Ok(letter)
    }

    pub(in crate::flow) fn after_confirming(&self) -> Destination {
        Destination::Url(self.url.to("/account?notice=email_confirmed"))
    }

    /// If the user's primary address was never confirmed.
    pub(in crate::flow) async fn ask_to_confirm(&self, tx: &Tx, user: &User) -> Result<()> {
        let emails = tx.emails(user.key).await?;
        let Some(own) =
            emails.iter().find(|own| own.primary && !own.standing.is_confirmed() && self.enabled)
        else {
            return Ok(());
        };
        let destination = &self.after_confirming();
        let letter = Letter::new(LetterKind::ConfirmAddress, &own.email, user.lang.as_deref());
        self.send_link(tx, letter, NewLink { kind: LinkKind::Confirm, user, destination })
            .await
            .map(drop)
    }

    /// Tells the owner of a change. An address that was never confirmed may be a stranger's, and gets nothing.
    pub(in crate::flow) async fn notify(
        &self,
        tx: &Tx,
        account: &Account,
        kind: LetterKind,
        about: Option<&str>,
    ) -> Result<()> {
        let Some(primary) = account.primary_email().filter(|own| own.standing.is_confirmed())
        else {
            return Ok(());
        };
        let letter = Letter {
            url: (kind != LetterKind::Deleted).then(|| self.url.to("/account")),
            about: about.map(str::to_owned),
            ..Letter::new(kind, &primary.email, account.user.lang.as_deref()).greeting(account)
        };
        self.send(tx, &letter).await
    }
}
