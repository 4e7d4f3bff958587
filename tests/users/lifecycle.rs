//! The lifecycle registry agrees with the schema, so that no table is forgotten when a user is
//! deleted, merged or exported, when rows expire, or when the master secret changes.

use std::collections::BTreeSet;

use braid::config::DatabaseLocation;
use braid::domain::users::UserRecord;
use braid::store::sql::engine::Database;
use braid::store::sql::lifecycle::{Export, OWNER_COLUMN, Owner, TABLES};

use crate::harness::files_under;

/// A migrated SQLite database, whichever one the other tests run on.
struct Schema {
    database: rusqlite::Connection,
    _folder: tempfile::TempDir,
}

impl Schema {
    async fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("braid.db");
        let database = Database::connect(&DatabaseLocation::Sqlite(path.clone())).await.unwrap();
        database.migrate().await.unwrap();
        database.close().await;
        Self { database: rusqlite::Connection::open(path).unwrap(), _folder: folder }
    }

    fn names(&self, sql: &str) -> BTreeSet<String> {
        let mut statement = self.database.prepare(sql).unwrap();
        statement.query_map([], |row| row.get(0)).unwrap().map(|name| name.unwrap()).collect()
    }

    fn columns(&self, table: &str) -> BTreeSet<String> {
        self.names(&format!("SELECT name FROM pragma_table_info('{table}')"))
    }

    /// The tables whose deletions cascade to this one.
    fn parents(&self, table: &str) -> BTreeSet<String> {
        self.names(&format!(
            "SELECT \"table\" FROM pragma_foreign_key_list('{table}') WHERE on_delete = 'CASCADE'"
        ))
    }
}

#[tokio::test]
async fn every_table_is_in_the_registry() {
    let schema = Schema::new().await;
    let mut tables = schema.names("SELECT name FROM sqlite_schema WHERE type = 'table'");
    tables.retain(|name| !["seaql_migrations", "sqlite_sequence"].contains(&name.as_str()));
    for table in TABLES.iter() {
        assert!(
            tables.remove(table.name),
            "{} is registered twice, or has no migration",
            table.name
        );
    }
    assert!(tables.is_empty(), "add {tables:?} to src/store/sql/lifecycle/registry.rs");
}

#[tokio::test]
async fn rows_that_belong_to_a_user_are_registered_so_and_are_deleted_with_the_user() {
    let schema = Schema::new().await;
    for table in TABLES.iter().filter(|table| table.name != "users") {
        let name = table.name;
        let parents = schema.parents(name);
        let has_owner = schema.columns(name).contains(OWNER_COLUMN);
        match table.owner {
            // `erase_events` deletes these, and keeps what admins did.
            Owner::User { .. } if name == "events" => {}
            Owner::User { .. } => {
                assert!(has_owner && parents.contains("users"), "make {name} with `user_table`");
            }
            Owner::RowOf(parent) => {
                assert!(!has_owner && parents.contains(parent), "{name} does not follow {parent}");
            }
            Owner::Nobody => assert!(!has_owner && parents.is_empty(), "{name} has an owner"),
        }
    }
}

#[test]
fn each_registered_export_can_be_carried_out() {
    let line = serde_json::to_value(UserRecord::default()).unwrap();
    for table in TABLES.iter() {
        let Owner::User { export, .. } = &table.owner else { continue };
        match export {
            Export::Field(field) => assert!(line.get(field).is_some(), "an export has no {field}"),
            // Another installation has another master secret, and could not open the value.
            Export::Rows(_) => assert!(table.sealed.is_none(), "{} needs a field", table.name),
            Export::Omit(reason) => {
                assert!(!reason.is_empty(), "say why {} is left out", table.name)
            }
        }
    }
}

#[tokio::test]
async fn every_column_that_is_sealed_or_expires_is_registered() {
    let schema = Schema::new().await;
    for table in TABLES.iter() {
        let sealed = table.sealed.as_ref().map(|sealed| sealed.column);
        for column in schema.columns(table.name) {
            let place = format!("{}.{column}", table.name);
            assert!(
                !column.contains("sealed") || sealed == Some(&column),
                "{place} is not resealed"
            );
            assert!(column != "expires_at" || table.expiry.is_some(), "{place} is not swept");
        }
    }
}

/// This finds a sealed column whatever it is called. A file of queries is named after its table.
#[test]
fn every_file_of_queries_that_seals_a_value_has_a_sealed_column_registered() {
    let queries = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/store/sql");
    let mut sealing = BTreeSet::new();
    for path in files_under(&queries) {
        let code: String = std::fs::read_to_string(&path).unwrap().split_whitespace().collect();
        if code.contains("sealer.seal") && !path.ends_with("resealing.rs") {
            sealing.insert(path.file_stem().unwrap().to_str().unwrap().to_owned());
        }
    }
    let registered = TABLES.iter().filter(|table| table.sealed.is_some());
    assert_eq!(sealing, registered.map(|table| table.name.to_owned()).collect());
}
