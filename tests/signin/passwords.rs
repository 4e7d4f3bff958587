//! Signing in with a password, and how passwords are hashed and chosen.

use crate::harness::*;

const LOGIN: &str = "/api/auth/login";

pub async fn try_password(world: &World, login: &str, password: &str) -> Page {
    world.browser().post_json(LOGIN, json!({ "email": login, "password": password })).await
}

pub async fn with_ada(settings: &str) -> World {
    let world = World::with(&format!("{NO_CONFIRMATION}{settings}"), "").await;
    let body = json!({ "email": ADA, "password": PASSWORD, "username": "Ada" });
    world.browser().post_json("/api/auth/register", body).await.expect(202);
    world
}

#[tokio::test]
async fn an_email_or_a_username_signs_in_in_any_case_and_the_password_only_as_typed() {
    let world = with_ada("").await;
    for login in [" ADA@example.com ", "aDA"] {
        assert_eq!(world.browser().log_in(login, PASSWORD).await.claims()["email"], ADA);
    }
    for password in [&PASSWORD.to_uppercase(), &format!("{PASSWORD} "), ""] {
        try_password(&world, ADA, password).await.expect_problem(401, "invalid_credentials");
    }
    for (login, password) in [("", PASSWORD), ("a\u{0}", PASSWORD), (ADA, &"x".repeat(1025))] {
        try_password(&world, login, password).await.expect_problem(400, "invalid_request");
    }
}

#[tokio::test]
async fn the_json_login_sets_the_cookie_for_as_long_as_asked_and_gives_a_token_to_an_app() {
    let world = with_ada("").await;
    let browser = world.browser();
    browser.get("/login").await;
    let brief = browser.post_json(LOGIN, json!({ "username": "ada", "password": PASSWORD })).await;
    assert_eq!(brief.json(), json!({ "success": true }));
    assert!(
        brief.header("Set-Cookie").starts_with("braid_session=")
            && !brief.header("Set-Cookie").contains("Max-Age")
    );
    assert_eq!(browser.me().await["email"], ADA);

    let lasting = browser
        .post_json(
            LOGIN,
            json!({ "email": ADA, "password": PASSWORD, "rememberMe": true, "app": "web" }),
        )
        .await;
    assert_has(lasting.header("Set-Cookie"), "Max-Age=7776000");
    assert_eq!(claims_of(lasting.json()["token"].as_str().unwrap())["aud"], "web");

    let form = browser.get("/login").await.without_redirects();
    let unticked = form
        .submit(
            "Sign in with password",
            &[("email", ADA), ("password", PASSWORD), ("rememberMe", "off")],
        )
        .await;
    assert!(!unticked.expect(303).header("Set-Cookie").contains("Max-Age"));
}

#[tokio::test]
async fn reauthentication_does_not_make_a_session_cookie_persistent() {
    let world = World::with_mail("").await;
    world.registered(ADA).await;
    let browser = world.signed_in("google", "Ada").await;
    browser.post_json(LOGIN, json!({ "email": ADA, "password": PASSWORD })).await.expect(200);
    world.clock.advance(DAY);
    let callback = browser
        .get("/account/password")
        .await
        .click("Google")
        .await
        .without_redirects()
        .choose("Ada")
        .await
        .location();
    let cookie = browser.without_redirects().get(&callback).await.header("Set-Cookie").to_owned();
    assert!(cookie.starts_with("braid_session=") && !cookie.contains("Max-Age"));
}

#[tokio::test]
async fn login_csrf_is_refused() {
    let world = with_ada("").await;
    let browser = world.browser();
    browser.post("/login", &[("email", ADA), ("password", PASSWORD)]).await.expect(403);
    browser.post(LOGIN, &[("email", ADA), ("password", PASSWORD)]).await.expect(415);
    browser
        .header("Origin", "null")
        .post_json(LOGIN, json!({ "email": ADA, "password": PASSWORD }))
        .await
        .expect(403);
    assert!(browser.me().await.is_null());
}

#[tokio::test]
async fn a_password_gets_a_token_without_changing_the_browsers_session() {
    let world = with_ada("").await;
    let browser = world.signed_in("google", "Bruno").await;
    let response = browser
        .post_json("/api/auth/token", json!({ "email": ADA, "password": PASSWORD, "app": "web" }))
        .await;
    assert_eq!(
        world.browser().bearer(response.json()["token"].as_str().unwrap()).me().await["email"],
        ADA
    );
    assert_eq!(browser.me().await["name"], "Bruno Díaz");
    browser.post_json("/api/auth/token", json!({ "email": ADA, "password": "" })).await.expect(401);
}

#[tokio::test]
async fn a_disabled_user_is_told_so_only_after_the_right_password() {
    let world = with_ada("").await;
    world.sql("UPDATE users SET disabled = true").await;
    try_password(&world, ADA, OTHER_PASSWORD).await.expect_problem(401, "invalid_credentials");
    try_password(&world, ADA, PASSWORD).await.expect_problem(403, "locked_out");
}

#[tokio::test]
async fn passwords_use_argon2id_and_are_rehashed_when_the_parameters_change() {
    let mut world = with_ada("").await;
    assert!(
        world.sql("SELECT hash FROM passwords").await[0]
            .starts_with("$argon2id$v=19$m=19456,t=2,p=1$")
    );
    world.restart_with("passwords = { memory_kib = 20480, iterations = 3 }").await;
    try_password(&world, ADA, OTHER_PASSWORD).await.expect(401);
    assert_has(&world.sql("SELECT hash FROM passwords").await[0], "m=19456");
    for _ in 0..2 {
        try_password(&world, ADA, PASSWORD).await.expect(200);
        assert_has(&world.sql("SELECT hash FROM passwords").await[0], "m=20480,t=3");
    }
}

#[tokio::test]
async fn the_password_policy_is_configurable() {
    let register = async |world: &World, password: &str| {
        world
            .browser()
            .post_json("/api/auth/register", json!({ "email": ADA, "password": password }))
            .await
            .status
    };
    let usual = World::with(NO_CONFIRMATION, "").await;
    for weak in ["九つの文字ですよね", "QwertyUiop", "ADA@example.com", "zzzzzzzzzzzzzzzz"]
    {
        assert_eq!(register(&usual, weak).await, 400, "{weak}");
    }
    assert_eq!(
        register(
            &World::with_mail("passwords = { min_length = 8, block_common = false }").await,
            "password"
        )
        .await,
        202
    );
}
