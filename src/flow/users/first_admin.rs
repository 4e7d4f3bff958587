//! `accounts.first_admin`: the email whose owner gets `braid:admin` while no enabled user has that role.

use crate::domain::audit::Event;
use crate::domain::users::{Account, Email, EntitlementSource, Standing, UserKey};
use crate::domain::{Actor, ClientInfo, Result};
use crate::store::sql::engine::{Reads, Tx};

pub async fn has_admin(reads: &Reads) -> Result<bool> {
    for key in reads.users_with_role(Account::ADMIN_ROLE).await? {
        if reads.user(key).await?.is_some_and(|user| !user.disabled) {
            return Ok(true);
        }
    }
    Ok(false)
}

pub async fn has_verified(reads: &Reads, user: UserKey, email: &Email) -> Result<bool> {
    Ok(reads.email_owner(email).await? == Some((user, Standing::Verified)))
}

/// Grants the admin role if the user has verified `email` and there is no admin. Called during a
/// sign-in, with the user locked.
pub async fn promote_if_due(
    tx: &Tx,
    user: UserKey,
    email: &Email,
    client: &ClientInfo,
) -> Result<()> {
    if !has_verified(tx, user, email).await? || has_admin(tx).await? {
        return Ok(());
    }
    let added = vec![Account::ADMIN_ROLE.to_owned()];
    tx.add_roles(user, &added, EntitlementSource::Admin).await?;
    let actor = Actor::FirstAdmin(client.clone());
    tx.record(Some(user), &Event::RolesChanged { added, removed: Vec::new() }, &actor).await
}
