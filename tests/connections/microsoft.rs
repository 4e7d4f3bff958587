//! Microsoft Entra ID, whose issuer and subjects depend on the tenant.

use crate::harness::*;

const TENANT: &str = "11111111-2222-4333-8444-555555555555";
const OTHER_TENANT: &str = "99999999-2222-4333-8444-555555555555";
const TEMPLATE: &str = "https://login.microsoftonline.com/{tenantid}/v2.0";

fn issuer(tenant: &str) -> String {
    TEMPLATE.replace("{tenantid}", tenant)
}

/// A Microsoft stub whose discovery document and signing key name these issuers.
async fn microsoft(keys: &str, in_metadata: &str, of_key: &str) -> (Stub, World) {
    let (stub, world) =
        Stub::as_preset("microsoft", &format!("discovery_url = '{{origin}}/discovery'\n{keys}"))
            .await;
    let mut metadata = stub.metadata();
    let mut key = json!(rsa_key(0).jwk);
    metadata["issuer"] = json!(in_metadata);
    key["issuer"] = json!(of_key);
    stub.respond("/discovery", StubResponse::ok(metadata));
    stub.respond("/keys", StubResponse::ok(json!({ "keys": [key] })));
    (stub, world)
}

fn of_tenant(tenant: &str) -> Value {
    json!({ "iss": issuer(tenant), "tid": tenant, "oid": "one" })
}

#[tokio::test]
async fn a_tenants_email_links_only_if_microsoft_has_verified_its_domain() {
    for keys in ["", "trusted_domains = ['example.com']"] {
        let world =
            World::with("linking.missing_email = 'allow'", &format!("{{microsoft}}{keys}")).await;
        let ada = world.signed_in("google", "Ada").await.me().await["id"].clone();
        let mallory = world.browser().sign_in("microsoft", "Mallory").await.claims();
        assert!(mallory["sub"] != ada && mallory.get("email").is_none());
        let me = world.signed_in("microsoft", "Ada").await.me().await;
        assert_eq!((&me["id"], &me["identities"][1]["rule"]), (&ada, &json!("both_verified")));
    }
}

#[tokio::test]
async fn the_subject_is_the_tenant_id_and_object_id() {
    let (stub, world) = microsoft("", TEMPLATE, TEMPLATE).await;
    let user = async |tenant, sub| {
        let mut claims = of_tenant(tenant);
        claims["sub"] = json!(sub);
        stub.sign_in_with_claims(&world, claims).await.claims()["sub"].clone()
    };
    let first = user(TENANT, "for one app").await;
    assert_eq!(user(TENANT, "for another app").await, first);
    assert_ne!(user(OTHER_TENANT, "for one app").await, first);
    for wrong in [
        json!({ "iss": issuer(OTHER_TENANT), "tid": TENANT, "oid": "one" }),
        json!({ "iss": TEMPLATE, "tid": "{tenantid}", "oid": "one" }),
        json!({ "iss": TEMPLATE, "oid": "one" }),
        json!({ "iss": issuer("common"), "tid": "common", "oid": "one" }),
        json!({ "iss": issuer(TENANT), "tid": TENANT }),
    ] {
        stub.sign_in_with_claims(&world, wrong).await.expect_login_error("external_login_failed");
    }
}

#[tokio::test]
async fn each_setting_that_restricts_the_tenant_refuses_other_tenants() {
    for (keys, in_metadata, of_key, refusal) in [
        (
            format!("allowed_tenants = ['{}']", TENANT.to_uppercase()),
            TEMPLATE,
            TEMPLATE,
            "not_allowed",
        ),
        (format!("tenant = '{TENANT}'"), TEMPLATE, TEMPLATE, "not_allowed"),
        ("tenant = 'acme.example'".into(), &issuer(TENANT), TEMPLATE, "external_login_failed"),
        (String::new(), TEMPLATE, &issuer(TENANT), "external_login_failed"),
    ] {
        let (stub, world) = microsoft(&keys, in_metadata, of_key).await;
        stub.sign_in_with_claims(&world, of_tenant(TENANT)).await.token();
        stub.sign_in_with_claims(&world, of_tenant(OTHER_TENANT)).await.expect_login_error(refusal);
    }
}
