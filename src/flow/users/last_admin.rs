//! Makes sure that at least one enabled admin remains.

use crate::domain::users::{Account, User};
use crate::domain::{ErrorCode, Result};
use crate::store::sql::engine::Tx;

/// Fails if `leaving` is the last enabled admin. Call it, with the account locked, before the
/// account is deleted, disabled, demoted or merged into another. The other admins are locked too,
/// so that two admins who leave at the same time cannot each count on the other to remain.
pub async fn require_another(tx: &Tx, leaving: &Account) -> Result<()> {
    if !leaving.is_admin() || leaving.user.disabled {
        return Ok(());
    }
    let admins = tx.lock_users(&tx.users_with_role(Account::ADMIN_ROLE).await?).await?;
    let remains = |admin: &User| !admin.disabled && admin.delete_at.is_none();
    match admins.iter().any(|admin| admin.key != leaving.user.key && remains(admin)) {
        true => Ok(()),
        false => Err(ErrorCode::LastAdmin.into()),
    }
}
