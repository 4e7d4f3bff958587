//! No imported email gets a higher trust level (`standing`) than it would at a sign-in.

use braid::domain::users::Standing;
use braid::domain::users::Standing::{Likely, Unverified, Verified};

use crate::harness::imported::*;
use crate::harness::*;

const GMAIL: &str = "ada@gmail.com";

fn standing_of(reader: Reader) -> Standing {
    reader.read().0.emails[0].standing
}

#[test]
fn a_providers_claim_is_trusted_as_far_as_at_a_sign_in() {
    let none = || json!({});
    for (format, name, email, profile, preset, standing) in [
        ("supabase", "facebook", ADA, none(), "facebook", Likely),
        ("supabase", "notion", ADA, none(), "notion", Unverified),
        ("supabase", "figma", ADA, none(), "figma", Unverified),
        ("supabase", "slack", ADA, none(), "slack", Likely),
        ("supabase", "azure", ADA, json!({ "email_verified": true }), "microsoft", Unverified),
        (
            "supabase",
            "azure",
            ADA,
            json!({ "custom_claims": { "xms_edov": "1" } }),
            "microsoft",
            Verified,
        ),
        ("supabase", "google", ADA, none(), "google", Likely),
        (
            "supabase",
            "google",
            ADA,
            json!({ "custom_claims": { "hd": "example.com" } }),
            "google",
            Verified,
        ),
        ("supabase", "github", ADA, none(), "github", Verified),
        ("supabase", "github", ADA, json!({ "email_verified": false }), "github", Unverified),
        ("supabase", "snapchat", ADA, none(), "github", Unverified),
        ("auth0", "google-oauth2", ADA, none(), "google", Likely),
        ("auth0", "google-oauth2", GMAIL, none(), "google", Verified),
        ("auth0", "google-apps", ADA, none(), "google", Verified),
        ("auth0", "github", "7+ada@users.noreply.github.com", none(), "github", Unverified),
        ("auth0", "windowslive", ADA, none(), "microsoft", Unverified),
        ("auth0", "auth0", ADA, none(), "google", Verified),
        ("aspnet", "Facebook", ADA, none(), "facebook", Likely),
        ("django", "yandex", ADA, json!({ "default_email": ADA }), "yandex", Unverified),
        ("django", "google", ADA, json!({ "email": ADA }), "google", Likely),
        ("firebase", "google.com", ADA, none(), "google", Likely),
        ("firebase", "microsoft.com", ADA, none(), "microsoft", Unverified),
        ("keycloak", "facebook", ADA, none(), "facebook", Likely),
    ] {
        let reader = linked_user(format, name, "7", email, profile).with(preset, "");
        assert_eq!(standing_of(reader), standing, "{format} {name} {email}");
    }
}

#[test]
fn an_email_that_the_other_system_mailed_stays_verified() {
    let mut keycloak =
        linked_user("keycloak", "facebook", "7", ADA, json!({})).with("facebook", "");
    let providers = json!([{ "alias": "facebook", "trustEmail": false }]);
    keycloak.files.push(("realm.json", json!({ "realm": "acme", "identityProviders": providers })));
    assert_eq!(standing_of(keycloak), Verified);

    let mut aspnet = linked_user("aspnet", "Facebook", "7", ADA, json!({})).with("facebook", "");
    aspnet.files[0].1[0]["PasswordHash"] = json!(ASPNET_V2);
    assert_eq!(standing_of(aspnet), Verified);

    for (linked_at, standing) in [("2024-06-01", Verified), ("2024-01-02", Likely)] {
        let mut supabase =
            linked_user("supabase", "facebook", "7", ADA, json!({})).with("facebook", "");
        supabase.files[0].1[0]["confirmation_sent_at"] = json!("2024-01-01");
        supabase.files[1].1[0]["created_at"] = json!(linked_at);
        assert_eq!(standing_of(supabase), standing);
    }
}

#[test]
fn supabases_auto_confirm_proves_nothing() {
    let mut reader = linked_user("supabase", "email", "1", ADA, json!({}));
    assert_eq!(standing_of(reader), Unverified);
    reader = linked_user("supabase", "email", "1", ADA, json!({}));
    reader.files[0].1[0]["confirmation_sent_at"] = json!("2024-01-01");
    assert_eq!(standing_of(reader), Verified);
}

#[tokio::test]
async fn update_lowers_what_an_import_trusted_and_the_mailboxs_holder_is_then_asked() {
    let world = World::start().await;
    for (name, contents) in linked_user("supabase", "facebook", "7", ADA, json!({})).files {
        world.folder.write(&format!("auth/{name}"), contents.to_string());
    }
    import(&world, "supabase auth --emails verified");
    assert_eq!(import(&world, "supabase auth --update")["updated"], 1);
    assert_eq!(show(&world, "1")["emailStanding"], "likely");
    let page = world.browser().sign_in("github", "Ada").await;
    assert!(page.browser.me().await.is_null());
    assert_eq!(world.count("identities").await, 1);
}

#[test]
fn neither_a_password_nor_another_link_lifts_an_unchecked_email() {
    let mut keycloak =
        linked_user("keycloak", "facebook", "7", ADA, json!({})).with("facebook", "");
    keycloak.files[0].1[0]["credentials"] = json!([{
        "type": "password",
        "secretData": { "value": BCRYPT, "salt": "" },
        "credentialData": { "algorithm": "bcrypt", "hashIterations": 5 },
    }]);
    let providers = json!([{ "alias": "facebook", "trustEmail": true }]);
    keycloak.files.push(("realm.json", json!({ "realm": "acme", "identityProviders": providers })));
    assert_eq!(standing_of(keycloak), Likely);

    let mut django = linked_user("django", "yandex", "7", ADA, json!({ "default_email": ADA }));
    let github =
        json!({ "user": 1, "provider": "github", "uid": "8", "extra_data": { "bio": ADA } });
    django.files[0].1.as_array_mut().unwrap().push(model("socialaccount.socialaccount", 2, github));
    assert_eq!(standing_of(django.with("yandex", "").with("github", "")), Unverified);
}
