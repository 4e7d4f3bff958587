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
            big_integer("identity_key").primary_key().take(),
            text("sealed"),
            big_integer("leased_until"),
        ];
        create(
            manager,
            vec![table("provider_tokens", columns).foreign_key(&mut identity).take()],
            Vec::new(),
        )
        .await
    }
}
