//! `updateProfile` and `deleteUser`, and who may call them.

use crate::harness::*;

const TRUSTED_APP: &str =
    "apps.trusted = { redirect_uris = ['http://trusted.test/'], scopes = ['openid', 'account'] }";

async fn delete(browser: &Browser, user: &Value) -> Page {
    browser.delete_user(user["id"].as_str().unwrap()).await
}

async fn bearer_for(world: &World, browser: &Browser, app: Value) -> Browser {
    world.browser().bearer(
        browser.post_json("/api/auth/token", json!({ "app": app })).await.json()["token"]
            .as_str()
            .unwrap(),
    )
}

#[tokio::test]
async fn an_update_changes_what_it_names_and_never_a_credential_or_role() {
    let world = World::start().await;
    let browser = world.signed_in("google", "Ada").await;
    let body = json!({ "PhoneNumber": "555 0100", "nickname": null, "email": "ADA@example.com" });
    let me = browser.update_profile(body).await.json();
    assert_eq!(
        json!([me["name"], me["phoneNumber"], me["nickname"], me["roles"]]),
        json!(["Ada Marsh", "555 0100", null, ["user"]])
    );
    for body in [
        json!({ "email": "other@example.com" }),
        json!({ "password": PASSWORD }),
        json!({ "name": 7 }),
        json!({ "roles": ["braid:admin"] }),
    ] {
        browser.update_profile(body).await.expect_problem(400, "invalid_request");
    }
    world.browser().update_profile(json!({})).await.expect(401);
    assert_eq!(browser.me().await, me);
}

#[tokio::test]
async fn a_token_needs_braids_audience_or_the_account_scope() {
    let world = World::with(TRUSTED_APP, "").await;
    for (app, may) in [(json!("web"), false), (json!("trusted"), true), (json!(null), true)] {
        let browser = world.signed_in("google", "Ada").await;
        let me = browser.me().await;
        let holder = bearer_for(&world, &browser, app).await;
        holder.update_profile(json!({ "name": "Changed" })).await.expect(if may {
            200
        } else {
            403
        });
        delete(&holder, &me).await.expect(if may { 204 } else { 403 });
        assert_eq!(browser.me().await.is_null(), may);
    }
}

#[tokio::test]
async fn deleting_needs_a_fresh_sign_in_and_from_an_apps_page_its_scope() {
    let world = World::with(TRUSTED_APP, "").await;
    let browser = world.signed_in("google", "Ada").await;
    let me = browser.me().await;
    delete(&browser.header("Origin", "http://app.test"), &me)
        .await
        .expect_problem(403, "forbidden");
    world.clock.advance(5 * MINUTE);
    delete(&browser, &me).await.expect_problem(403, "fresh_sign_in_required");
    browser.sign_in("google", "Ada").await.token();
    delete(&browser.header("Origin", "http://trusted.test"), &me).await.expect(204);
}

#[tokio::test]
async fn only_an_admin_by_their_own_cookie_deletes_someone_else() {
    let world = World::with(TRUSTED_APP, "").await;
    let admin = world.signed_in("google", "Ada").await;
    let bruno = world.signed_in("google", "Bruno").await.me().await;
    for user in [&bruno, &json!({ "id": "nobody" })] {
        delete(&admin, user).await.expect_problem(403, "forbidden");
    }
    world
        .sql("INSERT INTO roles (user_key, name, source) VALUES (1, 'braid:admin', 'admin')")
        .await;
    delete(&bearer_for(&world, &admin, json!("trusted")).await, &bruno).await.expect(403);
    delete(&admin.header("Origin", "http://trusted.test"), &bruno).await.expect(403);
    delete(&admin, &json!({ "id": "no%00body" })).await.expect(404);
    delete(&admin, &bruno).await.expect(204);
    assert_eq!(world.count("users").await, 1);
}

#[tokio::test]
async fn me_shows_a_bearer_token_only_what_its_scopes_and_audience_allow() {
    let world = World::with_apps("claims.risk.destinations = []").await;
    let ada = world.signed_in("google", "Ada").await;
    let change = json!({ "phoneNumber": "555", "address": "1 Road", "claims": { "risk": 9, "plan": "pro" } });
    world.admin().await.change(ADA, change).await.expect(200);
    let server = world.app("server");
    for (scope, phone) in [("openid", json!(null)), ("openid+phone", json!("555"))] {
        let tokens = server.tokens(&ada, &format!("scope={scope}")).await;
        let shown = world.browser().bearer(tokens.access_token()).me().await;
        assert_eq!(shown["phoneNumber"], phone);
        assert_eq!(shown["address"], json!(null));
        assert_eq!(shown["claims"], json!({ "plan": "pro" }));
    }
    assert_eq!(
        ada.header("Origin", "http://app.test").me().await["claims"],
        json!({ "plan": "pro" })
    );
    assert_eq!(ada.me().await["address"], "1 Road");

    let narrowed =
        server.tokens(&ada, "scope=openid+orders:read&resource=https://orders.test").await;
    let api = world.browser().bearer(narrowed.access_token());
    api.get("/api/auth/me").await.expect_problem(401, "unauthenticated");
    api.log_out().await.expect_problem(401, "unauthenticated");
    assert_eq!(ada.me().await["email"], ADA);
}
