use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer_null, text_null};

use crate::schema::index;

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for column in [text_null("disabled_reason"), big_integer_null("disabled_until")] {
            manager.alter_table(Table::alter().table("users").add_column(column).take()).await?;
        }
        let has_end = Expr::col("disabled_until").is_not_null();
        manager.create_index(index("users", &["disabled_until"]).and_where(has_end).take()).await
    }
}
