//! Home realm discovery: `login_domains` sends an email to its company's provider.

use crate::harness::*;

#[tokio::test]
async fn an_email_leads_to_its_companys_provider() {
    let world = World::with("", "{microsoft}login_domains = ['Example.com']\nbutton = false").await;
    let login = world.browser().get("/login?app=web&state=s1").await;
    assert!(!login.text().contains("Microsoft"));
    let unknown = login.submit("Continue to your company", &[("email", "ada@other.example")]).await;
    assert_eq!(unknown.expect(400).select(".wrong:not(:empty)").len(), 1);
    assert_has(&unknown.select("details[open] .wrong")[0], "No company sign-in");
    let chooser =
        unknown.submit("Continue to your company", &[("email", " Ada@EXAMPLE.com")]).await;
    assert_eq!(param(&chooser.url, "login_hint").unwrap(), "Ada@EXAMPLE.com");
    assert_eq!(chooser.choose("Ada").await.claims()["idp"], "microsoft");
    assert_has(
        &world.app("web").authorize(&world.browser(), "login_hint=ada@example.com").await.url,
        "/sandbox/microsoft/",
    );
}
