use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::text;

use crate::schema::{create, user_table};

#[derive(DeriveMigrationName)]
pub struct Migration;

/// The audit trail names the provider by its id, and not by its authority.
const FROM_AUDIT_TRAIL: &str = "INSERT INTO disconnections (user_key, provider) \
    SELECT DISTINCT user_key, detail ->> 'provider' FROM events \
    WHERE kind = 'identity.unlinked' AND user_key IN (SELECT key FROM users)";

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let table = user_table("disconnections", [text("provider")])
            .primary_key(Index::create().col("user_key").col("provider"))
            .take();
        create(manager, vec![table], Vec::new()).await?;
        manager.get_connection().execute_unprepared(FROM_AUDIT_TRAIL).await.map(drop)
    }
}
