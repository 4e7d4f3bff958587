//! Taking things from a locked account, whether its owner asks or an admin does.

use super::last_admin;
use super::post::Post;
use crate::domain::mail::LetterKind;
use crate::domain::{Account, Client, Event, Identity, Result};
use crate::store::sql::{Sids, Tx};

/// `by` is whoever asked: a user's id, an admin or a provider. Only an admin's address is recorded.
pub async fn delete_account(
    tx: &Tx,
    post: &Post,
    account: &Account,
    by: &str,
    admin: &Client,
) -> Result<()> {
    last_admin::require_another(tx, account).await?;
    tx.remove_user(account.user.key).await?;
    post.notify(tx, account, LetterKind::Deleted, None).await?;
    let event = Event::UserDeleted { id: account.user.id.clone(), by: by.to_owned() };
    tx.record(None, &event, admin).await
}

/// `sids` end too: whoever came in that way may since have signed in by another.
pub async fn unlink(
    tx: &Tx,
    account: &mut Account,
    identity: Identity,
    sids: Sids<'_>,
    client: &Client,
) -> Result<()> {
    let key = account.user.key;
    tx.remove_identity(key, &identity).await?;
    tx.void_and_sign_out(&mut account.user, sids).await?;
    let event =
        Event::IdentityUnlinked { provider: identity.at.provider, subject: identity.at.subject };
    tx.record(Some(key), &event, client).await
}
