//! How a site gets its first admin without a secret in its log.

use crate::harness::*;

#[tokio::test]
async fn the_named_address_gets_the_role_once_it_is_verified_and_only_while_nobody_has_it() {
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
async fn the_link_goes_only_to_a_terminal_and_ends_at_the_next_start() {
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
    assert!(!(printed + &piped.rest() + &piped.log()).contains("/admin/setup"));
    Browser::at(&new).get(&new).await.expect(410);
}
