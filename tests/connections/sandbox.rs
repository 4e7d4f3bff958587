//! The sandbox is only worth testing against if it refuses what the real providers refuse.

use crate::harness::*;

const VERIFIER: &str = "a-verifier-that-is-at-least-forty-three-characters-long";

struct SandboxClient {
    world: World,
    id: &'static str,
    token_path: &'static str,
}

impl SandboxClient {
    /// The token endpoint's answer to a request with this one field changed.
    async fn exchange(&self, changed: (&str, &str)) -> Page {
        let browser = self.world.browser();
        let url = browser.without_redirects().challenge(self.id).await.location();
        let url = with_param(&url, "code_challenge", Some(&braid::crypto::fingerprint(VERIFIER)));
        let code = param(
            &browser.get(&url).await.without_redirects().choose("Ada").await.location(),
            "code",
        )
        .unwrap();
        let client_id = param(&url, "client_id").unwrap();
        let redirect_uri = param(&url, "redirect_uri").unwrap();
        let secret = format!("sandbox-{}-secret", self.id);
        let form = [
            ("grant_type", "authorization_code"),
            ("code", &code),
            ("client_id", &client_id),
            ("client_secret", &secret),
            ("redirect_uri", &redirect_uri),
            ("code_verifier", VERIFIER),
        ];
        let form = form.map(|field| if field.0 == changed.0 { changed } else { field });
        browser.post(&self.url(self.token_path), &form).await
    }

    fn url(&self, path: &str) -> String {
        format!("{}/sandbox/{}{path}", self.world.sandbox, self.id)
    }
}

#[tokio::test]
async fn token_endpoints_check_the_secret_the_code_the_redirect_uri_and_pkce() {
    for (id, token_path) in [
        ("google", "/token"),
        ("github", "/login/oauth/access_token"),
        ("facebook", "/v26.0/oauth/access_token"),
    ] {
        let client = SandboxClient { world: World::start().await, id, token_path };
        assert_has(&client.exchange(("", "")).await.body, "access_token");
        for field in ["client_secret", "code", "redirect_uri", "code_verifier"] {
            let response = client.exchange((field, "wrong")).await;
            assert!(
                response.body.contains("error") && !response.body.contains("access_token"),
                "{id} {field}"
            );
            assert_eq!(response.status == 200, id == "github");
        }
    }
}

#[tokio::test]
async fn a_bad_authorization_request_stops_on_the_providers_page() {
    let world = World::start().await;
    let browser = world.browser();
    let url = browser.challenge("github").await.url;
    for (name, value) in [
        ("client_id", "other"),
        ("redirect_uri", "http://braid.test/other"),
        ("code_challenge_method", "plain"),
    ] {
        assert_eq!(
            browser
                .get(&with_param(&url, name, Some(value)))
                .await
                .expect(400)
                .select("button")
                .len(),
            0
        );
    }
}

#[tokio::test]
async fn github_requires_a_user_agent_and_facebook_appsecret_proof() {
    let github = SandboxClient {
        world: World::start().await,
        id: "github",
        token_path: "/login/oauth/access_token",
    };
    let token = param(&format!("{BRAID}?{}", github.exchange(("", "")).await.body), "access_token")
        .unwrap();
    let client = github.world.browser().bearer(&token);
    client.get(&github.url("/api/user")).await.expect(403);
    client.header("User-Agent", "test").get(&github.url("/api/user")).await.expect(200);

    let facebook = SandboxClient {
        world: github.world,
        id: "facebook",
        token_path: "/v26.0/oauth/access_token",
    };
    let token =
        facebook.exchange(("", "")).await.json()["access_token"].as_str().unwrap().to_owned();
    let response = facebook.world.browser().bearer(&token).get(&facebook.url("/v26.0/me")).await;
    assert_has(
        response.expect(400).json()["error"]["message"].as_str().unwrap(),
        "appsecret_proof",
    );
}

#[tokio::test]
async fn the_sandbox_answers_only_on_a_loopback_host_and_is_not_mounted_in_braid() {
    let world = World::start().await;
    let path = "/sandbox/google/oauth2/v3/certs";
    world.browser().get(&format!("{}{path}", world.sandbox)).await.expect(200);
    world
        .browser()
        .header("Host", "rebound.test")
        .get(&format!("{}{path}", world.sandbox))
        .await
        .expect(403);
    world.browser().get(path).await.expect(404);
}
