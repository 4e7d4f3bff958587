//! There is always someone left who can run the place.

use crate::domain::user::Account;
use crate::domain::{ErrorCode, Result};
use crate::store::sql::engine::Tx;

/// Before a locked account is deleted, disabled, demoted or merged away. The other admins are locked too, so that two
/// cannot each leave it to the other.
pub async fn require_another(tx: &Tx, leaving: &Account) -> Result<()> {
    if !leaving.is_admin() || leaving.user.disabled {
        return Ok(());
    }
    let admins = tx.lock_users(&tx.users_with_role(Account::ADMIN_ROLE).await?).await?;
    match admins.iter().any(|admin| admin.key != leaving.user.key && !admin.disabled) {
        true => Ok(()),
        false => Err(ErrorCode::LastAdmin.into()),
    }
}
