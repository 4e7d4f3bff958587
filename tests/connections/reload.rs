//! A changed `providers.toml`, while Braid runs.

use crate::harness::*;

async fn labels(browser: &Browser) -> String {
    let listed = browser.get("/api/auth/providers").await.json();
    listed
        .as_array()
        .unwrap()
        .iter()
        .map(|provider| provider["label"].as_str().unwrap())
        .collect::<Vec<_>>()
        .join(" ")
}

#[tokio::test]
async fn a_change_is_loaded_once_the_file_is_stable_and_a_broken_file_never() {
    let world = World::start().await;
    let browser = world.browser();
    let reloader = world.braid.reloader();
    let after = async |text: Option<&str>, looks| {
        match text {
            Some(text) => world.folder.write("providers.toml", text),
            None => std::fs::remove_file(world.folder.path().join("providers.toml")).unwrap(),
        }
        (0..looks).for_each(|_| reloader.poll());
        labels(&browser).await
    };
    for (text, looks) in
        [(Some(""), 1), (Some("[google"), 3), (Some("[google]\nclient_id = 'c'"), 3), (None, 3)]
    {
        assert_eq!(after(text, looks).await, "Google GitHub Facebook");
    }
    let more = providers_toml(&world.sandbox, "{facebook}enabled = false\n{apple}");
    assert_eq!(after(Some(&more), 2).await, "Google GitHub Apple");
    browser.sign_in("apple", "Ada").await.token();
}

#[tokio::test]
async fn a_sign_in_in_flight_finishes_unless_its_provider_has_gone() {
    for (change, finishes) in [
        ("{apple}", true),
        ("{facebook}label = 'Meta'\n", true),
        ("{facebook}callback_path = '/elsewhere'\n", true),
        ("{facebook}authority = 'another'\n", true),
        ("{facebook}enabled = false\n", false),
    ] {
        let world = World::with(
            "linking.policy = 'proof'",
            "{facebook}callback_path = '/signin-facebook'\n",
        )
        .await;
        world.signed_in("google", "Bruno").await;
        let chooser = world.browser().challenge("facebook").await;
        let proving = world.browser().sign_in("facebook", "Bruno").await;
        world.reload(change);
        world.review_pairwise_clients().await;
        let proved = proving.click("Continue with Google").await.choose("Bruno").await;
        assert_eq!(
            [chooser.choose("Ada").await.is_at_app(), proved.is_at_app()],
            [finishes; 2],
            "{change}"
        );
    }
}

#[tokio::test]
async fn a_removed_provider_does_not_count_as_a_sign_in_method() {
    let world = World::start().await;
    let browser = world.signed_in("google", "Ada").await;
    browser.sign_in("github", "Ada").await;
    world.reload("{google}enabled = false\n");
    browser.get("/account").await.click("Disconnect GitHub").await.expect(409);
}

#[cfg(unix)]
#[tokio::test]
async fn the_binary_reloads_on_a_save_a_rename_a_symlink_and_sighup() {
    let table = |label| format!("[github]\nclient_id = 'c'\nclient_secret = 's'\n{label}");
    let mut folder = Folder::new();
    folder.write("providers.toml", table("label = 'first'"));
    let mut server = folder.set("BRAID_SERVER__LISTEN", "127.0.0.1:0").spawn("serve");
    let browser = Browser::at(&server.line_after("listening on"));
    let until = async |has_happened: &dyn Fn(String) -> bool| {
        for _ in 0..600 {
            if has_happened(labels(&browser).await) {
                return;
            }
            tokio::time::sleep(SECOND / 10).await;
        }
        panic!("{}", server.log());
    };
    let path = |name| folder.path().join(name);

    folder.write("providers.toml", table("label = 'saved'"));
    until(&|label| label == "saved").await;
    folder.write("providers.toml", table("lable = 'broken'"));
    until(&|label| {
        label == "saved" && server.log().contains("providers.toml:4: github.lable: unknown key")
    })
    .await;
    folder.write("new", table("label = 'renamed'"));
    std::fs::rename(path("new"), path("providers.toml")).unwrap();
    until(&|label| label == "renamed").await;
    folder.write("label", "linked");
    folder.write("elsewhere/target", table("label_file = 'label'"));
    std::os::unix::fs::symlink(path("elsewhere/target"), path("link")).unwrap();
    std::fs::rename(path("link"), path("providers.toml")).unwrap();
    until(&|label| label == "linked").await;
    folder.write("label", "signalled");
    server.signal("HUP");
    until(&|label| label == "signalled").await;
    assert_eq!(server.stop(), Some(0));
}
