//! Taking things from a locked account, whether its owner asks or an admin does.

use super::last_admin;
use crate::domain::audit::Event;
use crate::domain::messaging::LetterKind;
use crate::domain::oauth::Grant;
use crate::domain::user::{Account, Identity, User};
use crate::domain::{Client, Result};
use crate::flow::messaging::Post;
use crate::store::sql::engine::Tx;
use crate::store::sql::signin::Sids;
use crate::support::Timestamp;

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
    tx.add_disconnection(key, &identity.at.authority).await?;
    tx.void_and_sign_out(&mut account.user, sids).await?;
    let event =
        Event::IdentityUnlinked { provider: identity.at.provider, subject: identity.at.subject };
    tx.record(Some(key), &event, client).await
}

/// Ends the sessions and grants, a device's among them, that used this identity before `before`.
pub async fn end_sessions_that_used(
    tx: &Tx,
    user: &mut User,
    identity: i64,
    before: Timestamp,
) -> Result<()> {
    let mut sessions = tx.sessions(user.key).await?;
    sessions.extend(tx.live_grants(user.key, tx.now).await?.iter().map(Grant::session));
    sessions.retain(|session| {
        let mut used = session.authentication.used_identities.iter();
        used.any(|used| used.key == identity && used.at < before)
    });
    for session in &sessions {
        tx.end_sessions(user.key, Sids::One(&session.sid)).await?;
    }
    // A device that was allowed and has not fetched its tokens yet has no grant, and holds the epoch.
    tx.raise_epoch(user).await
}
