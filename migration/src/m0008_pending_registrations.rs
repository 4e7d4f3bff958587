use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer_null, text_null};

use crate::schema::index;

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for column in [big_integer_null("confirm_by"), text_null("requested_username")] {
            manager.alter_table(Table::alter().table("users").add_column(column).take()).await?;
        }
        let is_unused_registration =
            Expr::cust("origin = 'registration' AND last_sign_in_at IS NULL");
        manager
            .create_index(index("users", &["confirm_by"]).and_where(is_unused_registration).take())
            .await
    }
}
