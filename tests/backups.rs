//! `braid backup`, and restoring as the manual says.

use crate::harness::*;

#[tokio::test]
async fn a_copy_made_under_writes_restores_with_its_keys_and_sessions() {
    let mut folder = Folder::new();
    folder.set("BRAID_SERVER__LISTEN", "127.0.0.1:0");
    folder
        .run_with_input(&format!("user add {ADA} --role braid:admin --password-stdin"), PASSWORD)
        .expect(0);
    let mut server = folder.spawn("serve");
    let url = server.line_after("public URL ");
    let ada = Browser::at(&url);
    ada.post_json("/api/auth/login", json!({ "email": ADA, "password": PASSWORD }))
        .await
        .expect(200);
    let add = async |n: u32| {
        ada.call("POST /users", json!({ "email": format!("u{n}@example.com") }))
            .await
            .expect(201)
            .json()
    };
    let (keys, first) = (ada.get("/.well-known/jwks.json").await.json(), add(0).await);

    let commands = folder.clone();
    let copying = tokio::task::spawn_blocking(move || commands.run("backup copy.db").expect(0));
    let mut added = 1;
    while !copying.is_finished() {
        add(added).await;
        added += 1;
    }
    assert_has(&copying.await.unwrap().err, "master.key");
    assert_has(&folder.run("backup copy.db").expect(1).err, "exists");
    add(added).await;
    server.signal("KILL");
    drop(server);

    for name in ["braid.db", "braid.db-wal", "braid.db-shm"] {
        std::fs::remove_file(folder.path().join("data").join(name)).unwrap();
    }
    std::fs::copy(folder.path().join("copy.db"), folder.path().join("data/braid.db")).unwrap();
    let mut server = folder.spawn("serve");
    let restored = Browser::at(&server.line_after("public URL "));
    restored.adopt_cookies_of(&ada);
    assert_eq!(
        (
            restored.get("/.well-known/jwks.json").await.json(),
            restored.read("/users/u0@example.com").await
        ),
        (keys, first)
    );
    let users = folder.run("user list --json").json();
    assert!(
        users.as_array().unwrap().len() <= added as usize + 1
            && users.as_array().unwrap().iter().all(|user| user["email"].is_string())
    );
}

#[test]
fn backup_migrate_and_completions_work_on_a_fresh_folder() {
    let folder = Folder::new();
    assert_has(&folder.run("backup copy.db").expect(0).err, "there is no database at /");
    assert!(!folder.run("migrate").expect(0).out.contains("run: 0"));
    assert_has(&folder.run("migrate").expect(0).out, "run: 0");
    assert_has(&folder.run("completions bash").expect(0).out, "unmerge");
}
