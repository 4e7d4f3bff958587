//! Sign in with Apple: the `form_post` response, the name that is sent only once, and the private key.

use crate::harness::*;

#[tokio::test]
async fn the_form_post_response_works_only_in_the_browser_that_started_the_sign_in() {
    let world = World::with("", "{apple}").await;
    let browser = world.browser();
    let posting = browser.challenge("apple").await.click("Ada").await;
    let without_cookies =
        posting.in_browser(&world.browser()).without_redirects().click("Continue").await;
    assert_eq!(without_cookies.header("Set-Cookie"), "");
    world.browser().get(&without_cookies.location()).await.expect_login_error("expired");
    let claims = browser.get(&without_cookies.location()).await.claims();
    assert_eq!([&claims["name"], &claims["email_standing"]], ["Ada Marsh", "verified"]);
    browser
        .challenge("apple")
        .await
        .click("Cancel")
        .await
        .click("Continue")
        .await
        .expect_login_error("access_denied");
}

#[tokio::test]
async fn only_the_name_is_read_from_the_unsigned_user_field() {
    let world = World::with("linking.missing_email = 'allow'", "{apple}").await;
    for (person, user, name) in [
        (
            "Noor",
            json!({ "name": { "firstName": "<N>\n" }, "email": ADA }).to_string(),
            Some("<N>"),
        ),
        ("Mallory", "not JSON".into(), None),
    ] {
        let posting = world.browser().challenge("apple").await.click(person).await;
        let claims = posting.submit("Continue", &[("user", &user)]).await.claims();
        assert_eq!((claims["name"].as_str(), claims.get("email")), (name, None));
    }
}

#[tokio::test]
async fn the_name_that_is_sent_once_survives_an_abandoned_sign_in() {
    let world = World::with_mail("").await;
    world.reload("{apple}");
    world.browser().sign_in("apple", "Noor").await.expect_at("/link/email");
    let prompt_page = world.browser().sign_in("apple", "Noor").await;
    assert_eq!(
        world.enter_mailed_code(&prompt_page, &[("email", "noor@example.com")]).await.claims()["name"],
        "Noor Haddad"
    );
    world.clock.advance(DAY);
    assert_eq!(world.browser().sign_in("apple", "Noor").await.claims()["name"], "Noor Haddad");
}

#[tokio::test]
async fn a_relay_email_makes_its_own_account_and_can_be_connected_instead() {
    let world = World::with("", "{apple}").await;
    let cleo = world.signed_in("github", "Cleo").await;
    let hidden = world.signed_in("apple", "Cleo").await;
    assert_eq!(hidden.me().await["email"], "cleo@privaterelay.appleid.com");
    hidden.delete_user(&hidden.id().await).await.expect(204);
    world.send_revocations().await;

    // The sandbox sends the name again only if the deletion revoked its token.
    let posting = cleo
        .get("/account/connect/apple")
        .await
        .click("Continue with Apple")
        .await
        .click("Cleo")
        .await;
    assert_has(&posting.attribute("[name=user]", "value").unwrap(), "Okafor");
    posting.click("Continue").await.expect_at("/account");
    assert_eq!(cleo.me().await["emails"].as_array().unwrap().len(), 1);
}

#[test]
fn the_private_key_is_read_however_it_was_pasted_and_a_wrong_one_is_reported() {
    let mut folder = Folder::new();
    let key = p8();
    folder.set("KEY", &key.replace("\r\n", "\\n")).set("SPACED", &key.replace("\r\n", " "));
    folder.write("key.p8", &key);
    for (keys, code, message) in [
        ("team_id = 'T'\nkey_id = 'K'\nprivate_key_file = 'key.p8'", 0, "Apple"),
        ("team_id = 'T'\nkey_id = 'K'\nprivate_key = '${KEY}'", 0, "Apple"),
        ("team_id = 'T'\nkey_id = 'K'\nprivate_key = '${SPACED}'", 0, "Apple"),
        ("team_id = 'T'\nkey_id = 'K'\nprivate_key = '${UNSET}'", 0, "left out"),
        ("team_id = 'T'\nkey_id = 'K'\nprivate_key = 'key.p8'", 2, "with private_key_file"),
        ("key_id = 'K'\nprivate_key_file = 'key.p8'", 2, "apple.team_id: is missing"),
        ("", 2, "private_key_file: is missing"),
    ] {
        folder.write("providers.toml", format!("[apple]\nclient_id = 'c'\n{keys}"));
        let output = folder.run("check --offline").expect(code);
        assert_has(&(output.out + &output.err), message);
    }
}
