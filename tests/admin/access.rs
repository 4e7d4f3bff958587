//! Who gets into the dashboard and the admin API, and how the first admin comes to be.

use crate::harness::*;

const ROBOT: &str = "apps.robot = { secret = 'a secret that is long enough', grants = ['client_credentials', 'password'], scopes = ['braid:admin', 'openid'] }";

/// Every mounted route but the first admin's link, as a method and a path that names the admin.
fn admin_routes() -> Vec<(reqwest::Method, String)> {
    let fill = |segment: &str| match segment {
        "<request>" => "1".to_owned(),
        _ if segment.starts_with('<') => ROOT.to_owned(),
        fixed => fixed.to_owned(),
    };
    let routes = braid::web::all_routes()
        .into_iter()
        .filter(|route| route.uri.path().contains("/admin") && route.uri.path() != "/admin/setup");
    let routes: Vec<_> = routes
        .map(|route| {
            (
                route.method.as_str().parse().unwrap(),
                route.uri.path().split('/').map(fill).collect::<Vec<_>>().join("/"),
            )
        })
        .collect();
    assert!(routes.len() > 50);
    routes
}

async fn robot(world: &World, fields: &[(&str, &str)]) -> Page {
    world
        .browser()
        .post(
            "/connect/token",
            &[fields, &[("client_id", "robot"), ("client_secret", "a secret that is long enough")]]
                .concat(),
        )
        .await
}

#[tokio::test]
async fn no_admin_route_opens_without_the_role() {
    let world = World::with_apps(ROBOT).await;
    let admin = world.admin().await;
    let ada = world.signed_in("google", "Ada").await;
    let nobody = world.browser();
    admin.change(ROOT, json!({ "password": PASSWORD })).await.expect(200);
    admin.log_in(ROOT, PASSWORD).await;
    let as_root = [("grant_type", "password"), ("username", ROOT), ("password", PASSWORD)];
    robot(&world, &[&as_root[..], &[("scope", "braid:admin")]].concat())
        .await
        .expect_oauth(400, "invalid_scope");
    let tokens = [
        admin.get("/account/token?app=web").await.token(),
        admin.post_json("/api/auth/token", json!({})).await.json()["token"]
            .as_str()
            .unwrap()
            .into(),
        world.app("server").grant("client_credentials", &[]).await.granted().access().into(),
        robot(&world, &as_root).await.granted().access().into(),
        robot(&world, &[("grant_type", "client_credentials"), ("scope", "openid")])
            .await
            .granted()
            .access()
            .into(),
        robot(&world, &[("grant_type", "client_credentials"), ("resource", "robot")])
            .await
            .granted()
            .access()
            .into(),
    ];
    let form_token = ada.get("/account").await.form_token();
    let events = world.count("events").await;

    for (method, path) in admin_routes() {
        let is_api = path.starts_with("/api/");
        let body = if is_api {
            ("application/json", "{}".into())
        } else {
            ("application/x-www-form-urlencoded", format!("form_token={form_token}"))
        };
        let send = async |browser: &Browser| {
            browser.once().send(method.clone(), &path, Some(body.clone())).await
        };
        assert_eq!(send(&ada).await.status, 403, "{method} {path}");
        if !is_api {
            for browser in [nobody.clone(), nobody.bearer(&tokens[1])] {
                assert_has(&send(&browser).await.location(), "/login");
            }
            assert!(
                method == "GET" || send(&admin).await.status == 403,
                "{method} {path} takes another's form token"
            );
            continue;
        }
        send(&nobody).await.expect_problem(401, "unauthenticated");
        send(&admin.header("Origin", "http://app.test"))
            .await
            .expect_problem(403, "forbidden_origin");
        for token in &tokens {
            send(&admin.bearer(token)).await.expect_problem(403, "not_admin");
        }
        if method != "GET" {
            admin
                .send(method.clone(), &path, Some(("text/plain", "{}".into())))
                .await
                .expect_problem(415, "json_required");
        }
    }
    assert_eq!(world.count("events").await, events);
}

#[tokio::test]
async fn an_app_with_the_scope_is_an_admin_for_as_long_as_the_settings_say() {
    let mut world = World::with(ROBOT, "").await;
    let granted = robot(&world, &[("grant_type", "client_credentials"), ("scope", "braid:admin")])
        .await
        .granted();
    assert_eq!(granted.claims("access_token")["aud"], json!(["robot", BRAID]));
    let app = world.browser().bearer(granted.access());
    app.call("POST /users", json!({ "email": ADA })).await.expect(201);
    assert_eq!(app.read("/events").await["items"][0]["actor"], "app:robot");

    world.restart_with(ROBOT.replace("'braid:admin', ", "")).await;
    app.call("GET /users", json!({})).await.expect_problem(403, "not_admin");
}

#[test]
fn the_settings_give_neither_the_role_nor_a_scope_that_others_could_forge() {
    let shared = "algorithm = 'HS256', signing_secret = '0123456789abcdef0123456789abcdef', scopes";
    for (settings, said) in [
        ("accounts.default_roles = ['Braid:Admin']".into(), "cannot be a default"),
        (ROBOT.replace("scopes", shared), "no signing_secret"),
        (ROBOT.replace("'client_credentials', ", ""), "with the grant client_credentials"),
        (
            "apis.x = { audience = 'https://x.test', scopes = ['braid:admin'] }".into(),
            "does not start with braid:",
        ),
    ] {
        assert_has(&config_error("braid.toml", settings), said);
    }
}

#[tokio::test]
async fn the_setup_link_makes_one_admin_by_a_post_within_an_hour() {
    let world = World::with("accounts.signup = 'closed'", "").await;
    let admin = world.braid.admin();
    let browser = world.browser();
    let link = async || admin.setup_link().await.unwrap().unwrap();
    let late = browser.get(&link().await).await;
    world.clock.advance(60 * MINUTE);
    let fields = |email| [("email", email), ("password", PASSWORD)];
    late.submit("Create the admin", &fields(ADA)).await.expect(410);

    let replaced = link().await;
    let newest = link().await;
    browser.get(&replaced).await.expect(410);
    assert!(
        !world
            .sql("SELECT token_hash FROM setup_links")
            .await
            .contains(&param(&newest, "token").unwrap())
    );
    browser.get(&with_param(&newest, "token", Some("guess"))).await.expect(410);
    let forms = [browser.get(&newest).await, world.browser().get(&newest).await];
    assert_has(
        &forms[0]
            .submit("Create the admin", &[("email", ADA), ("password", "short")])
            .await
            .expect(400)
            .text(),
        "at least",
    );
    let first = fields(ADA);
    let second = fields("bo@example.com");
    let pages = tokio::join!(
        forms[0].submit("Create the admin", &first),
        forms[1].submit("Create the admin", &second)
    );
    let (won, lost) = if pages.0.status == 200 { pages } else { (pages.1, pages.0) };
    assert_eq!(
        (won.expect_at("/admin").status, lost.status, world.count("users").await),
        (200, 410, 1)
    );
    assert_eq!(admin.setup_link().await.unwrap(), None);
}

#[tokio::test]
async fn the_setup_link_promotes_whoever_is_signed_in_and_dies_with_any_other_admin() {
    let world = World::start().await;
    let link = world.braid.admin().setup_link().await.unwrap().unwrap();
    let ada = world.signed_in("google", "Ada").await;
    let form = ada.get(&link).await;
    ada.get("/admin").await.expect(403);
    form.click(&format!("Make {ADA} the admin")).await.expect(200).expect_at("/admin");
    ada.get(&link).await.expect(410);

    let world = World::start().await;
    let link = world.braid.admin().setup.setup_link().await.unwrap().unwrap();
    let form = world.signed_in("google", "Ada").await.get(&link).await;
    world.admin().await;
    form.click("the admin").await.expect(410);
}

#[tokio::test]
async fn the_last_admin_stays_one() {
    let world = World::start().await;
    let admin = world.admin().await;
    for change in [
        json!({ "roles": [], "name": "Root" }),
        json!({ "removeRoles": ["braid:admin"] }),
        json!({ "disabled": true }),
    ] {
        admin.change(ROOT, change).await.expect_problem(409, "last_admin");
    }
    admin.call(&format!("DELETE /users/{ROOT}"), json!({})).await.expect_problem(409, "last_admin");
    assert_eq!(admin.me().await["name"], Value::Null);

    let ada = world.signed_in("google", "Ada").await;
    admin.change(ADA, json!({ "addRoles": ["braid:admin"] })).await.expect(200);
    let change = json!({ "roles": [] });
    let answers = tokio::join!(admin.change(ADA, change.clone()), ada.change(ROOT, change));
    assert!((answers.0.status == 200) != (answers.1.status == 200));
    assert_eq!(world.count("roles WHERE name = 'braid:admin'").await, 1);
}

#[test]
fn serve_prints_the_link_only_while_there_is_no_admin() {
    let mut folder = Folder::new();
    folder.set("BRAID_SERVER__LISTEN", "127.0.0.1:0");
    folder.run(&format!("user add {ROOT} --role braid:admin")).expect(0);
    let mut server = folder.spawn_in_terminal("serve");
    let first_lines = server.read_until("data in");
    server.stop();
    assert!(!first_lines.contains("/admin/setup"));
    assert!(!server.rest().contains("admin"));
}

#[tokio::test]
async fn neither_a_typed_address_nor_a_token_for_another_api_makes_an_admin() {
    let world =
        World::with(&(NO_CONFIRMATION.to_owned() + &ROBOT.replace("'openid'", "'orders'")), "")
            .await;
    let admin = world.admin().await;
    let stranger = world.browser();
    stranger.register("boss@example.com", PASSWORD).await.token();
    let promotion = json!({ "addRoles": ["braid:admin"] });
    admin.change("boss@example.com", promotion.clone()).await.expect_problem(409, "unproven_name");
    admin.change(&stranger.id().await, promotion).await.expect(200);
    admin
        .change(ROOT, json!({ "disabled": "yes" }))
        .await
        .expect_invalid("disabled", "not_boolean");
    assert_eq!(
        robot(&world, &[("grant_type", "client_credentials")]).await.granted().get("scope"),
        "orders"
    );
}

#[tokio::test]
async fn a_deleted_apps_tokens_stay_ended_when_its_id_is_used_again() {
    let world = World::start().await;
    let admin = world.admin().await;
    let add = async |app: &Value| admin.call("POST /apps", app.clone()).await.expect(201).json();
    let robot = json!({ "id": "robot", "hasSecret": true, "grants": ["client_credentials"], "scopes": ["braid:admin"] });
    let site = json!({ "id": "site", "redirectUris": ["http://app.test/site"] });
    let tokens = async || {
        let secret = add(&robot).await["secret"].as_str().unwrap().to_owned();
        add(&site).await;
        let fields = [("client_secret", secret.as_str()), ("scope", "braid:admin")];
        let own = world.app("robot").grant("client_credentials", &fields).await.granted();
        let delivered = admin.once().get("/account/token?app=site").await.location();
        [own.access().to_owned(), param(&delivered, "token").unwrap()]
    };
    let statuses = async |[own, users]: &[String; 2]| {
        let overview = world.browser().bearer(own).get("/api/admin/overview").await;
        let verified = world.browser().bearer(users).get("/api/auth/verify?app=site").await;
        [overview.status, verified.status]
    };
    let old = tokens().await;
    assert_eq!(statuses(&old).await, [200, 200]);
    for id in ["robot", "site"] {
        admin.call(&format!("DELETE /apps/{id}"), json!({})).await.expect(204);
    }
    let new = tokens().await;
    assert_eq!([statuses(&old).await, statuses(&new).await], [[401, 401], [200, 200]]);
}

#[tokio::test]
async fn a_deleted_apps_codes_do_not_work_for_a_later_app_of_its_id() {
    let world = World::start().await;
    let admin = world.admin().await;
    let app = world.app("made");
    let form = json!({ "id": "made", "redirectUris": [APP], "grants": ["authorization_code", "device_code"] });
    admin.call("POST /apps", form.clone()).await.expect(201);
    let arrived = app.send(&admin, "scope=openid").await;
    let device = app.begin_device().await;
    arrived.reply().unwrap();
    app.poll(&device).await.expect_oauth(400, "authorization_pending");
    admin.call("DELETE /apps/made", json!({})).await.expect(204);
    admin.call("POST /apps", form).await.expect(201);
    app.redeem(&arrived).await.expect_oauth(400, "invalid_grant");
    app.poll(&device).await.expect_oauth(400, "invalid_grant");
}
