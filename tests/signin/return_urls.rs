use braid::domain::signin::Destination;

fn read(text: &str) -> Destination {
    let own = "https://auth.example/id".parse().unwrap();
    Destination::from_return_url(text, &own, |origin| origin == "https://app.example")
}

#[test]
fn local_paths_and_app_origins_are_kept() {
    for (text, kept) in [
        ("/done?a=1#top", "https://auth.example/done?a=1#top"),
        ("/café au lait", "https://auth.example/caf%C3%A9%20au%20lait"),
        ("/.//other.example", "https://auth.example//other.example"),
        ("https://auth.example/id/account", "https://auth.example/id/account"),
        ("HTTPS://App.Example:443/x", "https://app.example/x"),
    ] {
        assert_eq!(read(text), Destination::Url(kept.to_owned()), "{text}");
    }
}

#[test]
fn everything_else_goes_home() {
    for text in [
        "",
        "done",
        "//other.example",
        "/\\other.example",
        "/\t/other.example",
        "/a\r\nSet-Cookie: x=1",
        "https://other.example",
        "https://app.example.other.example",
        "https://app.example@other.example",
        "https://other.example@app.example",
        "https://app.example:8443/",
        "http://app.example/",
        "blob:https://app.example/1",
        "javascript:alert(1)",
        &format!("/{}", "a".repeat(2048)),
    ] {
        assert_eq!(read(text), Destination::Home, "{text}");
    }
}
