use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::text_null;
use sea_orm_migration::sea_orm::DbBackend;

use crate::schema::index;

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let column = text_null("base_mailbox");
        manager.alter_table(Table::alter().table("emails").add_column(column).take()).await?;

        // The same rule as `Email::base_mailbox`, for the rows that exist.
        let find = match manager.get_database_backend() {
            DbBackend::Postgres => "strpos",
            _ => "instr",
        };
        let local_part =
            format!("substr(canonical, 1, {find}(replace(canonical, '+', '@'), '@') - 1)");
        let at_domain = format!("substr(canonical, {find}(canonical, '@'))");
        let base_mailbox = format!(
            "CASE WHEN {at_domain} IN ('@gmail.com', '@googlemail.com')
                THEN replace({local_part}, '.', '') || '@gmail.com'
                ELSE {local_part} || {at_domain} END"
        );
        let fill = format!(
            "UPDATE emails SET base_mailbox = {base_mailbox}
             WHERE canonical NOT LIKE '+%' AND canonical <> {base_mailbox}"
        );
        manager.get_connection().execute_unprepared(&fill).await?;

        let is_set = Expr::col("base_mailbox").is_not_null();
        manager.create_index(index("emails", &["base_mailbox"]).and_where(is_set).take()).await
    }
}
