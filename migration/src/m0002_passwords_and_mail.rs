use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{
    big_integer, big_integer_null, boolean, integer, json, text, text_null,
};

use crate::schema::{create, index, serial_key, table, user_table};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for column in ["phone", "address"] {
            manager
                .alter_table(Table::alter().table("users").add_column(text_null(column)).take())
                .await?;
        }
        let remember = boolean("remember").default(true).take();
        manager.alter_table(Table::alter().table("sessions").add_column(remember).take()).await?;
        let indexes =
            vec![index("mail_links", &["user_key"]), index("outbox", &["kind", "due_at"])];
        create(manager, tables(), indexes).await
    }
}

fn tables() -> Vec<TableCreateStatement> {
    vec![
        user_table(
            "passwords",
            [
                text("hash"),
                text("stamp"),
                integer("failures"),
                big_integer_null("failures_since"),
                text_null("registered_in"),
            ],
        )
        .primary_key(Index::create().col("user_key"))
        .take(),
        user_table(
            "mail_links",
            [
                text("token_hash").primary_key().take(),
                text("kind"),
                big_integer("epoch"),
                text_null("email"),
                json("destination"),
                big_integer("expires_at"),
            ],
        ),
        table(
            "outbox",
            [
                serial_key(),
                text("kind"),
                text("sealed"),
                integer("tries"),
                big_integer("due_at"),
                big_integer("created_at"),
            ],
        ),
    ]
}
