//! Secrets are in no log and no table, and the master secret can be replaced.

use std::collections::BTreeSet;

use crate::harness::*;

/// The JSON fields and URL parameters whose values are secrets.
const SECRET_FIELDS: &str = "access_token attempt client_secret code code_verifier cookie device_code form_token id_token \
    password refresh_token state subject_token token user_code";
const SETTINGS: &str = "accounts.mailed_code = true\napps.server.provider_tokens = ['google']\napps.tv.token_format = 'opaque'";
const GOOGLE: &str = "{google}store_tokens = true\naudiences = ['ios-app']\n";

/// Each secret in the recorded traffic, as its value and the name of its field.
fn secrets_in(traffic: &[String]) -> BTreeSet<(String, String)> {
    let mut found = Vec::new();
    for text in traffic {
        if let Ok(Value::Object(fields)) = text.parse() {
            found.extend(
                fields
                    .iter()
                    .filter_map(|(name, value)| Some((name.clone(), value.as_str()?.to_owned()))),
            );
        } else if !text.starts_with('<') {
            found.extend(
                url::form_urlencoded::parse(text.replace(['?', '#'], "&").as_bytes()).into_owned(),
            );
        }
    }
    found.retain(|(name, value)| {
        SECRET_FIELDS.split(' ').any(|own| own == name)
            && value.len() >= 6
            && !value.contains("invalid_")
    });
    found.into_iter().map(|(name, value)| (value, name)).collect()
}

/// A six-digit code counts only as a whole word, because it could occur in a timestamp by chance.
fn contains_secret(text: &str, secret: &str) -> bool {
    let is_part = |c: char| secret.len() == 6 && (c.is_ascii_alphanumeric() || c == '.');
    text.match_indices(secret).any(|(at, _)| {
        !text[..at].ends_with(is_part) && !text[at + secret.len()..].starts_with(is_part)
    })
}

async fn database_dump(world: &World) -> String {
    if world.backend.postgres_url.is_some() {
        let dump = "SELECT CAST(query_to_xml('SELECT * FROM ' || tablename, true, false, '') AS TEXT) FROM pg_tables WHERE schemaname = 'public'";
        return world.sql(dump).await.concat();
    }
    let files = ["braid.db", "braid.db-wal"]
        .map(|name| std::fs::read(world.folder.path().join("data").join(name)).unwrap());
    String::from_utf8_lossy(&files.concat()).into()
}

/// Returns the TOTP secret and recovery codes, which appear only in HTML and so not in
/// `secrets_in`.
async fn run_every_flow(world: &World) -> Vec<String> {
    let web = world.app("web");
    let server = world.app("server");
    let tv = world.app("tv");
    world.registered(ADA).await;
    world.browser().log_in(ADA, "a wrong password").await.expect(401);
    world.browser().log_in(OTHER_PASSWORD, PASSWORD).await.expect(401);
    world
        .reset_page(ADA)
        .await
        .submit("Save password", &[("password", OTHER_PASSWORD)])
        .await
        .token();
    world.enter_mailed_code(&world.browser().sign_in("facebook", "Ada").await, &[]).await.token();
    world
        .enter_mailed_code(&world.browser().get("/login/code?app=web").await, &[("email", ADA)])
        .await
        .token();
    let ada = world.signed_in("google", "Ada").await;
    ada.get("/account/email")
        .await
        .submit("Send the link", &[("email", "ada@work.example"), ("keep", "on")])
        .await;
    ada.get(&world.mail("Confirm").await.link()).await.click("Confirm").await;

    let tokens = web.refresh(&web.tokens(&ada, "").await).await.expect_tokens();
    web.userinfo(&tokens).await.expect(200);
    server.introspect(tokens.access_token()).await;
    web.call("revoke", &[("token", tokens.get("refresh_token"))]).await.expect(200);
    let codes = tv.authorize_device().await;
    ada.get(codes.get("verification_uri_complete")).await.click("Allow").await;
    tv.poll(&codes).await.expect_tokens();
    server.grant("client_credentials", &[]).await.expect_tokens();
    server
        .grant("password", &[("username", ADA), ("password", OTHER_PASSWORD)])
        .await
        .expect_tokens();
    server
        .call("provider-token", &[("provider", "google"), ("user", &ada.id().await)])
        .await
        .expect_tokens();
    native::exchange(&server, &native::google_id_token(world, json!({})), &[])
        .await
        .expect_tokens();

    let authenticator = Authenticator::set_up(world, &ada).await;
    let passkey = Passkey::set_up(&ada).await;
    passkey.give(&world.browser().get("/login?app=web").await).await.token();
    for code in [authenticator.code_at(1), authenticator.recovery_codes[0].clone()] {
        let prompt_page = world.browser().log_in(ADA, OTHER_PASSWORD).await;
        prompt_page
            .submit("Confirm the code", &[("code", &code), ("trustBrowser", "on")])
            .await
            .token();
    }
    let admin = world.admin().await;
    let bruno = world.signed_in("google", "Bruno").await;
    let made = json!({ "id": "made", "hasSecret": true, "grants": ["client_credentials"] });
    let secret = admin.call("POST /apps", made).await.json()["secret"].clone();
    world
        .app("made")
        .grant("client_credentials", &[("client_secret", secret.as_str().unwrap())])
        .await
        .expect_tokens();
    admin.merge(&bruno.id().await, ADA).await.expect(200);
    ada.log_out().await;
    world.mails().await;
    [vec![authenticator.seed()], authenticator.recovery_codes].concat()
}

#[tokio::test]
async fn after_every_flow_neither_the_log_nor_the_database_holds_a_secret() {
    let world = World::with_apps(SETTINGS).await;
    world.reload(GOOGLE);
    let mut program = world.serve_binary(world.commands().set("BRAID_LOG__LEVEL", "trace"));
    world.take_traffic();
    let shown = run_every_flow(&world).await;
    let mut secrets = secrets_in(&world.take_traffic());
    for name in SECRET_FIELDS.split(' ') {
        assert!(secrets.iter().any(|(_, own)| own == name), "no {name} was heard");
    }
    // The cookie `braid_last_method` holds no secret.
    let methods = ["password", "passkey", "code", "provider-google", "provider-github"];
    secrets.retain(|(value, name)| name != "cookie" || !methods.contains(&value.as_str()));
    let own = [SERVER_SECRET, "sandbox-google-secret", "ya29."].map(String::from);
    secrets.extend(shown.into_iter().chain(own).map(|secret| (secret, "secret".into())));
    let stored = database_dump(&world).await;
    program.stop();
    let log = program.log();
    assert!(stored.contains(ADA) && log.contains("signed in"));
    for (secret, name) in secrets {
        assert!(!contains_secret(&log, &secret), "a {name} is in the log: {secret}");
        assert!(!contains_secret(&stored, &secret), "a {name} is in the database: {secret}");
    }
}

fn take_secret(world: &mut World) -> String {
    match world.backend.env.iter().position(|(name, _)| name == "BRAID_SECRET") {
        Some(at) => world.backend.env.remove(at).1,
        None => world.folder.read("data/master.key"),
    }
}

#[tokio::test]
async fn the_master_secret_is_replaced_and_nothing_is_lost() {
    let mut world = World::with_apps(SETTINGS).await;
    world.reload(GOOGLE);
    let ada = world.signed_in("google", "Ada").await;
    let web = world.app("web");
    let authenticator = Authenticator::set_up(&world, &ada).await;
    let tokens = web.tokens(&ada, "").await;
    let old = take_secret(&mut world);
    world.backend.env.push(("BRAID_SECRET".into(), "new ".repeat(10)));
    assert_has(&world.commands().run("keys reseal").expect(2).err, "BRAID_PREVIOUS_SECRET");

    world.backend.env.push(("BRAID_PREVIOUS_SECRET".into(), old));
    world.restart().await;
    let tokens = web.refresh(&tokens).await.expect_tokens();
    let mut sealed = 0;
    for table in ["authenticators", "grants", "outbox", "provider_tokens", "signing_keys"] {
        sealed += Some(world.count(table).await).filter(|rows| *rows > 0).expect(table);
    }
    for left in [sealed, 0] {
        assert_eq!(world.commands().run("keys reseal --json").json()["resealed"], left);
    }

    world.backend.env.pop();
    world.restart().await;
    web.userinfo(&tokens).await.expect(200);
    web.refresh(&tokens).await.expect_tokens();
    world
        .app("server")
        .call("provider-token", &[("provider", "google"), ("user", &ada.id().await)])
        .await
        .expect_tokens();
    assert!(!world.mails().await.is_empty());
    authenticator.give(&world.browser().sign_in("google", "Ada").await).await.token();
}

#[tokio::test]
async fn replacing_the_keys_does_not_hide_that_the_previous_secret_is_needed() {
    for revokes in [true, false] {
        let mut world = World::start().await;
        let authenticator =
            Authenticator::set_up(&world, &world.signed_in("google", "Ada").await).await;
        let old = take_secret(&mut world);
        world.backend.env.extend([
            ("BRAID_SECRET".into(), "new ".repeat(10)),
            ("BRAID_PREVIOUS_SECRET".into(), old),
        ]);
        world.restart().await;
        if revokes {
            world.commands().run("keys rotate --revoke").expect(0);
            world.backend.env.pop();
            world.restart().await;
            authenticator.give(&world.browser().sign_in("google", "Ada").await).await.token();
        } else {
            let keys = world.braid.keys().await.unwrap();
            for _ in 0..5 {
                world.clock.advance(100 * DAY);
                keys.rotate_if_due(DAY).await.unwrap();
            }
            world.sql("DELETE FROM authenticators").await;
            world.backend.env.pop();
            assert_has(&world.commands().run("keys list").expect(2).err, "BRAID_PREVIOUS_SECRET");
        }
    }
}

#[tokio::test]
async fn a_deletion_status_link_outlasts_the_master_secret() {
    let mut world = World::start().await;
    let url = crate::connections::facebook_callbacks::request_deletion(&world).await;
    let old = take_secret(&mut world);
    let mac = braid::crypto::Sealer::new(&braid::support::Secret::new(old.trim()))
        .unwrap()
        .mac("data deletion", "1700000000000");
    let mac: String = mac.chars().filter(char::is_ascii_alphanumeric).take(12).collect();
    world.backend.env.extend([
        ("BRAID_SECRET".into(), "new ".repeat(10)),
        ("BRAID_PREVIOUS_SECRET".into(), old),
    ]);
    world.restart().await;
    let of_0_1_0 = format!("/account/deletion?code=1700000000000x{mac}");
    assert_has(&world.browser().get(&of_0_1_0).await.expect(200).text(), "2023-11-14");
    world.commands().run("keys reseal").expect(0);
    world.backend.env.pop();
    world.restart().await;
    world.browser().get(&url).await.expect(200);
}
