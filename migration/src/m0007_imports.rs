use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, text};

use crate::schema::{create, table, user_table};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let tables = vec![
            user_table("imports", [big_integer("epoch"), text("mark")])
                .primary_key(Index::create().col("user_key"))
                .take(),
            table("retired_ids", [text("id_hash").primary_key().take()]),
        ];
        create(manager, tables, Vec::new()).await
    }
}
