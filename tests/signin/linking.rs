//! Account linking over HTTP: which account a provider's identity signs in to.

use futures_util::future::join_all;

use crate::harness::*;

fn rules(me: &Value) -> Vec<(&str, &str)> {
    let identities = me["identities"].as_array().unwrap().iter();
    identities
        .map(|one| (one["provider"].as_str().unwrap(), one["rule"].as_str().unwrap()))
        .collect()
}

#[tokio::test]
async fn each_provider_creates_a_confirmed_user_and_recognises_them_later() {
    let world = World::with("accounts.default_roles = ['member', 'reader']", "").await;
    for (provider, standing) in
        [("google", "verified"), ("github", "verified"), ("facebook", "likely")]
    {
        let email = format!("Sam.{provider}@example.com");
        let first = world.browser().sign_in(provider, &email).await.claims();
        assert_eq!(first["email"], email);
        assert_eq!(first["email_verified"], true);
        assert_eq!(first["email_standing"], standing);
        assert_eq!(first["nickname"], format!("Sam.{provider}"));
        assert_eq!(first["roles"], json!(["member", "reader"]));
        assert_eq!(first["idp"], provider);
        assert_eq!(world.browser().sign_in(provider, &email).await.claims()["sub"], first["sub"]);
    }
    assert_eq!(world.count("users").await, 3);
}

#[tokio::test]
async fn two_verified_emails_link_automatically_and_the_audit_log_says_why() {
    let world = World::start().await;
    let google = world.browser().sign_in("google", "Ada").await.claims();
    let browser = world.browser();
    assert_eq!(browser.sign_in("github", "ADA@EXAMPLE.COM").await.claims()["sub"], google["sub"]);
    assert_eq!(rules(&browser.me().await), [("google", "new"), ("github", "both_verified")]);
    let trail = world
        .sql("SELECT kind || ' ' || COALESCE(detail ->> 'rule', '-') FROM events ORDER BY key")
        .await;
    assert_eq!(
        trail,
        [
            "user.created -",
            "identity.linked new",
            "signin.finished new",
            "identity.linked both_verified",
            "signin.finished both_verified",
        ]
    );
}

#[tokio::test]
async fn a_likely_email_links_only_after_a_proof() {
    let world = World::start().await;
    let ada = world.signed_in("google", "Ada").await.me().await;
    let browser = world.browser();
    let proof = browser.sign_in("facebook", "Ada").await;
    assert_eq!(proof.expect_at("/link/prove").select("button"), ["Continue with Google"]);
    assert_eq!((browser.me().await, world.count("identities").await), (json!(null), 1));

    let at_google = proof.click("Continue with Google").await;
    assert_eq!(param(&at_google.url, "prompt").unwrap(), "select_account");
    let done = at_google.choose("Ada").await;
    assert_eq!(done.claims()["sub"], ada["id"]);
    assert_eq!(param(&done.url, "state").unwrap(), "s1");
    assert_eq!(rules(&browser.me().await), [("google", "new"), ("facebook", "needs_proof")]);
    assert_eq!(world.browser().sign_in("facebook", "Ada").await.claims()["sub"], ada["id"]);
}

#[tokio::test]
async fn a_verified_identity_links_to_a_likely_account_after_a_proof_and_verifies_it() {
    let world = World::start().await;
    world.signed_in("facebook", "Ada").await;
    let proof = world.browser().sign_in("google", "Ada").await;
    let done = proof.click("Continue with Facebook").await.choose("Ada").await;
    assert_eq!(done.claims()["email_standing"], "verified");
}

#[tokio::test]
async fn a_wrong_or_cancelled_proof_creates_nothing_and_can_be_tried_again() {
    let world = World::start().await;
    world.signed_in("google", "Ada").await;
    world.signed_in("google", "Bruno").await;
    let browser = world.browser();
    let mut proof = browser.sign_in("facebook", "Ada").await;
    for (choice, error) in
        [("Bruno", "wrong_account"), ("Cleo", "wrong_account"), ("Cancel", "access_denied")]
    {
        proof = proof.click("Continue with Google").await.choose(choice).await;
        assert_eq!(param(&proof.expect_at("/link/prove").url, "error").unwrap(), error);
        assert_eq!((browser.me().await, world.count("identities").await), (json!(null), 2));
    }
    assert_eq!(
        proof.click("Continue with Google").await.choose("Ada").await.claims()["email"],
        "ada@example.com"
    );
}

#[tokio::test]
async fn a_pending_link_is_finished_only_from_its_own_page_in_its_own_browser() {
    let world = World::start().await;
    let owner = world.signed_in("google", "Ada").await;
    world.clock.advance(SECOND);
    let browser = world.browser();
    let proof = browser.sign_in("facebook", "Ada").await;

    owner.get(&proof.url).await.expect_login_error("expired");
    proof.in_browser(&owner).click("Continue with Google").await.expect(403);
    let at_google = proof.click("Continue with Google").await;
    at_google.in_browser(&owner).choose("Ada").await.expect_login_error("expired");
    browser.sign_in("google", "Ada").await.token();
    browser.get(&proof.url).await.expect_at("/link/prove");
    assert_eq!(world.count("identities").await, 1);
}

#[tokio::test]
async fn a_proof_that_comes_too_late_or_for_a_disabled_account_links_nothing() {
    let world = World::start().await;
    world.signed_in("google", "Ada").await;
    let proof = world.browser().sign_in("facebook", "Ada").await;
    world.clock.advance(14 * MINUTE);
    let at_google = proof.click("Continue with Google").await;
    world.clock.advance(MINUTE);
    at_google.choose("Ada").await.expect_login_error("expired");

    let at_google =
        world.browser().sign_in("facebook", "Ada").await.click("Continue with Google").await;
    world.sql("UPDATE users SET disabled = true").await;
    at_google.choose("Ada").await.expect_login_error("locked_out");
    assert_eq!(world.count("identities").await, 1);
}

#[tokio::test]
async fn a_reissued_email_at_the_same_provider_needs_a_proof() {
    let world = World::start().await;
    world.signed_in("google", "Ada").await;
    let newcomer = world.browser().challenge("google").await;
    newcomer
        .choose_other(&[("email", "ada@example.com"), ("id", "77")])
        .await
        .expect_at("/link/prove");
}

#[tokio::test]
async fn a_changed_email_at_the_provider_moves_nothing() {
    let world = World::start().await;
    let ada = world.signed_in("github", "Ada").await.me().await;
    world.signed_in("github", "Bruno").await;
    let chooser = world.browser().challenge("github").await;
    let again =
        chooser.choose_other(&[("email", "bruno@example.com"), ("id", "5550001")]).await.claims();
    assert_eq!((&again["sub"], &again["email"]), (&ada["id"], &ada["email"]));
}

#[tokio::test]
async fn an_unverified_or_missing_email_is_refused_whether_or_not_someone_has_it() {
    let world = World::start().await;
    for _ in ["before Ada has an account", "after"] {
        for (provider, person) in
            [("google", "Mallory"), ("github", "Mallory"), ("github", "Noor"), ("facebook", "Noor")]
        {
            world.browser().sign_in(provider, person).await.expect_login_error("email_required");
        }
        world.signed_in("google", "Ada").await;
    }
    assert_eq!(world.count("users").await, 1);
    assert_eq!(world.count("events WHERE kind = 'signin.refused'").await, 8);
}

#[tokio::test]
async fn where_a_missing_email_is_allowed_the_account_has_none() {
    let world = World::with("linking.missing_email = 'allow'", "").await;
    let ada = world.browser().sign_in("google", "Ada").await.claims();
    for (provider, person) in [("github", "Mallory"), ("github", "Noor"), ("facebook", "Noor")] {
        let claims = world.browser().sign_in(provider, person).await.claims();
        assert_ne!(claims["sub"], ada["sub"]);
        assert_eq!((claims.get("email"), claims.get("email_verified")), (None, None));
    }
}

#[tokio::test]
async fn the_linking_policy_can_require_a_proof_or_refuse() {
    let world = World::with("linking.policy = 'proof'", "").await;
    world.signed_in("google", "Ada").await;
    world.browser().sign_in("github", "Ada").await.expect_at("/link/prove");

    let world = World::with("linking.policy = 'never'", "").await;
    world.signed_in("google", "Ada").await;
    world.browser().sign_in("github", "Ada").await.expect_login_error("account_exists");
}

#[tokio::test]
async fn closed_sign_up_admits_only_those_whom_an_admin_added() {
    let world = World::with("accounts.signup = 'closed'", "").await;
    let id = world.add_user("ada@example.com").await;
    world.browser().sign_in("google", "Bruno").await.expect_login_error("signup_closed");
    world.browser().sign_in("facebook", "Ada").await.expect_login_error("email_required");
    let me = world.signed_in("google", "Ada").await.me().await;
    assert_eq!((&me["id"], &me["name"]), (&json!(id), &json!("Ada Marsh")));
    assert_eq!(rules(&me), [("google", "prepared")]);
}

#[tokio::test]
async fn a_disabled_user_is_locked_out_at_once() {
    let world = World::start().await;
    let browser = world.signed_in("google", "Ada").await;
    world.sql("UPDATE users SET disabled = true").await;
    assert_eq!(browser.me().await, json!(null));
    for provider in ["google", "github", "facebook"] {
        world.browser().sign_in(provider, "Ada").await.expect_login_error("locked_out");
    }
}

async fn sign_in_all_at_once(world: &World, providers: impl Iterator<Item = &str>) -> Vec<Value> {
    let mut ready = Vec::new();
    for provider in providers {
        let browser = world.browser();
        ready.push((browser.callback_url(provider, "Ada").await, browser));
    }
    join_all(
        ready.iter().map(async |(url, browser)| browser.get(url).await.claims()["sub"].clone()),
    )
    .await
}

#[tokio::test(flavor = "multi_thread")]
async fn fifty_first_sign_ins_at_once_make_one_account() {
    let world = World::start().await;
    let subs = sign_in_all_at_once(&world, std::iter::repeat_n("google", 50)).await;
    assert!(subs.iter().all(|sub| *sub == subs[0]));
    for (table, rows) in [("users", 1), ("emails", 1), ("identities", 1), ("sessions", 50)] {
        assert_eq!(world.count(table).await, rows, "{table}");
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn two_providers_racing_for_one_email_make_one_account() {
    let world = World::start().await;
    let subs = sign_in_all_at_once(&world, ["google", "github"].into_iter().cycle().take(20)).await;
    assert!(subs.iter().all(|sub| *sub == subs[0]));
    assert_eq!((world.count("users").await, world.count("identities").await), (1, 2));
}

#[tokio::test]
async fn a_renamed_provider_keeps_its_identities_and_another_server_gets_none() {
    let mut world = World::with("linking.policy = 'never'", "").await;
    let ada = world.signed_in("github", "Ada").await.me().await;
    let tables =
        world.folder.read("providers.toml").replace("[github]", "[renamed]\npreset = 'github'");
    world.folder.write("providers.toml", &tables);
    world.restart().await;
    assert_eq!(world.browser().sign_in("renamed", "Ada").await.claims()["sub"], ada["id"]);

    let elsewhere = World::start().await;
    let moved = tables.replace(&world.sandbox, &elsewhere.sandbox);
    world.folder.write("providers.toml", &moved);
    world.restart().await;
    world.browser().sign_in("renamed", "Ada").await.expect_login_error("account_exists");

    let authority = world.sql("SELECT authority FROM identities").await.remove(0);
    world.folder.write(
        "providers.toml",
        moved.replace("[renamed]", &format!("[renamed]\nauthority = '{authority}'")),
    );
    world.restart().await;
    assert_eq!(world.browser().sign_in("renamed", "Ada").await.claims()["sub"], ada["id"]);
}

#[tokio::test]
async fn allowed_domains_accept_a_likely_email_only_after_a_mailed_code() {
    let settings = "accounts.allowed_domains = ['example.com']";
    let world = World::with_mail(settings).await;
    let asked = world.browser().sign_in("facebook", "Ada").await;
    asked.expect_at("/link/email");
    assert_eq!(world.count("users").await, 0);
    assert_eq!(world.enter_mailed_code(&asked, &[]).await.claims()["email_standing"], "verified");
    world.signed_in("google", "Bruno").await;

    let world = World::with(settings, "").await;
    let program = world.serve_binary(&world.commands());
    world.browser().sign_in("facebook", "Ada").await.expect_login_error("email_required");
    assert_has(&program.log(), "trusted_domains");
}
