use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{
    big_integer, big_integer_null, boolean, integer, json, text, text_null,
};
use sea_orm_migration::sea_orm::DbBackend;

use crate::schema::{create, index, keyed_only, owner, serial_key, table, unique, user_table};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        create(manager, tables(manager.get_database_backend()), indexes()).await?;
        // A prefix is a range only in byte order, which SQLite has anyway.
        if manager.get_database_backend() == DbBackend::Postgres {
            let in_byte_order =
                r#"ALTER TABLE search_terms ALTER COLUMN term TYPE text COLLATE "C""#;
            manager.get_connection().execute_unprepared(in_byte_order).await?;
        }
        Ok(())
    }
}

fn tables(backend: sea_orm::DbBackend) -> Vec<TableCreateStatement> {
    vec![
        user_table(
            "merges",
            [
                serial_key(),
                big_integer("loser_key"),
                json("moved"),
                boolean("by_admin"),
                big_integer("created_at"),
            ],
        ),
        user_table(
            "help_requests",
            [serial_key(), text("topic"), json("request"), big_integer("created_at")],
        ),
        keyed_only(
            backend,
            user_table("search_terms", [text("term")])
                .primary_key(Index::create().col("term").col("user_key")),
        ),
        table("tallies", [big_integer("day"), text("kind"), text("label"), big_integer("total")])
            .primary_key(Index::create().col("day").col("kind").col("label"))
            .take(),
        table(
            "apps",
            [
                text("id").primary_key().take(),
                json("settings"),
                text_null("secret_hash"),
                big_integer("created_at"),
            ],
        ),
        table("setup_links", [text("token_hash").primary_key().take(), big_integer("expires_at")]),
        table(
            "deliveries",
            [
                serial_key(),
                text("id"),
                text("webhook"),
                big_integer_null("user_key"),
                json("announcement"),
                integer("tries"),
                big_integer("queued_at"),
                big_integer_null("delivered_at"),
                text_null("failure"),
            ],
        )
        .foreign_key(&mut owner("deliveries"))
        .take(),
    ]
}

fn indexes() -> Vec<IndexCreateStatement> {
    vec![
        index("users", &["merged_into"]).and_where(Expr::col("merged_into").is_not_null()).take(),
        index("users", &["disabled", "key"]),
        index("identities", &["provider", "user_key"]),
        index("roles", &["name", "user_key"]),
        index("events", &["kind", "key"]),
        index("sessions", &["last_seen_at"]),
        index("mail_links", &["expires_at"]),
        index("trusted_browsers", &["expires_at"]),
        unique("merges", &["loser_key"]),
        index("merges", &["user_key"]),
        unique("help_requests", &["user_key", "topic"]),
        index("search_terms", &["user_key", "term"]),
        unique("deliveries", &["id"]),
        index("deliveries", &["user_key"]),
        index("deliveries", &["queued_at"]),
    ]
}
