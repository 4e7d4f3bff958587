use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, text};

use crate::schema::{create, index, table};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let columns =
            [text("key").primary_key().take(), big_integer("total"), big_integer("expires_at")];
        let tables = vec![table("guess_counts", columns)];
        create(manager, tables, vec![index("guess_counts", &["expires_at"])]).await
    }
}
