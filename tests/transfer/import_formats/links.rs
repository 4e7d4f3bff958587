//! A link is stored under the subject that a sign-in will compute, or is left out and reported.

use braid::config::provider::Presets;

use crate::harness::imported::*;
use crate::harness::*;

const TENANT: &str = "0a1b2c3d-0000-4000-8000-000000000001";
const GUID: &str = "0a1b2c3d-0000-4000-8000-000000000002";
const PAYPAL: &str = "https://www.paypal.com/webapps/auth/identity/user/mW-1_a";
const SALESFORCE: &str = "https://login.salesforce.com/id/00D1/0051";

fn subject_of(reader: Reader) -> Option<String> {
    let (mut user, left_out) = reader.read();
    let is_reported = left_out.keys().any(|what| what.starts_with("links to "));
    assert_eq!(is_reported, user.identities.is_empty(), "{left_out:?}");
    user.identities.pop().map(|identity| identity.subject)
}

fn link(format: &'static str, provider: &str, id: &str) -> Reader {
    linked_user(format, provider, id, ADA, json!({}))
}

fn with_preset(reader: Reader, preset: &str) -> Reader {
    let needs = match preset {
        "salesforce" => "issuer = 'https://login.salesforce.com'",
        "okta" | "keycloak" | "gitea" => "issuer = 'http://127.0.0.1:9'",
        _ => "",
    };
    reader.with(preset, needs)
}

#[test]
fn an_id_becomes_the_presets_subject_or_is_left_out() {
    let notion = format!("user-{GUID}_workspace-{TENANT}");
    let braced = format!("{{{GUID}}}");
    for (format, name, id, preset, subject) in [
        ("aspnet", "Bitbucket", "557058:1", "bitbucket", None),
        ("aspnet", "Google", "https://www.google.com/accounts/o8/id?id=A", "google", None),
        ("aspnet", "KakaoTalk", "7", "kakao", Some("7")),
        ("aspnet", "Microsoft", GUID, "microsoft", None),
        ("aspnet", "Notion", GUID, "notion", None),
        ("aspnet", "Paypal", "mW-1_a", "paypal", Some(PAYPAL)),
        ("aspnet", "Reddit", "1a2b", "reddit", Some("1a2b")),
        ("aspnet", "Salesforce", "0051", "salesforce", None),
        ("aspnet", "Slack", "T1|U2", "slack", Some("U2")),
        ("aspnet", "Zoho", "7", "zoho", None),
        ("auth0", "dropbox", "7", "dropbox", None),
        ("auth0", "google-apps", ADA, "google", None),
        ("auth0", "oauth2", "discord|7", "discord", Some("7")),
        ("auth0", "oauth2", "reddit|ada", "reddit", None),
        ("auth0", "oauth2", "sign-in-with-slack|T1-U2", "slack", Some("U2")),
        ("auth0", "oauth2", "spotify|spotify:user:ada", "spotify", Some("ada")),
        ("auth0", "oidc", "keycloak|a|b", "keycloak", Some("a|b")),
        ("auth0", "okta", "okta|00u1", "okta", Some("00u1")),
        ("auth0", "salesforce", "0051", "salesforce", None),
        ("auth0", "samlp", "keycloak|ada", "keycloak", None),
        ("auth0", "waad", "microsoft|per-app", "microsoft", None),
        ("csv", "github", "ada", "github", None),
        ("csv", "zoho", "7", "zoho", None),
        ("csv", "zoho", "eu:7", "zoho", Some("eu:7")),
        ("django", "battlenet", "7-cn", "battlenet", None),
        ("django", "notion", &notion, "notion", Some(GUID)),
        ("django", "okta", "ada", "okta", None),
        ("django", "paypal", PAYPAL, "paypal", Some(PAYPAL)),
        ("django", "reddit", "ada", "reddit", None),
        ("django", "slack", "T1_U2", "slack", Some("U2")),
        ("django", "zoho", "7", "zoho", None),
        ("firebase", "oidc.keycloak", "a", "keycloak", Some("a")),
        ("firebase", "twitter.com", "7", "x", Some("7")),
        ("keycloak", "bitbucket", "557058:1", "bitbucket", None),
        ("keycloak", "linkedin-openid-connect", "aB", "linkedin", Some("aB")),
        ("keycloak", "paypal", PAYPAL, "paypal", Some(PAYPAL)),
        ("supabase", "azure", "per-app", "microsoft", None),
        ("supabase", "bitbucket", &braced, "bitbucket", Some(braced.as_str())),
        ("supabase", "notion", GUID, "notion", Some(GUID)),
        ("supabase", "slack_oidc", "U2", "slack", Some("U2")),
    ] {
        let stored = subject_of(with_preset(link(format, name, id), preset));
        assert_eq!(stored.as_deref(), subject, "{format} {name} {id}");
    }
}

#[test]
fn the_stored_profile_gives_the_subject_where_the_id_does_not() {
    let both = format!("{TENANT}:{GUID}");
    let braced = format!("{{{GUID}}}");
    let claims = json!({ "tid": TENANT, "oid": GUID });
    for (format, name, profile, preset, subject) in [
        ("django", "reddit", json!({ "name": "7", "id": "1a2b" }), "reddit", Some("1a2b")),
        (
            "django",
            "bitbucket_oauth2",
            json!({ "uuid": braced }),
            "bitbucket",
            Some(braced.as_str()),
        ),
        ("django", "salesforce", json!({ "sub": SALESFORCE }), "salesforce", Some(SALESFORCE)),
        ("django", "okta", json!({ "sub": "00u1" }), "okta", Some("00u1")),
        ("django", "keycloak", json!({ "userinfo": { "sub": "s" } }), "keycloak", Some("s")),
        ("django", "keycloak", json!({ "urn:oid:2.5.4.42": ["Ada"] }), "keycloak", None),
        ("django", "gitea", json!({ "id": 7 }), "gitea", Some("7")),
        ("django", "gitlab", json!({ "web_url": "https://gitlab.com/ada" }), "gitlab", Some("7")),
        ("django", "gitlab", json!({ "web_url": "https://git.example.com/ada" }), "gitlab", None),
        ("django", "microsoft", json!({ "id_token": claims }), "microsoft", Some(both.as_str())),
        ("supabase", "azure", json!({ "custom_claims": claims }), "microsoft", Some(both.as_str())),
    ] {
        let stored = subject_of(with_preset(linked_user(format, name, "7", ADA, profile), preset));
        assert_eq!(stored.as_deref(), subject, "{format} {name}");
    }
    let one_tenant =
        link("aspnet", "Microsoft", GUID).with("microsoft", &format!("tenant = '{TENANT}'"));
    assert_eq!(subject_of(one_tenant), Some(both));
}

#[test]
fn naming_a_provider_settles_an_unknown_id_and_never_a_wrong_one() {
    let renamed = || link("keycloak", "github", "ada").with("github", "fields.subject = '/login'");
    assert_eq!(subject_of(renamed()), None);
    assert_eq!(subject_of(renamed().naming("github", "github")).as_deref(), Some("ada"));
    for (name, id) in [("reddit", "ada"), ("microsoft", GUID), ("zoho", "7")] {
        assert_eq!(subject_of(link("django", name, id).with(name, "").naming(name, name)), None);
    }
    let saml = link("firebase", "saml.corp", "ada").naming("saml.corp", "keycloak");
    assert_eq!(subject_of(with_preset(saml, "keycloak")), None);
}

/// A preset that is added, or whose subject changes, needs its row in the importer's table.
#[test]
fn every_hosted_preset_takes_its_own_subject_from_allauth() {
    let allauth_has_none = ["kick", "linear"];
    let keyed_otherwise = ["bitbucket", "microsoft", "notion", "reddit", "zoho"];
    for preset in Presets::load().unwrap().summaries().unwrap() {
        let name = preset.id.as_str();
        if !preset.needs.is_empty() && name != "apple" {
            continue;
        }
        let id = match name {
            "amazon" => "amzn1.account.A",
            "dropbox" => "dbid:A",
            "paypal" => PAYPAL,
            "slack" => "U2",
            _ => "7",
        };
        let is_stored = !allauth_has_none.contains(&name) && !keyed_otherwise.contains(&name);
        let stored = subject_of(link("django", name, id).with(name, ""));
        assert_eq!(stored.as_deref(), is_stored.then_some(id), "{name}");
    }
}

#[tokio::test]
async fn someone_left_with_no_sign_in_method_is_named() {
    let world = World::start().await;
    world.folder.write("users.json", json!([{ "user_id": "github|not-a-number" }]).to_string());
    let report = import(&world, "auth0 users.json");
    assert_has(report["rows"][0]["reason"].as_str().unwrap(), "braid user login-link");
}
