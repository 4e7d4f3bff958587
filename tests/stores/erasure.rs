//! Deleted personal data does not stay in SQLite's files.

use crate::harness::*;

const EMAIL: &str = "wilhelmina.featherstone@example.com";
/// Long enough not to occur by chance in a sealed key.
const TRACES: [&str; 3] = ["wilhelmina", "featherstone", "maximiliana"];

async fn on_sqlite() -> World {
    World::on(Backend::default(), Folder::new(), TestClock::default(), "", "").await
}

/// Read by another process, since closing a file here would release this process's SQLite locks on it.
fn has_traces(folder: &Folder) -> bool {
    let mut grep = std::process::Command::new("grep");
    grep.args(["-riqF", &TRACES.join("\n")]).arg(folder.path().join("data"));
    grep.status().unwrap().success()
}

async fn add_the_user(admin: &Browser) {
    let user = json!({ "email": EMAIL, "name": "Maximiliana Featherstone" });
    admin.call("POST /users", user).await.expect(201);
}

async fn delete_the_user(admin: &Browser) {
    admin.call(&format!("DELETE /users/{EMAIL}"), json!({})).await.expect(204);
}

#[tokio::test]
async fn a_deleted_users_name_and_emails_are_erased_before_the_response() {
    let world = on_sqlite().await;
    let admin = world.admin().await;
    add_the_user(&admin).await;
    admin.change(EMAIL, json!({ "name": "Maximiliana Z. Featherstone" })).await.expect(200);
    assert!(has_traces(&world.folder));
    delete_the_user(&admin).await;
    assert!(!has_traces(&world.folder));
}

#[tokio::test]
async fn a_long_read_does_not_block_a_deletion_and_erasure_follows_it() {
    let world = on_sqlite().await;
    let _program = world.serve_binary(&world.commands());
    let admin = world.admin().await;
    add_the_user(&admin).await;
    let export = world.braid.store.snapshot().await.unwrap();
    assert_eq!(export.count_users().await.unwrap(), 2);
    delete_the_user(&admin).await;
    assert!(has_traces(&world.folder));
    drop(export);
    eventually("no trace is left", async || !has_traces(&world.folder)).await;
}

#[test]
fn data_left_in_free_pages_by_an_earlier_version_is_erased_at_start() {
    let folder = Folder::new();
    folder.run(&format!("user add {EMAIL}")).expect(0);
    folder.run(&format!("user add {ADA}")).expect(0);
    let earlier = rusqlite::Connection::open(folder.path().join("data/braid.db")).unwrap();
    earlier
        .execute_batch(
            "PRAGMA user_version = 0; PRAGMA secure_delete = OFF; PRAGMA foreign_keys = ON;
            DELETE FROM users WHERE key = 1",
        )
        .unwrap();
    drop(earlier);
    assert!(has_traces(&folder));
    assert_has(&folder.run("user list").expect(0).out, ADA);
    assert!(!has_traces(&folder));
}
