//! The settings that presets are made of: what Braid sends, and how far it trusts a provider's
//! emails.

use crate::harness::*;

#[tokio::test]
async fn every_provider_gets_pkce_and_google_a_nonce() {
    let world = World::start().await;
    for provider in ["google", "github", "facebook"] {
        let url = world.browser().challenge(provider).await.url;
        assert_eq!(param(&url, "code_challenge_method").unwrap(), "S256");
        assert_eq!(param(&url, "nonce").is_some(), provider == "google");
    }
}

#[tokio::test]
async fn pkce_and_the_nonce_can_be_switched_off_and_parameters_added() {
    let (stub, world) = Stub::as_oidc(
        "pkce = false\nnonce = false\nparams = { Audience = 'api' }\nscopes = ['groups']",
    )
    .await;
    let url = world.browser().without_redirects().challenge("stub").await.location();
    assert_eq!((param(&url, "code_challenge"), param(&url, "nonce")), (None, None));
    assert_eq!(
        (param(&url, "Audience").unwrap(), param(&url, "scope").unwrap()),
        ("api".into(), "openid groups".into())
    );
    stub.sign_in_with_claims(&world, json!({})).await.token();
    assert!(!stub.requests_to("/token")[0].body.contains("code_verifier"));
}

#[tokio::test]
async fn client_authentication_follows_the_providers_metadata_or_the_setting() {
    for (keys, listed, in_header, in_body) in [
        ("", json!(null), true, false),
        ("", json!(["client_secret_post"]), false, true),
        ("client_auth = 'post'", json!(["client_secret_basic"]), false, true),
        ("client_auth = 'none'", json!(null), false, false),
    ] {
        let (stub, world) = Stub::as_oidc(keys).await;
        let mut metadata = stub.metadata();
        metadata["token_endpoint_auth_methods_supported"] = listed;
        stub.respond("/.well-known/openid-configuration", StubResponse::ok(metadata));
        stub.sign_in_with_claims(&world, json!({})).await.token();
        let sent = stub.requests_to("/token").remove(0);
        assert_eq!(
            (sent.headers.contains_key("authorization"), sent.body.contains("client_secret=")),
            (in_header, in_body)
        );
    }
}

#[tokio::test]
async fn standing_follows_email_verified_and_the_trust_settings() {
    let google = "discovery_url = '{origin}/.well-known/openid-configuration'\nissuer = '{origin}'";
    let oidc = |more: &str| format!("issuer = '{{origin}}'\n{more}");
    let yes = json!(true);
    let no = json!(false);
    let none = json!(null);
    let cases = [
        (
            "google",
            google.to_owned(),
            vec![
                ("gmail.com", &yes, None, Some("verified")),
                ("corp.example", &yes, Some("corp.example"), Some("verified")),
                ("corp.example", &yes, None, Some("likely")),
                ("gmail.com.example", &yes, None, Some("likely")),
                ("gmail.com", &no, None, None),
                ("corp.example", &none, Some("corp.example"), None),
            ],
        ),
        (
            "google",
            format!("{google}\nemail_trust = 'likely'"),
            vec![("gmail.com", &yes, None, Some("likely"))],
        ),
        (
            "google",
            format!("{google}\ntrusted_domains = ['corp.example']"),
            vec![
                ("corp.example", &yes, Some("corp.example"), Some("verified")),
                ("corp.example", &yes, None, Some("likely")),
                ("gmail.com", &yes, None, None),
            ],
        ),
        (
            "oidc",
            oidc(""),
            vec![
                ("gmail.com", &yes, Some("gmail.com"), Some("likely")),
                ("a.example", &none, None, None),
            ],
        ),
        (
            "oidc",
            oidc("email_trust = 'verified'"),
            vec![
                ("a.example", &yes, None, Some("verified")),
                ("a.example", &no, None, None),
                ("a.example", &none, None, None),
            ],
        ),
        ("oidc", oidc("email_trust = 'unverified'"), vec![("a.example", &yes, None, None)]),
        (
            "oidc",
            oidc("email_trust = 'likely'\nfields.email_verified = ''"),
            vec![("a.example", &none, None, Some("likely"))],
        ),
        (
            "oidc",
            oidc("trusted_domains = ['Acme.Example']"),
            vec![
                ("acme.example", &none, None, Some("verified")),
                ("acme.example", &no, None, None),
                ("sub.acme.example", &yes, None, None),
            ],
        ),
    ];
    for (preset, keys, profiles) in cases {
        let (stub, world) = Stub::as_preset(preset, &keys).await;
        for (n, (domain, flag, hd, standing)) in profiles.into_iter().enumerate() {
            let claims = json!({ "sub": format!("p{n}"), "email": format!("p{n}@{domain}"), "email_verified": flag, "hd": hd });
            let got = stub.sign_in_with_claims(&world, claims.clone()).await.claims();
            assert_eq!(got["email_standing"].as_str(), standing, "{keys}: {claims}");
        }
    }
}

#[tokio::test]
async fn google_may_spell_its_issuer_either_way_and_no_other() {
    let urls = "authorize_url = '{origin}/authorize'\ntoken_url = '{origin}/token'\njwks_url = '{origin}/keys'";
    let (stub, world) = Stub::as_preset("google", urls).await;
    for (issuer, is_google) in [
        ("https://accounts.google.com", true),
        ("accounts.google.com", true),
        (&stub.origin, false),
    ] {
        assert_eq!(
            stub.sign_in_with_claims(&world, json!({ "iss": issuer })).await.is_at_app(),
            is_google,
            "{issuer}"
        );
    }
    assert_eq!(
        world.sql("SELECT authority FROM identities").await,
        [format!("{}/token", stub.origin)]
    );
}

#[tokio::test]
async fn githubs_primary_email_is_found_on_a_later_page_and_a_large_id_stays_whole() {
    let world = World::start().await;
    assert_eq!(
        world.browser().sign_in("github", "Bruno").await.claims()["email"],
        "bruno@example.com"
    );
    let me = world.signed_in("github", "山田").await.me().await;
    assert_eq!(
        (&me["name"], &me["identities"][0]["subject"]),
        (&json!("山田 花子"), &json!("9007199254740993"))
    );
}

#[tokio::test]
async fn the_best_of_githubs_emails_is_chosen_and_never_a_noreply_one() {
    let (stub, world) = Stub::as_oauth2("github", "emails_url = '{origin}/emails'").await;
    let entry = |email, primary, verified| json!({ "email": email, "primary": primary, "verified": verified });
    let noreply = "1+pat@users.noreply.github.com";
    for (id, (list, email)) in [
        (
            StubResponse::ok(json!([
                entry(noreply, true, true),
                entry("a@example.com", false, true)
            ])),
            Some("a@example.com"),
        ),
        (
            StubResponse::ok(json!([
                entry("b@example.com", true, false),
                entry("c@example.com", false, true)
            ])),
            Some("c@example.com"),
        ),
        (StubResponse::ok(json!([null, { "email": "d@example.com", "primary": true }])), None),
        (StubResponse::ok(json!([entry(noreply, true, true)])), None),
        (StubResponse::new(404, json!({ "message": "Not Found" })), None),
    ]
    .into_iter()
    .enumerate()
    {
        stub.respond(
            "/me",
            StubResponse::ok(json!({ "id": id, "login": "pat", "email": "public@example.com" })),
        );
        stub.respond("/emails", list);
        assert_eq!(stub.sign_in(&world).await.claims()["email"].as_str(), email, "case {id}");
    }
}

#[tokio::test]
async fn a_trusted_domain_lifts_a_secondary_email_above_the_primary() {
    let (stub, world) = Stub::as_oauth2(
        "github",
        "emails_url = '{origin}/emails'\ntrusted_domains = ['acme.example']",
    )
    .await;
    stub.respond("/me", StubResponse::ok(json!({ "id": 1 })));
    let list = json!([{ "email": "pat@example.com", "primary": true, "verified": true }, { "email": "pat@acme.example", "verified": true }]);
    stub.respond("/emails", StubResponse::ok(list));
    assert_eq!(stub.sign_in(&world).await.claims()["email"], "pat@acme.example");
}

#[tokio::test]
async fn a_failed_request_for_emails_is_not_treated_as_no_email() {
    let (stub, world) = Stub::as_oauth2("github", "emails_url = '{origin}/emails'").await;
    let other = Stub::start().await;
    stub.respond("/me", StubResponse::ok(json!({ "id": 1 })));
    for list in [
        StubResponse::new(403, "{}").header("X-RateLimit-Remaining", "0"),
        StubResponse::new(500, "[]"),
        StubResponse::ok("{}"),
        StubResponse::ok("[]").header("Link", &format!("<{}/emails>; rel=\"next\"", other.origin)),
    ] {
        stub.respond("/emails", list);
        stub.sign_in(&world).await.expect_login_error("external_login_failed");
    }
    assert_eq!(other.requests_to("/emails").len(), 0);

    stub.respond("/emails", StubResponse::ok("[]").header("Link", "</emails>; rel=\"next\""));
    stub.sign_in(&world).await.token();
    assert_eq!(stub.requests_to("/emails").len(), 4 + 10);
}

#[tokio::test]
async fn github_enterprise_needs_only_its_url_and_its_emails_are_likely() {
    let (stub, world) = Stub::as_preset("github-enterprise", "base_url = '{origin}/'").await;
    stub.respond(
        "/login/oauth/access_token",
        StubResponse::ok("access_token=gho_x&token_type=bearer"),
    );
    stub.respond("/api/v3/user", StubResponse::ok(json!({ "id": 7, "login": "pat" })));
    let list = json!([
        { "email": "pat@users.noreply.git.acme.example", "primary": true, "verified": true },
        { "email": "pat@acme.example", "primary": false, "verified": true },
    ]);
    stub.respond("/api/v3/user/emails", StubResponse::ok(list));
    let claims = stub.sign_in(&world).await.claims();
    assert_eq!(
        (&claims["email"], &claims["email_standing"]),
        (&json!("pat@acme.example"), &json!("likely"))
    );
}

#[tokio::test]
async fn facebook_is_asked_for_its_fields_with_appsecret_proof() {
    let (stub, world) = Stub::as_oauth2("facebook", "").await;
    stub.respond(
        "/token",
        StubResponse::ok(json!({ "access_token": "EAAexample", "token_type": "bearer" })),
    );
    let picture = json!({ "data": { "url": "https://img.example/1" } });
    stub.respond(
        "/me",
        StubResponse::ok(json!({ "id": "10150001", "email": "a@example.com", "picture": picture })),
    );
    assert_eq!(stub.sign_in(&world).await.claims()["picture"], "https://img.example/1");
    let url = stub.requests_to("/me").remove(0).url;
    assert_eq!(param(&url, "fields").unwrap(), "id,name,email,picture");
    assert_eq!(
        param(&url, "appsecret_proof").unwrap(),
        "1408c3d240222ea709248cea58ad1eb99ef452949f0d52a6fd374d1ceba3db3f"
    );
}

#[tokio::test]
async fn a_region_is_reached_only_if_it_is_listed() {
    let home = Stub::start().await;
    let abroad = Stub::start().await;
    let host = |stub: &Stub| stub.origin.replace("http://", "");
    let keys = format!(
        "authorize_url = '{{origin}}/authorize'\ntoken_url = '{{origin}}/token'\nprofile_url = '{{origin}}/me'\n\
         regions = {{ param = 'location', hosts = {{ here = '{}', there = '{}' }} }}",
        host(&home),
        host(&abroad)
    );
    let world = World::with("linking.missing_email = 'allow'", &home.table("oauth2", &keys)).await;
    for (region, subject) in
        [("here", Some("here:7")), ("there", Some("there:7")), (&host(&abroad), None)]
    {
        [&home, &abroad]
            .iter()
            .for_each(|stub| stub.respond("/me", StubResponse::ok(json!({ "id": 7 }))));
        let browser = world.browser();
        Stub::callback(
            &browser,
            &browser.without_redirects().challenge("stub").await.location(),
            &format!("&location={region}"),
        )
        .await;
        assert_eq!(browser.me().await["identities"][0]["subject"].as_str(), subject);
    }
    assert_eq!(
        [
            home.requests_to("/token").len(),
            abroad.requests_to("/token").len(),
            abroad.requests_to("/me").len()
        ],
        [1; 3]
    );
}

#[tokio::test]
async fn navers_error_code_and_kakaos_invalid_email_flag_are_respected() {
    let (stub, world) = Stub::as_oauth2("naver", "").await;
    stub.respond(
        "/me",
        StubResponse::ok(json!({ "resultcode": "024", "response": { "id": "1" } })),
    );
    stub.sign_in(&world).await.expect_login_error("external_login_failed");
    let (stub, world) = Stub::as_oauth2("kakao", "").await;
    for (id, valid) in [json!(false), json!(null)].into_iter().enumerate() {
        let account = json!({ "email": ADA, "is_email_verified": true, "is_email_valid": valid });
        stub.respond("/me", StubResponse::ok(json!({ "id": id, "kakao_account": account })));
        assert_eq!(stub.sign_in(&world).await.claims().get("email"), None);
    }
}
