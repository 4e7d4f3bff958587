//! The outbox and the limits on mail. `e2e/` sends through a real SMTP server.

use crate::harness::*;

#[tokio::test]
async fn a_queued_mail_is_encrypted_survives_an_outage_and_a_restart_and_is_sent_once() {
    let mut world = World::with_mail("").await;
    world.folder.write("outbox", "a file, so that the folder cannot be made");
    world.browser().register(ADA, PASSWORD).await.expect(200);
    for _ in 0..3 {
        assert_eq!(world.mails().await.len(), 0);
        world.clock.advance(20 * MINUTE);
    }
    assert_eq!(world.count("outbox WHERE tries = 3").await, 1);
    let stored = world
        .sql("SELECT sealed FROM outbox UNION SELECT token_hash FROM mail_links")
        .await
        .concat();
    world.restart().await;
    std::fs::remove_file(world.folder.path().join("outbox")).unwrap();
    let link = world.mail("Confirm").await.link();
    assert!(!stored.contains(&param(&link, "token").unwrap()) && !stored.contains("example.com"));
    world.clock.advance(DAY);
    assert_eq!(world.mails().await.len(), 0);
}

#[tokio::test(flavor = "multi_thread")]
async fn nodes_that_send_together_send_each_mail_once() {
    let world = World::with_mail("rate_limits.enabled = false").await;
    world.add_user(ADA).await;
    for _ in 0..12 {
        world.browser().post_json("/api/auth/resetPassword", json!({ "email": ADA })).await;
    }
    let nodes = [(); 4].map(|()| world.braid.mail_outbox().unwrap().unwrap());
    futures_util::future::join_all(nodes.iter().map(|node| node.send_due())).await;
    assert_eq!(world.mails().await.len(), 12);
}

#[tokio::test]
async fn mail_is_rate_limited_to_ten_of_each_kind_an_hour_per_email() {
    for (settings, sent) in [("", 10), ("rate_limits.enabled = false", 12)] {
        let world = World::with_mail(settings).await;
        world.add_user(ADA).await;
        for route in ["/api/auth/emailConfirm", "/api/auth/resetPassword"] {
            for _ in 0..12 {
                world.browser().post_json(route, json!({ "email": ADA })).await.expect(202);
            }
        }
        assert_eq!(world.mails().await.len(), sent);
    }
}

#[tokio::test]
async fn a_name_is_html_escaped_in_a_mail() {
    const NAME: &str = "<b>José</b> & 李 {{ 7 }}";
    let world = World::with_mail("").await;
    world.add_user(ADA).await;
    world.admin().await.change(ADA, json!({ "name": NAME })).await.expect(200);
    world.browser().post_json("/api/auth/resetPassword", json!({ "email": ADA })).await.expect(202);
    let mail = world.mail("password").await;
    let shown = scraper::Html::parse_document(&mail.html).root_element().text().collect::<String>();
    assert_has(&mail.text, NAME);
    assert_has(&shown, NAME);
}
