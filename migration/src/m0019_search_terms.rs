//! Marks every user for a rebuild of their search terms, which maintenance then does in batches.

use sea_orm_migration::prelude::*;

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let mark = "INSERT INTO search_terms (term, user_key) \
                    SELECT ' ', key FROM users WHERE merged_into IS NULL";
        manager.get_connection().execute_unprepared(mark).await.map(drop)
    }
}
