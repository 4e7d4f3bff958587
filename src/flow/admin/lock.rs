use crate::domain::user::{Account, UserKey};
use crate::domain::{Code, Result};
use crate::store::sql::engine::Tx;

pub(super) async fn lock(tx: &Tx, user: UserKey) -> Result<Account> {
    tx.lock_account(user).await?.ok_or(Code::NotFound.into())
}
