//! `/healthz`, `/readyz` and `/metrics`.

use crate::harness::*;

const TOKEN: &str = "a token for the monitor";

#[tokio::test]
async fn metrics_are_off_until_there_is_a_token() {
    let world = World::start().await;
    let browser = world.browser();
    browser.bearer("").get("/metrics").await.expect(404);
    assert_eq!(browser.get("/readyz").await.expect(200).json()["ok"], true);
    world.braid.close().await;
    assert_eq!(browser.get("/readyz").await.expect(503).json()["parts"]["database"], false);
    browser.get("/healthz").await.expect(200);
    assert_has(
        &world.commands().set("BRAID_METRICS__TOKEN", "short").run("check --offline").expect(2).err,
        "16 characters",
    );
}

#[tokio::test]
async fn metrics_count_by_route_and_contain_no_user_input() {
    let world = World::with_mail(&format!("metrics.token = '{TOKEN}'")).await;
    let ada = world.signed_in("google", "Ada").await;
    ada.get("/made-up").await.expect(404);
    world.browser().register("bo@example.com", PASSWORD).await;
    for stranger in [ada.clone(), ada.bearer("wrong")] {
        stranger.get("/metrics").await.expect(401);
    }
    let text = ada.bearer(TOKEN).get("/metrics").await.body;
    for line in [
        r#"braid_requests_total{method="GET",route="/api/auth/callback/<provider>",status="303"} 1"#,
        r#"braid_requests_total{method="GET",route="none",status="404"} 1"#,
        r#"braid_request_duration_seconds_count{route="/register"} 2"#,
        r#"braid_events_total{kind="user.created"} 2"#,
        r#"braid_outbox_waiting{kind="mail"} 1"#,
        r#"braid_part_up{part="database"} 1"#,
    ] {
        assert_has(&text, line);
    }
    assert!(!text.contains("made-up") && !text.contains('@'));
    world.braid.close().await;
    assert_has(
        &ada.bearer(TOKEN).get("/metrics").await.body,
        r#"braid_part_up{part="database"} 0"#,
    );
}
