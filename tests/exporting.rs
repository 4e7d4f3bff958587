//! `braid export`, and the way back in.

use crate::harness::*;

#[tokio::test]
async fn export_import_export_gives_the_same_file_and_everything_still_works() {
    let old = World::with_apps("").await;
    old.reload("{google}store_tokens = true\nroles.staff.hd = ['example.com']\n");
    let (admin, ada) = (old.admin().await, old.signed_in("google", "Ada").await);
    old.app("partner").send(&ada, "").await.click("Allow").await;
    let (phone, passkey) = (Phone::set_up(&old, &ada).await, Passkey::set_up(&ada).await);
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
        (&json!(id), &json!([bruno]), &json!(["staff", "user"]))
    );
    Phone::with_seed(&new, &phone.seed())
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

#[test]
fn an_export_that_cannot_begin_leaves_no_file() {
    let mut folder = Folder::new();
    folder.run("keys list").expect(0);
    folder.set("BRAID_SECRET", &"wrong".repeat(10)).run("export all.jsonl").expect(2);
    assert!(!folder.path().join("all.jsonl").exists());
}
