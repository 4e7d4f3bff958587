//! Help requests: asking an admin when a proof or second factor cannot be given.

use crate::harness::*;

const CLEO: &str = "cleo@example.org";

async fn request_help(stuck: &Page, note: &str) -> Page {
    stuck.click("Ask an admin").await.submit("Send my request", &[("note", note)]).await
}

async fn resolve(admin: &Browser, button: &str) {
    admin.get("/admin/requests").await.click(button).await.expect(200);
    assert_eq!(admin.read("/requests").await["items"], json!([]));
}

#[tokio::test]
async fn an_admin_declines_or_approves_a_link_requested_from_the_proof_page() {
    let world = World::with_mail("").await;
    let admin = world.admin().await;
    let id = world.signed_in("github", "Cleo").await.id().await;
    let proof = world.browser().sign_in("google", "Cleo").await;
    world.browser().get(&proof.click("Ask an admin").await.url).await.expect_login_error("expired");
    request_help(&proof, &"x".repeat(1001)).await.expect(400);
    request_help(&proof, "first").await.expect(200);
    request_help(&proof, "<b>It is me</b>").await.expect(200);

    let requests = admin.read("/requests").await["items"].clone();
    let facts = ["rule", "provider", "standing", "accountStanding", "note", "remedies"]
        .map(|name| &requests[0][name]);
    assert_eq!(
        json!(facts),
        json!([
            "needs_proof",
            "google",
            "likely",
            "verified",
            "<b>It is me</b>",
            ["link", "new_account"]
        ])
    );
    assert_eq!(pluck(&requests, "id").as_array().unwrap().len(), 1);
    assert_has(&admin.get("/admin/requests").await.text(), "<b>It is me</b>");
    for remedy in ["take_address", "reset_second_factor", "other"] {
        admin
            .call(
                &format!("POST /requests/{}/approve", requests[0]["id"]),
                json!({ "remedy": remedy }),
            )
            .await
            .expect_invalid("remedy", "remedy");
    }
    resolve(&admin, "Decline").await;
    // Google has not verified that the mailbox is the requester's.
    assert!(world.mails().await.is_empty());

    request_help(world.browser().sign_in("google", "Cleo").await.expect_at("/link/prove"), "")
        .await;
    resolve(&admin, "Let them in").await;
    assert_eq!(world.mail("approved").await.to, CLEO);
    assert_eq!(world.browser().sign_in("google", "Cleo").await.claims()["sub"], id);
    let linked = &admin.read(&format!("/events?user={id}&kind=identity.linked")).await["items"][0];
    assert_eq!(
        (&linked["detail"]["proof"], &linked["actor"]),
        (&json!("admin"), &json!(admin.id().await))
    );
}

#[tokio::test]
async fn an_admin_gives_an_email_to_its_owner_even_with_sign_up_closed() {
    let mut world = World::with(NO_CONFIRMATION, "").await;
    let admin = world.admin().await;
    let squatter = world.browser();
    squatter.register(ADA, PASSWORD).await.token();
    world.restart_with("accounts.signup = 'closed'").await;
    request_help(&world.browser().sign_in("google", "Ada").await, "").await;
    resolve(&admin, "Give them the address").await;
    let claims = world.browser().sign_in("google", "Ada").await.claims();
    assert!(
        claims["email"] == ADA
            && claims["sub"] != squatter.id().await
            && squatter.me().await["email"].is_null()
    );
}

#[tokio::test]
async fn a_lost_second_factor_is_reset_unless_the_owner_has_secured_the_account_since() {
    let world = World::with_mail("").await;
    let admin = world.admin().await;
    let ada = world.registered(ADA).await;
    Authenticator::set_up(&world, &ada).await;
    request_help(&world.browser().log_in(ADA, PASSWORD).await, "a thief").await.expect(200);
    assert_has(&ada.get("/account").await.text(), "An admin was asked for help");
    ada.get("/account/password")
        .await
        .submit("Save password", &[("password", OTHER_PASSWORD)])
        .await;
    assert_eq!(admin.read("/overview").await["openRequests"], 0);

    request_help(&world.browser().log_in(ADA, OTHER_PASSWORD).await, "the owner").await;
    resolve(&admin, "Reset the second factor").await;
    world.browser().log_in(ADA, OTHER_PASSWORD).await.token();
}

#[tokio::test]
async fn account_exists_offers_a_help_request_and_requests_are_limited() {
    let world = World::with("linking.policy = 'never'", "").await;
    let admin = world.admin().await;
    let id = world.signed_in("google", "Ada").await.id().await;
    assert!(
        !world.browser().get("/login?error=account_exists").await.text().contains("Ask an admin")
    );
    request_help(
        world.browser().sign_in("github", "Ada").await.expect_login_error("account_exists"),
        "",
    )
    .await;
    resolve(&admin, "Let them in").await;
    assert_eq!(world.browser().sign_in("github", "Ada").await.claims()["sub"], id);

    for n in 1..=6 {
        let refused = world
            .browser()
            .challenge("github")
            .await
            .choose_other(&[("email", ADA), ("id", &n.to_string())])
            .await;
        request_help(&refused, "").await.expect(if n <= 5 { 200 } else { 429 });
    }
    world.clock.advance(30 * DAY + MINUTE);
    world.run_maintenance().await;
    assert_eq!(world.count("help_requests").await, 0);
}
