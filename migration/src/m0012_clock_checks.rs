use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, integer};

use crate::schema::{create, table};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let columns =
            [integer("key").primary_key().take(), big_integer("believed_at"), integer("doubts")];
        create(manager, vec![table("clock_checks", columns)], Vec::new()).await
    }
}
