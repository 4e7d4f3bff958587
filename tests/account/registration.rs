//! Registering with a password, and confirming the email.

use braid::domain::Actor;
use reqwest::Method;

use crate::harness::*;

const REGISTER: &str = "/api/auth/register";

fn wrong_fields(response: &Page) -> Vec<String> {
    let errors = response.expect(400).json()["errors"].as_array().unwrap().clone();
    errors
        .iter()
        .map(|error| {
            format!("{} {}", error["field"].as_str().unwrap(), error["code"].as_str().unwrap())
        })
        .collect()
}

#[tokio::test]
async fn the_confirmation_link_works_once_and_continues_to_the_app() {
    let world = World::with_mail("").await;
    let browser = world.browser();
    assert_has(&browser.register("Ada@Example.com", PASSWORD).await.text(), "Check your email");
    browser.log_in(ADA, PASSWORD).await.expect(401);
    let mail = world.mail("Confirm your email").await;
    assert_eq!(mail.to, "Ada@example.com");
    for method in [Method::HEAD, Method::GET] {
        world.browser().send(method.clone(), &mail.link(), None).await.expect(200);
        browser.send(method, &mail.link(), None).await.expect(200);
    }
    assert_eq!(world.sql("SELECT standing FROM emails").await, ["unverified"]);

    let page = browser.get(&mail.link()).await;
    let done = page.click("Confirm my address").await;
    assert_eq!(
        (&done.claims()["email_standing"], &done.claims()["roles"]),
        (&json!("verified"), &json!(["user"]))
    );
    assert_eq!(param(&done.url, "state").unwrap(), "s1");
    browser.get(&mail.link()).await.expect(410);
    assert_eq!(world.browser().log_in(ADA, PASSWORD).await.claims()["amr"], json!(["pwd"]));
}

#[tokio::test]
async fn on_another_device_the_link_asks_for_the_password() {
    let world = World::with_mail("").await;
    world.browser().register(ADA, PASSWORD).await;
    let page = world.browser().get(&world.mail("Confirm").await.link()).await;
    let again = page.submit("Confirm my address", &[("password", OTHER_PASSWORD)]).await;
    assert_eq!(
        again.expect(401).submit("Confirm my address", &[("password", PASSWORD)]).await.claims()["email"],
        ADA
    );
}

#[tokio::test]
async fn a_confirmation_link_lasts_a_day_and_can_be_sent_again() {
    let world = World::with_mail("").await;
    let browser = world.browser();
    let sent = browser.register(ADA, PASSWORD).await;
    let old = world.mail("Confirm").await.link();
    world.clock.advance(DAY);
    browser.get(&old).await.expect(410);
    sent.click("Send it again").await.expect(200);
    browser
        .get(&world.mail("Confirm").await.link())
        .await
        .click("Confirm my address")
        .await
        .token();
}

#[tokio::test]
async fn an_app_registers_someone_with_a_whole_profile_and_gets_them_back() {
    let world = World::with_mail("").await;
    let page = world.browser().header("Origin", "http://app.test");
    let body = json!({
        "Email": ADA, "PASSWORD": PASSWORD, "userName": "Ada_M", "name": " आदा Марш ",
        "phoneNumber": "+44 20 7946 0000", "address": "1 Quay St\r\nBristol",
    });
    let response = page.post_json(REGISTER, body.clone()).await;
    assert_eq!(response.expect(202).header("Access-Control-Allow-Credentials"), "true");
    let mail = world.mail("Confirm").await;

    assert_eq!(
        page.get(&mail.link()).await.click("Confirm my address").await.url,
        "http://app.test/"
    );
    let me = page.me().await;
    let kept =
        ["username", "name", "nickname", "phoneNumber", "address", "roles"].map(|field| &me[field]);
    assert_eq!(
        json!(kept),
        json!(["Ada_M", "आदा Марш", "ada", "+44 20 7946 0000", "1 Quay St\nBristol", ["user"]])
    );
    world
        .browser()
        .header("Origin", "http://elsewhere.test")
        .post_json(REGISTER, body)
        .await
        .expect(403);
}

#[tokio::test]
async fn all_invalid_fields_are_reported_at_once_and_the_form_keeps_its_values() {
    let world = World::with_mail("passwords.require = ['lower', 'upper', 'digit', 'symbol']").await;
    let browser = world.browser();
    let body = json!({ "email": "nobody", "password": "password", "username": "a@b", "name": "n".repeat(257), "phoneNumber": "call me", "address": "\u{0}" });
    assert_eq!(
        wrong_fields(&browser.post_json(REGISTER, body).await),
        [
            "email email",
            "username username",
            "name too_long",
            "phoneNumber phone",
            "address control_character",
            "password too_short",
            "password too_common",
            "password needs_upper",
            "password needs_digit",
            "password needs_symbol",
        ]
    );
    let long =
        json!({ "email": format!("{}@example.com", "a".repeat(243)), "password": "é".repeat(513) });
    assert_eq!(
        wrong_fields(&browser.post_json(REGISTER, long).await),
        ["email too_long", "password too_long"]
    );

    let form = browser.get("/register").await;
    let again = form
        .submit("Create account", &[("email", ADA), ("password", "Tiny-1"), ("name", "\"Ada\"")])
        .await;
    assert_eq!(again.expect(400).select("#password-about p"), ["Use at least 10 characters."]);
    assert_eq!(again.attribute("#name", "value").unwrap(), "\"Ada\"");
    assert!(!again.body.contains("Tiny-1"));
    assert_eq!(world.count("users").await, 0);
}

#[tokio::test]
async fn registering_a_taken_email_changes_nothing_and_mails_its_owner() {
    let world = World::with_mail("").await;
    let before = world.registered("Ada@example.com").await.me().await;
    world.browser().register("ADA@example.com", OTHER_PASSWORD).await.expect(200);
    let mail = world.mail("already have").await;
    assert_eq!(mail.to, "Ada@example.com");
    world.browser().log_in(ADA, OTHER_PASSWORD).await.expect(401);
    let login = world.browser().get(&mail.link()).await;
    let done =
        login.submit("Sign in with password", &[("email", ADA), ("password", PASSWORD)]).await;
    assert_eq!(done.claims()["sub"], before["id"]);
}

#[tokio::test]
async fn registering_again_corrects_the_first_try_only_in_the_same_browser() {
    let world = World::with_mail("").await;
    let browser = world.browser();
    let body = |password, name| json!({ "email": ADA, "password": password, "name": name, "username": "ada", "app": "web" });
    browser.post_json(REGISTER, body(OTHER_PASSWORD, "Adda")).await.expect(202);
    world.mails().await;
    browser.post_json(REGISTER, body(PASSWORD, "Ada")).await.expect(202);
    let link = world.mail("Confirm").await.link();
    world.browser().post_json(REGISTER, body(OTHER_PASSWORD, "Stranger")).await.expect(202);
    assert_has(&world.mail("Finish creating").await.text, "Hello,");

    let done = world
        .browser()
        .get(&link)
        .await
        .submit("Confirm my address", &[("password", PASSWORD)])
        .await;
    assert_eq!(
        json!([done.claims()["name"], done.claims()["preferred_username"]]),
        json!(["Ada", "ada"])
    );
    let taken = json!({ "email": "bo@example.com", "password": PASSWORD, "username": "ADA" });
    assert_eq!(wrong_fields(&browser.post_json(REGISTER, taken).await), ["username taken"]);
}

#[tokio::test]
async fn an_unconfirmed_registration_neither_blocks_an_admin_nor_is_activated_by_a_login_link() {
    let world = World::with_mail("").await;
    for email in [ADA, "bo@example.com"] {
        world.browser().register(email, PASSWORD).await;
    }
    world.add_user("bo@example.com").await;
    let admin = world.braid.admin();
    let link = admin
        .user_support
        .login_link(
            admin.directory.find_user(ADA).await.unwrap().unwrap().key,
            false,
            &Actor::Command,
        )
        .await
        .unwrap();
    world.browser().get(&link).await.click("Continue").await.expect_at("/account");
    for email in [ADA, "bo@example.com"] {
        world.browser().log_in(email, PASSWORD).await.expect(401);
    }
}

#[tokio::test]
async fn without_confirmation_a_registration_signs_in_at_once_and_says_it_is_unverified() {
    for (world, reset) in [
        (World::with(NO_CONFIRMATION, "").await, 404),
        (World::with_mail(NO_CONFIRMATION).await, 202),
    ] {
        assert_eq!(world.browser().register(ADA, PASSWORD).await.claims()["email_verified"], false);
        world.browser().register(ADA, OTHER_PASSWORD).await.expect_login_error("account_exists");
        world
            .browser()
            .post_json("/api/auth/resetPassword", json!({ "email": ADA }))
            .await
            .expect(reset);
    }
}

#[tokio::test]
async fn without_confirmation_a_second_registration_from_one_client_replaces_nothing() {
    let client = World::with(NO_CONFIRMATION, "").await.browser();
    for password in [PASSWORD, OTHER_PASSWORD] {
        client.post_json(REGISTER, json!({ "email": ADA, "password": password })).await.expect(202);
    }
    client.log_in(ADA, OTHER_PASSWORD).await.expect(401);
    client.log_in(ADA, PASSWORD).await.token();
}

#[tokio::test]
async fn closed_sign_up_and_allowed_domains_hold_for_registrations() {
    let body = |email| json!({ "email": email, "password": PASSWORD });
    let closed = World::with_mail("accounts.signup = 'closed'").await;
    closed.add_user(ADA).await;
    for email in [ADA, "bo@example.com"] {
        closed
            .browser()
            .post_json(REGISTER, body(email))
            .await
            .expect_problem(403, "signup_closed");
    }
    assert!(!closed.browser().get("/login").await.text().contains("Create an account"));

    let only_acme =
        "accounts = { allowed_domains = ['acme.example'], require_confirmed_email = false }";
    let world = World::with_mail(only_acme).await;
    assert_has(
        &world.browser().register(ADA, PASSWORD).await.expect(400).text(),
        "some domains only",
    );
    world.browser().register("ada@acme.example", PASSWORD).await.expect(200);
    world.browser().log_in("ada@acme.example", PASSWORD).await.expect(401);
    let without_mail = World::with(only_acme, "").await;
    without_mail.browser().post_json(REGISTER, body("ada@acme.example")).await.expect(403);
}

#[tokio::test]
async fn with_passwords_off_every_password_route_is_gone() {
    let mut world = World::with_mail("").await;
    world.registered(ADA).await;
    let reset = world.reset_page(ADA).await;
    world
        .restart_with(format!("accounts.passwords = false\n{}", world.folder.read("braid.toml")))
        .await;
    let browser = world.browser();
    for route in ["register", "login", "token", "resetPassword", "emailConfirm"] {
        browser.post_credentials(route, ADA, PASSWORD).await.expect_problem(404, "passwords_off");
    }
    reset.submit("Save password", &[("password", OTHER_PASSWORD)]).await.expect(404);
    assert_eq!(browser.get("/login").await.select("[type=password]").len(), 0);
    assert_eq!(
        browser.sign_in("facebook", "Ada").await.expect_at("/link/prove").select("button"),
        ["Email me a code", "Use this address instead"]
    );
    browser.sign_in("google", "Ada").await.token();
    for route in ["/register", "/login/forgot", "/account/password"] {
        browser.get(route).await.expect(404);
    }
}

#[tokio::test]
async fn the_registration_page_has_the_providers_and_keeps_the_destination() {
    let world = World::with_mail("").await;
    let page = world.browser().get("/register?app=web").await;
    assert_eq!(page.click("Sign up with Google").await.choose("Ada").await.claims()["email"], ADA);
}
