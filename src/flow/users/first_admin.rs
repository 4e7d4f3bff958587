//! `accounts.first_admin`: the address that gets `braid:admin` while nobody has the role.

use crate::domain::audit::Event;
use crate::domain::user::{Account, Email, EntitlementSource, Standing, UserKey};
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

/// For a locked user who is signing in.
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
