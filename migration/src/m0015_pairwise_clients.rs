use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::text;

use crate::schema::{create, table};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let clients =
            table("pairwise_clients", [text("authority"), text("client_id"), text("provider")])
                .primary_key(Index::create().col("authority").col("client_id").col("provider"))
                .take();
        create(manager, vec![clients], Vec::new()).await
    }
}
