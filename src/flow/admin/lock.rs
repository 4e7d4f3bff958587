use crate::domain::users::{Account, UserKey};
use crate::domain::{ErrorCode, Result};
use crate::store::sql::engine::Tx;

pub(super) async fn lock(tx: &Tx, user: UserKey) -> Result<Account> {
    tx.lock_account(user).await?.ok_or(ErrorCode::NotFound.into())
}
