//! Apps that admins create, which are stored in the database.

use std::time::Duration;

use braid::flow::apps::Apps;

use crate::harness::*;

#[tokio::test]
async fn a_stored_app_works_at_once_and_its_secret_is_shown_once() {
    let mut world = World::start().await;
    let admin = world.admin().await;
    let ada = world.signed_in("google", "Ada").await;
    let new = json!({ "id": "shop", "hasSecret": true, "redirectUris": [APP] });
    let made = admin.call("POST /apps", new.clone()).await.expect(201).json();
    let shop = world.app("shop");
    let code = shop.authorize(&ada, "").await.authorization_code().unwrap();
    let secret = made["secret"].as_str().unwrap();
    let redeem = [
        ("code", &*code),
        ("redirect_uri", APP),
        ("code_verifier", VERIFIER),
        ("client_secret", secret),
    ];
    let tokens = shop.grant("authorization_code", &redeem).await.expect_tokens();
    assert_eq!(tokens.claims("access_token")["aud"], "shop");

    let hash = world.sql("SELECT secret_hash FROM apps").await.remove(0);
    let refresh = async |secret: &str| {
        shop.grant(
            "refresh_token",
            &[("refresh_token", tokens.get("refresh_token")), ("client_secret", secret)],
        )
        .await
    };
    refresh(&hash).await.expect_oauth_error(401, "invalid_client");
    assert!(!admin.read("/apps").await.to_string().contains(secret) && hash != secret);
    let rotated = admin.call("POST /apps/shop/secret", json!({})).await.expect(200).json();
    world.restart().await;
    refresh(secret).await.expect_oauth_error(401, "invalid_client");
    refresh(rotated["secret"].as_str().unwrap()).await.expect(200);

    admin.call("DELETE /apps/shop", json!({})).await.expect(204);
    shop.authorize(&ada, "").await.expect(400);
    let again = admin.call("POST /apps", new).await.expect(201).json();
    refresh(again["secret"].as_str().unwrap()).await.expect_oauth_error(400, "invalid_grant");
}

#[tokio::test]
async fn another_node_learns_of_a_change() {
    let world = World::start().await;
    let admin = world.admin().await;
    let other_node = Apps::new(&world.braid.config, world.braid.store.clone());
    assert!(!other_node.is_first_party_origin("https://spa.test").await.unwrap());
    admin
        .call("POST /apps", json!({ "id": "spa", "redirectUris": ["https://spa.test/cb"] }))
        .await
        .expect(201);
    let changed = admin.call("PATCH /apps/spa", json!({ "name": "Spa" })).await.expect(200).json();
    assert_eq!(changed["redirectUris"], json!(["https://spa.test/cb"]));
    world.clock.advance(Duration::from_secs(1));
    assert!(other_node.is_first_party_origin("https://spa.test").await.unwrap());
    assert_eq!(other_node.name_of("spa").await.unwrap(), "Spa");
}

#[tokio::test]
async fn stored_apps_are_validated_and_apps_from_the_settings_are_read_only() {
    let world = World::with("apps.other.audience = 'orders'", "").await;
    let admin = world.admin().await;
    for (app, field, code) in [
        (json!({ "id": "WEB" }), "id", "taken"),
        (json!({ "id": "orders" }), "id", "taken"),
        (json!({ "id": "braid" }), "id", "app_id"),
        (json!({ "id": "a", "name": "A\0" }), "name", "control_character"),
        (json!({ "id": ".." }), "id", "app_id"),
        (json!({ "id": "a", "redirectUris": ["javascript://x"] }), "redirectUris", "redirect_uri"),
        (json!({ "id": "a", "grants": ["implicit"] }), "grants", "grants"),
        (json!({ "id": "a", "grants": ["client_credentials"] }), "grants", "grants"),
        (json!({ "id": "a", "scopes": ["braid:admin"] }), "scopes", "scopes"),
    ] {
        admin.call("POST /apps", app).await.expect_invalid(field, code);
    }
    for route in ["PATCH /apps/web", "DELETE /apps/web", "POST /apps/web/secret"] {
        admin.call(route, json!({})).await.expect_problem(409, "app_in_settings");
    }
    assert_eq!(pluck(&admin.read("/apps").await, "readOnly"), json!([true, true]));
}

#[tokio::test]
async fn a_stored_app_is_disabled_when_the_settings_use_its_id_as_an_audience() {
    let mut world = World::start().await;
    world
        .admin()
        .await
        .call("POST /apps", json!({ "id": "orders", "redirectUris": [APP] }))
        .await
        .expect(201);
    world.backend.env.push(("BRAID_APPS__WEB__AUDIENCE".into(), "orders".into()));
    world.restart().await;
    world.app("orders").authorize(&world.browser(), "").await.expect(400);
}

#[tokio::test]
async fn a_deleted_apps_tokens_stay_revoked_when_its_id_is_reused() {
    let world = World::start().await;
    let admin = world.admin().await;
    let add = async |app: &Value| admin.call("POST /apps", app.clone()).await.expect(201).json();
    let robot = json!({ "id": "robot", "hasSecret": true, "grants": ["client_credentials"], "scopes": ["braid:admin"] });
    let site = json!({ "id": "site", "redirectUris": ["http://app.test/site"] });
    let tokens = async || {
        let secret = add(&robot).await["secret"].as_str().unwrap().to_owned();
        add(&site).await;
        let fields = [("client_secret", secret.as_str()), ("scope", "braid:admin")];
        let own = world.app("robot").grant("client_credentials", &fields).await.expect_tokens();
        let delivered = admin.without_redirects().get("/account/token?app=site").await.location();
        [own.access_token().to_owned(), param(&delivered, "token").unwrap()]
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
    let redirect = app.authorize(&admin, "scope=openid").await;
    let device = app.authorize_device().await;
    redirect.authorization_code().unwrap();
    app.poll(&device).await.expect_oauth_error(400, "authorization_pending");
    admin.call("DELETE /apps/made", json!({})).await.expect(204);
    admin.call("POST /apps", form).await.expect(201);
    app.redeem(&redirect).await.expect_oauth_error(400, "invalid_grant");
    app.poll(&device).await.expect_oauth_error(400, "invalid_grant");
}
