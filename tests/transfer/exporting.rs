//! `braid export`, and importing its output again.

use std::process::{Command, Stdio};

use crate::harness::imported::{BCRYPT, OLD_PASSWORD, import};
use crate::harness::*;

#[tokio::test]
async fn export_import_export_gives_the_same_file_and_everything_still_works() {
    let old = World::with_apps("").await;
    old.reload("{google}store_tokens = true\nroles.staff.hd = ['example.com']\n");
    let admin = old.admin().await;
    let ada = old.signed_in("google", "Ada").await;
    old.app("partner").authorize(&ada, "").await.click("Allow").await;
    let phone = Authenticator::set_up(&old, &ada).await;
    let passkey = Passkey::set_up(&ada).await;
    let id = ada.id().await;
    let bruno = old.signed_in("github", "Bruno").await.id().await;
    admin.change(ADA, json!({ "password": PASSWORD, "username": "Ada", "address": "1 Road\nTown", "claims": { "a": { "z": [1.5], "b": "ü" } } })).await.expect(200);
    admin.merge(&bruno, ADA).await.expect(200);
    old.browser().register("unconfirmed@example.com", PASSWORD).await;
    let app = admin
        .call(
            "POST /apps",
            json!({ "id": "robot", "hasSecret": true, "grants": ["client_credentials"] }),
        )
        .await
        .json();
    let exported = old.commands().run("export").expect(0).out;
    assert_eq!(exported.lines().count(), 4);

    // By way of SQLite, so that the run on PostgreSQL crosses between the two.
    let between = Folder::new();
    between.write("users.jsonl", &exported);
    between.run("import braid users.jsonl").expect(0);
    between.run("export again.jsonl").expect(0);
    between.run("export again.jsonl").expect(1);
    let mut new = World::with_apps("").await;
    new.folder.write("users.jsonl", between.read("again.jsonl"));
    for (count, total) in [("added", 4), ("unchanged", 4)] {
        assert_eq!(new.commands().run("import braid users.jsonl --json").json()[count], total);
    }
    assert_eq!(new.commands().run("export").expect(0).out, exported);

    new.restart().await;
    new.clock.advance(MINUTE);
    let claims = passkey.give(&new.browser().get("/login?app=web").await).await.claims();
    assert_eq!(
        (&claims["sub"], &claims["aliases"], &claims["roles"]),
        (&json!(id), &json!([bruno]), &json!(["user"]))
    );
    Authenticator::with_seed(&new, &phone.seed())
        .give(&new.browser().log_in("ada", PASSWORD).await)
        .await
        .token();
    new.browser()
        .log_in(ADA, PASSWORD)
        .await
        .submit("Use the recovery code", &[("code", &phone.recovery_codes[0])])
        .await
        .token();
    new.browser().log_in("unconfirmed@example.com", PASSWORD).await.expect(401);
    new.by_link(ROOT).await.get(&format!("/admin/users/{bruno}")).await.expect(200);
    new.app("robot")
        .grant("client_credentials", &[("client_secret", app["secret"].as_str().unwrap())])
        .await
        .expect(200);
    assert_eq!([new.count("provider_tokens").await, new.count("consents").await], [1, 1]);
}

#[test]
fn a_line_from_a_newer_braid_is_refused_rather_than_cut() {
    let folder = Folder::new();
    folder.write("users.jsonl", r#"{"id": "1", "organisations": ["acme"]}"#);
    assert_has(
        &folder.run("import braid users.jsonl").expect(1).err,
        "unknown field `organisations`",
    );
}

fn with_users(count: usize) -> Folder {
    let folder = Folder::new();
    let rows: String = (0..count).map(|n| format!("u{n}@example.com\n")).collect();
    folder.write("users.csv", format!("email\n{rows}"));
    folder.run("import csv users.csv").expect(0);
    folder
}

#[test]
fn an_export_that_is_cut_off_anywhere_imports_nothing() {
    let whole = with_users(3).run("export").expect(0).out;
    let first_line = whole.find('\n').unwrap() + 1;
    let folder = Folder::new();
    for (length, message) in [
        (0, "found no users"),
        (20, "not JSON"),
        (first_line, "is cut off"),
        (whole.len() - 5, "is cut off"),
    ] {
        folder.write("users.jsonl", &whole[..length]);
        assert_has(&folder.run("import braid users.jsonl").expect(1).err, message);
    }
    assert_eq!(folder.run("user list --json").json(), json!([]));
}

#[test]
fn an_export_from_the_first_release_still_imports() {
    let held: Value = include_str!("../releases/0.1.0/held.json").parse().unwrap();
    let lines = held["export"].as_array().unwrap();
    let folder = Folder::new();
    folder.write("users.jsonl", lines.iter().map(|line| format!("{line}\n")).collect::<String>());
    assert_eq!(folder.run("import braid users.jsonl --json").json()["added"], lines.len());
}

#[test]
fn an_interrupted_export_fails_and_leaves_no_file() {
    let folder = with_users(3000);
    let mut command = Command::new(env!("CARGO_BIN_EXE_braid"));
    command.arg("export").current_dir(folder.path()).env_clear();
    let mut piped = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    drop(piped.stdout.take());
    assert_eq!(piped.wait().unwrap().code(), Some(1));

    let mut limited = folder.clone();
    limited.under = &["/bin/sh", "-c", "ulimit -f 200; \"$0\" \"$@\"; exit $?"];
    assert_ne!(limited.run("export all.jsonl").code, 0);
    assert!(!folder.path().join("all.jsonl").exists());
}

#[tokio::test]
async fn without_the_master_secret_users_and_hashes_are_exported_and_none_is_weaker() {
    let mut old = Folder::new();
    old.write(
        "users.csv",
        format!("username,password_hash,totp_secret\nada,{BCRYPT},JBSWY3DPEHPK3PXP\nbo,{BCRYPT},"),
    );
    old.run("import csv users.csv").expect(0);
    let key = old.path().join("data/master.key");
    std::fs::remove_file(&key).unwrap();
    let message = old.run("export all.jsonl").expect(1).err;
    assert_has(&message, "authenticator seeds left out: 1");
    assert_has(&message, "the master secret is missing");
    assert!(!key.exists());
    let exported = old.read("all.jsonl");
    assert_eq!(old.set("BRAID_SECRET", &"wrong".repeat(10)).run("export").expect(1).out, exported);

    let new = World::start().await;
    new.folder.write("all.jsonl", exported);
    assert_has(&import(&new, "braid all.jsonl")["rows"].to_string(), "reset-second-factor");
    new.browser().log_in("ada", OLD_PASSWORD).await.expect_at("/login/second-factor");
    new.browser().log_in("bo", OLD_PASSWORD).await.token();
}

#[tokio::test]
async fn a_disconnected_provider_still_needs_a_proof_after_an_export_and_import() {
    let old = World::with_mail("").await;
    old.reload("{google}authority = 'google'\n");
    let ada = old.registered(ADA).await;
    old.signed_in("google", "Ada").await;
    ada.get("/account").await.click("Disconnect").await.expect(200);
    let new = World::with_mail("").await;
    new.reload("{google}authority = 'google'\n");
    new.folder.write("users.jsonl", old.commands().run("export").expect(0).out);
    new.commands().run("import braid users.jsonl").expect(0);
    new.browser().sign_in("google", "Ada").await.expect_at("/link/prove");
}
