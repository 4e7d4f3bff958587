//! Lets a stored app be found by its id and by its origins without reading all of them.

use std::collections::BTreeSet;

use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{boolean, integer, text};
use serde_json::Value;
use url::Url;

use crate::schema::{create, index, table};

#[derive(DeriveMigrationName)]
pub struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let column = boolean("has_password_grant").default(false).take();
        manager.alter_table(Table::alter().table("apps").add_column(column).take()).await?;
        let mut app = ForeignKey::create();
        app.from("app_origins", "app").to("apps", "id").on_delete(ForeignKeyAction::Cascade);
        let origins = table("app_origins", [text("origin"), integer("precedence"), text("app")])
            .primary_key(Index::create().col("origin").col("precedence").col("app"))
            .foreign_key(&mut app)
            .take();
        let indexes = vec![index("app_origins", &["app"]), index("apps", &["has_password_grant"])];
        create(manager, vec![origins], indexes).await?;

        let db = manager.get_connection();
        db.execute_unprepared("CREATE INDEX apps_by_lower_id ON apps (lower(id))").await?;
        for row in db.query_all(Query::select().columns(["id", "settings"]).from("apps")).await? {
            fill_in(manager, &row.try_get::<String>("", "id")?, &row.try_get("", "settings")?)
                .await?;
        }
        Ok(())
    }
}

async fn fill_in(manager: &SchemaManager<'_>, app: &str, settings: &Value) -> Result<(), DbErr> {
    let list = |name: &str| -> Vec<&str> {
        settings[name].as_array().into_iter().flatten().filter_map(Value::as_str).collect()
    };
    let db = manager.get_connection();
    if list("grants").contains(&"password") {
        let mut update = Query::update();
        update.table("apps").value("has_password_grant", true).and_where(Expr::col("id").eq(app));
        db.execute(&update).await?;
    }
    let precedence = match settings["thirdParty"] == true {
        true => 0,
        false if list("scopes").contains(&"account") => 2,
        false => 1,
    };
    let origins: BTreeSet<String> = (list("redirectUris").into_iter())
        .filter_map(|uri| Url::parse(uri).ok())
        .filter(|url| matches!(url.scheme(), "http" | "https"))
        .map(|url| url.origin().ascii_serialization())
        .collect();
    for origin in origins {
        let mut insert = Query::insert();
        insert.into_table("app_origins").columns(["origin", "precedence", "app"]);
        insert.values_panic([origin.into(), precedence.into(), app.into()]);
        db.execute(&insert).await?;
    }
    Ok(())
}
