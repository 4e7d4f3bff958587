//! Taking things from a locked account, whether its owner asks or an admin does.

use crate::domain::audit::Event;
use crate::domain::oauth::Grant;
use crate::domain::user::{Account, Identity, User};
use crate::domain::{Actor, Result};
use crate::store::sql::engine::Tx;
use crate::store::sql::signin::SessionSelector;
use crate::support::Timestamp;

/// Every session ends, because whoever came in by this identity may since have signed in by another.
pub async fn unlink(
    tx: &Tx,
    account: &mut Account,
    identity: Identity,
    actor: &Actor,
) -> Result<()> {
    let key = account.user.key;
    tx.remove_identity(key, &identity, actor).await?;
    tx.add_disconnection(key, &identity.at.authority).await?;
    tx.invalidate_and_sign_out(&mut account.user, SessionSelector::All).await?;
    let event =
        Event::IdentityUnlinked { provider: identity.at.provider, subject: identity.at.subject };
    tx.record(Some(key), &event, actor).await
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
        tx.end_sessions(user.key, SessionSelector::One(&session.sid)).await?;
    }
    // A device that was allowed and has not fetched its tokens yet has no grant, and holds the epoch.
    tx.raise_epoch(user).await
}
