use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, big_integer_null, boolean, json, text, text_null};

use crate::schema::{create, index, keyed_only, serial_key, table, unique, user_table};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        create(manager, tables(manager.get_database_backend()), indexes()).await
    }
}

fn tables(backend: sea_orm::DbBackend) -> Vec<TableCreateStatement> {
    let by_user_and_name = || Index::create().col("user_key").col("name").take();
    vec![
        table(
            "users",
            [
                serial_key(),
                text("id"),
                text_null("username"),
                text_null("username_canonical"),
                text_null("name"),
                text_null("nickname"),
                text_null("picture"),
                text_null("lang"),
                boolean("disabled"),
                text("origin"),
                big_integer("epoch"),
                big_integer("created_at"),
                big_integer_null("last_sign_in_at"),
                big_integer_null("merged_into"),
                boolean("has_aliases"),
            ],
        )
        .foreign_key(
            ForeignKey::create()
                .from("users", "merged_into")
                .to("users", "key")
                .on_delete(ForeignKeyAction::Cascade),
        )
        .take(),
        user_table(
            "emails",
            [
                serial_key(),
                text("address"),
                text("canonical"),
                text("standing"),
                boolean("is_primary"),
                big_integer("created_at"),
            ],
        ),
        user_table(
            "identities",
            [
                serial_key(),
                text("authority"),
                text("subject"),
                text("provider"),
                text("rule"),
                json("profile"),
                text("entitlements"),
                big_integer("created_at"),
                big_integer("last_used_at"),
            ],
        ),
        keyed_only(
            backend,
            user_table("roles", [text("name"), text("source")])
                .primary_key(&mut by_user_and_name()),
        ),
        user_table("claims", [text("name"), json("value"), text("source")])
            .primary_key(&mut by_user_and_name())
            .take(),
        user_table(
            "sessions",
            [
                text("sid").primary_key().take(),
                text("cookie_hash"),
                big_integer("auth_time"),
                json("amr"),
                text_null("idp"),
                text_null("ip"),
                text_null("user_agent"),
                big_integer("last_seen_at"),
            ],
        ),
        table(
            "signing_keys",
            [
                text("kid").primary_key().take(),
                text("algorithm"),
                big_integer("generation"),
                text("sealed"),
                big_integer("created_at"),
                big_integer("ready_at"),
                big_integer_null("signs_from"),
                big_integer("longest_token_seconds"),
            ],
        ),
        table(
            "events",
            [
                serial_key(),
                big_integer("at"),
                text("kind"),
                big_integer_null("user_key"),
                json("detail"),
                text_null("ip"),
                text_null("actor"),
            ],
        ),
    ]
}

fn indexes() -> Vec<IndexCreateStatement> {
    vec![
        unique("users", &["id"]),
        unique("users", &["username_canonical"]),
        unique("emails", &["canonical"]),
        index("emails", &["user_key"]),
        unique("identities", &["authority", "subject"]),
        index("identities", &["user_key"]),
        unique("sessions", &["cookie_hash"]),
        index("sessions", &["user_key"]),
        unique("signing_keys", &["algorithm", "generation"]),
        index("events", &["user_key", "key"]),
    ]
}
