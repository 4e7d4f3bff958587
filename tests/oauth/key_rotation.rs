//! Rotating the signing keys.

use std::collections::BTreeSet;

use futures_util::future::join_all;

use crate::harness::*;

fn kid_of(token: &str) -> String {
    jsonwebtoken::decode_header(token).unwrap().kid.unwrap()
}

async fn published_kids(browser: &Browser) -> BTreeSet<String> {
    let set = browser.jwks().await;
    set["keys"]
        .as_array()
        .unwrap()
        .iter()
        .map(|key| key["kid"].as_str().unwrap().to_owned())
        .collect()
}

async fn token(browser: &Browser) -> String {
    browser.get("/account/token?app=web").await.token()
}

#[tokio::test]
async fn a_key_is_published_before_it_signs_and_until_its_last_token_expires() {
    let mut world = World::with("apps.web.token_lifetime = '1m'", "").await;
    let browser = world.signed_in("google", "Ada").await;
    let mut restart_with = async |settings| {
        world.restart_with(settings).await;
    };
    restart_with("apps.web.token_lifetime = '1d'").await;
    let old = token(&browser).await;
    let at_first = published_kids(&browser).await;
    restart_with("apps.web.token_lifetime = '1m'").await;

    let elsewhere = world.another_node().await.keys().await.unwrap();
    elsewhere.rotate().await.unwrap();
    world.clock.advance(SECOND);
    let second = kid_of(&token(&browser).await);
    assert!(second != kid_of(&old) && at_first.contains(&second));

    let after_one = published_kids(&browser).await;
    elsewhere.rotate().await.unwrap();
    world.clock.advance(9 * MINUTE);
    assert_eq!(kid_of(&token(&browser).await), second);
    world.clock.advance(MINUTE);
    let third = kid_of(&token(&browser).await);
    assert!(!at_first.contains(&third) && after_one.contains(&third));

    world.clock.advance(DAY - 11 * MINUTE);
    assert!(published_kids(&browser).await.contains(&kid_of(&old)));
    assert_ne!(world.browser().bearer(&old).me().await, json!(null));
    world.clock.advance(20 * MINUTE);
    let left = published_kids(&browser).await;
    assert!(left.len() == 4 && left.contains(&third) && left.is_disjoint(&at_first));
}

#[tokio::test]
async fn nodes_rotate_keys_once_on_schedule_and_an_old_id_token_hint_still_works() {
    let world = World::with("keys.rotate_every = '10d'", "").await;
    let browser = world.signed_in("google", "Ada").await;
    let web = world.app("web");
    let old = web.tokens(&browser, "").await;
    let nodes =
        join_all((0..3).map(async |_| world.another_node().await.maintenance().await.unwrap()))
            .await;
    for (days, keys) in [(9, 4), (1, 6), (9, 6)] {
        world.clock.advance(days * DAY);
        world.trust_clock().await;
        join_all(nodes.iter().map(async |node| node.run_due_tasks().await.unwrap())).await;
        assert_eq!(world.count("signing_keys").await, keys);
    }
    assert!(!published_kids(&browser).await.contains(&kid_of(old.get("id_token"))));
    web.refresh(&old).await.expect_tokens();
    web.authorize(&browser, &format!("prompt=none&id_token_hint={}", old.get("id_token")))
        .await
        .authorization_code()
        .unwrap();

    world.clock.advance(400 * DAY);
    world.run_maintenance().await;
    assert!(!world.sql("SELECT kid FROM signing_keys").await.contains(&kid_of(old.access_token())));
}

#[tokio::test]
async fn revoking_withdraws_every_key_at_once() {
    let world = World::start().await;
    let browser = world.signed_in("google", "Ada").await;
    let web = world.app("web");
    let old = web.tokens(&browser, "").await;
    web.userinfo(&old).await.expect(200);
    let before = published_kids(&browser).await;
    world.another_node().await.keys().await.unwrap().replace_all().await.unwrap();
    world.clock.advance(SECOND);
    for response in join_all((0..12).map(|_| web.userinfo(&old))).await {
        response.expect(401);
    }
    assert!(published_kids(&browser).await.is_disjoint(&before));
    web.userinfo(&web.refresh(&old).await.expect_tokens()).await.expect(200);
}

#[test]
fn the_commands_list_and_rotate() {
    let folder = Folder::new();
    let run = |command: &str| -> Vec<(String, String)> {
        let keys = folder.run(&format!("keys {command} --json")).json();
        let of_one_kind = keys.as_array().unwrap().iter().filter(|key| key["algorithm"] == "ES256");
        of_one_kind
            .map(|key| (key["state"].as_str().unwrap().into(), key["kid"].as_str().unwrap().into()))
            .collect()
    };
    let states = |keys: &[(String, String)]| {
        keys.iter().map(|(state, _)| state.as_str()).collect::<Vec<_>>().join(" ")
    };
    let first = run("list");
    let rotated = run("rotate");
    let revoked = run("rotate --revoke");
    assert_eq!(
        [states(&first), states(&rotated), states(&revoked)],
        ["signing next", "retiring signing next", "signing next"]
    );
    assert_eq!(first[1].1, rotated[1].1);
    assert_has(&folder.run("keys list").expect(0).out, &revoked[0].1);
}
