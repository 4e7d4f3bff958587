//! Recovery codes.

use super::support::{ada_with_totp, second_factor_page};
use crate::harness::*;

#[tokio::test]
async fn a_recovery_code_works_once_for_its_own_account() {
    let (world, owner, authenticator) = ada_with_totp("").await;
    let bruno = Authenticator::set_up(&world, &world.signed_in("google", "Bruno").await).await;
    let recover = async |code: &str| {
        second_factor_page(&world.browser())
            .await
            .submit("Use the recovery code", &[("code", code)])
            .await
    };
    recover(&bruno.recovery_codes[0]).await.expect(400);
    let as_copied_by_hand =
        authenticator.recovery_codes[0].to_uppercase().replace('-', " ").replace('O', "0");
    assert_eq!(recover(&as_copied_by_hand).await.claims()["amr"], json!(["fed", "otp", "mfa"]));
    assert_has(&world.mail("recovery code was used").await.text, "Codes left: 9");
    recover(&authenticator.recovery_codes[0]).await.expect(400);

    let renewing = owner.get("/account").await.click("Make new codes").await;
    let new = renewing.click("Make new codes").await.select(".codes code");
    world.mail("new recovery codes").await;
    recover(&authenticator.recovery_codes[1]).await.expect(400);
    recover(&new[9]).await.token();
}
