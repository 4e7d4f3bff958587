use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, text};

use crate::schema::{create, user_table};

#[derive(DeriveMigrationName)]
pub struct Migration;

/// The audit trail names the provider by its id, and not by its authority. An account that was merged
/// away keeps its rows for an undo, and each account that it went into gets them too.
const FROM_AUDIT_TRAIL: &str = "WITH RECURSIVE unlinked (user_key, provider, at) AS ( \
        SELECT user_key, detail ->> 'provider', at FROM events WHERE kind = 'identity.unlinked' \
        UNION SELECT merged_into, provider, at FROM unlinked JOIN users ON users.key = user_key \
        WHERE merged_into IS NOT NULL) \
    INSERT INTO disconnections (user_key, provider, disconnected_at) \
    SELECT user_key, provider, max(at) FROM unlinked WHERE user_key IN (SELECT key FROM users) \
    GROUP BY user_key, provider";

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let table =
            user_table("disconnections", [text("provider"), big_integer("disconnected_at")])
                .primary_key(Index::create().col("user_key").col("provider"))
                .take();
        create(manager, vec![table], Vec::new()).await?;
        manager.get_connection().execute_unprepared(FROM_AUDIT_TRAIL).await.map(drop)
    }
}
