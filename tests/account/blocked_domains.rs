//! `accounts.blocked_domains`.

use crate::harness::*;

const MAIL: &str = "mail = { url = 'file://outbox', from = 'no-reply@braid.test' }";
const BLOCKED: &str = "accounts.blocked_domains = ['spam.example']\naccounts.mailed_code = true";

async fn register(world: &World, email: &str) -> Page {
    world.browser().post_credentials("register", email, PASSWORD).await
}

#[tokio::test]
async fn nobody_signs_up_at_a_blocked_domain_or_below_it() {
    let world = World::with_mail(BLOCKED).await;
    for email in ["a@spam.example", "a@Deep.Sub.SPAM.example"] {
        register(&world, email).await.expect_invalid("email", "blocked_domain");
        let form = world.browser().register(email, PASSWORD).await;
        assert_has(&form.expect(400).text(), "addresses from this domain");
        world.browser().sign_in("google", email).await.expect_login_error("email_blocked");
        let by_code = world.browser().get("/login/code").await;
        by_code.submit("Email me a code", &[("email", email)]).await.expect(200);
    }
    assert!(world.mails().await.is_empty());
    assert_eq!(world.count("users").await, 0);
    for email in ["a@nospam.example", "a@spam.example.org"] {
        register(&world, email).await.expect(202);
    }
    assert_eq!(world.count("users").await, 2);
}

#[tokio::test]
async fn a_blocked_domain_holds_at_every_later_change_but_locks_nobody_out() {
    let mut world = World::with_mail("").await;
    world.registered("old@spam.example").await;
    register(&world, "unconfirmed@spam.example").await.expect(202);
    world.mails().await;
    let ada = world.registered(ADA).await;
    let ask_to_add = async |email| {
        let page = ada.get("/account/email").await;
        page.submit("Send the link", &[("email", email), ("keep", "on")]).await
    };
    world.mails().await;
    ask_to_add("second@spam.example").await;
    ada.get(&world.mail("Confirm").await.link()).await.click("Confirm my address").await;
    ask_to_add("third@spam.example").await;
    let link = world.mail("Confirm").await.link();

    world.restart_with(format!("{MAIL}\n{BLOCKED}")).await;
    ask_to_add("fourth@spam.example").await.expect(400);
    ada.get(&link).await.click("Confirm my address").await.expect(403);
    ada.get("/account").await.click("Make it the main one").await.expect(403);
    let me = ada.me().await;
    assert_eq!(me["email"], ADA);
    assert_eq!(pluck(&me["emails"], "email"), json!([ADA, "second@spam.example"]));
    let claiming =
        world.browser().challenge("github").await.choose("unconfirmed@spam.example").await;
    claiming.expect_login_error("email_blocked");
    world.browser().log_in("old@spam.example", PASSWORD).await.token();
}

#[tokio::test]
async fn a_file_of_blocked_domains_reads_as_lists_are_published() {
    let mut world = World::with_mail("").await;
    let list = "\u{feff}# Throw-away mail, as of today\r\n\r\n  One.EXAMPLE \r\n*.two.example # new\r\n\
                @three.example,four.example.\r\nbücher.example";
    world.folder.write("blocked.txt", list);
    world.restart_with(format!("{MAIL}\naccounts.blocked_domains_file = 'blocked.txt'")).await;
    for name in ["one", "two", "three", "four", "xn--bcher-kva"] {
        let email = format!("a@{name}.example");
        register(&world, &email).await.expect_invalid("email", "blocked_domain");
    }

    let folder = Folder::new();
    folder.write("braid.toml", "accounts.blocked_domains_file = 'blocked.txt'");
    folder.write("blocked.txt", "one.example\nnot a domain\n");
    let error = folder.run("check").expect(2).err;
    assert_has(&error, "accounts.blocked_domains_file");
    assert_has(&error, "\"not a domain\" is not a domain");
}
