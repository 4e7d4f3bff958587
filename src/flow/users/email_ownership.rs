//! What changes when the holder of a mailbox turns up. The accounts passed in are locked.

use super::signin_methods::Ways;
use crate::domain::audit::Event;
use crate::domain::connection::Profile;
use crate::domain::user::{Account, Address, Email, NewUser, User};
use crate::domain::{Client, Result, Visitor};
use crate::store::sql::engine::{Reads, Tx};

/// Whether this is the browser that made a registration which is still unconfirmed.
pub async fn registered_here(reads: &Reads, account: &Account, visitor: &Visitor) -> Result<bool> {
    if !account.is_unconfirmed_registration() {
        return Ok(false);
    }
    let mark = reads.password(account.user.key).await?.and_then(|password| password.registered_in);
    Ok(mark.is_some_and(|mark| visitor.browser.has_mark(&mark)))
}

/// Whether it is a registration that someone else may have made.
pub async fn is_strangers(reads: &Reads, account: &Account, visitor: &Visitor) -> Result<bool> {
    Ok(account.is_unconfirmed_registration() && !registered_here(reads, account, visitor).await?)
}

pub async fn verify_address(tx: &Tx, user: &User, email: &Email, client: &Client) -> Result<()> {
    if tx.mark_verified(user.key, email).await? {
        tx.record(Some(user.key), &Event::EmailVerified { email: email.clone() }, client).await?;
    }
    Ok(())
}

/// Empties a registration that nobody confirmed, so that nothing of its maker's is left in it.
pub async fn claim(
    tx: &Tx,
    user: &mut User,
    address: Option<Address>,
    profile: &Profile,
    client: &Client,
) -> Result<()> {
    let NewUser { details, picture, .. } = NewUser::new(user.origin, address, profile);
    (user.details, user.picture) = (details, picture);
    tx.save_profile(user).await?;
    tx.set_requested_username(user, None).await?;
    tx.remove_password(user.key).await?;
    tx.raise_epoch(user).await?;
    tx.record(Some(user.key), &Event::UserClaimed {}, client).await
}

/// Takes an address from an account that never verified it. The account is kept.
pub async fn take_address(
    tx: &Tx,
    mut from: Account,
    email: &Email,
    ways: &Ways,
    client: &Client,
) -> Result<()> {
    tx.remove_email(from.user.key, email).await?;
    from.emails.retain(|own| own.email != *email);
    if let (None, Some(next)) = (from.primary_email(), from.emails.first()) {
        tx.make_primary(from.user.key, &next.email).await?;
    }
    tx.raise_epoch(&mut from.user).await?;
    let event = Event::EmailTaken { email: email.clone(), stranded: !ways.reach(&from) };
    tx.record(Some(from.user.key), &event, client).await
}
