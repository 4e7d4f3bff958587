use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::json_null;
use sea_orm_migration::sea_orm::DbBackend;

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let (array, object) = match manager.get_database_backend() {
            DbBackend::Postgres => ("json_agg", "json_build_object"),
            _ => ("json_group_array", "json_object"),
        };
        for table in ["sessions", "grants"] {
            let column = json_null("used_identities");
            manager.alter_table(Table::alter().table(table).add_column(column).take()).await?;
            // An existing row names only its provider, so it has used its user's identities there.
            let fill = format!(
                "UPDATE {table} SET used_identities = (\
                   SELECT {array}({object}('key', identities.key, 'at', {table}.auth_time)) \
                   FROM identities \
                   WHERE identities.user_key = {table}.user_key AND identities.provider = {table}.idp\
                 ) WHERE idp IS NOT NULL"
            );
            manager.get_connection().execute_unprepared(&fill).await?;
        }
        Ok(())
    }
}
