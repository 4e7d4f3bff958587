//! An unknown field is an error, so that a misspelt one is never silently ignored.

use crate::harness::*;

#[tokio::test]
async fn every_json_route_and_admin_filter_refuses_an_unknown_field_by_name() {
    let world = World::with_mail("").await;
    let admin = world.admin().await;
    let document = admin.get("/api/openapi.json").await.json();
    let mut checked = 0;
    for (path, operations) in document["paths"].as_object().unwrap() {
        let url = path.split('/').map(|part| if part.starts_with('{') { "1" } else { part });
        let url = url.collect::<Vec<_>>().join("/");
        for (method, operation) in operations.as_object().unwrap() {
            let takes_form = operation.to_string().contains("x-www-form-urlencoded");
            let method: reqwest::Method = method.to_uppercase().parse().unwrap();
            let body = |fields: Value| Some(("application/json", fields.to_string()));
            if path.starts_with("/api/admin/") {
                let response = admin
                    .send(method.clone(), &format!("{url}?disable=true"), body(json!({})))
                    .await;
                response.expect_invalid("disable", "unknown_field");
                checked += 1;
            }
            if path.starts_with("/api/") && method != "GET" && !takes_form {
                let response = admin.send(method, &url, body(json!({ "disable": true }))).await;
                response.expect_invalid("disable", "unknown_field");
                checked += 1;
            }
        }
    }
    assert!(checked > 50, "{checked}");
    let misplaced = admin.post_json("/api/auth/token?app=web", json!({})).await;
    misplaced.expect_invalid("app", "unknown_field");
    admin.get("/api/admin/events?kind=signin.finishd").await.expect_invalid("kind", "unknown_kind");
    for page in ["users", "audit", "webhooks"] {
        admin.get(&format!("/admin/{page}?disable=true")).await.expect(400);
    }
}

#[tokio::test]
async fn known_fields_match_in_any_case_and_logout_takes_the_app() {
    let world = World::start().await;
    let admin = world.admin().await;
    let ada = world.signed_in("google", "Ada").await;
    assert_eq!(admin.change(ADA, json!({ "NICKNAME": "A" })).await.json()["nickname"], "A");
    let misspelt = format!("DELETE /users/{ADA}/sessions/no-such-sid");
    admin.call(&misspelt, json!({})).await.expect_problem(404, "not_found");
    ada.post_json("/api/auth/logout", json!({ "app": "web" })).await.expect(204);
    assert_eq!(ada.me().await, json!(null));
}
