use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, text};

use crate::schema::{create, table};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let mut identity = ForeignKey::create();
        identity
            .from("provider_tokens", "identity_key")
            .to("identities", "key")
            .on_delete(ForeignKeyAction::Cascade);
        let columns = [
            big_integer("identity_key"),
            text("client_id"),
            text("sealed"),
            big_integer("leased_until"),
        ];
        let mut tokens = table("provider_tokens", columns);
        tokens
            .primary_key(Index::create().col("identity_key").col("client_id"))
            .foreign_key(&mut identity);
        create(manager, vec![tokens], Vec::new()).await
    }
}
