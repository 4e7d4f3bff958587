use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, big_integer_null, boolean, json, text, text_null};

use crate::schema::{create, index, owner, table, user_table};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        create(manager, tables(), indexes()).await
    }
}

fn tables() -> Vec<TableCreateStatement> {
    vec![
        user_table(
            "grants",
            [
                text("id").primary_key().take(),
                text("app"),
                text("sid"),
                big_integer("auth_time"),
                json("amr"),
                text_null("idp"),
                boolean("on_trust"),
                text_null("acr"),
                json("scopes"),
                json("resources"),
                text_null("refresh_key"),
                big_integer("generation"),
                big_integer("created_at"),
                big_integer("used_at"),
                big_integer("expires_at"),
                boolean("ended"),
            ],
        ),
        user_table("consents", [text("app"), json("scopes"), big_integer("given_at")])
            .primary_key(Index::create().col("user_key").col("app"))
            .take(),
        user_table("session_apps", [text("sid"), text("app")])
            .primary_key(Index::create().col("user_key").col("sid").col("app"))
            .take(),
        table(
            "opaque_tokens",
            [
                text("token_hash").primary_key().take(),
                big_integer_null("user_key"),
                json("claims"),
                big_integer("expires_at"),
            ],
        )
        .foreign_key(&mut owner("opaque_tokens"))
        .take(),
        table("revoked_tokens", [text("jti_hash").primary_key().take(), big_integer("expires_at")]),
    ]
}

fn indexes() -> Vec<IndexCreateStatement> {
    vec![
        index("grants", &["user_key", "sid"]),
        index("grants", &["expires_at"]),
        index("opaque_tokens", &["user_key"]),
        index("opaque_tokens", &["expires_at"]),
        index("revoked_tokens", &["expires_at"]),
    ]
}
