//! How a site gets its first admin without a secret in its log.

use crate::harness::*;

#[tokio::test]
async fn first_admin_gets_the_role_once_verified_and_only_while_there_is_no_admin() {
    let world = World::with_mail("accounts.first_admin = 'Ada@Example.com'").await;
    world.signed_in("google", "Bruno").await.get("/admin").await.expect(403);
    world.signed_in("facebook", "Ada").await.get("/admin").await.expect(403);
    let proof = world.browser().sign_in("google", "Ada").await;
    let ada = proof.click("Facebook").await.choose("Ada").await;
    assert_eq!(ada.claims()["roles"], json!(["braid:admin", "user"]));
    let events = ada.browser.read("/events?kind=user.roles").await;
    assert_eq!(pluck(&events["items"], "actor"), json!(["first_admin"]));

    let root = world.admin().await;
    root.change(ADA, json!({ "removeRoles": ["braid:admin"] })).await.expect(200);
    world.signed_in("google", "Ada").await.get("/admin").await.expect(403);
}

#[tokio::test]
async fn the_first_admin_sets_up_a_required_factor_before_getting_the_role() {
    let settings = "accounts.first_admin = 'ada@example.com'\n\
        second_factor.required_for_roles = ['braid:admin']";
    let world = World::with(settings, "").await;
    world.browser().sign_in("google", "Ada").await.expect_at("/login/enrol");
    assert_eq!(world.count("roles").await, 0);
}

#[cfg(target_os = "linux")]
#[tokio::test]
async fn the_setup_link_is_printed_only_to_a_terminal_and_expires_at_the_next_start() {
    let mut folder = Folder::new();
    folder.set("BRAID_SERVER__LISTEN", "127.0.0.1:0");
    let mut first = folder.spawn_in_terminal("serve");
    let old = first.line_after("open within an hour: ");
    let mut second = folder.spawn_in_terminal("serve");
    let new = second.line_after("open within an hour: ");
    Browser::at(&old).get(&old).await.expect(410);
    Browser::at(&new).get(&new).await.expect(200);

    let mut piped = folder.spawn("serve");
    let printed = piped.read_until("accounts.first_admin");
    piped.stop();
    assert!(!(printed + &piped.remaining_output() + &piped.log()).contains("/admin/setup"));
    Browser::at(&new).get(&new).await.expect(410);
}

#[tokio::test]
async fn the_setup_link_makes_one_admin_by_a_post_within_an_hour() {
    let world = World::with("accounts.signup = 'closed'", "").await;
    let admin = world.braid.admin();
    let browser = world.browser();
    let link = async || admin.setup.setup_link().await.unwrap().unwrap();
    let late = browser.get(&link().await).await;
    world.clock.advance(60 * MINUTE);
    let fields = |email| [("email", email), ("password", PASSWORD)];
    late.submit("Create the admin", &fields(ADA)).await.expect(410);

    let replaced = link().await;
    let newest = link().await;
    browser.get(&replaced).await.expect(410);
    assert!(
        !world
            .sql("SELECT token_hash FROM setup_links")
            .await
            .contains(&param(&newest, "token").unwrap())
    );
    browser.get(&with_param(&newest, "token", Some("guess"))).await.expect(410);
    let forms = [browser.get(&newest).await, world.browser().get(&newest).await];
    assert_has(
        &forms[0]
            .submit("Create the admin", &[("email", ADA), ("password", "short")])
            .await
            .expect(400)
            .text(),
        "at least",
    );
    let first = fields(ADA);
    let second = fields("bo@example.com");
    let pages = tokio::join!(
        forms[0].submit("Create the admin", &first),
        forms[1].submit("Create the admin", &second)
    );
    let (won, lost) = if pages.0.status == 200 { pages } else { (pages.1, pages.0) };
    assert_eq!(
        (won.expect_at("/admin").status, lost.status, world.count("users").await),
        (200, 410, 1)
    );
    assert_eq!(admin.setup.setup_link().await.unwrap(), None);
}

#[tokio::test]
async fn the_setup_link_promotes_the_signed_in_user_and_expires_once_there_is_an_admin() {
    let world = World::start().await;
    let link = world.braid.admin().setup.setup_link().await.unwrap().unwrap();
    let ada = world.signed_in("google", "Ada").await;
    let form = ada.get(&link).await;
    ada.get("/admin").await.expect(403);
    form.click(&format!("Make {ADA} the admin")).await.expect(200).expect_at("/admin");
    ada.get(&link).await.expect(410);

    let world = World::start().await;
    let link = world.braid.admin().setup.setup_link().await.unwrap().unwrap();
    let form = world.signed_in("google", "Ada").await.get(&link).await;
    world.admin().await;
    form.click("the admin").await.expect(410);
}

#[test]
fn serve_prints_the_link_only_while_there_is_no_admin() {
    let mut folder = Folder::new();
    folder.set("BRAID_SERVER__LISTEN", "127.0.0.1:0");
    folder.run(&format!("user add {ROOT} --role braid:admin")).expect(0);
    let mut server = folder.spawn_in_terminal("serve");
    let first_lines = server.read_until("data in");
    server.stop();
    assert!(!first_lines.contains("/admin/setup"));
    assert!(!server.remaining_output().contains("admin"));
}
