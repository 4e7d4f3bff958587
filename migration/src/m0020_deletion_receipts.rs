use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, text};

use crate::schema::{create, table};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let columns = [text("code").primary_key().take(), big_integer("deleted_at")];
        create(manager, vec![table("deletion_receipts", columns)], Vec::new()).await
    }
}
