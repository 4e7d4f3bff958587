//! The `braid` commands, run on the built binary.

use crate::harness::*;

/// A folder on the run's back end, whose `providers.toml` is what `braid sandbox` printed.
async fn with_sandbox() -> (Folder, Program) {
    let mut folder = Folder::new();
    let mut sandbox = folder.spawn("sandbox --port 0");
    folder.write("providers.toml", sandbox.read_until("# Save this"));
    folder.env = Backend::new().await.env;
    folder.set("BRAID_APPS__WEB__REDIRECT_URIS", APP);
    (folder, sandbox)
}

fn serve(folder: &mut Folder) -> (Program, Browser) {
    let mut server = folder.set("BRAID_SERVER__LISTEN", "127.0.0.1:0").spawn("serve");
    server.read_until("listening on http://127.0.0.1:");
    let browser = Browser::at(&server.line_after("public URL "));
    (server, browser)
}

#[tokio::test]
async fn serve_starts_from_the_environment_alone_and_says_where_things_are() {
    let mut folder = Folder::new();
    folder
        .set("BRAID_PROVIDERS__GITHUB__CLIENT_ID", "id")
        .set("BRAID_PROVIDERS__GITHUB__CLIENT_SECRET", "s");
    let (mut server, browser) = serve(&mut folder);
    assert!(server.line_after("data in ").ends_with("data/braid.db"));
    assert_eq!(
        server.line_after("callback for github: "),
        format!("{}/api/auth/callback/github", browser.base)
    );
    assert_eq!(browser.get("/login").await.select("a.button"), ["Sign in with GitHub"]);

    folder.set("BRAID_SERVER__LISTEN", &browser.base.replace("http://", ""));
    assert_has(&folder.run("serve").expect(1).err, "cannot listen on 127.0.0.1:");
    assert_eq!(server.stop(), Some(0));
}

#[tokio::test]
async fn users_are_added_explained_and_shown_while_serve_runs() {
    let (mut folder, _sandbox) = with_sandbox().await;
    assert_eq!(folder.run("user list --json").json(), json!([]));
    let (_server, browser) = serve(&mut folder);
    let added = folder
        .run("user add Ada@example.com --role staff --claim team=a=b --claim-json seats=3 --json")
        .json();
    let explain = |more: &str| {
        folder.run(&format!("explain --provider GitHub --subject 5550001 --json{more}")).json()
    };
    let explanation = explain(" --email ada@example.com");
    assert_eq!(
        (&explanation["outcome"], &explanation["rule"], &explanation["userId"]),
        (&json!("link"), &json!("prepared"), &added["id"])
    );
    assert_eq!(explain(" --email ada@example.com --standing unverified")["rule"], "no_address");

    let claims = browser.sign_in("github", "Ada").await.claims();
    assert_eq!((&claims["sub"], &claims["roles"]), (&added["id"], &json!(["staff", "user"])));
    assert_eq!((&claims["team"], &claims["seats"]), (&json!("a=b"), &json!(3)));
    assert_eq!(explain("")["rule"], "known");

    folder.run("user add bo@example.com").expect(0);
    let listed = folder.run("user list --json").json();
    assert_eq!((listed.as_array().unwrap().len(), &listed[0]), (2, &browser.me().await));
    assert_eq!(
        folder.run(&format!("user show {} --json", added["id"].as_str().unwrap())).json(),
        listed[0]
    );
    assert_has(&folder.run("user show ADA@example.com").expect(0).out, "github 5550001 (prepared)");
    assert_has(&folder.run("user list").expect(0).out, "bo@example.com");
}

#[tokio::test]
async fn a_wrong_call_exits_2_and_a_failure_1() {
    let folder = Folder::new();
    folder.run("user add a@example.com").expect(0);
    for (call, code, message) in [
        ("user add A@example.com", 1, "already has"),
        ("user show nobody", 1, "no user"),
        ("user add nobody", 2, "not an email address"),
        ("user add b@example.com --claim sub=1", 2, "\"sub\""),
        ("user add b@example.com --claim braid_x=1", 2, "\"braid_x\""),
        ("user add b@example.com --claim a=1 --claim-json a=2", 2, "twice"),
        ("user add b@example.com --claim-json a=text", 2, "not JSON"),
        ("explain --provider nope --subject 1", 2, "no provider"),
        ("serve --config nope.toml", 2, "no such file"),
        ("serve --sandbox", 2, "unexpected argument"),
    ] {
        assert_has(&folder.run(call).expect(code).err, message);
    }
    assert_eq!(folder.run("user list --json").json().as_array().unwrap().len(), 1);
}

#[tokio::test]
async fn init_writes_files_that_pass_and_overwrites_nothing() {
    let folder = Folder::new();
    folder.run("init site").expect(0);
    assert_has(
        &folder.run("check --offline --config site/braid.toml").expect(0).out,
        "GOOGLE_CLIENT_ID is not set",
    );
    folder.write("site/braid.toml", "# mine");
    assert_has(&folder.run("init site").expect(0).out, "kept");
    assert_eq!(folder.read("site/braid.toml"), "# mine");
}

#[tokio::test]
async fn check_reaches_everything_and_names_what_is_down() {
    let (folder, mut sandbox) = with_sandbox().await;
    assert_eq!(folder.run("check --json").json()["ok"], true);
    assert!(!folder.path().join("data").exists());
    sandbox.stop();
    let report = folder.run("check").expect(1).out;
    for provider in ["google", "github", "facebook"] {
        assert_has(&report, &format!("FAILED provider {provider}: "));
    }
    folder.run("check --offline").expect(0);
}

#[tokio::test]
async fn a_wrong_or_missing_master_secret_stops_the_start_and_loses_nothing() {
    let mut folder = Folder::new();
    let (mut server, browser) = serve(&mut folder);
    let keys = browser.jwks().await;
    server.stop();
    let path = folder.path().join("data/master.key");
    #[cfg(unix)]
    assert_eq!(std::os::unix::fs::MetadataExt::mode(&path.metadata().unwrap()) & 0o777, 0o600);
    let secret = folder.read("data/master.key");
    std::fs::remove_file(&path).unwrap();
    assert_has(&folder.run("serve").expect(2).err, "the master secret is missing");
    assert!(!path.exists());
    assert_has(
        &folder.set("BRAID_SECRET", &"x".repeat(32)).run("serve").expect(2).err,
        "not the master secret",
    );
    assert_has(&folder.run("check").expect(1).out, "not the master secret");

    let (_server, browser) = serve(folder.set("BRAID_SECRET", &secret));
    assert_eq!(browser.jwks().await, keys);
}

#[tokio::test]
async fn nodes_that_start_together_migrate_once_and_agree_on_keys() {
    let mut folder = Folder::new();
    folder.env = Backend::new().await.env;
    folder.set("BRAID_SERVER__LISTEN", "127.0.0.1:0");
    let mut nodes: Vec<Program> = (0..6).map(|_| folder.spawn("serve")).collect();
    let mut published = Vec::new();
    for node in &mut nodes {
        published.push(Browser::at(&node.line_after("listening on ")).jwks().await);
    }
    assert_eq!(published[0]["keys"].as_array().unwrap().len(), 4);
    assert!(published.iter().all(|keys| *keys == published[0]));
}

#[tokio::test]
async fn a_database_from_a_newer_braid_is_refused_untouched() {
    let mut folder = Folder::new();
    let backend = Backend::new().await;
    folder.env = backend.env.clone();
    folder.run("migrate").expect(0);
    backend.sql(folder.path(), "INSERT INTO seaql_migrations VALUES ('m9999_future', 0)").await;
    let file = || std::fs::read(folder.path().join("data/braid.db")).ok();
    let before = file();
    for command in ["serve", "migrate", "keys rotate", "user add ada@example.com"] {
        assert_has(&folder.run(command).expect(1).err, "newer Braid");
    }
    assert!(file() == before);
    assert!(
        backend
            .sql(folder.path(), "SELECT kid FROM signing_keys UNION SELECT id FROM users")
            .await
            .is_empty()
    );
}

#[tokio::test]
async fn logs_carry_a_request_id_and_the_cause_but_no_secret() {
    let (mut folder, _sandbox) = with_sandbox().await;
    folder.write(
        "providers.toml",
        folder.read("providers.toml").replace("sandbox-github-secret", "wrong-secret"),
    );
    let (mut server, browser) =
        serve(folder.set("BRAID_LOG__LEVEL", "trace").set("BRAID_LOG__FORMAT", "json"));
    let mut secrets =
        vec!["wrong-secret".to_owned(), "sandbox-".into(), "ya29.".into(), "eyJ".into()];
    let mut failed_request = String::new();
    for provider in ["google", "facebook", "github"] {
        let callback = browser.callback_url(provider, &format!("{provider}@example.com")).await;
        secrets.extend(
            ["code", "state"].map(|name| param(&callback, name).unwrap()[2..40].to_owned()),
        );
        failed_request =
            browser.without_redirects().get(&callback).await.header("X-Request-Id").to_owned();
        browser.get(&callback.replace("/callback/", "/nowhere/")).await.expect(404);
        secrets.extend(browser.cookie_values());
    }
    server.stop();
    let log = server.log();
    for secret in secrets {
        assert!(!log.contains(&secret), "{secret} is in the log:\n{log}");
    }
    let lines = log.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let of_failure: Vec<Value> =
        lines.filter(|line| line["span"]["id"] == failed_request).collect();
    assert_has(of_failure[0]["cause"].as_str().unwrap(), "incorrect_client_credentials");
    assert_eq!(of_failure[1]["route"], "/api/auth/callback/<provider>");
}

#[tokio::test]
async fn without_mail_an_admin_sets_a_password_or_prints_a_login_link() {
    let (mut folder, _sandbox) = with_sandbox().await;
    let (mut server, browser) = serve(&mut folder);
    folder.set("BRAID_SERVER__PUBLIC_URL", &browser.base);
    let add = "user add ada@example.com --password-stdin --json";
    assert_has(&folder.run_with_input(add, "short\n").expect(2).err, "at least 10");
    let added = folder.run_with_input(add, " two spaces stay \r\n").json();
    assert_eq!(browser.copy().log_in(ADA, " two spaces stay ").await.claims()["sub"], added["id"]);

    folder.run("user login-link ada@example.com --mail").expect(2);
    let link = folder.run("user login-link ada@example.com").expect(0).out;
    browser.copy().get(link.trim()).await.expect(200);
    let page = browser.get(link.trim()).await;
    page.click("Continue").await.expect_at("/account");
    assert_eq!(browser.me().await["id"], added["id"]);
    browser.get(link.trim()).await.expect(410);
    server.stop();
    assert_has(&server.log(), "there is no mail");
    assert!(
        !server.log().contains("two spaces")
            && !server.log().contains(&param(&link, "token").unwrap())
    );
}

#[tokio::test]
async fn an_admin_removes_a_lost_second_factor() {
    let (mut folder, _sandbox) = with_sandbox().await;
    let (mut server, browser) = serve(&mut folder);
    browser.sign_in("google", "Ada").await;
    let page = browser.get("/account/authenticator").await;
    let app = totp_rs::Totp::from_url(page.attribute("a[href^=otpauth]", "href").unwrap()).unwrap();
    page.enter_code(&app.generate_current().to_string()).await.expect(200);
    assert_has(&folder.run("user show ada@example.com").out, "2nd factor authenticator");

    assert_has(&folder.run("user reset-second-factor ada@example.com").expect(0).err, "removed");
    assert_eq!(browser.me().await, json!(null));
    browser.sign_in("google", "Ada").await.token();
    folder.run("user reset-second-factor nobody@example.com").expect(1);
    server.stop();
    assert!(!server.log().contains(&app.secret().to_base32()));
}

#[test]
fn a_user_can_be_disabled_and_enabled() {
    let folder = Folder::new();
    folder.run("user add ada@example.com").expect(0);
    for (command, disabled) in [("disable", true), ("disable", true), ("enable", false)] {
        assert_eq!(
            folder.run(&format!("user {command} {ADA} --json")).json()["disabled"],
            disabled
        );
        assert_eq!(folder.run(&format!("user login-link {ADA}")).code, i32::from(disabled));
    }
    folder.run("user disable nobody@example.com").expect(1);
}

#[tokio::test]
async fn terminal_escapes_from_a_provider_are_not_printed() {
    const PAYLOAD: &str = "\u{1b}[2J\u{9b}31m\u{7f}\u{202e}x";
    let (stub, world) = Stub::as_oidc("claims.note = 'note'").await;
    stub.sign_in_with_claims(&world, json!({ "note": PAYLOAD, "name": PAYLOAD })).await.token();
    let commands = world.commands();
    for command in
        ["user show pat@example.com", "user show pat@example.com --json", "user list --json"]
    {
        let printed = commands.run(command).expect(0).out;
        assert!(!printed.contains(['\u{1b}', '\u{9b}', '\u{7f}', '\u{202e}']), "{printed:?}");
    }
    assert_eq!(commands.run("user show pat@example.com --json").json()["claims"]["note"], PAYLOAD);
}
