//! What happens to a pending registration: it is confirmed and gets its username, is corrected, or expires.

use std::time::Duration;

use super::service::Users;
use crate::domain::audit::Event;
use crate::domain::signin::linking::LinkingPolicy;
use crate::domain::users::{Account, EntitlementSource, FirstPassword, User};
use crate::domain::{Actor, Result};
use crate::store::sql::engine::{Store, Tx};

pub const CONFIRM_WITHIN: Duration = Duration::from_secs(7 * 24 * 3600);
const BATCH: u64 = 100;

/// Gives the user the username that they asked for when registering, if it is still free.
///
/// A registration reserves no username until it is confirmed. If it did, a second registration with
/// that username would reveal whether the first one's email had been free.
pub async fn reserve_username(tx: &Tx, user: &mut User, actor: &Actor) -> Result<()> {
    let Some(username) = user.requested_username.clone() else { return Ok(()) };
    tx.set_requested_username(user, None).await?;
    if user.details.username.is_some() || tx.user_by_username(&username).await?.is_some() {
        return Ok(());
    }
    user.details.username = Some(username);
    tx.save_profile(user).await?;
    tx.record(Some(user.key), &Event::UserUpdated {}, actor).await
}

/// An unconfirmed registration is kept if an admin has disabled it or given it a role or claim, or
/// if it has a live link that its owner may be about to open.
async fn may_expire(tx: &Tx, account: &Account, policy: &LinkingPolicy) -> Result<bool> {
    let key = account.user.key;
    let has_admins_grant = account
        .role_sources
        .values()
        .chain(account.claim_sources.values())
        .any(|by| *by == EntitlementSource::Admin);
    Ok(policy.awaits_confirmation(account)
        && !account.user.disabled
        && !has_admins_grant
        && !tx.has_live_mail_link(key, tx.now).await?)
}

/// Deletes a batch of registrations that were not confirmed in time. Returns whether there may be more.
pub async fn expire(store: &Store, policy: &LinkingPolicy, users: &Users) -> Result<bool> {
    store
        .write(|tx| async move {
            let next_deadline = tx.now + CONFIRM_WITHIN;
            if policy.require_confirmed_email && policy.can_mail {
                tx.set_missing_confirmation_deadlines(next_deadline).await?;
            }
            let overdue = tx.overdue_registrations(tx.now, BATCH).await?;
            for user in tx.lock_users(&overdue).await? {
                let account = tx.account(user).await?;
                if may_expire(&tx, &account, policy).await? {
                    users.delete(&tx, &account, &Actor::System).await?;
                } else {
                    tx.set_confirmation_deadline(account.user.key, next_deadline).await?;
                }
            }
            Ok(overdue.len() as u64 == BATCH)
        })
        .await
}

/// Replaces the profile and password of an unconfirmed registration when the same person registers
/// again. Nobody can have signed in with the old password, so no session has to end.
pub async fn correct_registration(
    tx: &Tx,
    user: &User,
    password: &FirstPassword,
    actor: &Actor,
) -> Result<()> {
    tx.save_profile(user).await?;
    tx.set_password(user.key, &password.hash, password.registered_in.as_deref()).await?;
    tx.record(Some(user.key), &Event::UserUpdated {}, actor).await
}
