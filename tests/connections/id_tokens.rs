//! Validating an upstream provider's ID token, JWKS, discovery document and userinfo.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use braid::crypto::SigningKey;
use braid::domain::oauth::Algorithm;
use braid::support::Clock;
use jsonwebtoken::{EncodingKey, Header};

use crate::harness::*;

const DISCOVERY: &str = "/.well-known/openid-configuration";

#[tokio::test]
async fn an_id_token_with_any_wrong_claim_is_refused() {
    let (stub, world) = Stub::as_oidc("").await;
    let now = world.clock.now().seconds();
    for changes in [
        json!({ "iss": "https://other.example" }),
        json!({ "iss": format!("{}/", stub.origin) }),
        json!({ "iss": [stub.origin, "https://other.example"] }),
        json!({ "iss": null }),
        json!({ "aud": "another-client" }),
        json!({ "aud": null }),
        json!({ "aud": ["client", "another-client"], "azp": "another-client" }),
        json!({ "exp": now - 60 }),
        json!({ "exp": "never" }),
        json!({ "exp": null }),
        json!({ "nbf": now + 61 }),
        json!({ "nonce": "from-another-sign-in" }),
        json!({ "nonce": null }),
        json!({ "sub": "" }),
        json!({ "sub": null }),
    ] {
        let page = stub.sign_in_with_claims(&world, changes.clone()).await;
        assert_eq!(
            param(&page.url, "error").as_deref(),
            Some("external_login_failed"),
            "{changes}"
        );
    }
    assert_eq!(world.count("users").await, 0);
    for changes in [
        json!({}),
        json!({ "exp": now - 59 }),
        json!({ "aud": ["client", "api"], "azp": "client" }),
    ] {
        stub.sign_in_with_claims(&world, changes).await.token();
    }
}

#[tokio::test]
async fn an_id_token_must_be_signed_by_the_providers_key_with_a_configured_algorithm() {
    let (stub, world) = Stub::as_oidc("").await;
    let key = rsa_key(0);
    let ec_key = SigningKey::generate(Algorithm::ES256).unwrap();
    stub.respond(
        "/keys",
        StubResponse::ok(json!({ "keys": [{ "kty": "new" }, 7, key.jwk, ec_key.jwk] })),
    );
    let encode = |value: &Value| BASE64_URL_SAFE_NO_PAD.encode(value.to_string());
    let public_key_as_secret =
        EncodingKey::from_secret(json!(key.jwk)["n"].as_str().unwrap().as_bytes()).unwrap();
    let hmac = Header { kid: Some(key.kid.clone()), ..Header::new(jsonwebtoken::Algorithm::HS256) };
    let forgeries: [&dyn Fn(Value) -> String; 5] = [
        &|claims| format!("{}.{}.", encode(&json!({ "alg": "none" })), encode(&claims)),
        &|claims| jsonwebtoken::encode(&hmac, &claims, &public_key_as_secret).unwrap(),
        &|claims| ec_key.sign("JWT", &claims).unwrap(),
        &|claims| rsa_key(1).sign("JWT", &claims).unwrap(),
        &|claims| {
            key.sign("JWT", &json!({})).unwrap().replace(".e30.", &format!(".{}.", encode(&claims)))
        },
    ];
    for forge in forgeries {
        stub.sign_in_with_id_token(&world, forge).await.expect_login_error("external_login_failed");
    }
    stub.sign_in_with_claims(&world, json!({})).await.token();

    let (stub, world) = Stub::as_oidc("id_token_algorithms = ['ES256']").await;
    stub.respond("/keys", StubResponse::ok(json!({ "keys": [ec_key.jwk] })));
    stub.sign_in_with_id_token(&world, |claims| ec_key.sign("JWT", &claims).unwrap()).await.token();
}

#[tokio::test]
async fn the_jwks_is_cached_and_an_unknown_kid_refetches_it_at_most_every_ten_seconds() {
    let (stub, world) = Stub::as_oidc("").await;
    let with_new_key = async || {
        stub.sign_in_with_id_token(&world, |claims| rsa_key(1).sign("JWT", &claims).unwrap()).await
    };
    for _ in 0..3 {
        stub.sign_in_with_claims(&world, json!({})).await.token();
    }
    assert_eq!((stub.requests_to(DISCOVERY).len(), stub.requests_to("/keys").len()), (1, 1));
    for _ in 0..3 {
        with_new_key().await.expect_login_error("external_login_failed");
    }
    stub.respond("/keys", StubResponse::ok(json!({ "keys": [rsa_key(1).jwk] })));
    world.clock.advance(9 * SECOND);
    with_new_key().await.expect_login_error("external_login_failed");
    assert_eq!(stub.requests_to("/keys").len(), 2);
    world.clock.advance(SECOND);
    with_new_key().await.token();
    stub.sign_in_with_claims(&world, json!({})).await.expect_login_error("external_login_failed");
    assert_eq!(stub.requests_to("/keys").len(), 3);
}

#[tokio::test]
async fn the_jwks_expires_by_max_age_and_the_last_good_one_outlives_an_outage() {
    let (stub, world) = Stub::as_oidc("").await;
    let keys = StubResponse::ok(json!({ "keys": [rsa_key(0).jwk] }));
    stub.respond("/keys", keys.header("Cache-Control", "public, max-age=600"));
    stub.sign_in_with_claims(&world, json!({})).await.token();
    stub.respond("/keys", StubResponse::new(503, "down"));
    world.clock.advance(10 * MINUTE);
    for _ in 0..3 {
        stub.sign_in_with_claims(&world, json!({})).await.token();
    }
    assert_eq!(stub.requests_to("/keys").len(), 2);
}

#[tokio::test]
async fn discovery_metadata_for_another_issuer_or_with_plain_http_is_refused() {
    let (stub, world) = Stub::as_oidc("").await;
    for (field, value) in [
        ("issuer", "https://other.example"),
        ("authorization_endpoint", "http://other.test/authorize"),
    ] {
        let mut metadata = stub.metadata();
        metadata[field] = json!(value);
        stub.respond(DISCOVERY, StubResponse::ok(metadata));
        world.browser().challenge("stub").await.expect_login_error("external_login_failed");
    }
    stub.respond(DISCOVERY, StubResponse::ok(stub.metadata()));
    stub.sign_in_with_claims(&world, json!({})).await.token();
}

#[tokio::test]
async fn userinfo_fills_in_missing_claims_only_for_the_same_subject_and_email() {
    let (stub, world) = Stub::as_oidc("profile_url = '{origin}/me'").await;
    stub.sign_in_with_claims(&world, json!({})).await.token();
    assert_eq!(stub.requests_to("/me").len(), 0);

    stub.respond(
        "/me",
        StubResponse::ok(
            json!({ "sub": "two", "email": "two@example.com", "email_verified": true }),
        ),
    );
    let no_email = |sub| json!({ "sub": sub, "email": null, "email_verified": null });
    stub.sign_in_with_claims(&world, no_email("three"))
        .await
        .expect_login_error("external_login_failed");
    assert_eq!(
        stub.sign_in_with_claims(&world, no_email("two")).await.claims()["email"],
        "two@example.com"
    );

    stub.respond(
        "/me",
        StubResponse::ok(
            json!({ "sub": "four", "email": "own@example.com", "email_verified": true }),
        ),
    );
    let unflagged = json!({ "sub": "four", "email": "other@example.com", "email_verified": null });
    assert_eq!(stub.sign_in_with_claims(&world, unflagged).await.claims().get("email"), None);
}

#[tokio::test]
async fn a_provider_that_hangs_blocks_neither_the_start_nor_other_providers() {
    let stub = Stub::start().await;
    stub.respond(DISCOVERY, StubResponse::never());
    let world = World::with("", &stub.table("oidc", "issuer = '{origin}'")).await;
    assert_eq!(stub.requests_to(DISCOVERY).len(), 0);
    let waiting = (0..5).map(|_| {
        let browser = world.browser();
        tokio::spawn(async move { browser.challenge("stub").await })
    });
    let waiting: Vec<_> = waiting.collect();
    world.browser().sign_in("google", "Ada").await.token();
    for page in waiting {
        page.await.unwrap().expect_login_error("external_login_failed");
    }
    assert_eq!(stub.requests_to(DISCOVERY).len(), 1);
}

#[tokio::test]
async fn a_new_key_under_the_old_kid_is_fetched_too() {
    let (stub, world) = Stub::as_oidc("").await;
    let mut old_key = rsa_key(1).jwk.clone();
    old_key.common.key_id = Some(rsa_key(0).kid.clone());
    stub.respond("/keys", StubResponse::ok(json!({ "keys": [old_key] })));
    stub.sign_in_with_claims(&world, json!({})).await.expect_login_error("external_login_failed");
    stub.respond("/keys", StubResponse::ok(json!({ "keys": [rsa_key(0).jwk] })));
    world.clock.advance(10 * SECOND);
    stub.sign_in_with_claims(&world, json!({})).await.token();
}

#[tokio::test]
async fn userinfo_need_not_repeat_a_custom_subject() {
    let (stub, world) = Stub::as_oidc("profile_url = '{origin}/me'\nfields.subject = '/oid'").await;
    stub.respond("/me", StubResponse::ok(json!({ "sub": "person-1", "name": "Pat Lee" })));
    assert_eq!(
        stub.sign_in_with_claims(&world, json!({ "oid": "o-1", "name": null })).await.claims()["name"],
        "Pat Lee"
    );
    assert_eq!(world.sql("SELECT subject FROM identities").await, ["o-1"]);
}

#[tokio::test]
async fn an_id_token_needs_iat() {
    let (stub, world) = Stub::as_oidc("").await;
    for iat in [json!(null), json!("yesterday")] {
        let page = stub.sign_in_with_claims(&world, json!({ "iat": iat })).await;
        page.expect_login_error("external_login_failed");
    }
}
