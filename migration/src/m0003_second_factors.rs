use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{
    big_integer, big_integer_null, boolean, integer, json, text, text_null,
};

use crate::schema::{create, index, serial_key, unique, user_table};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let on_trust = boolean("on_trust").default(false).take();
        manager.alter_table(Table::alter().table("sessions").add_column(on_trust).take()).await?;
        let indexes = vec![
            unique("passkeys", &["credential_id"]),
            index("passkeys", &["user_key"]),
            index("recovery_codes", &["user_key"]),
            index("trusted_browsers", &["cookie_hash"]),
            index("trusted_browsers", &["user_key"]),
        ];
        create(manager, tables(), indexes).await
    }
}

fn tables() -> Vec<TableCreateStatement> {
    vec![
        user_table(
            "authenticators",
            [
                text("sealed"),
                big_integer("last_step"),
                integer("failures"),
                big_integer_null("failed_at"),
                big_integer("created_at"),
            ],
        )
        .primary_key(Index::create().col("user_key"))
        .take(),
        user_table(
            "passkeys",
            [
                serial_key(),
                text("name"),
                text("credential_id"),
                text("handle"),
                json("record"),
                big_integer("created_at"),
                big_integer_null("last_used_at"),
            ],
        ),
        user_table("recovery_codes", [text("hash").primary_key().take()]),
        user_table(
            "trusted_browsers",
            [
                serial_key(),
                text("cookie_hash"),
                big_integer("epoch"),
                text_null("ip"),
                text_null("user_agent"),
                big_integer("expires_at"),
            ],
        ),
    ]
}
